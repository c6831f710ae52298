"""Transforms and rings against sums of `int`."""

import pickle

import pytest

from modsimd import Ntt, NttRing
from reference import assert_result, residues, schoolbook

PRIMES = [3329, 998244353, 2**64 - 2**32 + 1]


def value(coefficients, point, p):
    return sum(c * pow(point, i, p) for i, c in enumerate(coefficients)) % p


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("negacyclic", [False, True])
@pytest.mark.parametrize("bit_reversed", [False, True])
def test_transforms(p, negacyclic, bit_reversed):
    root = pow(Ntt(32, p, negacyclic=negacyclic).root, 3, p)
    ntt = Ntt(32, p, negacyclic=negacyclic, bit_reversed=bit_reversed, root=root - p)
    a = residues(32, p).tolist()
    order = [int(f"{i:05b}"[::-1], 2) if bit_reversed else i for i in range(32)]
    expected = [value(a, pow(root, 2 * i + 1 if negacyclic else i, p), p) for i in order]
    assert_result(ntt.forward([x - 5 * p for x in a]), expected, p)
    assert_result(ntt.inverse(expected), a, p)
    assert ntt.forward([a, [0] * 32]).tolist() == [expected, [0] * 32]
    assert ntt.inverse(ntt.forward([a, a])).tolist() == [a, a]
    assert pickle.loads(pickle.dumps(ntt)).forward(a).tolist() == expected


def test_a_truncated_transform():
    whole, truncated = (Ntt(n, 17, bit_reversed=True) for n in (8, 5))
    assert truncated.forward(range(5)).tolist() == whole.forward([*range(5), 0, 0, 0])[:5].tolist()


@pytest.mark.parametrize("p", PRIMES)
@pytest.mark.parametrize("sign", [1, -1])
def test_rings(p, sign):
    ring = pickle.loads(pickle.dumps(NttRing(256, p, negacyclic=sign < 0)))
    a, b = (residues(256, p, seed).tolist() for seed in range(2))
    full = [*schoolbook(a, b), 0]
    expected = [(full[i] + sign * full[256 + i]) % p for i in range(256)]
    assert_result(ring.mul(a, b), expected, p)
    assert_result(ring.inverse(ring.mul_spectra(ring.forward(a), ring.forward(b))), expected, p)


def test_a_ring_has_no_default_sign():
    with pytest.raises(TypeError, match="negacyclic"):
        NttRing(4, 17)


def test_the_ring_of_ml_kem():
    ring = NttRing(256, 3329, negacyclic=True)
    assert repr(ring) == "NttRing(256, mod=3329, negacyclic=True)"
    assert ring.root == 17
    assert ring.forward([0, 0, 1] + [0] * 253)[:4].tolist() == [17, 0, 3329 - 17, 0]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Ntt(4, 15), "not prime"),
        (lambda: Ntt(1, 1), "not prime"),
        (lambda: NttRing(4, 2**64, negacyclic=True), "not prime"),
        (lambda: Ntt(32, 17), "does not divide"),
        (lambda: Ntt(3, 17), "3 is not a power of two.*bit_reversed=True"),
        (lambda: Ntt(0, 17), "^the length is 0"),
        (lambda: Ntt(4, 17, root=2), "not a root"),
        (lambda: Ntt(4, 17).inverse([[1, 2]]), "each row of values must have length 4, not 2"),
        (lambda: Ntt(4, 17).forward(range(8)), "coefficients must have length 4, not 8"),
        (lambda: NttRing(4, 17, negacyclic=True).mul(range(4), []), "b must have length 4, not 0"),
    ],
)
def test_errors(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
