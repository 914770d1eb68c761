"""What each optimisation gains on real programs: the CPU time that turning it off adds.

A machine's speed can wander by more than the gains. So all the runs of a round share one core at the same time, where
the scheduler interleaves them every few milliseconds and each sees the same speed."""

import os
import queue
import re
import shlex
import statistics
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from bench.programs import Program, recording
from peers import TOOLS, cold, run
from peers.recording import SILENT, player

HEADER = TOOLS.parents[1] / "src/util/optimisations.h"
OPTIMISATIONS = [name.lower().replace("_", "-") for name in re.findall(r"OPTIMISE_(\w+) =", HEADER.read_text())]

# The runs of a round, beside one for each optimisation.
ALL_ON = "all on"
NOISE = "noise"  # all on again, and reported like an optimisation
READING = "reading"  # the player reads the recording and makes no call


@dataclass
class Result:
    seconds: float  # with all on
    gains: dict[str, list[float]]  # of each optimisation and of NOISE, in each round

    def gain(self, name: str) -> float:
        return statistics.median(self.gains[name])


def cpu_seconds(command: list[str], variables: dict[str, str]) -> float:
    """User and system time, on all threads."""
    with tempfile.TemporaryDirectory() as home:
        status, output = run(["bash", "-c", 'TIMEFORMAT="cpu %3U %3S"; time "$@"', "bash", *command],
                             variables | SILENT | cold(home) | {"HOME": home, "LC_ALL": "C"}, 1800, home)
    if status or "PUMICE_DISABLE" in output:
        sys.exit(f"{output[-2000:]}\n{shlex.join(command)} failed with \"{variables['PUMICE_DISABLE']}\" off")
    user, system = re.findall(r"cpu (\S+) (\S+)$", output)[-1]
    return float(user) + float(system)


def time_round(commands: dict[str, list[str]], variables: dict[str, str], core: int | None) -> dict[str, float]:
    """Runs the commands together on a core, or without one in turn."""
    pinned = [] if core is None else ["taskset", "--cpu-list", str(core)]

    def time_one(name: str) -> float:
        disabled = name if name in OPTIMISATIONS else ""
        return cpu_seconds(pinned + commands[name], variables | {"PUMICE_DISABLE": disabled})

    with ThreadPoolExecutor(len(commands) if pinned else 1) as pool:
        return dict(zip(commands, pool.map(time_one, commands)))


def commands_of(program: Program, names: list[str]) -> dict[str, list[str]]:
    if program.live:
        return dict.fromkeys([ALL_ON, *names], shlex.split(program.command))
    trace = recording(program)
    replay = [player(trace), "-b", str(trace)]
    return dict.fromkeys([ALL_ON, *names], replay) | {READING: [*replay, "--ignore-calls=*"]}


def summarise(rounds: list[dict[str, float]], names: list[str]) -> Result:
    net = [{name: seconds - times.get(READING, 0) for name, seconds in times.items()} for times in rounds]
    return Result(seconds=statistics.median(times[ALL_ON] for times in net),
                  gains={name: [times[name] / times[ALL_ON] - 1 for times in net] for name in names})


def print_row(first: str, seconds: str, cells: dict[str, str]) -> None:
    print(f"{first:20}{seconds:>7}", *(cell.rjust(max(len(name), 6)) for name, cell in cells.items()), flush=True)


def print_largest(results: dict[str, Result], names: list[str]) -> None:
    print("\n| Optimisation | Largest gain | Its rounds | Program |\n|---|---|---|---|")
    for name in names:
        program = max(results, key=lambda program: results[program].gain(name))
        gains = results[program].gains[name]
        print(f"| `{name}` | {results[program].gain(name):.1%} | {min(gains):.1%} to {max(gains):.1%} | {program} |")
    noise = [abs(result.gain(NOISE)) for result in results.values()]
    print(f"\nNoise, between two runs with nothing off: {statistics.median(noise):.1%} on the median program,",
          f"{max(noise):.1%} on the worst.")


def compare(programs: list[Program], names: list[str], variables: dict[str, str], rounds: int, alone: bool) -> None:
    columns = [NOISE, *names]
    commands = {program.name: commands_of(program, columns) for program in programs}
    free_cores: queue.SimpleQueue[int | None] = queue.SimpleQueue()
    if alone:
        free_cores.put(None)
    else:
        for core in os.sched_getaffinity(0):
            free_cores.put(core)

    def time_on_free_core(program: str) -> dict[str, float]:
        core = free_cores.get()
        try:
            return time_round(commands[program], variables, core)
        finally:
            free_cores.put(core)

    print(f"The CPU time that turning each off adds, as the median of {rounds} rounds:\n")
    print_row("program", "seconds", {name: name for name in columns})
    results = {}
    with ThreadPoolExecutor(free_cores.qsize()) as pool:
        times = pool.map(time_on_free_core, [program for program in commands for _ in range(rounds)])
        for program in commands:
            result = results[program] = summarise([next(times) for _ in range(rounds)], columns)
            print_row(program, f"{result.seconds:.2f}", {name: f"{result.gain(name):.1%}" for name in columns})
    print_largest(results, names)
