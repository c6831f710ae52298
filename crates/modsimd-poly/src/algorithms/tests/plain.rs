//! A slow [`PolyOps`] modulo a prime above `2^64`, which overrides no default.

use std::cell::Cell;

use crate::error::Error;
use crate::ops::{Element, PolyOps, SumShape, Term};
use crate::part::Part;
use crate::tuning::Thresholds;

/// Each is below `2^95`. For the three, `p - 1` has the factor 2 twice, 66 times and once.
const PRIMES: [u128; 3] = [(1 << 64) + 13, (3 << 66) + 1, (1 << 89) - 1];

/// So low that short operands take every fast algorithm.
const THRESHOLDS: Thresholds = Thresholds {
    quotient_block: 4,
    wrapped_remainder: 4,
    half_gcd_bytes: 6 * size_of::<Wide>(),
    half_gcd_base_bytes: 2 * size_of::<Wide>(),
    tree_len: 4,
    tree_interpolation: 6,
    tree_points: 16,
    short_excess: 1,
    matrix_rows_per_transform: 32,
    degrees_per_gcd: 4,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Wide(pub u128);

/// A plan is its period, and a spectrum is a copy of the coefficients.
impl Element for Wide {
    const ZERO: Self = Self(0);
    const ONE: Self = Self(1);

    type Convolution = usize;
    type Spectrum = Vec<Wide>;

    fn low_word(self) -> u64 {
        self.0 as u64
    }
}

pub struct Plain {
    pub p: u128,
    limbs: [u64; 2],
    /// Whether it offers cyclic convolutions, so that the algorithms' products wrap.
    wraps: bool,
    state: Cell<u64>,
}

impl Plain {
    pub fn all() -> Vec<Self> {
        let rings = PRIMES.into_iter().flat_map(|p| {
            [false, true].map(|wraps| Self {
                p,
                limbs: [p as u64, (p >> 64) as u64],
                wraps,
                state: Cell::new(p as u64 ^ u64::from(wraps)),
            })
        });
        rings.collect()
    }

    pub fn random(&self, len: usize) -> Vec<Wide> {
        let next = || {
            self.state.set(
                (self.state.get())
                    .wrapping_mul(0x5851_f42d_4c95_7f2d)
                    .wrapping_add(1),
            );
            u128::from(self.state.get() >> 16)
        };
        (0..len)
            .map(|_| Wide((next() << 48 | next()) % self.p))
            .collect()
    }

    pub fn random_monic(&self, degree: usize) -> Vec<Wide> {
        [self.random(degree), vec![Wide(1)]].concat()
    }

    /// The schoolbook product.
    pub fn times(&self, a: &[Wide], b: &[Wide]) -> Vec<Wide> {
        let mut product = vec![Wide(0); (a.len() + b.len()).saturating_sub(1)];
        for (i, &x) in a.iter().enumerate() {
            for (j, &y) in b.iter().enumerate() {
                product[i + j] = self.add(product[i + j], self.mul(x, y));
            }
        }
        product
    }

    fn write(&self, out: &mut [Wide], start: usize, period: usize, whole: &[Wide]) {
        out.fill(Wide(0));
        for (i, &x) in whole.iter().enumerate() {
            if let Some(sum) = (i % period).checked_sub(start).and_then(|i| out.get_mut(i)) {
                *sum = self.add(*sum, x);
            }
        }
    }
}

impl PolyOps<Wide> for Plain {
    fn characteristic(&self) -> &[u64] {
        &self.limbs
    }

    fn check_prime(&self) -> Result<(), Error> {
        Ok(())
    }

    fn thresholds(&self) -> &'static Thresholds {
        &THRESHOLDS
    }

    fn poll(&self, _: usize) -> Result<(), Error> {
        Ok(())
    }

    fn integer(&self, n: u64) -> Wide {
        Wide(n.into())
    }

    fn add(&self, x: Wide, y: Wide) -> Wide {
        Wide((x.0 + y.0).checked_sub(self.p).unwrap_or(x.0 + y.0))
    }

    fn sub(&self, x: Wide, y: Wide) -> Wide {
        Wide((x.0.checked_sub(y.0)).unwrap_or(x.0 + self.p - y.0))
    }

    fn mul(&self, x: Wide, y: Wide) -> Wide {
        let horner = |high: u128, shift: u32| {
            ((high << 32) + x.0 * u128::from((y.0 >> shift) as u32)) % self.p
        };
        Wide([64, 32, 0].into_iter().fold(0, horner))
    }

    fn inv(&self, x: Wide) -> Option<Wide> {
        (x.0 != 0).then(|| self.pow(x, self.p - 2))
    }

    fn pow(&self, x: Wide, exponent: u128) -> Wide {
        (0..128 - exponent.leading_zeros())
            .rev()
            .fold(Wide(1), |power, bit| {
                let square = self.mul(power, power);
                if exponent >> bit & 1 == 1 {
                    self.mul(square, x)
                } else {
                    square
                }
            })
    }

    fn mul_part(
        &mut self,
        out: &mut [Wide],
        part: Part,
        a: &[Wide],
        b: &[Wide],
    ) -> Result<(), Error> {
        let period = match part {
            Part::From(_) => usize::MAX,
            Part::Cyclic(period) => period,
            Part::Negacyclic(_) => panic!("no algorithm asks for this"),
        };
        self.write(out, part.start(), period, &self.times(a, b));
        Ok(())
    }

    fn convolution(&self, sums: SumShape) -> Result<Option<usize>, Error> {
        Ok(self.wraps.then_some(sums.period.unwrap_or(usize::MAX)))
    }

    fn forward(&mut self, &period: &usize, a: &[Wide]) -> Result<Vec<Wide>, Error> {
        assert!(a.len() <= period);
        Ok(a.to_vec())
    }

    fn sum_spectra<'s>(
        &mut self,
        &period: &usize,
        out: &mut [Wide],
        start: usize,
        terms: impl Iterator<Item = Term<'s, Vec<Wide>>>,
    ) -> Result<(), Error> {
        let mut sum = Vec::new();
        for (sign, a, b) in terms {
            sum.resize(sum.len().max(a.len() + b.len()), Wide(0));
            self.add_signed(&mut sum, sign, &self.times(a, b));
        }
        self.write(out, start, period, &sum);
        Ok(())
    }

    fn most_unknowns(&self) -> usize {
        4
    }
}
