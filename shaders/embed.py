"""Usage: embed.py MODULE.spv HEADER.h. Writes a SPIR-V module as the C array MODULE_spirv."""

import struct
import sys
from pathlib import Path


def main(module: Path, header: Path) -> None:
    words = [f"{word:#x}," for word, in struct.iter_unpack("=I", module.read_bytes())]
    rows = ["    " + " ".join(words[start:start + 10]) for start in range(0, len(words), 10)]
    header.parent.mkdir(parents=True, exist_ok=True)
    lines = ["#include <stdint.h>", f"static const uint32_t {module.stem}_spirv[] = {{", *rows, "};\n"]
    header.write_text("\n".join(lines))


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
