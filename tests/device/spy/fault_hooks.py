"""fault_hooks.py VK_XML SOURCE_FOLDER OUT: writes a hook for each Vulkan call of the library's that can fail."""

import re
import sys
import xml.etree.ElementTree as ElementTree
from pathlib import Path

registry, folder, out = sys.argv[1:]
used = {name for path in Path(folder).rglob("*.[ch]") for name in re.findall(r"\bvk[A-Z]\w+", path.read_text())}
lines = ['#include "device/spy/spy.h"', "#define HOOK_LEVEL LEVEL_FAULT"]
for command in ElementTree.parse(registry).findall("commands/command[@errorcodes]"):
    name = command.findtext("proto/name")
    if name not in used:
        continue
    # Each window system's structure is only passed on.
    parameters = ", ".join(re.sub(r"Vk\w+SurfaceCreateInfoKHR", "void", "".join(parameter.itertext()))
                           for parameter in command.findall("param"))
    arguments = ", ".join(parameter.findtext("name", "") for parameter in command.findall("param"))
    lines += [f"HOOK(VkResult, {name}, {parameters}) {{",
              f'    const VkResult result = fault_result("{name}", __builtin_return_address(0));',
              f"    return result ? result : next_{name}({arguments});", "}"]
Path(out).write_text("\n".join([*lines, ""]))
