"""The pumice command, and the options."""

import os
import re
import signal
import time

from .common import BUILD, PUMICE, SOURCE, ProductTest


class Launcher(ProductTest):
    def test_arguments_status_and_signals_pass_through(self):
        self.assertEqual(self.succeed(PUMICE, "--hud", "--", "printf", "%s|", "a b", "--hud", ""), "a b|--hud||")
        self.assertEqual(self.attempt(PUMICE, "sh", "-c", "exit 7").returncode, 7)
        self.assertEqual(self.attempt(PUMICE, "sh", "-c", "kill -TERM $$").returncode, -signal.SIGTERM)

    def test_the_users_own_paths_are_kept(self):
        shown = self.succeed(PUMICE, "--mode=preload", "printenv", "LD_PRELOAD", "LD_LIBRARY_PATH",
                             LD_PRELOAD="libm.so.6", LD_LIBRARY_PATH="/mine")
        self.assertRegex(shown, r"^libm.so.6:/.*/pumice/libGL.so.1\n.*/pumice:/mine\n$")

    def test_help_the_manual_and_the_guide_name_every_option(self):
        flags = re.findall(r"--([a-z-]+).*\((PUMICE_\w+)\)", self.succeed(PUMICE, "--help"))
        manual, guide = self.succeed(PUMICE, "--manual"), (SOURCE / "docs/running.md").read_text()
        self.assertGreater(len(flags), 10)
        for flag, variable in flags:
            self.assertIn(variable, manual)
            self.assertIn(f"`--{flag}", guide)
        self.assertRegex(self.succeed(PUMICE, "--version"), r"^pumice \d+\.\d+\.\d+\n$")

    def test_each_mistake_gets_one_line_and_a_status(self):
        (self.folder / "text").touch()
        for command, variables, status, words in [
            (["no-such-program"], {}, 127, "was not found: install it"),
            (["./text"], {}, 126, "cannot be run"),
            ([], {}, 2, "name a program"),
            (["--fast", "true"], {}, 2, "pumice --help"),
            (["--max-fps"], {}, 2, "needs a value"),
            (["--max-fps", "-1", "true"], {}, 2, "whole number"),
            (["true"], {"PUMICE_GL_VERSION": "2.1"}, 2, "1.1|1.2|1.3|1.4|1.5"),
        ]:
            with self.subTest(command):
                done = self.attempt(PUMICE, *command, **variables)
                self.assertEqual((done.returncode, done.stderr.count("\n")), (status, 1))
                self.assertIn(words, done.stderr)

    def test_info_lists_devices_emulation_and_options(self):
        shown = self.succeed(PUMICE, "--bare", "--device", "LLVM", "--max-fps=30", "--info")
        self.assertRegex(shown, r"(?s)\* 0: llvmpipe.*Emulated:.*logic ops.*max-fps +30")
        self.assertIn("no usable Vulkan device matches", self.attempt(PUMICE, "--device=7", "--info").stderr)


class Programs(ProductTest):
    def setUp(self):
        super().setUp()
        self.program = self.compile("unload", "x11")

    def test_every_way_in_works_and_the_library_may_be_closed_with_a_context_current(self):
        fronts = BUILD / "lib/pumice"
        for command, variables in [([PUMICE, "--mode", "preload"], {}), ([PUMICE, "--mode", "glvnd"], {}),
                                   ([], {"LD_PRELOAD": f"{fronts}/libGL.so.1"}), ([], {"LD_LIBRARY_PATH": fronts})]:
            with self.subTest([command, variables]):
                done = self.attempt(*command, self.program, **variables)
                self.assertEqual((done.returncode, done.stderr), (0, ""))
                self.assertRegex(done.stdout, "^1.5 Pumice.*\nPumice on llvmpipe")

    def test_a_signal_handler_may_shut_gl_down(self):
        program = self.compile("interrupted", "x11 gl")
        for call in "swap", "read":
            for microseconds in 3000, 20000, 50000:
                with self.subTest([call, microseconds]):
                    done = self.attempt("timeout", "-sKILL", 30, PUMICE, program, call, microseconds)
                    self.assertEqual(done.returncode, signal.SIGTERM, done.stderr)

    def test_with_no_driver_the_program_hears_of_it_and_the_user_gets_one_line(self):
        done = self.attempt(PUMICE, self.program, VK_ICD_FILENAMES="/nonexistent")
        self.assertEqual((done.returncode, done.stderr.count("\n")), (3, 1))
        self.assertIn("install", done.stderr)

    def test_the_version_is_lowered_and_extensions_are_hidden(self):
        shown = self.succeed(PUMICE, self.program, PUMICE_GL_VERSION="1.1",
                             PUMICE_HIDE_EXTENSIONS="GL_EXT_texture, ARB_shadow")
        self.assertTrue(shown.startswith("1.1 "))
        self.assertEqual({"GL_EXT_texture", "GL_ARB_shadow", "GL_EXT_texture3D"} & set(shown.split()),
                         {"GL_EXT_texture3D"})

    def test_a_screenshot_is_the_frame_without_the_hud(self):
        self.succeed(PUMICE, "--hud", "--screenshot", "3", self.program)
        self.assertEqual(self.succeed("convert", "unload-frame-3.png", "-format",
                                      "%wx%h %[fx:p{1,62}.g] %[fx:p{6,6}.g] %k", "info:"), "64x64 1 0 2")

    def test_max_fps_holds_frames_back(self):
        start = time.monotonic()
        self.succeed(PUMICE, "--max-fps", "5", "--vsync", "off", self.program)
        self.assertGreater(time.monotonic() - start, 9 / 5)

    def test_the_pipeline_cache_is_used_and_no_damage_to_it_matters(self):
        def pipelines_built():
            done = self.attempt(PUMICE, "--shaders=background", "--log=debug", "--cache-dir=cache", self.program)
            self.assertEqual(done.returncode, 0, done.stderr)
            return done.stderr.count("built a pipeline")

        self.assertGreater(pipelines_built(), 0)
        [file] = (self.folder / "cache").iterdir()
        sound, inode = file.read_bytes(), file.stat().st_ino
        pipelines_built()
        self.assertEqual(file.stat().st_ino, inode, "a run that learns nothing writes nothing")
        for damaged in [b"", sound[:-1], sound[:40] + b"\xff" + sound[41:], os.urandom(len(sound))]:
            file.write_bytes(damaged)
            self.assertGreater(pipelines_built(), 0)
            self.assertNotEqual(file.read_bytes(), damaged)
        file.unlink()
        self.succeed("sh", "-c", 'for i in 1 2 3; do "$@" & done; wait', "-", PUMICE, "--shaders=background",
                     "--cache-dir=cache", self.program)
        self.assertEqual(list(file.parent.iterdir()), [file])
        self.succeed(PUMICE, "--cache-dir=/proc/unwritable", self.program)
