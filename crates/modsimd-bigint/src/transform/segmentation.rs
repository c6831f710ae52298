//! The choice of chunks and pieces. The bound on the coefficients is `modsimd-fft`'s, and exact.

use super::chunks::Chunks;
use crate::error::Error;
use crate::thresholds::{PIECE_RATIO, SHORTEST_PIECE};
use modsimd_fft::{Plan, Primes, Request};
use modsimd_simd::{Isa, Level};

/// With up to this many terms in a coefficient, three 50-bit primes cover products of whole limbs,
/// with a sign. Nothing is cheaper, since such chunks need no cutting.
const WHOLE_LIMB_TERMS: usize = 1 << 20;

/// Three such primes cover chunks of this many bits at every length.
const NARROWEST: u32 = 57;

/// The paper's primes multiply to less than `2^90`, and reach `2^22` coefficients of 34-bit chunks.
const PAPER_WIDEST: u32 = 44;
const PAPER_LIMBS: usize = (34 << 22) / 64;

/// How integers are cut up for a product by transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segmentation {
    chunk_bits: u32,
    piece_len: usize,
    request: Request,
}

impl Segmentation {
    /// The bits in each coefficient of the polynomials: at most 64.
    pub fn chunk_bits(&self) -> u32 {
        self.chunk_bits
    }

    /// The limbs of the longer operand that are multiplied at a time.
    pub fn piece_len(&self) -> usize {
        self.piece_len
    }

    /// The product of polynomials, from which [`modsimd_fft::Plan::new`] tells the primes.
    pub fn request(&self) -> Request {
        self.request
    }

    /// For `long` by `short` limbs, in pieces if that costs less.
    pub(crate) fn for_product(
        isa: Isa,
        primes: Primes,
        [long, short]: [usize; 2],
    ) -> Result<Self, Error> {
        let of_piece = |len| Self::new(isa, primes, [len, short], None);
        let span = (PIECE_RATIO * short)
            .max(SHORTEST_PIECE)
            .next_power_of_two();
        let pieces = long.div_ceil(span - short);
        if pieces <= 1 {
            return of_piece(long);
        }
        let cut = of_piece(long.div_ceil(pieces))?;
        // A piece takes two of the three transforms of a product.
        let cut_cost = cut.cost()? * (2 * pieces + 1) as f64 / 3.0;
        let whole = of_piece(long)
            .ok()
            .filter(|whole| whole.cost().is_ok_and(|cost| cost < cut_cost));
        Ok(whole.unwrap_or(cut))
    }

    /// For operands of `lens` limbs, or for signed matrices of them with the given inner dimension.
    pub(crate) fn new(
        isa: Isa,
        primes: Primes,
        lens: [usize; 2],
        inner: Option<usize>,
    ) -> Result<Self, Error> {
        let with_chunks = |chunk_bits: u32| {
            let [a, b] = lens.map(|len| Chunks::count(len, chunk_bits));
            let request = Request::new(a, b, u64::MAX >> (64 - chunk_bits))
                .with_primes(primes)
                .with_isa(isa);
            let request = inner.map_or(request, |inner| request.signed().sums(inner));
            Self {
                chunk_bits,
                piece_len: lens[0],
                request,
            }
        };
        if primes == Primes::Paper {
            let widest = (1..=PAPER_WIDEST)
                .rev()
                .map(with_chunks)
                .find(|cut| cut.cost().is_ok());
            return widest.ok_or(Error::TooLong {
                len: lens[0] + lens[1],
                limit: PAPER_LIMBS,
            });
        }
        let mut best = with_chunks(64);
        if lens[0].min(lens[1]).saturating_mul(inner.unwrap_or(1)) > WHOLE_LIMB_TERMS {
            let mut least = best.rank(isa)?;
            for cut in (NARROWEST..64).rev().map(with_chunks) {
                if let Some(rank) = cut.rank(isa).ok().filter(|&rank| rank < least) {
                    (best, least) = (cut, rank);
                }
            }
        }
        Ok(best)
    }

    /// Orders by memory, then by cost. Without FMA the tables of 50-bit primes pass the bound on memory.
    fn rank(&self, isa: Isa) -> Result<(bool, f64), Error> {
        let plan = Plan::new(&self.request)?;
        let lacks_fma = matches!(isa.level(), Level::Portable | Level::Sse42);
        Ok((lacks_fma && plan.primes()[0] >> 32 > 0, plan.cost()))
    }

    pub(crate) fn cost(&self) -> Result<f64, Error> {
        Ok(Plan::new(&self.request)?.cost())
    }
}
