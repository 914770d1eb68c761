"""Reads what we offer out of gl.xml."""

import re
import xml.etree.ElementTree as ElementTree
from dataclasses import dataclass
from pathlib import Path

HIGHEST_VERSION = "1.5"
VENDOR_SUFFIX = re.compile("(ANGLE|APPLE|ARB|ATI|EXT|GREMEDY|INGR|KHR|MESA|NV|OES|SGI[SX]?)$")

# GL_EXT_paletted_texture and GL_ARB_framebuffer_object specify these, but gl.xml lists them only elsewhere.
UNLISTED = {"glColorSubTableEXT", "GL_COLOR_TABLE_FORMAT", "GL_COLOR_TABLE_WIDTH", "GL_COLOR_TABLE_RED_SIZE",
            "GL_COLOR_TABLE_INTENSITY_SIZE", "GL_INDEX"}

# From later versions: the core's names for what extensions give us, and queries that programs make unchecked.
BORROWED = {"glStencilFuncSeparate", "glStencilOpSeparate", "glStencilMaskSeparate", "glGetStringi",
            "GL_STENCIL_BACK_REF", "GL_STENCIL_BACK_VALUE_MASK", "GL_STENCIL_BACK_WRITEMASK",
            "GL_SHADING_LANGUAGE_VERSION", "GL_MAJOR_VERSION", "GL_MINOR_VERSION", "GL_NUM_EXTENSIONS",
            "GL_CONTEXT_FLAGS", "GL_CONTEXT_PROFILE_MASK", "GL_CONTEXT_COMPATIBILITY_PROFILE_BIT",
            "GL_STENCIL_BACK_FUNC", "GL_STENCIL_BACK_FAIL", "GL_STENCIL_BACK_PASS_DEPTH_FAIL",
            "GL_STENCIL_BACK_PASS_DEPTH_PASS", "GL_BUFFER_ACCESS_FLAGS", "GL_BUFFER_MAP_OFFSET", "GL_BUFFER_MAP_LENGTH",
            "GL_CURRENT_PROGRAM", "GL_DRAW_BUFFER0", "GL_MAX_DRAW_BUFFERS", "GL_MAX_TEXTURE_COORDS",
            "GL_MAX_TEXTURE_IMAGE_UNITS", "GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS", "GL_MAX_VERTEX_ATTRIBS",
            "GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS", "GL_MAX_VERTEX_UNIFORM_COMPONENTS", "GL_MAX_VARYING_FLOATS",
            "GL_MAX_FRAGMENT_UNIFORM_COMPONENTS"}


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
    aliases: dict[str, Prototype]
    others: list[str]


def read_parameter(element: ElementTree.Element) -> Parameter:
    name = element.findtext("name", "")
    before, _, after = "".join(element.itertext()).rpartition(name)
    # A parameter that is declared as an array is a pointer.
    return Parameter(before.strip() + " *" * after.count("["), name)


def read_prototype(element: ElementTree.Element) -> Prototype:
    head = read_parameter(element[0])
    return Prototype(head.name, head.type, tuple(map(read_parameter, element.findall("param"))))


def find_aliases(commands: list[ElementTree.Element], offered: set[str]) -> dict[str, Prototype]:
    """Other names for offered commands: by the registry's word, or by differing only in the vendor's suffix."""
    def identities(command: ElementTree.Element) -> list[object]:
        prototype, alias = read_prototype(command), command.find("alias")
        types = (prototype.result, *(parameter.type for parameter in prototype.parameters))
        return [prototype.name if alias is None else alias.attrib["name"],
                (VENDOR_SUFFIX.sub("", prototype.name), types)]

    known = {identity: read_prototype(command) for command in commands if command.findtext("proto/name") in offered
             for identity in identities(command)}
    return {name: known[identity] for command in commands for identity in reversed(identities(command))
            if identity in known and (name := command.findtext("proto/name", "")) not in offered}


def read(path: str, extensions: list[str]) -> Registry:
    root = ElementTree.parse(path).getroot()
    features = [feature for feature in root.findall("feature[@api='gl']")
                if feature.attrib["number"] <= HIGHEST_VERSION]
    providers = features + [extension for extension in root.findall("extensions/extension")
                            if extension.attrib["name"] in extensions]
    required = {item.attrib["name"] for provider in providers for group in provider.findall("require")
                if group.get("api", "gl") == "gl" for item in group} | UNLISTED | BORROWED
    aliases = find_aliases(root.findall("commands/command"), required)
    prototypes = sorted(map(read_prototype, root.findall("commands/command")), key=lambda item: item.name)
    return Registry(
        features=[feature.attrib["name"] for feature in features],
        extensions=extensions,
        enums={enum.attrib["name"]: enum.attrib["value"] for enum in root.findall("enums/enum")
               if enum.attrib["name"] in required and enum.get("api", "gl") == "gl"},
        offered=[prototype for prototype in prototypes if prototype.name in required],
        aliases=aliases,
        others=[name for prototype in prototypes if (name := prototype.name) not in required and name not in aliases])


def other_glx_names(gl_xml: str, functions_h: str) -> list[str]:
    """GLX's functions, from the registry beside gl.xml, that the header does not list; none without that registry."""
    glx_xml = Path(gl_xml).with_name("glx.xml")
    if not glx_xml.exists():
        return []
    names = {name.text or "" for name in ElementTree.parse(glx_xml).findall("commands/command/proto/name")}
    unregistered = {"glXAllocateMemoryNV", "glXFreeMemoryNV", "glXGetDriverConfig", "glXGetRefreshRateSGI",
                    "glXGetScreenDriver"}
    return sorted((names | unregistered) - set(re.findall(r"glX\w+", Path(functions_h).read_text())))
