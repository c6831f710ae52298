//! The shortest recurrence of a sequence, by the half-gcd.
//!
//! Read the `n` terms from the top of a polynomial `s`. They obey `t` exactly if `t·s` modulo `x^n`
//! has a lower degree than `t`. The first cofactor of `s` with that property, in Euclid's algorithm
//! on `x^n` and `s`, has the least degree.

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, zeroed};

use crate::context::Context;
use crate::division::inv_leading;
use crate::division::remainder::sub_product;
use crate::error::Error;
use crate::gcd::euclid::Euclid;
use crate::part::Part;
use crate::trim::{fitted, trimmed};

pub(crate) fn shortest<W: IntLane>(
    context: &mut Context<W>,
    sequence: &[W],
) -> Result<Vec<W>, Error> {
    context.base.prime()?;
    let len = sequence.len();
    let mut power = zeroed(len + 1)?;
    power[len] = W::ONE;
    let reversed = collected(sequence.iter().rev().copied())?;
    let reversed = trimmed(&reversed);

    let mut euclid = Euclid::new(context);
    let descent = euclid.descend(&power, reversed, len / 2)?;
    let degree = descent.degrees;
    let mut misfit = zeroed(len - 2 * degree)?;
    euclid.context.mul_part(
        &mut misfit,
        Part::From(degree),
        &descent.matrix[3],
        reversed,
    )?;
    let mut cofactor;
    if trimmed(&misfit).is_empty() {
        [.., cofactor] = descent.matrix;
    } else {
        // The recurrence is longer than half the sequence, and one more division reaches it.
        let mut pair = descent.apply(euclid.context, &power, reversed)?;
        euclid.exact_step(&mut pair)?;
        let newer;
        [_, cofactor, _, newer] = descent.matrix;
        sub_product(euclid.context, &mut cofactor, &euclid.quotient, &newer)?;
    }
    let factor = inv_leading(context, &cofactor)?;
    context.base.slices.scale_assign(&mut cofactor, factor);
    fitted(cofactor)
}
