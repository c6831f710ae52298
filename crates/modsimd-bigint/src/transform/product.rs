//! Products of integers through `modsimd-fft`'s products of polynomials.

use super::carries::Carries;
use super::chunks::Chunks;
use super::segmentation::{Kind, Segmentation};
use crate::error::Error;
use crate::limbs::overlap_add;
use modsimd_fft::Error as TransformError;
use modsimd_fft::internal::{Convolution, Prepared as Spectrum, Residues};
use modsimd_simd::Scratch;
use modsimd_simd::internal::CarryChains;
use std::ops::Deref;
use std::ptr;

/// A [`Segmentation`], and the carry chains that undo it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Transform {
    pub chains: CarryChains,
    pub segmentation: Segmentation,
}

impl Transform {
    /// Sets `out` to `long · short`. The same slice twice is squared.
    pub fn mul(
        &self,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let (plan, a, b) = (
            self.segmentation.plan()?,
            self.chunks(long),
            self.chunks(short),
        );
        match self.segmentation.kind {
            Kind::SharedPieces => {
                Convolution::new(&plan)?.with_prepared(&b, scratch, |b, scratch| {
                    self.mul_prepared(out, long, b, scratch)
                })?
            }
            Kind::PlainPieces => {
                let convolution = Convolution::new(&plan)?;
                self.by_pieces(out, long, scratch, |a, scratch| {
                    convolution.mul(a, &b, scratch)
                })?;
            }
            Kind::Whole | Kind::Matrices(_) => {
                let convolution = Convolution::for_operands(&plan, &a, &b)?;
                let residues = match ptr::eq(long, short) {
                    true => convolution.square(&a, scratch)?,
                    false => convolution.mul(&a, &b, scratch)?,
                };
                self.carries(residues, false).write(out);
            }
        }
        Ok(())
    }

    pub fn prepare(&self, b: &[u64]) -> Result<Spectrum, Error> {
        let convolution = Convolution::new(&self.segmentation.plan()?)?;
        Ok(convolution.prepare(&self.chunks(b), &mut Scratch::pooled())?)
    }

    /// Sets `out` to `a · b`.
    pub fn mul_prepared(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Spectrum<impl Deref<Target = [u64]>>,
        scratch: &mut Scratch,
    ) -> Result<(), TransformError> {
        self.by_pieces(out, a, scratch, |a, scratch| b.mul(a, scratch))
    }

    /// Sets `out` to the sum of `mul` of each piece of `a`. Only the first can fail, before it writes anything.
    fn by_pieces(
        &self,
        out: &mut [u64],
        a: &[u64],
        scratch: &mut Scratch,
        mul: impl for<'s> Fn(&Chunks, &'s mut Scratch) -> Result<Residues<'s>, TransformError>,
    ) -> Result<(), TransformError> {
        scratch.with_buffer(out.len() - a.len(), |overlap, scratch| {
            overlap_add(
                self.chains,
                out,
                a,
                self.segmentation.piece_len(),
                overlap,
                |out, piece| {
                    self.carries(mul(&self.chunks(piece), scratch)?, false)
                        .write(out);
                    Ok(())
                },
            )
        })
    }

    pub fn chunks<'a>(&self, limbs: &'a [u64]) -> Chunks<'a> {
        Chunks {
            limbs,
            bits: self.segmentation.chunk_bits(),
            is_negated: false,
        }
    }

    pub fn carries<'a>(&self, residues: Residues<'a>, is_signed: bool) -> Carries<'a> {
        Carries {
            chains: self.chains,
            residues,
            bits: self.segmentation.chunk_bits(),
            is_signed,
        }
    }
}
