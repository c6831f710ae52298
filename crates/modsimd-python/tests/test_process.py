"""Threads, child processes, signals and memory."""

import multiprocessing
import signal
import subprocess
import sys
import threading
import time

import numpy as np
import pytest

import modsimd
from modsimd import Poly, convolve
from reference import residues

P = 998244353
RING = modsimd.NttRing(1 << 16, P, negacyclic=True)


@pytest.fixture(params=[1, 3])
def threads(request):
    modsimd.set_threads(request.param)
    yield request.param
    modsimd.set_threads(1)


def assert_square(length):
    square = convolve(np.ones(length, int), np.ones(length, int), P)
    rising = np.arange(1, 2 * length)
    assert np.array_equal(square, np.minimum(rising, rising[::-1]))


def test_settings(threads):
    assert modsimd.level() in ("portable", "sse4.2", "avx2", "avx512", "neon")
    for count in (0, -1, 10**30):
        with pytest.raises(ValueError, match="threads"):
            modsimd.set_threads(count)
    assert modsimd.threads() == threads
    assert_square(1 << 18)
    modsimd.release_caches()
    assert_square(1 << 18)


def meanwhile(call, action):
    """Repeats `call` on a thread until that releases the GIL, and then does `action`."""
    results = []
    has_seen = threading.Event()

    def work():
        while len(results) < 50 and not has_seen.is_set():
            results.append(call())

    # With so long an interval, this thread runs again only when the other gives up the GIL.
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=work)
        worker.start()
        has_seen.set()
        action()
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert 1 <= len(results) < 50
    return results[-1]


def test_a_long_call_releases_the_gil():
    f = Poly([1, *residues(1 << 18, P)], P)
    meanwhile(lambda: f.gcd(f).degree, lambda: None)


def test_a_writer_spoils_only_the_entries_that_it_writes(threads):
    a = np.ones(1 << 16, np.int64)
    is_done = threading.Event()

    def write():
        while not is_done.is_set():
            a[::2] = -1
            a[::2] = 2**62

    writer = threading.Thread(target=write)
    writer.start()
    try:
        for _ in range(10):
            product = convolve(a, [1] + [0] * 999, P)
            assert (product < P).all()
            assert (product[1 : len(a) : 2] == 1).all()
    finally:
        is_done.set()
        writer.join()


@pytest.mark.filterwarnings("ignore:.*dtype.*:DeprecationWarning")
@pytest.mark.parametrize(
    "change",
    [lambda a: a.resize(1, refcheck=False), lambda a: setattr(a, "dtype", np.int8)],
)
@pytest.mark.parametrize(
    ("shape", "call"),
    [
        (1 << 16, lambda a: convolve(a, a, P)),
        (1 << 16, lambda a: convolve([1, 2], a, P)),
        (1 << 16, lambda a: convolve(a, a)),
        ((256, 256), lambda a: modsimd.matmul(a, a, P)),
        (1 << 16, modsimd.Ntt(1 << 16, P).forward),
        (1 << 16, lambda a: RING.mul(a, a)),
    ],
)
def test_no_array_is_borrowed_without_the_gil(shape, call, change):
    a = np.ones(shape, np.int64)
    expected = call(a)
    assert np.array_equal(meanwhile(lambda: call(a), lambda: change(a)), expected)


def in_child(f):
    count = modsimd.threads()
    assert_square(1 << 18)
    modsimd.set_threads(2)
    assert_square(1 << 18)
    return count, f * f


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_child_processes(threads, method):
    assert_square(1 << 18)
    f = Poly([1, 2], P)
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert pool.apply_async(in_child, [f]).get(timeout=120) == (1, Poly([1, 4, 4], P))


@pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")
@pytest.mark.parametrize(
    "call",
    [
        lambda f, n: f.factor(),
        lambda f, n: pow(f.derivative(), n, f),
        lambda f, n: modsimd.pow(3, n, n),
    ],
)
def test_ctrl_c_stops_work_that_would_take_many_minutes(threads, call):
    f = Poly(residues(100_000, P), P)
    n = 7**400_000
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    start = time.monotonic()
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.3)
            call(f, n)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert time.monotonic() - start < 30
    assert_square(100)


WITH_LITTLE_MEMORY = """
import resource, numpy as np, modsimd
a, n = np.ones(1 << 24, np.int64), (1 << (1 << 29)) - 1
f, column = modsimd.Poly([1, 1], 7), a[: 1 << 14, None]
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (200 << 20),) * 2)
for call in [
    lambda: modsimd.convolve(a, a, 2**61 - 1),
    lambda: modsimd.convolve(a, a),
    lambda: modsimd.matmul(column, column.T, 7),
    lambda: modsimd.matmul(column, column.T),
    lambda: modsimd.mul(n, n),
    lambda: modsimd.to_str(n, 2),
    lambda: modsimd.pow(3, 10**10),
    lambda: modsimd.Ntt(1 << 30, 2**64 - 2**32 + 1),
    lambda: f.inv_series(10**9),
    lambda: f ** 10**9,
]:
    try:
        call()
    except MemoryError:
        print("refused")
print(modsimd.convolve([1, 1], [1, 1], 7))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_memory_that_cannot_be_had():
    output = subprocess.check_output([sys.executable, "-c", WITH_LITTLE_MEMORY], text=True)
    assert output == "refused\n" * 10 + "[1 2 1]\n"
