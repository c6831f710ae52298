"""The number-theoretic transform (NTT), and the rings modulo x**n ± 1 that it multiplies in."""

from functools import partial
from typing import Any

from . import _native
from ._input import (
    Array,
    Integer,
    Matrix,
    Vector,
    integer,
    integers,
    is_sequence,
    modulus,
    sequence,
    size,
)


class _Plan:
    """What a transform and a ring share. Both are shown and pickled as the call that makes them."""

    _plan: _native.Ntt | _native.NttRing

    def __init__(self, length: Integer, mod: Integer, **options: Any) -> None:
        self._length = size(length)
        self._mod = modulus(mod)
        self._options = options
        if self._mod == 2**64:
            raise ValueError("the modulus 2**64 is not prime, which an NTT needs")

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

    def _read(self, values: object, name: str, ndim: int = 1) -> Array:
        array = integers(values, ndim, self._mod, name)
        if array.shape[-1] != self._length:
            whose = name if ndim == 1 else f"each row of {name}"
            raise ValueError(f"{whose} must have length {self._length}, not {array.shape[-1]}")
        return array


class Ntt(_Plan):
    """The number-theoretic transform (NTT) of one length modulo one prime below 2**64.

    Value `i` is the polynomial at `root**i`, or at `root**(2*i + 1)` if `negacyclic`. The length
    is a power of two. The order of the root, which must divide `mod - 1`, is the length, or twice
    that if `negacyclic`. The default root is a power of the least primitive root.

    With `bit_reversed`, the values come in bit-reversed order. That is faster, and a cyclic NTT may
    then have any length: this is van der Hoeven's truncated Fourier transform (TFT), which gives
    the first values of the NTT of the next power of two.

    >>> ntt = Ntt(4, mod=17)
    >>> ntt.root, ntt.forward([0, 1, 0, 0]).tolist()
    (13, [1, 13, 16, 4])
    """

    __module__ = "modsimd"
    _plan: _native.Ntt

    def __init__(
        self,
        length: Integer,
        mod: Integer,
        *,
        negacyclic: bool = False,
        bit_reversed: bool = False,
        root: Integer | None = None,
    ) -> None:
        negacyclic, bit_reversed = bool(negacyclic), bool(bit_reversed)
        root = None if root is None else integer(root, "the root") % modulus(mod)
        super().__init__(length, mod, negacyclic=negacyclic, bit_reversed=bit_reversed, root=root)
        self._plan = _native.Ntt(self.length, self.mod, negacyclic, bit_reversed, root)

    def forward(self, coefficients: Vector | Matrix) -> Array:
        """The values of a sequence of coefficients, or those of each row of a matrix."""
        return self._transform(coefficients, "coefficients", is_inverse=False)

    def inverse(self, values: Vector | Matrix) -> Array:
        """The inverse NTT, which undoes `forward`."""
        return self._transform(values, "values", is_inverse=True)

    def _transform(self, data: object, name: str, is_inverse: bool) -> Array:
        data = sequence(data, name)
        if isinstance(data, list):
            has_rows = len(data) > 0 and type(data[0]) is not int and is_sequence(data[0])
        else:
            has_rows = data.ndim > 1
        return self._plan.transform(self._read(data, name, 2 if has_rows else 1), is_inverse)


class NttRing(_Plan):
    """Polynomials modulo a prime and `x**length + 1` if `negacyclic`, or else `x**length - 1`.

    The length is a power of two that divides `mod - 1`; a cyclic ring may be twice as long.

    A spectrum is an element's NTT, in bit-reversed order. For ML-KEM (Kyber) and ML-DSA (Dilithium)
    it is that of FIPS 203 and FIPS 204. Nothing is constant-time, so timing may leak a secret key.

    >>> ring = NttRing(4, mod=17, negacyclic=True)
    >>> ring.mul([0, 0, 1, 0], [0, 0, 1, 1]).tolist()
    [16, 16, 0, 0]
    """

    __module__ = "modsimd"
    _plan: _native.NttRing

    def __init__(self, length: Integer, mod: Integer, *, negacyclic: bool) -> None:
        super().__init__(length, mod, negacyclic=bool(negacyclic))
        self._plan = _native.NttRing(self.length, self.mod, bool(negacyclic))

    def mul(self, a: Vector, b: Vector) -> Array:
        """The product of two elements, each of `length` coefficients."""
        return self._plan.mul(*self._read_pair(a, b))

    def forward(self, coefficients: Vector) -> Array:
        """The spectrum of an element. The spectrum of a sum is the sum of the spectra."""
        return self._plan.forward(self._read(coefficients, "coefficients"))

    def inverse(self, spectrum: Vector) -> Array:
        """The coefficients of the element that has this spectrum, which may be unreduced."""
        return self._plan.inverse(self._read(spectrum, "spectrum"))

    def mul_spectra(self, a: Vector, b: Vector) -> Array:
        """The spectrum of the product of the elements that have these spectra."""
        return self._plan.mul_spectra(*self._read_pair(a, b))

    def _read_pair(self, a: Vector, b: Vector) -> tuple[Array, Array]:
        left = self._read(a, "a")
        return left, left if b is a else self._read(b, "b")
