//! Seeded inputs, and textbook algorithms in wide arithmetic that share no code with the crate.

use modsimd_poly::{Coefficient, Isa, Ring};

pub const P30: u64 = 469_762_049;
pub const P50: u64 = 1_108_307_720_798_209;
pub const P64: u64 = u64::MAX - 58;

/// Polynomials modulo a number up to `2^64`.
#[derive(Clone, Copy, Debug)]
pub struct Oracle(pub u128);

impl Oracle {
    pub fn new(modulus: u64) -> Self {
        Self(modulus.into())
    }

    pub fn ring<W: Coefficient>(self) -> Ring<W> {
        Ring::new(W::from_u128(self.0)).unwrap_or_else(|_| Ring::wrapping())
    }

    /// The ring on every instruction set.
    pub fn rings<W: Coefficient>(self) -> impl Iterator<Item = Ring<W>> {
        Isa::available().map(move |isa| self.ring().with_isa(isa))
    }

    pub fn mul_add<W: Coefficient>(self, x: W, y: W, z: W) -> W {
        W::from_u128((x.to_u128() * y.to_u128() + z.to_u128()) % self.0)
    }

    pub fn minus_one<W: Coefficient>(self) -> W {
        W::from_u128(self.0 - 1)
    }

    /// The inverse modulo a prime.
    pub fn inv<W: Coefficient>(self, x: W) -> W {
        (0..64).rev().fold(W::ONE, |power, bit| {
            let factor = if (self.0 - 2) >> bit & 1 == 1 {
                x
            } else {
                W::ONE
            };
            self.mul_add(self.mul_add(power, power, W::ZERO), factor, W::ZERO)
        })
    }

    pub fn mul<W: Coefficient>(self, a: &[W], b: &[W]) -> Vec<W> {
        if a.is_empty() || b.is_empty() {
            return Vec::new();
        }
        // Each sum is kept as its 64-bit halves, so that it needs no reduction on the way.
        let mut sums = vec![(0_u128, 0_u128); a.len() + b.len() - 1];
        for (i, x) in a.iter().enumerate() {
            for ((low, high), y) in sums[i..].iter_mut().zip(b) {
                let product = x.to_u128() * y.to_u128();
                *low += product & u128::from(u64::MAX);
                *high += product >> 64;
            }
        }
        let p = self.0;
        let reduce = |(low, high)| W::from_u128((((high % p) << 64) % p + low) % p);
        sums.into_iter().map(reduce).collect()
    }

    /// `a + factor · b`, trimmed.
    pub fn add_scaled<W: Coefficient>(self, a: &[W], b: &[W], factor: W) -> Vec<W> {
        let term = |i| self.mul_add(at(b, i), factor, at(a, i));
        trim((0..a.len().max(b.len())).map(term).collect())
    }

    pub fn add<W: Coefficient>(self, a: &[W], b: &[W]) -> Vec<W> {
        self.add_scaled(a, b, W::ONE)
    }

    /// `a` modulo `x^n - wrap`.
    pub fn fold<W: Coefficient>(self, a: &[W], n: usize, wrap: W) -> Vec<W> {
        let strand = |i| a.iter().skip(i).step_by(n).copied().collect::<Vec<_>>();
        (0..n).map(|i| self.evaluate(&strand(i), wrap)).collect()
    }

    pub fn evaluate<W: Coefficient>(self, f: &[W], point: W) -> W {
        let horner = |value, &c| self.mul_add(value, point, c);
        f.iter().rev().fold(W::ZERO, horner)
    }

    /// The remainder by a trimmed `b`, modulo a prime.
    pub fn rem<W: Coefficient>(self, a: &[W], b: &[W]) -> Vec<W> {
        let factor = self.mul_add(self.inv(b[b.len() - 1]), self.minus_one(), W::ZERO);
        let mut a = self.add(a, &[]);
        while a.len() >= b.len() {
            let digit = self.mul_add(a[a.len() - 1], factor, W::ZERO);
            for (x, &y) in a.iter_mut().rev().zip(b.iter().rev()) {
                *x = self.mul_add(y, digit, *x);
            }
            a = trim(a);
        }
        a
    }

    /// Checks a product that is too long for [`mul`](Self::mul), by its values.
    pub fn assert_product<W: Coefficient>(self, product: &[W], a: &[W], b: &[W]) {
        assert_eq!(product.len(), a.len() + b.len() - 1);
        assert!(product.iter().all(|x| x.to_u128() < self.0));
        for point in [W::from_u64(0x9e37_79b9_7f4a_7c15), W::from_u64(3)] {
            let [c, x, y] = [product, a, b].map(|f| self.evaluate(f, point));
            let lens = (a.len(), b.len());
            assert_eq!(c, self.mul_add(x, y, W::ZERO), "{self:?}, {lens:?}");
        }
    }
}

/// Coefficient `i`, or zero past the end.
pub fn at<W: Coefficient>(a: &[W], i: usize) -> W {
    a.get(i).copied().unwrap_or(W::ZERO)
}

pub fn trim<W: Coefficient>(mut a: Vec<W>) -> Vec<W> {
    while a.last() == Some(&W::ZERO) {
        a.pop();
    }
    a
}

/// A seeded generator (SplitMix64).
pub struct Random(pub u64);

impl Random {
    pub fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        (self.word() % bound as u64) as usize
    }

    /// Unreduced coefficients.
    pub fn words<W: Coefficient>(&mut self, len: usize) -> Vec<W> {
        (0..len).map(|_| W::from_u64(self.word())).collect()
    }

    /// Reduced coefficients, of which the last is not zero unless the modulus is 1.
    pub fn poly<W: Coefficient>(&mut self, oracle: Oracle, len: usize) -> Vec<W> {
        let residue = |_| W::from_u128(u128::from(self.word()) % oracle.0);
        let mut poly: Vec<W> = (0..len).map(residue).collect();
        if let Some(lead) = poly.last_mut().filter(|lead| **lead == W::ZERO) {
            *lead = oracle.minus_one();
        }
        poly
    }
}
