"""Writes the bindings' declarations from include/spiral.h: `python3 bindings/generate`. --check only compares."""

import sys
from pathlib import Path

import header
import to_csharp
import to_python

BINDINGS = Path(__file__).resolve().parent.parent
FILES = {
    "python/spiral/_declarations.py": to_python.declarations,
    "python/spiral/_values.py": to_python.values,
    "csharp/Native.cs": to_csharp.declarations,
}

declared = header.read(BINDINGS.parent / "include" / "spiral.h")
for name, write in FILES.items():
    text = "".join(f"{line}\n" for line in write(declared)).encode()
    if "--check" not in sys.argv:
        (BINDINGS / name).write_bytes(text)
    elif (BINDINGS / name).read_bytes() != text:
        sys.exit(f"bindings/{name} is out of date: run `python3 bindings/generate`")
