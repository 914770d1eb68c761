"""The settings file, and options as people type them."""

import os
import re
from pathlib import Path

from .common import PUMICE, ProductTest

SAMPLE = (Path(__file__).with_name("settings") / "version-1.ini").read_text()
GAME = {"mode": "glvnd", "device": "llvmpipe", "vsync": "on", "max-fps": "30", "gl-version": "1.3",
        "hide-extensions": "GL_EXT_fog_coord, GL_ARB_shadow,GL_EXT_texture3D", "bare": "on", "shaders": "specialised",
        "disable": "merging", "cache-dir": "/home/me/my cache", "log": "warning", "validate": "off", "hud": "on",
        "screenshot": "5", "capture": "0"}


class SettingsTest(ProductTest):
    def setUp(self):
        super().setUp()
        self.file = self.folder / "pumice/settings.ini"
        self.file.parent.mkdir()
        self.variables = {"XDG_CONFIG_HOME": str(self.folder), "PUMICE_VALIDATE": ""}

    def launch(self, *arguments, **variables):
        return self.attempt("timeout", "-sKILL", 60, PUMICE, *arguments, **self.variables | variables)

    def info(self, *arguments, **variables):
        """The values, their origins and the complaints. Without a driver it is quicker, and has one line more."""
        done = self.launch("--info", *arguments, **{"HOME": "/home/me", "VK_ICD_FILENAMES": "/nonexistent"} | variables)
        rows = re.findall(r"^  (\S+) +(.*?) *\(([^(]*)\)$", done.stdout.partition("Options:")[2], re.M)
        return ({name: value for name, value, _ in rows}, {name: origin for name, _, origin in rows},
                [line for line in done.stderr.splitlines() if "Vulkan" not in line])

    def values(self, *arguments, **variables):
        values, _, complaints = self.info(*arguments, **variables)
        self.assertEqual(complaints, [])
        return values


class File(SettingsTest):
    def test_version_1_is_read(self):
        self.file.write_text(SAMPLE)
        self.assertLessEqual(GAME.items(), self.values("/usr/games/Game").items())
        self.assertLessEqual({"vsync": "off", "max-fps": "60"}.items(), self.values("other game").items())
        self.assertLessEqual({"vsync": "on", "hud": "off"}.items(), self.values().items())

    def test_flags_win_over_variables_and_variables_over_the_file(self):
        self.file.write_text(SAMPLE)
        values, origins, _ = self.info("--hud=off", "--disable=", "game", PUMICE_HUD="1", PUMICE_GL_VERSION="1.2")
        self.assertEqual([(values[name], origins[name]) for name in ("hud", "disable", "gl-version", "max-fps")],
                         [("off", "flag --hud"), ("", "flag --disable"), ("1.2", "variable PUMICE_GL_VERSION"),
                          ("30", "settings file, line 12")])
        self.assertEqual(self.info()[1]["hud"], "default")

    def test_it_is_read_as_people_save_it(self):
        def with_values(form):
            return re.sub(r'(?m)^([a-z-]+) = ([^";\n]*)$', form, SAMPLE)

        for name, contents in {
            "CRLF and a BOM": ("\ufeff" + SAMPLE.replace("\n", "\r\n")).encode(),
            "CR": SAMPLE.replace("\n", "\r").encode(),
            "UTF-16": SAMPLE.encode("utf-16"),
            "Latin-1": ("# r\xe9glages\n" + SAMPLE.rstrip()).encode("latin-1"),
            "capitals": re.sub(r"(?m)^\[?[a-z-]+| on$| glvnd", lambda word: word[0].upper(), SAMPLE).encode(),
            "quotes": with_values(r"\1='\2'").encode(),
            "curly quotes": with_values("\\1 = \u201c\\2\u201d").encode(),
            "spaces": with_values(r"\t \1\t=  \2 ").replace("[game]", " [ game ] ").encode(),
            "comments": with_values(r"; \1 = 0\n\1: \2 # why").replace("[game]", "[game] // mine").encode(),
            "other keys": SAMPLE.replace("max-fps", "PUMICE_MAX_FPS").replace("hud = on", "--hud").encode(),
            "a general section": ("[General]\n" + SAMPLE).encode(),
        }.items():
            with self.subTest(name):
                self.file.write_bytes(contents)
                self.assertLessEqual(GAME.items(), self.values("game").items())

    def test_a_bad_line_is_reported_once_by_its_number_and_the_rest_applies(self):
        self.file.write_text('fast = 1\nvsync = maybe\nmax-fps\ndevice = "open\nversion = 2\ngl-version = 1.2\n'
                             "[unload\ngl-version = 1.1\n")
        program = self.compile("unload", "x11")
        done = self.launch("sh", "-c", f"{program} && {program}")
        self.assertEqual([re.search(r"settings.ini, line (\d+): ", line)[1] for line in done.stderr.splitlines()],
                         list("123457"))
        self.assertTrue(done.stdout.startswith("1.2 "))

    def test_a_section_is_for_the_program_or_the_script_that_starts_it(self):
        program = self.compile("unload", "x11")
        for section, version in ("unload", "1.2"), ("env", "1.2"), ("load", "1.4"):
            self.file.write_text(f"gl-version = 1.4\n[{section}]\ngl-version = 1.2\n")
            self.assertEqual(self.launch("env", program).stdout[:3], version)

    def test_no_fifo_holds_up_the_start(self):
        program = self.compile("unload", "x11")
        self.launch("--shaders=background", "--cache-dir=cache", program)
        [cache] = (self.folder / "cache").iterdir()
        cache.unlink()
        for fifo in cache, self.file, self.folder / "fifo":
            os.mkfifo(fifo)
        for folder in "cache", "fifo":
            done = self.launch("--shaders=background", "--cache-dir", folder, program)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (0, 1), done.stderr)
            self.assertIn("settings.ini is ignored", done.stderr)


class Options(SettingsTest):
    def test_values_are_understood_as_people_type_them(self):
        for arguments, name, value in [
            (["--cache-dir=~/cache"], "cache-dir", "/home/me/cache"),
            (["--shaders", "specialized"], "shaders", "specialised"),
            (["--vsync", "0"], "vsync", "off"),
            (["--vsync", "1"], "vsync", "on"),
            (["--hud", "1"], "hud", "on"),
            (["--log", "WARN"], "log", "warning"),
            (["--disable", "merging", "--disable=reordering"], "disable", "merging,reordering"),
        ]:
            with self.subTest(arguments):
                self.assertEqual(self.values(*arguments)[name], value)

    def test_a_flag_is_not_taken_for_a_value(self):
        done = self.launch("--device", "--hud", "true")
        self.assertEqual(done.returncode, 2)
        self.assertIn("--device needs a value", done.stderr)

    def test_an_unknown_name_in_a_list_gets_one_line(self):
        program = self.compile("unload", "x11")
        for flag, known in ("--hide-extensions", "GL_ARB_shadow"), ("--disable", "merging"):
            done = self.launch(flag, f"{known},misspelt", program)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (0, 1))
            self.assertIn("misspelt", done.stderr)
