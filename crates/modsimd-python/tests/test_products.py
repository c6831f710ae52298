"""`convolve` and `matmul` against `int` and python-flint."""

import random

import flint
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from modsimd import convolve, matmul
from reference import EDGES, PRIMES, assert_result, kinds, moduli, residues, schoolbook, sequences


@given(sequences, sequences, moduli)
def test_modular_products_and_squares(a, b, mod):
    assert_result(convolve(a, b, mod), schoolbook(a, b, mod), mod)
    assert_result(convolve(a, a, mod), schoolbook(a, a, mod), mod)


@given(sequences, sequences)
@example([-(2**63)] * 3, [-(2**63)] * 3)
def test_exact_products(a, b):
    assert_result(convolve(a, b), schoolbook(a, b))


@pytest.mark.parametrize("edge", EDGES + [-x for x in EDGES])
@pytest.mark.parametrize("other", [-1, 0, 1])
def test_the_type_at_each_edge(edge, other):
    for sign in (1, -1):
        expected = [sign * edge, sign * other]
        assert_result(convolve([edge, other], [sign]), expected)
        assert_result(matmul([[edge], [other]], [[sign]]), expected)


@pytest.mark.parametrize("mod", PRIMES)
@pytest.mark.parametrize("lengths", [(4096, 4097), (30000, 100)])
def test_long_modular_products(mod, lengths):
    a, b = (residues(length, mod, seed=length) for length in lengths)
    product = flint.nmod_poly(a.tolist(), mod) * flint.nmod_poly(b.tolist(), mod)
    assert np.trim_zeros(convolve(a, b, mod).tolist(), "b") == [int(x) for x in product.coeffs()]


@pytest.mark.parametrize("bits", [20, 40, 63, 64, 500])
def test_long_exact_products(bits):
    rng = random.Random(bits)
    a, b = ([rng.randrange(-(2**bits), 2**bits) for _ in range(1500)] for _ in range(2))
    product = flint.fmpz_poly(a) * flint.fmpz_poly(b)
    assert_result(convolve(a, b), [int(x) for x in product.coeffs()])


@given(st.data(), st.tuples(*[st.integers(0, 5)] * 3), kinds, st.none() | moduli)
def test_small_matrices(data, shape, kind, mod):
    def draw(rows, cols):
        entries = data.draw(st.lists(kind, min_size=rows * cols, max_size=rows * cols))
        return np.array(entries, object).reshape(rows, cols)

    a, b = draw(*shape[:2]), draw(*shape[1:])
    expected = [sum(row * col) for row in a for col in b.T]
    product = matmul(a, b, mod)
    assert product.shape == (shape[0], shape[2])
    assert_result(product, expected if mod is None else [x % mod for x in expected], mod)


@pytest.mark.parametrize("mod", [None, 998244353, 2**64])
@pytest.mark.parametrize("bits", [10, 63, 300])
def test_large_matrices(mod, bits):
    rng = random.Random(bits)
    a, b = (
        [[rng.randrange(-(2**bits), 2**bits) for _ in range(cols)] for _ in range(rows)]
        for rows, cols in [(50, 70), (70, 33)]
    )
    expected = [int(x) for x in (flint.fmpz_mat(a) * flint.fmpz_mat(b)).entries()]
    assert_result(matmul(a, b, mod), expected if mod is None else [x % mod for x in expected], mod)
