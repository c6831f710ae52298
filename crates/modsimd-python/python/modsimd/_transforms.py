"""The number-theoretic transform and the lattice ring."""

from functools import partial
from operator import index
from typing import Any, SupportsIndex

import numpy as np

from . import _native
from ._input import Array, Matrix, Vector, integers, modulus, size


class _Plan:
    """What a transform and a ring share. Both are shown and pickled as the call that makes them."""

    _plan: _native.Ntt | _native.NttRing

    def __init__(self, length: SupportsIndex, mod: SupportsIndex, **options: Any) -> None:
        self._length = size(length)
        self._mod = modulus(mod)
        self._options = options
        if self._mod == 2**64:
            raise ValueError("2**64 is not prime, and a transform needs a prime modulus")

    @property
    def length(self) -> int:
        """The number of coefficients."""
        return self._length

    @property
    def mod(self) -> int:
        """The prime."""
        return self._mod

    @property
    def root(self) -> int:
        """The root of unity at whose powers the values are taken."""
        return self._plan.root()

    def __repr__(self) -> str:
        options = "".join(f", {name}={value}" for name, value in self._options.items())
        return f"{type(self).__name__}({self._length}, mod={self._mod}{options})"

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(type(self), **self._options), (self._length, self._mod)

    def _read(self, values: object, ndim: int = 1) -> Array:
        array = integers(values, ndim, self._mod)
        if array.shape[-1] != self._length:
            raise ValueError(f"the length is {array.shape[-1]}, but must be {self._length}")
        return array


class Ntt(_Plan):
    """The number-theoretic transform of one length modulo one prime below 2**64.

    Value `i` is the polynomial at `root**i`, or at `root**(2*i + 1)` if `negacyclic`. The length
    is a power of two. The order of the root, which must divide `mod - 1`, is the length, or twice
    that if `negacyclic`. The default root is a power of the least primitive root.

    With `bit_reversed`, `i` has its bits mirrored. That is faster, and a cyclic transform may then
    have any length: it gives the first values of that of the next power of two.

    >>> ntt = Ntt(4, mod=17)
    >>> ntt.root, ntt.forward([0, 1, 0, 0]).tolist()
    (13, [1, 13, 16, 4])
    """

    __module__ = "modsimd"
    _plan: _native.Ntt

    def __init__(
        self,
        length: SupportsIndex,
        mod: SupportsIndex,
        *,
        negacyclic: bool = False,
        bit_reversed: bool = False,
        root: SupportsIndex | None = None,
    ) -> None:
        negacyclic, bit_reversed = bool(negacyclic), bool(bit_reversed)
        root = None if root is None else index(root) % modulus(mod)
        super().__init__(length, mod, negacyclic=negacyclic, bit_reversed=bit_reversed, root=root)
        self._plan = _native.Ntt(self.length, self.mod, negacyclic, bit_reversed, root)

    def forward(self, coefficients: Vector | Matrix) -> Array:
        """The values of a sequence of coefficients, or those of each row of a matrix."""
        return self._transform(coefficients, is_inverse=False)

    def inverse(self, values: Vector | Matrix) -> Array:
        """Undoes `forward`."""
        return self._transform(values, is_inverse=True)

    def _transform(self, data: Any, is_inverse: bool) -> Array:
        if isinstance(data, (list, tuple)):
            has_rows = len(data) > 0 and np.iterable(data[0])
        else:
            has_rows = getattr(data, "ndim", 1) > 1
        array = self._read(data, 2 if has_rows else 1)
        shape = array.shape  # Another thread may resize the array once it is copied.
        return self._plan.transform(array, is_inverse).reshape(shape)


class NttRing(_Plan):
    """Polynomials modulo a prime and `x**length + 1` if `negacyclic`, or else `x**length - 1`.

    The length is a power of two that divides `mod - 1`; a cyclic ring may be twice as long. Spectra
    are in bit-reversed order, and for ML-KEM and ML-DSA they are those of FIPS 203 and FIPS 204.
    Nothing is constant-time, so timing may give away a secret key.

    >>> ring = NttRing(4, mod=17, negacyclic=True)
    >>> ring.mul([0, 0, 1, 0], [0, 0, 1, 1]).tolist()
    [16, 16, 0, 0]
    """

    __module__ = "modsimd"
    _plan: _native.NttRing

    def __init__(self, length: SupportsIndex, mod: SupportsIndex, *, negacyclic: bool) -> None:
        super().__init__(length, mod, negacyclic=bool(negacyclic))
        self._plan = _native.NttRing(self.length, self.mod, bool(negacyclic))

    def mul(self, a: Vector, b: Vector) -> Array:
        """The product of two elements, each of `length` coefficients."""
        return self._plan.mul(self._read(a), self._read(b))

    def forward(self, coefficients: Vector) -> Array:
        """The spectrum of an element. The spectrum of a sum is the sum of the spectra."""
        return self._plan.forward(self._read(coefficients))

    def inverse(self, spectrum: Vector) -> Array:
        """The coefficients of the element that has this spectrum, which may be unreduced."""
        return self._plan.inverse(self._read(spectrum))

    def mul_spectra(self, a: Vector, b: Vector) -> Array:
        """The spectrum of the product of the elements that have these spectra."""
        return self._plan.mul_spectra(self._read(a), self._read(b))
