"""Times IfcOpenShell for files.rs. Starting Python and importing are not counted.

open FILE: prints the seconds that opening takes.
shape FILE DRAWN: prints the seconds for the first alignment's axis, and its vertices. IfcOpenShell makes shapes only of
drawn geometry, so that is added first, untimed, and the file is saved as DRAWN for both sides to read.
"""

import re
import sys
import time
from pathlib import Path

import ifcopenshell
import ifcopenshell.api.alignment
import ifcopenshell.geom

ROUNDS = 3


def time_open(path: str) -> float:
    start = time.perf_counter()
    model = ifcopenshell.open(path)
    seconds = time.perf_counter() - start
    assert model.by_type("IfcAlignment")
    return seconds


def time_shape(path: str, drawn: str) -> tuple[float, int]:
    # Of IFC 4.3 it opens only the last schema, whose alignments are those of the release candidates.
    model = ifcopenshell.file.from_string(re.sub(r"IFC4X3_RC\d", "IFC4X3_ADD2", Path(path).read_text()))
    alignment = model.by_type("IfcAlignment")[0]
    ifcopenshell.api.alignment.create_representation(model, alignment)
    model.write(drawn)
    shapes = alignment.Representation.Representations
    axis = next(shape for shape in shapes if shape.RepresentationType == "Curve3D").Items[0]
    settings = ifcopenshell.geom.settings()
    settings.set("dimensionality", ifcopenshell.ifcopenshell_wrapper.CURVES_SURFACES_AND_SOLIDS)

    def once() -> tuple[float, int]:
        start = time.perf_counter()
        shape = ifcopenshell.geom.create_shape(settings, axis)
        return time.perf_counter() - start, len(shape.verts) // 3

    return min(once() for _ in range(ROUNDS))


if sys.argv[1] == "open":
    print(min(time_open(sys.argv[2]) for _ in range(ROUNDS)))
else:
    print(*time_shape(sys.argv[2], sys.argv[3]))
