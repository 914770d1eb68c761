"""The entry points, and the front that exports them under GL's own names."""

from collections.abc import Iterator

from . import table
from .commands import Entry, is_listed, with_context
from .registry import Prototype, Registry


def diverting_modes(command: Prototype) -> list[str]:
    modes = ["MODE_COMPILE"] if is_listed(command) else []
    if command.name not in table.INSIDE_BEGIN:
        modes.append("MODE_BEGIN")
    elif command.name not in table.KEEP_ELEMENTS:
        modes.append("MODE_ELEMENTS")
    return modes


def slow_path(command: Prototype) -> Iterator[str]:
    """What a command does while a list is open or between glBegin and glEnd."""
    arguments = ", ".join(["ctx", *command.names])
    leave = "return;" if command.result == "void" else "return 0;"
    yield f"\nNOINLINE static {with_context(command).declare(f'divert_{command.name}')}\n{{"
    modes = diverting_modes(command)
    if "MODE_COMPILE" in modes:
        not_proxy = " && !texture_target_is_proxy(target)" if command.name in table.PROXIES else ""
        recorder = "gl_record" if command.name in table.RECORDED_BY_HAND else "list_store"
        yield f"    if ((ctx->mode & MODE_COMPILE){not_proxy}) {{\n        {recorder}_{command.name}({arguments});"
        yield f"        if (ctx->lists.open_mode == GL_COMPILE)\n            {leave}\n    }}"
    if "MODE_BEGIN" in modes:
        yield f"    if (!gl_require_outside_begin(ctx))\n        {leave}"
    if "MODE_ELEMENTS" in modes:
        yield "    gl_settle_elements(ctx);"
    yield f"    {'' if command.result == 'void' else 'return '}gl_{command.name}({arguments});\n}}"


def entry_point(entry: Entry) -> Iterator[str]:
    prototype, command = entry.prototype, entry.command
    arguments = ", ".join(["ctx", *entry.arguments])
    give = "" if prototype.result == "void" else "return "
    yield f"\nEXPORT {prototype.declare(f'pumice_{prototype.name}')}\n{{"
    yield "    GlContext *ctx = gl_current_context;"
    # What may follow glBegin is spared the test, which glBegin itself makes.
    idle = "!ctx" if command.name in table.INLINE or command.name == "end" else "!ctx || thread_has_reentered()"
    yield f"    if (UNLIKELY({idle}))\n        return{' 0' if give else ''};"
    if command.name not in table.INLINE:
        yield f'    ctx->call = "{prototype.name}";'
    yield f"    if (UNLIKELY(ctx->mode & ({' | '.join(diverting_modes(command))})))"
    yield f"        {give}divert_{command.name}({arguments});"
    yield f"    else\n        {give}gl_{command.name}({arguments});\n}}"


def header(registry: Registry) -> Iterator[str]:
    yield '#pragma once\n\n#include <pumice/gl_enums.h>\n\n#include "util/base.h"\n'
    yield from (f"EXPORT {prototype.declare(f'pumice_{prototype.name}')};" for prototype in registry.offered)


def source(entries: list[Entry], commands: list[Prototype], aliases: dict[str, Prototype]) -> Iterator[str]:
    yield '#include "api/entry_points.h"\n\n#include "api/api.h"\n#include "gl/draw/immediate.h"'
    yield '#include "gl/list_ops.h"'
    for command in commands:
        yield from slow_path(command)
    for entry in entries:
        yield from entry_point(entry)
    targets = {entry.prototype.name: entry.prototype for entry in entries} | aliases
    yield from entry_table("entries", "entry", {name: f"pumice_{target.name}" for name, target in targets.items()})


def entry_table(plural: str, singular: str, functions: dict[str, str]) -> Iterator[str]:
    yield f"\nconst ApiEntry api_{plural}[] = {{"
    yield from (f'    {{"{name}", (ApiFunction){function}}},' for name, function in sorted(functions.items()))
    yield f"}};\nconst size_t api_{singular}_count = ARRAY_SIZE(api_{plural});"


def stub_table(names: list[str]) -> Iterator[str]:
    yield '#include "api/api.h"\n'
    yield from (f'static uintptr_t {name}(void) {{ return pumice_unsupported("{name}"); }}' for name in names)
    yield from entry_table("stubs", "stub", {name: name for name in names})


def stubs(names: list[str]) -> Iterator[str]:
    yield '\n#include "api/api.h"\n\n/* Programs that bind at load time import these without calling them. */'
    yield from (f'EXPORT uintptr_t {name}(void) {{ return pumice_unsupported("{name}"); }}' for name in names)


def front(registry: Registry) -> Iterator[str]:
    yield '#include "api/entry_points.h"'
    for name, prototype in ({prototype.name: prototype for prototype in registry.offered} | registry.aliases).items():
        give = "" if prototype.result == "void" else "return "
        yield f"\nEXPORT {prototype.declare(name)}"
        yield f"{{\n    {give}pumice_{prototype.name}({', '.join(prototype.names)});\n}}"
    yield from stubs(registry.others)
