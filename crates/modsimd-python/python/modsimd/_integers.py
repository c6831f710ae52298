"""Arithmetic on `int`. The library works on magnitudes, and the signs are handled here."""

import builtins
import math
from typing import Any, overload

from . import _native
from ._input import Integer, integer
from ._limbs import from_limbs, to_limbs
from ._memory import require

# Python's own arithmetic costs less than the conversions on operands of up to this many bits,
SHORT_BITS = 1024
# and in a product with a factor of up to this many, however long the other is.
THIN_BITS = 192
# The same for a divisor, and for an exponent together with its modulus: one digit of an `int`.
TINY_BITS = 30
# Estimating each digit of a quotient costs Python as much as this many more bits of divisor.
STEP_BITS = 256


def _is_quick(m: int, n: int, thin: int) -> bool:
    """Whether Python's quadratic algorithm on `m` by `n` bits is faster than the conversions.

    It costs `m * n`, and they cost `thin * (m + n)` and a constant that `SHORT_BITS` fixes.
    """
    return m * n < thin * (m + n) + SHORT_BITS * (SHORT_BITS - 2 * thin)


def mul(a: Integer, b: Integer, /) -> int:
    """`a * b`.

    >>> mul(-(10**1000), 10**1000) == -(10**2000)
    True
    """
    if type(a) is not int or type(b) is not int:
        a, b = integer(a, "a"), integer(b, "b")
    if _is_quick(a.bit_length(), b.bit_length(), THIN_BITS):
        return a * b
    left = to_limbs(a)
    product = from_limbs(_native.mul(left, left if a == b else to_limbs(b)))
    return product if (a < 0) == (b < 0) else -product


def divmod(a: Integer, b: Integer, /) -> tuple[int, int]:
    """`(a // b, a % b)`: the quotient is rounded down, and the remainder has the sign of `b`.

    >>> divmod(-7, 2)
    (-4, 1)

    Raises `ZeroDivisionError` if `b` is 0.
    """
    if type(a) is not int or type(b) is not int:
        a, b = integer(a, "a"), integer(b, "b")
    bits = b.bit_length()
    if bits <= TINY_BITS or _is_quick(a.bit_length() - bits, bits + STEP_BITS, THIN_BITS):
        return builtins.divmod(a, b)
    quotient, remainder = map(from_limbs, _native.div_rem(to_limbs(a), to_limbs(b)))
    if a < 0:
        remainder = -remainder
    if (a < 0) == (b < 0):
        return quotient, remainder
    return (~quotient, remainder + b) if remainder else (-quotient, 0)


def isqrt(n: Integer, /) -> int:
    """The square root of `n`, rounded down, as `math.isqrt`.

    >>> isqrt(10**2000 - 1) == 10**1000 - 1
    True

    Raises `ValueError` if `n` is negative.
    """
    if type(n) is not int:
        n = integer(n, "n")
    if n < 0 or n.bit_length() < SHORT_BITS:
        return math.isqrt(n)
    return from_limbs(_native.sqrt(to_limbs(n)))


def gcd(*integers: Integer) -> int:
    """The greatest common divisor, as `math.gcd`. It is never negative.

    >>> gcd(-12, 18, 27)
    3
    """
    result = 0
    for x in integers:
        result = _gcd(result, integer(x, "each argument"))
    return result


def _gcd(a: int, b: int) -> int:
    m, n = a.bit_length(), b.bit_length()
    if m <= TINY_BITS or n <= TINY_BITS or _is_quick(m, n, 0):
        return math.gcd(a, b)
    return from_limbs(_native.gcd(to_limbs(a), to_limbs(b)))


@overload
def pow(base: Integer, exp: Integer, mod: Integer) -> int: ...
@overload
def pow(base: Integer, exp: Integer, mod: None = None) -> Any: ...
def pow(base: Integer, exp: Integer, mod: Integer | None = None) -> Any:
    """`base ** exp`, or that modulo `mod`, as the built-in `pow`. The modulus may have any size.

    A negative exponent takes the inverse modulo `mod`, and gives a `float` if there is no modulus.

    >>> pow(3, -1, 7), pow(2, 100, -7)
    (5, -5)

    Raises `ValueError` if `mod` is 0 or there is no inverse, and `MemoryError` at once for a power
    that is too long.
    """
    if type(base) is not int or type(exp) is not int:
        base, exp = integer(base, "the base"), integer(exp, "the exponent")
    if mod is None:
        return _plain_pow(base, exp)
    if type(mod) is not int:
        mod = integer(mod, "the modulus")
    if mod == 0 or exp.bit_length() + mod.bit_length() <= TINY_BITS:
        return builtins.pow(base, exp, mod)
    if exp >= 0 and exp * base.bit_length() < mod.bit_length():
        # The power is shorter than the modulus, which then need not be converted.
        power: int = _plain_pow(base, exp)
        return power % mod
    magnitude, modulus = to_limbs(base), to_limbs(mod)
    if exp < 0:
        magnitude = _native.inv_mod(magnitude, modulus)
    power = from_limbs(_native.pow_mod(magnitude, to_limbs(exp), modulus))
    return (-power if base < 0 and exp & 1 else power) % mod


def _plain_pow(base: int, exp: int) -> Any:
    if exp < 2 or base in (-1, 0, 1) or exp * base.bit_length() < SHORT_BITS:
        return builtins.pow(base, exp)
    if exp.bit_length() > 64:
        raise MemoryError("the power is too long for any memory")
    require(2 * int(exp * math.log2(abs(base)) / 8), "the power")
    power = from_limbs(_native.pow(to_limbs(base), exp))
    return -power if base < 0 and exp & 1 else power
