//! The passes of one length of `ComplexFft`, and their twiddles.
//!
//! The input is a polynomial modulo `x^n - 1`. A pass of radix `r` splits each block, a remainder
//! modulo `x^(rm) - w^r`, into `r` remainders modulo `x^m - wζ`, where `ζ^r = 1`. When `s` blocks
//! exist, the one of *frequency* `k` has the constant `e^(-2πik/s)`, and its children have the
//! frequencies `k`, `k + s`, `k + 2s` and so on.

use crate::error::Error;
use crate::kernels::buffer::check_available;
use crate::kernels::complex::roots::root;
use crate::kernels::complex::tables::{Pass, Shape};
use bytemuck::cast_slice_mut;
use modsimd_simd::internal::allocate::{Aligned, aligned, with_capacity};
use num_complex::Complex64;

pub(super) struct FftTables {
    /// Those between the first, which needs no roots, and the last, which works across lanes.
    pub passes: Vec<Pass>,
    /// Where each frequency's row lies before the last pass.
    pub positions: Aligned<u32>,
    /// For each `lanes` frequencies, rows of their `w` to `w^(lanes - 1)`.
    pub last_roots: Aligned<Complex64>,
}

impl FftTables {
    /// `len` is a power of two, from `lanes · radix` to `2^31`.
    pub fn new(len: usize, Shape { lanes, radix }: Shape) -> Result<Self, Error> {
        check_available(len.saturating_mul(size_of::<Complex64>()))?;
        let rows = len / lanes;
        let mut last_roots = aligned::<Complex64>(len - rows)?;
        let parts: &mut [f64] = cast_slice_mut(&mut last_roots);
        for (index, row) in parts.chunks_exact_mut(2 * lanes).enumerate() {
            let (first, power) = (index / (lanes - 1) * lanes, index % (lanes - 1) + 1);
            for lane in 0..lanes {
                let w = root(((first + lane) * power) as u64, len as u64);
                (row[lane], row[lanes + lane]) = (w.re, w.im);
            }
        }

        let mut positions = aligned(rows)?;
        positions[..radix]
            .iter_mut()
            .zip(0..)
            .for_each(|(at, k)| *at = k);
        let (mut blocks, mut passes) = (radix, with_capacity(rows.ilog2() as usize)?);
        while blocks < rows {
            let radix = radix.min(rows / blocks);
            let mut roots = aligned(blocks * (radix - 1))?;
            for k in 0..blocks {
                let position = positions[k] as usize;
                for power in 1..radix {
                    roots[position * (radix - 1) + power - 1] =
                        root((k * power) as u64, (blocks * radix) as u64);
                }
                for child in 0..radix {
                    positions[k + child * blocks] = (position * radix + child) as u32;
                }
            }
            passes.push(Pass {
                radix,
                block_rows: rows / blocks,
                roots,
            });
            blocks *= radix;
        }
        Ok(Self {
            passes,
            positions,
            last_roots,
        })
    }
}
