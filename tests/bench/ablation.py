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
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

from bench.programs import Program, recording
from peers import TOOLS, cold, run
from peers.recording import SILENT, player

HEADER = TOOLS.parents[1] / "src/util/optimisations.h"
OPTIMISATIONS = [name.lower().replace("_", "-") for name in re.findall(r"OPTIMISE_(\w+) =", HEADER.read_text())]

# The runs of a round, beside one for each optimisation.
ALL_ON = "all on"
NOISE = "nothing"  # all on again, and treated like an optimisation
READING = "reading"  # the player reads the recording and makes no call

FINALISTS = 3  # the programs on which each optimisation is measured again

Round = tuple[Program, list[str]]  # a program, and what to turn off in it
Times = dict[str, float]  # the seconds of each run of a round


def cpu_seconds(command: list[str], variables: dict[str, str]) -> float:
    """User and system time, on all threads."""
    with tempfile.TemporaryDirectory() as home:
        status, output = run(["bash", "-c", 'TIMEFORMAT="cpu %3U %3S"; time "$@"', "bash", *command],
                             variables | SILENT | cold(home) | {"HOME": home, "LC_ALL": "C"}, 1800, home)
    # The library names the variable when it does not know the optimisation.
    if status or "PUMICE_DISABLE" in output:
        sys.exit(f"{output[-2000:]}\n{shlex.join(command)} failed with {variables['PUMICE_DISABLE'] or NOISE} off")
    user, system = re.findall(r"cpu (\S+) (\S+)$", output)[-1]
    return float(user) + float(system)


def commands_of(program: Program, names: list[str]) -> dict[str, list[str]]:
    if program.live:
        return dict.fromkeys([ALL_ON, *names], shlex.split(program.command))
    trace = recording(program)
    replay = [player(trace), "-b", str(trace)]
    return dict.fromkeys([ALL_ON, *names], replay) | {READING: [*replay, "--ignore-calls=*"]}


def time_round(commands: dict[str, list[str]], variables: dict[str, str], core: int | None) -> Times:
    """Runs the commands together on a core, or without one in turn."""
    pinned = [] if core is None else ["taskset", "--cpu-list", str(core)]

    def time_run(name: str) -> float:
        disabled = name if name in OPTIMISATIONS else ""
        return cpu_seconds(pinned + commands[name], variables | {"PUMICE_DISABLE": disabled})

    with ThreadPoolExecutor(len(commands) if pinned else 1) as pool:
        times = dict(zip(commands, pool.map(time_run, commands)))
    reading = times.pop(READING, 0)
    return {name: seconds - reading for name, seconds in times.items()}


def time_rounds(rounds: list[Round], variables: dict[str, str], alone: bool) -> Iterator[Times]:
    """Gives each round a core of its own, or if alone the whole machine."""
    free_cores: queue.SimpleQueue[int | None] = queue.SimpleQueue()
    if alone:
        free_cores.put(None)
    else:
        for core in os.sched_getaffinity(0):
            free_cores.put(core)

    def time_on_free_core(commands: dict[str, list[str]]) -> Times:
        core = free_cores.get()
        try:
            return time_round(commands, variables, core)
        finally:
            free_cores.put(core)

    # Whatever has to be recorded is recorded here, before anything is timed.
    commands = [commands_of(program, names) for program, names in rounds]
    with ThreadPoolExecutor(free_cores.qsize()) as pool:
        yield from pool.map(time_on_free_core, commands)


def gain(times: Times, name: str) -> float:
    return times[name] / times[ALL_ON] - 1


def print_row(first: str, seconds: str, cells: dict[str, str]) -> None:
    print(f"{first:20}{seconds:>7}", *(cell.rjust(max(len(name), 7)) for name, cell in cells.items()), flush=True)


def survey(programs: list[Program], names: list[str], variables: dict[str, str], alone: bool) -> dict[Program, Times]:
    """Measures and prints one round of each program."""
    print("The CPU time that turning each off adds, in one round:\n")
    print_row("program", "seconds", {name: name for name in names})
    results = {}
    for program, times in zip(programs, time_rounds([(program, names) for program in programs], variables, alone)):
        print_row(program.name, f"{times[ALL_ON]:.2f}", {name: f"{gain(times, name):.1%}" for name in names})
        results[program] = times
    return results


def choose_finals(surveyed: dict[Program, Times], names: list[str]) -> list[Round]:
    finals: dict[Program, list[str]] = {}
    for name in names:
        for program in sorted(surveyed, key=lambda program: gain(surveyed[program], name))[-FINALISTS:]:
            finals.setdefault(program, []).append(name)
    return list(finals.items())


def compare(programs: list[Program], names: list[str], variables: dict[str, str], rounds: int, alone: bool) -> None:
    names = [*names, NOISE]
    # The largest of many noisy figures is too large, so the survey only chooses what is measured afresh.
    finals = choose_finals(survey(programs, names, variables, alone), names) * rounds
    gains: dict[str, dict[str, list[float]]] = {name: {} for name in names}
    for (program, turned_off), times in zip(finals, time_rounds(finals, variables, alone)):
        for name in turned_off:
            gains[name].setdefault(program.name, []).append(gain(times, name))

    print(f"\nThe median of {rounds} more rounds on each one's best programs. The last row is the noise.\n")
    print("| Turned off | Largest gain | Range of its rounds | Program |\n|---|---|---|---|")
    for name, by_program in gains.items():
        best, found = max(by_program.items(), key=lambda item: statistics.median(item[1]))
        print(f"| {name} | {statistics.median(found):.1%} | {min(found):.1%} to {max(found):.1%} | {best} |")
