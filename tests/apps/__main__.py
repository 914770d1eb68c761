"""Checks unmodified programs. Each is recorded on Mesa, and its last frame must be the same when replayed on
Pumice. It is then run on Pumice itself, and must show a picture. The pictures are kept."""

import argparse
import re
import shlex
import sys
import tempfile
from pathlib import Path

from peers import NATIVE, NO_MESA, TOOLS, pixels, report, rows, run, share_wrong

# Mesa as it would have been in Pumice's years, so that programs take the same paths. ARB_fragment_program stays:
# without its GL_MAX_TEXTURE_COORDS, apitrace records one unit's array, and replays read beyond the others.
OLD_MESA = NATIVE | {"MESA_GL_VERSION_OVERRIDE": "1.5", "MESA_EXTENSION_MAX_YEAR": "2003",
                     "MESA_EXTENSION_OVERRIDE": " ".join(f"-GL_{name}" for name in [
                         "ARB_vertex_program", "ARB_vertex_shader", "ARB_fragment_shader",
                         "ATI_fragment_shader", "ATI_texture_env_combine3", "NV_texture_env_combine4",
                         "NV_fog_distance", "EXT_stencil_two_side"])}
SILENT = {"SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null"}
DISPLAY = TOOLS / "with-display"
MOST_WRONG = 0.03

parser = argparse.ArgumentParser(prog="./dev apps", description=__doc__)
parser.add_argument("launcher", help=argparse.SUPPRESS)
parser.add_argument("pictures", type=Path, help=argparse.SUPPRESS)
parser.add_argument("--only", default="", help="only programs whose name has this in it")
options = parser.parse_args()
options.pictures.mkdir(exist_ok=True)


def check(name, seconds, command, home):
    def start(variables, *words):
        return run([DISPLAY, *words], variables | SILENT | {"HOME": str(home)}, folder=home)[1]

    api = "egl" if "eglSwapBuffers" in run(["nm", "-Du", command[0]])[1] else "gl"
    start(OLD_MESA, "apitrace", "trace", "-a", api, "-o", "trace", "timeout", "-s", "INT", "-k1", seconds, *command)
    swaps = re.findall(r"^(\d+) \w+SwapBuffers(?!.*incomplete)",
                       run(["apitrace", "dump", "--color=never", "--grep=SwapBuffers", home / "trace"])[1], re.M)
    if not swaps:
        return "could not be recorded"
    for side, variables, launcher in [("mesa", OLD_MESA, []), ("pumice", NO_MESA, [options.launcher])]:
        start(variables, *launcher, f"{api}retrace", "-b", "-S", swaps[:400][-1], "-s", side, "trace")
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
