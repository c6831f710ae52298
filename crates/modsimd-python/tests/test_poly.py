"""`Poly` against `int` and python-flint."""

import copy
import math
import pickle
from itertools import zip_longest
from unittest.mock import patch

import flint
import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from modsimd import Poly
from reference import PRIMES, assert_result, entries, moduli, residues, schoolbook, sequences

primes = st.sampled_from(PRIMES)

# `Poly([1, 2**64 - 1], 2**64)` in version 1. Every later release must read it.
SAMPLE = (
    b"\x80\x04\x95:\x00\x00\x00\x00\x00\x00\x00\x8c\x07modsimd\x94\x8c\x04Poly\x94\x93\x94)\x81\x94"
    b"K\x01\x8a\t\x00\x00\x00\x00\x00\x00\x00\x00\x01C\x10\x01\x00\x00\x00\x00\x00\x00\x00"
    b"\xff\xff\xff\xff\xff\xff\xff\xff\x94\x87\x94b."
)


def theirs(f):
    return flint.nmod_poly(f.coefficients.tolist(), f.mod)


def ours(f):
    return Poly([int(x) for x in f.coeffs()], f.modulus())


@given(sequences, sequences, entries, moduli)
def test_ring_operations(a, b, c, mod):
    f, g = Poly(a, mod), Poly(b, mod)
    assert_result(f.coefficients, np.trim_zeros([x % mod for x in a], "b"), mod)
    assert f.degree == len(f.coefficients) - 1
    assert f + g == Poly([x + y for x, y in zip_longest(a, b, fillvalue=0)], mod)
    assert f - g == Poly([x - y for x, y in zip_longest(a, b, fillvalue=0)], mod) == -g + f
    assert f * g == Poly(schoolbook(a, b), mod)
    assert f**3 == Poly(schoolbook(a, schoolbook(a, a)), mod)
    assert f**0 == Poly([1], mod)
    assert c * f == f * c == Poly([c * x for x in a], mod)
    assert c - f == Poly([c], mod) - f == -(f - c)
    assert f.derivative() == Poly([i * x for i, x in enumerate(a)][1:], mod)
    values = [sum(y * pow(x, i, mod) for i, y in enumerate(a)) % mod for x in b]
    assert [f(x) for x in b] == values
    assert_result(f(b), values, mod)


@given(sequences, sequences, primes, st.integers(0, 2**200))
def test_division(a, b, p, exponent):
    f, g = Poly(a, p), Poly(b, p)
    assume(g.degree > 0)
    assert divmod(f, g) == (f // g, f % g) == tuple(map(ours, divmod(theirs(f), theirs(g))))
    assert divmod(1, g) == (1 // g, 1 % g) == (Poly([], p), Poly([1], p))
    assert f(g) == ours(theirs(f).compose(theirs(g)))
    assert pow(f, exponent, g) == ours(theirs(f).pow_mod(exponent, theirs(g)))
    gcd, s, t = f.extended_gcd(g)
    assert gcd == f.gcd(g) == ours(theirs(f).gcd(theirs(g))) == s * f + t * g
    if gcd.degree == 0:
        assert pow(f, -2, g) * f * f % g == Poly([1], p)


@given(sequences, sequences, primes)
def test_roots_and_factors(a, b, p):
    f = Poly(a, p) * Poly(b[:3], p) ** 2
    assume(f)
    leading, factors = theirs(f).factor()
    factors = [(ours(factor), count) for factor, count in factors]
    factors.sort(key=lambda pair: (pair[0].degree, pair[0].coefficients.tolist()))
    assert f.factor() == (int(leading), factors)
    assert f.roots() == sorted((int(root), count) for root, count in theirs(f).roots())
    assert f.is_irreducible() == ([count for _, count in factors] == [1])


@pytest.mark.parametrize("p", [998244353, 2**64 - 59])
@pytest.mark.parametrize("length", [1, 10, 3000])
def test_series_and_interpolation(p, length):
    def low(f):
        return Poly(f.coefficients[:length], p)

    f = Poly([1, *residues(length, p)], p)
    assert f.inv_series(length) == ours(theirs(f).inverse_series_trunc(length))
    log = f.log_series(length)
    assert log == ours(
        (theirs(f).derivative() * theirs(f.inv_series(length))).integral().truncate(length)
    )
    assert log.exp_series(length) == (f * f).sqrt_series(length) == low(f)
    assert Poly.interpolate(range(length), low(f)(range(length)), p) == low(f)


def test_value_semantics():
    f = Poly([8, -5, 0], 7)
    assert repr(f) == "Poly([1, 2], mod=7)"
    assert len({f, Poly(np.array([1, 2], np.uint8), 7), Poly([1, 2], 11), +f}) == 2
    assert f != [1, 2] and Poly([1], 7) != 1
    assert f and not f - f
    assert np.int64(2) * f == f * np.int64(2) == 1 + f + f - 1
    assert Poly([1, 2], 4) ** 2**70 == Poly([1], 4)
    with pytest.raises(ValueError, match="read-only"):
        f.coefficients[0] = 0


@pytest.mark.parametrize("mod", [4, 12, 72, 2**64])
def test_powers_with_nilpotent_terms_stay_short(mod):
    n, radical = 2**70 + 1, 6 if mod % 3 == 0 else 2
    binomials = [math.comb(n, k) * radical**k for k in range(65)]
    assert Poly([1, radical], mod) ** n == Poly(binomials, mod)
    assert not (Poly([0, radical, 2 * radical], mod) ** n)


@given(st.lists(st.integers(0, 71), max_size=6), st.sampled_from([4, 12, 72]), st.integers(1, 9))
def test_no_power_is_shorter_than_its_bound(a, mod, n):
    f = Poly(a, mod)
    assume(f)
    modulo_primes = max(Poly(a, p).degree for p in (2, 3) if mod % p == 0)
    assert modulo_primes * n <= f._least_degree_of_power(n) <= max((f**n).degree, 0)


@pytest.mark.parametrize(
    "f",
    [Poly([1, 1, 2], 4), Poly([1, 2, 6, 0, 6], 12), Poly([0, 1] + [2] * 10**5, 2**64)],
    ids=range(3),
)
@pytest.mark.parametrize("n", [2**55, 2**59, 2**99])
def test_a_power_past_all_memory_is_refused_before_any_product(f, n):
    with patch.object(Poly, "__mul__", side_effect=AssertionError), pytest.raises(MemoryError):
        f**n


def test_operators_leave_other_types_their_turn():
    class Other:
        __radd__ = __rsub__ = __rmul__ = __rmod__ = __rpow__ = lambda self, other: "theirs"

    f, other = Poly([1, 1], 7), Other()
    assert [f + other, f - other, f * other, f % other, f**other] == ["theirs"] * 5


@given(sequences, moduli, st.integers(0, pickle.HIGHEST_PROTOCOL))
def test_pickles_round_trip(a, mod, protocol):
    f = Poly(a, mod)
    assert pickle.loads(pickle.dumps(f, protocol)) + 1 == copy.deepcopy(f) + 1 == f + 1


def test_the_stored_form():
    f = Poly([1, 2**64 - 1], 2**64)
    assert pickle.loads(SAMPLE) == f
    assert pickle.dumps(f, 4) == SAMPLE
    with pytest.raises(ValueError, match="version 2"):
        pickle.loads(SAMPLE.replace(b"K\x01", b"K\x02"))


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda x: x // 0, ZeroDivisionError, "zero"),
        (lambda x: pow(x, 2, x - x), ZeroDivisionError, "zero"),
        (lambda x: x % (2 * x), ValueError, "leading coefficient 2"),
        (lambda x: x + Poly([1], 7), ValueError, "10 and 7"),
        (lambda x: x * 0.5, TypeError, "float"),
        (lambda x: x(2.0), TypeError, "an integer, a sequence of integers or a Poly, not float"),
        (lambda x: x.gcd(2.0), TypeError, "a Poly or an integer, not float"),
        (lambda x: x**2.0, TypeError, "unsupported operand"),
        (lambda x: Poly.interpolate([1, 2], [0], 7), ValueError, "points has length 2, but values"),
        (lambda x: x**-1, ValueError, "negative"),
        (lambda x: pow(x, -1, x * x), ValueError, "no inverse modulo the divisor"),
        (lambda x: x**10**30, MemoryError, "too long"),
        (lambda x: x.factor(), ValueError, "not prime"),
        (lambda x: Poly([], 7).roots(), ValueError, "zero"),
        (lambda x: x.inv_series(3), ValueError, "constant term"),
        (lambda x: (x + 1).inv_series(-1), ValueError, "negative"),
        (lambda x: (x + 1).inv_series(2**58), MemoryError, None),
        (lambda x: Poly.interpolate([1, 8], [0, 0], 7), ValueError, "repeated"),
    ],
)
def test_errors(call, error, cause):
    with pytest.raises(error, match=cause):
        call(Poly([0, 1], 10))
