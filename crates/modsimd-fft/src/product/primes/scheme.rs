//! The choice of primes and of the transform's length: a pure function of the request.

use super::bound::{self, INVERSES_30, INVERSES_50, MOST_PRIMES, PRIMES_30, PRIMES_50};
use super::grid::{TftGrid, round_up};
use crate::error::Error;
use crate::kernels::passes::{ArithmeticKind, GROUP};
use crate::primality::is_prime_cached;
use crate::product::request::{Primes, Request, Sharing, Usage};
use crate::tuning::{PRIME_OVERHEAD, Tuning};
use modsimd_simd::internal::allocate::LINE;
use std::ops::Range;

/// The cache lines of each matrix entry that are packed at a time.
pub(super) const PACKED_LINES: Range<usize> = 2..32;

/// The tasks of a matrix product that always get a workspace.
pub(super) const LEAST_TASKS: usize = if cfg!(feature = "rayon") { 2 } else { 1 };

const PRODUCT_LEN: &str = "the length of the product";

/// The primes and the length of one product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::product) struct PrimeScheme {
    pub request: Request,
    primes: [u64; MOST_PRIMES],
    count: usize,
    /// The width of the lanes: 32 or 64.
    pub bits: u32,
    /// The length of the polynomials that are multiplied at each point: 1, or a vector's lanes.
    pub(super) leaf: usize,
    pub(super) grid: TftGrid,
    /// The words of a plane, which is the sequence modulo one prime. A spare line lets vectors read
    /// past its end, and keeps planes out of one another's cache sets.
    pub(super) plane_len: usize,
    pub(super) cost: f64,
}

impl PrimeScheme {
    /// Fails if the primes that the request allows lack the roots of unity or the CRT range for it.
    pub fn new(request: &Request, sharing: Sharing) -> Result<Self, Error> {
        match request.primes {
            Primes::Modulus => Self::of_modulus(request)?.within_roots(1),
            Primes::Bits30 => Self::of_family(request, &PRIMES_30, 1)?.within_roots(1),
            Primes::Bits50 => Self::of_family(request, &PRIMES_50, 1)?.within_roots(1),
            Primes::Paper => Self::of_family(request, &PRIMES_30[..3], 3)?.within_roots(1),
            Primes::Auto | Primes::Fixed => Self::cheapest(request, sharing),
        }
    }

    /// The primes modulo which the product is computed.
    pub fn primes(&self) -> &[u64] {
        &self.primes[..self.count]
    }

    /// The number of coefficients computed: the product's length, rounded up by the truncation.
    pub fn points(&self) -> usize {
        self.grid.points()
    }

    /// The memory of the buffers and tables.
    #[inline(always)]
    pub fn bytes(&self, sharing: Sharing) -> usize {
        let count = self.count as f64;
        let plane = self.plane_len as f64;
        let reach = self.reach() as f64;
        // A forward and an inverse table, one two-word twiddle for each pair of leaves, and 1/8 of slack.
        let tables = count * 2.25 * self.blocks() as f64;
        let spectrum = (count - 1.0) * plane + reach;
        let buffers = match (self.request.usage, sharing) {
            (Usage::Matrices(shape), _) => {
                let [rows, inner, cols] = shape.map(|n| n as f64);
                let inputs = (rows + cols) * inner;
                let packed_words = 8 * PACKED_LINES.start * LINE / self.bits as usize;
                let packed = inputs * plane.min(packed_words as f64);
                let overhang = if reach > plane { reach } else { 0.0 };
                (inputs + rows * cols * count) * plane + LEAST_TASKS as f64 * packed.max(overhang)
            }
            (_, Sharing::EachTime) => spectrum + plane,
            (_, Sharing::Once) => 2.0 * spectrum,
            (_, Sharing::Kept) => spectrum,
        };
        ((buffers + tables) * f64::from(self.bits / 8)) as usize
    }

    /// One NTT modulo the modulus itself, if that is an NTT prime with the fastest arithmetic of its
    /// word. No multi-prime scheme is faster.
    #[inline(always)]
    pub fn of_ntt_prime(request: &Request) -> Option<Self> {
        let scheme = Self::of_primes(request, &[modulus_as_prime(request)?]);
        (scheme.leaf > 1 && scheme.prime_lacking_roots(scheme.leaf).is_none()).then_some(scheme)
    }

    fn cheapest(request: &Request, sharing: Sharing) -> Result<Self, Error> {
        if let Some(scheme) = Self::of_ntt_prime(request) {
            return Ok(scheme);
        }
        let usable = |scheme: Result<Self, Error>| {
            scheme.and_then(|scheme| scheme.within_roots(scheme.leaf))
        };
        let direct = modulus_as_prime(request).and_then(|_| usable(Self::of_modulus(request)).ok());
        let bits50 = usable(Self::of_family(request, &PRIMES_50, 1));
        let others = [
            direct,
            usable(Self::of_family(request, &PRIMES_30, 1)).ok(),
            bits50.clone().ok(),
        ];
        let is_over =
            |scheme: &Self| request.room != usize::MAX && scheme.bytes(sharing) > request.room;
        let rank = |scheme: &Self| (is_over(scheme), scheme.cost as u64);
        others
            .into_iter()
            .flatten()
            .min_by_key(rank)
            .map_or(bits50, Ok)
    }

    fn of_modulus(request: &Request) -> Result<Self, Error> {
        match request.modulus {
            Some(2) => Err(Error::TooFewRoots {
                prime: 2,
                len: request.product_len(),
                longest: 0,
                what: PRODUCT_LEN,
            }),
            Some(prime) if is_prime_cached(prime) => Ok(Self::of_primes(request, &[prime])),
            modulus => Err(Error::NotPrime {
                modulus: modulus.unwrap_or(0),
                is_two_to_64: modulus.is_none() && request.largest == u64::MAX,
            }),
        }
    }

    fn of_family(request: &Request, primes: &[u64], at_least: usize) -> Result<Self, Error> {
        let bound = bound::coefficient_bound(request);
        match bound::fewest(primes, bound, request.has_signed_product()) {
            Some(count) => Ok(Self::of_primes(request, &primes[..count.max(at_least)])),
            None => Err(Error::TooFewPrimes {
                bits: bound.bit_len(),
            }),
        }
    }

    #[inline(always)]
    fn of_primes(request: &Request, list: &[u64]) -> Self {
        let level = request.isa.level();
        let len = request.product_len().max(1);
        let bits = if list[0] >> 32 == 0 { 32 } else { 64 };
        let kind = ArithmeticKind::of(bits, list[0], level);
        let lanes = (8 * level.vector_bytes()) >> u32::ilog2(bits);
        // An incomplete NTT saves layers but has costlier pointwise products, of which a sum has
        // many.
        let is_single = matches!(request.usage, Usage::Single | Usage::Sums(..=1));
        let (leaf, shortest_row) = if is_single && kind.has_leaves(bits) && len > lanes {
            (lanes, 2 * lanes)
        } else {
            (1, GROUP * lanes)
        };
        let grid = TftGrid::new(len, shortest_row, lanes);
        // All planes of a sum are in use when the first is inverted, so none may reach into the next.
        let words = if matches!(request.usage, Usage::Sums(_)) {
            grid.reach()
        } else {
            grid.points()
        };
        let line = (8 * LINE) >> bits.ilog2();
        let mut scheme = Self {
            request: *request,
            primes: std::array::from_fn(|i| list.get(i).copied().unwrap_or(0)),
            count: list.len(),
            bits,
            leaf,
            grid,
            plane_len: round_up(words, line) + line,
            cost: 0.0,
        };
        scheme.cost = scheme.estimate(kind);
        scheme
    }

    #[inline(always)]
    fn estimate(&self, kind: ArithmeticKind) -> f64 {
        // Transforms are counted in units of three, those of a single product.
        let (products, terms) = match self.request.usage {
            Usage::Matrices(shape) => {
                let [rows, inner, cols] = shape.map(|n| n as f64);
                (
                    ((rows + cols) * inner + rows * cols) / 3.0,
                    rows * inner * cols,
                )
            }
            Usage::Single | Usage::Sums(_) => (1.0, 0.0),
        };
        let count = self.count as f64;
        let layers_per_term = if kind.has_leaves(self.bits) {
            0.25
        } else {
            0.7
        };
        // Besides the transforms there are the load, the pointwise product, and a step of Garner's
        // CRT for each other prime.
        let layers = f64::from(self.points().ilog2()) + 2.0 + 0.4 * count;
        let layer =
            Tuning::of(self.request.isa.level()).layer(kind, self.bits) * self.points() as f64;
        count * ((products * layers + terms * layers_per_term) * layer + products * PRIME_OVERHEAD)
    }

    /// Checks that each prime has the roots of unity to split the product into blocks of `leaf`. A
    /// caller who names the primes gets `leaf = 1`, so that the limit is the same on every
    /// instruction set.
    fn within_roots(self, leaf: usize) -> Result<Self, Error> {
        match self.prime_lacking_roots(leaf) {
            None => Ok(self),
            Some((prime, longest)) => Err(Error::TooFewRoots {
                prime,
                len: self.request.product_len(),
                longest,
                what: PRODUCT_LEN,
            }),
        }
    }

    /// A prime that fails that check, and the longest product that it serves.
    #[inline(always)]
    fn prime_lacking_roots(&self, leaf: usize) -> Option<(u64, u64)> {
        self.primes().iter().find_map(|&prime| {
            let longest = (leaf as u64) << (prime - 1).trailing_zeros().min(48)
                >> u32::from(self.request.is_negacyclic());
            (self.request.product_len() as u64 > longest).then_some((prime, longest))
        })
    }

    /// The inverse of prime `i` modulo the later prime `j`.
    pub(super) fn inverse(&self, i: usize, j: usize) -> u64 {
        if self.bits == 32 {
            INVERSES_30[i][j]
        } else {
            INVERSES_50[i][j]
        }
    }

    /// The words from the start of a plane that its TFT overwrites.
    pub(super) fn reach(&self) -> usize {
        self.plane_len.max(self.grid.reach())
    }

    /// The number of leaves that the twiddles must reach.
    pub(super) fn blocks(&self) -> usize {
        (self.points() >> self.leaf.ilog2()) << usize::from(self.request.is_negacyclic())
    }
}

/// The modulus, if the request allows it as the only prime and it may have enough roots of unity.
#[inline]
fn modulus_as_prime(request: &Request) -> Option<u64> {
    let modulus = request.modulus.filter(|_| request.primes == Primes::Auto)?;
    // The test of the roots is far cheaper than that of primality, and most moduli fail it.
    let reach = 16 << modulus.wrapping_sub(1).trailing_zeros().min(59);
    (reach >= request.product_len() as u64 && modulus > 2 && is_prime_cached(modulus))
        .then_some(modulus)
}
