"""How commands are stored in display lists and replayed from them."""

from collections.abc import Iterator

from . import table
from .commands import is_listed, with_context
from .registry import Prototype


def stored(commands: list[Prototype]) -> list[Prototype]:
    without_op = table.RECORDED_BY_HAND - table.REPLAYED_AS_GIVEN
    return [command for command in commands if is_listed(command) and command.name not in without_op]


def op(command: Prototype) -> str:
    return f"OP_{command.name.upper()}"


def arguments_type(command: Prototype) -> str:
    return f"{command.name.title().replace('_', '')}Arguments"


def header(commands: list[Prototype]) -> Iterator[str]:
    yield '#pragma once\n\n#include "gl/commands.h"\n\nenum {'
    yield from (f"    {op(command)}," for command in stored(commands))
    yield "    OP_GENERATED_COUNT,\n};\n"
    for command in stored(commands):
        if command.parameters:
            fields = " ".join(f"{parameter};" for parameter in command.parameters)
            yield f"typedef struct {{ {fields} }} {arguments_type(command)};"
        yield f"{with_context(command).declare(f'list_store_{command.name}')};"
    yield "\n/* Runs one stored command. */\nvoid list_replay(GlContext *ctx, unsigned op, const void *arguments);"


def store_function(command: Prototype) -> Iterator[str]:
    yield f"\n{with_context(command).declare(f'list_store_{command.name}')}\n{{"
    array = "unpacked_array" if command.name in table.UNPACKED_ARRAYS else "array"
    copies = [(array, name, size) for name, size in table.ARRAYS.get(command.name, {}).items()]
    if command.name in table.IMAGES:
        copies.append(("image", command.names[-1], table.IMAGES[command.name]))
    for kind, name, size in copies:
        yield f"    const void *kept_{name} = {name};"
        yield f"    if (!list_keep_{kind}(ctx, &kept_{name}, {size}))\n        return;\n    {name} = kept_{name};"
    if command.parameters:
        kind = arguments_type(command)
        yield f"    {kind} *stored = list_append(ctx, {op(command)}, sizeof *stored);"
        yield f"    if (stored)\n        *stored = ({kind}){{{', '.join(command.names)}}};"
    else:
        yield f"    list_append(ctx, {op(command)}, 0);"
    yield "}"


def replay_case(command: Prototype) -> Iterator[str]:
    yield f"    case {op(command)}: {{"
    if command.name not in table.INLINE:
        yield f'        ctx->call = "gl{command.name.title().replace("_", "")} in a list";'
    if command.name not in table.INSIDE_BEGIN:
        yield "        if (!gl_require_outside_begin(ctx))\n            return;"
    if command.parameters:
        yield f"        const {arguments_type(command)} *stored = arguments;"
    call = f"        gl_{command.name}({', '.join(['ctx', *(f'stored->{name}' for name in command.names)])});"
    if command.name in table.IMAGES or command.name in table.UNPACKED_ARRAYS:
        yield "        const PixelStore unpack = ctx->unpack;\n        ctx->unpack = PIXEL_STORE_TIGHT;"
        yield call
        yield "        ctx->unpack = unpack;"
    else:
        yield call
    yield "        return;\n    }"


def source(commands: list[Prototype]) -> Iterator[str]:
    yield '#include "gl/list_ops.h"\n\n#include "gl/draw/immediate.h"'
    for command in stored(commands):
        yield from store_function(command)
    yield "\nvoid list_replay(GlContext *ctx, unsigned op, const void *arguments)\n{\n    switch (op) {"
    for command in stored(commands):
        yield from replay_case(command)
    yield "    }\n}"
