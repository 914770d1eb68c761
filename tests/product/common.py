"""Running the built product as a user does. TEST_BUILD_DIR names the build."""

import os
import shlex
import subprocess
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["TEST_BUILD_DIR"])
PUMICE = BUILD / "bin/pumice"
PROGRAMS = Path(__file__).with_name("programs")
MODES = ("preload", "glvnd")
ON_A_GPU = {"TEST_PROFILE": "discrete", "LD_LIBRARY_PATH": str(BUILD / "tests/disguise")}


class ProductTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def attempt(self, *command, **variables):
        """Runs a command with Mesa's GL hidden."""
        done = subprocess.run(list(map(str, command)), cwd=self.folder, capture_output=True, text=True, timeout=900,
                              env=os.environ | {"LIBGL_DRIVERS_PATH": "/nonexistent"} | variables)
        self.assertNotIn("pumice: validation", done.stderr)
        return done

    def succeed(self, *command, **variables):
        done = self.attempt(*command, **variables)
        self.assertEqual(done.returncode, 0, (done.stdout + done.stderr)[-2000:])
        return done.stdout

    def compile(self, name, packages="", *flags, **variables):
        """Builds one of the programs against some pkg-config packages."""
        found = self.succeed("pkg-config", "--cflags", "--libs", *packages.split(), **variables) if packages else ""
        self.succeed("cc", "-Wall", "-Werror", PROGRAMS / f"{name}.c", "-o", name, *flags, *shlex.split(found))
        return self.folder / name

    def expect_picture(self, *command, **variables):
        self.assertEqual(self.succeed(*command, **variables), "Pumice drew it\n")
