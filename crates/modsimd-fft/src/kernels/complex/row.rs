//! Vectors of complex numbers, called rows, with the real and the imaginary parts in separate
//! registers.

use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::{Simd, Vector};
use num_complex::Complex64;
use std::ops::{Add, Mul, Sub};

/// The memory of one row of `L` lanes.
pub(crate) type Slot<const L: usize> = [Complex64; L];

/// One complex number in each lane. In memory, a vector of real parts and then one of imaginary parts.
#[derive(Clone, Copy)]
pub(crate) struct Row<S: Simd> {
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

    /// The real and imaginary parts exchanged. Doing so before and after a linear map conjugates its
    /// constants.
    #[inline(always)]
    pub fn swapped(self) -> Self {
        Self {
            re: self.im,
            im: self.re,
        }
    }

    /// `self · i^quarters`, which is exact.
    #[inline(always)]
    pub fn turned(self, quarters: usize) -> Self {
        let Self { re, im } = self;
        match quarters % 4 {
            0 => self,
            1 => Self { re: -im, im: re },
            2 => Self { re: -re, im: -im },
            _ => Self { re: im, im: -re },
        }
    }

    /// `(self - i·other, self + i·other)`.
    #[inline(always)]
    pub fn cross(self, other: Self) -> (Self, Self) {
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

    /// `self · factor`.
    #[inline(always)]
    pub fn scaled(self, factor: f64) -> Self {
        let factor = Vector::splat(self.re.simd(), factor);
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }

    /// `self + other · factor`.
    #[inline(always)]
    pub fn add_scaled(self, other: Self, factor: f64) -> Self {
        let factor = Vector::splat(self.re.simd(), factor);
        Self {
            re: mul_add(other.re, factor, self.re),
            im: mul_add(other.im, factor, self.im),
        }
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

/// Fused only where FMA is an instruction. The exact products run only on such instruction sets.
#[inline(always)]
fn mul_add<S: Simd>(a: Vector<f64, S>, b: Vector<f64, S>, c: Vector<f64, S>) -> Vector<f64, S> {
    if S::HAS_FMA {
        a.mul_add(b, c)
    } else {
        a * b + c
    }
}

/// Exchanges rows and lanes, with one shuffle for each vector and round. `L` is the number of lanes.
#[inline(always)]
pub(crate) fn transpose<S: Simd, const L: usize>(rows: &mut [Row<S>; L]) {
    for round in 0..L.ilog2() {
        let old = *rows;
        for i in 0..L / 2 {
            (rows[i].re, rows[i + L / 2].re) = exchange(old[2 * i].re, old[2 * i + 1].re, round);
            (rows[i].im, rows[i + L / 2].im) = exchange(old[2 * i].im, old[2 * i + 1].im, round);
        }
    }
}

#[inline(always)]
fn exchange<S: Simd>(
    a: Vector<f64, S>,
    b: Vector<f64, S>,
    round: u32,
) -> (Vector<f64, S>, Vector<f64, S>) {
    let (a, b) = (a.cast::<u64>(), b.cast());
    let (a, b) = if round == 0 {
        a.zip_in_blocks(b)
    } else {
        a.unzip_blocks(b)
    };
    (a.cast(), b.cast())
}
