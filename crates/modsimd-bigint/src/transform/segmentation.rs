//! The choice of chunks and pieces. The bound on the coefficients is `modsimd-fft`'s, and exact.

use super::chunks::Chunks;
use crate::error::Error;
use crate::thresholds::{PIECE_RATIO, SHORTEST_PIECE};
use modsimd_fft::internal::{Plan, Primes, Request, product_budget};
use modsimd_simd::Isa;

/// With up to this many terms in a coefficient, three 50-bit primes cover products of whole limbs,
/// with a sign. Nothing is cheaper, since such chunks need no cutting.
const WHOLE_LIMB_TERMS: usize = 1 << 20;

/// Three such primes cover chunks of this many bits at every length.
const NARROWEST: u32 = 57;

/// The paper's primes multiply to less than `2^90`, and reach `2^22` coefficients of 34-bit chunks.
const PAPER_WIDEST: u32 = 44;
const PAPER_LIMBS: usize = (34 << 22) / 64;

/// More pieces than this save little memory: the other operand stays whole.
const MOST_PLAIN_PIECES: usize = 8;

/// How integers are cut up for a product by transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segmentation {
    chunk_bits: u32,
    /// The limbs of a piece, and of the other operand.
    lens: [usize; 2],
    pub(crate) kind: Kind,
    isa: Isa,
    primes: Primes,
    budget: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Whole,
    /// Each piece is a product of its own, to save memory.
    PlainPieces,
    /// The other operand is transformed once for all pieces, to save time.
    SharedPieces,
    /// Signed matrices of this shape.
    Matrices([usize; 3]),
}

impl Segmentation {
    /// The bits in each coefficient of the polynomials: at most 64.
    pub fn chunk_bits(&self) -> u32 {
        self.chunk_bits
    }

    /// The limbs of the longer operand that are multiplied at a time.
    pub fn piece_len(&self) -> usize {
        self.lens[0]
    }

    /// The product of polynomials.
    #[doc(hidden)]
    pub fn plan(&self) -> Result<Plan, Error> {
        let [a, b] = self.lens.map(|len| Chunks::count(len, self.chunk_bits));
        let request = Request::new(a, b, u64::MAX >> (64 - self.chunk_bits));
        let request = match self.kind {
            Kind::Whole | Kind::PlainPieces => request,
            Kind::SharedPieces => request.prepared(),
            Kind::Matrices(shape) => request.signed().matrices(shape),
        };
        Ok(Plan::new(
            &request
                .with_primes(self.primes)
                .with_isa(self.isa)
                .within(self.budget),
        )?)
    }

    /// For `long` by `short` limbs, in pieces if that costs less or keeps the bound on memory.
    pub(crate) fn for_product(
        isa: Isa,
        primes: Primes,
        [long, short]: [usize; 2],
        most_bytes: usize,
    ) -> Result<Self, Error> {
        let budget = match product_budget(long + short, size_of::<u64>()) {
            usize::MAX => usize::MAX,
            own => most_bytes.clamp(own / 4, own),
        };
        let whole = Self::new(isa, primes, [long, short], Kind::Whole, budget);
        // Pieces overlap by the short operand's length, which is set aside.
        let rest = if budget == usize::MAX {
            budget
        } else {
            budget - short * size_of::<u64>()
        };
        let cut = |pieces: usize, kind| {
            Self::new(isa, primes, [long.div_ceil(pieces), short], kind, rest)
        };

        let span = (PIECE_RATIO * short)
            .max(SHORTEST_PIECE)
            .next_power_of_two();
        let pieces = long.div_ceil(span - short);
        if pieces > 1 {
            let cut = cut(pieces, Kind::SharedPieces)?;
            let (is_over, cost) = cut.rank()?;
            // A piece takes two of the three transforms of a product.
            let rank = (is_over, cost * (2 * pieces + 1) as f64 / 3.0);
            return Ok(whole
                .ok()
                .filter(|whole| whole.rank().is_ok_and(|whole| whole < rank))
                .unwrap_or(cut));
        }
        let whole = whole?;
        if budget == usize::MAX || whole.plan()?.fits() {
            return Ok(whole);
        }
        let mut cuts = (2..=MOST_PLAIN_PIECES).flat_map(|pieces| cut(pieces, Kind::PlainPieces));
        Ok(cuts
            .find(|cut| cut.plan().is_ok_and(|plan| plan.fits()))
            .unwrap_or(whole))
    }

    /// The same pieces for an operand that is kept, whose plan must serve any other.
    pub(crate) fn shared(self) -> Result<Self, Error> {
        Self::new(
            self.isa,
            self.primes,
            self.lens,
            Kind::SharedPieces,
            usize::MAX,
        )
    }

    /// With the best chunks for operands of `lens` limbs, and `budget` bytes to work in.
    pub(crate) fn new(
        isa: Isa,
        primes: Primes,
        lens: [usize; 2],
        kind: Kind,
        budget: usize,
    ) -> Result<Self, Error> {
        let with_chunks = |chunk_bits| Self {
            chunk_bits,
            lens,
            kind,
            isa,
            primes,
            budget,
        };
        if primes == Primes::Paper {
            let widest = (1..=PAPER_WIDEST)
                .rev()
                .map(with_chunks)
                .find(|cut| cut.plan().is_ok());
            return widest.ok_or(Error::TooLong {
                len: lens[0] + lens[1],
                limit: PAPER_LIMBS,
            });
        }
        let inner = if let Kind::Matrices([_, inner, _]) = kind {
            inner
        } else {
            1
        };
        let mut best = with_chunks(64);
        if lens[0].min(lens[1]).saturating_mul(inner) > WHOLE_LIMB_TERMS {
            let mut least = best.rank()?;
            for cut in (NARROWEST..64).rev().map(with_chunks) {
                if let Some(rank) = cut.rank().ok().filter(|&rank| rank < least) {
                    (best, least) = (cut, rank);
                }
            }
        }
        Ok(best)
    }

    /// Orders by memory in the worst case, then by the likely cost.
    fn rank(&self) -> Result<(bool, f64), Error> {
        let plan = self.plan()?;
        let likely = if self.kind == Kind::Whole {
            plan.likely()
        } else {
            plan
        };
        Ok((!plan.fits(), likely.cost()))
    }
}
