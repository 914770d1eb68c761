"""EGL under a headless Weston."""

import os
import re
import subprocess
import time

from .common import MODES, ON_A_GPU, PUMICE, ProductTest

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
        for mode in MODES:
            with self.subTest(mode), subprocess.Popen(
                    [PUMICE, "--mode", mode, self.program], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                    env=os.environ | self.variables | {"LIBGL_DRIVERS_PATH": "/nonexistent"}) as program:
                self.assertEqual(program.stdout.readline(), "Pumice drew it\n")
                colors = self.colors_on_screen()
                self.assertRegex(colors, r"2048: .*#FF0000")
                self.assertRegex(colors, r"2048: .*#0000FF")
            self.assertEqual(program.returncode, 0)

    def trace(self, *flags, **variables):
        """The protocol's trace: whole, and in each swap of the hidden surface and of the window."""
        done = subprocess.run(
            [PUMICE, *flags, self.program, "mark"], stdin=subprocess.DEVNULL, capture_output=True, text=True,
            env=os.environ | self.variables | variables | {"WAYLAND_DEBUG": "client"}, timeout=120, check=True)
        swaps = re.findall(r"(?s)swap begins\n(.*?)swap ends\n", done.stderr)
        self.assertEqual(len(swaps), 24)
        return done.stderr, swaps[:12], swaps[12:]

    def test_each_swap_commits_one_buffer_of_the_size_last_given(self):
        for mode, device in zip(MODES, [{}, ON_A_GPU]):
            with self.subTest(mode):
                whole, hidden, shown = self.trace("--mode", mode, **device)
                self.assertEqual(whole.count(".attach("), len(hidden + shown))
                sizes, attached = {}, []
                for swap in hidden + shown:
                    sizes.update(re.findall(r"create_buffer\(new id wl_buffer.(\d+), \d+, (\d+, \d+)", swap))
                    [buffer] = re.findall(r"(?s)\.attach\(wl_buffer.(\d+).*\.commit\(", swap)
                    attached.append(sizes[buffer])
                self.assertEqual(attached, (["20, 30"] * 3 + ["40, 50"] * 3 + ["64, 64"] * 6) * 2)

    def test_a_swap_waits_for_the_last_frames_callback_or_for_a_time_out(self):
        def milliseconds(swap):
            return float(re.search(r"\[ *([\d.]+)\][^\n]*\.commit\(", swap)[1])

        _, hidden, shown = self.trace()
        self.assertEqual([".frame(" in swap for swap in hidden], [True] + [False] * 11)
        self.assertIn(".frame(", shown[0])
        for before, swap in zip(shown, shown[1:]):
            if not re.search(r"(?s)wl_callback.\d+\.done\(.*\.frame\(.*\.commit\(", swap):
                self.assertGreater(abs(milliseconds(swap) - milliseconds(before)), 90)
        self.assertNotIn(".frame(", self.trace("--vsync=off")[0])
