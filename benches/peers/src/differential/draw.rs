//! Random inputs that favour the edges.

use std::cell::RefCell;
use std::collections::BTreeMap;

use fastrand::Rng;
use modsimd_core::is_prime;
use modsimd_simd::Isa;

use super::{BATCH, Class};

/// No length that [`Draw::len`] gives a short case is above this.
const SHORT_LEN: usize = 32;

/// The primes of each size in a batch. With more, their twiddles would not stay in modsimd's cache.
const POOL_LEN: usize = 6;

/// A short case may ask for a root of unity of order 2 to this power.
const POOL_LAYERS: u32 = 8;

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
pub struct Draw {
    rng: Rng,
    class: Class,
    batch: u64,
}

impl Draw {
    /// Starts the case of this seed.
    pub fn new(class: Class, seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            class,
            batch: seed / BATCH,
        }
    }

    /// `short` in a short case, and `long` in a long one.
    pub fn by_class<T>(&self, short: T, long: T) -> T {
        match self.class {
            Class::Short => short,
            Class::Long => long,
        }
    }

    /// True once in `count` draws.
    pub fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    /// For what the other methods do not cover.
    pub fn rng(&mut self) -> &mut Rng {
        &mut self.rng
    }

    /// One of `choices`.
    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())].clone()
    }

    /// One of this CPU's levels.
    pub fn isa(&mut self) -> Isa {
        let index = self.rng.usize(..Isa::available().count());
        Isa::available().nth(index).unwrap()
    }

    /// A length up to `max`, with every magnitude as likely, and often beside a power of two.
    /// A short case lowers `max` to 32.
    pub fn len(&mut self, max: usize) -> usize {
        self.len_by_class(max.min(SHORT_LEN), max)
    }

    /// As [`len`](Self::len), with a limit for each class.
    pub fn len_by_class(&mut self, short: usize, long: usize) -> usize {
        let max = self.by_class(short, long);
        let power = 1usize << self.rng.u32(..=max.max(1).ilog2());
        let len = match self.rng.u8(..3) {
            0 => (power + self.rng.usize(..5)).saturating_sub(2),
            _ => self.rng.usize(power..2 * power),
        };
        len.min(max)
    }

    /// A modulus from 1, of at most `bits` bits: a special one, one beside a power of two, or any.
    pub fn modulus(&mut self, bits: u32) -> u64 {
        let max = u64::MAX >> (64 - bits);
        let top = u64::MAX >> (64 - self.rng.u32(1..=bits));
        let modulus = match self.rng.u8(..4) {
            0 => self.pick(&SPECIAL_MODULI),
            1 => top.saturating_sub(1).saturating_add(self.rng.u64(..5)),
            _ => self.rng.u64(top / 2..=top),
        };
        match modulus {
            0 => 1,
            _ if modulus > max => self.modulus(bits),
            _ => modulus,
        }
    }

    /// As [`modulus`](Self::modulus) for up to 128 bits, and often of exactly `bits` bits.
    pub fn wide_modulus(&mut self, bits: u32) -> u128 {
        let any_size = self.rng.u32(1..=bits);
        let top = u128::MAX >> (128 - self.pick(&[bits, any_size]));
        match self.rng.u8(..4) {
            0 => self.modulus(bits.min(64)).into(),
            1 => top - self.rng.u128(..=(top / 2).min(4)),
            2 => top / 2 + 1 + self.rng.u128(..=(top / 2).min(2)),
            _ => self.rng.u128(top / 2 + 1..=top),
        }
    }

    /// One value up to `max`: beside an end or the middle, of any size, or uniform.
    pub fn word(&mut self, max: u128) -> u128 {
        let step = self.rng.u128(..=max.min(2));
        match self.rng.u8(..8) {
            0 => step,
            1 | 2 => max - step,
            3 => (max / 2 + step).min(max),
            4 => self.rng.u128(..=max) >> self.rng.u32(..=max.max(1).ilog2()),
            _ => self.rng.u128(..=max),
        }
    }

    /// A prime of at most `bits` bits, from 2.
    pub fn prime(&mut self, bits: u32) -> u64 {
        self.transform_prime(bits, 0)
    }

    /// A prime of at most `bits` bits with a root of unity of order 2^`log_len`. One must exist.
    pub fn transform_prime(&mut self, bits: u32, log_len: u32) -> u64 {
        if self.class == Class::Long {
            return self.search_prime(bits, log_len);
        }
        let (pool, start) = (self.pool(bits), self.rng.usize(..POOL_LEN));
        let mut primes = pool[start..].iter().chain(&pool);
        *primes
            .find(|&&p| (p - 1).trailing_zeros() >= log_len)
            .expect("a short transform")
    }

    /// The primes that the short cases of a batch share, since a search costs more than a case.
    /// They depend only on the batch and the size, so a case can be repeated alone.
    fn pool(&self, bits: u32) -> [u64; POOL_LEN] {
        thread_local! {
            static POOLS: RefCell<BTreeMap<u32, (u64, [u64; POOL_LEN])>> = RefCell::default();
        }
        POOLS.with_borrow_mut(|pools| {
            if let Some(&(batch, primes)) = pools.get(&bits)
                && batch == self.batch
            {
                return primes;
            }
            let mut draw = Self::new(Class::Long, self.batch * BATCH + u64::from(bits));
            let primes = std::array::from_fn(|index| {
                // Bytes have no transforms. Of other sizes, the first prime serves every short one.
                let log_len = match index {
                    _ if bits <= 8 => 0,
                    0 => POOL_LAYERS,
                    1 | 2 => 0,
                    _ => draw.rng.u32(1..=6),
                };
                draw.search_prime(bits, log_len)
            });
            pools.insert(bits, (self.batch, primes));
            primes
        })
    }

    fn search_prime(&mut self, bits: u32, log_len: u32) -> u64 {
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
        let (pattern, run) = (self.rng.u8(..11), self.len(len).max(1));
        let rng = &mut self.rng;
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
