//! The choice of primes and layout: a pure function of the request. Its thresholds stand here.

use super::bound::{self, INVERSES_30, INVERSES_50, MOST_PRIMES, PRIMES_30, PRIMES_50};
use super::grid::Grid;
use super::request::{Primes, Request, Wrap};
use crate::error::Error;
use crate::kernels::passes::{GROUP, Kind};
use modsimd_simd::Level;
use modsimd_simd::internal::allocate::LINE;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The longest product: all that the roots of the 50-bit primes serve, within the address space.
const LONGEST: usize = 1 << if usize::BITS >= 64 { 36 } else { 24 };

/// The time of one layer of three transforms at one point, in units of about a picosecond on a
/// Zen 5. NEON is untuned, from op counts.
fn layer_cost(kind: Kind, bits: u32, level: Level) -> f64 {
    let column = match level {
        Level::Avx512 => 0,
        Level::Avx2 => 1,
        Level::Neon => 2,
        Level::Sse42 => 3,
        _ => 4,
    };
    let costs = match (kind, bits) {
        (Kind::TwoSpareBits, 32) => [85, 155, 300, 290, 1150],
        (Kind::OneSpareBit, _) => [100, 185, 380, 365, 1500],
        (Kind::Montgomery, 32) => [140, 310, 600, 650, 1450],
        (Kind::Ifma | Kind::Float, _) => [130, 250, 520, 0, 0],
        (Kind::TwoSpareBits, _) => [260, 810, 1200, 1200, 1200],
        _ => [380, 1050, 1700, 1700, 1700],
    };
    costs[column].into()
}

/// How a product will be done.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plan {
    pub(super) request: Request,
    pub(super) primes: [u64; MOST_PRIMES],
    pub(super) count: usize,
    /// The width of the lanes: 32 or 64.
    pub(super) bits: u32,
    /// The degree of the polynomials that are multiplied at each point: 1, or a vector's lanes.
    pub(super) leaf: usize,
    pub(super) grid: Grid,
    /// The words of one residue sequence. A spare line lets vectors read past its end, and keeps
    /// sequences out of one another's cache sets.
    pub(super) plane_len: usize,
    /// The rows and columns of a matrix product that are computed together.
    pub(super) block: [usize; 2],
    pub(super) cost: f64,
}

impl Plan {
    /// Plans `request`, without building any table.
    ///
    /// # Errors
    /// If a wrapped length is no power of two or is shorter than an operand, if the product has more
    /// than `2^36` coefficients, or if the primes that the request allows cannot serve it.
    pub fn new(request: &Request) -> Result<Self, Error> {
        let len = request.product_len();
        if request.wrap != Wrap::None {
            Error::check_power_of_two(len)?;
            Error::check_at_most(request.lens[0].max(request.lens[1]), len)?;
        }
        Error::check_at_most(len.max(request.lens[0]).max(request.lens[1]), LONGEST)?;
        match request.primes {
            Primes::Modulus => Self::of_modulus(request)?.within_roots(1),
            Primes::Bits30 => Self::of_family(request, &PRIMES_30, 1)?.within_roots(1),
            Primes::Bits50 => Self::of_family(request, &PRIMES_50, 1)?.within_roots(1),
            Primes::Paper => Self::of_family(request, &PRIMES_30[..3], 3)?.within_roots(1),
            Primes::Auto => Self::cheapest(request),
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

    /// An estimate of the time, in the unit of `layer_cost`.
    pub fn cost(&self) -> f64 {
        self.cost
    }

    fn cheapest(request: &Request) -> Result<Self, Error> {
        let usable = |plan: Result<Self, Error>| plan.and_then(|plan| plan.within_roots(plan.leaf));
        // The test of the roots is far cheaper than that of primality, and most moduli fail it.
        let reach =
            |modulus: u64| 16u64.unbounded_shl(modulus.wrapping_sub(1).trailing_zeros().min(59));
        let modulus = request
            .modulus
            .filter(|&modulus| reach(modulus) >= request.product_len() as u64);
        let direct = modulus.and_then(|_| usable(Self::of_modulus(request)).ok());
        if let Some(plan) =
            direct.filter(|plan| plan.leaf > 1 && (plan.bits == 32 || request.largest >> 32 > 0))
        {
            return Ok(plan);
        }
        let wide = usable(Self::of_family(request, &PRIMES_50, 1));
        let others = [
            direct,
            usable(Self::of_family(request, &PRIMES_30, 1)).ok(),
            wide.clone().ok(),
        ];
        let rank = |plan: &Self| (!plan.fits(), plan.cost as u64);
        others
            .into_iter()
            .flatten()
            .min_by_key(rank)
            .map_or(wide, Ok)
    }

    fn of_modulus(request: &Request) -> Result<Self, Error> {
        match request.modulus {
            Some(2) => Err(Error::TooFewRoots {
                prime: 2,
                len: request.product_len(),
                longest: 0,
            }),
            Some(prime) if is_prime(prime) => Ok(Self::of_primes(request, &[prime])),
            modulus => Err(Error::NotPrime {
                modulus: modulus.unwrap_or(0),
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

    fn of_primes(request: &Request, list: &[u64]) -> Self {
        let (level, len) = (request.isa.level(), request.product_len().max(1));
        let bits = if list[0] >> 32 == 0 { 32 } else { 64 };
        let (kind, lanes) = (
            Kind::of(bits, list[0], level),
            8 * level.vector_bytes() / bits as usize,
        );
        let whole = request.shape.is_some() || !kind.has_leaves(bits) || len <= lanes;
        let (leaf, shortest_row) = if whole {
            (1, GROUP * lanes)
        } else {
            (lanes, 2 * lanes)
        };
        let (grid, line) = (
            Grid::new(len, shortest_row, lanes),
            8 * LINE / bits as usize,
        );
        let plane_len = grid.points().next_multiple_of(line) + line;
        let mut plan = Self {
            request: *request,
            primes: std::array::from_fn(|i| list.get(i).copied().unwrap_or(0)),
            count: list.len(),
            bits,
            leaf,
            grid,
            plane_len,
            block: [1, 1],
            cost: 0.0,
        };
        if let Some(shape) = request.shape {
            plan.block = plan.fitting_block(shape);
        }
        plan.cost = plan.estimate(kind);
        plan
    }

    fn estimate(&self, kind: Kind) -> f64 {
        // In single products, each of three transforms.
        let (products, terms) = self.request.shape.map_or((1.0, 0.0), |shape| {
            let [rows, inner, cols] = shape.map(|n| n as f64);
            let [down, across] = [
                shape[0].div_ceil(self.block[0]),
                shape[2].div_ceil(self.block[1]),
            ]
            .map(|n| n as f64);
            let transforms = (rows * across + cols * down) * inner + rows * cols;
            (transforms / 3.0, rows * inner * cols)
        });
        let count = self.count as f64;
        let term = if kind.has_leaves(self.bits) {
            0.25
        } else {
            0.7
        };
        // Besides the transforms: the load, the leaves, and a step of Garner for each other prime.
        let layers =
            products * (f64::from(self.points().ilog2()) + 2.0 + 0.4 * count) + terms * term;
        let layer = layer_cost(kind, self.bits, self.request.isa.level()) * self.points() as f64;
        count * (layers * layer + products * 280e3)
    }

    /// Checks that each prime splits the product into blocks of `leaf`. A caller who names the
    /// primes gets `leaf = 1`, so that the limit is the same on every instruction set.
    fn within_roots(self, leaf: usize) -> Result<Self, Error> {
        let len = self.request.product_len();
        for &prime in self.primes() {
            let longest = (leaf as u64) << (prime - 1).trailing_zeros().min(48)
                >> u32::from(self.request.is_negacyclic());
            if len as u64 > longest {
                return Err(Error::TooFewRoots {
                    prime,
                    len,
                    longest,
                });
            }
        }
        Ok(self)
    }

    /// The inverse of prime `i` modulo the later prime `j`.
    pub(super) fn inverse(&self, i: usize, j: usize) -> u64 {
        if self.bits == 32 {
            INVERSES_30[i][j]
        } else {
            INVERSES_50[i][j]
        }
    }

    /// The words from the start of a plane that its truncated transform overwrites.
    pub(super) fn reach(&self) -> usize {
        self.plane_len.max(self.grid.reach())
    }

    /// The number of leaves that the twiddles must reach.
    pub(super) fn blocks(&self) -> usize {
        (self.points() / self.leaf) << usize::from(self.request.is_negacyclic())
    }
}

/// Remembers a few primes, since the test costs as much as a short product.
fn is_prime(modulus: u64) -> bool {
    static KNOWN: [AtomicU64; 16] = [const { AtomicU64::new(2) }; 16];
    let slot = &KNOWN[(modulus.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 60) as usize];
    if slot.load(Relaxed) != modulus {
        if !modsimd_core::is_prime(modulus) {
            return false;
        }
        slot.store(modulus, Relaxed);
    }
    true
}
