"""openNURBS and ezdxf find spiral's points, through the manual's snippets and through the DXF export."""

import math

import ezdxf
import numpy as np
import pytest
from ezdxf import recover
from to_ezdxf import to_ezdxf
from to_rhino import to_rhino

import spiral

DEFAULT_TOLERANCE = 1e-6
# ezdxf rounds knots to ten decimals. Where that changes any, these curves have a speed of about 1.
KNOT_ROUNDING = 1e-10


def road(x, y, transition):
    return spiral.layout_alignment((x, y), [(x + 400, y, 250, transition, transition)], (x + 700, y + 300))


def numbers(curve):
    """As the lists that the manual's snippets take."""
    degree, points, weights, knots = curve.data() if isinstance(curve, spiral.Curve3) else spiral.nurbs_data(curve)
    return spiral.Nurbs(
        degree, list(map(tuple, points.tolist())), None if weights is None else weights.tolist(), knots.tolist()
    )


def sample(curve):
    """Even parameters over the whole domain, and the points there."""
    parameters = np.linspace(*curve.domain(), 257)
    return parameters.tolist(), curve.evaluate(parameters)[:, 0].tolist()


CLOTHOID = spiral.gcs_new((1, 2, 0.3), -0.01, 0.04, 150)
ZIGZAG = [(0, 0), (1, 3), (4, -1), (6, 2), (9, 0), (10, 4)]
NURBS = {
    "road": road(0, 0, 60).to_nurbs(),
    "surveyed road": road(451000, 5412000, 60).to_nurbs(),
    "cubic": CLOTHOID.to_nurbs(degree=3),
    "degree 9": CLOTHOID.to_nurbs(degree=9),
    "circle": spiral.gcs_new((8, 5, math.pi / 2), 0.25, 0.25, 8 * math.pi).to_exact_nurbs(),
    "surveyed lines and arc": road(451000, 5412000, 0).to_exact_nurbs(1e-9),
    "knots from 2": spiral.nurbs_new(3, ZIGZAG, [1, 2, 0.5, 3, 1, 1], [2, 2, 2, 2, 3, 5, 9, 9, 9, 9]),
    "unclamped": spiral.nurbs_new(3, ZIGZAG, None, range(10)),
}
each_nurbs = pytest.mark.parametrize("curve", NURBS.values(), ids=NURBS.keys())


def assert_same_points(curve, host_point, tolerance=0.0):
    parameters, points = sample(curve)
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
    def through_file(curves, layer="0"):
        (tmp_path / "drawing.dxf").write_text(spiral.curves_to_dxf(curves, layer=layer), encoding="utf-8")
        return audited_splines(tmp_path / "drawing.dxf")

    return through_file


@each_nurbs
def test_opennurbs_finds_our_points(curve):
    theirs = to_rhino(*numbers(curve))
    assert theirs.IsValid
    assert_same_points(curve, lambda t: (theirs.PointAt(t).X, theirs.PointAt(t).Y))


def test_opennurbs_takes_a_parted_curve_once_it_is_tidied():
    parted = spiral.nurbs_new(2, [*ZIGZAG[:3], *ZIGZAG[2:5]], None, [0, 0, 0, 1, 1, 1, 2, 2, 2])
    theirs = to_rhino(*numbers(spiral.nurbs_tidy(parted)))
    assert not to_rhino(*numbers(parted)).IsValid
    assert theirs.IsValid
    assert_same_points(parted, lambda t: (theirs.PointAt(t).X, theirs.PointAt(t).Y))


@each_nurbs
def test_ezdxf_finds_our_points(curve):
    assert_same_spline(curve, to_ezdxf(ezdxf.new().modelspace(), *numbers(curve)))


def test_exported_splines_are_our_curves(export):
    curves = list(NURBS.values())
    for curve, spline in zip(curves, export(curves), strict=True):
        assert_same_spline(curve, spline)


def test_the_export_keeps_every_digit(export):
    curve = NURBS["surveyed road"]
    [spline], own = export([curve]), numbers(curve)
    assert [(x, y) for x, y, _ in spline.control_points] == own.points
    assert list(spline.knots) == own.knots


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
    with pytest.raises(spiral.Error, match="options.layer"):
        spiral.curves_to_dxf([CLOTHOID], layer=layer)
