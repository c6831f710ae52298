//! Equal-degree factorisation, after Cantor and Zassenhaus.
//!
//! The trace of a residue is a constant modulo each factor; for linear factors, `x` itself is. Add a
//! random constant and raise that to the power `(p - 1) / r`. This *character* is an `r`-th root of
//! unity modulo each factor, or rarely zero, and gcds separate the factors by its value.
//!
//! The power is the expensive step. So where the classical method has `r = 2`, here `r` takes all the
//! small prime factors of `p - 1` that are of use, and one character serves for as many rounds of
//! splitting. Every split is a gcd, so the random choices affect only the time.

use std::iter;

use modsimd_simd::internal::allocate::{collected, copied};

use crate::algorithms::division::remainder;
use crate::algorithms::factor::frobenius::{orbit, x};
use crate::algorithms::gcd::remove_gcd;
use crate::algorithms::natural::{div_word, group_order, pow_limbs, rem_word, residue_of};
use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::quotient::power::pow_mod;
use crate::algorithms::terms::{difference, push};
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::trim;

/// A round for the prime `q` takes `q - 1` gcds, so larger ones cost more than a new character.
const SMALL_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];

/// A character should have this many values for each factor, so that few factors share one.
const VALUES_PER_FACTOR: u64 = 4;

/// Calls `found` on each factor of the monic `f`. They are distinct and all have this `degree`.
/// `image` is `x^p` modulo a multiple of `f`; linear factors do not need it.
pub(super) fn split<E: Element>(
    context: &mut impl PolyOps<E>,
    f: Vec<E>,
    degree: usize,
    image: &[E],
    found: &mut dyn FnMut(Vec<E>) -> Result<(), Error>,
) -> Result<(), Error> {
    let count = (f.len() - 1) / degree;
    match count {
        0 => return Ok(()),
        1 => return found(f),
        _ => {}
    }
    let mut splitter = Splitter {
        degree,
        unity: Unity::new(context, count)?,
        random: Random::seeded_by(&f),
        pieces: Vec::new(),
        found,
    };
    let whole = Unsplit {
        image: remainder(context, image, &f)?,
        trace: copied(&x()[..if degree == 1 { 2 } else { 0 }])?,
        character: Vec::new(),
        order: 1,
        f,
    };
    splitter.split(context, whole)?;
    while let Some(piece) = splitter.pieces.pop() {
        splitter.split(context, piece)?;
    }
    Ok(())
}

/// A product `f` of two or more factors, and some residues modulo it.
struct Unsplit<E> {
    f: Vec<E>,
    /// `x^p`.
    image: Vec<E>,
    trace: Vec<E>,
    /// Modulo each factor, this is zero or an `order`-th root of unity. Order 1 marks it as spent.
    character: Vec<E>,
    order: u64,
}

struct Splitter<'a, E: Element> {
    degree: usize,
    unity: Unity<E>,
    random: Random,
    /// What is left to split.
    pieces: Vec<Unsplit<E>>,
    found: &'a mut dyn FnMut(Vec<E>) -> Result<(), Error>,
}

impl<E: Element> Splitter<'_, E> {
    /// One round, for the least prime `q` that divides the order of the character.
    fn split(&mut self, context: &mut impl PolyOps<E>, mut piece: Unsplit<E>) -> Result<(), Error> {
        let divisor = PolyDivisor::new(context, &piece.f)?;
        if piece.order == 1 || piece.character.len() <= 1 {
            self.draw_character(context, &divisor, &mut piece)?;
        }
        let root = self.unity.root(context, piece.order);
        let q = small_factor(piece.order).unwrap_or(piece.order);
        piece.order /= q;
        // Modulo each factor, `class` is some power `step^i`. There, the character times
        // `root^(q - i)` has the lower order.
        let class = pow_mod(context, &divisor, &piece.character, &[piece.order])?;
        let step = context.pow(root, piece.order.into());

        let mut rest = copied(&piece.f)?;
        let mut value = E::ONE;
        let mut turns = q;
        while turns > 1 && rest.len() > self.degree + 1 {
            let part = remove_gcd(context, &mut rest, &difference(context, &class, &[value])?)?;
            self.keep(context, &piece, part, context.pow(root, turns.into()))?;
            value = context.mul(value, step);
            turns -= 1;
        }
        self.keep(context, &piece, rest, root)
    }

    fn draw_character(
        &mut self,
        context: &mut impl PolyOps<E>,
        divisor: &PolyDivisor<E>,
        piece: &mut Unsplit<E>,
    ) -> Result<(), Error> {
        // A constant trace has the same value modulo all the factors, and cannot separate them.
        while piece.trace.len() <= 1 {
            let mut a = collected((0..divisor.degree()).map(|_| self.random.element(context)))?;
            trim(&mut a);
            piece.trace = orbit(context, divisor, &piece.image, &a, self.degree)?.trace;
        }
        piece.trace[0] = self.random.element(context);
        let exponent;
        (piece.order, exponent) = character_for(context, divisor.degree() / self.degree)?;
        piece.character = pow_mod(context, divisor, &piece.trace, &exponent)?;
        Ok(())
    }

    /// Hands on a divisor `f` of a piece, with the character times `scale`.
    fn keep(
        &mut self,
        context: &mut impl PolyOps<E>,
        piece: &Unsplit<E>,
        f: Vec<E>,
        scale: E,
    ) -> Result<(), Error> {
        match (f.len() - 1) / self.degree {
            0 => return Ok(()),
            1 => return (self.found)(f),
            _ => {}
        }
        let mut character = Vec::new();
        if piece.order > 1 {
            character = remainder(context, &piece.character, &f)?;
            context.scale_assign(&mut character, scale);
        }
        let part = Unsplit {
            image: remainder(context, &piece.image, &f)?,
            trace: remainder(context, &piece.trace, &f)?,
            character,
            order: piece.order,
            f,
        };
        push(&mut self.pieces, part)
    }
}

/// The order `r` of a character for `count` factors, and the exponent `(p - 1) / r`. The order is
/// even, and divides that for any larger count.
fn character_for<E: Element>(
    context: &impl PolyOps<E>,
    count: usize,
) -> Result<(u64, Vec<u64>), Error> {
    // Modulo 2 the trace is its own character: it is 1 or 0.
    if context.characteristic() == [2] {
        return Ok((2, copied(&[1])?));
    }
    let (mut order, mut exponent) = (1, group_order(context)?);
    while order / VALUES_PER_FACTOR < count as u64
        && let Some(q) = small_factor(rem_word(&exponent, SMALL_PRIMES.iter().product()))
    {
        order *= q;
        div_word(&mut exponent, q);
    }
    Ok((order, exponent))
}

fn small_factor(n: u64) -> Option<u64> {
    SMALL_PRIMES.into_iter().find(|&q| n.is_multiple_of(q))
}

/// A primitive root of unity, whose order all those of the characters divide.
struct Unity<E> {
    root: E,
    order: u64,
}

impl<E: Element> Unity<E> {
    fn new(context: &impl PolyOps<E>, count: usize) -> Result<Self, Error> {
        let (order, exponent) = character_for(context, count)?;
        let is_primitive = |&root: &E| {
            let mut factors = SMALL_PRIMES.iter().filter(|&&q| order.is_multiple_of(q));
            factors.all(|q| context.pow(root, (order / q).into()) != E::ONE)
        };
        let candidate = |base| pow_limbs(context, context.integer(base), &exponent);
        let root = match order {
            2 => None,
            _ => (2..).map(candidate).find(is_primitive),
        };
        Ok(Self {
            root: root.unwrap_or(context.neg(E::ONE)),
            order,
        })
    }

    fn root(&self, context: &impl PolyOps<E>, order: u64) -> E {
        context.pow(self.root, (self.order / order).into())
    }
}

/// SplitMix64. The input is its seed, so a call always takes the same steps.
struct Random(u64);

impl Random {
    fn seeded_by<E: Element>(f: &[E]) -> Self {
        Self((f.iter()).fold(0, |seed, c| Self(seed ^ c.low_word()).next()))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// A residue whose top limb is below that of the modulus, as at least half of them are.
    fn element<E: Element>(&mut self, context: &impl PolyOps<E>) -> E {
        let (&top, lower) = context.characteristic().split_last().unwrap_or((&0, &[]));
        let top = self.next().carrying_mul(top, 0).1;
        residue_of(
            context,
            iter::once(top).chain(lower.iter().map(|_| self.next())),
        )
    }
}
