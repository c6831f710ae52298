//! Barrett's reduction: the quotient comes from a product with a scaled reciprocal.

use crate::error::Error;
use crate::reduction::{Reduction, ceil_log2, check_size};
use crate::word::Word;
use crate::{sum, wide};

/// Barrett's reduction (Function 6) for a modulus below `2^(n - SPARE)`.
///
/// `SPARE` is 2, 1 or 0, for the three columns of Table 3. The quotient is at most
/// `3 - SPARE` short. With a spare bit, sums are cheaper too.
///
/// ```
/// use modsimd_core::{Barrett, Reduction};
///
/// let r = Barrett::<u32, 2>::new(998_244_353)?;
/// assert_eq!(r.mul(998_244_352, 998_244_352), 1);
/// assert!(Barrett::<u32, 2>::new(1 << 30).is_err());
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Barrett<W, const SPARE: u32> {
    p: W,
    /// `q = 2^(s+t) / p`, rounded down. It saturates when `p` is 1 or 2.
    reciprocal: W,
    /// `s`.
    before: u32,
    /// `t - n`.
    after: u32,
}

impl<W: Word, const SPARE: u32> Barrett<W, SPARE> {
    /// Prepares to compute modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0 or has more than `n - SPARE` bits.
    pub fn new(p: W) -> Result<Self, Error> {
        const { assert!(SPARE <= 2, "SPARE is 0, 1 or 2") };
        check_size(p, W::BITS - SPARE)?;
        let before = ceil_log2(p).saturating_sub(SPARE.max(1));
        let after = u32::from(SPARE == 2 && p > W::ONE);
        let scale = W::ONE << (before + after);
        let reciprocal = if scale < p {
            wide::div((W::ZERO, scale), p)
        } else {
            W::MAX
        };
        Ok(Self {
            p,
            reciprocal,
            before,
            after,
        })
    }

    /// The residue of `low + high · 2^n`, which must be below `2^(n - SPARE) · p`.
    ///
    /// So `2^(n - SPARE) / p` products of residues may be summed before one reduction.
    #[inline(always)]
    pub fn reduce_wide(&self, low: W, high: W) -> W {
        debug_assert!(
            wide::less((low, high), wide::shr((W::ZERO, self.p), SPARE)),
            "value out of range"
        );
        let (top, overflow) = wide::shr((low, high), self.before);
        let mut quotient = top.mul_wide(self.reciprocal).1;
        if SPARE == 2 {
            let product = (quotient >> self.after).wrapping_mul(self.p);
            return sum::reduce_once_spare(low.wrapping_sub(product), self.p);
        }
        if SPARE == 0 {
            // Without a spare bit the shifted value has n + 1 bits.
            quotient = quotient.wrapping_add(W::ZERO.wrapping_sub(overflow) & self.reciprocal);
        }
        wide::correct(
            wide::sub((low, high), quotient.mul_wide(self.p)),
            self.p,
            SPARE,
        )
    }

    /// `q` and `s` of Table 3. `t` is `n + 1` with two spare bits and `p > 1`, and else `n`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reciprocal(&self) -> (W, u32) {
        (self.reciprocal, self.before)
    }
}

impl<W: Word, const SPARE: u32> Reduction for Barrett<W, SPARE> {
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
        x
    }

    #[inline(always)]
    fn decode(&self, x: W) -> W {
        x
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

/// Barrett's reduction without a correction (Function 7), for a modulus below `2^(n/2 - 1)`.
///
/// ```
/// use modsimd_core::{BarrettHalf, Reduction};
///
/// assert_eq!(BarrettHalf::<u32>::new(3329)?.mul(3000, 3000), 1713);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BarrettHalf<W> {
    p: W,
    /// `2^(n+r-1) / p`, rounded up.
    reciprocal: W,
    /// `r`.
    shift: u32,
}

impl<W: Word> BarrettHalf<W> {
    /// Prepares to compute modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0 or has more than `n / 2 - 1` bits.
    pub fn new(p: W) -> Result<Self, Error> {
        check_size(p, W::BITS / 2 - 1)?;
        let shift = ceil_log2(p);
        let scale = wide::shl((W::ONE << (W::BITS - 1), W::ZERO), shift);
        let reciprocal = wide::div(wide::add(scale, (p - W::ONE, W::ZERO)), p);
        Ok(Self {
            p,
            reciprocal,
            shift,
        })
    }

    /// The residue of any `x` below `2^(n-1)`.
    #[inline(always)]
    pub fn reduce(&self, x: W) -> W {
        debug_assert!(x.leading_zeros() > 0, "value out of range");
        let quotient = (x << 1).mul_wide(self.reciprocal).1 >> self.shift;
        x.wrapping_sub(quotient.wrapping_mul(self.p))
    }

    /// `(q, r)` such that `x / p` is the high word of `2x · q`, shifted right by `r`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn reciprocal(&self) -> (W, u32) {
        (self.reciprocal, self.shift)
    }
}

impl<W: Word> Reduction for BarrettHalf<W> {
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
        x
    }

    #[inline(always)]
    fn decode(&self, x: W) -> W {
        x
    }

    #[inline(always)]
    fn add(&self, x: W, y: W) -> W {
        sum::add_spare(x, y, self.p)
    }

    #[inline(always)]
    fn sub(&self, x: W, y: W) -> W {
        sum::sub(x, y, self.p)
    }

    #[inline(always)]
    fn mul(&self, x: W, y: W) -> W {
        debug_assert!(x < self.p && y < self.p, "unreduced operand");
        self.reduce(x.wrapping_mul(y))
    }
}
