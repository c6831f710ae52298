//! The gcd and the resultant where Euclid's algorithm meets a zero divisor.
//!
//! Both are found modulo each prime power of the modulus, and joined by the CRT. This path is rare, so
//! it is compiled once, for 64-bit words, and multiplies by `Auto`.

use modsimd_core::{Modulus, prime_factors};
use modsimd_simd::internal::allocate::{collected, copied, grow, reserve};
use modsimd_simd::{IntLane, Scratch};

use crate::algorithms::division::div_rem;
use crate::algorithms::gcd;
use crate::algorithms::terms::{add_trimmed, difference};
use crate::error::Error;
use crate::ops::PolyOps;
use crate::trim::{fitted, trimmed};
use crate::words::base::BaseRing;
use crate::words::context::Context;

/// `[g, s, t]` with `g = s·a + t·b`, for trimmed operands. `s` and `t` are unspecified
/// unless `wants_cofactors` is set.
#[cold]
pub(super) fn gcd<W: IntLane>(
    base: &BaseRing<W>,
    [a, b]: [&[W]; 2],
    wants_cofactors: bool,
) -> Result<[Vec<W>; 3], Error> {
    let [g, s, t] = joined_gcd(&widened(base), &cast(a)?, &cast(b)?, wants_cofactors)?;
    Ok([cast(&g)?, cast(&s)?, cast(&t)?])
}

/// The resultant of trimmed operands that are not zero.
#[cold]
pub(super) fn resultant<W: IntLane>(base: &BaseRing<W>, [a, b]: [&[W]; 2]) -> Result<W, Error> {
    joined_resultant(&widened(base), &cast(a)?, &cast(b)?).map(W::from_u64)
}

fn widened<W: IntLane>(base: &BaseRing<W>) -> BaseRing<u64> {
    BaseRing::new(base.reducer.modulus, base.isa, base.stop)
}

fn cast<A: IntLane, B: IntLane>(a: &[A]) -> Result<Vec<B>, Error> {
    Ok(collected(a.iter().map(|x| B::from_u64(x.to_u64())))?)
}

fn joined_gcd(
    base: &BaseRing<u64>,
    a: &[u64],
    b: &[u64],
    wants_cofactors: bool,
) -> Result<[Vec<u64>; 3], Error> {
    let mut joined: [Vec<u64>; 3] = Default::default();
    for local in LocalRing::all(base) {
        let mut local = local?;
        let parts = local.gcd(a, b, wants_cofactors)?;
        if !joined[0].is_empty() && joined[0].len() != parts[0].len() {
            return Err(local.no_gcd());
        }
        for (joined, part) in joined.iter_mut().zip(parts) {
            grow(joined, part.len())?;
            (base.slices).scale_add_assign(&mut joined[..part.len()], &part, local.idempotent);
        }
    }
    Ok(joined)
}

fn joined_resultant(base: &BaseRing<u64>, a: &[u64], b: &[u64]) -> Result<u64, Error> {
    LocalRing::all(base).try_fold(0, |joined, local| {
        let mut local = local?;
        let part = base.modulus.mul(local.resultant(a, b)?, local.idempotent);
        Ok(base.modulus.add(joined, part))
    })
}

/// The ring modulo one prime power `p^k` of the modulus. Its units are what `p` does not divide.
struct LocalRing {
    prime: u64,
    base: BaseRing<u64>,
    /// The residue that is 1 modulo this prime power and 0 modulo the others.
    idempotent: u64,
    scratch: Scratch,
}

impl LocalRing {
    fn all(base: &BaseRing<u64>) -> impl Iterator<Item = Result<Self, Error>> {
        let whole = u128::from(base.modulus.max_residue()) + 1;
        // Only `2^64` overflows, and its only prime is 2.
        prime_factors(u64::try_from(whole).unwrap_or(2)).map(move |prime| {
            let mut others = whole;
            while others.is_multiple_of(prime.into()) {
                others /= u128::from(prime);
            }
            let power = Modulus::from_max_residue((whole / others - 1) as u64);
            Ok(Self {
                prime,
                base: BaseRing::new(power, base.isa, base.stop),
                idempotent: others as u64 * power.inv(others as u64)?,
                scratch: Scratch::pooled(),
            })
        })
    }

    fn context(&mut self) -> Context<'_, u64> {
        Context::new(&self.base, &mut self.scratch)
    }

    /// The degree of `a` modulo the prime.
    fn last_unit(&self, a: &[u64]) -> Option<usize> {
        a.iter().rposition(|x| !x.is_multiple_of(self.prime))
    }

    fn no_gcd(&self) -> Error {
        Error::NoMonicGcd { factor: self.prime }
    }

    /// The monic generator of the ideal `(a, b)` modulo `p^k`, or [`Error::NoMonicGcd`]. With the Bézout
    /// cofactors `s` and `t` modulo `p`, it can only be the monic Weierstrass factor of `s·a + t·b`.
    fn gcd(&mut self, a: &[u64], b: &[u64], wants_cofactors: bool) -> Result<[Vec<u64>; 3], Error> {
        let field = BaseRing::new(Modulus::new(self.prime)?, self.base.isa, self.base.stop);
        let [gcd, s, t] = gcd::extended_gcd(
            &mut Context::new(&field, &mut self.scratch),
            &field.reduced(a)?,
            &field.reduced(b)?,
        )?;
        if gcd.is_empty() {
            return Err(self.no_gcd());
        }
        let [a, b] = [self.base.reduced(a)?, self.base.reduced(b)?];
        let gcd = match gcd.len() {
            1 => gcd,
            _ => {
                let context = &mut self.context();
                let mut combination = context.product(&s, &a)?;
                let term = context.product(&t, &b)?;
                add_trimmed(context, &mut combination, &term)?;
                let [_, gcd] = weierstrass(context, &combination, gcd)?;
                gcd
            }
        };
        let [a, a_rest] = div_rem(&mut self.context(), &a, &gcd)?;
        let [b, b_rest] = div_rem(&mut self.context(), &b, &gcd)?;
        if !(a_rest.is_empty() && b_rest.is_empty()) {
            return Err(self.no_gcd());
        }
        if !wants_cofactors {
            return Ok([gcd, Vec::new(), Vec::new()]);
        }

        // The degrees stay bounded if one cofactor is reduced modulo the other operand, whose
        // leading coefficient must be a unit. So take the operand that loses fewer degrees modulo the prime.
        let loss = |x: &[u64]| self.last_unit(x).map_or(usize::MAX, |last| x.len() - last);
        if loss(&b) <= loss(&a) {
            let [s, t] = self.lift_cofactors(&s, [&a, &b])?;
            Ok([gcd, s, t])
        } else {
            let [t, s] = self.lift_cofactors(&t, [&b, &a])?;
            Ok([gcd, s, t])
        }
    }

    /// `[s, t]` with `s·a + t·b = 1`, by Hensel lifting of `inverse`, which is `1 / a` modulo `b` and `p`.
    /// Needs `b ≢ 0 (mod p)`.
    fn lift_cofactors(
        &mut self,
        inverse: &[u64],
        [a, b]: [&[u64]; 2],
    ) -> Result<[Vec<u64>; 2], Error> {
        let head = copied(&b[..=self.last_unit(b).unwrap_or(0)])?;
        let context = &mut self.context();
        let [unit, b] = weierstrass(context, b, head)?;
        let mut s = copied(inverse)?;
        // The error is 0 modulo `p`, and each Newton step squares it modulo `b`.
        let mut t = loop {
            [_, s] = div_rem(context, &s, &b)?;
            let product = context.product(&s, a)?;
            let rest = difference(context, &[1], &product)?;
            let [t, error] = div_rem(context, &rest, &b)?;
            if error.is_empty() {
                break t;
            }
            add_multiple(context, &mut s, &error)?;
        };
        // For a nilpotent `e`, the inverse of `1 - e` is `(1 + e)(1 + e²)(1 + e⁴)···`.
        let mut power = difference(context, &[1], &unit)?;
        while !power.is_empty() {
            add_multiple(context, &mut t, &power)?;
            power = fitted(context.product(&power, &power)?)?;
        }
        Ok([s, t])
    }

    /// The determinant of Sylvester's matrix for the operands' lengths, even if their leading
    /// coefficients vanish here. Unless the modulus is prime, this takes quadratic time.
    ///
    /// Throughout, the answer is `resultant` times the resultants of all pending pairs.
    fn resultant(&mut self, a: &[u64], b: &[u64]) -> Result<u64, Error> {
        let modulus = self.base.modulus;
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
            let (last_unit, prime) = (self.last_unit(&b), self.prime);
            let context = &mut self.context();
            context.poll(m + n)?;
            let factor = if m < n {
                pairs.push([b, a]);
                sign(m, n)
            } else if n == 0 {
                power(b[0], m)
            } else if last_unit == Some(n) {
                let [_, rest] = div_rem(context, &a, &b)?;
                let mut factor = modulus.mul(sign(m, n), power(b[n], m + 1 - rest.len()));
                if rest.is_empty() || modulus.get() == prime {
                    factor = modulus.mul(factor, gcd::resultant(context, &b, &rest)?);
                } else {
                    pairs.push([b, rest]);
                }
                factor
            } else if let Some(degree) = last_unit {
                // Res(a, u·f) = Res(a, u) · Res(a, f). Since `u(0)` is invertible, the reversal of `u` can divide.
                let [mut unit, factor] = weierstrass(context, &b, copied(&b[..=degree])?)?;
                grow(&mut unit, n - degree + 1)?;
                let reversed_pair = [reversed(&a)?, reversed(&unit)?];
                pairs.extend([[a, factor], reversed_pair]);
                sign(m, n - degree)
            } else if trimmed(&b).is_empty() {
                0
            } else {
                b.iter_mut().for_each(|x| *x /= prime);
                pairs.push([a, b]);
                power(prime, m)
            };
            resultant = modulus.mul(resultant, factor);
        }
        Ok(resultant)
    }
}

/// Weierstrass preparation: `[unit, factor]` whose product is `f`, where the polynomial `unit` is 1
/// modulo `p`. On entry `factor ≡ f (mod p)`, with an invertible leading coefficient. Each iteration
/// gains one power of `p` (linear Hensel lifting).
fn weierstrass(
    context: &mut Context<u64>,
    f: &[u64],
    mut factor: Vec<u64>,
) -> Result<[Vec<u64>; 2], Error> {
    loop {
        let [unit, error] = div_rem(context, f, &factor)?;
        if error.is_empty() {
            return Ok([unit, factor]);
        }
        add_trimmed(context, &mut factor, &error)?;
    }
}

/// `f += f · factor`.
fn add_multiple(context: &mut Context<u64>, f: &mut Vec<u64>, factor: &[u64]) -> Result<(), Error> {
    let multiple = context.product(f, factor)?;
    add_trimmed(context, f, &multiple)
}
