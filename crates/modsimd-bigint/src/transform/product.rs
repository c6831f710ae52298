//! Products of integers through `modsimd-fft`'s products of polynomials.

use super::carries::Carries;
use super::chunks::Chunks;
use super::segmentation::Segmentation;
use crate::error::Error;
use crate::limbs::overlap_add;
use crate::scratch::{Scratch, take};
use modsimd_fft::{Convolution, Prepared as Spectrum, Residues};
use modsimd_simd::internal::CarryChains;

/// A [`Segmentation`] with its tables.
#[derive(Clone, Debug)]
pub(crate) struct Transform {
    chains: CarryChains,
    segmentation: Segmentation,
    convolution: Convolution,
}

impl Transform {
    pub fn new(chains: CarryChains, segmentation: Segmentation) -> Result<Self, Error> {
        let convolution = Convolution::new(&segmentation.request())?;
        Ok(Self {
            chains,
            segmentation,
            convolution,
        })
    }

    /// Sets `out` to `long · short`.
    pub fn mul(
        &self,
        out: &mut [u64],
        long: &[u64],
        short: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let Scratch {
            limbs,
            transform,
            spectrum,
        } = scratch;
        if long.len() > self.segmentation.piece_len() {
            self.convolution
                .prepare_into(spectrum, &self.chunks(short), transform)?;
            return self.mul_prepared(out, long, spectrum, limbs, transform);
        }
        let residues = self
            .convolution
            .mul(&self.chunks(long), &self.chunks(short), transform)?;
        self.carries(residues, false).write(out);
        Ok(())
    }

    /// Sets `out` to `a²`.
    pub fn square(&self, out: &mut [u64], a: &[u64], scratch: &mut Scratch) -> Result<(), Error> {
        let residues = self
            .convolution
            .square(&self.chunks(a), &mut scratch.transform)?;
        self.carries(residues, false).write(out);
        Ok(())
    }

    pub fn prepare(&self, b: &[u64]) -> Result<Spectrum, Error> {
        Ok(self.convolution.prepare(&self.chunks(b))?)
    }

    /// Sets `out` to `a · b`, piece by piece. Only the first can fail, before it writes anything.
    pub fn mul_prepared(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Spectrum,
        limbs: &mut Vec<u64>,
        scratch: &mut modsimd_fft::Scratch,
    ) -> Result<(), Error> {
        let overlap = take(limbs, out.len() - a.len())?;
        overlap_add(
            self.chains,
            out,
            a,
            self.segmentation.piece_len(),
            overlap,
            |out, piece| {
                let residues = self
                    .convolution
                    .mul_prepared(&self.chunks(piece), b, scratch)?;
                self.carries(residues, false).write(out);
                Ok(())
            },
        )
    }

    pub fn convolution(&self) -> &Convolution {
        &self.convolution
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
