//! The minimal polynomial of a sequence: Berlekamp-Massey, in its fast form as a half-GCD.
//!
//! Read the `n` terms from the top of a polynomial `s`. They obey `t` if and only if `t·s` modulo `x^n`
//! has a lower degree than `t`. The first cofactor of `s` with that property, in Euclid's algorithm
//! on `x^n` and `s`, has the least degree.

use modsimd_simd::internal::allocate::collected;

use crate::algorithms::division::inv_leading;
use crate::algorithms::division::remainder::sub_product;
use crate::algorithms::gcd::euclid::Euclid;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::part::Part;
use crate::trim::{fitted, trimmed};

pub(crate) fn minimal_polynomial<E: Element>(
    context: &mut impl PolyOps<E>,
    sequence: &[E],
) -> Result<Vec<E>, Error> {
    context.check_prime()?;
    let len = sequence.len();
    let mut power = E::zeroed(len + 1)?;
    power[len] = E::ONE;
    let reversed = collected(sequence.iter().rev().copied())?;
    let reversed = trimmed(&reversed);

    let mut euclid = Euclid::new(context);
    let descent = euclid.descend(context, &power, reversed, len / 2)?;
    let degree = descent.degrees;
    let mut discrepancy = E::zeroed(len - 2 * degree)?;
    context.mul_part(
        &mut discrepancy,
        Part::From(degree),
        &descent.matrix[3],
        reversed,
    )?;
    let mut cofactor;
    if trimmed(&discrepancy).is_empty() {
        [.., cofactor] = descent.matrix;
    } else {
        // The recurrence is longer than half the sequence, and one more division reaches it.
        let mut pair = descent.apply(context, &power, reversed)?;
        euclid.division_step(context, &mut pair)?;
        let newer;
        [_, cofactor, _, newer] = descent.matrix;
        sub_product(context, &mut cofactor, &euclid.quotient, &newer)?;
    }
    let factor = inv_leading(context, &cofactor)?;
    context.scale_assign(&mut cofactor, factor);
    fitted(cofactor)
}
