"""Constructions from lines, circles, poses and points. `spiral.x()` is spiral_x() of spiral.h."""

from collections.abc import Iterable, Sequence
from typing import Any

from numpy.typing import ArrayLike

from . import _calls as c
from . import _declarations as d
from ._calls import Array, Fields, doubles, get, make
from ._curve import Curve
from ._curves import Approximation

__all__ = [
    "GuidedSpline",
    "Spline",
    "c_bezier_circle_to_circle",
    "circle_profile",
    "clothoid_fit_curve",
    "clothoid_fit_points",
    "clothoid_g1",
    "clothoid_g2",
    "clothoid_spline",
    "cubic_circle_to_circle",
    "cubic_corner",
    "cubic_corner_by_shape",
    "cubic_corner_max_radius",
    "cubic_from_pose",
    "cubic_guided_spline",
    "cubic_least_q",
    "cubic_line_to_circle",
    "gcs_g2",
    "layout_alignment",
    "layout_circle_to_circle",
    "layout_corner",
    "layout_line_to_circle",
]


class Spline(Curve):
    stations: Array
    pinned: int


class GuidedSpline(Curve):
    radii_used: Array


def cubic_from_pose(start: Fields, angle: float, radius: float, m: float, q: float = 0) -> Curve:
    return make(Curve, "spiral_cubic_from_pose", start, angle, radius, m, q)


def cubic_least_q(angle: float, m: float) -> float:
    return get(float, "spiral_cubic_least_q", angle, m)


def cubic_line_to_circle(line: Fields, circle: Fields, m: float) -> Curve:
    return make(Curve, "spiral_cubic_line_to_circle", line, circle, m)


def cubic_circle_to_circle(from_: Fields, to: Fields, m0: float, m1: float) -> Curve:
    return make(Curve, "spiral_cubic_circle_to_circle", from_, to, m0, m1)


def cubic_corner(from_: Fields, corner: Fields, to: Fields, radius: float) -> Curve:
    return make(Curve, "spiral_cubic_corner", from_, corner, to, radius)


def cubic_corner_max_radius(from_: Fields, corner: Fields, to: Fields) -> float:
    return get(float, "spiral_cubic_corner_max_radius", from_, corner, to)


def cubic_corner_by_shape(
    from_: Fields, corner: Fields, to: Fields, radius: float, m0: float, m1: float, angle0: float = 0
) -> Curve:
    return make(Curve, "spiral_cubic_corner_by_shape", from_, corner, to, radius, m0, m1, angle0)


def cubic_guided_spline(
    points: ArrayLike, radii: ArrayLike | None = None, closed: bool = False, boundaries: Sequence[Curve] = ()
) -> GuidedSpline:
    points = doubles("points", points, 2)
    polygon = points, c.optional_doubles("radii", radii, len(points)), len(points), closed
    fence = c.handles(d.SpiralCurve, boundaries), len(boundaries)
    return make(GuidedSpline, "spiral_cubic_guided_spline", *polygon, *fence, radii_used=c.room(len(points)))


def circle_profile(circles: ArrayLike, m: ArrayLike | None, closed: bool, method: int) -> Curve:
    circles = doubles("circles", circles, 3)
    shapes = c.optional_doubles("m", m, len(circles) - (not closed))
    return make(Curve, "spiral_circle_profile", circles, shapes, len(circles), closed, method)


def c_bezier_circle_to_circle(from_: Fields, to: Fields, m: float) -> Curve:
    return make(Curve, "spiral_c_bezier_circle_to_circle", from_, to, m)


def clothoid_g1(from_: Fields, to: Fields) -> Curve:
    return make(Curve, "spiral_clothoid_g1", from_, to)


def clothoid_g2(from_: Fields, k0: float, to: Fields, k1: float) -> Curve:
    return make(Curve, "spiral_clothoid_g2", from_, k0, to, k1)


def gcs_g2(from_: Fields, k0: float, to: Fields, k1: float, tolerance: float) -> Curve:
    return make(Curve, "spiral_gcs_g2", from_, k0, to, k1, tolerance)


def clothoid_spline(nodes: Iterable[Fields], flags: int = 0) -> Spline:
    """Each node is a Node, or just its x and y."""
    given = c.structs(d.SpiralNode, nodes)
    return make(Spline, "spiral_clothoid_spline", given, len(given), flags, stations=c.room(len(given)), pinned=None)


def _fit_options(noise: float, start: Fields | None, end: Fields | None) -> Any:
    nodes = [None if node is None else c.structs(d.SpiralNode, [node]) for node in (start, end)]
    return c.filled(d.SpiralFitOptions, noise=noise, start=nodes[0], end=nodes[1])


def clothoid_fit_points(
    points: ArrayLike, tolerance: float, *, noise: float = 0, start: Fields | None = None, end: Fields | None = None
) -> Approximation:
    points, options = doubles("points", points, 2), _fit_options(noise, start, end)
    return make(Approximation, "spiral_clothoid_fit_points", points, len(points), tolerance, options, max_distance=None)


def clothoid_fit_curve(
    curve: Curve, tolerance: float, *, start: Fields | None = None, end: Fields | None = None
) -> Approximation:
    return make(
        Approximation, "spiral_clothoid_fit_curve", curve, tolerance, _fit_options(0, start, end), max_distance=None
    )


def layout_corner(from_: Fields, corner: Fields, to: Fields) -> Curve:
    return make(Curve, "spiral_layout_corner", from_, corner, to)


def layout_alignment(from_: Fields, intersections: Iterable[Fields], to: Fields) -> Curve:
    given = c.structs(d.SpiralIntersection, intersections)
    return make(Curve, "spiral_layout_alignment", from_, given, len(given), to)


def layout_line_to_circle(line: Fields, circle: Fields, law: int) -> Curve:
    return make(Curve, "spiral_layout_line_to_circle", line, circle, law)


def layout_circle_to_circle(from_: Fields, to: Fields, law: int) -> Curve:
    return make(Curve, "spiral_layout_circle_to_circle", from_, to, law)
