//! Montgomery's reduction: the quotient is found from the low word, 2-adically.

use crate::error::Error;
use crate::modulus::Modulus;
use crate::reduction::Reduction;
use crate::sum;
use crate::word::Word;

/// Montgomery's reduction (Function 13) for any odd modulus. It holds `x` as `x · 2^n mod p`.
///
/// The multiple of `p` is subtracted, where the paper adds its negative. That cannot overflow, so
/// one form serves with and without a spare bit.
///
/// ```
/// use modsimd_core::{Montgomery, Reduction};
///
/// let r = Montgomery::new(u64::MAX - 58)?;
/// let x = r.encode(1 << 32);
/// assert_eq!(r.decode(r.mul(x, x)), 59);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Montgomery<W> {
    p: W,
    inverse: W,
    radix_squared: W,
}

impl<W: Word> Montgomery<W> {
    /// The residue of `(low + high · 2^n) / 2^n`, for `high < p`.
    #[inline(always)]
    pub fn reduce_wide(&self, low: W, high: W) -> W {
        self.subtract_multiple(high, low.wrapping_mul(self.inverse))
    }

    /// Prepares products by the element `y`, which then take one multiplication less (Remark 8).
    #[inline]
    pub fn prepare(&self, y: W) -> MontgomeryFactor<W> {
        debug_assert!(y < self.p, "unreduced operand");
        MontgomeryFactor {
            reduction: *self,
            y,
            scaled: y.wrapping_mul(self.inverse),
        }
    }

    /// `1 / p` modulo `2^n`.
    #[inline(always)]
    pub fn inverse(&self) -> W {
        self.inverse
    }

    /// `2^2n` modulo `p`. A product by it encodes.
    #[inline(always)]
    pub fn radix_squared(&self) -> W {
        self.radix_squared
    }

    /// The low words cancel, so only the high ones are subtracted.
    #[inline(always)]
    fn subtract_multiple(&self, high: W, quotient: W) -> W {
        sum::sub(high, quotient.mul_wide(self.p).1, self.p)
    }
}

impl<W: Word> TryFrom<Modulus<W>> for Montgomery<W> {
    type Error = Error;

    /// Needs no division.
    #[inline]
    fn try_from(modulus: Modulus<W>) -> Result<Self, Error> {
        let p = modulus.get();
        if p & W::ONE == W::ZERO {
            return Err(Error::EvenModulus);
        }
        // `3p xor 2` is right to five bits, and each of Newton's steps doubles that.
        let two = W::from_u64(2);
        let mut inverse = p.wrapping_mul(W::from_u64(3)) ^ two;
        for _ in 2..W::BITS.ilog2() {
            inverse = inverse.wrapping_mul(two.wrapping_sub(p.wrapping_mul(inverse)));
        }
        let radix_squared = modulus.reduce_wide(W::ZERO, W::ZERO.wrapping_sub(p));
        Ok(Self {
            p,
            inverse,
            radix_squared,
        })
    }
}

impl<W: Word> Reduction for Montgomery<W> {
    type Word = W;
    type Element = W;

    fn new(p: W) -> Result<Self, Error> {
        Modulus::new(p)?.try_into()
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
        sum::add(x, y, self.p)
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
    reduction: Montgomery<W>,
    y: W,
    /// `y / p` modulo `2^n`: the paper's φ.
    scaled: W,
}

impl<W: Word> MontgomeryFactor<W> {
    /// `x · y / 2^n`, for any word `x`. It is in Montgomery's form if `x` is, and plain if not.
    #[inline(always)]
    pub fn mul(&self, x: W) -> W {
        self.reduction
            .subtract_multiple(x.mul_wide(self.y).1, x.wrapping_mul(self.scaled))
    }
}
