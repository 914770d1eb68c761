"""EGL under a headless Weston."""

import os
import subprocess
import time

from .common import PUMICE, ProductTest

PROTOCOL = "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml"


class Wayland(ProductTest):
    def setUp(self):
        super().setUp()
        self.variables = {"WAYLAND_DISPLAY": f"wayland-{os.getpid()}", "DISPLAY": ""}
        (self.folder / "weston.ini").write_text("[shell]\nstartup-animation=none\n")
        weston = subprocess.Popen(
            ["weston", "--backend=headless-backend.so", "--use-pixman", "--debug", f"--config={self.folder}/weston.ini",
             f"--socket=wayland-{os.getpid()}"], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.addCleanup(weston.wait)
        self.addCleanup(weston.terminate)
        self.succeed("wayland-scanner", "client-header", PROTOCOL, "xdg-shell.h")
        self.succeed("wayland-scanner", "private-code", PROTOCOL, "xdg-shell.c")
        self.program = self.compile("wayland", "wayland-egl egl opengl", "-I.", "xdg-shell.c")
        while weston.poll() is None and not os.path.exists(f"{os.environ['XDG_RUNTIME_DIR']}/wayland-{os.getpid()}"):
            time.sleep(0.05)

    def colors_on_screen(self):
        self.succeed("weston-screenshooter", **self.variables)
        [picture] = self.folder.glob("*.png")
        colors = self.succeed("convert", picture, "-format", "%c", "histogram:info:")
        picture.unlink()
        return colors

    def test_a_hidden_surface_does_not_block_and_a_window_is_resized_and_shown(self):
        for mode in ("preload", "glvnd"):
            with self.subTest(mode), subprocess.Popen(
                    [PUMICE, "--mode", mode, self.program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                    env=os.environ | self.variables | {"LIBGL_DRIVERS_PATH": "/nonexistent"}) as program:
                self.assertEqual(program.stdout.readline(), "Pumice drew it\n")
                colors = self.colors_on_screen()
                self.assertRegex(colors, r"2048: .*#FF0000")
                self.assertRegex(colors, r"2048: .*#0000FF")
            self.assertEqual(program.returncode, 0)
