//! The ways to sum products of residues exactly in 64-bit lanes.

use super::folded::Folded;
use crate::level::Level;
use crate::simd::Simd;
use crate::vector::Vector;
use modsimd_core::{Modulus, ProductSum};

/// The most terms that a tile sums before it is reduced.
pub(super) const DEPTH: usize = 255;

/// Whether [`Folded`] is the scheme for a modulus of `bits`. Past 30 it folds so often that IFMA is faster.
pub(super) fn fits_folded(level: Level, bits: u32) -> bool {
    bits <= if level.has_ifma() { 30 } else { 32 }
}

/// How entries are cut into limbs, and how the products of limbs are summed and reduced.
///
/// A tile has one sum for each limb of `a`, each limb of `b` and each of their product's parts.
pub(super) trait TermScheme {
    const A_LIMBS: usize = 1;
    const B_LIMBS: usize = 1;
    /// The sums that a product of two limbs is spread over.
    const PARTS: usize = 1;

    #[inline(always)]
    fn a_limb(entry: u64, _index: usize) -> u64 {
        entry
    }

    #[inline(always)]
    fn b_limb(entry: u64, _index: usize) -> u64 {
        entry
    }

    /// A limb of `a` in every lane. Of a wider splat, the compiler would shuffle out the low half.
    #[inline(always)]
    fn splat<S: Simd>(simd: S, limb: u64) -> Vector<u64, S> {
        Vector::splat(simd, limb as u32).cast()
    }

    /// Adds one part of the product of two limbs.
    #[inline(always)]
    fn add_product<S: Simd>(
        sum: Vector<u64, S>,
        a: Vector<u64, S>,
        b: Vector<u64, S>,
        _part: usize,
    ) -> Vector<u64, S> {
        sum + a.mul_low_halves(b)
    }

    /// The terms that may be added between two calls of [`fold`](Self::fold).
    #[inline(always)]
    fn terms(&self) -> usize {
        DEPTH
    }

    /// A smaller value of the same residue.
    #[inline(always)]
    fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        sum
    }

    /// The residues of `addend` plus the sums, which are indexed by limb of `a`, limb of `b` and
    /// part, the last varying fastest.
    fn finish<S: Simd>(&self, sums: &[Vector<u64, S>], addend: &mut [u64]);
}

impl TermScheme for Folded {
    #[inline(always)]
    fn terms(&self) -> usize {
        Folded::terms(self)
    }

    #[inline(always)]
    fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        Folded::fold(self, sum)
    }

    #[inline(always)]
    fn finish<S: Simd>(&self, sums: &[Vector<u64, S>], addend: &mut [u64]) {
        self.reduce(sums[0] + Vector::load(sums[0].simd(), addend))
            .store(addend);
    }
}

/// Moduli up to `2^52`: the low and the high 52 bits of each product, summed apart.
pub(super) struct IfmaScheme(pub(super) Modulus<u64>);

impl TermScheme for IfmaScheme {
    const PARTS: usize = 2;

    #[inline(always)]
    fn splat<S: Simd>(simd: S, limb: u64) -> Vector<u64, S> {
        Vector::splat(simd, limb)
    }

    #[inline(always)]
    fn add_product<S: Simd>(
        sum: Vector<u64, S>,
        a: Vector<u64, S>,
        b: Vector<u64, S>,
        part: usize,
    ) -> Vector<u64, S> {
        if part == 0 {
            sum.add_mul_low52(a, b)
        } else {
            sum.add_mul_high52(a, b)
        }
    }

    #[inline(always)]
    fn finish<S: Simd>(&self, sums: &[Vector<u64, S>], addend: &mut [u64]) {
        for ((entry, &low), &high) in addend.iter_mut().zip(sums[0].lanes()).zip(sums[1].lanes()) {
            let sum = u128::from(*entry + low) + (u128::from(high) << 52);
            *entry = self.0.reduce_wide(sum as u64, (sum >> 64) as u64);
        }
    }
}

/// Any modulus: `A` limbs of `A_BITS` times two of `B_BITS`. As `A_BITS + B_BITS <= 56`, a sum
/// holds [`DEPTH`] products.
pub(super) struct LimbScheme<const A: usize, const A_BITS: usize, const B_BITS: usize> {
    modulus: Modulus<u64>,
    /// The residue of the weight of each sum.
    weights: [[u64; 2]; A],
}

impl<const A: usize, const A_BITS: usize, const B_BITS: usize> LimbScheme<A, A_BITS, B_BITS> {
    pub(super) fn new(modulus: &Modulus<u64>) -> Self {
        let weights =
            std::array::from_fn(|i| [0, B_BITS].map(|b| modulus.mul(1 << (i * A_BITS), 1 << b)));
        Self {
            modulus: *modulus,
            weights,
        }
    }
}

impl<const A: usize, const A_BITS: usize, const B_BITS: usize> TermScheme
    for LimbScheme<A, A_BITS, B_BITS>
{
    const A_LIMBS: usize = A;
    const B_LIMBS: usize = 2;

    #[inline(always)]
    fn a_limb(entry: u64, index: usize) -> u64 {
        (entry >> (index * A_BITS)) & ((1 << A_BITS) - 1)
    }

    #[inline(always)]
    fn b_limb(entry: u64, index: usize) -> u64 {
        (entry >> (index * B_BITS)) & ((1 << B_BITS) - 1)
    }

    #[inline(always)]
    fn finish<S: Simd>(&self, sums: &[Vector<u64, S>], addend: &mut [u64]) {
        for (lane, entry) in addend.iter_mut().enumerate() {
            let mut total = ProductSum::default();
            total.add_product(*entry, 1);
            for (sum, &weight) in sums.iter().zip(self.weights.as_flattened()) {
                total.add_product(sum.lanes()[lane], weight);
            }
            *entry = total.reduce(&self.modulus);
        }
    }
}
