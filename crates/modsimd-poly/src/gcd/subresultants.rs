//! The resultant and the subresultants, from the degrees and leading coefficients of the remainders.
//!
//! Let the remainders `r[i]` have degrees `n[i]` and leading coefficients `l[i]`, and let `s[i]` be
//! the principal subresultant of index `n[i]`. Then `s[i] = s[i-1] · f[i]^(n[i-1] - n[i])`, where
//! `f[i] = ± l[i-1] · l[i]`, and where `s[0]` and `l[0]` count as 1.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied, zeroed};

use crate::coefficient::Coefficient;
use crate::context::Context;
use crate::division::inv_leading;
use crate::error::Error;
use crate::gcd::by_length;
use crate::gcd::euclid::{Division, Euclid};
use crate::ring::Ring;
use crate::terms::inverses;
use crate::trim::trimmed;

impl<W: Coefficient> Ring<W> {
    /// The subresultants of `a` and `b`, one for each index below both degrees. It takes quadratic
    /// time and memory, as large as its result.
    ///
    /// For degrees `m` and `n` and an index `k`, take a matrix whose rows are the coefficients of
    /// `x^(n-k-1)·a, …, a` and then of `x^(m-k-1)·b, …, b`, the highest power first. Coefficient `i`
    /// of subresultant `k` is the determinant of its columns for the powers above `x^k` and, last,
    /// for `x^i`. So subresultant 0 is the resultant, and the first that is not zero is a gcd.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.subresultants(&[2, 3, 1], &[3, 4, 1])?, [vec![], vec![1, 1]]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotPrime`] if Euclid's algorithm meets a zero divisor.
    pub fn subresultants(&self, a: &[W], b: &[W]) -> Result<Vec<Vec<W>>, Error> {
        self.binary(W::compiled().subresultants, a, b)
            .map_err(|error| self.blame_modulus(error))
    }

    /// Coefficient `k` of each [subresultant](Self::subresultants) `k`, in the time of a gcd. It is
    /// not zero exactly if a remainder of Euclid's algorithm has degree `k`.
    ///
    /// ```
    /// let ring = modsimd_poly::Ring::new(101_u32)?;
    /// assert_eq!(ring.principal_subresultants(&[2, 3, 1], &[3, 4, 1])?, [0, 1]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`subresultants`](Self::subresultants).
    pub fn principal_subresultants(&self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        self.binary(W::compiled().principal_subresultants, a, b)
            .map_err(|error| self.blame_modulus(error))
    }

    /// A zero divisor among the remainders is no value of the caller's.
    fn blame_modulus(&self, error: Error) -> Error {
        match error {
            Error::LeadingNotInvertible { .. } => self.base().prime().err().unwrap_or(error),
            _ => error,
        }
    }
}

pub(crate) fn all<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<Vec<Vec<W>>, Error> {
    let modulus = context.modulus();
    let [long, short] = by_length(a, b);
    let count = short.len().saturating_sub(1);
    let mut all = collected((0..count).map(|_| Vec::new()))?;
    let is_swapped = trimmed(a).len() < long.len();
    let mut chain = Chain::new(modulus);
    let mut euclid = Euclid::new(context);
    let mut pair = [copied(long)?, copied(short)?];
    while count > 0 && !pair[1].is_empty() {
        let [above, remainder] = [pair[0].len() - 1, pair[1].len() - 1];
        let division = Division {
            quotient_degree: above - remainder,
            divisor_lead: pair[1][remainder],
            scales: W::ONE,
        };
        // The subresultants at both ends of a gap in the degrees are multiples of the remainder
        // below it, and those between are zero. The upper one is led as if there were no gap.
        let upper_lead = modulus.mul(chain.principal[0], chain.factor(&division));
        chain.advance(&division);
        if remainder < count {
            let inverse = inv_leading(euclid.context, &pair[1])?;
            let ends = [(remainder, chain.principal[0]), (above - 1, upper_lead)];
            for &(index, lead) in &ends[..division.quotient_degree.min(2)] {
                let lead = if is_swapped && swap_negates([long, short], index) {
                    modulus.neg(lead)
                } else {
                    lead
                };
                all[index] = copied(&pair[1])?;
                euclid
                    .context
                    .base
                    .slices
                    .scale_assign(&mut all[index], modulus.mul(lead, inverse));
            }
        }
        euclid.exact_step(&mut pair)?;
    }
    Ok(all)
}

pub(crate) fn principal<W: IntLane>(
    context: &mut Context<W>,
    a: &[W],
    b: &[W],
) -> Result<Vec<W>, Error> {
    let modulus = context.modulus();
    let [long, short] = by_length(a, b);
    if short.len() <= 1 {
        return Ok(Vec::new());
    }
    let mut euclid = Euclid::new(context);
    euclid.divisions = Some(Vec::new());
    euclid.last_remainder(long, short)?;
    euclid.checked_inverse(W::ONE)?;

    let is_swapped = trimmed(a).len() < long.len();
    let mut numerators = zeroed(short.len())?;
    let mut denominators = collected(short.iter().map(|_| W::ONE))?;
    let mut chain = Chain::new(modulus);
    let mut index = long.len() - 1;
    for division in euclid.divisions.iter().flatten() {
        chain.advance(division);
        index -= division.quotient_degree;
        [numerators[index], denominators[index]] = chain.principal;
        if is_swapped && swap_negates([long, short], index) {
            numerators[index] = modulus.neg(numerators[index]);
        }
    }
    // The denominators are products of scales, which have inverses.
    let inverses = inverses(context.base, &denominators)?.unwrap_or(denominators);
    context.base.slices.mul_assign(&mut numerators, &inverses);
    numerators.pop();
    Ok(numerators)
}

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
    } else if trimmed(a).len() < long.len() && swap_negates([long, short], 0) {
        modulus.neg(resultant)
    } else {
        resultant
    })
}

/// Whether swapping the operands changes the sign of the subresultant of this index.
fn swap_negates<W>(operands: [&[W]; 2], index: usize) -> bool {
    operands.iter().all(|x| (x.len() - 1 - index) % 2 == 1)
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
