//! Shoup's multiplication by a fixed multiplicand, whose quotient by the modulus is precomputed.

use core::hint::select_unpredictable;

use crate::error::Error;
use crate::modulus::Modulus;
use crate::reduction::check_size;
use crate::word::Word;
use crate::{sum, wide};

/// Shoup's multiplication by a fixed `y` (Function 8), for a modulus below `2^(n - SPARE)`.
///
/// `SPARE` is 1 or 0. A spare bit makes the correction cheaper.
///
/// ```
/// use modsimd_core::Factor;
///
/// let three = Factor::<u32, 1>::new(3, 998_244_353)?;
/// assert_eq!(three.mul(u32::MAX), 905_969_649);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[doc(alias("Shoup", "n_mulmod_shoup", "MulModPrecon"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Factor<W, const SPARE: u32> {
    p: W,
    y: W,
    quotient: W,
}

impl<W: Word, const SPARE: u32> Factor<W, SPARE> {
    /// Prepares products by any word `y` modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0 or has more than `n - SPARE` bits.
    #[inline]
    pub fn new(y: W, p: W) -> Result<Self, Error> {
        Self::with_modulus(y, &Modulus::new(p)?)
    }

    /// As [`new`](Self::new), without a division.
    ///
    /// # Errors
    /// If the modulus has more than `n - SPARE` bits. `2^n` is refused as 0.
    #[inline(always)]
    pub fn with_modulus(y: W, modulus: &Modulus<W>) -> Result<Self, Error> {
        const { assert!(SPARE <= 1, "SPARE is 0 or 1") };
        let p = modulus.get();
        check_size(p, W::BITS - SPARE)?;
        let y = if y < p { y } else { modulus.reduce(y) };
        Ok(Self {
            p,
            y,
            quotient: modulus.scaled_quotient(y),
        })
    }

    /// `x · y`, for any word `x`.
    #[inline(always)]
    pub fn mul(&self, x: W) -> W {
        let (fraction, quotient) = x.mul_wide(self.quotient);
        let remainder = x
            .wrapping_mul(self.y)
            .wrapping_sub(quotient.wrapping_mul(self.p));
        if SPARE == 1 {
            return sum::reduce_once_spare(remainder, self.p);
        }
        // The remainder may have lost its top bit. It is below `p` exactly when subtracting `p`
        // wraps to above the fraction.
        let less = remainder.wrapping_sub(self.p);
        select_unpredictable(less > fraction, remainder, less)
    }

    /// `y`, reduced.
    #[inline(always)]
    pub fn get(&self) -> W {
        self.y
    }

    /// The modulus.
    #[inline(always)]
    pub fn modulus(&self) -> W {
        self.p
    }

    /// `y · 2^n / p`, rounded down: the paper's ψ.
    #[doc(hidden)]
    #[inline(always)]
    pub fn quotient(&self) -> W {
        self.quotient
    }
}

/// Multiplication by a fixed `y` with no correction (Function 9), for a modulus below `2^(n/2)`.
///
/// ```
/// use modsimd_core::FactorHalf;
///
/// assert_eq!(FactorHalf::<u32>::new(17, 65521)?.mul(65520), 65504);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FactorHalf<W> {
    p: W,
    y: W,
    quotient: W,
}

impl<W: Word> FactorHalf<W> {
    /// Prepares products by any word `y` modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0 or has more than `n / 2` bits.
    #[inline]
    pub fn new(y: W, p: W) -> Result<Self, Error> {
        check_size(p, W::BITS / 2)?;
        let y = y % p;
        Ok(Self {
            p,
            y,
            quotient: wide::div((p - W::ONE, y), p),
        })
    }

    /// `x · y`, for a residue `x` below `p`.
    #[inline(always)]
    pub fn mul(&self, x: W) -> W {
        debug_assert!(x < self.p, "unreduced operand");
        // The low word of `x · quotient` is the fraction of `xy / p`, and `p` times it is the
        // remainder: two products, where the paper takes three.
        x.wrapping_mul(self.quotient).mul_wide(self.p).1
    }

    /// `y`, reduced.
    #[inline(always)]
    pub fn get(&self) -> W {
        self.y
    }

    /// The modulus.
    #[inline(always)]
    pub fn modulus(&self) -> W {
        self.p
    }

    /// `y · 2^n / p`, rounded up.
    #[doc(hidden)]
    #[inline(always)]
    pub fn quotient(&self) -> W {
        self.quotient
    }
}
