"""Exits and floating-point traps. EXIT_RUNS sets how often each way of exiting is tried."""

import itertools
import os
import random

from .common import MODES, ON_A_GPU, PUMICE, ProductTest

COLD = {"XDG_CACHE_HOME": "/dev/null", "MESA_SHADER_CACHE_DISABLE": "true", "PUMICE_VALIDATE": "0"}
WAYS_IN = list(itertools.product(MODES, [{}, ON_A_GPU]))


class Process(ProductTest):
    def run_cold(self, mode, device, *command):
        done = self.attempt("timeout", "-sKILL", 60, PUMICE, "--mode", mode, *command, **COLD, **device)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_an_exit_while_another_thread_draws_is_clean(self):
        program = self.compile("exiting", "x11 gl", "-pthread")
        delays = random.Random(1)
        for way in "other-thread", "while-starting", "main-returns", "handler-joins":
            for mode, device in itertools.islice(itertools.cycle(WAYS_IN), int(os.environ.get("EXIT_RUNS", 4))):
                microseconds = int(500_000 * delays.random() ** 2)
                with self.subTest([way, mode, bool(device), microseconds]):
                    self.run_cold(mode, device, program, way, microseconds)

    def test_exit_handlers_delete_objects_and_draw_with_new_state(self):
        program = self.compile("exiting", "x11 gl", "-pthread")
        for mode, device in WAYS_IN:
            with self.subTest([mode, bool(device)]):
                self.assertEqual(self.run_cold(mode, device, program, "handlers", 0), "Pumice drew it\n" * 2)

    def test_floating_point_traps_stay_on_and_none_is_sprung(self):
        program = self.compile("traps", "x11 gl egl", "-lm")
        for mode, device in zip(MODES, [{}, ON_A_GPU]):
            with self.subTest([mode, bool(device)]):
                self.assertEqual(self.run_cold(mode, device, program), "Pumice drew it\n" * 2)
