"""The instruction set, the threads and the caches."""

from . import _native
from ._input import Integer, integer, shown

MOST_THREADS = 1024


def level() -> str:
    """The instruction set in use, which is the best of this CPU: "avx2" or "neon", for example."""
    return _native.level()


def threads() -> int:
    """The number of threads that a long call may use. It is 1 at first, and again after `fork`."""
    return _native.threads()


def set_threads(count: Integer) -> None:
    """Lets long calls use `count` threads, from 1 to 1024. Results do not depend on it.

    Raises `RuntimeError`, and changes nothing, if the system cannot start them.
    """
    count = integer(count, "the number of threads")
    if not 1 <= count <= MOST_THREADS:
        raise ValueError(
            f"the number of threads must be from 1 to {MOST_THREADS}, not {shown(count)}"
        )
    _native.set_threads(count)


def release_caches() -> None:
    """Frees the caches: at most 128 MiB of twiddle factors and 1 GiB of scratch."""
    _native.release_caches()
