//! Kronecker substitution: a polynomial product as one integer product.

use std::sync::Arc;
use std::{fmt, ptr};

use modsimd_bigint::Integers;
use modsimd_simd::IntLane;

use crate::error::Error;
use crate::part::check_output;
use crate::words::context::Context;
use crate::words::mul::multiplier::Multiplier;

type IntegerProduct = dyn Fn(&mut [u64], &[u64], &[u64]) + Send + Sync;

/// Kronecker substitution: packs each operand into an integer, with room between the coefficients
/// for those of the product, and multiplies the two integers.
///
/// ```
/// use modsimd_poly::{Kronecker, Ring};
///
/// let ring = Ring::new(10_u32)?.with_multiplier(Kronecker::new());
/// assert_eq!(ring.mul(&[1, 2, 3], &[4, 5, 6])?, [4, 3, 8, 7, 8]);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Default)]
#[doc(alias("nmod_poly_mul_KS"))]
pub struct Kronecker {
    integers: Option<Arc<IntegerProduct>>,
}

impl Kronecker {
    /// Multiplies the integers with `modsimd-bigint`.
    pub fn new() -> Self {
        Self::default()
    }

    /// Multiplies the integers with `mul_into(out, a, b)`. Limbs are least significant first,
    /// `a.len() >= b.len() >= 1`, and `out` has `a.len() + b.len()` limbs, all zero.
    pub fn over(mul_into: impl Fn(&mut [u64], &[u64], &[u64]) + Send + Sync + 'static) -> Self {
        Self {
            integers: Some(Arc::new(mul_into)),
        }
    }
}

impl fmt::Debug for Kronecker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Kronecker").finish_non_exhaustive()
    }
}

impl<W: IntLane> Multiplier<W> for Kronecker {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        if out.is_empty() {
            return Ok(());
        }
        let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
        let modulus = context.base.reducer.modulus;
        let residue_bits = (modulus.max_residue() | 1).ilog2() + 1;
        let slot = (2 * residue_bits + b.len().next_power_of_two().ilog2()) as usize;

        let limbs = |len: usize| len.saturating_mul(slot).div_ceil(64);
        let (a_limbs, b_limbs) = (limbs(a.len()), limbs(b.len()));
        // The spare limbs let `pack` and `unpack` always touch whole groups.
        let mut lease = context.scratch.lease(2 * (a_limbs + b_limbs) + 4)?;
        let (limbs, scratch) = lease.split();
        limbs.fill(0);
        let (packed, product) = limbs.split_at_mut(a_limbs + b_limbs + 1);
        pack(packed, a, slot);
        let mut y = &packed[..a_limbs];
        if !ptr::eq(a, b) {
            pack(&mut packed[a_limbs..], b, slot);
            y = &packed[a_limbs..][..b_limbs];
        }
        let x = &packed[..a_limbs];
        let exact = &mut product[..a_limbs + b_limbs];
        match &self.integers {
            Some(mul_into) => mul_into(exact, x, y),
            None => {
                let integers = Integers::new().with_isa(context.base.isa);
                integers
                    .mul_into(exact, x, y, scratch)
                    .map_err(Error::of_integers)?;
            }
        }
        for (i, out) in out.iter_mut().enumerate() {
            let [low, middle, high] = unpack(product, i * slot, slot);
            let middle = if high == 0 {
                middle
            } else {
                modulus.reduce_wide(middle, high)
            };
            *out = W::from_u64(modulus.reduce_wide(low, middle));
        }
        Ok(())
    }
}

fn pack<W: IntLane>(limbs: &mut [u64], coefficients: &[W], slot: usize) {
    for (i, coefficient) in coefficients.iter().enumerate() {
        let (limb, shift) = (i * slot / 64, i * slot % 64);
        let shifted = coefficient.to_u128() << shift;
        limbs[limb] |= shifted as u64;
        limbs[limb + 1] |= (shifted >> 64) as u64;
    }
}

/// The `slot` bits from bit `start`, of which there are at most 192.
#[inline]
fn unpack(limbs: &[u64], start: usize, slot: usize) -> [u64; 3] {
    let limbs = &limbs[start / 64..][..4];
    [0, 1, 2].map(|i| {
        let pair = u128::from(limbs[i + 1]) << 64 | u128::from(limbs[i]);
        let bits = slot.saturating_sub(64 * i) as u32;
        (pair >> (start % 64)) as u64 & !u64::MAX.unbounded_shl(bits)
    })
}
