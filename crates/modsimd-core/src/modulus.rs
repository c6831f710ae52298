//! A modulus of any size, with the best reduction for it.

use core::fmt;
use core::hint::{cold_path, select_unpredictable};

use crate::error::Error;
use crate::float::Float;
use crate::inverse::inverse;
use crate::reduction::Reduction;
use crate::word::Word;
use crate::{sum, wide};

/// A modulus `p` from 1 to `2^n`, with the fastest reduction for its size.
///
/// Building one costs one division. Words of up to 32 bits are padded to 64 and take Barrett's
/// reduction with one correction, as do wider words when `p` fills at most half of them. Larger
/// moduli take a division by a normalised reciprocal (Möller and Granlund).
///
/// Sums, differences and negations need residues below `p`, which debug builds check. Everything
/// else takes any word.
///
/// ```
/// use modsimd_core::Modulus;
///
/// let m = Modulus::new(1_000_000_007_u32)?;
/// assert_eq!(m.mul(123_456_789, 987_654_321), 259_106_859);
/// assert_eq!(m.mul(m.inv(42)?, 42), 1);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[doc(alias("nmod_t", "zz_pContext"))]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Modulus<W> {
    /// `p` modulo `2^n`.
    p: W,
    /// `(2^2n - 1) / (p << shift) - 2^n`, for words above 32 bits.
    normalized: W,
    /// `(2^n - 1) / p`, for words above 32 bits.
    reciprocal: W,
    /// `(2^64 - 1) / p`, for words up to 32 bits.
    padded: u64,
    /// The leading zeros of `p`.
    shift: u32,
}

impl<W: Word> Modulus<W> {
    /// The modulus `p`.
    ///
    /// # Errors
    /// [`Error::ZeroModulus`] if `p` is 0.
    #[doc(alias("nmod_init", "n_preinvert_limb"))]
    #[inline]
    pub fn new(p: W) -> Result<Self, Error> {
        if p == W::ZERO {
            return Err(Error::ZeroModulus);
        }
        let divisor = p << p.leading_zeros();
        Ok(Self::with_reciprocal(p, || {
            wide::div((W::MAX, !divisor), divisor)
        }))
    }

    /// The modulus `max + 1`, which is `2^n` if `max` is all ones.
    #[doc(hidden)]
    #[inline]
    pub fn from_max_residue(max: W) -> Self {
        Self::new(max.wrapping_add(W::ONE)).unwrap_or(Self::wrapping())
    }

    /// The modulus `p >= 1`, given a function that computes its normalised reciprocal.
    #[inline(always)]
    pub(crate) fn with_reciprocal(p: W, normalized: impl FnOnce() -> W) -> Self {
        let mut modulus = Self {
            p,
            shift: p.leading_zeros(),
            ..Self::wrapping()
        };
        if W::BITS <= 32 {
            modulus.padded = u64::MAX / p.to_u64();
        } else {
            modulus.normalized = normalized();
            modulus.reciprocal = wide::shl((modulus.normalized, W::ONE), modulus.shift).1;
        }
        modulus
    }

    /// The modulus `2^n`, where `n` is the width of `W`.
    #[inline]
    pub const fn wrapping() -> Self {
        Self {
            p: W::ZERO,
            normalized: W::ZERO,
            reciprocal: W::ZERO,
            padded: 0,
            shift: 0,
        }
    }

    /// The modulus as a word, in which `2^n` reads as 0.
    #[inline(always)]
    pub fn get(&self) -> W {
        self.p
    }

    /// Whether the modulus is `2^n`.
    #[inline(always)]
    pub fn is_wrapping(&self) -> bool {
        self.p == W::ZERO
    }

    /// The largest residue, `p - 1`.
    #[inline(always)]
    pub fn max_residue(&self) -> W {
        self.p.wrapping_sub(W::ONE)
    }

    /// The residue of 1, which is 0 modulo 1.
    #[inline(always)]
    pub fn one(&self) -> W {
        wide::bit(self.p != W::ONE)
    }

    /// The float nearest to `1 / p`, for a word of 64 bits and any modulus but `2^64`. It is rounded in
    /// integers, and so is the same in every rounding mode.
    #[doc(hidden)]
    #[inline]
    pub fn float_reciprocal<F: Float>(&self) -> F {
        debug_assert!(W::BITS == 64 && !self.is_wrapping());
        // `1 / p` is just above `(1 + normalized / 2^64) · 2^(shift - 64)`, so there are no ties. For a
        // power of two the fraction rounds up to 1, and carries into the exponent.
        let fraction = ((self.normalized.to_u64() >> (63 - F::FRACTION_BITS)) + 1) >> 1;
        let halvings = u64::from(F::FRACTION_BITS + 64 - self.shift);
        let power = F::INTEGER_BIAS.to_bits().to_u64() - (halvings << F::FRACTION_BITS);
        F::from_bits(Word::from_u64(power + fraction))
    }

    /// `x + y`, for residues below `p`.
    #[doc(alias("nmod_add", "n_addmod", "AddMod"))]
    #[inline(always)]
    pub fn add(&self, x: W, y: W) -> W {
        sum::add(x, y, self.p)
    }

    /// `x - y`, for residues below `p`.
    #[doc(alias("nmod_sub", "n_submod", "SubMod"))]
    #[inline(always)]
    pub fn sub(&self, x: W, y: W) -> W {
        sum::sub(x, y, self.p)
    }

    /// `-x`, for a residue below `p`.
    #[doc(alias("nmod_neg", "n_negmod", "NegateMod"))]
    #[inline(always)]
    pub fn neg(&self, x: W) -> W {
        sum::sub(W::ZERO, x, self.p)
    }

    /// `x · y`, for any two words.
    #[doc(alias("nmod_mul", "n_mulmod2_preinv", "MulMod"))]
    #[inline(always)]
    pub fn mul(&self, x: W, y: W) -> W {
        let (low, high) = x.mul_wide(y);
        if W::BITS > 32 && self.shift >= W::BITS / 2 && high == W::ZERO {
            return self.reduce(low);
        }
        self.reduce_wide(low, high)
    }

    /// `x²`, for any word.
    #[inline(always)]
    pub fn square(&self, x: W) -> W {
        self.mul(x, x)
    }

    /// The residue of any word.
    #[doc(alias("NMOD_RED", "n_mod2_preinv"))]
    #[inline(always)]
    pub fn reduce(&self, x: W) -> W {
        if W::BITS <= 32 {
            return self.divide_padded(x.to_u64()).1;
        }
        let quotient = x.mul_wide(self.reciprocal).1;
        sum::reduce_once(x - quotient * self.p, self.p)
    }

    /// The residue of any double word `low + high · 2^n`. It is faster when `high < p`.
    #[doc(alias("NMOD2_RED2", "n_ll_mod_preinv"))]
    #[inline(always)]
    pub fn reduce_wide(&self, low: W, mut high: W) -> W {
        if W::BITS <= 32 {
            return self.divide_padded(wide::join((low, high)) as u64).1;
        }
        if high >= self.p {
            if self.is_wrapping() {
                return low;
            }
            high = self.reduce(high);
        }
        self.divide_normalized(wide::shl((low, high), self.shift)).1 >> self.shift
    }

    /// `base` to the power `exponent`, for any word. `0^0` is the residue of 1.
    #[doc(alias("nmod_pow_ui", "n_powmod2", "PowerMod"))]
    pub fn pow(&self, base: W, exponent: u128) -> W {
        Reduction::pow(self, base, exponent)
    }

    /// The inverse of any word that is coprime to `p`. Modulo 1 it is 0.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if `x` and `p` share a factor.
    #[doc(alias("nmod_inv", "n_invmod", "InvMod", "mod_inverse"))]
    pub fn inv(&self, x: W) -> Result<W, Error> {
        let x = self.reduce(x);
        let none = Error::NotInvertible { value: x.to_u128() };
        if x <= W::ONE {
            return if x == self.one() { Ok(x) } else { Err(none) };
        }
        inverse(x, self.p).ok_or(none)
    }

    /// `y · 2^n / p`, rounded down, for `y < p < 2^n`.
    #[inline(always)]
    pub(crate) fn scaled_quotient(&self, y: W) -> W {
        if W::BITS <= 32 {
            return self.divide_padded(wide::join((W::ZERO, y)) as u64).0;
        }
        self.divide_normalized((W::ZERO, y << self.shift)).0
    }

    /// The quotient modulo `2^n`, and the remainder. The estimate is at most one short, for any `x`.
    #[inline(always)]
    fn divide_padded(&self, x: u64) -> (W, W) {
        let (p, estimate) = (self.p.to_u64(), x.mul_wide(self.padded).1);
        let rest = x - estimate * p;
        (
            W::from_u64(estimate + u64::from(rest >= p)),
            W::from_u64(sum::reduce_once(rest, p)),
        )
    }

    /// The quotient and the remainder by `p << shift`, for a high word below that.
    #[inline(always)]
    fn divide_normalized(&self, (low, high): (W, W)) -> (W, W) {
        let divisor = self.p << self.shift;
        let (fraction, estimate) = wide::add(high.mul_wide(self.normalized), (low, high));
        let plain = low.wrapping_sub(estimate.wrapping_mul(divisor));
        let less = plain.wrapping_sub(divisor);
        let quotient = estimate.wrapping_add(wide::bit(less <= fraction));
        let remainder = select_unpredictable(less > fraction, plain, less);
        if remainder >= divisor {
            cold_path();
            return (quotient + W::ONE, remainder - divisor);
        }
        (quotient, remainder)
    }
}

impl<W: Word> Reduction for Modulus<W> {
    type Word = W;
    type Element = W;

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
        self.add(x, y)
    }

    #[inline(always)]
    fn sub(&self, x: W, y: W) -> W {
        self.sub(x, y)
    }

    #[inline(always)]
    fn mul(&self, x: W, y: W) -> W {
        self.mul(x, y)
    }
}

impl<W: Word> fmt::Display for Modulus<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_wrapping() {
            write!(f, "2^{}", W::BITS)
        } else {
            fmt::Display::fmt(&self.p, f)
        }
    }
}

impl<W: Word> fmt::Debug for Modulus<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Modulus({self})")
    }
}
