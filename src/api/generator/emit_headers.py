"""The headers: GL's types and enumerants, the prototypes for ports, and our own commands."""

from collections.abc import Iterator

from . import table
from .commands import with_context
from .registry import Prototype, Registry

TYPES = {
    "void": "GLvoid",
    "unsigned int": "GLenum GLbitfield GLuint",
    "int": "GLint GLsizei",
    "unsigned short": "GLushort",
    "short": "GLshort",
    "unsigned char": "GLboolean GLubyte",
    "signed char": "GLbyte",
    "char": "GLchar",
    "float": "GLfloat GLclampf",
    "double": "GLdouble GLclampd",
    "signed long": "GLintptr GLsizeiptr GLintptrARB GLsizeiptrARB",
}


def enums(registry: Registry) -> Iterator[str]:
    yield "#pragma once\n"
    yield from (f"typedef {base} {', '.join(names.split())};" for base, names in TYPES.items())
    yield ""
    yield from (f"#define {name} {value}" for name, value in registry.enums.items())


def public_prototypes(registry: Registry) -> Iterator[str]:
    yield "/* Include it in place of <GL/gl.h> and <GL/glext.h>. Each glName stands for the symbol pumice_glName,"
    yield " * so that Pumice and a system's GL or GLES can be linked into one process. */"
    yield '#pragma once\n\n#include "gl_enums.h"\n'
    yield from (f"#define {name} 1" for name in registry.features + registry.extensions)
    yield '\n#ifdef __cplusplus\nextern "C" {\n#endif\n'
    for prototype in registry.offered:
        yield f"#define {prototype.name} pumice_{prototype.name}"
        yield f"{prototype.declare(prototype.name)};"
    yield "\n#ifdef __cplusplus\n}\n#endif"


def command_prototypes(commands: list[Prototype]) -> Iterator[str]:
    yield '#pragma once\n\n#include "gl/gl.h"\n#include "gl/params.h"\n'
    for command in map(with_context, commands):
        if command.name not in table.INLINE:
            yield f"{command.declare(f'gl_{command.name}')};"
        if command.name in table.RECORDED_BY_HAND:
            yield f"{command.declare(f'gl_record_{command.name}')};"


def extension_list(registry: Registry) -> Iterator[str]:
    yield from (f'"{name}",' for name in registry.extensions)
