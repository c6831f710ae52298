"""Integers of any size on their way to the extension module, and back."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np

from ._input import INT64, Array

# The limbs of many magnitudes, and the number of limbs of each with the sign of its integer.
Packed: TypeAlias = tuple[bytes, Array]


def to_limbs(x: int) -> bytes:
    """The magnitude of `x` in one or more limbs of eight bytes, the least significant first."""
    return abs(x).to_bytes((x.bit_length() + 63) // 64 * 8 or 8, "little")


def from_limbs(limbs: bytes) -> int:
    """The natural number that has these limbs."""
    return int.from_bytes(limbs, "little")


def pack(values: Array) -> Packed:
    """Packs an array of `int64`, `uint64` or `int` objects, row by row."""
    values = values.ravel()
    signs = np.where(values < 0, -1, 1).astype(INT64, copy=False)
    if values.dtype != object:
        # The magnitude of -2**63 wraps to itself, whose bits are right for an unsigned word.
        return np.abs(values).tobytes(), signs
    magnitudes = [to_limbs(x) for x in values]
    return b"".join(magnitudes), signs * np.array([len(m) // 8 for m in magnitudes], INT64)


def unpack(result: Array | Packed, shape: tuple[int, ...]) -> Array:
    """An exact product as an array. It comes packed only if it needs `int` objects."""
    if not isinstance(result, tuple):
        return result
    limbs, sizes = result
    bounds = [0, *(8 * np.abs(sizes)).cumsum().tolist()]
    values = np.empty(shape, object)
    flat = values.reshape(-1)
    flat[:] = [from_limbs(limbs[start:end]) for start, end in pairwise(bounds)]
    np.negative(flat, out=flat, where=sizes < 0)
    return values
