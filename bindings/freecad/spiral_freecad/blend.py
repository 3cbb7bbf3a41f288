"""A parametric G2 transition between two circles or lines in one plane.

Saved documents name this module and the class Blend, and hold the properties that `make_blend` adds: keep all of those.
"""

import math
from itertools import product
from typing import Any

import FreeCAD
import Part

import spiral

from .host import add_property, one_step, shape_of

FORMAT_VERSION = 1
LAWS = {
    "Clothoid": spiral.SPIRAL_LAW_CLOTHOID,
    "Bloss": spiral.SPIRAL_LAW_BLOSS,
    "Cosine": spiral.SPIRAL_LAW_COSINE,
    "Sine": spiral.SPIRAL_LAW_SINE,
    "Helmert": spiral.SPIRAL_LAW_HELMERT,
}
# In millimetres. The tolerance is FreeCAD's own, and edges that leave the plane by more than the second are refused.
TOLERANCE = 1e-7
OFF_PLANE = 1e-5
# A new blend between two lines has this share of the shorter as its radius and as each transition.
CORNER_SHARE = 0.2

# An object, and the name of one of its edges.
Link = tuple[Any, str]


class Blend:
    """The proxy of a Part::FeaturePython. It has no state of its own."""

    def execute(self, feature: Any) -> None:
        """FreeCAD shows the message of an exception, marks the feature, and keeps its last shape."""
        if feature.FormatVersion > FORMAT_VERSION:
            raise ValueError("this blend was saved by a later release of the add-on")
        feature.Shape = _shape(feature)

    def onDocumentRestored(self, feature: Any) -> None:
        """FreeCAD draws a scripted feature only if its view has some proxy, which one made without a display lacks."""
        if FreeCAD.GuiUp:
            feature.ViewObject.Proxy = 0


def make_blend(document: Any, first: Link, second: Link) -> Any:
    """Adds a blend, with the first directions in which there is one. If there is none, this raises and adds nothing."""
    with one_step(document, "Blend"):
        feature = document.addObject("Part::FeaturePython", "Blend")
        feature.Proxy = Blend()
        add_property(feature, "Integer", "FormatVersion", FORMAT_VERSION, "Of these properties", fixed=True)
        for name, link in [("First", first), ("Second", second)]:
            add_property(feature, "LinkSub", name, (link[0], [link[1]]), "A circle, an arc or a line")
            add_property(
                feature, "Bool", f"Reverse{name}", False, "Travel a circle, or a line that meets one, backwards"
            )
        add_property(feature, "Enumeration", "Law", list(LAWS), "How the curvature changes")
        size = CORNER_SHARE * min(own.Length for own in _edges(feature))
        add_property(feature, "Length", "Radius", size, "Of the arc between two lines")
        add_property(feature, "Length", "TransitionLength", size / 2, "On each side of that arc")
        failures = []
        for directions in product([False, True], repeat=2):
            feature.ReverseFirst, feature.ReverseSecond = directions
            try:
                feature.Shape = _shape(feature)
                break
            except spiral.Error as error:
                failures.append(error)
        else:
            raise failures[0]
        feature.Proxy.onDocumentRestored(feature)
        document.recompute([feature])
    return feature


def _edges(feature: Any) -> list[Any]:
    edges: list[Any] = []
    for link in (feature.First, feature.Second):
        found = Part.getShape(link[0], (link[1] or [""])[0], needSubElement=True).Edges if link else []
        if len(found) != 1 or not isinstance(found[0].Curve, Part.Circle | Part.Line):
            raise ValueError("a blend needs two edges, each a circle, an arc or a line")
        edges += found
    return edges


def _plane(edges: list[Any]) -> Any:
    """The placement of the edges' plane: that of the first circle, if there is one."""
    circles = [own.Curve for own in edges if isinstance(own.Curve, Part.Circle)]
    normal = circles[0].Axis if circles else edges[0].Curve.Direction.cross(edges[1].Curve.Direction)
    if normal.Length < TOLERANCE:
        raise ValueError("the two lines are parallel, and so have no corner")
    plane = FreeCAD.Placement(edges[0].firstVertex().Point, FreeCAD.Rotation(FreeCAD.Vector(0, 0, 1), normal))
    if any(abs(plane.inverse().multVec(point).z) > OFF_PLANE for own in edges for point in own.discretize(5)):
        raise ValueError("the two edges do not lie in one plane")
    return plane


def _shape(feature: Any) -> Any:
    edges, law = _edges(feature), LAWS[feature.Law]
    plane = _plane(edges)
    axes = [plane.Rotation.multVec(FreeCAD.Vector(*axis)) for axis in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]]
    signs = [-1 if backwards else 1 for backwards in (feature.ReverseFirst, feature.ReverseSecond)]

    def flat(point: Any) -> spiral.Point:
        return spiral.Point((point - plane.Base).dot(axes[0]), (point - plane.Base).dot(axes[1]))

    def circle(i: int, sign: int) -> spiral.Circle:
        own = edges[i].Curve
        return spiral.Circle(*flat(own.Center), math.copysign(own.Radius, sign * signs[i] * own.Axis.dot(axes[2])))

    def line(i: int, sign: int) -> spiral.Pose:
        ahead = edges[i].Curve.Direction * (sign * signs[i])
        return spiral.Pose(*flat(edges[i].firstVertex().Point), math.atan2(ahead.dot(axes[1]), ahead.dot(axes[0])))

    match [isinstance(own.Curve, Part.Circle) for own in edges]:
        case [True, True]:
            curve = spiral.layout_circle_to_circle(circle(0, 1), circle(1, 1), law)
        case [False, True]:
            curve = spiral.layout_line_to_circle(line(0, 1), circle(1, 1), law)
        case [True, False]:
            curve = spiral.layout_line_to_circle(line(1, -1), circle(0, -1), law).reverse()
        case _:
            [meeting] = edges[0].Curve.intersectCC(edges[1].Curve, OFF_PLANE)
            corner, length = flat(meeting.toShape().Point), feature.TransitionLength.Value
            ends = [
                max((flat(end.Point) for end in own.Vertexes), key=lambda end: math.dist(end, corner)) for own in edges
            ]
            curve = spiral.layout_corner(ends[0], (*corner, feature.Radius.Value, length, length, law), ends[1])
    # Far from the origin, or on a large blend, doubles cannot hold FreeCAD's tolerance.
    tolerance = max(TOLERANCE, 1e-11 * (plane.Base.Length + curve.length()))
    return shape_of(curve.place([tuple(own) for own in (plane.Base, *axes)], position_tolerance=tolerance))
