//! Sums of products modulo at most `2^32`, for a block of consecutive coefficients.
//!
//! A vector of 32-bit residues multiplies only its even lanes. Loaded one place further on, it has
//! the odd ones there, so each load serves the even coefficients of one term and the odd ones of the next.

use modsimd_simd::internal::Folded;
use modsimd_simd::{Simd, Vector};

/// The coefficients in a block.
pub(crate) const WIDTH: usize = 16;
/// The terms that share the cost of one round of the loop.
const GROUP: usize = 8;
/// The narrowest vectors take this many for a block.
const MOST_VECTORS: usize = 4;

/// The sums of the even and of the odd coefficients, folded.
pub(crate) struct NarrowSums<'a, S: Simd> {
    sums: [[Vector<u64, S>; 2]; MOST_VECTORS],
    folded: &'a Folded,
}

impl<'a, S: Simd> NarrowSums<'a, S> {
    const LANES: usize = Vector::<u32, S>::LANES;

    #[inline(always)]
    pub fn new(simd: S, folded: &'a Folded) -> Self {
        Self {
            sums: [[Vector::zero(simd); 2]; MOST_VECTORS],
            folded,
        }
    }

    /// Adds the coefficients of `factors · padded` from `factors.len() - 1` on. `padded` has
    /// [`WIDTH`] more residues than `factors`, and the last of them is not used.
    #[inline(always)]
    pub fn add(&mut self, factors: &[u32], padded: &[u32]) {
        let mut rest = factors;
        if self.folded.terms() >= GROUP {
            rest = factors.as_chunks::<GROUP>().1;
            self.add_in_groups::<GROUP>(factors, padded);
        }
        self.add_in_groups::<1>(rest, &padded[..rest.len() + WIDTH]);
    }

    /// Takes `N` factors at a time, and leaves out those past the last whole group.
    #[inline(always)]
    fn add_in_groups<const N: usize>(&mut self, factors: &[u32], mut padded: &[u32]) {
        let simd = self.sums[0][0].simd();
        for run in factors.as_chunks::<N>().0.chunks(self.folded.terms() / N) {
            for group in run {
                let part = &padded[padded.len() - N - WIDTH..];
                padded = &padded[..padded.len() - N];
                let mut odd = Self::load(simd, &part[N..]);
                for (j, &factor) in group.iter().enumerate() {
                    let factor = Vector::splat(simd, factor).cast();
                    let even = Self::load(simd, &part[N - 1 - j..]);
                    for i in 0..WIDTH / Self::LANES {
                        self.sums[i][0] += even[i].mul_low_halves(factor);
                        self.sums[i][1] += odd[i].mul_low_halves(factor);
                    }
                    odd = even;
                }
            }
            for sums in &mut self.sums[..WIDTH / Self::LANES] {
                *sums = [self.folded.fold(sums[0]), self.folded.fold(sums[1])];
            }
        }
    }

    #[inline(always)]
    fn load(simd: S, window: &[u32]) -> [Vector<u64, S>; MOST_VECTORS] {
        let mut vectors = [Vector::zero(simd); MOST_VECTORS];
        for (i, vector) in vectors[..WIDTH / Self::LANES].iter_mut().enumerate() {
            *vector = Vector::load(simd, &window[i * Self::LANES..]).cast();
        }
        vectors
    }

    /// The sums of the even coefficients, and those of the odd ones. Each is below `2^32 · p`.
    #[inline(always)]
    pub fn sums(&self) -> [[u64; WIDTH / 2]; 2] {
        let mut words = [[0; WIDTH / 2]; 2];
        for (i, sums) in self.sums[..WIDTH / Self::LANES].iter().enumerate() {
            sums[0].store(&mut words[0][i * Self::LANES / 2..]);
            sums[1].store(&mut words[1][i * Self::LANES / 2..]);
        }
        words
    }

    /// The residues of the coefficients in vector `index` of the block.
    #[inline(always)]
    pub fn residues(&self, index: usize) -> Vector<u32, S> {
        let [even, odd] = self.sums[index];
        (self.folded.reduce(even)).join_low_halves(self.folded.reduce(odd))
    }
}
