//! Twiddle factors: their precomputed forms, and the tables of roots of unity.

use crate::error::Error;
use modsimd_core::Modulus;
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{Aligned, aligned};

/// A fixed multiplier `w` with its precomputed companion, as words or vectors. [`Encoding`] says what
/// they hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Twiddle<T> {
    pub factor: T,
    pub companion: T,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Encoding {
    /// `w` and `⌊w 2^n / p⌋`, for Shoup's multiplication.
    Shoup,
    /// `w - 1` and `⌊w 2^52 / p⌋`, for Shoup's multiplication on IFMA. That always accumulates, and
    /// `x + x (w - 1)` needs no register of zeros.
    Ifma,
    /// The Montgomery form `w 2^n mod p`, and its product with `1 / p` modulo `2^n`.
    Montgomery,
    /// The bits of two doubles: the balanced residue of `w`, and its quotient by `p` rounded to a
    /// multiple of `2^-54`.
    Float,
}

/// An odd prime, with the constants that encode its twiddles.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prime<W: IntLane> {
    pub modulus: Modulus<W>,
    /// `1 / p` modulo `2^n`.
    pub inverse: W,
    /// The Montgomery radix modulo `p`: the power of two by which the arithmetic divides a sum of
    /// products.
    pub radix: W,
    encoding: Encoding,
}

impl<W: IntLane> Prime<W> {
    pub fn new(modulus: Modulus<W>, encoding: Encoding) -> Self {
        let two = W::from_u64(2);
        // Newton's iteration: `p` is its own inverse to 3 bits, and each step doubles them.
        let p = modulus.get();
        let inverse = (0..5).fold(p, |x, _| {
            x.wrapping_mul(two.wrapping_sub(p.wrapping_mul(x)))
        });
        let bits = match encoding {
            Encoding::Shoup | Encoding::Montgomery => W::BITS,
            Encoding::Ifma => 52,
            Encoding::Float => 0,
        };
        Self {
            modulus,
            inverse,
            radix: modulus.pow(two, bits.into()),
            encoding,
        }
    }

    /// Encodes a reduced `w`.
    #[inline]
    pub fn twiddle(&self, w: W) -> Twiddle<W> {
        let shifted = match self.encoding {
            Encoding::Float => self.modulus.reduce_wide(W::ZERO, w),
            _ => self.modulus.mul(w, self.radix),
        };
        // The shifted `w` minus its remainder is a multiple of `p`, so multiplying by `1 / p` gives
        // the quotient.
        let quotient = W::ZERO.wrapping_sub(shifted).wrapping_mul(self.inverse);
        let (factor, companion) = match self.encoding {
            Encoding::Shoup => (w, quotient),
            // IFMA reads only the low 52 bits.
            Encoding::Ifma => (w.wrapping_sub(W::ONE), quotient),
            Encoding::Montgomery => (shifted, shifted.wrapping_mul(self.inverse)),
            Encoding::Float => {
                let (w, p) = (w.to_u64() as i64, self.modulus.get().to_u64() as i64);
                let centred = (if 2 * w > p { w - p } else { w }) as f64;
                // As a signed word, `quotient` is `⌊centred · 2^64 / p⌋`. It is rounded in integers,
                // so that no table depends on the rounding mode.
                let ratio = ((quotient.to_u64() as i64 + (1 << 9)) >> 10) as f64;
                (
                    W::from_u64(centred.to_bits()),
                    W::from_u64((ratio / (1_u64 << 54) as f64).to_bits()),
                )
            }
        };
        Twiddle { factor, companion }
    }

    /// `x / 2^count` for a reduced `x`.
    pub fn halve(&self, x: W, count: u32) -> W {
        let half = (self.modulus.get() >> 1) + W::ONE;
        (0..count).fold(x, |x, _| (x >> 1) + (x & W::ONE) * half)
    }
}

/// The constants with which an arithmetic checks a caller's words, and reduces them if it must.
#[derive(Clone, Copy)]
pub(crate) struct InputCheck<W> {
    pub max_residue: W,
    /// The bits above the prime's highest. A word without any of them is below `2p`.
    pub spare_bits: W,
    pub one: Twiddle<W>,
    pub two_to_32: Twiddle<W>,
}

impl<W: IntLane> InputCheck<W> {
    pub fn new(prime: &Prime<W>) -> Self {
        let modulus = &prime.modulus;
        Self {
            max_residue: modulus.max_residue(),
            spare_bits: !(W::MAX >> modulus.get().leading_zeros()),
            one: prime.twiddle(W::ONE),
            two_to_32: prime.twiddle(modulus.pow(W::from_u64(2), 32)),
        }
    }
}

/// A root of unity of order `2^log_order`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Root<W> {
    pub value: W,
    pub log_order: u32,
}

impl<W: IntLane> Root<W> {
    pub fn inverse(self, modulus: &Modulus<W>) -> Self {
        Self {
            value: modulus.pow(self.value, (1 << self.log_order) - 1),
            ..self
        }
    }

    /// The evaluation point of output `index`: the root to the power of the bit-reversed index.
    pub fn point(&self, modulus: &Modulus<W>, index: usize) -> W {
        let reversed = (index as u64)
            .reverse_bits()
            .unbounded_shr(64 - self.log_order);
        modulus.pow(self.value, u128::from(reversed))
    }
}

/// Twiddles in bit-reversed order. Entry `j` is the `w` that splits block `j` of any layer,
/// `x^2m - w²`, into block `2j`, `x^m - w`, and block `2j + 1`, `x^m + w`. So one table serves every
/// length.
pub(crate) struct Table<W> {
    factors: Aligned<W>,
    companions: Aligned<W>,
}

impl<W: IntLane> Table<W> {
    /// Entries past the order of `root` are zero. Vectors may load them into lanes that are then
    /// discarded.
    pub fn new(prime: &Prime<W>, root: Root<W>, len: usize) -> Result<Self, Error> {
        let mut factors = aligned(len)?;
        let real = (len as u64).min((1 << root.log_order) / 2).max(1) as usize;
        factors[0] = W::ONE;
        fill_layer(&prime.modulus, root, &mut factors[..real]);
        Self::encode(prime, factors, real)
    }

    /// The table in which block 1 is `x^points - shift^points`, so that its leaves are the points of
    /// a cyclic transform times `shift`. The layer of `k` blocks has entries `k` to `2k - 1`.
    pub fn of_coset(
        prime: &Prime<W>,
        root: Root<W>,
        shift: W,
        points: usize,
        len: usize,
    ) -> Result<Self, Error> {
        let mut factors = aligned(len)?;
        let mut power = prime.modulus.reduce(shift);
        for blocks in (0..points.ilog2()).rev().map(|depth| 1 << depth) {
            factors[blocks] = power;
            fill_layer(&prime.modulus, root, &mut factors[blocks..2 * blocks]);
            power = prime.modulus.square(power);
        }
        Self::encode(prime, factors, points)
    }

    /// Encodes the first `real` of the residues in `factors`.
    fn encode(prime: &Prime<W>, mut factors: Aligned<W>, real: usize) -> Result<Self, Error> {
        let mut companions = aligned(factors.len())?;
        for (factor, companion) in factors[..real].iter_mut().zip(companions.iter_mut()) {
            Twiddle {
                factor: *factor,
                companion: *companion,
            } = prime.twiddle(*factor);
        }
        Ok(Self {
            factors,
            companions,
        })
    }

    pub fn len(&self) -> usize {
        self.factors.len()
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Twiddle<W> {
        Twiddle {
            factor: self.factors[index],
            companion: self.companions[index],
        }
    }

    #[inline(always)]
    pub fn run(&self, first: usize, count: usize) -> Twiddle<&[W]> {
        Twiddle {
            factor: &self.factors[first..][..count],
            companion: &self.companions[first..][..count],
        }
    }
}

/// Makes entry `j` of `layer` its first entry times the twiddle of block `j` of a cyclic transform.
fn fill_layer<W: IntLane>(modulus: &Modulus<W>, root: Root<W>, layer: &mut [W]) {
    let mut start = 1;
    while start < layer.len() {
        let step = root.point(modulus, 2 * start);
        let (known, new) = layer.split_at_mut(start);
        for (new, &known) in new.iter_mut().zip(&*known) {
            *new = modulus.mul(known, step);
        }
        start *= 2;
    }
}
