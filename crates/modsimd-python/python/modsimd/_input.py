"""Checks what the user gives, and brings it into the forms that the compiled half takes."""

import array
import sys
from collections.abc import Sequence
from operator import index
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
Vector: TypeAlias = Sequence[SupportsIndex] | Array
Matrix: TypeAlias = Sequence[Vector] | Array

INT64 = np.dtype(np.int64)
UINT64 = np.dtype(np.uint64)


def modulus(mod: SupportsIndex) -> int:
    """`mod` as an `int` from 1 to 2**64."""
    try:
        mod = index(mod)
    except TypeError:
        raise TypeError(f"the modulus must be an integer, not {type(mod).__name__}") from None
    if not 1 <= mod <= 2**64:
        # Python refuses to print very long integers.
        shown = mod if mod.bit_length() <= 256 else f"a number of {mod.bit_length()} bits"
        raise ValueError(f"the modulus must be from 1 to 2**64, not {shown}")
    return mod


def size(length: SupportsIndex) -> int:
    """`length` as an `int`, if an array of words can be that long."""
    length = index(length)
    if length < 0:
        raise ValueError("the length must not be negative")
    if length > sys.maxsize // 8:
        raise MemoryError("the result is too long for any memory")
    return length


def integers(values: object, ndim: int, mod: int | None) -> Array:
    """`values` as a contiguous array of `ndim` dimensions, which may be the caller's own.

    With a modulus its type is `int64` or `uint64`, and its entries are congruent to the values.
    Without one they are equal, and the type may also be `object`.
    """
    if type(values) is not np.ndarray:
        if isinstance(values, (list, tuple)) or not hasattr(values, "__array__"):
            return _from_sequence(values, ndim, mod)
        if isinstance(values, np.ma.MaskedArray) and np.ma.getmaskarray(values).any():
            raise ValueError("the array has masked entries")
        values = np.asarray(values)

    if values.ndim != ndim:
        raise ValueError(f"expected an array of {ndim} dimension(s), not of shape {values.shape}")
    dtype = values.dtype
    if dtype is INT64 or dtype is UINT64:
        flags = values.flags
        if flags.c_contiguous and flags.aligned:
            return values
    size(values.size)
    if dtype.kind in "biu":
        is_uint64 = dtype.kind == "u" and dtype.itemsize == 8
        return values.astype(UINT64 if is_uint64 else INT64, order="C")
    # NumPy gives an empty array the type `float64` unless it is told otherwise.
    if dtype.kind == "O" or values.size == 0:
        return _from_items(values.ravel().tolist(), mod).reshape(values.shape)
    raise TypeError(f"expected integers, not an array of {dtype}")


def _from_sequence(values: object, ndim: int, mod: int | None) -> Array:
    """NumPy's own conversion would round a list such as `[-1, 2**63]` to floats."""
    if not isinstance(values, (list, tuple)):
        if isinstance(values, str) or not isinstance(values, Sequence):
            raise TypeError(f"expected a sequence of integers, not {type(values).__name__}")
        if isinstance(values, memoryview):
            return integers(np.asarray(values), ndim, mod)
        try:
            values = list(values)
        except OverflowError:
            raise MemoryError("the sequence is too long for any memory") from None
    if ndim == 1:
        return _from_items(values, mod)

    if any(isinstance(row, (int, np.integer)) for row in values):
        raise ValueError("expected a sequence of rows, but found an integer in place of a row")
    rows = [integers(row, ndim - 1, mod) for row in values]
    if not rows:
        return np.empty((0,) * ndim, INT64)
    for i, row in enumerate(rows):
        if row.shape != rows[0].shape:
            raise ValueError(f"ragged rows: row 0 has {len(rows[0])} entries, row {i} {len(row)}")
    if all(row.dtype == rows[0].dtype for row in rows):
        return np.stack(rows)
    return integers(np.stack([row.astype(object) for row in rows]), ndim, mod)


def _from_items(items: Sequence[Any], mod: int | None) -> Array:
    try:
        return np.frombuffer(array.array("q", items), INT64) if items else np.empty(0, INT64)
    except (OverflowError, TypeError):
        pass
    if mod is None:
        return np.array([_integer(item) for item in items], object)
    return np.array([_integer(item) % mod for item in items], UINT64)


def _integer(item: Any) -> int:
    if isinstance(item, np.bool_):
        return int(item)
    try:
        return index(item)
    except TypeError:
        if isinstance(item, (list, tuple, range)) or getattr(item, "ndim", 0) > 0:
            raise ValueError("expected integers, but found a sequence in place of one") from None
        raise TypeError(f"expected integers, but found a {type(item).__name__}") from None
