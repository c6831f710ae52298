"""The one rule for arguments, and their conversion to the forms that the extension module takes.

An integer is anything with `__index__`, or a NumPy `bool`. A sequence is an array, or any iterable
but a string, a set or a mapping. A matrix is a sequence of sequences. Masked values are refused.
"""

import array
import sys
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from operator import attrgetter, index, length_hint
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _native

Array: TypeAlias = NDArray[Any]
Integer: TypeAlias = SupportsIndex | np.bool_
Vector: TypeAlias = Iterable[Integer] | Array
Matrix: TypeAlias = Iterable[Vector] | Array

INT64 = np.dtype(np.int64)
UINT64 = np.dtype(np.uint64)

_BUFFERS = (bytes, bytearray, memoryview, array.array)
_NUMPY_INTEGERS = (np.bool_, np.ndarray)
_MOST_WORDS = sys.maxsize // 8
# A shorter range is quicker to list than to compute with NumPy.
_LONG_RANGE = 128


def is_integer(x: object) -> bool:
    """Whether `x` is meant as an integer. `integer` may still refuse it, if it is masked."""
    if isinstance(x, _NUMPY_INTEGERS):
        return x.ndim == 0 and x.dtype.kind in "biuO"
    # Arrays of other libraries have `__index__` too, though it fails for most.
    return hasattr(type(x), "__index__") and not getattr(x, "ndim", 0)


def is_sequence(x: object) -> bool:
    """Whether `x` is meant as a sequence, whatever its items are."""
    if hasattr(x, "__array__"):
        return getattr(x, "ndim", 1) > 0
    # Some integers are iterable, such as an `enum.IntFlag`.
    return isinstance(x, Iterable) and not (isinstance(x, (str, Set, Mapping)) or is_integer(x))


def integer(x: object, name: str) -> int:
    """`x` as an `int`. An error calls it `name`."""
    if type(x) is int:
        return x
    value = _integer_or_none(x)
    if value is None:
        raise wrong_type(x, name, "an integer")
    return value


def wrong_type(x: object, name: str, expected: str) -> Exception:
    """The error for an argument or entry that is not what was `expected`."""
    if _is_masked(x):
        return ValueError(f"{name} is masked")
    found = f"an array of {x.dtype}" if isinstance(x, np.ndarray) else type(x).__name__
    return TypeError(f"{name} must be {expected}, not {found}")


def shown(x: int) -> str:
    """`x` for a message. Python refuses to print very long integers."""
    return str(x) if x.bit_length() <= 256 else f"a number of {x.bit_length()} bits"


def modulus(mod: Integer) -> int:
    """`mod` as an `int` from 1 to 2**64."""
    if type(mod) is not int:
        mod = integer(mod, "the modulus")
    if not 1 <= mod <= 2**64:
        raise ValueError(f"the modulus must be from 1 to 2**64, not {shown(mod)}")
    return mod


def size(length: Integer, name: str = "the length") -> int:
    """`length` as an `int`, if an array of words can be that long."""
    if type(length) is not int:
        length = integer(length, name)
    if length < 0:
        raise ValueError(f"{name} must not be negative")
    if length > _MOST_WORDS:
        raise MemoryError(f"{name} is too long for any memory")
    return length


def sequence(values: Any, name: str) -> list[Any] | Array:
    """`values` as a list or a plain array, which may be the caller's own. It is iterated once."""
    if type(values) is list or type(values) is np.ndarray:
        return values
    if isinstance(values, (list, tuple)):
        return list(values)
    if isinstance(values, _BUFFERS):
        return np.asarray(memoryview(values))
    if not isinstance(values, range):
        if not is_sequence(values):
            raise wrong_type(values, name, "a sequence of integers")
        if hasattr(values, "__array__"):
            values = np.asanyarray(values)
            if _is_masked(values):
                raise ValueError(f"{name} has masked entries")
            return np.asarray(values)
    try:
        length = length_hint(values)
    except OverflowError:
        length = sys.maxsize
    if length > _LONG_RANGE:
        size(length, name)
        if isinstance(values, range) and max(abs(values.start), abs(values.stop)) < 2**62:
            words = np.arange(length, dtype=INT64)
            words *= values.step
            words += values.start
            return words
    return list(values)


def integers(values: object, ndim: int, mod: int | None, name: str) -> Array:
    """`values` as a contiguous array of `ndim` dimensions, which may be the caller's own.

    With a modulus its type is `int64` or `uint64`, and its entries are congruent to the values.
    Without one they are equal, and the type may also be `object`.
    """
    if type(values) is np.ndarray:
        dtype = values.dtype
        if (dtype is INT64 or dtype is UINT64) and values.ndim == ndim:
            flags = values.flags
            if flags.c_contiguous and flags.aligned:
                return values
    elif ndim == 1:
        values = sequence(values, name)
        if type(values) is list:
            return _from_items(values, (len(values),), mod, name)
    return contiguous(checked(values, ndim, mod, name))


def checked(values: object, ndim: int, mod: int | None, name: str) -> Array:
    """As `integers`, but an array of fixed-width integers keeps its type and its layout."""
    if type(values) is not np.ndarray:
        values = sequence(values, name)
        if isinstance(values, list):
            return _from_rows(values, mod, name) if ndim == 2 else integers(values, 1, mod, name)

    if values.ndim != ndim:
        expected = "one dimension" if ndim == 1 else "two dimensions"
        raise ValueError(f"{name} must have {expected}, not the shape {values.shape}")
    if values.size > _MOST_WORDS:
        size(values.size, name)
    if values.dtype.kind in "biu":
        return values
    # NumPy gives an empty array the type `float64` unless it is told otherwise.
    if values.dtype.kind == "O" or values.size == 0:
        return _from_items(values.ravel().tolist(), values.shape, mod, name)
    raise wrong_type(values, name, "a sequence of integers")


def contiguous(values: Array) -> Array:
    """A result of `checked`, or a slice of one, in the form that `integers` gives."""
    dtype = values.dtype
    if dtype is INT64 or dtype is UINT64 or dtype.hasobject:
        flags = values.flags
        return values if flags.c_contiguous and flags.aligned else values.copy()
    is_uint64 = dtype.kind == "u" and dtype.itemsize == 8
    return values.astype(UINT64 if is_uint64 else INT64, order="C")


def join(parts: list[Array], axis: int) -> Array:
    """Concatenates arrays of `int64`, `uint64` and `object`, which NumPy would mix into floats."""
    dtypes = {part.dtype for part in parts}
    if len(dtypes) > 1:
        is_unsigned = all(part.dtype != object and not (part < 0).any() for part in parts)
        parts = [part.astype(UINT64 if is_unsigned else object) for part in parts]
    return np.concatenate(parts, axis)


def _is_masked(x: object) -> bool:
    if type(x) is np.ndarray or not isinstance(x, np.ndarray):
        return False
    return isinstance(x, np.ma.MaskedArray) and bool(np.ma.getmaskarray(x).any())


def _integer_or_none(x: Any) -> int | None:
    if isinstance(x, _NUMPY_INTEGERS):
        return _integer_or_none(x.item()) if is_integer(x) and not _is_masked(x) else None
    try:
        return index(x)
    except TypeError:
        return None


def _from_items(items: list[Any], shape: tuple[int, ...], mod: int | None, name: str) -> Array:
    """NumPy's own conversion would round a list such as `[-1, 2**63]` to floats."""
    result = _native.list_to_words(items)
    if result is None:
        values: list[Any] = [x if type(x) is int else _integer_or_none(x) for x in items]
        if None in values:
            place = values.index(None)
            name += "".join(f"[{i}]" for i in np.unravel_index(place, shape))
            if is_sequence(items[place]):
                raise ValueError(f"{name} must be an integer, but is a sequence")
            raise wrong_type(items[place], name, "an integer")
        result = _native.list_to_words(values if mod is None else [x % mod for x in values])
        if result is None:
            result = np.array(values, object)
    return result if len(shape) == 1 else result.reshape(shape)


def _from_rows(rows: list[Any], mod: int | None, name: str) -> Array:
    """Rows that are alike are converted together, since short ones are slow one by one."""
    if not rows:
        return np.empty((0, 0), INT64)
    kinds = set(map(type, rows))
    if not kinds <= {list, tuple} and kinds != {np.ndarray}:
        rows = [_row(row, f"{name}[{i}]") for i, row in enumerate(rows)]
        kinds = set(map(type, rows))

    if kinds <= {list, tuple}:
        if len(set(map(len, rows))) == 1:
            items = list(chain.from_iterable(rows))
            return _from_items(items, (len(rows), len(rows[0])), mod, name)
    elif kinds == {np.ndarray} and rows[0].ndim == 1:
        if len(set(map(attrgetter("dtype", "shape"), rows))) == 1:
            return checked(np.array(rows), 2, mod, name)

    names = (f"{name}[{i}]" for i in range(len(rows)))
    rows = [integers(_row(row, n), 1, mod, n) for row, n in zip(rows, names, strict=True)]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            lengths = f"{name}[0] has length {len(rows[0])}, and {name}[{i}] has length {len(row)}"
            raise ValueError(f"ragged rows: {lengths}")
    return integers(join(rows, 0), 1, mod, name).reshape(len(rows), len(rows[0]))


def _row(row: object, name: str) -> list[Any] | Array:
    if is_integer(row):
        raise ValueError(f"{name} is an integer, but a matrix is a sequence of rows")
    return sequence(row, name)
