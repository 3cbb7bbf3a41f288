"""What LibreCAD, Inkscape and GDAL make of the DXF files of the examples and of spiral-convert."""

import csv
import json
import os
import re
import subprocess
import zlib
from pathlib import Path
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pytest
from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path

DRAWINGS = Path(os.environ["SPIRAL_DRAWINGS"])
# The pieces of examples_c/road.c: two curvatures and a length.
ROAD = [
    (0, 0, 80),
    (0, 0.008, 70),
    (0.008, 0.008, 90),
    (0.008, -0.01, 150),
    (-0.01, -0.01, 60),
    (-0.01, 0, 80),
    (0, 0, 70),
]


def road():
    """By the midpoint rule, every 5 cm, which is good to 0.02 mm."""
    step = 0.05
    ends = np.cumsum([0] + [length for *_, length in ROAD])
    curvatures = np.interp(np.arange(0, ends[-1] + step / 4, step / 2), ends, [0] + [k1 for _, k1, _ in ROAD])
    headings = -0.45 + np.cumsum(np.r_[0, curvatures[1:] + curvatures[:-1]]) * step / 4
    return [451300 + 5412800j + np.cumsum(np.r_[0, np.exp(1j * headings[1::2])]) * step]


def railway():
    with open(DRAWINGS / "fine.csv", newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    names = {row["name"] for row in rows}
    return [
        np.array([complex(float(row["x"]), float(row["y"])) for row in rows if row["name"] == name]) for name in names
    ]


def furthest(lines, others):
    """The largest distance of some thousand vertices and midpoints of the lines from the other lines."""
    points = np.concatenate([part for line in lines for part in (line, (line[1:] + line[:-1]) / 2)])
    starts, chords = (np.concatenate([part(line) for line in others]) for part in (lambda line: line[:-1], np.diff))
    starts, chords = starts[chords != 0], chords[chords != 0]

    def distance(point):
        return np.abs(point - starts - chords * np.clip(((point - starts) / chords).real, 0, 1)).min()

    return max(map(distance, points[:: len(points) // 1000 + 1]))


def on_unit_page(lines):
    points = np.concatenate(lines)
    return [(line - complex(points.real.min(), points.imag.min())) / np.ptp(points.real) for line in lines]


def librecad(path):
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    subprocess.run(
        ["librecad", "dxf2pdf", "--fit", path.name], cwd=path.parent, env=environment, check=True, capture_output=True
    )
    [stream] = re.findall(rb"stream\r?\n(x.*?)endstream", path.with_suffix(".pdf").read_bytes(), re.DOTALL)
    # What comes before the clip is the page's own frame.
    strokes = zlib.decompress(stream).decode().split("W* n")[1].split("S\n")
    lines = [re.findall(r"^(\S+) (\S+) [ml]$", stroke, re.MULTILINE) for stroke in strokes]
    return [np.array([complex(float(x), -float(y)) for x, y in line]) for line in lines if line]


def inkscape(path):
    importer = ["/usr/bin/python3", "/usr/share/inkscape/extensions/dxf_input.py", "--scalemethod=auto", path]
    picture = ElementTree.fromstring(subprocess.run(importer, check=True, capture_output=True).stdout)
    lines, t = [], np.linspace(0, 1, 9)[1:]
    for drawn in picture.iterfind("{*}g/{*}path"):
        parse_path(drawn.get("d"), pen := RecordingPen())
        for verb, pairs in pen.value:
            points = [complex(x, -y) for x, y in pairs]
            if verb == "moveTo":
                lines.append(points)
            elif verb == "curveTo":
                a, b, c, d = lines[-1][-1], *points
                lines[-1].extend(a * (1 - t) ** 3 + 3 * t * (1 - t) * (b * (1 - t) + c * t) + d * t**3)
            else:
                lines[-1].extend(points)
    return [np.array(line) for line in lines]


@pytest.mark.parametrize("viewer", [librecad, inkscape])
@pytest.mark.parametrize(("name", "truth"), [("road", road), ("cubics", railway), ("arcs", railway)])
def test_a_viewer_draws_all_of_the_curve_and_nothing_else(viewer, name, truth):
    drawn, true = on_unit_page(viewer(DRAWINGS / f"{name}.dxf")), on_unit_page(truth())
    # LibreCAD prints whole dots, of which a page has 14,000.
    assert max(furthest(drawn, true), furthest(true, drawn)) < 5e-4


@pytest.mark.parametrize(("name", "truth"), [("road", road), ("arcs", railway)])
def test_gdal_reads_the_arcs_within_their_tolerance(name, truth):
    # GDAL turns each arc into chords, by default of 4 degrees.
    command = [
        "ogr2ogr",
        "--config",
        "OGR_ARC_STEPSIZE",
        "0.01",
        "-f",
        "GeoJSON",
        "/vsistdout/",
        DRAWINGS / f"{name}.dxf",
    ]
    features = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)["features"]
    read = [np.array([complex(*point[:2]) for point in feature["geometry"]["coordinates"]]) for feature in features]
    assert max(furthest(read, truth()), furthest(truth(), read)) <= 1e-3


@pytest.mark.parametrize("name", ["road", "arcs"])
def test_the_arc_form_passes_the_audit_and_opens_on_the_drawing(name):
    drawing = ezdxf.readfile(DRAWINGS / f"{name}.dxf")
    auditor = drawing.audit()
    assert not auditor.errors
    assert not auditor.fixes
    assert drawing.units == ezdxf.units.M
    [view] = drawing.viewports.get("*Active")
    low, high = drawing.header["$EXTMIN"], drawing.header["$EXTMAX"]
    for entity in drawing.modelspace():
        for x, y in entity.vertices():
            assert low[0] - 1e-3 <= x <= high[0] + 1e-3
            assert low[1] - 1e-3 <= y <= high[1] + 1e-3
            assert abs(y - view.dxf.center.y) < view.dxf.height / 2
            assert abs(x - view.dxf.center.x) < view.dxf.height * view.dxf.aspect_ratio / 2
