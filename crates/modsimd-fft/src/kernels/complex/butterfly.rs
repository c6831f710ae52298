//! The butterflies of radix 2 to 8, lane by lane. The error bound in `docs/complex.md` counts their
//! roundings, so a change here needs a change there and in [`weight`].

use super::roots::root;
use super::row::Row;
use modsimd_simd::Simd;
use num_complex::Complex64;
use std::f64::consts::FRAC_1_SQRT_2;

/// The relative error of a product by a tabulated root, in units of `2^-53`.
pub(crate) const TWIDDLE_WEIGHT: f64 = 2.72;

/// The relative error of [`transform`] with fused products, in units of `2^-53`.
pub(crate) const fn weight(radix: usize) -> f64 {
    match radix {
        2 => 1.0,
        4 => 2.0,
        8 => 4.71,
        3 => 5.0,
        5 => 6.8,
        7 => 9.7,
        _ => panic!("no such radix"),
    }
}

/// The DFT of `R` rows, in natural order. `R` is from 2 to 8, but not 6.
#[inline(always)]
pub(crate) fn transform<S: Simd, const R: usize>(rows: &mut [Row<S>; R]) {
    if const { R % 2 == 1 } {
        return odd(rows);
    }
    let x = rows.as_mut_slice();
    if const { R == 2 } {
        (x[0], x[1]) = (x[0] + x[1], x[0] - x[1]);
    } else if const { R == 4 } {
        [x[0], x[1], x[2], x[3]] = four(x[0], x[1], x[2], x[3]);
    } else {
        let even = four(x[0], x[2], x[4], x[6]);
        let odd = four(x[1], x[3], x[5], x[7]);
        (x[0], x[4]) = (even[0] + odd[0], even[0] - odd[0]);
        (x[1], x[5]) = diagonal(even[1], odd[1].cross(odd[1]).0);
        (x[2], x[6]) = even[2].cross(odd[2]);
        (x[7], x[3]) = diagonal(even[3], odd[3].cross(odd[3]).1);
    }
}

#[inline(always)]
fn four<S: Simd>(a: Row<S>, b: Row<S>, c: Row<S>, d: Row<S>) -> [Row<S>; 4] {
    let (even, odd) = (a + c, b + d);
    let (first, third) = (a - c).cross(b - d);
    [even + odd, first, even - odd, third]
}

/// `(a + b / √2, a - b / √2)`.
#[inline(always)]
fn diagonal<S: Simd>(a: Row<S>, b: Row<S>) -> (Row<S>, Row<S>) {
    (
        a.add_scaled(b, FRAC_1_SQRT_2),
        a.add_scaled(b, -FRAC_1_SQRT_2),
    )
}

/// A DFT of odd length. Rows `j` and `R - j` have equal cosines and opposite sines, so only their sum
/// and difference are multiplied.
#[inline(always)]
fn odd<S: Simd, const R: usize>(rows: &mut [Row<S>; R]) {
    let roots = const { roots::<R>() };
    let mut x = *rows;
    for j in 1..R.div_ceil(2) {
        (x[j], x[R - j]) = (x[j] + x[R - j], x[j] - x[R - j]);
        rows[0] = rows[0] + x[j];
    }
    for k in 1..R.div_ceil(2) {
        let mut cosines = x[0].add_scaled(x[1], roots[k].re);
        let mut sines = x[R - 1].scaled(-roots[k].im);
        for j in 2..R.div_ceil(2) {
            cosines = cosines.add_scaled(x[j], roots[j * k % R].re);
            sines = sines.add_scaled(x[R - j], -roots[j * k % R].im);
        }
        (rows[k], rows[R - k]) = cosines.cross(sines);
    }
}

const fn roots<const R: usize>() -> [Complex64; R] {
    let mut roots = [Complex64::ZERO; R];
    let mut k = 0;
    while k < R {
        roots[k] = root(k as u64, R as u64);
        k += 1;
    }
    roots
}
