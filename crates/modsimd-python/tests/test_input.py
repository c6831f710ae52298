"""Input as people hold it, and input that must be refused."""

import array
import enum
from collections import deque

import numpy as np
import pytest

import modsimd
from modsimd import Ntt, NttRing, Poly, convolve, matmul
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


class Foreign:
    """An array of another library."""

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return np.array(self.values)


class One:
    def __index__(self):
        return 1


def plain(result):
    return result.tolist() if isinstance(result, np.ndarray) else result


F, NTT, RING = Poly([3, 1, 4], 17), Ntt(4, 17), NttRing(4, 17, negacyclic=True)

# Every place where a call takes an integer, a sequence of four integers, or a matrix of such rows.
TAKE_INTEGERS = [
    lambda n: convolve([n, 2], [3]),
    lambda n: convolve([2**70, n], [3], 7),
    lambda n: convolve([1], [1], n),
    lambda n: matmul([[n, 2]], [[3], [n]]),
    lambda n: modsimd.mul(n, 5),
    lambda n: modsimd.divmod(5, n),
    lambda n: modsimd.isqrt(n),
    lambda n: modsimd.gcd(n, 4),
    lambda n: modsimd.pow(n, 3),
    lambda n: modsimd.pow(3, n),
    lambda n: modsimd.pow(3, 2, n),
    lambda n: modsimd.to_str(n),
    lambda n: modsimd.set_threads(n),
    lambda n: F + n,
    lambda n: F % n,
    lambda n: F**n,
    lambda n: pow(F, 2, n),
    lambda n: F(n),
    lambda n: F.gcd(n),
    lambda n: F.inv_series(n),
    lambda n: repr(Ntt(n, 17)),
    lambda n: repr(Ntt(1, 17, root=n)),
    lambda n: NTT.forward([n, 2, 3, 4]),
]
TAKE_SEQUENCES = [
    lambda a: convolve(a, [1, -1]),
    lambda a: convolve(a, a, 17),
    lambda a: matmul([a], [[1], [2], [3], [4]]),
    lambda a: Poly(a, 17),
    lambda a: Poly.interpolate(a, [4, 4, 0, 1], 17),
    lambda a: Poly.interpolate(a, a, 17),
    F,
    NTT.forward,
    NTT.inverse,
    RING.forward,
    RING.inverse,
    lambda a: RING.mul(a, a),
    lambda a: RING.mul_spectra([1, 0, 5, 6], a),
]
TAKE_MATRICES = [lambda a: matmul(a, [[1], [2], [3], [4]]), NTT.forward, NTT.inverse]

CONTAINERS = [
    tuple,
    deque,
    iter,
    Foreign,
    np.array,
    np.ma.array,
    lambda items: (x for x in items),
    lambda items: map(lambda x: x, items),
    lambda items: dict(enumerate(items)).values(),
]
FLAT_CONTAINERS = [
    bytes,
    bytearray,
    lambda items: range(items[0], items[-1] + 1),
    lambda items: array.array("h", items),
    lambda items: memoryview(bytes(items)),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("call", TAKE_INTEGERS)
def test_one_rule_for_integers(call):
    arrays = [np.array(1), np.array(True), np.array(1, object), np.ma.array(1)]
    for one in [True, np.True_, np.uint8(1), One(), enum.IntFlag("Flags", "A").A, *arrays]:
        assert plain(call(one)) == plain(call(1))
    with pytest.raises(ValueError, match="masked"):
        call(np.ma.array(1, mask=True))
    for bad in [1.0, np.float64(1), "1", np.timedelta64(1, "ns")]:
        with pytest.raises(TypeError):
            call(bad)


@pytest.mark.parametrize("call", TAKE_SEQUENCES)
def test_one_rule_for_sequences(call):
    items = [1, 2, 3, 4]
    for container in CONTAINERS + FLAT_CONTAINERS:
        assert plain(call(container(items))) == plain(call(items))
    with pytest.raises(ValueError, match="masked"):
        call(np.ma.array(items, mask=[0, 0, 1, 0]))
    for bad in ["1234", set(items), dict.fromkeys(items), None]:
        with pytest.raises(TypeError, match="sequence"):
            call(bad)


@pytest.mark.parametrize("call", TAKE_MATRICES)
def test_one_rule_for_matrices(call):
    rows = [[1, 2, 3, 4], [5, 6, 7, 8]]
    expected = plain(call(rows))
    for container in CONTAINERS:
        assert plain(call(container(rows))) == expected
    for container in CONTAINERS + FLAT_CONTAINERS:
        assert plain(call(deque(map(container, rows)))) == expected
        assert plain(call([rows[0], container(rows[1])])) == expected
    with pytest.raises(ValueError, match=r"\[1\] has masked"):
        call([rows[0], np.ma.array(rows[1], mask=[0, 0, 1, 0])])


@pytest.mark.parametrize("start", [-5, 2**62 - 1, -(2**62) + 1, 2**63 - 200, 2**70])
@pytest.mark.parametrize("step", [1, -3, 2**53 + 1, -(2**53) - 1])
def test_long_ranges(start, step):
    values = range(start, start + 300 * step, step)
    assert_result(convolve(values, [1]), list(values))


def test_an_exception_from_an_entry_is_not_lost():
    class Interrupted:
        def __index__(self):
            self.__class__ = One
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        convolve([1, Interrupted()], [1])


@pytest.mark.parametrize("length", [4, 256])
@pytest.mark.parametrize(
    "call",
    [
        lambda a: convolve(a, [1], 7),
        lambda a: convolve(a, [1], 2**64),
        lambda a: convolve(a, [1]),
        lambda a: convolve(a, [2**63]),
        lambda a: convolve(a, [2**70]),
        lambda a: convolve(a, []),
        lambda a: matmul([a], a[:, None], 7),
        lambda a: matmul(a[:, None], [[1, 2]]),
        lambda a: matmul(a[:, None], [[1, 2**62]]),
        lambda a: matmul(a[:, None], [[1, 2**70]]),
        lambda a: matmul(np.ones((1000, len(a)), int), a[:, None]),
        lambda a: Ntt(len(a), 3329).forward([a, a]),
        lambda a: NttRing(len(a), 3329, negacyclic=True).mul(a, a),
        F,
    ],
)
def test_results_own_their_data(call, length):
    result = call(np.ones(length, int))
    entries = result.ravel().tolist()
    assert result.flags.owndata
    result.flags.writeable = False
    result.flags.writeable = True
    result.resize(len(entries) + 2, refcheck=False)
    assert result.tolist() == [*entries, 0, 0]


def test_coefficients_cannot_be_made_writeable():
    with pytest.raises(ValueError, match="WRITEABLE"):
        F.coefficients.flags.writeable = True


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
        ([1, 2.0], TypeError, r"b\[1\] must be an integer, not float"),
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
        ([[1], [1.5]], TypeError, r"a\[1\]\[0\] must be an integer, not float"),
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
