//! Cyclic and negacyclic convolutions modulo an NTT prime, and their operands in the NTT domain.

use crate::error::Error;
use crate::kernels::passes::TransformWord;
use crate::plans::direction::Direction;
use crate::plans::ntt::Ntt;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Shared, shared, zeroed};
use modsimd_simd::{Isa, Slices};
use std::fmt;

/// Points multiplied at once, on the stack, when the transform is incomplete.
const RUN: usize = 128;

/// The negacyclic rings for which a standard fixes the root, as `(prime, len, root)`: ML-KEM (Kyber)
/// in FIPS 203, and ML-DSA (Dilithium) in FIPS 204.
const STANDARD_ROOTS: [(u64, usize, u64); 2] = [(3329, 256, 17), (8_380_417, 256, 1753)];

/// The ring of polynomials modulo a prime and `x^len - 1` (cyclic) or `x^len + 1` (negacyclic), where
/// `len` is a power of two. Lattice cryptography computes in such rings.
///
/// If the prime lacks the roots of unity for the last layer, as that of ML-KEM (Kyber) does, the NTT
/// is incomplete: it stops one layer early, and multiplies polynomials of degree 1. Coefficients may
/// be unreduced.
///
/// ```
/// use modsimd_fft::NttRing;
///
/// let ring = NttRing::negacyclic(3329u16, 256)?;
/// let mut a = [0; 256];
/// a[128] = 2;
/// assert_eq!(ring.mul(&a, &a)?[0], 3329 - 4); // x^256 = -1
///
/// // A sum of products needs only one inverse transform.
/// let (spectrum, mut sum) = (ring.forward(&a)?, ring.zero()?);
/// ring.mul_add_assign(&mut sum, &spectrum, &spectrum)?;
/// ring.mul_add_assign(&mut sum, &spectrum, &spectrum)?;
/// assert_eq!(ring.inverse(&sum)?[0], 3329 - 8);
/// # Ok::<(), modsimd_fft::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("Kyber", "ML-KEM", "Dilithium", "ML-DSA", "RLWE", "cyclotomic"))]
pub struct NttRing<W: TransformWord> {
    id: RingId<W>,
    ntt: Ntt<W>,
    slices: Slices<W>,
    /// If the transform is incomplete, the value of `x²` at each point. The even and the odd
    /// coefficients are then transformed apart, as polynomials in `x²`.
    squares: Option<Shared<Vec<W>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct RingId<W> {
    prime: W,
    len: usize,
    negacyclic: bool,
}

impl<W: TransformWord> RingId<W> {
    /// The transform of `points` values, on the standard's root if the ring has one.
    fn ntt(&self, points: usize) -> Result<Ntt<W>, Error> {
        if !self.negacyclic {
            return Ntt::new(self.prime, points);
        }
        let ntt = Ntt::negacyclic(self.prime, points)?;
        let ring = (self.prime.to_u64(), self.len);
        match STANDARD_ROOTS
            .iter()
            .find(|&&(prime, len, _)| (prime, len) == ring)
        {
            Some(&(.., root)) => ntt.with_root(W::from_u64(root)),
            None => Ok(ntt),
        }
    }
}

/// An element of an [`NttRing`] in the NTT domain, also called evaluation form. It is valid in every
/// ring with the same prime, length and sign.
///
/// [`NttRing::spectrum`] builds one from its values, and [`NttRing::values`] reads them back.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[doc(alias("fftRep", "FFTRep", "NTT domain", "evaluation form"))]
pub struct Spectrum<W> {
    ring: RingId<W>,
    values: Vec<W>,
}

impl<W: TransformWord> NttRing<W> {
    /// The cyclic ring, modulo `x^len - 1`.
    ///
    /// # Errors
    /// If `prime` is not prime, if `len` is not a power of two, if `len / 2` does not divide
    /// `prime - 1`, or if an allocation fails.
    pub fn cyclic(prime: W, len: usize) -> Result<Self, Error> {
        Self::new(prime, len, false)
    }

    /// The negacyclic ring, modulo `x^len + 1`.
    ///
    /// # Errors
    /// As [`cyclic`](Self::cyclic), but `prime` must be odd and `len` must divide `prime - 1`.
    pub fn negacyclic(prime: W, len: usize) -> Result<Self, Error> {
        Self::new(prime, len, true)
    }

    fn new(prime: W, len: usize, negacyclic: bool) -> Result<Self, Error> {
        let id = RingId {
            prime,
            len,
            negacyclic,
        };
        Error::check_power_of_two("the length of the ring", len)?;
        let (ntt, squares) = match id.ntt(len) {
            Err(Error::TooFewRoots {
                prime,
                len,
                longest,
                what,
            }) if len as u64 > 2 * longest => {
                return Err(Error::TooFewRoots {
                    prime,
                    len,
                    longest: 2 * longest,
                    what,
                });
            }
            Err(Error::TooFewRoots { .. }) => {
                let ntt = id.ntt(len / 2)?;
                let mut squares = zeroed(len / 2)?;
                match squares.get_mut(1) {
                    Some(coefficient) => *coefficient = W::ONE,
                    None => squares[0] = if negacyclic { prime - W::ONE } else { W::ONE },
                }
                ntt.forward(&mut squares)?;
                (ntt, Some(shared(squares)?))
            }
            ntt => (ntt?, None),
        };
        Ok(Self {
            id,
            slices: Slices::from(ntt.sequence(1).field.prime.modulus),
            ntt,
            squares,
        })
    }

    /// The same ring on another instruction set.
    ///
    /// # Errors
    /// If an allocation fails.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        Ok(Self {
            ntt: self.ntt.with_isa(isa)?,
            slices: self.slices.with_isa(isa),
            ..self
        })
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.ntt.isa()
    }

    /// The prime.
    pub fn prime(&self) -> W {
        self.id.prime
    }

    /// The number of coefficients of an element.
    #[allow(clippy::len_without_is_empty, reason = "the length is never 0")]
    pub fn len(&self) -> usize {
        self.id.len
    }

    /// The root of unity `ζ` that fixes the [values of a spectrum](Self::spectrum). It is 17 in the
    /// ring of ML-KEM, 1753 in that of ML-DSA, and otherwise the default of [`Ntt::root`].
    pub fn root(&self) -> W {
        self.ntt.root()
    }

    /// The product of `a` and `b`: their cyclic or negacyclic convolution.
    ///
    /// # Errors
    /// If a slice does not have the ring's length, or if an allocation fails.
    #[doc(alias("cyclic convolution", "negacyclic convolution"))]
    pub fn mul(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(self.len())?;
        self.mul_into(&mut out, a, b, &mut Scratch::pooled())?;
        Ok(out)
    }

    /// [`mul`](Self::mul) into `out`.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the output", out.len(), self.len())?;
        let (x, y) = scratch.take(2 * self.len())?.split_at_mut(self.len());
        self.evaluate(x, a)?;
        self.evaluate(y, b)?;
        self.mul_values(x, None, y);
        self.interpolate(out, x)
    }

    /// The spectrum of 0, from which to accumulate.
    ///
    /// # Errors
    /// If an allocation fails.
    pub fn zero(&self) -> Result<Spectrum<W>, Error> {
        Ok(Spectrum {
            ring: self.id,
            values: zeroed(self.len())?,
        })
    }

    /// The spectrum of `a`, by a forward NTT.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    #[doc(alias("TofftRep", "ToFFTRep"))]
    pub fn forward(&self, a: &[W]) -> Result<Spectrum<W>, Error> {
        let mut out = self.zero()?;
        self.forward_into(&mut out, a)?;
        Ok(out)
    }

    /// [`forward`](Self::forward) into `out`.
    ///
    /// # Errors
    /// If `a` does not have the ring's length, or if `out` belongs to another ring.
    pub fn forward_into(&self, out: &mut Spectrum<W>, a: &[W]) -> Result<(), Error> {
        self.check(&[out])?;
        self.evaluate(&mut out.values, a)
    }

    /// The coefficients of a spectrum, by an inverse NTT.
    ///
    /// # Errors
    /// If it belongs to another ring, or if an allocation fails.
    #[doc(alias("FromfftRep", "FromFFTRep"))]
    pub fn inverse(&self, spectrum: &Spectrum<W>) -> Result<Vec<W>, Error> {
        let mut out = zeroed(self.len())?;
        self.inverse_into(&mut out, spectrum, &mut Scratch::pooled())?;
        Ok(out)
    }

    /// [`inverse`](Self::inverse) into `out`.
    ///
    /// # Errors
    /// As [`inverse`](Self::inverse), or if `out` does not have the ring's length.
    pub fn inverse_into(
        &self,
        out: &mut [W],
        spectrum: &Spectrum<W>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.check(&[spectrum])?;
        Error::check_len("the output", out.len(), self.len())?;
        let values = scratch.take(self.len())?;
        values.copy_from_slice(&spectrum.values);
        self.interpolate(out, values)
    }

    /// The spectrum that has these values, which may be unreduced.
    ///
    /// Point `i` is `ζ^rev(i)` in a cyclic ring and `ζ^(2 rev(i) + 1)` in a negacyclic one, where `ζ`
    /// is the [`root`](Self::root) and `rev` is the bit reversal. If the NTT is complete, there are
    /// `len` points, and value `i` is the polynomial at point `i`. If not, there are `len / 2`, and
    /// values `2i` and `2i + 1` are the remainder modulo `x² - (point i)`, constant term first.
    ///
    /// For ML-KEM and ML-DSA these are the NTT representations of FIPS 203 and FIPS 204.
    /// **Nothing here is constant-time**, so timing may give away a secret key.
    ///
    /// ```
    /// use modsimd_fft::NttRing;
    ///
    /// let ring = NttRing::negacyclic(3329u16, 256)?;
    /// let x = ring.spectrum(&[[0, 1]; 128].concat())?;
    /// let mut square = x.clone();
    /// ring.mul_assign(&mut square, &x)?;
    /// assert_eq!(ring.values(&square)?[..4], [17, 0, 3329 - 17, 0]);
    /// assert_eq!(ring.inverse(&square)?[..4], [0, 0, 1, 0]);
    /// # Ok::<(), modsimd_fft::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `values` does not have the ring's length, or if an allocation fails.
    pub fn spectrum(&self, values: &[W]) -> Result<Spectrum<W>, Error> {
        Error::check_len("the list of values", values.len(), self.len())?;
        let mut out = self.zero()?;
        self.to_planes(&mut out.values, values);
        self.slices.reduce_assign(&mut out.values);
        Ok(out)
    }

    /// The values of a spectrum, below the prime and in the order that [`spectrum`](Self::spectrum) takes.
    ///
    /// # Errors
    /// If it belongs to another ring, or if an allocation fails.
    pub fn values(&self, spectrum: &Spectrum<W>) -> Result<Vec<W>, Error> {
        self.check(&[spectrum])?;
        let mut out = zeroed(self.len())?;
        self.to_pairs(&mut out, &spectrum.values);
        Ok(out)
    }

    /// `acc += b`.
    ///
    /// # Errors
    /// If a spectrum belongs to another ring.
    pub fn add_assign(&self, acc: &mut Spectrum<W>, b: &Spectrum<W>) -> Result<(), Error> {
        self.check(&[acc, b])
            .map(|()| self.slices.add_assign(&mut acc.values, &b.values))
    }

    /// `acc -= b`.
    ///
    /// # Errors
    /// If a spectrum belongs to another ring.
    pub fn sub_assign(&self, acc: &mut Spectrum<W>, b: &Spectrum<W>) -> Result<(), Error> {
        self.check(&[acc, b])
            .map(|()| self.slices.sub_assign(&mut acc.values, &b.values))
    }

    /// `acc *= b`.
    ///
    /// # Errors
    /// If a spectrum belongs to another ring.
    #[doc(alias("MultiplyNTTs", "pointwise"))]
    pub fn mul_assign(&self, acc: &mut Spectrum<W>, b: &Spectrum<W>) -> Result<(), Error> {
        self.check(&[acc, b])
            .map(|()| self.mul_values(&mut acc.values, None, &b.values))
    }

    /// `acc += a b`.
    ///
    /// # Errors
    /// If a spectrum belongs to another ring.
    pub fn mul_add_assign(
        &self,
        acc: &mut Spectrum<W>,
        a: &Spectrum<W>,
        b: &Spectrum<W>,
    ) -> Result<(), Error> {
        self.check(&[acc, a, b])
            .map(|()| self.mul_values(&mut acc.values, Some(&a.values), &b.values))
    }

    fn check(&self, spectra: &[&Spectrum<W>]) -> Result<(), Error> {
        if spectra.iter().all(|spectrum| spectrum.ring == self.id) {
            Ok(())
        } else {
            Err(Error::ForeignSpectrum)
        }
    }

    fn evaluate(&self, values: &mut [W], coefficients: &[W]) -> Result<(), Error> {
        Error::check_len("an operand", coefficients.len(), self.len())?;
        self.to_planes(values, coefficients);
        self.ntt
            .transform_many(Direction::Forward, values, &mut Scratch::new())
    }

    fn interpolate(&self, coefficients: &mut [W], values: &mut [W]) -> Result<(), Error> {
        self.ntt
            .transform_many(Direction::Inverse, values, &mut Scratch::new())?;
        self.to_pairs(coefficients, values);
        Ok(())
    }

    /// Copies `input`. If the transform is incomplete, the even entries go first and the odd ones last.
    fn to_planes(&self, out: &mut [W], input: &[W]) {
        match self.squares {
            Some(_) => self.ntt.transpose(out, input, [self.ntt.len(), 2]),
            None => out.copy_from_slice(input),
        }
    }

    /// Undoes [`to_planes`](Self::to_planes).
    fn to_pairs(&self, out: &mut [W], input: &[W]) {
        match self.squares {
            Some(_) => self.ntt.transpose(out, input, [2, self.ntt.len()]),
            None => out.copy_from_slice(input),
        }
    }

    /// `acc += a b`, or `acc *= b` without `a`.
    fn mul_values(&self, acc: &mut [W], a: Option<&[W]>, b: &[W]) {
        let slices = &self.slices;
        let Some(squares) = &self.squares else {
            return match a {
                Some(a) => slices.mul_add_assign(acc, a, b),
                None => slices.mul_assign(acc, b),
            };
        };
        let (half, mut product) = (squares.len(), [[W::ZERO; RUN]; 2]);
        for (squares, start) in squares.chunks(RUN).zip((0..).step_by(RUN)) {
            let ranges = [start, half + start].map(|start| start..start + squares.len());
            let [[a0, a1], [b0, b1]] =
                [a.unwrap_or(acc), b].map(|x| ranges.clone().map(|range| &x[range]));
            let [even, odd] = product.each_mut().map(|part| &mut part[..squares.len()]);
            // (a0 + a1 x)(b0 + b1 x) = a0 b0 + a1 b1 x² + (a0 b1 + a1 b0) x
            slices.mul_into(even, a1, b1);
            slices.mul_assign(even, squares);
            slices.mul_add_assign(even, a0, b0);
            slices.mul_into(odd, a0, b1);
            slices.mul_add_assign(odd, a1, b0);
            for (range, part) in ranges.into_iter().zip([even, odd]) {
                match a {
                    Some(_) => slices.add_assign(&mut acc[range], part),
                    None => acc[range].copy_from_slice(part),
                }
            }
        }
    }
}

impl<W: TransformWord> fmt::Debug for NttRing<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("NttRing")
            .field("len", &self.len())
            .field("ntt", &self.ntt)
            .finish()
    }
}
