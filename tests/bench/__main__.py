"""Times scenes on Pumice, Zink and Mesa's native GL, in turn and with cold caches, and gives the medians."""

import argparse
import json
import re
import statistics
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from bench import ablation, programs
from peers import NATIVE, NO_MESA, ZINK, cold, run, share_wrong
from peers.recording import player

STEADY = ["interleaved", "array-element", "small-draws", "immediate", "lists", "state-churn", "text", "lightmaps",
          "pick", "fill"]
OWN_CODE = {"pumice": r"lib(?:pumice|GL)\.so", "zink": r"zink_dri\.so"}
NULL_DRIVER = {"file_format_version": "1.0.0",
               "ICD": {"library_path": "/usr/lib/chromium/libVkICD_mock_icd.so", "api_version": "1.1.0"}}

parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
parser.add_argument("scenes", nargs="*", default=STEADY + ["start", "stutter"])
parser.add_argument("--habits", nargs="*", metavar="NAME",
                    help="instead, habits of games and CAD programs; by default, all of them")
parser.add_argument("--seconds", type=float, default=1, help="for how long a round times a scene or a habit")
parser.add_argument("--rounds", type=int, default=3)
parser.add_argument("--no-zink", action="store_true", help="Zink takes seconds for a frame of some scenes")
parser.add_argument("--cpu", action="store_true", help="instead, time and instructions in Pumice's code and in Zink's")
parser.add_argument("--scaling", action="store_true", help="instead, Pumice with ten times the work")
parser.add_argument("--replay", nargs="*", type=Path, metavar="TRACE",
                    help="instead, apitrace's recordings; by default, those of programs.txt")
parser.add_argument("--ablate", nargs="*", choices=ablation.OPTIMISATIONS, metavar="NAME",
                    help="instead, what each optimisation gains on programs.txt; by default, all of: %(choices)s")
parser.add_argument("--alone", action="store_true", help="with --ablate, one run at a time on all cores: far noisier")
parser.add_argument("--null", action="store_true", help="with --ablate, on a driver that draws nothing")
parser.add_argument("--programs", nargs="+", choices=programs.PROGRAMS, default=list(programs.PROGRAMS), metavar="NAME",
                    help="with --replay or --ablate, only these of: %(choices)s")
options = parser.parse_intermixed_args()
SIDES = {"pumice": NO_MESA | {"LD_LIBRARY_PATH": str(options.build / "lib/pumice"), "PUMICE_LOG": "info"},
         "native": NATIVE} | ({} if options.no_zink else {"zink": ZINK})
PROGRAM = options.build / "tests/pumice_bench"
scratch = tempfile.TemporaryDirectory()
folder = Path(scratch.name)
(folder / "null.json").write_text(json.dumps(NULL_DRIVER))


class Failed(SystemExit):
    """A scene did not run to its end."""


def measure(side: str, scene: str, tool: Iterable[str] = (), times: int = 1, seconds: float = 1,
            variables: dict[str, str] | None = None) -> tuple[float, float, float, str]:
    """Returns milliseconds a frame, peak MiB, frames drawn, and the output."""
    with tempfile.TemporaryDirectory() as cache:
        status, output = run([*tool, PROGRAM, scene, seconds, f"{side}.ppm", times],
                             SIDES[side] | (variables or {}) | cold(cache), 900, folder)
    found = re.search(r"^result (\S+) (\S+) (\S+)", output, re.M)
    if status or not found:
        raise Failed(f"{output}\n{scene} failed on {side}")
    return float(found[1]), float(found[2]), float(found[3]), output


def counted(profile: Path, library: str) -> int:
    """The instructions of one library itself, without what it calls, in one of callgrind's files."""
    total, inside, previous = 0, False, ""
    for line in profile.read_text(errors="replace").splitlines():
        if line.startswith("ob="):
            inside = bool(re.search(library, line))
        elif inside and line[:1].isdigit() and not previous.startswith("calls="):
            total += int(line.split()[1])
        previous = line
    return total


def instructions(side: str, scene: str, seconds: int = 1, variables: dict[str, str] | None = None) -> float:
    """Millions in the side's own code, on all threads, in the median frame."""
    with tempfile.TemporaryDirectory() as parts:
        tool = ["valgrind", "--tool=callgrind", f"--callgrind-out-file={parts}/frame", "--dump-before=show_frame*",
                "--compress-strings=no", "--compress-pos=no"]
        measure(side, scene, tool, seconds=seconds, variables=variables)
        return statistics.median(counted(part, OWN_CODE[side]) for part in Path(parts).glob("frame.*")) / 1e6


def own_time(side: str, scene: str) -> float:
    """Milliseconds a frame in the side's own code, by samples a millisecond apart."""
    frames = measure(side, scene, ["perf", "record", "-e", "cpu-clock", "-c", "1000000", "-o", "samples"], seconds=4)[2]
    table = run(["perf", "report", "-i", "samples", "--stdio", "-n", "--sort", "dso"], folder=folder)[1]
    return sum(int(count) for count in re.findall(rf"% +(\d+) +{OWN_CODE[side]}", table)) / frames


def time_round(scene: str) -> dict[str, tuple[float, float, float, str]]:
    """Zink crashes on some habits, and is then left out."""
    results = {}
    for side in SIDES:
        try:
            results[side] = measure(side, scene, seconds=options.seconds)
        except Failed:
            if side != "zink":
                raise
    return results


def compare(scene: str, gains: dict[str, list[float]]) -> None:
    rounds = [time_round(scene) for _ in range(options.rounds)]
    sides = [side for side in SIDES if all(side in each for each in rounds)]
    if share_wrong(folder / "native.ppm", folder / "pumice.ppm") > 0.02:
        sys.exit(f"{scene} has the wrong picture")
    medians = {side: [statistics.median(each[side][:2][i] for each in rounds) for i in (0, 1)] for side in sides}
    line = f"{scene:20}" + " | ".join(f"{side} {ms:8.2f} ms {mib:4.0f} MiB" for side, (ms, mib) in medians.items())
    if scene in STEADY or options.habits is not None:
        for side, ratios in gains.items():
            if side not in sides:
                line += f" | {side} failed"
                continue
            ratios.append(medians[side][0] / medians["pumice"][0])
            line += f" | {ratios[-1]:5.2f}x {side}"
    if scene in STEADY:
        calls = re.findall(r"a frame has (.*)", rounds[-1]["pumice"][3])[-1]
        millions = instructions("pumice", scene, variables={"VK_ICD_FILENAMES": str(folder / "null.json")})
        line += f"\n{'':20}{millions:.2f} M instructions, {calls}"
    print(line, flush=True)


def replay_time(side: str, trace: Path) -> float:
    """The seconds that apitrace takes over a recording, or 0 if it does not reach the end."""
    with tempfile.TemporaryDirectory() as cache:
        status, output = run([player(trace), "-b", trace], SIDES[side] | cold(cache))
    found = re.search(r"^Rendered \d+ frames in (\S+) secs", output, re.M)
    return float(found[1]) if found and not status else 0


def compare_replays(trace: Path, gains: dict[str, list[float]]) -> None:
    rounds: dict[str, list[float]] = {side: [] for side in SIDES}
    for side in [*SIDES] * options.rounds:
        rounds[side].append(replay_time(side, trace))
    medians = {side: statistics.median(times) for side, times in rounds.items() if all(times)}
    if "pumice" not in medians:
        sys.exit(f"{trace} failed on pumice")
    for side in gains.keys() & medians.keys():
        gains[side].append(medians[side] / medians["pumice"])
    print(f"{trace.stem:20}" + " | ".join(f"{side} {time:6.2f} s" for side, time in medians.items()), flush=True)


def choose_habits(names: list[str]) -> list[str]:
    known = run([PROGRAM, "--habits"], SIDES["pumice"])[1].split()
    for name in names:
        if name not in known:
            parser.error(f"{name} is not a habit; choose from {', '.join(known)}")
    return names or known


if options.habits is not None:
    options.scenes = choose_habits(options.habits)
chosen = [programs.PROGRAMS[name] for name in options.programs]
if options.ablate is not None:
    ours = SIDES["pumice"] | ({"VK_ICD_FILENAMES": str(folder / "null.json")} if options.null else {})
    ablation.compare(chosen, options.ablate or ablation.OPTIMISATIONS, ours, options.rounds, options.alone)
elif options.cpu:
    for name in options.scenes:
        times = [[own_time(side, name) for side in OWN_CODE] for _ in range(options.rounds)]
        counts = [instructions(side, name, seconds=20) for side in OWN_CODE]
        milliseconds = [statistics.median(column) for column in zip(*times)]
        for unit, (ours, theirs) in [("ms", milliseconds), ("M instructions", counts)]:
            print(f"{name:14}pumice {ours:.2f} | zink {theirs:.2f} {unit} | {ours / theirs:.2f}", flush=True)
elif options.scaling:
    for name in options.scenes:
        once, tenfold = (measure("pumice", name, times=times) for times in (1, 10))
        print(f"{name:14}time x{tenfold[0] / once[0]:.1f}, memory x{tenfold[1] / once[1]:.1f}", flush=True)
else:
    speedups: dict[str, list[float]] = {side: [] for side in SIDES if side != "pumice"}
    if options.replay is None:
        for name in options.scenes:
            compare(name, speedups)
    else:
        for trace in options.replay or [programs.recording(program) for program in chosen if not program.live]:
            compare_replays(trace, speedups)
    for side, ratios in speedups.items():
        if ratios:
            print(f"against {side}: geometric mean of {len(ratios)} {statistics.geometric_mean(ratios):.2f}x,",
                  f"worst {min(ratios):.2f}x")
