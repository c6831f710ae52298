"""Products of sequences and of matrices."""

from typing import SupportsIndex

from . import _native
from ._input import INT64, Array, Matrix, Vector, integers, modulus, size
from ._limbs import pack, unpack


def convolve(a: Vector, b: Vector, mod: SupportsIndex | None = None) -> Array:
    """The exact product of two sequences of integers, read as polynomials.

    It has `len(a) + len(b) - 1` entries, or none if a sequence is empty.

    `mod` is any integer from 1 to 2**64. With it, the entries are from 0 to `mod - 1`, as `int64`
    if `mod <= 2**63` and otherwise as `uint64`. Without it, the type is the first of `int64`,
    `uint64` and `object` that holds every entry.

    >>> convolve([1, 2, 3], [4, -5], mod=7).tolist()
    [4, 3, 2, 6]
    >>> convolve([2**64, 1], [2**64, -1]).tolist() == [2**128, 0, -1]
    True

    Raises `TypeError` for entries that are not integers, and `ValueError` for a wrong shape or a
    modulus out of range.
    """
    if mod is not None:
        mod = modulus(mod)
    left = integers(a, 1, mod)
    right = left if b is a else integers(b, 1, mod)
    if mod is not None:
        return _native.Ring(mod - 1).mul(left, None if right is left else right)

    product = None
    if left.dtype == INT64 and right.dtype == INT64:
        product = _native.convolve_words(left, right)
    if product is None:
        product = _native.convolve_packed(pack(left), pack(right))
    return unpack(product) if isinstance(product, tuple) else product


def matmul(a: Matrix, b: Matrix, mod: SupportsIndex | None = None) -> Array:
    """The exact product of two matrices of integers, each an array or a sequence of rows.

    The modulus, the type of the result and the exceptions are as for `convolve`.

    >>> matmul([[1, 2], [3, 4]], [[5], [-6]]).tolist()
    [[-7], [-9]]
    """
    if mod is not None:
        mod = modulus(mod)
    left = integers(a, 2, mod)
    right = integers(b, 2, mod)
    rows, inner = left.shape
    cols = right.shape[1]
    if len(right) != inner:
        raise ValueError(f"the left matrix has {inner} columns, the right one {len(right)} rows")
    size(rows * cols)

    if mod is None:
        product = unpack(_native.matmul_packed((rows, inner, cols), pack(left), pack(right)))
    else:
        product = _native.Ring(mod - 1).matmul((rows, inner, cols), left, right)
    return product.reshape(rows, cols)
