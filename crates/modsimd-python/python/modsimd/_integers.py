"""Arithmetic on `int`. The library works on magnitudes, and the signs are settled here."""

import builtins
import math
from functools import reduce
from operator import index
from typing import Any, SupportsIndex, overload

from . import _native
from ._limbs import from_limbs, to_limbs

# Below this many bits, Python's own arithmetic costs less than the conversions.
SHORT_BITS = 1024
# The same for a divisor, and for an exponent together with its modulus.
TINY_BITS = 30


def mul(a: SupportsIndex, b: SupportsIndex, /) -> int:
    """`a * b`.

    >>> mul(-(10**1000), 10**1000) == -(10**2000)
    True
    """
    a, b = index(a), index(b)
    if min(a.bit_length(), b.bit_length()) < SHORT_BITS:
        return a * b
    left = to_limbs(a)
    product = from_limbs(_native.mul(left, left if a == b else to_limbs(b)))
    return product if (a < 0) == (b < 0) else -product


def divmod(a: SupportsIndex, b: SupportsIndex, /) -> tuple[int, int]:
    """`(a // b, a % b)`: the quotient is rounded down, and the remainder has the sign of `b`.

    >>> divmod(-7, 2)
    (-4, 1)

    Raises `ZeroDivisionError` if `b` is 0.
    """
    a, b = index(a), index(b)
    if b.bit_length() <= TINY_BITS or a.bit_length() - b.bit_length() < SHORT_BITS:
        return builtins.divmod(a, b)
    quotient, remainder = map(from_limbs, _native.div_rem(to_limbs(a), to_limbs(b)))
    if a < 0:
        remainder = -remainder
    if (a < 0) == (b < 0):
        return quotient, remainder
    return (~quotient, remainder + b) if remainder else (-quotient, 0)


def isqrt(n: SupportsIndex, /) -> int:
    """The square root of `n`, rounded down, as `math.isqrt`.

    >>> isqrt(10**2000 - 1) == 10**1000 - 1
    True

    Raises `ValueError` if `n` is negative.
    """
    n = index(n)
    if n < 0 or n.bit_length() < SHORT_BITS:
        return math.isqrt(n)
    return from_limbs(_native.sqrt(to_limbs(n)))


def gcd(*integers: SupportsIndex) -> int:
    """The greatest common divisor, as `math.gcd`. It is never negative.

    >>> gcd(-12, 18, 27)
    3
    """
    return reduce(_gcd, map(index, integers), 0)


def _gcd(a: int, b: int) -> int:
    if min(a.bit_length(), b.bit_length()) < SHORT_BITS:
        return math.gcd(a, b)
    return from_limbs(_native.gcd(to_limbs(a), to_limbs(b)))


@overload
def pow(base: SupportsIndex, exp: SupportsIndex, mod: SupportsIndex) -> int: ...
@overload
def pow(base: SupportsIndex, exp: SupportsIndex, mod: None = None) -> Any: ...
def pow(base: SupportsIndex, exp: SupportsIndex, mod: SupportsIndex | None = None) -> Any:
    """`base ** exp`, or that modulo `mod`, as the built-in `pow`. The modulus may have any size.

    A negative exponent takes the inverse modulo `mod`, and gives a `float` if there is no modulus.

    >>> pow(3, -1, 7), pow(2, 100, -7)
    (5, -5)

    Raises `ValueError` if `mod` is 0 or there is no inverse, and `MemoryError` at once for a power
    that is too long. Ctrl-C stops a modular power.
    """
    base, exp = index(base), index(exp)
    if mod is None:
        return _plain_pow(base, exp)
    mod = index(mod)
    if mod == 0 or exp.bit_length() + mod.bit_length() <= TINY_BITS:
        return builtins.pow(base, exp, mod)
    magnitude, modulus = to_limbs(base), to_limbs(mod)
    if exp < 0:
        magnitude = _native.inv_mod(magnitude, modulus)
    power = from_limbs(_native.pow_mod(magnitude, to_limbs(exp), modulus))
    return (-power if base < 0 and exp & 1 else power) % mod


def _plain_pow(base: int, exp: int) -> Any:
    if exp < 0 or base in (-1, 0, 1) or exp * base.bit_length() < SHORT_BITS:
        return builtins.pow(base, exp)
    if exp.bit_length() > 64:
        raise MemoryError("the power is too long for any memory")
    power = from_limbs(_native.pow(to_limbs(base), exp))
    return -power if base < 0 and exp & 1 else power
