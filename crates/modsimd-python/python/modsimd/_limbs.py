"""Integers of any size on their way to the compiled half, and back."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np

from ._input import INT64, UINT64, Array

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


def unpack(packed: Packed) -> Array:
    """An array of the first of `int64`, `uint64` and `object` that holds all the integers."""
    limbs, sizes = packed
    is_negative = sizes < 0
    if len(limbs) == 8 * len(sizes):
        magnitudes = np.frombuffer(limbs, UINT64)
        words = np.where(is_negative, -magnitudes, magnitudes)
        if np.array_equal(words.view(INT64) < 0, is_negative):
            return words.view(INT64)
        if not is_negative.any():
            return words
    bounds = [0, *np.cumsum(8 * np.abs(sizes)).tolist()]
    values = np.array([from_limbs(limbs[start:end]) for start, end in pairwise(bounds)], object)
    values[is_negative] = -values[is_negative]
    return values
