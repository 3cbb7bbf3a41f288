"""The calls on curves in space that the host tests make."""

import ctypes
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_int32, c_size_t, c_uint32, c_void_p

from binding import LIBRARY, Curve, call

Triple = tuple[float, float, float]
Plane = tuple[Triple, Triple, Triple, Triple]


class Point3(Structure):
    _fields_ = [(name, c_double) for name in "xyz"]


class Frame3(Structure):
    _fields_ = [(name, Point3) for name in ("origin", "forward", "left", "up")]


class Nurbs3(Structure):
    _fields_ = [
        ("degree", c_uint32),
        ("point_count", c_size_t),
        ("points", POINTER(Point3)),
        ("weights", POINTER(c_double)),
        ("knot_count", c_size_t),
        ("knots", POINTER(c_double)),
    ]


class WriteOptions(Structure):
    _fields_ = [("struct_size", c_size_t), ("names", POINTER(c_char_p)), ("unit", c_int32)]


class Placed:
    def __init__(self, curve: Curve, plane: Plane) -> None:
        self.handle, data = c_void_p(), Nurbs3()
        call("curve_place", curve.handle, Frame3(*plane), None, byref(self.handle), None)
        call("curve3_data", self.handle, byref(data))
        self.degree: int = data.degree
        self.points: list[Triple] = [(point.x, point.y, point.z) for point in data.points[: data.point_count]]
        self.weights: list[float] = data.weights[: data.point_count] if data.weights else []
        self.knots: list[float] = data.knots[: data.knot_count]

    def __del__(self) -> None:
        LIBRARY.spiral_curve3_free(self.handle)


def to_dxf(curves: list[Placed], names: list[str], unit: int) -> bytes:
    handles = (c_void_p * len(curves))(*(curve.handle for curve in curves))
    encoded = (c_char_p * len(names))(*(name.encode() for name in names))
    inputs = (handles, c_size_t(len(curves)), byref(WriteOptions(ctypes.sizeof(WriteOptions), encoded, unit)))
    size = c_size_t()
    call("curves3_to_dxf", *inputs, None, c_size_t(0), byref(size))
    text = ctypes.create_string_buffer(size.value)
    call("curves3_to_dxf", *inputs, text, size, byref(size))
    return text.value
