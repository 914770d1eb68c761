"""A small program for each toolkit draws the right picture, in both modes."""

from .common import PUMICE, ProductTest


class Toolkits(ProductTest):
    def expect_in_both_modes(self, *command, **variables):
        for mode in ("preload", "glvnd"):
            with self.subTest(mode):
                self.expect_picture(PUMICE, "--mode", mode, *command, **variables)

    def test_freeglut(self):
        self.expect_in_both_modes(self.compile("glut", "glut gl"))

    def test_glew(self):
        self.expect_in_both_modes(self.compile("glut", "glut glew", "-DWITH_GLEW"))

    def test_libepoxy(self):
        self.expect_in_both_modes(self.compile("glut", "glut epoxy", "-DWITH_EPOXY"))

    def test_sdl_1(self):
        self.expect_in_both_modes(self.compile("sdl", "sdl gl"))

    def test_sdl_2(self):
        self.expect_in_both_modes(self.compile("sdl", "sdl2 gl"))

    def test_glfw_and_glu(self):
        program = self.compile("glfw", "glfw3 glu opengl")
        self.expect_in_both_modes(program)
        self.expect_in_both_modes(program, "glu")
