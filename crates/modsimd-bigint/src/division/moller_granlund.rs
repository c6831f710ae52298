//! Möller-Granlund division by one limb and by two, with a precomputed reciprocal in place of the
//! divide instruction ("Improved division by invariant integers", 2011).

use crate::correction::Correction;
use crate::limbs::join;

/// A divisor of one limb whose top bit is set.
#[derive(Clone, Copy)]
pub(crate) struct OneLimb {
    divisor: u64,
    /// `⌊(B² - 1) / divisor⌋ - B`.
    reciprocal: u64,
}

impl OneLimb {
    #[inline]
    pub const fn new(divisor: u64) -> Self {
        let numerator = (!divisor as u128) << 64 | u64::MAX as u128;
        Self {
            divisor,
            reciprocal: (numerator / divisor as u128) as u64,
        }
    }

    /// The quotient and remainder of `high · B + low`, where `high` is below the divisor.
    #[inline(always)]
    pub fn div_rem(self, high: u64, low: u64) -> (u64, u64) {
        let estimate = u128::from(self.reciprocal) * u128::from(high) + join(high, low);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let remainder = low.wrapping_sub(quotient.wrapping_mul(self.divisor));
        let is_high = remainder > estimate as u64;
        let quotient = quotient.wrapping_sub(is_high.into());
        let restored = remainder.wrapping_add(self.divisor);
        let remainder = std::hint::select_unpredictable(is_high, restored, remainder);
        if remainder >= self.divisor {
            std::hint::cold_path();
            Correction::OneLimbQuotientLow.note();
            return (quotient + 1, remainder - self.divisor);
        }
        (quotient, remainder)
    }
}

/// A divisor of two limbs whose top bit is set.
#[derive(Clone, Copy)]
pub(super) struct TwoLimbs {
    divisor: u128,
    /// `⌊(B³ - 1) / divisor⌋ - B`.
    reciprocal: u64,
}

impl TwoLimbs {
    #[inline]
    pub fn new(high: u64, low: u64) -> Self {
        let divisor = join(high, low);
        // The reciprocal of the high limb is at most four too large. It is lowered until
        // `(B + reciprocal) · divisor` is below `B³`, which is until the excess is negative.
        let mut reciprocal = OneLimb::new(high).reciprocal;
        let shortfall = reciprocal.wrapping_mul(high).wrapping_neg();
        let (gain, carry) =
            (u128::from(reciprocal) * u128::from(low)).overflowing_add(join(low, 0));
        let (mut excess, borrow) = gain.overflowing_sub(join(shortfall, 0));
        let mut excess_top = i32::from(carry) - i32::from(borrow);
        while excess_top >= 0 {
            let borrow;
            (excess, borrow) = excess.overflowing_sub(divisor);
            excess_top -= i32::from(borrow);
            reciprocal -= 1;
        }
        Self {
            divisor,
            reciprocal,
        }
    }

    /// The quotient and remainder of `high · B + low`, where `high` is below the divisor.
    #[inline(always)]
    pub fn div_rem(self, high: u128, low: u64) -> (u64, u128) {
        let estimate = u128::from(self.reciprocal) * (high >> 64) + high;
        let quotient = (estimate >> 64) as u64;
        let remainder = join(high as u64, low)
            .wrapping_sub(self.divisor)
            .wrapping_sub(self.divisor.wrapping_mul(quotient.into()));
        let is_high = (remainder >> 64) as u64 >= estimate as u64;
        let quotient = quotient.wrapping_add((!is_high).into());
        let restored = remainder.wrapping_add(self.divisor);
        let remainder = std::hint::select_unpredictable(is_high, restored, remainder);
        if remainder >= self.divisor {
            std::hint::cold_path();
            Correction::TwoLimbQuotientLow.note();
            return (quotient + 1, remainder - self.divisor);
        }
        (quotient, remainder)
    }
}
