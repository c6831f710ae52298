"""Fast exact convolutions, NTTs, polynomials, matrix products and big-integer arithmetic.

>>> import modsimd
>>> modsimd.convolve([1, 2, 3], [4, 5], mod=998244353).tolist()
[4, 13, 22, 15]

Nothing overflows or rounds, and input is never changed. Nothing is constant-time.
"""

from . import _native
from ._integers import divmod, gcd, isqrt, mul, pow
from ._poly import Poly
from ._products import convolve, matmul
from ._settings import level, release_caches, set_threads, threads
from ._text import from_str, to_str
from ._transforms import Ntt, NttRing

__version__: str = _native.VERSION

__all__ = [
    "Ntt",
    "NttRing",
    "Poly",
    "convolve",
    "divmod",
    "from_str",
    "gcd",
    "isqrt",
    "level",
    "matmul",
    "mul",
    "pow",
    "release_caches",
    "set_threads",
    "threads",
    "to_str",
]
