//! The resultant and the subresultants, from the degrees and leading coefficients of the remainders.
//!
//! Let the remainders `r[i]` have degrees `n[i]` and leading coefficients `l[i]`, and let `s[i]` be
//! the principal subresultant of index `n[i]`. Then `s[i] = s[i-1] · f[i]^(n[i-1] - n[i])`, where
//! `f[i] = ± l[i-1] · l[i]`, and where `s[0]` and `l[0]` count as 1.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::gcd::by_length;
use crate::gcd::euclid::{Division, Euclid};
use crate::trim::trimmed;

/// The resultant, unless Euclid's algorithm meets a zero divisor.
pub(super) fn resultant<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<W, Error> {
    let modulus = context.modulus();
    let [long, short] = by_length(a, b);
    match short {
        [] => return Ok(W::ZERO),
        &[constant] => return Ok(modulus.pow(constant, long.len() as u128 - 1)),
        _ => {}
    }
    let mut euclid = Euclid::new(context);
    euclid.divisions = Some(Vec::new());
    let gcd = euclid.last_remainder(long, short)?;
    let mut chain = Chain::new(modulus);
    for division in euclid.divisions.iter().flatten() {
        chain.advance(division);
    }
    let [numerator, denominator] = chain.principal;
    let resultant = modulus.mul(numerator, euclid.checked_inverse(denominator)?);
    Ok(if gcd.len() > 1 {
        W::ZERO
    } else if swap_negates(a, b, 0) {
        modulus.neg(resultant)
    } else {
        resultant
    })
}

/// Whether putting the longer operand first changes the sign of the subresultant of this index.
fn swap_negates<W: IntLane>(a: &[W], b: &[W], index: usize) -> bool {
    let [a, b] = [a, b].map(|x| trimmed(x).len() - 1 - index);
    a < b && a % 2 == 1 && b % 2 == 1
}

/// The recurrence above. Each scale of the walk is undone in a denominator, so nothing is inverted.
struct Chain<W> {
    modulus: Modulus<W>,
    /// `s[i]`, as a numerator and a denominator.
    principal: [W; 2],
    /// The leading coefficient of the last divisor.
    lead: W,
    /// Whether `f[i + 1]` has the minus sign, which is when `n[0] - n[i] + i` is odd.
    is_negative: bool,
}

impl<W: IntLane> Chain<W> {
    fn new(modulus: Modulus<W>) -> Self {
        Self {
            modulus,
            principal: [modulus.one(); 2],
            lead: modulus.one(),
            is_negative: false,
        }
    }

    /// The numerator of the `f` of the next division. Its denominator is `division.scales`.
    fn factor(&self, division: &Division<W>) -> W {
        let product = self.modulus.mul(self.lead, division.divisor_lead);
        if self.is_negative {
            self.modulus.neg(product)
        } else {
            product
        }
    }

    fn advance(&mut self, division: &Division<W>) {
        let modulus = self.modulus;
        let factor = [self.factor(division), division.scales];
        for (part, factor) in self.principal.iter_mut().zip(factor) {
            let power = match division.quotient_degree {
                1 => factor,
                degree => modulus.pow(factor, degree as u128),
            };
            *part = modulus.mul(*part, power);
        }
        self.lead = division.divisor_lead;
        self.is_negative ^= division.quotient_degree.is_multiple_of(2);
    }
}
