"""Checks unmodified programs. Each is recorded on Mesa, and its last frame must be the same when replayed on
Pumice. It is then run on Pumice itself, and must show a picture. The pictures are kept."""

import argparse
import shlex
import sys
import tempfile
from pathlib import Path

from peers import NO_MESA, TOOLS, pixels, report, rows, run, share_wrong
from peers.recording import DISPLAY, OLD_MESA, SILENT, player, record

MOST_WRONG = 0.03

parser = argparse.ArgumentParser(prog="./dev apps", description=__doc__)
parser.add_argument("launcher", help=argparse.SUPPRESS)
parser.add_argument("pictures", type=Path, help=argparse.SUPPRESS)
parser.add_argument("--only", default="", help="only programs whose name has this in it")
options = parser.parse_args()
options.pictures.mkdir(exist_ok=True)


def check(name: str, seconds: str, command: list[str], home: Path) -> str | None:
    def start(variables: dict[str, str], *words: object) -> str:
        return run([DISPLAY, *words], variables | SILENT | {"HOME": str(home)}, folder=home)[1]

    swaps = record(command, seconds, home)
    if not swaps:
        return "could not be recorded"
    for side, variables, launcher in [("mesa", OLD_MESA, []), ("pumice", NO_MESA, [options.launcher])]:
        start(variables, *launcher, player(home / "trace"), "-b", "-S", swaps[:400][-1], "-s", side, "trace")
        shot = next(home.glob(f"{side}*.png"), None)
        if not shot:
            return f"gave no picture when replayed on {side}"
        (options.pictures / f"{name}.{side}.png").write_bytes(shot.read_bytes())
    wrong = share_wrong(options.pictures / f"{name}.mesa.png", options.pictures / f"{name}.pumice.png")
    if wrong > MOST_WRONG:
        return f"differs from Mesa in {wrong:.1%} of what it draws"

    live = options.pictures / f"{name}.live.png"
    live.unlink(missing_ok=True)
    output = start(NO_MESA | {"SETTLE_SECONDS": seconds}, TOOLS / "photograph", live, options.launcher, *command)
    return None if live.exists() and len(set(pixels(live))) > 2 else f"showed nothing: {output[-300:]}"


failures = []
programs = [row for row in rows(Path(__file__).with_name("programs.txt")) if options.only in row[0]]
for name, seconds, command in programs:
    with tempfile.TemporaryDirectory() as folder:
        if failure := check(name, seconds, shlex.split(command), Path(folder)):
            failures.append(f"{name} {failure}")
sys.exit(report(failures, len(programs)))
