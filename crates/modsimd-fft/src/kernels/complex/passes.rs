//! The Cooley-Tukey passes of the FFT, on blocks of complex vectors.

use super::butterfly::transform;
use super::row::{Row, Slot};
use super::tables::Pass;
use modsimd_simd::{Isa, Kernel, Simd, Vector};
use num_complex::Complex64;

/// A kernel that knows its number of lanes, `L`, as a constant.
pub(crate) trait RowKernel: Sized {
    type Output;

    fn run<S: Simd, const L: usize>(self, simd: S) -> Self::Output;

    /// Runs the kernel on an instruction set that has exact FFT products. It is compiled for no
    /// other.
    #[inline]
    fn run_on(self, isa: Isa) -> Self::Output {
        isa.run(ByLanes(self))
    }
}

struct ByLanes<K>(K);

impl<K: RowKernel> Kernel for ByLanes<K> {
    type Output = K::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> K::Output {
        if const { S::HAS_FMA && Row::<S>::LANES == 8 } {
            self.0.run::<S, 8>(simd)
        } else if const { S::HAS_FMA && Row::<S>::LANES == 4 } {
            self.0.run::<S, 4>(simd)
        } else {
            unreachable!("no plan takes exact complex products on this level")
        }
    }
}

/// Calls `$function::<$($fixed),*, R>` with `R` equal to `$radix`, which is one of the list.
macro_rules! by_radix {
    ($radix:expr, [$($r:literal),*], $function:ident::<$s:ty, $l:ident, $flag:tt> $arguments:tt) => {
        match $radix {
            $($r => $function::<$s, $l, $flag, $r> $arguments,)*
            _ => unreachable!("no such radix"),
        }
    };
}

/// The first pass, from digits: the real parts of all points, and then their imaginary parts
/// unless those are zero.
pub(super) struct FirstPass<'a> {
    pub pass: &'a Pass,
    pub out: &'a mut [Complex64],
    pub digits: &'a [i32],
}

impl RowKernel for FirstPass<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let Self { pass, out, digits } = self;
        let out = out.as_chunks_mut().0;
        let digits = digits.as_chunks().0;
        if digits.len() == out.len() {
            by_radix!(
                pass.radix,
                [2, 3, 4, 5, 7, 8],
                first::<S, L, true>(simd, &pass.roots, out, digits)
            );
        } else {
            by_radix!(
                pass.radix,
                [2, 3, 4, 5, 7, 8],
                first::<S, L, false>(simd, &pass.roots, out, digits)
            );
        }
    }
}

#[inline(always)]
fn first<S: Simd, const L: usize, const IS_REAL: bool, const R: usize>(
    simd: S,
    roots: &[Complex64],
    out: &mut [Slot<L>],
    digits: &[[i32; L]],
) {
    let count = out.len() / R;
    let factors = splats::<S, R>(simd, roots);
    let mut re = [digits; R];
    let mut im = [digits; R];
    for j in 0..R {
        re[j] = &digits[j * count..][..count];
        im[j] = &digits[if IS_REAL { 0 } else { (R + j) * count }..][..count];
    }
    let out = parts::<_, R>(out, count);
    for i in 0..count {
        let mut rows = factors;
        for j in 0..R {
            let re = doubles(simd, &re[j][i]);
            let im = if IS_REAL {
                Vector::zero(simd)
            } else {
                doubles(simd, &im[j][i])
            };
            rows[j] = if IS_REAL && R.is_multiple_of(2) && j > 0 {
                Row {
                    re: re * factors[j].re,
                    im: re * factors[j].im,
                }
            } else {
                twist(Row { re, im }, j, &factors)
            };
        }
        transform(&mut rows);
        for j in 0..R {
            rows[j].store(&mut out[j][i]);
        }
    }
}

/// Converts digits to doubles. This compiles to one instruction.
#[inline(always)]
pub(crate) fn doubles<S: Simd, const L: usize>(simd: S, digits: &[i32; L]) -> Vector<f64, S> {
    let mut values = [0.0; L];
    for i in 0..L {
        values[i] = f64::from(digits[i]);
    }
    Vector::load(simd, &values)
}

/// A pass in place over `blocks`, which start with its block number `first`.
pub(super) struct InPlacePass<'a, const FORWARD: bool> {
    pub pass: &'a Pass,
    pub first: usize,
    pub blocks: &'a mut [Complex64],
}

impl<const FORWARD: bool> RowKernel for InPlacePass<'_, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let Self {
            pass,
            first,
            blocks,
        } = self;
        let blocks = blocks.as_chunks_mut().0;
        if FORWARD {
            by_radix!(
                pass.radix,
                [2, 4, 8],
                in_place::<S, L, true>(simd, pass, first, blocks)
            );
        } else {
            by_radix!(
                pass.radix,
                [2, 3, 4, 5, 7, 8],
                in_place::<S, L, false>(simd, pass, first, blocks)
            );
        }
    }
}

/// Splits each of `blocks` by `pass`, or joins its parts again, which multiplies them by `R`.
#[inline(always)]
pub(crate) fn in_place<S: Simd, const L: usize, const FORWARD: bool, const R: usize>(
    simd: S,
    pass: &Pass,
    first: usize,
    mut blocks: &mut [Slot<L>],
) {
    let count = pass.block_rows / R;
    for roots in pass.roots[first * (R - 1)..].chunks_exact(R - 1) {
        let Some(block) = blocks.split_off_mut(..R * count) else {
            return;
        };
        let factors = splats::<S, R>(simd, roots);
        let parts = parts::<_, R>(block, count);
        for i in 0..count {
            let mut rows = factors;
            for j in 0..R {
                rows[j] = Row::load(simd, &parts[j][i]);
            }
            if FORWARD {
                split(&mut rows, &factors);
            } else {
                join(&mut rows, &factors);
            }
            for j in 0..R {
                rows[j].store(&mut parts[j][i]);
            }
        }
    }
}

/// From a remainder modulo `x^R - w^R` to its values, where `factors` are the powers of `w`.
#[inline(always)]
pub(super) fn split<S: Simd, const R: usize>(rows: &mut [Row<S>; R], factors: &[Row<S>; R]) {
    for j in 1..R {
        rows[j] = twist(rows[j], j, factors);
    }
    transform(rows);
}

/// The adjoint of [`split`], and `R` times its inverse.
#[inline(always)]
pub(super) fn join<S: Simd, const R: usize>(rows: &mut [Row<S>; R], factors: &[Row<S>; R]) {
    for row in rows.iter_mut() {
        *row = row.swapped();
    }
    transform(rows);
    for j in 0..R {
        rows[j] = twist(rows[j], j, factors).swapped();
    }
}

/// `row · w^j`. A pass of odd radix is the first, where `w = i^R` needs no product.
#[inline(always)]
fn twist<S: Simd, const R: usize>(row: Row<S>, j: usize, factors: &[Row<S>; R]) -> Row<S> {
    if j == 0 || R % 2 == 1 {
        row.turned(R * j)
    } else {
        row * factors[j]
    }
}

/// The twiddles `1, w, …, w^(R-1)`, each broadcast to all lanes.
#[inline(always)]
pub(super) fn splats<S: Simd, const R: usize>(simd: S, roots: &[Complex64]) -> [Row<S>; R] {
    let roots = &roots[..R - 1];
    let mut rows = [Row::splat(simd, 1.0, 0.0); R];
    for j in 1..R {
        rows[j] = Row::splat(simd, roots[j - 1].re, roots[j - 1].im);
    }
    rows
}

/// `R` slices of `count` items. The compiler sees that their lengths are equal, and drops the bounds
/// checks.
#[inline(always)]
fn parts<T, const R: usize>(mut items: &mut [T], count: usize) -> [&mut [T]; R] {
    let mut parts: [&mut [T]; R] = std::array::from_fn(|_| Default::default());
    for part in &mut parts {
        (*part, items) = items.split_at_mut(count);
    }
    parts
}
