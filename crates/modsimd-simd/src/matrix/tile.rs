//! The register tile: the inner loop of the product.

use super::schemes::TermScheme;
use crate::backend::float_state::FloatUse;
use crate::isa::Isa;
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use std::marker::PhantomData;

/// The limbs of `a` that a tile takes for each term: 6, 3 or 2 rows.
pub(super) const HEIGHT: usize = 6;
/// The most sums for each of them.
const MOST_SUMS: usize = 4;

/// The sums for each limb of `a`. With the operands, `HEIGHT` times as many fill the registers.
const fn sums_across<S: Simd>() -> usize {
    S::REGISTERS / 8
}

/// The columns of a tile.
pub(super) const fn width_on<M: TermScheme, S: Simd>() -> usize {
    sums_across::<S>() / (M::B_LIMBS * M::PARTS) * Vector::<u64, S>::LANES
}

/// [`width_on`], outside a kernel.
pub(super) fn width<M: TermScheme>(isa: Isa) -> usize {
    struct Width<M>(PhantomData<M>);

    impl<M: TermScheme> Kernel for Width<M> {
        type Output = usize;
        const FLOAT_USE: FloatUse = FloatUse::Never;

        #[inline(always)]
        fn run<S: Simd>(self, _: S) -> usize {
            width_on::<M, S>()
        }
    }

    isa.run(Width::<M>(PhantomData))
}

/// Adds the product of a panel of `a` and a block of `b` to a strip of the result.
pub(super) struct Strip<'a, M> {
    pub(super) scheme: &'a M,
    /// For each term, the limbs of each row.
    pub(super) a: &'a [[u64; HEIGHT]],
    /// For each tile, term and limb, a tile's width of columns.
    pub(super) b: &'a [u64],
    /// The rows, each a whole number of tiles wide.
    pub(super) out: &'a mut [u64],
}

impl<M: TermScheme> Kernel for Strip<'_, M> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (lanes, per_vector) = (Vector::<u64, S>::LANES, M::B_LIMBS * M::PARTS);
        let (rows, vectors) = (HEIGHT / M::A_LIMBS, sums_across::<S>() / per_vector);
        let stride = self.out.len() / rows;
        for (index, b) in self
            .b
            .chunks_exact(self.a.len() * M::B_LIMBS * vectors * lanes)
            .enumerate()
        {
            let tile = tile(simd, self.scheme, self.a, b);
            for (row, limbs) in tile.chunks_exact(M::A_LIMBS).enumerate() {
                for vector in 0..vectors {
                    let mut sums = [Vector::zero(simd); HEIGHT];
                    for (i, sum) in sums[..M::A_LIMBS * per_vector].iter_mut().enumerate() {
                        *sum = limbs[i / per_vector][i % per_vector * vectors + vector];
                    }
                    let at = row * stride + (index * vectors + vector) * lanes;
                    self.scheme.finish(
                        &sums[..M::A_LIMBS * per_vector],
                        &mut self.out[at..][..lanes],
                    );
                }
            }
        }
    }
}

/// The folded sums of one tile. Across, they run by limb of `b`, then part, then vector.
#[inline(always)]
fn tile<M: TermScheme, S: Simd>(
    simd: S,
    scheme: &M,
    a: &[[u64; HEIGHT]],
    b: &[u64],
) -> [[Vector<u64, S>; MOST_SUMS]; HEIGHT] {
    let (lanes, across) = (Vector::<u64, S>::LANES, sums_across::<S>());
    let loads = across / M::PARTS;
    let mut sums = [[Vector::zero(simd); MOST_SUMS]; HEIGHT];
    for (a, b) in a
        .chunks(scheme.terms())
        .zip(b.chunks(scheme.terms() * loads * lanes))
    {
        for (a, b) in a.iter().zip(b.chunks_exact(loads * lanes)) {
            for i in 0..HEIGHT {
                let a = M::splat(simd, a[i]);
                for j in 0..across {
                    let b = Vector::load(simd, &b[j % loads * lanes..]);
                    sums[i][j] = M::add_product(sums[i][j], a, b, j / loads);
                }
            }
        }
        for row in &mut sums {
            for sum in &mut row[..across] {
                *sum = scheme.fold(*sum);
            }
        }
    }
    sums
}
