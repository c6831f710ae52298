//! The complex transform against a reference in double-double arithmetic, exact to about 100 bits.

use modsimd_fft::{Complex64, ComplexFft, Direction, Isa, Scratch};
use std::ops::{Add, Mul, Neg};

/// The unevaluated sum of two floats.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

impl Wide {
    fn sum(a: f64, b: f64) -> Self {
        let sum = a + b;
        let b_part = sum - a;
        Self(sum, (a - (sum - b_part)) + (b - b_part))
    }

    fn div(self, divisor: f64) -> Self {
        let quotient = self.0 / divisor;
        Self::sum(
            quotient,
            (self + Wide(-quotient, 0.0) * Wide(divisor, 0.0)).0 / divisor,
        )
    }
}

impl Add for Wide {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let Self(high, low) = Self::sum(self.0, other.0);
        Self::sum(high, low + self.1 + other.1)
    }
}

impl Mul for Wide {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let high = self.0 * other.0;
        Self::sum(
            high,
            self.0.mul_add(other.0, -high) + self.0 * other.1 + self.1 * other.0,
        )
    }
}

impl Neg for Wide {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0, -self.1)
    }
}

type Exact = [Wide; 2];
const ZERO: Wide = Wide(0.0, 0.0);
const ONE: Exact = [Wide(1.0, 0.0), ZERO];
const TAU: Wide = Wide(std::f64::consts::TAU, 2.449_293_598_294_706_4e-16);

fn add(a: Exact, b: Exact) -> Exact {
    [a[0] + b[0], a[1] + b[1]]
}

fn mul(a: Exact, b: Exact) -> Exact {
    [a[0] * b[0] + -(a[1] * b[1]), a[0] * b[1] + a[1] * b[0]]
}

/// `Σ x[j]·e^(sign·2πijk/n)` for each `k`, by halving.
fn reference(values: &[Complex64], sign: f64) -> Vec<Exact> {
    fn halve(values: &[Complex64], stride: usize, root: Exact) -> Vec<Exact> {
        if values.len() <= stride {
            return vec![[Wide(values[0].re, 0.0), Wide(values[0].im, 0.0)]];
        }
        let mut even = halve(values, 2 * stride, mul(root, root));
        let mut odd = halve(&values[stride..], 2 * stride, mul(root, root));
        let mut power = ONE;
        for (x, y) in even.iter_mut().zip(&mut odd) {
            let turned = mul(power, *y);
            (*x, *y) = (add(*x, turned), add(*x, turned.map(Wide::neg)));
            power = mul(power, root);
        }
        [even, odd].concat()
    }
    let angle = [ZERO, TAU.div(sign * values.len() as f64)];
    let series = |sum, term: u32| add(ONE, mul(sum, angle).map(|part| part.div(term.into())));
    halve(values, 1, (1..60).rfold(ONE, series))
}

/// The relative error in the Euclidean norm, in units of `2^-53`.
fn error(values: &[Complex64], scale: f64, exact: &[Exact]) -> f64 {
    let (mut error, mut norm) = (0.0, 0.0);
    for (value, exact) in values.iter().zip(exact) {
        for (part, Wide(high, low)) in [value.re, value.im].into_iter().zip(exact) {
            error += (part * scale - high - low).powi(2);
            norm += high * high;
        }
    }
    (error / norm).sqrt() * 2f64.powi(53)
}

fn check(log_len: u32) {
    let (len, mut state) = (1 << log_len, 0x9e37_79b9_7f4a_7c15_u64);
    let mut next = || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        state as i64 as f64 / i64::MAX as f64
    };
    let input: Vec<_> = (0..len).map(|_| Complex64::new(next(), next())).collect();
    let (forward, inverse) = (reference(&input, -1.0), reference(&input, 1.0));
    let mut scratch = Scratch::new();
    for isa in Isa::available() {
        let fft = ComplexFft::new(len).unwrap().with_isa(isa).unwrap();
        fft.transform(
            Direction::Forward,
            &mut vec![f64::NAN.into(); len],
            &mut scratch,
        )
        .unwrap();
        let mut values = [input.clone(), input.clone(), input.clone()];
        fft.transform(Direction::Forward, &mut values[0], &mut scratch)
            .unwrap();
        fft.transform(Direction::InverseUnscaled, &mut values[1], &mut scratch)
            .unwrap();
        fft.inverse(&mut values[2]).unwrap();
        let errors = [
            error(&values[0], 1.0, &forward),
            error(&values[1], 1.0, &inverse),
            error(&values[2], len as f64, &inverse),
        ];
        let bound = f64::from(log_len).sqrt();
        assert!(
            errors.iter().all(|&error| error <= bound),
            "{fft:?}: {errors:?}"
        );
        println!("{fft:?}: {errors:.2?}");
    }
}

#[test]
fn error_grows_with_the_root_of_the_depth() {
    (0..=13).for_each(check);
}

#[test]
#[ignore = "slow"]
fn error_of_long_transforms() {
    (14..=20).for_each(check);
}

#[test]
fn bad_lengths_are_errors() {
    for len in [0, 3, 1000, 1 << (usize::BITS - 1), usize::MAX] {
        assert!(ComplexFft::new(len).is_err(), "{len}");
    }
    let fft = ComplexFft::new(64).unwrap();
    for len in [0, 63, 65, 128] {
        let mut values = vec![Complex64::ONE; len];
        assert!(fft.forward(&mut values).is_err());
        assert_eq!(values, vec![Complex64::ONE; len]);
    }
}
