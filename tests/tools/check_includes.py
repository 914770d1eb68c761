"""Checks that includes point one way, and that GL and Vulkan each stay on their own side."""

import re
import sys
from pathlib import Path

# What each folder of src may include, beyond itself and util.
BELOW = {
    "util": [],
    "launcher": [],
    "pixels": [],
    "ffp": ["shaders/"],
    "geometry": ["ffp/", "shaders/"],
    "vk": ["ffp/key.h", "ffp/specialise.h", "shaders/"],
    "gl": ["geometry/", "pixels/", "ffp/", "shaders/", "vk/gpu.h"],
    "api": ["gl/"],
    "winsys": ["api/", "gl/gl.h", "vk/gpu.h"],
}

problems = []
for path in sorted(Path("src").glob("*/**/*.[ch]")):
    layer, text = path.parts[1], path.read_text()
    problems += [f"{path} includes {name}" for name in re.findall(r'#include "(.*)"', text)
                 if not name.startswith((f"{layer}/", "util/", *BELOW[layer]))]
    code = re.sub(r'/\*.*?\*/|"[^"\n]*"', "", text, flags=re.S)
    if (layer != "vk" or path.name == "gpu.h") and re.search(r"\b(Vk[A-Z]|vk[A-Z]|VK_)", code):
        problems.append(f"{path} names something of Vulkan's")
    if layer == "vk" and re.search(r"\bGL(_|[a-z])", code):
        problems.append(f"{path} names something of GL's")
sys.exit("\n".join(problems) or None)
