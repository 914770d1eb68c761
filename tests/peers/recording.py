"""Records an unmodified program's GL calls on Mesa, with apitrace."""

import re
from pathlib import Path

from peers import NATIVE, TOOLS, run

# Mesa as it would have been in Pumice's years, so that programs take the same paths. ARB_fragment_program stays:
# without its GL_MAX_TEXTURE_COORDS, apitrace records one unit's array, and replays read beyond the others.
OLD_MESA = NATIVE | {"MESA_GL_VERSION_OVERRIDE": "1.5", "MESA_EXTENSION_MAX_YEAR": "2003",
                     "MESA_EXTENSION_OVERRIDE": " ".join(f"-GL_{name}" for name in [
                         "ARB_vertex_program", "ARB_vertex_shader", "ARB_fragment_shader",
                         "ATI_fragment_shader", "ATI_texture_env_combine3", "NV_texture_env_combine4",
                         "NV_fog_distance", "EXT_stencil_two_side"])}
SILENT = {"SDL_AUDIODRIVER": "dummy", "ALSOFT_DRIVERS": "null"}
DISPLAY = TOOLS / "with-display"


def record(command: list[str], seconds: str, home: Path) -> list[str]:
    """Leaves the file "trace" in the program's home, and returns the number of the call that ends each frame."""
    api = "egl" if "eglSwapBuffers" in run(["nm", "-Du", command[0]])[1] else "gl"
    run([DISPLAY, "apitrace", "trace", "-a", api, "-o", "trace", "timeout", "-s", "INT", "-k1", seconds, *command],
        OLD_MESA | SILENT | {"HOME": str(home)}, folder=home)
    calls = run(["apitrace", "dump", "--color=never", "--grep=SwapBuffers", home / "trace"])[1]
    return re.findall(r"^(\d+) \w+SwapBuffers(?!.*incomplete)", calls, re.M)


def player(trace: Path) -> str:
    """The program that replays a recording."""
    return "eglretrace" if re.search(r'"API": .*EGL', run(["apitrace", "info", trace])[1]) else "glretrace"
