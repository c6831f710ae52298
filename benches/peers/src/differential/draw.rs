//! Random inputs that favour the edges.

use fastrand::Rng;
use modsimd_core::is_prime;
use modsimd_simd::Isa;

/// Moduli that take a path of their own somewhere.
const SPECIAL_MODULI: [u64; 12] = [
    3329,
    7681,
    12289,
    8380417,
    469762049,
    998244353,
    1000000007,
    2013265921,
    (1 << 32) + 1,
    1108307720798209,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

/// The source of one case's inputs. A seed gives the same case on every CPU of the same level.
pub struct Draw(Rng);

impl Draw {
    /// Starts the case of this seed.
    pub fn new(seed: u64) -> Self {
        Self(Rng::with_seed(seed))
    }

    /// For what the other methods do not cover.
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.0
    }

    /// One of `choices`.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.0.usize(..choices.len())].clone()
    }

    /// One of this CPU's levels.
    pub fn isa(&mut self) -> Isa {
        self.pick(&Isa::available().collect::<Vec<_>>())
    }

    /// A length up to `max`, with every magnitude as likely, and often beside a power of two.
    pub fn len(&mut self, max: usize) -> usize {
        let power = 1usize << self.0.u32(..=max.max(1).ilog2());
        let len = match self.0.u8(..3) {
            0 => (power + self.0.usize(..5)).saturating_sub(2),
            _ => self.0.usize(power..2 * power),
        };
        len.min(max)
    }

    /// A modulus from 1, of at most `bits` bits: a special one, one beside a power of two, or any.
    pub fn modulus(&mut self, bits: u32) -> u64 {
        let max = u64::MAX >> (64 - bits);
        let top = u64::MAX >> (64 - self.0.u32(1..=bits));
        let modulus = match self.0.u8(..4) {
            0 => self.pick(&SPECIAL_MODULI),
            1 => top.saturating_sub(1).saturating_add(self.0.u64(..5)),
            _ => self.0.u64(top / 2..=top),
        };
        match modulus {
            0 => 1,
            _ if modulus > max => self.modulus(bits),
            _ => modulus,
        }
    }

    /// A prime of at most `bits` bits, from 2.
    pub fn prime(&mut self, bits: u32) -> u64 {
        self.transform_prime(bits, 0)
    }

    /// A prime of at most `bits` bits with a root of unity of order 2^`log_len`. One must exist.
    pub fn transform_prime(&mut self, bits: u32, log_len: u32) -> u64 {
        loop {
            let multiple = (self.modulus(bits) - 1) >> log_len;
            let mut candidates = (1..=multiple).rev().map(|k| (k << log_len) + 1);
            if let Some(prime) = candidates.find(|&candidate| is_prime(candidate)) {
                return prime;
            }
        }
    }

    /// Values below `modulus`, in one of the patterns of [`words`](Self::words).
    pub fn residues(&mut self, len: usize, modulus: u64) -> Vec<u64> {
        self.words(len, modulus - 1)
    }

    /// Limbs, in one of the patterns of [`words`](Self::words).
    pub fn limbs(&mut self, len: usize) -> Vec<u64> {
        self.words(len, u64::MAX)
    }

    /// Values up to `max`: uniform, all the largest, alternating, mid-range, sparse, in runs,
    /// or with the largest centred digits of 16 bits, which strain the products in complex doubles.
    pub fn words(&mut self, len: usize, max: u64) -> Vec<u64> {
        let (pattern, run) = (self.0.u8(..11), self.len(len).max(1));
        let rng = &mut self.0;
        let word = |index: usize| match pattern {
            0 => max,
            1 => max * (index as u64 % 2),
            2 => max.div_ceil(2),
            3 => [0, max.min(1), max / 2, max.saturating_sub(1), max][rng.usize(..5)],
            4 if rng.usize(..=run) > 0 => 0,
            5 => max * ((index / run) as u64 % 2),
            6 => max & 0x7fff_7fff_7fff_7fff,
            _ => rng.u64(..=max),
        };
        (0..len).map(word).collect()
    }
}
