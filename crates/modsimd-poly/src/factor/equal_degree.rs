//! Parts factors of one degree from each other, after Cantor and Zassenhaus.
//!
//! The trace of a residue is a constant modulo each factor; for linear factors, `x` itself is. Add a
//! random constant and raise that to the power `(p - 1) / r`. This *character* is an `r`-th root of
//! unity modulo each factor, or seldom zero, and gcds part the factors by its value.
//!
//! The power is the dear step. So `r` takes all the small prime factors of `p - 1` that are of use,
//! and one character serves for as many rounds of splitting. Every split is a gcd, so chance decides
//! only how long this takes.

use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, copied};

use crate::error::Error;
use crate::factor::frobenius::{orbit, x};
use crate::quotient::divisor::Divisor;
use crate::quotient::power::pow;
use crate::task::{Task, push};
use crate::trim::trim;

/// A round for the prime `q` takes `q - 1` gcds, so larger ones cost more than a new character.
const SMALL_PRIMES: [u64; 6] = [2, 3, 5, 7, 11, 13];

/// A character should have this many values for each factor, so that few factors share one.
const VALUES_PER_FACTOR: u64 = 4;

/// Calls `found` on each factor of the monic `f`. They are distinct and all have this `degree`.
/// `image` is `x^p` modulo a multiple of `f`; linear factors do not need it.
pub(super) fn split<W: IntLane>(
    task: &mut Task<W>,
    prime: u64,
    f: Vec<W>,
    degree: usize,
    image: &[W],
    found: &mut dyn FnMut(Vec<W>) -> Result<(), Error>,
) -> Result<(), Error> {
    let count = (f.len() - 1) / degree;
    match count {
        0 => return Ok(()),
        1 => return found(f),
        _ => {}
    }
    let mut splitter = Splitter {
        prime,
        degree,
        unity: Unity::new(task.context.modulus(), prime, count),
        random: Random::seeded_by(&f),
        pieces: Vec::new(),
        found,
    };
    let whole = Piece {
        image: task.remainder(image, &f)?,
        trace: copied(&x()[..if degree == 1 { 2 } else { 0 }])?,
        character: Vec::new(),
        order: 1,
        f,
    };
    splitter.split(task, whole)?;
    while let Some(piece) = splitter.pieces.pop() {
        splitter.split(task, piece)?;
    }
    Ok(())
}

/// A product `f` of two or more factors, and some residues modulo it.
struct Piece<W> {
    f: Vec<W>,
    /// `x^p`.
    image: Vec<W>,
    trace: Vec<W>,
    /// Modulo each factor, this is zero or an `order`-th root of unity. Order 1 marks it as spent.
    character: Vec<W>,
    order: u64,
}

struct Splitter<'a, W: IntLane> {
    prime: u64,
    degree: usize,
    unity: Unity<W>,
    random: Random,
    /// What is left to split.
    pieces: Vec<Piece<W>>,
    found: &'a mut dyn FnMut(Vec<W>) -> Result<(), Error>,
}

impl<W: IntLane> Splitter<'_, W> {
    /// One round, for the least prime `q` that divides the order of the character.
    fn split(&mut self, task: &mut Task<W>, mut piece: Piece<W>) -> Result<(), Error> {
        let modulus = task.context.modulus();
        let divisor = Divisor::new(task, &piece.f)?;
        if piece.order == 1 || piece.character.len() <= 1 {
            self.draw_character(task, &divisor, &mut piece)?;
        }
        let root = self.unity.root(modulus, piece.order);
        let q = small_factor(piece.order).unwrap_or(piece.order);
        piece.order /= q;
        // Modulo each factor, `class` is some power `step^i`. There, the character times
        // `root^(q - i)` has the lower order.
        let class = pow(task, &divisor, &piece.character, &[piece.order])?;
        let step = modulus.pow(root, piece.order.into());

        let mut rest = copied(&piece.f)?;
        let mut value = W::ONE;
        let mut turns = q;
        while turns > 1 && rest.len() > self.degree + 1 {
            let part = task.remove_gcd(&mut rest, &task.difference(&class, &[value])?)?;
            self.keep(task, &piece, part, modulus.pow(root, turns.into()))?;
            value = modulus.mul(value, step);
            turns -= 1;
        }
        self.keep(task, &piece, rest, root)
    }

    fn draw_character(
        &mut self,
        task: &mut Task<W>,
        divisor: &Divisor<W>,
        piece: &mut Piece<W>,
    ) -> Result<(), Error> {
        // A constant trace has the same value modulo all the factors, and cannot part them.
        while piece.trace.len() <= 1 {
            let mut a = collected((0..divisor.degree()).map(|_| self.random.below(self.prime)))?;
            trim(&mut a);
            piece.trace = orbit(task, self.prime, divisor, &piece.image, &a, self.degree)?.trace;
        }
        piece.trace[0] = self.random.below(self.prime);
        piece.order = order_for(self.prime, divisor.degree() / self.degree);
        // Modulo 2 the trace is its own character: it is 1 or 0.
        let exponent = (self.prime - 1).div_ceil(piece.order);
        piece.character = pow(task, divisor, &piece.trace, &[exponent])?;
        Ok(())
    }

    /// Hands on a divisor `f` of a piece, with the character times `scale`.
    fn keep(
        &mut self,
        task: &mut Task<W>,
        piece: &Piece<W>,
        f: Vec<W>,
        scale: W,
    ) -> Result<(), Error> {
        match (f.len() - 1) / self.degree {
            0 => return Ok(()),
            1 => return (self.found)(f),
            _ => {}
        }
        let mut character = Vec::new();
        if piece.order > 1 {
            character = task.remainder(&piece.character, &f)?;
            (task.context.base.slices).scale_assign(&mut character, scale);
        }
        let part = Piece {
            image: task.remainder(&piece.image, &f)?,
            trace: task.remainder(&piece.trace, &f)?,
            character,
            order: piece.order,
            f,
        };
        push(&mut self.pieces, part)
    }
}

/// The order of a character for `count` factors. It is even, and divides that for any larger count.
fn order_for(prime: u64, count: usize) -> u64 {
    let mut order = 2;
    while order / VALUES_PER_FACTOR < count as u64
        && let Some(q) = small_factor((prime - 1).div_ceil(order))
    {
        order *= q;
    }
    order
}

fn small_factor(n: u64) -> Option<u64> {
    SMALL_PRIMES.into_iter().find(|&q| n.is_multiple_of(q))
}

/// A primitive root of unity, whose order all those of the characters divide.
struct Unity<W> {
    root: W,
    order: u64,
}

impl<W: IntLane> Unity<W> {
    fn new(modulus: Modulus<W>, prime: u64, count: usize) -> Self {
        let order = order_for(prime, count);
        let is_primitive = |&root: &W| {
            let mut factors = SMALL_PRIMES.iter().filter(|&&q| order.is_multiple_of(q));
            factors.all(|q| modulus.pow(root, (order / q).into()) != W::ONE)
        };
        let candidate = |base| modulus.pow(W::from_u64(base), ((prime - 1) / order).into());
        let root = match order {
            2 => None,
            _ => (2..prime).map(candidate).find(is_primitive),
        };
        Self {
            root: root.unwrap_or(modulus.max_residue()),
            order,
        }
    }

    fn root(&self, modulus: Modulus<W>, order: u64) -> W {
        modulus.pow(self.root, (self.order / order).into())
    }
}

/// SplitMix64. The input is its seed, so a call always takes the same steps.
struct Random(u64);

impl Random {
    fn seeded_by<W: IntLane>(f: &[W]) -> Self {
        Self((f.iter()).fold(0, |seed, c| Self(seed ^ c.to_u64()).next()))
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    fn below<W: IntLane>(&mut self, bound: u64) -> W {
        W::from_u128((u128::from(self.next()) * u128::from(bound)) >> 64)
    }
}
