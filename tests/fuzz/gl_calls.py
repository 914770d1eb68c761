"""gl_calls.py GL_XML EXTENSIONS OUT: writes a function for each entry point that calls it with fuzzed arguments."""

import re
import sys
from pathlib import Path

from generator import registry

# Numbers that say how much of the program's memory is touched, or how long a call takes.
COUNTS = re.compile(r"n|count|(draw|prim)count|first|i|[ij][12]|[uv]?stride|[uv]?order|mapsize|length|len|imageSize")
NAMES = re.compile(r"list|texture|buffer|id|(frame|render)buffer|base")
SIZES = re.compile(r"width|height|depth|size")


def argument(function, parameter):
    kind, name = parameter.type, parameter.name
    has_pointer = any("*" in other.type for other in function.parameters)
    if "*" in kind:
        if name in ("indices", "pointer") and kind.startswith("const"):
            return "index_lists()" if kind.count("*") == 2 else f"{name}_argument(in)"
        if kind in ("const GLint *", "const GLsizei *", "const GLuint *") and name in (
                "first", "count", "textures", "buffers", "ids"):
            return "small_numbers"
        return "(void *)some_values(in)" if "const" in kind else "output"
    if kind in ("GLfloat", "GLdouble") and function.name != "glPixelStoref":
        return "real(in)"
    if kind == "GLenum" or name == "internalformat":
        return "enumerant(in)"
    if "TexImage" in function.name and SIZES.fullmatch(name) and "Compressed" not in function.name:
        return "image_size(in)"
    if (COUNTS.fullmatch(name) or (has_pointer and SIZES.fullmatch(name)) or "PixelStore" in function.name
            or name == "range" and function.name == "glGenLists"):
        return "small(in)"
    return "take(in, 1) % 4" if NAMES.fullmatch(name) else "integer(in)"


names = [line for line in Path(sys.argv[2]).read_text().splitlines() if line.startswith("GL_")]
gl = registry.read(sys.argv[1], names)
lines = []
for function in gl.offered:
    lines += [f"static void call_{function.name}(Input *in) {{",
              *(f"    {parameter} = ({parameter.type})({argument(function, parameter)});"
                for parameter in function.parameters),
              f"    {function.name}({', '.join(function.names)});", "}"]
lines += ["static const Call calls[] = {", *(f'{{"{f.name}", call_{f.name}}},' for f in gl.offered), "};",
          "static const GLenum enumerants[] = {", *(f"{name}," for name in gl.enums), "};"]
Path(sys.argv[3]).write_text("\n".join(lines) + "\n")
