"""openNURBS and ezdxf find spiral's points, through the manual's snippets and through the DXF export."""

import math
from ctypes import byref, c_size_t

import ezdxf
import pytest
from ezdxf import recover

from binding import Curve, Intersection, Numbers, Point, Pose, SpiralError, to_dxf
from to_ezdxf import to_ezdxf
from to_rhino import to_rhino

DEFAULT_TOLERANCE = 1e-6
# ezdxf rounds knots to ten decimals. Where that changes any, these curves have a speed of about 1.
KNOT_ROUNDING = 1e-10


def road(x, y, transition):
    bend = Intersection(x + 400, y, 250, transition, transition)
    return Curve("layout_alignment", Point(x, y), byref(bend), c_size_t(1), Point(x + 700, y + 300))


def exact(curve):
    return Curve("curve_to_exact_nurbs", curve.handle, 1e-9)


CLOTHOID = Curve("gcs_new", Pose(1, 2, 0.3), -0.01, 0.04, 150.0, 0.0)
ZIGZAG = [(0, 0), (1, 3), (4, -1), (6, 2), (9, 0), (10, 4)]
NURBS = {
    "road": road(0, 0, 60).to_nurbs(),
    "surveyed road": road(451000, 5412000, 60).to_nurbs(),
    "cubic": CLOTHOID.to_nurbs(3),
    "degree 9": CLOTHOID.to_nurbs(9),
    "circle": exact(Curve("gcs_new", Pose(8, 5, math.pi / 2), 0.25, 0.25, 8 * math.pi, 0.0)),
    "surveyed lines and arc": exact(road(451000, 5412000, 0)),
    "knots from 2": Curve.from_numbers(Numbers(3, ZIGZAG, [1, 2, 0.5, 3, 1, 1], [2, 2, 2, 2, 3, 5, 9, 9, 9, 9])),
    "unclamped": Curve.from_numbers(Numbers(3, ZIGZAG, None, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9])),
}
each_nurbs = pytest.mark.parametrize("curve", NURBS.values(), ids=NURBS.keys())


def assert_same_points(curve, host_point, tolerance=0.0):
    parameters, points = curve.sample()
    rounding = 32 * math.ulp(max(abs(coordinate) for point in points for coordinate in point))
    for parameter, point in zip(parameters, points, strict=True):
        assert math.dist(host_point(parameter), point) <= tolerance + rounding, parameter


def assert_same_spline(curve, spline, tolerance=0.0):
    tool, first, last = spline.construction_tool(), spline.knots[0], spline.knots[-1]
    rescale = (lambda t: t) if first == 0 else (lambda t: (t - first) / (last - first))
    assert_same_points(curve, lambda t: tool.point(rescale(t)).xyz[:2], tolerance + KNOT_ROUNDING)


def assert_nothing_to_mend(auditor):
    assert [entry.message for entry in auditor.errors + auditor.fixes] == []


def audited_splines(path):
    recovered, auditor = recover.readfile(path)
    assert_nothing_to_mend(auditor)
    layers = [[spline.dxf.layer for spline in read.modelspace()] for read in (recovered, ezdxf.readfile(path))]
    assert layers[0] == layers[1]
    drawing = ezdxf.readfile(path)
    assert_nothing_to_mend(drawing.audit())
    entities = list(drawing.modelspace())
    assert all(entity.dxftype() == "SPLINE" and entity.dxf.layer in drawing.layers for entity in entities)
    return entities


@pytest.fixture
def export(tmp_path):
    def through_file(*arguments):
        (tmp_path / "drawing.dxf").write_bytes(to_dxf(*arguments))
        return audited_splines(tmp_path / "drawing.dxf")

    return through_file


@each_nurbs
def test_opennurbs_finds_our_points(curve):
    theirs = to_rhino(*curve.numbers())
    assert theirs.IsValid
    assert_same_points(curve, lambda t: (theirs.PointAt(t).X, theirs.PointAt(t).Y))


def test_opennurbs_takes_a_parted_curve_once_it_is_tidied():
    parted = Curve.from_numbers(Numbers(2, [*ZIGZAG[:3], *ZIGZAG[2:5]], None, [0, 0, 0, 1, 1, 1, 2, 2, 2]))
    theirs = to_rhino(*Curve("nurbs_tidy", parted.handle, 0.0, 0, after_out=(None,)).numbers())
    assert not to_rhino(*parted.numbers()).IsValid
    assert theirs.IsValid
    assert_same_points(parted, lambda t: (theirs.PointAt(t).X, theirs.PointAt(t).Y))


@each_nurbs
def test_ezdxf_finds_our_points(curve):
    assert_same_spline(curve, to_ezdxf(ezdxf.new().modelspace(), *curve.numbers()))


def test_exported_splines_are_our_curves(export):
    curves = list(NURBS.values())
    for curve, spline in zip(curves, export(curves), strict=True):
        assert_same_spline(curve, spline)


def test_the_export_keeps_every_digit(export):
    curve = NURBS["surveyed road"]
    [spline], numbers = export([curve]), curve.numbers()
    assert [(x, y) for x, y, _ in spline.control_points] == numbers.points
    assert list(spline.knots) == numbers.knots


def test_exported_spirals_are_within_the_tolerance(export):
    curves = [CLOTHOID, road(451000, 5412000, 60)]
    for curve, spline in zip(curves, export(curves), strict=True):
        assert_same_spline(curve, spline, DEFAULT_TOLERANCE)


@pytest.mark.parametrize(
    "layer", ["EOF", "ENDSEC", "999", "Achse Süd 道路", "a & b 'c' {d} %s", "x" * 255, "Defpoints"]
)
def test_an_awkward_layer_name_stays_text(export, layer):
    [spline] = export([CLOTHOID], layer)
    assert spline.dxf.layer == layer


@pytest.mark.parametrize("layer", ["a\n0\nLINE", "a\rb", "\\U+0041", "a^Jb", "a/b", "x" * 256])
def test_a_layer_name_that_dxf_cannot_hold_is_refused(layer):
    with pytest.raises(SpiralError, match="options.layer"):
        to_dxf([CLOTHOID], layer)
