"""Programs that are hard to get into, and trees that are hard to name to the loader."""

import os
import shutil
import struct
import unittest

from .common import BUILD, MODES, PUMICE, SOURCE, ProductTest


def narrow_program(loader):
    """The headers of a dynamically linked i386 program."""
    header = b"\x7fELF\1\1\1".ljust(16, b"\0") + struct.pack("<HHIIIIIHHHHHH", 2, 3, 1, 0, 52, 0, 0, 52, 32, 1, 0, 0, 0)
    return header + struct.pack("<8I", 3, 84, 0, 0, len(loader) + 1, len(loader) + 1, 4, 1) + loader + b"\0"


class GettingIn(ProductTest):
    def expect_quietly(self, output, launcher, *command):
        for mode in MODES:
            with self.subTest([mode, command]):
                done = self.attempt(launcher, "--mode", mode, *command)
                self.assertEqual((done.stdout, done.stderr, done.returncode), (output, "", 0))

    def script(self, name, text):
        (self.folder / name).write_text(f"#!/bin/sh\n{text}\n")
        (self.folder / name).chmod(0o755)
        return self.folder / name

    def start_script(self):
        return self.script("start", 'LD_LIBRARY_PATH=./lib exec "$@"')

    def copy_tree(self, name):
        tree = self.folder / name
        for part in "bin", "lib":
            shutil.copytree(BUILD / part, tree / part, symlinks=True)
        return tree

    def test_a_script_may_replace_the_library_path(self):
        self.expect_quietly("Pumice drew it\n", PUMICE, self.start_script(), self.compile("plain", "x11 gl"))
        self.expect_quietly("Pumice\n", PUMICE, self.start_script(), self.compile("opens", "x11"), "libEGL.so.1")

    def test_gl_may_be_opened_by_any_of_its_names(self):
        program = self.compile("opens", "x11")
        for name in "libGL.so", "libEGL.so", "libGLX.so.0":
            path = self.succeed("cc", f"-print-file-name={name}").strip()
            for given in name, os.path.realpath(path):
                self.expect_quietly("Pumice\n", PUMICE, program, given)

    def test_a_major_version_that_does_not_exist_is_not_found(self):
        program = self.compile("opens", "x11")
        self.assertIn("No such file", self.succeed("sh", "-c", '! "$@"', "sh", PUMICE, program, "libGLX.so.1"))

    def test_other_libraries_are_still_sought_where_the_caller_says(self):
        (self.folder / "own").mkdir()
        self.succeed("cc", "-shared", "-xc", "/dev/null", "-o", "own/libGLown.so")
        program = self.compile("opens", "x11", "-Wl,--enable-new-dtags,-rpath,$ORIGIN/own")
        for name in "libGLown.so", "$ORIGIN/own/libGLown.so":
            self.expect_quietly("opened\n", PUMICE, program, name)

    @unittest.skipUnless(shutil.which("i686-linux-gnu-gcc"), "there is no compiler for i386")
    def test_on_i386_too_the_real_dlopen_is_reached_by_a_jump(self):
        code = self.succeed("i686-linux-gnu-gcc", "-D_GNU_SOURCE", "-O2", "-fPIC", "-fno-stack-protector", "-S", "-o-",
                            f"-I{SOURCE}/src", SOURCE / "src/winsys/fronts/dlopen.c")
        self.assertRegex(code.partition("\ndlopen:")[2], r"jmp\s+\*")

    def test_a_setgid_program_runs_on_pumice_without_its_group(self):
        groups = {1} if os.getuid() == 0 else set(os.getgroups()) - {os.getgid()}
        if not groups:
            raise unittest.SkipTest("the user has no second group")
        program = self.compile("plain", "x11 gl")
        os.chown(program, -1, min(groups))
        program.chmod(0o2755)
        for mode in MODES:
            done = self.attempt(PUMICE, "--mode", mode, "plain", PATH=str(self.folder))
            self.assertEqual((done.stdout, done.stderr.count("\n")), ("Pumice drew it\n", 1))
            self.assertIn("without that privilege", done.stderr)

    def test_a_static_program_runs_after_one_line(self):
        (self.folder / "static.c").write_text("int main(void) { return 7; }\n")
        for kind in "-static", "-static-pie":
            self.succeed("cc", kind, "static.c", "-o", "static")
            done = self.attempt(PUMICE, "./static")
            self.assertEqual((done.returncode, done.stderr.count("\n")), (7, 1))
            self.assertIn("statically linked", done.stderr)

    def test_a_32_bit_program_with_no_build_for_it_gets_one_line(self):
        program = self.folder / "narrow"
        program.write_bytes(narrow_program(b"/nonexistent/ld-linux.so.2"))
        program.chmod(0o755)
        lines = self.attempt(self.copy_tree("tree") / "bin/pumice", program).stderr.splitlines()
        self.assertEqual(["32-bit program" in line for line in lines], [True, False])
        self.assertIn("without its loader, /nonexistent/ld-linux.so.2", lines[1])

    def test_a_program_whose_interpreter_is_missing_is_not_said_to_be_missing(self):
        script = self.script("script", "")
        script.write_text("#!/nonexistent/shell\n")
        done = self.attempt(PUMICE, script)
        self.assertEqual((done.returncode, done.stderr.count("\n")), (126, 1))
        self.assertIn("interpreter", done.stderr)

    def test_the_tree_may_have_a_space_in_its_path(self):
        self.expect_quietly("Pumice drew it\n", self.copy_tree("my games") / "bin/pumice", self.start_script(),
                            self.compile("plain", "x11 gl"))

    def test_the_tree_may_hold_a_second_build(self):
        tree = self.copy_tree("tree")
        (tree / "lib32/pumice").mkdir(parents=True)
        (tree / "lib32/pumice/libGL.so.1").write_bytes(narrow_program(b""))
        self.expect_quietly("Pumice drew it\n", tree / "bin/pumice", self.start_script(),
                            self.compile("plain", "x11 gl"))
        preload = self.succeed(tree / "bin/pumice", "printenv", "LD_PRELOAD").strip()
        self.assertEqual(os.path.realpath(preload.replace("$PLATFORM", "i686")), f"{tree}/lib32/pumice/libGL.so.1")
