"""Loads the library, and carries values, arrays and handles to it and back."""

import ctypes
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from ctypes import POINTER, Structure, byref, c_char_p, c_double, c_size_t
from pathlib import Path
from typing import Any, ClassVar, NoReturn, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _declarations, _values

__all__ = ["Error"]

Array = NDArray[np.float64]
# The fields of a struct in their order: its named tuple, or any other sequence.
Fields = Sequence[Any] | Array
T = TypeVar("T")
H = TypeVar("H", bound="Handle")

# A list of up to this many items takes one call.
_SHORT_LIST = 64
_FILE = {"win32": "spiral.dll", "darwin": "libspiral.dylib"}.get(sys.platform, "libspiral.so")

library = ctypes.CDLL(str(Path(__file__).with_name(_FILE)))
for _name, (_result, *_arguments) in _declarations.FUNCTIONS.items():
    getattr(library, _name).restype, getattr(library, _name).argtypes = _result, _arguments


class Error(Exception):
    """A failure of the library. `status` is one of the SPIRAL_ERROR_ constants."""

    # For tracebacks, which would name this private module.
    __module__ = "spiral"

    def __init__(self, status: int, message: str) -> None:
        super().__init__(status, message)
        self.status, self.message = status, message

    def __str__(self) -> str:
        return self.message


class Handle:
    """Owns a handle of the library, which never changes and may be shared between threads."""

    _free: ClassVar[Any]

    def __init__(self, pointer: Any) -> None:
        if not isinstance(pointer, self._free.argtypes[0]):
            raise TypeError(f"a {type(self).__name__} is made by the functions of spiral, such as gcs_new")
        self._as_parameter_ = pointer

    def __del__(self) -> None:
        self._free(self.__dict__.get("_as_parameter_"))

    def __copy__(self: H) -> H:
        return self

    def __deepcopy__(self: H, _: object) -> H:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError(f"a {type(self).__name__} cannot be pickled: store the numbers that it was made from")


def _converted(kind: Any, value: Any) -> Any:
    """A value of Python as ctypes takes it for a field or an argument of this type."""
    if isinstance(value, str) and kind is c_char_p:
        if "\0" in value:
            raise ValueError(f"{value!r} holds a 0, which would end the text")
        return value.encode()
    # ctypes would take a number for the address of a text.
    if kind is c_char_p and not isinstance(value, bytes | ctypes.Array | None):
        raise TypeError(f"{value!r} must be a str")
    if isinstance(value, str | set | dict):
        raise TypeError(f"{value!r} is a {type(value).__name__}, where numbers in order are needed")
    if issubclass(kind, Structure) and not isinstance(value, Structure):
        fields = zip(kind._fields_, getattr(_values, kind.__name__.removeprefix("Spiral"))(*value), strict=True)
        return kind(*(_converted(field[1], own) for field, own in fields))
    if isinstance(value, np.ndarray) and hasattr(kind, "contents") and ctypes.sizeof(kind._type_) > 0:
        # A handle's struct has no size, and no array is taken for one. The pointer keeps the array alive.
        return value.ctypes.data_as(kind)
    if kind in (ctypes.c_int32, ctypes.c_uint32, c_size_t):
        # ctypes would wrap it round.
        if kind(operator.index(value)).value != value:
            raise Error(
                _values.SPIRAL_ERROR_INVALID_ARGUMENT, f"{value} is out of range for a count, an index or flags"
            )
        return operator.index(value)
    return float(value) if kind is c_double else value


def _status(name: str, *arguments: Any) -> int:
    function = getattr(library, name)
    try:
        return int(function(*(_converted(kind, own) for kind, own in zip(function.argtypes, arguments, strict=True))))
    except ctypes.ArgumentError as error:
        raise TypeError(f"{name}: {error}") from None


def _check(status: int) -> None:
    if status != _values.SPIRAL_OK:
        raise Error(status, library.spiral_last_error().decode(errors="replace"))


def call(name: str, *arguments: Any) -> None:
    _check(_status(name, *arguments))


def target(name: str, index: int) -> Any:
    """The type that an argument of a function points to."""
    return _declarations.FUNCTIONS[name][1:][index]._type_


def unpacked(value: Any) -> Any:
    """A struct as its named tuple, and a number or a text as Python's."""
    if isinstance(value, Structure):
        named = getattr(_values, type(value).__name__.removeprefix("Spiral"))
        return named(*(unpacked(getattr(value, field[0])) for field in value._fields_))
    value = getattr(value, "value", value)
    return value.decode() if isinstance(value, bytes) else value


def get(result: Callable[..., T], name: str, *inputs: Any) -> T:
    """Calls a function whose last argument is one value, of the type `result`."""
    out = target(name, -1)()
    call(name, *inputs, byref(out))
    found: T = unpacked(out)
    return found


def make(owner: type[H], name: str, *inputs: Any, **extras: Array | None) -> H:
    """Calls a function that makes a handle. Its further outputs become attributes: the array given, or one value."""
    out = target(name, len(inputs))()
    places = enumerate(extras.values(), len(inputs) + 1)
    outputs = [target(name, i)() if array is None else array for i, array in places]
    call(name, *inputs, byref(out), *(own if isinstance(own, np.ndarray) else byref(own) for own in outputs))
    made = owner(out)
    made.__dict__.update(zip(extras, map(unpacked, outputs), strict=True))
    return made


def doubles(name: str, values: ArrayLike, *row: int) -> Array:
    """An array of numbers, or of rows of this width. One number or one row counts as an array of one."""
    array = np.asarray(values, np.float64, order="C")
    array = array if array.flags.aligned else array.copy()
    if array.shape in (row, (0,)):
        return array.reshape(-1, *row)
    if array.shape[1:] != row:
        wanted = ", ".join(["n", *map(str, row)])
        raise Error(_values.SPIRAL_ERROR_INVALID_ARGUMENT, f"{name} has the shape {array.shape}, but needs ({wanted})")
    return array


def optional_doubles(name: str, values: ArrayLike | None, count: int) -> Array | None:
    """C takes one count for several arrays, so it cannot see that one of them is too short."""
    array = None if values is None else doubles(name, values)
    if array is not None and len(array) != count:
        raise Error(_values.SPIRAL_ERROR_INVALID_ARGUMENT, f"{name} has {len(array)} items, but needs {count}")
    return array


def room(count: int, *row: int) -> Array:
    """An absurd count is refused as the library would refuse it, before memory is asked for."""
    if not 0 <= count <= _values.SPIRAL_MAX_COUNT:
        raise Error(_values.SPIRAL_ERROR_LIMIT, f"the result would have {count} items, not 0 to SPIRAL_MAX_COUNT")
    return np.empty((count, *row))


def mapped(name: str, handle: Handle, inputs: Array, *row: int) -> Array:
    """Calls a function that writes one number or row for each input."""
    out = np.empty((len(inputs), *row))
    call(name, handle, inputs, len(inputs), out)
    return out


def structs(kind: type[Structure], items: Iterable[Fields]) -> "ctypes.Array[Any]":
    converted = [_converted(kind, item) for item in items]
    return (kind * len(converted))(*converted)


def handles(kind: type[Structure], given: Iterable[Handle]) -> "ctypes.Array[Any]":
    """The array keeps the owners alive."""
    owners = list(given)
    pointers: list[Any] = [getattr(owner, "_as_parameter_", owner) for owner in owners]
    array = (POINTER(kind) * len(owners))(*pointers)
    array.__dict__["owners"] = owners
    return array


def texts(name: str, values: Sequence[str] | None, count: int) -> "ctypes.Array[c_char_p] | None":
    if values is not None and (isinstance(values, str) or len(values) != count):
        raise Error(_values.SPIRAL_ERROR_INVALID_ARGUMENT, f"{name} must be a list with one text for each curve")
    return None if values is None else (c_char_p * count)(*(_converted(c_char_p, value) for value in values))


def filled(kind: type[Structure], **fields: Any) -> Any:
    """A pointer to a struct with these fields, and with its size if it holds options. The rest are 0."""
    types = {field[0]: field[1] for field in kind._fields_}
    if "struct_size" in types:
        fields["struct_size"] = ctypes.sizeof(kind)
    return ctypes.pointer(kind(**{name: _converted(types[name], own) for name, own in fields.items()}))


def listed(name: str, *inputs: Any, extras: Sequence[Any] = ()) -> Any:
    """Calls a function that has (buffer, capacity, count) after its inputs, and gives a ctypes array of the items."""
    kind = _declarations.FUNCTIONS[name][1 + len(inputs)]
    item, count = (ctypes.c_char if kind is c_char_p else kind._type_), c_size_t(_SHORT_LIST)
    while True:
        buffer = (item * count.value)()
        status = _status(name, *inputs, buffer, len(buffer), byref(count), *extras)
        if status != _values.SPIRAL_ERROR_BUFFER_TOO_SMALL:
            _check(status)
            return (item * count.value).from_buffer(buffer)


def stations(name: str, *inputs: Any) -> Array:
    return np.array(listed(name, *inputs), dtype=np.float64)


def samples(name: str, *inputs: Any) -> tuple[Array, Array]:
    """Calls a function that ends in (points, parameters, capacity, count)."""
    count = c_size_t()
    call(name, *inputs, None, None, 0, byref(count))
    points, parameters = room(count.value, 2), room(count.value)
    call(name, *inputs, points, parameters, count.value, byref(count))
    return points, parameters


def copied(pointer: Any, *shape: int) -> Array:
    """A copy of numbers that belong to a handle."""
    return np.array(np.ctypeslib.as_array(ctypes.cast(pointer, POINTER(c_double)), shape))
