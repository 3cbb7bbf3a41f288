"""The part of spiral.h that the host tests call, in the library that SPIRAL_LIBRARY names."""

import ctypes
import os
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_void_p
from typing import NamedTuple, Self

LIBRARY = ctypes.CDLL(os.environ["SPIRAL_LIBRARY"])
LIBRARY.spiral_last_error.restype = c_char_p

Points = list[tuple[float, float]]


class Point(Structure):
    _fields_ = [("x", c_double), ("y", c_double)]


class Pose(Structure):
    _fields_ = [("x", c_double), ("y", c_double), ("heading", c_double)]


class Intersection(Structure):
    _fields_ = [
        *((name, c_double) for name in ("x", "y", "radius", "entry_length", "exit_length")),
        ("law", c_int32),
        ("cant_shift", c_double),
    ]


class Nurbs(Structure):
    _fields_ = [
        ("degree", c_uint32),
        ("point_count", c_size_t),
        ("points", POINTER(Point)),
        ("weights", POINTER(c_double)),
        ("knot_count", c_size_t),
        ("knots", POINTER(c_double)),
    ]


class NurbsOptions(Structure):
    _fields_ = [
        ("struct_size", c_size_t),
        ("position_tolerance", c_double),
        ("curvature_tolerance", c_double),
        ("degree", c_uint32),
        ("flags", c_uint32),
    ]


class DxfOptions(Structure):
    _fields_ = [("struct_size", c_size_t), ("layer", c_char_p), ("nurbs", POINTER(NurbsOptions))]


class Numbers(NamedTuple):
    degree: int
    points: Points
    weights: list[float] | None
    knots: list[float]


class SpiralError(Exception):
    pass


def call(name: str, *arguments: object) -> None:
    converted = (c_double(value) if isinstance(value, float) else value for value in arguments)
    if getattr(LIBRARY, f"spiral_{name}")(*converted) != 0:
        raise SpiralError(LIBRARY.spiral_last_error().decode())


def doubles(values: list[float]) -> ctypes.Array[c_double]:
    return (c_double * len(values))(*values)


class Curve:
    def __init__(self, constructor: str, *inputs: object, after_out: tuple[object, ...] = ()) -> None:
        self.handle = c_void_p()
        call(constructor, *inputs, byref(self.handle), *after_out)

    def __del__(self) -> None:
        LIBRARY.spiral_curve_free(self.handle)

    @classmethod
    def from_numbers(cls, numbers: Numbers) -> Self:
        points = (Point * len(numbers.points))(*(Point(x, y) for x, y in numbers.points))
        weights = doubles(numbers.weights) if numbers.weights else None
        data = Nurbs(numbers.degree, len(points), points, weights, len(numbers.knots), doubles(numbers.knots))
        return cls("nurbs_new", byref(data))

    def to_nurbs(self, degree: int = 0) -> "Curve":
        options = NurbsOptions(ctypes.sizeof(NurbsOptions), degree=degree)
        return Curve("curve_to_nurbs", self.handle, byref(options), after_out=(None,))

    def numbers(self) -> Numbers:
        data = Nurbs()
        call("nurbs_data", self.handle, byref(data))
        points = [(point.x, point.y) for point in data.points[: data.point_count]]
        weights = data.weights[: data.point_count] if data.weights else None
        return Numbers(data.degree, points, weights, data.knots[: data.knot_count])

    def sample(self, count: int = 257) -> tuple[list[float], Points]:
        """Even parameters over the whole domain, and the points there."""
        first, last, points = c_double(), c_double(), (Point * count)()
        call("curve_domain", self.handle, byref(first), byref(last))
        parameters = [first.value + (last.value - first.value) * i / (count - 1) for i in range(count - 1)]
        parameters.append(last.value)
        call("curve_evaluate", self.handle, doubles(parameters), c_size_t(count), c_uint32(0), points)
        return parameters, [(point.x, point.y) for point in points]


def to_dxf(curves: list[Curve], layer: str = "0") -> bytes:
    handles = (c_void_p * len(curves))(*(curve.handle for curve in curves))
    inputs = (handles, c_size_t(len(curves)), byref(DxfOptions(ctypes.sizeof(DxfOptions), layer.encode())))
    size = c_size_t()
    call("curves_to_dxf", *inputs, None, c_size_t(0), byref(size), None)
    text = ctypes.create_string_buffer(size.value)
    call("curves_to_dxf", *inputs, text, size, byref(size), None)
    return text.value
