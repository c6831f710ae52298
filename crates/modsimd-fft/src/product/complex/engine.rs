//! The operations of the floating-point FFT: products, spectra and their sums.

use super::excess::{self, TAIL, Top};
use super::readout::Approximations;
use super::scheme::ComplexScheme;
use crate::error::Error;
use crate::kernels::complex::passes::RowKernel;
use crate::kernels::complex::pointwise::{MulAdd, Planes, SecondPlanes};
use crate::kernels::complex::tables::ProductTables;
use crate::kernels::complex::walk::Walk;
use crate::product::coefficients::Coefficients;
use crate::product::engine::{Accumulation, Engine, MatrixOperands};
use crate::product::load::{Load, Second};
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::Shared;
use modsimd_simd::internal::rounding_to_nearest;
use num_complex::Complex64;

/// The points of a plane that serve as the buffer for reading an operand, which stays in L1.
const BUFFER: usize = 2048;
/// The points of each plane that go into a sum at a time.
const SUM_RUN: usize = 256;

/// A scheme whose error bound holds, with its twiddle tables.
#[derive(Clone)]
pub(in crate::product) struct ComplexEngine {
    scheme: ComplexScheme,
    tables: Shared<ProductTables>,
}

impl ComplexEngine {
    pub fn new(scheme: &ComplexScheme) -> Result<Self, Error> {
        assert!(scheme.is_proved, "the bound on the error was not checked");
        Ok(Self {
            scheme: *scheme,
            tables: ProductTables::get(scheme.len, scheme.shape)?,
        })
    }

    /// The product of `a` and `b`, before it is rounded.
    pub(super) fn approximate<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        scratch: &'s mut Scratch,
    ) -> Result<Approximations<'s>, Error> {
        let scheme = &self.scheme;
        let sequences = scheme.cut.sequences();
        let (count, longer) = match b {
            Second::Fresh(b) => (2 * sequences, a.len().max(b.len())),
            Second::Same | Second::Kept(_) => (scheme.product_planes(), a.len()),
        };
        // Shorter operands take as much memory, so only the first piece of a product can lack it.
        let longer = longer
            .max(scheme.request.lens[0])
            .max(scheme.request.lens[1]);
        // Four digits take the room of a point.
        let digit_points = sequences * scheme.padded_digits(longer) / 4;
        let memory = scratch.take(digit_points + count * scheme.stride())?;
        let (digits, memory) = memory.split_at_mut(digit_points);
        let digits = cast_slice_mut(digits);

        let planes = &mut self.planes(memory);
        let mut tops = [[[0; TAIL]; 2]; 2];
        self.start(&mut planes[..sequences], a, digits, &mut tops[0]);
        let other = match b {
            Second::Same => SecondPlanes::Same,
            Second::Fresh(b) => {
                self.start(
                    &mut planes[sequences..2 * sequences],
                    b,
                    digits,
                    &mut tops[1],
                );
                SecondPlanes::Fresh
            }
            Second::Kept(words) => {
                SecondPlanes::Kept([0, sequences - 1].map(|sequence| self.plane(words, sequence)))
            }
        };
        if sequences == 1 {
            self.walk().mul(planes, other);
        } else {
            self.walk().mul_halves(planes, other);
        }

        self.clear_tails(memory);
        if scheme.excess > 0 {
            let [a, b] = [&tops[0], &tops[usize::from(matches!(b, Second::Fresh(_)))]];
            for (k, plane) in memory
                .chunks_mut(scheme.stride())
                .take(scheme.product_planes())
                .enumerate()
            {
                let pairs = (k.saturating_sub(sequences - 1)..=k.min(sequences - 1))
                    .map(|i| (&a[i], &b[k - i]));
                rounding_to_nearest(|| {
                    excess::unwrap(plane, scheme.len, scheme.shape.lanes, scheme.excess, pairs)
                });
            }
        }
        Ok(Approximations {
            scheme,
            planes: memory,
        })
    }

    /// Splits `operand` into digits, runs the first FFT pass on each sequence, and saves its top
    /// digits.
    fn start(
        &self,
        planes: &mut [&mut [Complex64]],
        operand: &dyn Load,
        digits: &mut [i32],
        tops: &mut [Top; 2],
    ) {
        let scheme = &self.scheme;
        let padded = scheme.padded_digits(operand.len());
        let digits = &mut digits[..planes.len() * padded];
        let buffer = cast_slice_mut(&mut planes[0][..scheme.len.min(BUFFER)]);
        scheme.cut.write(
            digits.split_at_mut(padded).into(),
            operand,
            buffer,
            scheme.request.isa,
        );
        for ((plane, digits), top) in planes.iter_mut().zip(digits.chunks(padded)).zip(tops) {
            excess::keep_top(
                top,
                &digits[..scheme.cut.digits(operand.len())],
                scheme.excess,
            );
            self.walk().start(plane, digits);
        }
    }

    fn clear_tails(&self, memory: &mut [Complex64]) {
        for plane in 0..self.scheme.product_planes() {
            memory[plane * self.scheme.stride() + self.scheme.len..][..TAIL].fill(Complex64::ZERO);
        }
    }

    fn walk(&self) -> Walk<'_> {
        Walk {
            tables: &self.tables,
            isa: self.scheme.request.isa,
        }
    }

    fn planes<'a>(&self, mut memory: &'a mut [Complex64]) -> Planes<'a> {
        std::array::from_fn(|_| match memory.split_off_mut(..self.scheme.stride()) {
            Some(plane) => &mut plane[..self.scheme.len],
            None => &mut [],
        })
    }

    fn plane<'a>(&self, spectrum: &'a [u64], sequence: usize) -> &'a [Complex64] {
        &cast_slice(spectrum)[sequence * self.scheme.stride()..][..self.scheme.len]
    }
}

impl Engine for ComplexEngine {
    fn product<'s>(
        &'s self,
        a: &dyn Load,
        b: Second<'_, [u64]>,
        scratch: &'s mut Scratch,
    ) -> Result<Coefficients<'s>, Error> {
        let planes = self.approximate(a, b, scratch)?.planes;
        Ok(Coefficients::new(
            &self.scheme,
            planes,
            &self.scheme.request,
        ))
    }

    fn spectrum_len(&self) -> usize {
        2 * self.scheme.cut.sequences() * self.scheme.stride()
    }

    fn sum_len(&self) -> usize {
        2 * self.scheme.product_planes() * self.scheme.stride()
    }

    fn forward(
        &self,
        spectrum: &mut [u64],
        a: &dyn Load,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let sequences = self.scheme.cut.sequences();
        let digits = scratch.take(sequences * self.scheme.padded_digits(a.len()))?;
        let planes = &mut self.planes(cast_slice_mut(spectrum))[..sequences];
        self.start(planes, a, digits, &mut [[0; TAIL]; 2]);
        for plane in planes {
            self.walk().forward(plane);
        }
        Ok(())
    }

    fn mul_add(&self, sum: &mut [u64], accumulation: Accumulation, a: &[u64], b: &[u64]) {
        let ComplexScheme { len, cut, .. } = self.scheme;
        let sign = if accumulation == Accumulation::Subtract {
            -1.0
        } else {
            1.0
        };
        let mut planes = self.planes(cast_slice_mut(sum));
        for start in (0..len).step_by(SUM_RUN) {
            let run = start..len.min(start + SUM_RUN);
            if accumulation == Accumulation::First {
                for plane in &mut planes[..self.scheme.product_planes()] {
                    plane[run.clone()].fill(Complex64::ZERO);
                }
            }
            for i in 0..cut.sequences() {
                for j in 0..cut.sequences() {
                    let [a, b] =
                        [self.plane(a, i), self.plane(b, j)].map(|plane| &plane[run.clone()]);
                    MulAdd {
                        sum: &mut planes[i + j][run.clone()],
                        sign,
                        a,
                        b,
                    }
                    .run_on(self.scheme.request.isa);
                }
            }
        }
    }

    fn inverse<'s>(&'s self, sum: &'s mut [u64]) -> Coefficients<'s> {
        let planes = cast_slice_mut(sum);
        for plane in &mut self.planes(planes)[..self.scheme.product_planes()] {
            self.walk().inverse(plane);
        }
        self.clear_tails(planes);
        Coefficients::new(&self.scheme, planes, &self.scheme.request)
    }

    fn mul_matrices(&self, _: &MatrixOperands<'_>, _: &mut Scratch) -> Result<(), Error> {
        unreachable!("the floating-point FFT is never planned for matrices")
    }
}
