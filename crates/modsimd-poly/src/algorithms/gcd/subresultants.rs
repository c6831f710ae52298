//! The resultant and the subresultants, from the degrees and leading coefficients of the remainders.
//!
//! Let the remainders `r[i]` have degrees `n[i]` and leading coefficients `l[i]`, and let `s[i]` be
//! the principal subresultant of index `n[i]`. Then `s[i] = s[i-1] · f[i]^(n[i-1] - n[i])`, where
//! `f[i] = ± l[i-1] · l[i]`, and where `s[0]` and `l[0]` count as 1.

use modsimd_simd::internal::allocate::{collected, copied};

use crate::algorithms::division::inv_leading;
use crate::algorithms::gcd::euclid::{Division, Euclid, by_length};
use crate::algorithms::terms::{PROBED_BYTES, check_room, inverses};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::trimmed;

/// Every subresultant of an index below both degrees.
pub(crate) fn all<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<Vec<E>>, Error> {
    let [long, short] = by_length(a, b);
    let count = short.len().saturating_sub(1);
    check_result_room(context, long, short)?;
    let mut all = collected((0..count).map(|_| Vec::new()))?;
    let is_swapped = trimmed(a).len() < long.len();
    let mut chain = Chain::new(context);
    let mut euclid = Euclid::new(context);
    let mut pair = [copied(long)?, copied(short)?];
    while count > 0 && !pair[1].is_empty() {
        context.poll(pair[0].len())?;
        let [above, remainder] = [pair[0].len() - 1, pair[1].len() - 1];
        let division = Division {
            quotient_degree: above - remainder,
            divisor_lead: pair[1][remainder],
            scales: E::ONE,
        };
        // The subresultants at both ends of a gap in the degrees are multiples of the remainder
        // below it, and those between are zero. The upper one is led as if there were no gap.
        let upper_lead = context.mul(chain.principal[0], chain.factor(context, &division));
        chain.advance(context, &division);
        if remainder < count {
            let inverse = inv_leading(context, &pair[1])?;
            let ends = [(remainder, chain.principal[0]), (above - 1, upper_lead)];
            for &(index, lead) in &ends[..division.quotient_degree.min(2)] {
                let lead = if is_swapped && swap_negates([long, short], index) {
                    context.neg(lead)
                } else {
                    lead
                };
                all[index] = copied(&pair[1])?;
                context.scale_assign(&mut all[index], context.mul(lead, inverse));
            }
        }
        euclid.division_step(context, &mut pair)?;
    }
    Ok(all)
}

/// Fails before the quadratic work if the subresultants cannot be held. The degrees of the remainders,
/// which give their size, take only a half-GCD.
fn check_result_room<E: Element>(
    context: &mut impl PolyOps<E>,
    long: &[E],
    short: &[E],
) -> Result<(), Error> {
    if short.len().saturating_pow(2) / 2 < PROBED_BYTES / size_of::<E>() {
        return Ok(());
    }
    let principal = principal(context, long, short)?;
    let lens = (1..).zip(principal).filter(|&(_, lead)| lead != E::ZERO);
    check_room::<E>(lens.fold(0, |sum: usize, (len, _)| sum.saturating_add(len)))
}

/// Coefficient `k` of each subresultant `k`.
pub(crate) fn principal<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<Vec<E>, Error> {
    let [long, short] = by_length(a, b);
    if short.len() <= 1 {
        return Ok(Vec::new());
    }
    let mut euclid = Euclid::new(context);
    euclid.divisions = Some(Vec::new());
    euclid.last_remainder(context, long, short)?;
    euclid.checked_inverse(context, E::ONE)?;

    let is_swapped = trimmed(a).len() < long.len();
    let mut numerators = E::zeroed(short.len())?;
    let mut denominators = collected(short.iter().map(|_| E::ONE))?;
    let mut chain = Chain::new(context);
    let mut index = long.len() - 1;
    for division in euclid.divisions.iter().flatten() {
        chain.advance(context, division);
        index -= division.quotient_degree;
        [numerators[index], denominators[index]] = chain.principal;
        if is_swapped && swap_negates([long, short], index) {
            numerators[index] = context.neg(numerators[index]);
        }
    }
    // The denominators are products of scales, which have inverses.
    let inverses = inverses(context, &denominators)?.unwrap_or(denominators);
    context.mul_assign(&mut numerators, &inverses);
    numerators.pop();
    Ok(numerators)
}

/// The resultant, unless Euclid's algorithm meets a zero divisor.
pub(super) fn resultant<E: Element>(
    context: &mut impl PolyOps<E>,
    a: &[E],
    b: &[E],
) -> Result<E, Error> {
    let [long, short] = by_length(a, b);
    match short {
        [] => return Ok(E::ZERO),
        &[constant] => return Ok(context.pow(constant, long.len() as u128 - 1)),
        _ => {}
    }
    let mut euclid = Euclid::new(context);
    euclid.divisions = Some(Vec::new());
    let gcd = euclid.last_remainder(context, long, short)?;
    let mut chain = Chain::new(context);
    for division in euclid.divisions.iter().flatten() {
        chain.advance(context, division);
    }
    let [numerator, denominator] = chain.principal;
    let resultant = context.mul(numerator, euclid.checked_inverse(context, denominator)?);
    Ok(if gcd.len() > 1 {
        E::ZERO
    } else if trimmed(a).len() < long.len() && swap_negates([long, short], 0) {
        context.neg(resultant)
    } else {
        resultant
    })
}

/// Whether swapping the operands changes the sign of the subresultant of this index.
fn swap_negates<E>(operands: [&[E]; 2], index: usize) -> bool {
    operands.iter().all(|x| (x.len() - 1 - index) % 2 == 1)
}

/// The recurrence above. Each scale of a pseudo-division is undone in a denominator, so nothing is inverted.
struct Chain<E> {
    /// `s[i]`, as a numerator and a denominator.
    principal: [E; 2],
    /// The leading coefficient of the last divisor.
    lead: E,
    /// Whether `f[i + 1]` has the minus sign, which is when `n[0] - n[i] + i` is odd.
    is_negative: bool,
}

impl<E: Element> Chain<E> {
    fn new(context: &impl PolyOps<E>) -> Self {
        Self {
            principal: [context.one(); 2],
            lead: context.one(),
            is_negative: false,
        }
    }

    /// The numerator of the `f` of the next division. Its denominator is `division.scales`.
    fn factor(&self, context: &impl PolyOps<E>, division: &Division<E>) -> E {
        let product = context.mul(self.lead, division.divisor_lead);
        if self.is_negative {
            context.neg(product)
        } else {
            product
        }
    }

    fn advance(&mut self, context: &impl PolyOps<E>, division: &Division<E>) {
        let factor = [self.factor(context, division), division.scales];
        for (part, factor) in self.principal.iter_mut().zip(factor) {
            let power = match division.quotient_degree {
                1 => factor,
                degree => context.pow(factor, degree as u128),
            };
            *part = context.mul(*part, power);
        }
        self.lead = division.divisor_lead;
        self.is_negative ^= division.quotient_degree.is_multiple_of(2);
    }
}
