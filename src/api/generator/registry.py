"""Reads what we offer out of gl.xml."""

import re
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path

HIGHEST_VERSION = "1.5"

# GL_EXT_paletted_texture specifies these, but gl.xml lists them only under other extensions.
UNLISTED = {"glColorSubTableEXT", "GL_COLOR_TABLE_FORMAT", "GL_COLOR_TABLE_WIDTH", "GL_COLOR_TABLE_RED_SIZE",
            "GL_COLOR_TABLE_INTENSITY_SIZE"}


@dataclass(frozen=True)
class Parameter:
    type: str
    name: str

    def __str__(self) -> str:
        return f"{self.type}{'' if self.type.endswith('*') else ' '}{self.name}"


@dataclass(frozen=True)
class Prototype:
    name: str
    result: str
    parameters: tuple[Parameter, ...]

    def declare(self, name: str) -> str:
        return f"{Parameter(self.result, name)}({', '.join(map(str, self.parameters)) or 'void'})"

    @property
    def names(self) -> list[str]:
        return [parameter.name for parameter in self.parameters]


@dataclass(frozen=True)
class Registry:
    features: list[str]
    extensions: list[str]
    enums: dict[str, str]
    offered: list[Prototype]
    others: list[str]


def read_parameter(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    # A parameter that is declared as an array is a pointer.
    return Parameter(before.strip() + " *" * after.count("["), name)


def read_prototype(element: ElementTree.Element) -> Prototype:
    head = read_parameter(element[0])
    return Prototype(head.name, head.type, tuple(map(read_parameter, element.findall("param"))))


def read(path: str, extensions: list[str]) -> Registry:
    root = ElementTree.parse(path).getroot()
    features = [feature for feature in root.findall("feature[@api='gl']")
                if feature.attrib["number"] <= HIGHEST_VERSION]
    providers = features + [extension for extension in root.findall("extensions/extension")
                            if extension.attrib["name"] in extensions]
    required = {item.attrib["name"] for provider in providers for group in provider.findall("require")
                if group.get("api", "gl") == "gl" for item in group} | UNLISTED
    prototypes = sorted(map(read_prototype, root.findall("commands/command")), key=lambda item: item.name)
    return Registry(
        features=[feature.attrib["name"] for feature in features],
        extensions=extensions,
        enums={enum.attrib["name"]: enum.attrib["value"] for enum in root.findall("enums/enum")
               if enum.attrib["name"] in required and enum.get("api", "gl") == "gl"},
        offered=[prototype for prototype in prototypes if prototype.name in required],
        others=[prototype.name for prototype in prototypes if prototype.name not in required])


def other_glx_names(gl_xml: str, functions_h: str) -> list[str]:
    """GLX's functions, from the registry beside gl.xml, that the header does not list; none without that registry."""
    glx_xml = Path(gl_xml).with_name("glx.xml")
    if not glx_xml.exists():
        return []
    names = {name.text or "" for name in ElementTree.parse(glx_xml).findall("commands/command/proto/name")}
    unregistered = {"glXAllocateMemoryNV", "glXFreeMemoryNV", "glXGetDriverConfig", "glXGetRefreshRateSGI",
                    "glXGetScreenDriver"}
    return sorted((names | unregistered) - set(re.findall(r"glX\w+", Path(functions_h).read_text())))
