"""`convolve` and `matmul` against `int` and python-flint."""

import itertools
import random
from unittest.mock import patch

import flint
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from modsimd import _native, _products, convolve, matmul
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


@pytest.mark.parametrize("bits", [0, 1, 14, 15, 16, 29, 30, 31, 32])
@pytest.mark.parametrize("inner", [1, 2, 3, 4, 7, 8])
def test_word_matrices_at_the_ends_of_their_range(bits, inner):
    ends = [-(2**bits), 2**bits - 1]
    for more in (1, 2):
        a, b = [[x] * inner for x in ends], [[more * x for x in ends]] * inner
        assert_result(matmul(a, b), [inner * x * more * y for x in ends for y in ends])


@pytest.mark.parametrize("mod", [None, 10**9 + 7, 2**63, 2**64 - 59])
@pytest.mark.parametrize("corners", [(0, 0), (-1, 2**50), (0, 2**62), (-1, 2**62), (0, -(2**63))])
def test_thin_matrices_in_blocks_of_different_types(mod, corners):
    a, b = residues((100, 8), 100).astype(np.int64), np.full((8, 2), 3, np.int8)
    a[0], a[-1, 0] = corners
    expected = a.astype(object) @ b.astype(object)
    expected = expected if mod is None else expected % mod
    with patch.object(_products, "BLOCK", 1):
        assert_result(matmul(a, b, mod), expected.ravel().tolist(), mod)
        assert_result(matmul(b.T, a.T, mod), expected.T.ravel().tolist(), mod)


@pytest.mark.parametrize("mod", [None, 10**9 + 7])
def test_matrices_of_several_bands(mod):
    a, b = (residues(shape, 99).astype(np.int64) - 50 for shape in [(2500, 3), (3, 5)])
    assert np.array_equal(matmul(a, b, mod), a @ b if mod is None else a @ b % mod)


@pytest.mark.parametrize("dtype", [np.int8, np.int64, np.uint64])
def test_small_values_are_never_packed(dtype):
    a = residues((600, 600), 100).astype(dtype)
    with patch.object(_products, "pack", side_effect=AssertionError):
        assert np.array_equal(matmul(a, a[:, :1]), a.astype(int) @ a[:, :1].astype(int))
        assert np.array_equal(convolve(a[0], a[1]), np.convolve(a[0].astype(int), a[1].astype(int)))


@pytest.mark.parametrize("mod", [None, 10**9 + 7])
def test_a_thin_product_never_copies_its_large_operand_whole(mod):
    a = np.ones((1000, 1000), np.int32)
    with patch.object(_products, "_native", wraps=_native) as library:
        assert (matmul(a, a[:, :1], mod) == 1000).all() and (matmul(a[:1], a, mod) == 1000).all()
    sizes = [operand.size for call in library.mock_calls for operand in call.args[1:3]]
    assert max(sizes) <= _products.BLOCK


@pytest.mark.parametrize("row", [list, tuple, np.array])
def test_rows_are_converted_together(row):
    rows = [row([i, 1, -1]) for i in range(1000)]
    with patch("modsimd._input._row", side_effect=AssertionError):
        assert matmul(rows, [[1], [5], [2]]).ravel().tolist() == list(range(3, 1003))


@pytest.mark.parametrize("bits", [0, 1, 14, 15, 16, 28, 29, 30, 31, 32])
@pytest.mark.parametrize("terms", [0, 1, 3, 4, 63, 64])
def test_thin_convolutions_at_the_ends_of_their_range(bits, terms):
    for x, y in itertools.product([-(2**bits), 2**bits - 1], repeat=2):
        a, b = [x] * 70, [y] * terms
        assert_result(convolve(a, b), schoolbook(a, b))
        assert_result(convolve(b, [2 * x] * 70), schoolbook(b, [2 * x] * 70))


def test_a_thin_convolution_of_small_values_stays_in_words():
    a = np.arange(-500, 500)
    with patch.object(_native, "convolve_words", side_effect=AssertionError):
        assert np.array_equal(convolve(a, [1, -2, 3]), np.convolve(a, [1, -2, 3]))
