//! The request for a product, and the planner that turns its lengths into a recipe.

use super::chunks::Chunks;
use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::MAX_LEN;
use crate::tuning::Tuning;
use modsimd_fft::internal::{self as fft, Primes, live};
use modsimd_simd::Scratch;
use std::ops::Range;
use std::ptr;

/// How one product will be done.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Plan {
    /// Every limb times every limb.
    Schoolbook,
    /// Karatsuba's recursion.
    #[non_exhaustive]
    Karatsuba {
        /// The least length of the shorter operand that is split in two.
        from: usize,
    },
    /// Kronecker segmentation, and a product of polynomials by a floating-point FFT or an NTT.
    Transform(Segmentation),
}

/// How integers are cut up for a product by transforms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Segmentation {
    chunk_bits: u32,
    piece_len: usize,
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
}

/// The two operands of a product, without their zero limbs at either end.
#[derive(Clone, Copy)]
pub(super) struct LimbRequest<'a> {
    pub long: &'a [u64],
    pub short: &'a [u64],
    pub is_square: bool,
    /// The zero limbs below the product.
    shift: usize,
}

impl<'a> LimbRequest<'a> {
    #[inline(always)]
    pub fn new(a: &'a [u64], b: &'a [u64]) -> Self {
        let [a_live, b_live] = [live(a), live(b)];
        let shift = a_live.start + b_live.start;
        let [a, b] = [&a[a_live], &b[b_live]];
        let [long, short] = if a.len() < b.len() { [b, a] } else { [a, b] };
        Self {
            long,
            short,
            is_square: ptr::eq(a, b),
            shift,
        }
    }

    #[inline(always)]
    pub fn lens(&self) -> [usize; 2] {
        [self.long.len(), self.short.len()]
    }

    /// Where the product of the trimmed operands lies in the output.
    #[inline(always)]
    pub fn place(&self) -> Range<usize> {
        self.shift..self.shift + self.long.len() + self.short.len()
    }

    /// Clears the rest of the output. This comes last, since a call that fails must not have written.
    #[inline(always)]
    pub fn clear_around(&self, out: &mut [u64]) {
        let place = self.place();
        if place.len() < out.len() {
            out[..place.start].fill(0);
            out[place.end..].fill(0);
        }
    }
}

/// The whole choice for one product. [`Plan`] is what users see of it.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "a box would allocate")]
pub(crate) enum LimbRecipe {
    Schoolbook,
    Karatsuba {
        from: usize,
    },
    Transform {
        chunk_bits: u32,
        transform: fft::Recipe,
        long: usize,
    },
}

impl LimbRecipe {
    /// The recipe for operands of so many limbs, the longer first.
    #[inline(always)]
    pub fn new(
        integers: &Integers,
        lens @ [long, short]: [usize; 2],
        is_square: bool,
        scratch: &Scratch,
    ) -> Result<Self, Error> {
        let total = long.saturating_add(short);
        Error::check_at_most(total, MAX_LEN)?;
        let from = match integers.algorithm {
            _ if short == 0 => usize::MAX,
            Algorithm::Schoolbook => usize::MAX,
            Algorithm::Karatsuba { from } => from.max(2),
            Algorithm::Transform | Algorithm::PaperPrimes => {
                return Self::transform(integers, lens, scratch);
            }
            Algorithm::Auto => {
                let tuning = Tuning::of(integers.isa.level());
                let transform = if is_square {
                    tuning.transform_square
                } else {
                    tuning.transform
                };
                if short >= tuning.transform_lopsided && total >= 2 * transform {
                    return Self::transform(integers, lens, scratch);
                }
                if is_square {
                    tuning.karatsuba_square
                } else {
                    tuning.karatsuba
                }
            }
        };
        Ok(if short < from {
            Self::Schoolbook
        } else {
            Self::Karatsuba { from }
        })
    }

    #[inline(never)]
    fn transform(integers: &Integers, lens: [usize; 2], scratch: &Scratch) -> Result<Self, Error> {
        let (chunk_bits, transform) =
            best_chunks(integers, lens, 1, &|request| request.within(scratch))?;
        Ok(Self::Transform {
            chunk_bits,
            transform,
            long: lens[0],
        })
    }

    pub fn plan(&self) -> Plan {
        match *self {
            Self::Schoolbook => Plan::Schoolbook,
            Self::Karatsuba { from } => Plan::Karatsuba { from },
            Self::Transform {
                chunk_bits,
                ref transform,
                long,
            } => Plan::Transform(Segmentation {
                chunk_bits,
                piece_len: Chunks::limbs(transform.piece_lens()[0], chunk_bits).min(long),
            }),
        }
    }
}

/// With up to this many terms in a coefficient, three 50-bit primes cover products of whole limbs,
/// with a sign. Nothing is cheaper, since such chunks need no cutting.
const WHOLE_LIMB_TERMS: usize = 1 << 20;

/// Three such primes cover chunks of this many bits at every length.
const NARROWEST: u32 = 57;

/// The paper's primes multiply to less than `2^90`, and reach `2^22` coefficients of 34-bit chunks.
const PAPER_WIDEST: u32 = 44;
const PAPER_LIMBS: usize = (34 << 22) / 64;

/// The request to `modsimd-fft` for operands of `lens` limbs in chunks of `bits`.
pub(crate) fn transform_request(integers: &Integers, lens: [usize; 2], bits: u32) -> fft::Request {
    let [a, b] = lens.map(|len| Chunks::count(len, bits));
    let primes = if integers.algorithm == Algorithm::PaperPrimes {
        Primes::Paper
    } else {
        Primes::Auto
    };
    fft::Request::new(a, b, u64::MAX >> (64 - bits))
        .integer()
        .with_isa(integers.isa)
        .with_primes(primes)
}

/// The best size of chunks for sums of so many `products` of `lens` limbs, and its recipe.
/// `complete` adds what else the caller has to say to each request.
pub(crate) fn best_chunks(
    integers: &Integers,
    lens: [usize; 2],
    products: usize,
    complete: &dyn Fn(fft::Request) -> fft::Request,
) -> Result<(u32, fft::Recipe), Error> {
    let plan = |bits| {
        Ok((
            bits,
            fft::Recipe::new(&complete(transform_request(integers, lens, bits)))?,
        ))
    };
    if integers.algorithm == Algorithm::PaperPrimes {
        let widest = (1..=PAPER_WIDEST).rev().find_map(|bits| plan(bits).ok());
        return widest.ok_or(Error::TooLong {
            len: lens[0] + lens[1],
            limit: PAPER_LIMBS,
        });
    }
    if lens[0].min(lens[1]).saturating_mul(products) <= WHOLE_LIMB_TERMS {
        return plan(64);
    }
    let candidates = (NARROWEST..=64).rev().flat_map(plan);
    candidates
        .min_by_key(|(_, recipe)| (!recipe.fits(), recipe.cost() as u64))
        .map_or_else(|| plan(64), Ok)
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_simd::Isa;

    #[test]
    fn zeros_at_either_end_are_left_out() {
        let padded = [vec![0; 5000], vec![3], vec![0; 5000]].concat();
        let request = LimbRequest::new(&padded, &padded);
        assert_eq!(request.place(), 10_000..10_002);
        for isa in Isa::available() {
            let recipe = LimbRecipe::new(
                &Integers::new().with_isa(isa),
                request.lens(),
                true,
                &Scratch::new(),
            );
            assert!(matches!(recipe, Ok(LimbRecipe::Schoolbook)), "{recipe:?}");
        }
    }
}
