"""Products of sequences and of matrices."""

from . import _native
from ._input import (
    Array,
    Integer,
    Matrix,
    Vector,
    checked,
    contiguous,
    integers,
    join,
    modulus,
)
from ._limbs import Packed, pack, unpack
from ._memory import require

# A long sequence by at most this many terms costs less than passing its result through 128 bits.
FEW_TERMS = 64
# With at most this many rows or columns, a product costs no more than converting its operands.
THIN = 16
# Its large operand is then converted in blocks of this many entries, which stay in cache.
BLOCK = 1 << 17


def convolve(a: Vector, b: Vector, mod: Integer | None = None) -> Array:
    """The exact linear convolution of two sequences of integers: their product as polynomials.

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
    left = integers(a, 1, mod, "a")
    right = left if b is a else integers(b, 1, mod, "b")
    if mod is not None:
        return _native.Ring(mod - 1).mul(left, None if right is left else right)

    product: Array | Packed | None = None
    if not (left.dtype.hasobject or right.dtype.hasobject):
        m, n = len(left), len(right)
        if m <= FEW_TERMS < n or n <= FEW_TERMS < m:
            product = _native.convolve_small(left, right)
        if product is None:
            product = _native.convolve_words(left, right)
    if product is None:
        product = _native.convolve_packed(pack(left), pack(right))
    return unpack(product, (len(left) + len(right) - 1,)) if isinstance(product, tuple) else product


def matmul(a: Matrix, b: Matrix, mod: Integer | None = None) -> Array:
    """The exact product of two matrices of integers, each an array or a sequence of rows.

    The modulus, the type of the result and the exceptions are as for `convolve`.

    >>> matmul([[1, 2], [3, 4]], [[5], [-6]]).tolist()
    [[-7], [-9]]
    """
    if mod is not None:
        mod = modulus(mod)
    left = checked(a, 2, mod, "a")
    right = left if b is a else checked(b, 2, mod, "b")
    rows, inner = left.shape
    cols = right.shape[1]
    if len(right) != inner:
        raise ValueError(f"the left matrix has {inner} columns, the right one {len(right)} rows")
    if rows * cols > BLOCK:
        require(12 * rows * cols, "the product")

    if (
        rows * inner > BLOCK
        and rows >= cols
        and _is_thin(cols, inner)
        and not right.dtype.hasobject
    ):
        right = contiguous(right)
        blocks = _blocks(rows, inner, cols)
        return join([_matmul(left[block], right, mod) for block in blocks], axis=0)
    if inner * cols > BLOCK and _is_thin(rows, inner) and not left.dtype.hasobject:
        left = contiguous(left)
        blocks = _blocks(cols, inner, rows)
        return join([_matmul(left, right[:, block], mod) for block in blocks], axis=1)
    return _matmul(left, right, mod)


def _is_thin(width: int, inner: int) -> bool:
    """Whether the result is also small enough that joining its blocks costs little."""
    return width <= THIN and 2 * width <= inner


def _blocks(length: int, inner: int, width: int) -> list[slice]:
    """Each block converts the small operand again, so it is much larger than that."""
    step = max(BLOCK // inner, 32 * width, 1)
    return [slice(start, start + step) for start in range(0, length, step)]


def _matmul(left: Array, right: Array, mod: int | None) -> Array:
    left, right = contiguous(left), contiguous(right)
    shape = rows, _, cols = len(left), len(right), right.shape[1]
    if mod is not None:
        return _native.matmul_mod(shape, left, right, mod - 1)
    if not (left.dtype.hasobject or right.dtype.hasobject):
        product = _native.matmul_small(shape, left, right)
        if product is not None:
            return product
    return unpack(_native.matmul_packed(shape, pack(left), pack(right)), (rows, cols))
