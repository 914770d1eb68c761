"""The generator refuses a command whose pointer a display list could not copy."""

import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2] / "src"

REGISTRY = """<registry>
<commands><command><proto>void <name>{name}</name></proto>{parameters}</command></commands>
<feature api="gl" name="GL_VERSION_1_0" number="1.0"><require><command name="{name}"/></require></feature>
</registry>"""


class Pointers(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.output = self.folder / "output"

    def generate(self, gl_xml, extensions=""):
        listed = self.folder / "extensions.txt"
        listed.write_text(extensions)
        command = [sys.executable, "-B", "-m", "generator", gl_xml, listed, SOURCE / "winsys/glx/functions.h"]
        return subprocess.run([*command, self.output], cwd=SOURCE / "api", capture_output=True, text=True)

    def generate_command(self, name, *parameters):
        """Each parameter is a declaration with its name in braces."""
        marked = [parameter.replace("{", "<name>").replace("}", "</name>") for parameter in parameters]
        gl_xml = self.folder / "gl.xml"
        gl_xml.write_text(REGISTRY.format(name=name, parameters="".join(f"<param>{text}</param>" for text in marked)))
        return self.generate(gl_xml)

    def assert_refused(self, result, message):
        self.assertEqual(result.returncode, 1)
        self.assertIn(message, result.stderr)
        self.assertIn("src/api/generator/table.py", result.stderr)
        self.assertNotIn("Traceback", result.stderr)
        self.assertFalse(self.output.exists())

    def test_an_extension_is_refused_until_its_lengths_are_given(self):
        result = self.generate(os.environ["TEST_GL_XML"], "GL_ARB_draw_buffers\n")
        self.assert_refused(result, "draw_buffers: a display list cannot store `const GLenum *bufs`, whose length")
        self.assertEqual(len(result.stderr.splitlines()), 1)

    def test_each_array_of_a_command_needs_its_own_length(self):
        result = self.generate_command("glCallLists", "const void *{lists}", "const GLint *{more}")
        self.assert_refused(result, "`const GLint *more`, whose length is not known")
        self.assertNotIn("*lists", result.stderr)

    def test_the_size_of_an_image_covers_only_the_last_parameter(self):
        result = self.generate_command("glBitmap", "const GLint *{more}", "const GLubyte *{bitmap}")
        self.assert_refused(result, "`const GLint *more`, whose length is not known")
        self.assertNotIn("*bitmap", result.stderr)

    def test_a_parameter_declared_as_an_array_is_a_pointer(self):
        result = self.generate_command("glRange", "const GLuint {ends}[2]")
        self.assert_refused(result, "`const GLuint *ends`, whose length is not known")

    def test_a_length_is_not_enough_for_an_array_of_pointers(self):
        result = self.generate_command("glCallLists", "const void *const*{lists}")
        self.assert_refused(result, "points to more pointers")

    def test_a_listed_command_cannot_give_results(self):
        self.assert_refused(self.generate_command("glCount", "GLint *{count}"), "may write to")

    def test_a_command_that_is_never_listed_needs_no_length(self):
        result = self.generate_command("glDeleteThings", "GLsizei {n}", "const GLuint *{things}")
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertIn("gl_delete_things", (self.output / "gl/commands.h").read_text())
        self.assertNotIn("delete_things", (self.output / "gl/list_ops.c").read_text())
