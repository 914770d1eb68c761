"""What can be checked of the Android build without the NDK: the host's compiler, with Android's headers."""

import re
from pathlib import Path

from .common import PROGRAMS, SOURCE, ProductTest

HEADERS = [Path(__file__).with_name("android"), "/usr/include/android", "/usr/include/android/nativehelper"]
FLAGS = " ".join(["-D__ANDROID__", "-D_GNU_SOURCE", "'-D__INTRODUCED_IN(x)='", "'-D__RENAME_IF_FILE_OFFSET64(x)='",
                  *(f"-isystem {folder}" for folder in HEADERS)])

SYSTEM = """
#include <stdio.h>
void ANativeActivity_finish(void *activity) { (void)activity; }
int __android_log_write(int priority, const char *tag, const char *text)
{ return printf("logcat %d %s %s\\n", priority, tag, text); }
"""


class Android(ProductTest):
    def test_the_sample_builds_with_a_static_pumice_that_has_no_x11_and_logs_to_logcat(self):
        (self.folder / "system.c").write_text(SYSTEM)
        for name in ("android", "log"):
            self.succeed("cc", "-shared", "-fPIC", "system.c", "-o", f"lib{name}.so")
        self.succeed("cmake", "-S", SOURCE / "docs/examples/android/src/main/cpp", "-B", "out", "-G", "Ninja",
                     "-DANDROID=ON", "-DPUMICE_WERROR=ON", f"-DCMAKE_C_FLAGS={FLAGS}",
                     f"-DCMAKE_SHARED_LINKER_FLAGS=-L{self.folder} -Wl,--no-undefined")
        self.succeed("cmake", "--build", "out")

        sample = self.succeed("readelf", "-dlW", "--dyn-syms", "out/libsample.so")
        self.assertIn("ANativeActivity_onCreate", sample)
        self.assertNotRegex(sample, r"X11|xcb| gl[A-Z]| egl[A-Z]| vk[A-Z]")
        self.assertEqual(set(re.findall(r"LOAD .* (0x\w+)\n", sample)), {"0x4000"})

        [archive] = self.folder.glob("out/**/libpumice.a")
        self.succeed("cc", PROGRAMS / "port.c", f"-I{SOURCE}/include", "-Iout/pumice/generated/include", archive,
                     "-L.", "-llog", "-lm", "-o", "port")
        self.expect_picture("./port", LD_LIBRARY_PATH=".")
        self.assertIn("logcat 4 pumice drawing with", self.succeed("./port", LD_LIBRARY_PATH=".", PUMICE_LOG="info"))
