"""Times the Python package against its peers, on one thread and in alternating rounds.

A ratio is the peer's time over ours: the median of the rounds, then their least and greatest. Our
conversions are counted. The objects of python-flint and galois are built beforehand, and their
results are not converted. Each result is checked against ours before it is timed.
"""

import argparse
import operator
import random
import statistics
import time
import timeit
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from importlib.metadata import version
from typing import NamedTuple

import flint
import gmpy2
import numpy as np

import modsimd

ROUND_SECONDS = 0.01
LENGTHS = [2**12, 2**13 + 1, 3 * 2**13, 2**16 - 2, 2**17 + 1, 3 * 2**17, 2**20]
BITS = [10**6, 3 * 10**6, 10**7, 3 * 10**7, 10**8]


class Peer(NamedTuple):
    name: str
    call: Callable
    # Brings the result into our form, outside the timing.
    read: Callable = lambda result: result


def operands(length, bound):
    return np.random.default_rng(length).integers(0, bound, (2, length))


def convolutions(mod):
    for length in LENGTHS:
        a, b = operands(length, mod)
        f, g = flint.nmod_poly(a.tolist(), mod), flint.nmod_poly(b.tolist(), mod)
        peer = Peer("python-flint", partial(operator.mul, f, g), lambda h: [*map(int, h.coeffs())])
        yield length, partial(modsimd.convolve, a, b, mod), peer


def integer(bits, seed):
    return random.Random(seed).getrandbits(bits) | 1 << (bits - 1)


def gmp_mul(a, b):
    return int(gmpy2.mpz(a) * gmpy2.mpz(b))


def gmp_divmod(a, b):
    quotient, remainder = divmod(gmpy2.mpz(a), gmpy2.mpz(b))
    return int(quotient), int(remainder)


def gmp_gcd(a, b):
    return int(gmpy2.gcd(a, b))


def products(name, mul, sizes):
    for bits in sizes:
        a, b = integer(bits, 1), integer(bits, 2)
        yield bits, partial(modsimd.mul, a, b), Peer(name, partial(mul, a, b))


def divisions(name, divide, sizes):
    """The size is that of the dividend, and the divisor is half as long."""
    for bits in sizes:
        a, b = integer(bits, 1), integer(bits // 2, 2)
        yield bits, partial(modsimd.divmod, a, b), Peer(name, partial(divide, a, b))


def short_calls():
    arrays = [*operands(8, 1000)]
    for form, (a, b) in [("arrays", arrays), ("lists", [x.tolist() for x in arrays])]:
        for mod in (None, 998244353):
            peer = Peer(f"numpy, {form}, mod {mod}", partial(np.convolve, a, b))
            yield 8, partial(modsimd.convolve, a, b, mod), peer


def scipy_convolutions():
    """Its FFT rounds, so it does the job only for short entries. These have eight bits."""
    from scipy.signal import fftconvolve

    def rounded(a, b):
        return np.rint(fftconvolve(a, b)).astype(np.int64)

    for length in (2**12, 2**16, 2**20):
        a, b = operands(length, 256)
        yield length, partial(modsimd.convolve, a, b), Peer("scipy", partial(rounded, a, b))


def galois_convolutions():
    import galois

    field = galois.GF(998244353)
    for length in (2**10, 2**12):
        a, b = operands(length, field.order)
        peer = Peer("galois", partial(np.convolve, field(a), field(b)), np.asarray)
        yield length, partial(modsimd.convolve, a, b, field.order), peer


def thin_matrices():
    """NumPy does the job only because no sum overflows. The size is the number of entries."""

    def numpy_matmul(a, b, mod):
        product = np.asarray(a) @ b
        return product if mod is None else product % mod

    rng = np.random.default_rng(0)
    square, tall = rng.integers(-100, 100, (2000, 2000)), rng.integers(-100, 100, (10**5, 3))
    column = square[:, :1].copy()
    for name, a, b in [
        ("by a column", square, column),
        ("by 8 columns", square, square[:, :8].copy()),
        ("int32 by a column", square.astype(np.int32), column.astype(np.int32)),
        ("transposed by a column", square.T, column),
        ("a row by a matrix", column.T, square),
        ("rows in lists", tall.tolist(), tall[:3]),
        ("rows in arrays", list(tall), tall[:3]),
    ]:
        for mod in (None, 10**9 + 7):
            peer = Peer(f"numpy, {name}, mod {mod}", partial(numpy_matmul, a, b, mod))
            yield max(np.size(a), np.size(b)), partial(modsimd.matmul, a, b, mod), peer


def exact_convolutions():
    """Each peer is this package, on the form of the same job that it is fastest at."""
    a, b = operands(10**6, 1000)
    peer = Peer("uint64 against int64", partial(modsimd.convolve, a, b))
    yield len(a), partial(modsimd.convolve, a.astype(np.uint64), b.astype(np.uint64)), peer
    for length in (3, 47):
        peer = Peer(f"by {length}, mod 2^64", partial(modsimd.convolve, a, b[:length], 2**64))
        yield len(a), partial(modsimd.convolve, a, b[:length]), peer


def uneven_integers():
    """An operand of 10^7 bits, with a factor, divisor or quotient of the given size."""
    long = integer(10**7, 1)
    for bits in (31, 64, 200, 500, 1023, 1025):
        short = integer(bits, 2)
        for name, ours, theirs, arguments in [
            ("mul", modsimd.mul, gmp_mul, (long, short)),
            ("gcd", modsimd.gcd, gmp_gcd, (long, short)),
            ("divmod, short divisor", modsimd.divmod, gmp_divmod, (long, short)),
            ("divmod, short quotient", modsimd.divmod, gmp_divmod, (long << bits, long + 1)),
        ]:
            peer = Peer(f"gmpy2, {name}", partial(theirs, *arguments))
            yield bits, partial(ours, *arguments), peer


# Each table has its rows, and the ratio that is its target if it has one.
TABLES = {
    "mod-998244353": (partial(convolutions, 998244353), 20),
    "mod-1000000007": (partial(convolutions, 10**9 + 7), 8),
    "mod-61-bits": (partial(convolutions, 2**61 - 1), 8),
    "mul": (partial(products, "gmpy2", gmp_mul, BITS), 3),
    "divmod": (partial(divisions, "gmpy2", gmp_divmod, BITS), 3),
    "short": (short_calls, 1 / 3),
    "thin-matmul": (thin_matrices, 1 / 3),
    "exact-convolve": (exact_convolutions, 1 / 3),
    "uneven-integers": (uneven_integers, 1 / 3),
    "int-mul": (partial(products, "int", operator.mul, BITS[:2]), None),
    "int-divmod": (partial(divisions, "int", divmod, BITS[:1]), None),
    "scipy": (scipy_convolutions, None),
    "galois": (galois_convolutions, None),
}


def first_call(call):
    """The result, and the number of calls that fill a round."""
    start = time.perf_counter()
    result = call()
    seconds = time.perf_counter() - start
    if seconds < ROUND_SECONDS:
        seconds = timeit.timeit(call, number=3) / 3
    return result, max(1, int(ROUND_SECONDS / seconds))


def compare(ours, peer, rounds):
    """Our time and the peer's, in each round."""
    our_result, our_calls = first_call(ours)
    peer_result, peer_calls = first_call(peer.call)
    equal = np.array_equal if isinstance(our_result, np.ndarray) else operator.eq
    if not equal(our_result, peer.read(peer_result)):
        raise SystemExit(f"{peer.name} gives another result")
    times = defaultdict(list)
    for _ in range(rounds):
        for call, count in [(ours, our_calls), (peer.call, peer_calls)]:
            times[call].append(timeit.timeit(call, number=count) / count)
    return times[ours], times[peer.call]


def print_table(name, rounds):
    rows, target = TABLES[name]
    print(f"\n{name}\n\n| Size | Peer | Ours, µs | Peer, µs | Ratio |\n|--:|---|--:|--:|--:|")
    medians = []
    for size, ours, peer in rows():
        times = compare(ours, peer, rounds)
        ratios = [theirs / mine for mine, theirs in zip(*times, strict=True)]
        medians.append(statistics.median(ratios))
        micros = " | ".join(f"{1e6 * statistics.median(side):.1f}" for side in times)
        ratio = f"{medians[-1]:.2f} ({min(ratios):.2f} to {max(ratios):.2f})"
        print(f"| {size} | {peer.name} | {micros} | {ratio} |", flush=True)
    summary = f"\nGeometric mean {statistics.geometric_mean(medians):.2f}, least {min(medians):.2f}"
    print(f"{summary}; the target is {target:.2g}." if target else f"{summary}.")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tables", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "python-flint", "gmpy2"))
    print(f"modsimd {modsimd.__version__} on {modsimd.level()}; {packages}")
    print(f"FLINT {flint.__FLINT_VERSION__}, {gmpy2.mp_version()}")
    for name in options.tables:
        print_table(name, options.rounds)


if __name__ == "__main__":
    main()
