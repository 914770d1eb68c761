"""Folds GL's entry points, with their suffixes and type variants, into one command for each job."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from . import table
from .registry import VENDOR_SUFFIX, Parameter, Prototype

TYPE = "(?P<type>ub|us|ui|b|s|i|f|d)"
TYPE_ENUMS = {"f": "GL_FLOAT", "d": "GL_DOUBLE", "ui": "GL_UNSIGNED_INT", "us": "GL_UNSIGNED_SHORT"}
RESULT_TYPES = {"GLboolean *": "RESULT_BOOLEAN", "GLint *": "RESULT_INT", "GLuint *": "RESULT_UINT",
                "GLfloat *": "RESULT_FLOAT", "GLdouble *": "RESULT_DOUBLE"}


@dataclass(frozen=True)
class Entry:
    """An entry point, the command that it runs, and the C expressions that it passes."""

    prototype: Prototype
    command: Prototype
    arguments: list[str]


Argument = tuple[Parameter, str]
Folded = tuple[str, list[Argument]]
Rule = Callable[[re.Match[str], tuple[Parameter, ...]], Folded]


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z]|\dD)|(?<=[A-Z])(?=[A-Z][a-z])", "_", name).lower()


def passed(parameters: tuple[Parameter, ...]) -> list[Argument]:
    return [(parameter, parameter.name) for parameter in parameters]


def floats(names: str, values: list[str]) -> list[Argument]:
    return [(Parameter("float", name), f"(float){value}") for name, value in zip(names.split(), values)]


def components(parameters: tuple[Parameter, ...], count: int) -> list[str]:
    """The last `count` values of a call, whether it takes them one by one or by pointer."""
    if parameters[-1].type.endswith("*"):
        return [f"{parameters[-1].name}[{i}]" for i in range(count)]
    return [parameter.name for parameter in parameters[-count:]]


def vector(match: re.Match[str], parameters: tuple[Parameter, ...], normalized: bool = False) -> Argument:
    kind = parameters[-1].type.removeprefix("const ").removeprefix("GL").rstrip(" *")
    convert = f"normalize_{kind}({{}})" if normalized and kind not in ("float", "double") else "(float){}"
    given = [convert.format(value) for value in components(parameters, int(match["size"] or 1))]
    return Parameter("Vec4", "value"), f"vec4_make({', '.join(given + ['0', '0', '0', '1'][len(given):])})"


def fold_attribute(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    attribute, normalized = table.ATTRIBUTES[match["stem"]]
    return "Attribute", [(Parameter("unsigned", "attribute"), attribute), vector(match, parameters, normalized)]


def fold_position(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    target = passed(parameters[:1]) if match["stem"] == "MultiTexCoord" else []
    return match["stem"], [*target, vector(match, parameters)]


def fold_eval_coord(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    return match["stem"], floats("u v", components(parameters, int(match["stem"][-1])))


def fold_rect(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    values = components(parameters[:len(parameters) // 2], 2) + components(parameters, 2)
    return "Rect", floats("x1 y1 x2 y2", values)


def fold_reals(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    """Takes float and double alike, and gives data of any type with its type."""
    arguments: list[Argument] = []
    for parameter in parameters:
        if parameter.type in ("GLfloat", "GLdouble"):
            arguments += floats(parameter.name, [parameter.name])
        elif parameter.type.endswith("*"):
            untyped = "const void *" if parameter.type.startswith("const") else "void *"
            arguments += [(Parameter("GLenum", "type"), TYPE_ENUMS[match["type"]]),
                          (Parameter(untyped, parameter.name), parameter.name)]
        else:
            arguments += passed((parameter,))
    return match["stem"], arguments


def fold_matrix(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    source = "floats" if match["type"] == "f" else "doubles"
    transposed = "true" if match["transposed"] else "false"
    return f"{match['stem']}Matrix", [(Parameter("Mat4", "matrix"), f"matrix_from_{source}(m, {transposed})")]


def fold_clip_plane(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    values = ", ".join(f"(float){value}" for value in components(parameters, 4))
    return "ClipPlane", [*passed(parameters[:1]), (Parameter("Vec4", "equation"), f"vec4_make({values})")]


def fold_setter(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    source = {"f": "floats", "d": "doubles", "i": "ints"}[match["type"]] if match["vector"] else "scalar"
    value = f"params_from_{source}(pname, {parameters[-1].name})"
    return match["stem"], [*passed(parameters[:-1]), (Parameter("Params", "params"), value)]


def fold_getter(match: re.Match[str], parameters: tuple[Parameter, ...]) -> Folded:
    out = parameters[-1]
    value = f"(Results){{{RESULT_TYPES[out.type]}, {out.name}}}"
    return match["stem"], [*passed(parameters[:-1]), (Parameter("Results", "results"), value)]


RULES: list[tuple[str, Rule]] = [
    (rf"(?P<stem>{'|'.join(table.ATTRIBUTES)})(?P<size>\d?){TYPE}?v?", fold_attribute),
    (rf"(?P<stem>Vertex|MultiTexCoord|RasterPos|WindowPos)(?P<size>\d){TYPE}v?", fold_position),
    (rf"(?P<stem>EvalCoord\d){TYPE}v?", fold_eval_coord),
    (rf"Rect{TYPE}v?", fold_rect),
    (rf"(?P<stem>Rotate|Scale|Translate|Map\d|MapGrid\d|(Get)?PixelMap){TYPE}v?", fold_reals),
    (rf"(?P<stem>Load|Mult)(?P<transposed>Transpose)?Matrix{TYPE}", fold_matrix),
    ("ClipPlane", fold_clip_plane),
    (r"(?P<stem>Fog|Light|LightModel|Material|TexEnv|TexGen|TexParameter|PointParameter|PixelStore"
     r"|PixelTransfer)(?P<type>[ifd])(?P<vector>v?)", fold_setter),
    (r"(?P<stem>Get)(Boolean|Integer|Float|Double)v", fold_getter),
    (r"(?P<stem>Get\w+?)(ui|i|f|d)v", fold_getter),
]


def fold(prototype: Prototype) -> Entry:
    name = prototype.name.removeprefix("gl")
    if prototype.name not in table.KEEP_SUFFIX:
        name = VENDOR_SUFFIX.sub("", name)
    arguments = passed(prototype.parameters)
    for pattern, rule in RULES:
        if match := re.fullmatch(pattern, name):
            name, arguments = rule(match, prototype.parameters)
            break
    command = Prototype(snake_case(name), prototype.result, tuple(parameter for parameter, _ in arguments))
    return Entry(prototype, command, [value for _, value in arguments])


def distinct_commands(entries: list[Entry]) -> list[Prototype]:
    """Each command once, with the parameters of the core's entry point where there is one."""
    commands: dict[str, Prototype] = {}
    for entry in sorted(entries, key=lambda entry: len(entry.prototype.name)):
        commands.setdefault(entry.command.name, entry.command)
    return sorted(commands.values(), key=lambda command: command.name)


def is_listed(command: Prototype) -> bool:
    return not table.NOT_LISTED.fullmatch(command.name)


def with_context(command: Prototype) -> Prototype:
    return Prototype(command.name, command.result, (Parameter("GlContext *", "ctx"), *command.parameters))
