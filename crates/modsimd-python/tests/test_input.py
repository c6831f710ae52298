"""Input as people hold it, and input that must be refused."""

import array
from collections import deque

import numpy as np
import pytest

from modsimd import Poly, convolve, matmul
from reference import assert_result, schoolbook

TYPES = ["?", *(order + code for order in "<>" for code in np.typecodes["AllInteger"])]
MODULI = [None, 7, 998244353, 2**61 - 1, 2**64]


def extremes(dtype):
    least, most = (0, 1) if dtype == "?" else (np.iinfo(dtype).min, np.iinfo(dtype).max)
    return np.array([most, least, 1, 0, most - 1, least + 1], dtype)


def layouts(clean):
    """Arrays with the same entries, which lie in memory in different ways."""
    read_only = clean.copy()
    read_only.setflags(write=False)
    unaligned = np.frombuffer(bytearray(1) + clean.tobytes(), clean.dtype, offset=1)
    strided = np.repeat(clean, 3, axis=-1)[..., ::3]
    reversed_ = np.flip(np.flip(clean).copy())
    by_columns = np.asfortranarray(clean)
    return [clean, read_only, unaligned.reshape(clean.shape), strided, reversed_, by_columns]


@pytest.mark.parametrize("dtype", TYPES)
@pytest.mark.parametrize("mod", MODULI)
def test_every_type_and_layout(dtype, mod):
    clean = extremes(dtype)
    values = [int(x) for x in clean]
    for held in [*layouts(clean.copy()), clean.astype(object), list(clean)]:
        assert_result(convolve(held, [3, -1], mod), schoolbook(values, [3, -1], mod), mod)
        assert np.array_equal(held, clean)

    expected = [3 * x - y for x, y in zip(values[::2], values[1::2], strict=True)]
    expected = expected if mod is None else [x % mod for x in expected]
    for held in [*layouts(clean.reshape(3, 2).copy()), list(clean.reshape(3, 2))]:
        assert_result(matmul(held, [[3], [-1]], mod), expected, mod)
        assert np.array_equal(np.ravel(held), clean)


@pytest.mark.parametrize(
    "held",
    [
        (1, 2, 3),
        range(1, 4),
        deque([1, 2, 3]),
        b"\1\2\3",
        array.array("h", [1, 2, 3]),
        memoryview(b"\1\2\3"),
        [True, np.uint8(2), np.array(3)],
        np.ma.array([1, 2, 3]),
    ],
)
def test_other_sequences(held):
    assert_result(convolve(held, [1, 1]), [1, 3, 5, 3])
    assert Poly(held, np.int8(5)) == Poly([1, 2, 3], 5)


def test_mixed_signs_and_sizes_are_not_rounded():
    assert_result(convolve([-1, 2**63 + 1], [1]), [-1, 2**63 + 1])
    assert_result(convolve(range(2**70, 2**70 + 2), [1]), [2**70, 2**70 + 1])
    rows = [np.array([-1]), np.array([2**64 - 1], np.uint64)]
    assert_result(matmul(rows, [[1]]), [-1, 2**64 - 1])
    assert_result(matmul(rows, [[1]], 10), [9, 5], 10)


@pytest.mark.parametrize("empty", [[], (), range(0), np.array([]), np.array([], object)])
@pytest.mark.parametrize("mod", MODULI)
def test_empty_input(empty, mod):
    assert_result(convolve(empty, [2**70], mod), [], mod)
    assert_result(convolve([1, 2], empty, mod), [], mod)
    assert matmul([empty, empty], np.empty((0, 3), int), mod).tolist() == [[0] * 3] * 2


def test_a_result_shares_nothing_with_its_input():
    a = np.array([1, 2])
    f = Poly(a, 7)
    convolve(a, [1], 7)[0] = 5
    convolve(a, [1])[0] = 5
    assert a.tolist() == [1, 2]
    a[0] = 3
    assert f == Poly([1, 2], 7)


@pytest.mark.parametrize(
    ("bad", "error", "cause"),
    [
        ([1, 2.0], TypeError, "float"),
        ([2**70, 0.5], TypeError, "float"),
        (np.ones(2), TypeError, "float64"),
        (np.ones(2, complex), TypeError, "complex"),
        (np.ones(2, "m8[s]"), TypeError, "timedelta"),
        (np.array([1, None]), TypeError, "NoneType"),
        ("12", TypeError, "str"),
        ({1, 2}, TypeError, "set"),
        (5, TypeError, "int"),
        (None, TypeError, "NoneType"),
        ([[1, 2], [3]], ValueError, "sequence"),
        ([np.ones(2, int)], ValueError, "sequence"),
        (np.ones((2, 2), int), ValueError, r"shape \(2, 2\)"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        (range(10**30), MemoryError, "too long"),
        (np.broadcast_to(np.int8(1), 2**62), MemoryError, "too long"),
    ],
    ids=lambda value: type(value).__name__,
)
@pytest.mark.parametrize("mod", [None, 7])
def test_bad_sequences(bad, error, cause, mod):
    with pytest.raises(error, match=cause):
        convolve([1], bad, mod)


@pytest.mark.parametrize(
    ("bad", "error", "cause"),
    [
        ([[1, 2], [3]], ValueError, "ragged"),
        ([1, 2], ValueError, "rows"),
        ([[[1]]], ValueError, "sequence"),
        (np.ones(1, int), ValueError, "shape"),
        ([[1, 2]], ValueError, "2 columns"),
        ([[1.5]], TypeError, "float"),
    ],
)
def test_bad_matrices(bad, error, cause):
    with pytest.raises(error, match=cause):
        matmul(bad, [[1]])


@pytest.mark.parametrize("mod", [0, -7, 2**64 + 1, 10**5000, 7.0, "7"], ids=range(6))
def test_bad_moduli(mod):
    for call in (convolve, matmul, lambda a, _, mod: Poly(a, mod)):
        with pytest.raises(ValueError if isinstance(mod, int) else TypeError, match="modulus"):
            call([], [], mod)
