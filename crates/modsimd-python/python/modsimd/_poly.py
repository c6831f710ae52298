"""Polynomials modulo a word."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, TypeVar, overload

import numpy as np

from . import _native
from ._input import (
    Array,
    Integer,
    Vector,
    integer,
    integers,
    is_integer,
    is_sequence,
    modulus,
    size,
    wrong_type,
)
from ._limbs import to_limbs
from ._memory import LARGE, require

PICKLE_VERSION = 1

T = TypeVar("T")


def _operator(method: Callable[[Poly, Poly], T]) -> Callable[[Poly, Poly | Integer], T]:
    """Lets an operator take an integer too, and leaves other types to their own methods."""

    @functools.wraps(method)
    def operator(self: Poly, other: Poly | Integer) -> Any:
        if not isinstance(other, (Poly, int)) and not is_integer(other):
            return NotImplemented
        return method(self, self._operand(other))

    return operator


def _series_length(length: Integer) -> int:
    length = size(length)
    require(12 * length, "the series")
    return length


class Poly:
    """An immutable polynomial modulo any integer from 1 to 2**64, lowest degree first.

    The operators are `+`, `-`, `*`, `//`, `%`, `divmod` and `**`, and `pow(f, n, g)` works modulo a
    polynomial `g`. An integer operand is a constant, but is never equal to a `Poly`.

    >>> x = Poly([0, 1], mod=7)
    >>> (x + 1) * (x - 1)
    Poly([6, 0, 1], mod=7)
    >>> divmod(x**2, x + 1)
    (Poly([6, 1], mod=7), Poly([1], mod=7))

    Division by zero raises `ZeroDivisionError`. Operands with different moduli raise `ValueError`,
    as does an operation that needs an inverse which a composite modulus lacks.
    """

    # Pickles name the class by this path, which must outlive any move of the file.
    __module__ = "modsimd"
    __slots__ = ("_coefficients", "_mod", "_ring")
    # NumPy then leaves `scalar * poly` to the operators below.
    __array_ufunc__ = None

    _coefficients: Array
    _mod: int
    _ring: _native.Ring

    def __init__(self, coefficients: Vector, mod: Integer) -> None:
        self._mod = modulus(mod)
        self._ring = _native.Ring(self._mod - 1)
        self._coefficients = self._ring.normalize(
            integers(coefficients, 1, self._mod, "coefficients")
        )
        self._coefficients.setflags(write=False)

    @staticmethod
    def interpolate(points: Vector, values: Vector, mod: Integer) -> Poly:
        """The interpolating polynomial: that of least degree which takes `values` at `points`.

        >>> Poly.interpolate([0, 1, 2], [1, 2, 5], mod=7)
        Poly([1, 0, 1], mod=7)

        Raises `ValueError` if the difference of two points has no inverse.
        """
        zero = Poly([], mod)
        xs = integers(points, 1, zero.mod, "points")
        ys = xs if values is points else integers(values, 1, zero.mod, "values")
        if len(xs) != len(ys):
            raise ValueError(f"points has length {len(xs)}, but values has length {len(ys)}")
        return zero._with(zero._ring.interpolate(xs, ys))

    @property
    def coefficients(self) -> Array:
        """A read-only view, reduced and without leading zeros, typed as by `convolve`."""
        return self._coefficients.view()

    @property
    def mod(self) -> int:
        """The modulus."""
        return self._mod

    @property
    def degree(self) -> int:
        """The degree, which is -1 for zero."""
        return len(self._coefficients) - 1

    @overload
    def __call__(self, x: Poly) -> Poly: ...
    @overload
    def __call__(self, x: Vector) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def __call__(self, x: Integer) -> int: ...
    def __call__(self, x: Any) -> Any:
        """Evaluation at an integer, multipoint evaluation at a sequence, or composition.

        >>> f = Poly([1, 0, 1], mod=7)
        >>> f(3), f(range(4)).tolist(), f(f)
        (3, [1, 2, 5, 3], Poly([2, 0, 2, 0, 1], mod=7))
        """
        if isinstance(x, Poly):
            inner = self._operand(x)
            return self._with(self._ring.compose(self._coefficients, inner._coefficients))
        if type(x) is not int:
            if is_sequence(x):
                return self._ring.evaluate_many(self._coefficients, integers(x, 1, self._mod, "x"))
            if not is_integer(x):
                raise wrong_type(x, "x", "an integer, a sequence of integers or a Poly")
            x = integer(x, "x")
        return self._ring.evaluate(self._coefficients, x % self._mod)

    def derivative(self) -> Poly:
        """The formal derivative."""
        return self._with(self._ring.derivative(self._coefficients))

    def gcd(self, other: Poly | Integer) -> Poly:
        """The monic greatest common divisor, or zero if both are zero."""
        return self._with(self._ring.gcd(self._coefficients, self._operand(other)._coefficients))

    def extended_gcd(self, other: Poly | Integer) -> tuple[Poly, Poly, Poly]:
        """`(g, s, t)`, where `g` is the gcd and `g == s * self + t * other`."""
        g, (s, t) = self._ring.extended_gcd(self._coefficients, self._operand(other)._coefficients)
        return self._with(g), self._with(s), self._with(t)

    def inv_series(self, length: Integer) -> Poly:
        """The power series `1 / self` modulo `x**length`. The constant term must have an inverse.

        >>> Poly([1, -1, -1], mod=101).inv_series(7)
        Poly([1, 1, 2, 3, 5, 8, 13], mod=101)
        """
        return self._with(self._ring.inv_series(self._coefficients, _series_length(length)))

    def log_series(self, length: Integer) -> Poly:
        """The power series logarithm modulo `x**length`.

        The constant term must be 1, and no prime below `length` may divide the modulus.
        """
        return self._with(self._ring.log_series(self._coefficients, _series_length(length)))

    def exp_series(self, length: Integer) -> Poly:
        """The power series exponential modulo `x**length`.

        The constant term must be 0, and no prime below `length` may divide the modulus.
        """
        return self._with(self._ring.exp_series(self._coefficients, _series_length(length)))

    def sqrt_series(self, length: Integer) -> Poly:
        """The square root modulo `x**length` whose lowest term has the smaller coefficient.

        The modulus must be prime, or be odd while the lowest term has the coefficient 1.
        """
        return self._with(self._ring.sqrt_series(self._coefficients, _series_length(length)))

    def roots(self) -> list[tuple[int, int]]:
        """Each root with its multiplicity, in ascending order. The modulus must be prime.

        >>> Poly([0, 0, -1, 1], mod=7).roots()
        [(0, 2), (1, 1)]
        """
        return self._ring.roots(self._coefficients)

    def factor(self) -> tuple[int, list[tuple[Poly, int]]]:
        """The leading coefficient, and the monic irreducible factors with their multiplicities.

        The modulus must be prime. The factors come by degree, and then by their coefficients.

        >>> Poly([0, 3, 0, 3], mod=7).factor()
        (3, [(Poly([0, 1], mod=7), 1), (Poly([1, 0, 1], mod=7), 1)])
        """
        leading, factors = self._ring.factor(self._coefficients)
        return leading, [(self._with(factor), count) for factor, count in factors]

    def is_irreducible(self) -> bool:
        """Whether the polynomial is irreducible. No constant is. The modulus must be prime."""
        return self._ring.is_irreducible(self._coefficients)

    @_operator
    def __add__(self, other: Poly) -> Poly:
        return self._with(self._ring.add(self._coefficients, other._coefficients))

    @_operator
    def __sub__(self, other: Poly) -> Poly:
        return self._with(self._ring.sub(self._coefficients, other._coefficients))

    @_operator
    def __mul__(self, other: Poly) -> Poly:
        right = None if other is self else other._coefficients
        return self._with(self._ring.mul(self._coefficients, right))

    @_operator
    def __divmod__(self, other: Poly) -> tuple[Poly, Poly]:
        quotient, remainder = self._ring.div_rem(self._coefficients, other._coefficients)
        return self._with(quotient), self._with(remainder)

    __floordiv__ = _operator(lambda self, other: divmod(self, other)[0])
    __mod__ = _operator(lambda self, other: divmod(self, other)[1])
    __radd__ = _operator(lambda self, other: other + self)
    __rsub__ = _operator(lambda self, other: other - self)
    __rmul__ = _operator(lambda self, other: other * self)
    __rdivmod__ = _operator(lambda self, other: divmod(other, self))
    __rfloordiv__ = _operator(lambda self, other: other // self)
    __rmod__ = _operator(lambda self, other: other % self)

    def __neg__(self) -> Poly:
        return self._operand(0) - self

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, exponent: Integer, divisor: Poly | None = None) -> Poly:
        if not is_integer(exponent):
            return NotImplemented
        exponent = integer(exponent, "the exponent")
        if divisor is None:
            return self._plain_power(exponent)
        base, fixed = self._coefficients, self._operand(divisor)._coefficients
        if exponent < 0:
            base = self._ring.inv_mod(base, fixed)
        return self._with(self._ring.pow_mod(base, to_limbs(exponent), fixed))

    def _plain_power(self, exponent: int) -> Poly:
        if exponent < 0:
            raise ValueError("a negative power needs a divisor, as in pow(f, -1, g), or inv_series")
        if 16 * self.degree * exponent >= LARGE:
            require(16 * self._least_degree_of_power(exponent), "the power")
        # Python sees Ctrl-C between any two of these products.
        power = self._operand(1)
        for bit in f"{exponent:b}":
            power *= power
            if bit == "1":
                power *= self
        return power

    def _least_degree_of_power(self, exponent: int) -> int:
        """A lower bound. Nilpotent terms may add little: `(1 + 2x)**n` mod 4 has degree 1 or 0."""
        if pow(int(self._coefficients[-1]), exponent, self._mod):
            return self.degree * exponent
        # A coefficient that is not nilpotent leads modulo some prime factor of the modulus.
        # `nilpotent` stays a multiple of every such prime, and at least halves in each round.
        coefficients, nilpotent = self._coefficients, self._mod
        while len(coefficients) and not pow(int(coefficients[-1]), 64, self._mod):
            nilpotent = math.gcd(nilpotent, int(coefficients[-1]))
            others = np.flatnonzero(coefficients % coefficients.dtype.type(nilpotent))
            coefficients = coefficients[: others[-1] + 1 if len(others) else 0]
        return max(len(coefficients) - 1, 0) * exponent

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Poly):
            return NotImplemented
        return self._mod == other._mod and np.array_equal(self._coefficients, other._coefficients)

    def __hash__(self) -> int:
        return hash((self._mod, self._coefficients.tobytes()))

    def __repr__(self) -> str:
        return f"Poly({self._coefficients.tolist()}, mod={self._mod})"

    def __getstate__(self) -> tuple[int, int, bytes]:
        return PICKLE_VERSION, self._mod, self._coefficients.tobytes()

    def __setstate__(self, state: tuple[int, int, bytes]) -> None:
        if state[0] != PICKLE_VERSION:
            raise ValueError(f"cannot read version {state[0]} of a pickled Poly; upgrade modsimd")
        _, mod, coefficients = state
        Poly.__init__(self, np.frombuffer(coefficients, "<u8"), mod)

    def _operand(self, other: Poly | Integer) -> Poly:
        if not isinstance(other, Poly):
            if type(other) is not int:
                if not is_integer(other):
                    raise wrong_type(other, "the operand", "a Poly or an integer")
                other = integer(other, "the operand")
            return Poly([other], self._mod)
        if other._mod != self._mod:
            raise ValueError(f"the moduli differ: {self._mod} and {other._mod}")
        return other

    def _with(self, residues: Array) -> Poly:
        """The polynomial of the same modulus that takes over this fresh array."""
        if len(residues) and not residues[-1]:
            residues = self._ring.normalize(residues)
        residues.setflags(write=False)
        poly = object.__new__(Poly)
        poly._coefficients = residues
        poly._mod = self._mod
        poly._ring = self._ring
        return poly
