//! The gcd and the resultant where Euclid's algorithm meets a zero divisor.
//!
//! Both are found modulo each prime power of the modulus, and joined by Chinese remaindering. This
//! is the rare path, so it is compiled once, for 64-bit words, and multiplies by `Auto`.

use modsimd_core::{Modulus, prime_factors};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied, reserve};

use crate::context::Context;
use crate::division::inv_leading;
use crate::error::Error;
use crate::ring::Ring;
use crate::trim::trimmed;

/// `[g, s, t]` with `g = s·a + t·b`, for trimmed operands. The cofactors are right only if wanted.
#[cold]
pub(super) fn gcd<W: IntLane>(
    context: &Context<W>,
    a: &[W],
    b: &[W],
    wants_cofactors: bool,
) -> Result<[Vec<W>; 3], Error> {
    let result = joined_gcd(&wide_ring(context), &cast(a)?, &cast(b)?, wants_cofactors);
    if let Err(Error::NoMonicGcd { .. }) = result {
        for operand in [b, a].into_iter().filter(|operand| !operand.is_empty()) {
            inv_leading(context, operand)?;
        }
    }
    let [g, s, t] = result?;
    Ok([cast(&g)?, cast(&s)?, cast(&t)?])
}

/// The resultant of trimmed operands that are not zero.
#[cold]
pub(super) fn resultant<W: IntLane>(context: &Context<W>, a: &[W], b: &[W]) -> Result<W, Error> {
    joined_resultant(&wide_ring(context), &cast(a)?, &cast(b)?).map(W::from_u64)
}

fn wide_ring<W: IntLane>(context: &Context<W>) -> Ring<u64> {
    let max = context.modulus().max_residue().to_u64();
    Ring::from(Modulus::from_max_residue(max)).with_isa(context.isa())
}

fn cast<A: IntLane, B: IntLane>(a: &[A]) -> Result<Vec<B>, Error> {
    Ok(collected(a.iter().map(|x| B::from_u64(x.to_u64())))?)
}

fn joined_gcd(
    ring: &Ring<u64>,
    a: &[u64],
    b: &[u64],
    wants_cofactors: bool,
) -> Result<[Vec<u64>; 3], Error> {
    let mut joined: [Vec<u64>; 3] = Default::default();
    for local in Local::all(ring) {
        let local = local?;
        let parts = local.gcd(a, b, wants_cofactors)?;
        if !joined[0].is_empty() && joined[0].len() != parts[0].len() {
            return Err(local.no_gcd());
        }
        for (joined, part) in joined.iter_mut().zip(parts) {
            *joined = ring.add(joined, &ring.mul(&part, &[local.idempotent])?)?;
        }
    }
    Ok(joined)
}

fn joined_resultant(ring: &Ring<u64>, a: &[u64], b: &[u64]) -> Result<u64, Error> {
    let modulus = ring.modulus();
    Local::all(ring).try_fold(0, |joined, local| {
        let local = local?;
        let part = modulus.mul(local.resultant(a, b)?, local.idempotent);
        Ok(modulus.add(joined, part))
    })
}

/// The ring modulo one prime power of the modulus. Its units are what the prime does not divide.
struct Local {
    prime: u64,
    ring: Ring<u64>,
    /// The residue that is 1 modulo this prime power and 0 modulo the others.
    idempotent: u64,
}

impl Local {
    fn all(ring: &Ring<u64>) -> impl Iterator<Item = Result<Self, Error>> {
        let whole = u128::from(ring.modulus().max_residue()) + 1;
        prime_factors(u64::try_from(whole).unwrap_or(2)).map(move |prime| {
            let mut others = whole;
            while others.is_multiple_of(prime.into()) {
                others /= u128::from(prime);
            }
            let power = Modulus::from_max_residue((whole / others - 1) as u64);
            Ok(Self {
                prime,
                ring: Ring::from(power).with_isa(ring.isa()),
                idempotent: others as u64 * power.inv(others as u64)?,
            })
        })
    }

    fn is_unit(&self, x: u64) -> bool {
        !x.is_multiple_of(self.prime)
    }

    fn no_gcd(&self) -> Error {
        Error::NoMonicGcd { factor: self.prime }
    }

    /// Lifts the gcd from the prime. If there is one, `s·a + t·b` is that gcd times a unit.
    fn gcd(&self, a: &[u64], b: &[u64], wants_cofactors: bool) -> Result<[Vec<u64>; 3], Error> {
        let ring = &self.ring;
        let field = Ring::new(self.prime)?.with_isa(ring.isa());
        let (gcd, mut s, mut t) = field.extended_gcd(a, b)?;
        if gcd.is_empty() {
            return Err(self.no_gcd());
        }
        let combination = ring.add(&ring.mul(&s, a)?, &ring.mul(&t, b)?)?;
        let [_, gcd] = self.split(&combination, gcd)?;
        let (a, a_rest) = ring.div_rem(a, &gcd)?;
        let (b, b_rest) = ring.div_rem(b, &gcd)?;
        if !(a_rest.is_empty() && b_rest.is_empty()) {
            return Err(self.no_gcd());
        }
        if !wants_cofactors {
            return Ok([gcd, Vec::new(), Vec::new()]);
        }
        // The prime divides the error of `s·a + t·b = 1`, and each round squares it.
        loop {
            let error = ring.sub(&ring.sub(&[1], &ring.mul(&s, &a)?)?, &ring.mul(&t, &b)?)?;
            if error.is_empty() {
                return Ok([gcd, s, t]);
            }
            s = ring.add(&s, &ring.mul(&s, &error)?)?;
            t = ring.add(&t, &ring.mul(&t, &error)?)?;
            if b.last().is_some_and(|&lead| self.is_unit(lead)) {
                self.lower_degrees(&mut s, &a, &mut t, &b)?;
            } else if a.last().is_some_and(|&lead| self.is_unit(lead)) {
                self.lower_degrees(&mut t, &b, &mut s, &a)?;
            }
        }
    }

    /// Reduces `s` modulo `b`, and changes `t` so that `s·a + t·b` stays the same.
    fn lower_degrees(
        &self,
        s: &mut Vec<u64>,
        a: &[u64],
        t: &mut Vec<u64>,
        b: &[u64],
    ) -> Result<(), Error> {
        let quotient;
        (quotient, *s) = self.ring.div_rem(s, b)?;
        *t = self.ring.add(t, &self.ring.mul(&quotient, a)?)?;
        Ok(())
    }

    /// `[unit, factor]` whose product is `f`, where `unit` is 1 modulo the prime. `factor` starts as
    /// `f` modulo the prime, led by a unit, and each round makes it right to one more power.
    fn split(&self, f: &[u64], mut factor: Vec<u64>) -> Result<[Vec<u64>; 2], Error> {
        loop {
            let (unit, error) = self.ring.div_rem(f, &factor)?;
            if error.is_empty() {
                return Ok([unit, factor]);
            }
            factor = self.ring.add(&factor, &error)?;
        }
    }

    /// The determinant of Sylvester's matrix for the operands' lengths, whatever leads them here.
    ///
    /// It is a product over a list of pairs. Each turn takes one and puts back shorter ones.
    fn resultant(&self, a: &[u64], b: &[u64]) -> Result<u64, Error> {
        let modulus = self.ring.modulus();
        let reduced = |x: &[u64]| collected(x.iter().map(|&x| modulus.reduce(x)));
        let reversed = |x: &[u64]| collected(x.iter().rev().copied());
        let power = |x: u64, exponent: usize| modulus.pow(x, exponent as u128);
        // Swapping two operands, or reversing both, gives this sign.
        let sign = |m: usize, n: usize| power(modulus.max_residue(), m & n & 1);

        let mut pairs = collected([[reduced(a)?, reduced(b)?]].into_iter())?;
        let mut resultant = 1;
        while let Some([a, mut b]) = pairs.pop().filter(|_| resultant != 0) {
            let count = pairs.len();
            reserve(&mut pairs, count + 2)?;
            let (m, n) = (a.len() - 1, b.len() - 1);
            let last_unit = b.iter().rposition(|&x| self.is_unit(x));
            let factor = if m < n {
                pairs.push([b, a]);
                sign(m, n)
            } else if n == 0 {
                power(b[0], m)
            } else if last_unit == Some(n) {
                let (_, rest) = self.ring.div_rem(&a, &b)?;
                let mut factor = modulus.mul(sign(m, n), power(b[n], m + 1 - rest.len()));
                if rest.is_empty() || modulus.get() == self.prime {
                    factor = modulus.mul(factor, self.ring.resultant(&b, &rest)?);
                } else {
                    pairs.push([b, rest]);
                }
                factor
            } else if let Some(degree) = last_unit {
                // The constant term of the unit is invertible, so reversed it can divide.
                let [mut unit, factor] = self.split(&b, copied(&b[..=degree])?)?;
                reserve(&mut unit, n - degree + 1)?;
                unit.resize(n - degree + 1, 0);
                let reversed_pair = [reversed(&a)?, reversed(&unit)?];
                pairs.extend([[a, factor], reversed_pair]);
                sign(m, n - degree)
            } else if trimmed(&b).is_empty() {
                0
            } else {
                b.iter_mut().for_each(|x| *x /= self.prime);
                pairs.push([a, b]);
                power(self.prime, m)
            };
            resultant = modulus.mul(resultant, factor);
        }
        Ok(resultant)
    }
}
