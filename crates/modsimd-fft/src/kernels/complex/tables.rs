//! The mixed-radix passes of one FFT length for exact products, and their twiddles.
//!
//! The input is a polynomial modulo `x^n - i`: Crandall's right-angle convolution. A pass of radix
//! `r` splits each block, a remainder modulo `x^(rm) - w^r`, into `r` remainders modulo `x^m - wζ`,
//! where `ζ^r = 1`. When `s` blocks exist, the one of *frequency* `f` has the constant
//! `e^(-2πif/4s)`, and its children have the frequencies `f`, `f + 4s`, `f + 8s` and so on.

use super::butterfly::{TWIDDLE_WEIGHT, weight};
use super::roots::root;
use crate::kernels::cache::{self, Key};
use bytemuck::cast_slice_mut;
use modsimd_simd::internal::allocate::{
    Aligned, OutOfMemory, Shared, aligned, shared, with_capacity,
};
use modsimd_simd::internal::with_default_floats;
use num_complex::Complex64;

/// The vector width of an instruction set, and the largest radix that its registers hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Shape {
    pub lanes: usize,
    pub radix: usize,
}

impl Shape {
    /// The points of a leaf: a square of rows and lanes, which is finished in registers.
    pub const fn leaf(self) -> usize {
        self.lanes * self.lanes
    }

    /// The least length that has a transform and is at least `points`: 4, 5, 6 or 7 times a
    /// power of two, and two leaves or more.
    #[inline]
    pub fn len_for(self, points: usize) -> usize {
        let points = points.max(2 * self.leaf());
        let unit = (1 << points.ilog2() >> 2).max(self.leaf());
        (points + unit - 1) & !(unit - 1)
    }

    /// The radices of the passes that split `len` points into leaves. Only the first may be odd.
    #[inline]
    pub fn radices(self, len: usize) -> impl Iterator<Item = usize> {
        let mut leaves = len >> self.leaf().trailing_zeros();
        std::iter::from_fn(move || {
            let twos = leaves.trailing_zeros();
            let radix = match leaves >> twos {
                1 if twos == 0 => return None,
                // Radix 2 is the least efficient, so 16 is taken as 4 · 4, and an odd power of two
                // has an 8.
                1 if twos == 1 => 2,
                1 if twos == 2 || twos == 4 => 4,
                1 if self.radix == 8 || twos % 2 == 1 => 8,
                1 => 4,
                odd => odd,
            };
            leaves /= radix;
            Some(radix)
        })
    }

    /// The relative error of a transform of `len` points, to first order, in units of `2^-53`.
    #[inline]
    pub fn weight(self, len: usize) -> f64 {
        let pass = |radix| weight(radix) + if radix % 2 == 0 { TWIDDLE_WEIGHT } else { 0.0 };
        // The roots of a leaf's second pass are products of two.
        let leaf = 2.0 * pass(self.lanes) + TWIDDLE_WEIGHT;
        leaf + self.radices(len).map(pass).sum::<f64>()
    }

    /// An upper bound on the size of the tables for `len` points.
    pub fn table_bytes(self, len: usize) -> usize {
        let roots = (len >> self.leaf().trailing_zeros()) * (2 * self.lanes - 1) + self.leaf();
        roots * size_of::<Complex64>()
    }
}

/// One pass over all blocks of one size.
pub(crate) struct Pass {
    pub radix: usize,
    /// The rows in each block that the pass splits.
    pub block_rows: usize,
    /// `w` to `w^(radix - 1)` for each block, in the order of memory.
    pub roots: Aligned<Complex64>,
}

pub(crate) struct ProductTables {
    pub shape: Shape,
    pub passes: Vec<Pass>,
    /// For each leaf, the roots of its first pass, and then those of its first child.
    pub leaf_roots: Aligned<Complex64>,
    /// Rows that turn the roots of a leaf's first child into those of all, one in each lane.
    pub lane_roots: Aligned<Complex64>,
}

impl ProductTables {
    /// `len` comes from [`Shape::len_for`], and is at most `2^30`.
    pub fn get(len: usize, shape: Shape) -> Result<Shared<Self>, OutOfMemory> {
        let Shape { lanes, radix } = shape;
        let key = Key::Complex { len, lanes, radix };
        if let Some(tables) = cache::find(key, len) {
            return Ok(tables);
        }
        let tables = shared(with_default_floats(|| Self::new(len, shape))?)?;
        cache::insert(key, len, shape.table_bytes(len), tables.clone());
        Ok(tables)
    }

    fn new(len: usize, shape: Shape) -> Result<Self, OutOfMemory> {
        let lanes = shape.lanes;
        let mut frequencies = aligned::<u64>(len / shape.leaf())?;
        frequencies[0] = first_frequency(len >> len.trailing_zeros());
        let mut blocks = 1;
        let mut passes = with_capacity(shape.radices(len).count())?;
        for radix in shape.radices(len) {
            let mut roots = aligned(blocks * (radix - 1))?;
            for (block, roots) in roots.chunks_exact_mut(radix - 1).enumerate().rev() {
                let frequency = frequencies[block];
                powers(roots, frequency, 4 * blocks * radix);
                for child in 0..radix {
                    frequencies[block * radix + child] = frequency + (4 * blocks * child) as u64;
                }
            }
            passes.push(Pass {
                radix,
                block_rows: len / lanes / blocks,
                roots,
            });
            blocks *= radix;
        }

        let mut leaf_roots = aligned(blocks * 2 * (lanes - 1))?;
        for (roots, &frequency) in leaf_roots
            .chunks_exact_mut(2 * (lanes - 1))
            .zip(&*frequencies)
        {
            let (first, second) = roots.split_at_mut(lanes - 1);
            powers(first, frequency, 4 * blocks * lanes);
            powers(second, frequency, 4 * len);
        }
        let mut lane_roots = aligned::<Complex64>(lanes * (lanes - 1))?;
        for (row, power) in cast_slice_mut(&mut lane_roots)
            .chunks_exact_mut(2 * lanes)
            .zip(1..)
        {
            for lane in 0..lanes {
                let w = root(lane as u64 * power, shape.leaf() as u64);
                (row[lane], row[lanes + lane]) = (w.re, w.im);
            }
        }
        Ok(Self {
            shape,
            passes,
            leaf_roots,
            lane_roots,
        })
    }
}

/// A frequency of the constant `i` that makes `w = i^odd` in a first pass of radix `odd`.
fn first_frequency(odd: usize) -> u64 {
    3 * (odd * odd) as u64
}

/// Fills `out` with the powers of `e^(-2πi·frequency/order)`, from the first.
fn powers(out: &mut [Complex64], frequency: u64, order: usize) {
    for (out, power) in out.iter_mut().zip(1..) {
        *out = root(frequency * power, order as u64);
    }
}
