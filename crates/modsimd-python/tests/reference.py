"""Inputs, and results computed with `int` alone."""

import numpy as np
from hypothesis import strategies as st

PRIMES = [2, 3, 3329, 998244353, 10**9 + 7, 2**32 - 5, 2**32 + 15, 2**61 - 1, 2**64 - 59]
EDGES = [2**k + d for k in (31, 32, 63, 64, 127, 128) for d in (-1, 0, 1)]

moduli = st.sampled_from([1, 10, *PRIMES, *(m for m in EDGES if m <= 2**64)]) | st.integers(
    1, 2**64
)
entries = st.sampled_from(EDGES + [-x for x in EDGES]) | st.integers(-(2**200), 2**200)
ranges = [(-9, 9), (0, 2**32), (-(2**63), 2**63 - 1), (0, 2**64 - 1)]
kinds = st.sampled_from([entries, *(st.integers(*ends) for ends in ranges)])
sequences = kinds.flatmap(lambda kind: st.lists(kind, max_size=40))


def schoolbook(a, b, mod=None):
    product = [0] * (len(a) + len(b) - 1 if a and b else 0)
    for i, x in enumerate(a):
        for j, y in enumerate(b):
            product[i + j] += x * y
    return product if mod is None else [x % mod for x in product]


def assert_result(found, expected, mod=None):
    """Checks the entries of an array, row by row, and the documented rule for its type."""
    assert found.ravel().tolist() == expected
    held = expected if mod is None else [mod - 1]
    if all(-(2**63) <= x < 2**63 for x in held):
        assert found.dtype == np.int64
    elif all(0 <= x < 2**64 for x in held):
        assert found.dtype == np.uint64
    else:
        assert found.dtype == object
        assert all(type(x) is int for x in found.flat)


def residues(length, mod, seed=0):
    return np.random.default_rng(seed).integers(0, mod, length, np.uint64)


def outcome(function, *arguments):
    """The result with its type, or the type of the exception."""
    try:
        result = function(*arguments)
    except (ArithmeticError, TypeError, ValueError) as error:
        return type(error)
    return type(result), result
