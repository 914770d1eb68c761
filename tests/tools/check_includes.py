"""Checks that includes point one way, and that GL and Vulkan each stay on their own side."""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each folder of src may include, beyond itself and util.
BELOW = {
    "util": [],
    "launcher": [],
    "pixels": [],
    "spirv": [],
    "vk": ["spirv/", "shaders/interface.h", "shaders/utility/"],
    "ffp": ["shaders/layout.h", "vk/keys.h"],
    "geometry": ["ffp/", "shaders/layout.h"],
    "program": ["ffp/", "vk/gpu.h"],
    "gl": ["geometry/", "pixels/", "ffp/", "program/", "shaders/layout.h", "vk/gpu.h"],
    "api": ["gl/"],
    "winsys": ["api/", "gl/gl.h", "vk/gpu.h"],
}

# The parts of the back end. Each may include those before it.
BACK_END = ["keys.h", "gpu.h", "vulkan.h", "debug", "device", "memory", "pipeline", "record", "present", "open.c"]


def is_allowed(path: Path, header: Path) -> bool:
    layer = path.parts[0]
    if header.name == "private.h":
        return header.parent == path.parent
    if layer == header.parts[0] == "vk":
        return BACK_END.index(header.parts[1]) <= BACK_END.index(path.parts[1])
    return str(header).startswith((f"{layer}/", "util/", *BELOW[layer]))


def misplaced_names(path: Path, text: str) -> Iterator[str]:
    in_back_end = path.parts[0] == "vk"
    code = re.sub(r'/\*.*?\*/|"[^"\n]*"', "", text, flags=re.S)
    if (not in_back_end or path.name in ("gpu.h", "keys.h")) and re.search(r"\b(Vk[A-Z]|vk[A-Z]|VK_)", code):
        yield f"{path} names something of Vulkan's"
    if in_back_end and re.search(r"\bGL(_|[a-z])", code):
        yield f"{path} names something of GL's"


def problems(root: Path) -> Iterator[str]:
    modules: dict[str, set[str]] = {}  # of the back end; a module is a header and the C file of its name
    for file in sorted(root.glob("*/**/*.[ch]")):
        path, text = file.relative_to(root), file.read_text()
        headers = [Path(name) for name in re.findall(r'#include "(.*)"', text)]
        yield from (f"{path} includes {header}" for header in headers if not is_allowed(path, header))
        yield from misplaced_names(path, text)
        if path.parts[0] == "vk":
            module = str(path.with_suffix(""))
            modules.setdefault(module, set()).update({str(header.with_suffix("")) for header in headers} - {module})
    try:
        graphlib.TopologicalSorter(modules).prepare()
    except graphlib.CycleError as error:
        yield "these include each other in a circle: " + ", ".join(error.args[1])


if __name__ == "__main__":
    sys.exit("\n".join(problems(Path("src"))) or None)
