//! The Taylor shift `f(x + c)`.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, zeroed};

use crate::base::Base;
use crate::calculus::count_from_one;
use crate::composition::by_halves;
use crate::context::Context;
use crate::error::Error;
use crate::part::Part;
use crate::terms::{inverses, powers};

/// The longest polynomials that take Horner's rule on words, and on vectors.
const SCALAR_LEN: usize = 12;
const ROWS_LEN: usize = 48;

/// `f(x + c)` for a trimmed `f`. It is as long as `f`.
pub(super) fn shifted<W: IntLane>(
    context: &mut Context<W>,
    f: &[W],
    c: W,
) -> Result<Vec<W>, Error> {
    let base = context.base;
    if c == W::ZERO {
        return Ok(copied(f)?);
    }
    if f.len() <= ROWS_LEN {
        return by_horner(base, f, c);
    }
    let mut factorials = zeroed(f.len())?;
    count_from_one(base, &mut factorials[1..]);
    let mut product = W::ONE;
    factorials[0] = product;
    for factorial in &mut factorials {
        product = base.modulus.mul(product, *factorial);
        *factorial = product;
    }
    let Some(inverses) = inverses(base, &factorials)? else {
        return by_halves(context, f, &[c, W::ONE]);
    };

    // Coefficient `k` of the result, times `k!`, is the sum of `f[i] · i! · c^(i-k) / (i-k)!`.
    let mut exponential = powers(base, c, f.len())?;
    base.slices.mul_assign(&mut exponential, &inverses);
    exponential.reverse();
    base.slices.mul_assign(&mut factorials, f);
    let mut shifted = zeroed(f.len())?;
    context.mul_part(
        &mut shifted,
        Part::From(f.len() - 1),
        &factorials,
        &exponential,
    )?;
    base.slices.mul_assign(&mut shifted, &inverses);
    Ok(shifted)
}

/// Each round multiplies the coefficients above `start` by `x + c`, and adds the one at `start`.
fn by_horner<W: IntLane>(base: &Base<W>, f: &[W], c: W) -> Result<Vec<W>, Error> {
    let modulus = base.modulus;
    let mut shifted = copied(f)?;
    let mut above = [W::ZERO; ROWS_LEN];
    for start in (0..f.len() - 1).rev() {
        let len = f.len() - 1 - start;
        if len < SCALAR_LEN {
            for i in start..start + len {
                shifted[i] = modulus.add(shifted[i], modulus.mul(shifted[i + 1], c));
            }
        } else {
            above[..len].copy_from_slice(&shifted[start + 1..]);
            base.slices
                .scale_add_assign(&mut shifted[start..][..len], &above[..len], c);
        }
    }
    Ok(shifted)
}
