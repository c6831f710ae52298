//! The correction for products that are a few digits longer than the FFT.
//!
//! Those digits, the *excess*, wrap around and are subtracted from the lowest. They depend only on
//! the operands' top digits, so they are computed by the schoolbook method, added back to the lowest,
//! and stored after the plane.

use crate::kernels::complex::rounding::nearest;
use bytemuck::cast_slice_mut;
use num_complex::Complex64;

/// The digits that follow a plane. Fewer wrap around, so the last is zero.
pub(super) const TAIL: usize = 64;

/// The top digits of one sequence, the highest first.
pub(super) type Top = [i32; TAIL];

/// Fills `top` with up to `count` top digits.
pub(super) fn keep_top(top: &mut Top, digits: &[i32], count: usize) {
    for (top, &digit) in top[..count].iter_mut().zip(digits.iter().rev()) {
        *top = digit;
    }
}

/// Corrects `plane`, whose first `len` points hold the sum of the products of `pairs` of sequences,
/// of which `excess` digits wrapped around.
pub(super) fn unwrap<'a>(
    plane: &mut [Complex64],
    len: usize,
    lanes: usize,
    excess: usize,
    pairs: impl Iterator<Item = (&'a Top, &'a Top)> + Clone,
) {
    let parts: &mut [f64] = cast_slice_mut(plane);
    let real_part = |point: usize| point + (point & !(lanes - 1));
    let scale = 1.0 / len as f64;
    for (low, depth) in (0..excess).rev().enumerate() {
        let terms = pairs
            .clone()
            .flat_map(|(a, b)| a[..=depth].iter().zip(b[..=depth].iter().rev()));
        let digit = terms
            .map(|(&a, &b)| i64::from(a) * i64::from(b))
            .sum::<i64>() as f64;
        // These integers times `len` are exact: it is a power of two times at most 7.
        let wrapped = nearest(parts[real_part(low)] * scale);
        parts[real_part(low)] = (wrapped + digit) * len as f64;
        parts[real_part(len + low)] = digit * len as f64;
    }
}
