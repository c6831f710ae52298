//! Vectors of complex numbers, and their transforms of length 2, 4 and 8.

use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::{Simd, Vector};
use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;
use std::ops::{Add, Mul, Sub};

/// One complex number in each lane. In memory, a vector of real parts and then one of imaginary parts.
#[derive(Clone, Copy)]
pub(super) struct Row<S: Simd> {
    pub re: Vector<f64, S>,
    pub im: Vector<f64, S>,
}

impl<S: Simd> Row<S> {
    pub const LANES: usize = Vector::<f64, S>::LANES;

    #[inline(always)]
    pub fn splat(simd: S, re: f64, im: f64) -> Self {
        Self {
            re: Vector::splat(simd, re),
            im: Vector::splat(simd, im),
        }
    }

    #[inline(always)]
    pub fn load(simd: S, slot: &[Complex64]) -> Self {
        let values = cast_slice(slot);
        Self {
            re: Vector::load(simd, values),
            im: Vector::load(simd, &values[Self::LANES..]),
        }
    }

    #[inline(always)]
    pub fn store(self, slot: &mut [Complex64]) {
        let values = cast_slice_mut(slot);
        self.re.store(values);
        self.im.store(&mut values[Self::LANES..]);
    }

    /// `(self - i·other, self + i·other)`.
    #[inline(always)]
    fn turn(self, other: Self) -> (Self, Self) {
        (
            Self {
                re: self.re + other.im,
                im: self.im - other.re,
            },
            Self {
                re: self.re - other.im,
                im: self.im + other.re,
            },
        )
    }

    /// `(self + other / √2, self - other / √2)`.
    #[inline(always)]
    fn diagonal(self, other: Self) -> (Self, Self) {
        let scale = Vector::splat(self.re.simd(), FRAC_1_SQRT_2);
        (
            Self {
                re: mul_add(other.re, scale, self.re),
                im: mul_add(other.im, scale, self.im),
            },
            Self {
                re: mul_add(-other.re, scale, self.re),
                im: mul_add(-other.im, scale, self.im),
            },
        )
    }
}

impl<S: Simd> Add for Row<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl<S: Simd> Sub for Row<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl<S: Simd> Mul for Row<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: mul_add(-self.im, other.im, self.re * other.re),
            im: mul_add(self.re, other.im, self.im * other.re),
        }
    }
}

/// Fused only where that is an instruction: nothing here needs the single rounding.
#[inline(always)]
fn mul_add<S: Simd>(a: Vector<f64, S>, b: Vector<f64, S>, c: Vector<f64, S>) -> Vector<f64, S> {
    if S::HAS_FMA {
        a.mul_add(b, c)
    } else {
        a * b + c
    }
}

/// The forward transform of `R` rows, lane by lane, in natural order.
#[inline(always)]
pub(super) fn transform<S: Simd, const R: usize>(rows: &mut [Row<S>; R]) {
    let x = rows.as_mut_slice();
    if const { R == 2 } {
        (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]);
    } else if const { R == 4 } {
        [x[0], x[1], x[2], x[3]] = four(x[0], x[1], x[2], x[3]);
    } else {
        let even = four(x[0], x[2], x[4], x[6]);
        let odd = four(x[1], x[3], x[5], x[7]);
        (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
        (x[1], x[5]) = even[1].diagonal(odd[1].turn(odd[1]).0);
        (x[2], x[6]) = even[2].turn(odd[2]);
        (x[7], x[3]) = even[3].diagonal(odd[3].turn(odd[3]).1);
    }
}

#[inline(always)]
fn four<S: Simd>(a: Row<S>, b: Row<S>, c: Row<S>, d: Row<S>) -> [Row<S>; 4] {
    let (even, odd) = (a + c, b + d);
    let (first, third) = (a - c).turn(b - d);
    [even + odd, first, even - odd, third]
}

/// Exchanges rows and lanes. `R` is the number of lanes.
#[inline(always)]
pub(super) fn transpose<S: Simd, const R: usize>(rows: &mut [Row<S>; R]) {
    for _ in 0..R.ilog2() {
        let old = *rows;
        for i in 0..R / 2 {
            (rows[2 * i].re, rows[2 * i + 1].re) = old[i].re.zip(old[i + R / 2].re);
            (rows[2 * i].im, rows[2 * i + 1].im) = old[i].im.zip(old[i + R / 2].im);
        }
    }
}
