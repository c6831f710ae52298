//! Products of up to 8 by 8 limbs. Loops and branches would cost more than the arithmetic, so each
//! pair of lengths has its own unrolled code, reached through a jump table.

use super::tiles::{self, CarryRow, TILE};

/// Sets `out` to `long · short`.
///
/// # Safety
/// The operands have the lengths that the function was made for, and the CPU runs its [`CarryRow`].
type FixedProduct = unsafe fn(&mut [u64], *const u64, *const u64);

/// The product for `long` by `short` limbs stands at `[long - 1][short - 1]`.
pub(super) struct ProductTable([[Option<FixedProduct>; TILE]; TILE]);

impl ProductTable {
    pub const fn of<R: CarryRow>() -> Self {
        let mut table = [[None::<FixedProduct>; TILE]; TILE];
        macro_rules! fill {
            ($($long:literal: $($short:literal)*;)*) => {$($(
                table[$long - 1][$short - 1] = Some(product::<R, $long, $short>);
            )*)*};
        }
        fill!(1: 1; 2: 1 2; 3: 1 2 3; 4: 1 2 3 4; 5: 1 2 3 4 5; 6: 1 2 3 4 5 6; 7: 1 2 3 4 5 6 7; 8: 1 2 3 4 5 6 7 8;);
        Self(table)
    }

    /// Sets `out` to `a · b` and returns true, if both have from 1 to [`TILE`] limbs.
    ///
    /// # Safety
    /// The CPU runs the [`CarryRow`] that the table was made of.
    #[inline(always)]
    pub unsafe fn try_mul(&self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let row = self.0.get(long.len().wrapping_sub(1));
        let Some(Some(product)) = row.and_then(|row| row.get(short.len().wrapping_sub(1))) else {
            return false;
        };
        // SAFETY: the place in the table proves the lengths, and the caller the features.
        unsafe { product(out, long.as_ptr(), short.as_ptr()) };
        true
    }
}

unsafe fn product<R: CarryRow, const N: usize, const K: usize>(
    out: &mut [u64],
    long: *const u64,
    short: *const u64,
) {
    // SAFETY: the caller proves the lengths and the features.
    let (long, short, row) = unsafe { (&*long.cast(), &*short.cast(), R::assume()) };
    // The compiler does better than a chain in assembly where there is nothing to chain.
    if N == 1 {
        tiles::mul_fixed::<N, K>(tiles::Portable, out, long, short);
    } else {
        tiles::mul_fixed::<N, K>(row, out, long, short);
    }
}
