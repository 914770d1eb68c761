"""Finds the commands that would leave a pointer to the program's memory in a display list."""

from collections.abc import Iterator

from . import table
from .commands import is_listed
from .registry import Parameter, Prototype

TABLE = "src/api/generator/table.py"


def has_known_length(command: Prototype, parameter: Parameter) -> bool:
    if parameter.name in table.ARRAYS.get(command.name, {}):
        return True
    return command.name in table.IMAGES and parameter == command.parameters[-1]


def problems(command: Prototype) -> Iterator[str]:
    """A message for each pointer that a list could not replace by a copy of what it points to."""
    if not is_listed(command) or command.name in table.RECORDED_BY_HAND:
        return
    for parameter in command.parameters:
        subject = f"{command.name}: a display list cannot store `{parameter}`"
        depth = parameter.type.count("*")
        if depth and not parameter.type.startswith("const"):
            yield f"{subject}, which the command may write to. Add the command to NOT_LISTED in {TABLE}."
        elif depth > 1:
            yield (f"{subject}, which points to more pointers. "
                   f"Add the command to RECORDED_BY_HAND or NOT_LISTED in {TABLE}.")
        elif depth and not has_known_length(command, parameter):
            yield (f"{subject}, whose length is not known. Give the length in ARRAYS or IMAGES, "
                   f"or add the command to RECORDED_BY_HAND or NOT_LISTED, in {TABLE}.")
