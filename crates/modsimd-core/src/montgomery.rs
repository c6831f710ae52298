//! Montgomery reduction (REDC): the quotient is computed modulo `2^n`, from the low word.

use crate::error::Error;
use crate::inverse::inverse_mod_radix;
use crate::modulus::Modulus;
use crate::reduction::{Reduction, check_size};
use crate::sum::{self, subtract_multiple};
use crate::word::Word;

/// Montgomery's reduction (Function 13) for an odd modulus below `2^(n - SPARE)`.
///
/// It holds `x` as `x · 2^n mod p`. The multiple of `p` is subtracted, where the paper adds its
/// negative, so nothing overflows. `SPARE` is 1 or 0; a spare bit makes sums and vectors cheaper.
///
/// ```
/// use modsimd_core::{Montgomery, Reduction};
///
/// let r = Montgomery::<u64, 0>::new(u64::MAX - 58)?;
/// let x = r.encode(1 << 32);
/// assert_eq!(r.decode(r.mul(x, x)), 59);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[doc(alias("REDC"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Montgomery<W, const SPARE: u32> {
    p: W,
    inverse: W,
    radix_squared: W,
}

impl<W: Word, const SPARE: u32> Montgomery<W, SPARE> {
    /// Prepares to compute modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0, is even or has more than `n - SPARE` bits.
    pub fn new(p: W) -> Result<Self, Error> {
        Modulus::new(p)?.try_into()
    }

    /// The residue of `(low + high · 2^n) / 2^n`, for `high < p`.
    #[inline(always)]
    pub fn reduce_wide(&self, low: W, high: W) -> W {
        subtract_multiple(high, low.wrapping_mul(self.inverse), self.p)
    }

    /// Prepares products by the element `y`, which then take one multiplication less (Remark 8).
    #[inline]
    pub fn prepare(&self, y: W) -> MontgomeryFactor<W> {
        debug_assert!(y < self.p, "unreduced operand");
        MontgomeryFactor {
            p: self.p,
            y,
            scaled: y.wrapping_mul(self.inverse),
        }
    }

    /// `1 / p` modulo `2^n`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn inverse(&self) -> W {
        self.inverse
    }

    /// `2^2n` modulo `p`. A product by it encodes.
    #[doc(hidden)]
    #[inline(always)]
    pub fn radix_squared(&self) -> W {
        self.radix_squared
    }
}

impl<W: Word, const SPARE: u32> TryFrom<Modulus<W>> for Montgomery<W, SPARE> {
    type Error = Error;

    /// Needs no division.
    ///
    /// # Errors
    /// If the modulus is even, as `2^n` is, or has more than `n - SPARE` bits.
    #[inline]
    fn try_from(modulus: Modulus<W>) -> Result<Self, Error> {
        const { assert!(SPARE <= 1, "SPARE is 0 or 1") };
        let p = modulus.get();
        if p & W::ONE == W::ZERO {
            return Err(Error::EvenModulus);
        }
        check_size(p, W::BITS - SPARE)?;
        let inverse = inverse_mod_radix(p);
        let radix_squared = modulus.reduce_wide(W::ZERO, W::ZERO.wrapping_sub(p));
        Ok(Self {
            p,
            inverse,
            radix_squared,
        })
    }
}

impl<W: Word, const SPARE: u32> Reduction for Montgomery<W, SPARE> {
    type Word = W;
    type Element = W;

    #[inline]
    fn new(p: W) -> Result<Self, Error> {
        Self::new(p)
    }

    #[inline(always)]
    fn modulus(&self) -> W {
        self.p
    }

    #[inline(always)]
    fn encode(&self, x: W) -> W {
        self.mul(x, self.radix_squared)
    }

    #[inline(always)]
    fn decode(&self, x: W) -> W {
        self.reduce_wide(x, W::ZERO)
    }

    #[inline(always)]
    fn add(&self, x: W, y: W) -> W {
        if SPARE == 0 {
            sum::add(x, y, self.p)
        } else {
            sum::add_spare(x, y, self.p)
        }
    }

    #[inline(always)]
    fn sub(&self, x: W, y: W) -> W {
        sum::sub(x, y, self.p)
    }

    #[inline(always)]
    fn mul(&self, x: W, y: W) -> W {
        let (low, high) = x.mul_wide(y);
        self.reduce_wide(low, high)
    }
}

/// A fixed multiplicand in Montgomery's form, from [`Montgomery::prepare`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct MontgomeryFactor<W> {
    p: W,
    y: W,
    /// `y / p` modulo `2^n`: the paper's φ.
    scaled: W,
}

impl<W: Word> MontgomeryFactor<W> {
    /// `x · y / 2^n`, for any word `x`. It is in Montgomery's form if `x` is, and plain if not.
    #[inline(always)]
    pub fn mul(&self, x: W) -> W {
        subtract_multiple(x.mul_wide(self.y).1, x.wrapping_mul(self.scaled), self.p)
    }
}
