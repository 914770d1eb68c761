"""What the longer checks share: the other implementations, a display of one's own, and comparing pictures."""

import os
import subprocess
from collections.abc import Iterable
from pathlib import Path

NATIVE = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "llvmpipe"}
ZINK = {"LIBGL_ALWAYS_SOFTWARE": "1", "GALLIUM_DRIVER": "zink", "MESA_LOADER_DRIVER_OVERRIDE": "zink"}
NO_MESA = {"LIBGL_DRIVERS_PATH": "/nonexistent"}
TOOLS = Path(__file__).resolve().parents[1] / "tools"


def cold(cache: str) -> dict[str, str]:
    """The variables that leave a run with no compiled shaders, given an empty folder."""
    return {"XDG_CACHE_HOME": cache, "MESA_SHADER_CACHE_DISABLE": "true"}


def run(command: Iterable[object], variables: dict[str, str] | None = None, seconds: int = 300,
        folder: Path | str | None = None) -> tuple[int, str]:
    """Returns the status, which is 124 after too long, and all the output."""
    done = subprocess.run(["timeout", "--kill-after=5", str(seconds), *map(str, command)], cwd=folder,
                          env=os.environ | (variables or {}), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, errors="replace")
    return done.returncode, done.stdout


def rows(path: Path) -> list[list[str]]:
    """A list's lines, split at tabs."""
    return [line.split("\t") for line in path.read_text().splitlines() if line and not line.startswith("#")]


def pixels(picture: Path) -> list[tuple[int, int, int]]:
    data = subprocess.run(["convert", picture, "-depth", "8", "rgb:-"], capture_output=True, check=True).stdout
    return list(zip(data[0::3], data[1::3], data[2::3]))


def share_wrong(expected: Path, actual: Path) -> float:
    """Pixels that are off by more than 16 of 255, as a share of those that are not the background."""
    wanted, found = pixels(expected), pixels(actual)
    if len(wanted) != len(found):
        return 1
    wrong = sum(a != b and max(abs(x - y) for x, y in zip(a, b)) > 16 for a, b in zip(wanted, found))
    return wrong / max(len(wanted) - wanted.count(wanted[0]), 1000)


def report(failures: list[str], total: int) -> int:
    print(*failures, f"{total - len(failures)} passed, {len(failures)} failed", sep="\n")
    return 1 if failures or not total else 0
