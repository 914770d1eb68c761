"""The real programs in programs.txt, and the cache of their recordings."""

import hashlib
import os
import shlex
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from peers import rows, run
from peers.recording import record

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "pumice-recordings")


@dataclass(frozen=True)
class Program:
    name: str
    seconds: str
    frames: str
    command: str

    @property
    def live(self) -> bool:
        return self.seconds == "live"


PROGRAMS = {row[0]: Program(*row) for row in rows(Path(__file__).with_name("programs.txt"))}


def recording(program: Program) -> Path:
    """Records the program, unless the cache has a recording that was made from the same row."""
    digest = hashlib.sha256(repr(program).encode()).hexdigest()[:8]
    trace = CACHE / digest / f"{program.name}.trace"
    if trace.exists():
        return trace

    print(f"Recording {program.name} into {trace}", file=sys.stderr)
    trace.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=CACHE) as folder:
        home = Path(folder)
        swaps = record(shlex.split(program.command), program.seconds, home)
        frames = int(program.frames)
        if len(swaps) < frames:
            sys.exit(f"{program.name} drew {len(swaps)} of its {frames} frames in {program.seconds} seconds")
        status, output = run(["apitrace", "trim", f"--calls=0-{swaps[frames - 1]}", "-o", "cut", "trace"], folder=home)
        if status:
            sys.exit(f"{output}\nthe recording of {program.name} could not be cut")
        (home / "cut").rename(trace)
    return trace
