"""Threads, child processes, signals, rounding modes and memory."""

import contextlib
import ctypes
import ctypes.util
import multiprocessing
import platform
import random
import signal
import subprocess
import sys
import threading
from collections import deque

import flint
import numpy as np
import pytest

import modsimd
from modsimd import Poly, _native, convolve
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
    results = deque(maxlen=1)
    has_seen = threading.Event()
    # On a busy machine, a short release can be missed many times.
    tries = iter(range(20_000))

    def work():
        for _ in tries:
            results.append(call())
            if has_seen.is_set():
                return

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
    assert next(tries, None) is not None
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


WITH_ITS_PARENTS_ID = """
import ctypes, os, signal, sys
NEW_USERS, NEW_IDS = 0x10000000, 0x20000000

def become_process_1(flags):
    if ctypes.CDLL(None).unshare(flags) != 0:
        sys.exit(77)
    if child := os.fork():
        sys.exit(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    # Process 1 ignores a signal that it has no handler for.
    signal.signal(signal.SIGALRM, lambda *_: os._exit(1))
    signal.alarm(60)

become_process_1(NEW_USERS | NEW_IDS)
import modsimd
modsimd.set_threads(2)
parent = os.getpid()
become_process_1(NEW_IDS)
assert os.getpid() == parent and modsimd.threads() == 1
print(modsimd.convolve([1] * 50_000, [1] * 50_000, 998244353).max())
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs PID namespaces")
def test_a_child_with_its_parents_process_id():
    result = subprocess.run([sys.executable, "-c", WITH_ITS_PARENTS_ID], stdout=subprocess.PIPE)
    if result.returncode == 77:
        pytest.skip("PID namespaces are not permitted")
    assert (result.returncode, result.stdout) == (0, b"50000\n")


needs_timer = pytest.mark.skipif(sys.platform == "win32", reason="needs an interval timer")


@contextlib.contextmanager
def alarm(handler, seconds):
    """Calls `handler` after so much CPU time, which a busy machine does not use up."""
    previous = signal.signal(signal.SIGPROF, handler)
    signal.setitimer(signal.ITIMER_PROF, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def poly(length, seed=0, constant=1):
    return Poly(np.append(np.uint64(constant), residues(length, P, seed)), P)


def number(bits, seed=0):
    return random.Random(seed).getrandbits(bits) | 1 << bits | 1


def ones(rows, cols, value=1):
    return np.full((rows, cols), value, object if value >> 63 else np.int64)


# Each makes a call that lasts many checks for signals. Some would take hours.
LONG_CALLS = {
    "pow": lambda: (modsimd.pow, 3, 10**9),
    "pow mod": lambda: (modsimd.pow, 3, number(10**6), number(10**6)),
    "inverse": lambda: (modsimd.pow, number(5 * 10**7), -1, number(5 * 10**7, 1)),
    "gcd": lambda: (modsimd.gcd, number(5 * 10**7), number(5 * 10**7, 1)),
    "divmod": lambda: (modsimd.divmod, number(10**9), number(10**7, 1)),
    "isqrt": lambda: (modsimd.isqrt, number(10**9)),
    "to_str": lambda: (modsimd.to_str, number(2 * 10**8)),
    "from_str": lambda: (modsimd.from_str, "7" * 10**8),
    "matmul mod": lambda: (modsimd.matmul, ones(20_000, 600), ones(600, 600), 2**64 - 59),
    "matmul": lambda: (modsimd.matmul, ones(500, 500, 3**300), ones(500, 500, 3**300)),
    "Poly power": lambda: (pow, poly(10**5), number(10**6), poly(10**5, 1)),
    "Poly inverse": lambda: (pow, poly(10**6), -1, poly(10**6, 1)),
    "Poly gcd": lambda: (Poly.gcd, poly(2 * 10**6), poly(2 * 10**6, 1)),
    "extended_gcd": lambda: (Poly.extended_gcd, poly(10**6), poly(10**6, 1)),
    "exp_series": lambda: (Poly.exp_series, poly(1000, constant=0), 2 * 10**7),
    "compose": lambda: (poly(5000), poly(2000)),
    "multipoint": lambda: (poly(4 * 10**6), range(4 * 10**6)),
    "interpolate": lambda: (Poly.interpolate, range(4 * 10**6), range(4 * 10**6), P),
    "roots": lambda: (Poly.roots, poly(10**6)),
    "factor": lambda: (Poly.factor, poly(10**6)),
    "is_irreducible": lambda: (Poly.is_irreducible, poly(10**6)),
}


@needs_timer
@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_is_answered_inside_a_long_call(name):
    """A call that does not poll returns its result, and only then runs the handler."""
    function, *arguments = LONG_CALLS[name]()
    events = []

    def profile(frame, event, callee):
        # The alarm starts with the native call, so that it cannot land in a conversion.
        if event.startswith("c_") and is_computation(callee):
            events.append(event)
            if event == "c_call":
                signal.setitimer(signal.ITIMER_PROF, 0.02)

    with alarm(signal.default_int_handler, 0), pytest.raises(KeyboardInterrupt):
        sys.setprofile(profile)
        try:
            function(*arguments)
        finally:
            sys.setprofile(None)
    assert events[-1] == "c_exception"
    assert_square(100)


def is_computation(callee):
    is_native = isinstance(callee.__self__, _native.Ring) or callee.__module__ == _native.__name__
    return is_native and callee.__name__ not in ("list_to_words", "matmul_small", "normalize")


@needs_timer
@pytest.mark.parametrize("name", ["pow mod", "Poly power", "factor"])
def test_ctrl_c_stops_hours_of_work_and_no_other_call(threads, name):
    function, *arguments = LONG_CALLS[name]()
    a, b = number(10**6), number(10**6, 1)
    expected = int(flint.fmpz(a).gcd(b))
    results = []
    is_done = threading.Event()

    def bystander():
        while not is_done.is_set():
            results.append(modsimd.gcd(a, b))

    def handler(*_):
        results.append(modsimd.gcd(a, b))
        raise KeyboardInterrupt

    other = threading.Thread(target=bystander)
    other.start()
    try:
        with pytest.raises(KeyboardInterrupt), alarm(handler, 0.2):
            function(*arguments)
    finally:
        is_done.set()
        other.join()
    assert len(results) >= 2 and set(results) == {expected}


# The values of FE_TONEAREST, FE_DOWNWARD, FE_UPWARD and FE_TOWARDZERO.
ROUNDING_MODES = {"x86_64": [0, 0x400, 0x800, 0xC00], "arm64": [0, 2 << 22, 1 << 22, 3 << 22]}
ROUNDING_MODES["aarch64"] = ROUNDING_MODES["arm64"]


@pytest.fixture(scope="module")
def exact_results():
    """Calls on each engine that computes in floats, with their results by python-flint."""
    a, b = 3**130_000, 7**70_000
    x, y = flint.fmpz(a), flint.fmpz(b)
    cases = [
        (lambda: modsimd.mul(3**13_000, 7**7000), 3**13_000 * 7**7000),
        (lambda: modsimd.mul(a << 10**6, b), int(x * y) << 10**6),
        (lambda: modsimd.divmod(a * a, b), (int(x * x // y), int(x * x % y))),
        (lambda: modsimd.gcd(a * 1001, b), int((x * 1001).gcd(y))),
        (lambda: modsimd.isqrt(b * 2), int((y * 2).isqrt())),
        (lambda: modsimd.to_str(a), x.str()),
    ]
    for mod in (10**9 + 7, 2**50 - 27, 2**61 - 1):
        for length in (200, 40_000):
            f = residues(length, mod).tolist()
            square = [int(c) for c in (flint.nmod_poly(f, mod) ** 2).coeffs()]
            cases.append((lambda f=f, mod=mod: convolve(f, f, mod).tolist(), square))
        m = residues((8, 8), mod).astype(object)
        cases.append(
            (lambda m=m, mod=mod: modsimd.matmul(m, m, mod).tolist(), (m @ m % mod).tolist())
        )
    return cases


@pytest.mark.skipif(platform.machine() not in ROUNDING_MODES, reason="needs the modes' values")
@pytest.mark.parametrize("index", range(4))
@pytest.mark.parametrize("count", [1, 2])
def test_every_rounding_mode(exact_results, index, count):
    libm = ctypes.CDLL(ctypes.util.find_library("m"))
    mode = ROUNDING_MODES[platform.machine()][index]

    def rounded(one=1.0, tiny=2.0**-60):
        """What the vector unit does, which `fegetround` does not read on x86."""
        return one + tiny, one - tiny, -one + tiny

    try:
        assert libm.fesetround(mode) == 0
        before = rounded()
        # New threads inherit the mode, and new twiddle factors are computed in it.
        modsimd.set_threads(count)
        modsimd.release_caches()
        wrong = [i for i, (call, expected) in enumerate(exact_results) if call() != expected]
        after = libm.fegetround(), rounded()
    finally:
        libm.fesetround(0)
        modsimd.set_threads(1)
    assert not wrong
    assert after == (mode, before)
    assert (before == rounded()) == (mode == 0)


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
    lambda: modsimd.Poly([1, 1, 2], 4) ** 10**9,
    lambda: modsimd.convolve(range(10**8), [1]),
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
    assert output == "refused\n" * 12 + "[1 2 1]\n"


WITH_ROOM_FOR_ONE_COPY = """
import resource, numpy as np, modsimd
f, column = modsimd.Poly([1, 1], 998244353), np.ones((15_000, 1), np.int64)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + (2 << 30),) * 2)
faults = resource.getrusage(resource.RUSAGE_SELF).ru_minflt
for call in [
    lambda: modsimd.pow(3, 7 * 10**9),
    lambda: modsimd.matmul(column, column.T, 7),
    lambda: f.inv_series(2 * 10**8),
    lambda: f ** (2 * 10**8),
    lambda: modsimd.Poly([1, 1, 2], 4) ** 2**40,
]:
    try:
        call()
    except MemoryError:
        print("refused")
print(resource.getrusage(resource.RUSAGE_SELF).ru_minflt - faults < 200)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space")
def test_a_job_is_refused_before_it_touches_memory():
    output = subprocess.check_output([sys.executable, "-c", WITH_ROOM_FOR_ONE_COPY], text=True)
    assert output == "refused\n" * 5 + "True\n"
