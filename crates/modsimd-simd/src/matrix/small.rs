//! Products so small that packing would cost more than it saves.

use super::folded::Folded;
use super::operands::{Operands, Search};
use crate::backend::float_state::FloatUse;
use crate::lane::IntLane;
use crate::lanewise::numeric::{from_words, minus_nearest, remainder, to_words};
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use modsimd_core::{Modulus, ProductSum};

/// The longest inner dimension of [`InVectors`].
pub(super) const MOST_TERMS: usize = 16;

/// The product in scalar code, for any words. No dimension is 0.
pub(super) fn entry_by_entry<W: IntLane>(operands: Operands<W>) {
    // With the number of terms known, their loop is unrolled and its row stays in registers.
    match operands.shape[1] {
        2 => with_terms(operands, 2),
        3 => with_terms(operands, 3),
        4 => with_terms(operands, 4),
        inner => with_terms(operands, inner),
    }
}

#[inline(always)]
fn with_terms<W: IntLane>(operands: Operands<W>, inner: usize) {
    let Operands {
        out,
        a,
        b,
        shape: [rows, _, cols],
        modulus,
    } = operands;
    let b = &b[..inner * cols];
    for i in 0..rows {
        let row = &a[i * inner..][..inner];
        let (pairs, last) = out[i * cols..][..cols].as_chunks_mut::<2>();
        for (j, pair) in pairs.iter_mut().enumerate() {
            *pair = dots(row, b, cols, 2 * j, modulus);
        }
        if let [last] = last {
            [*last] = dots(row, b, cols, cols - 1, modulus);
        }
    }
}

/// The products of `row` with `N` columns of `b`, from column `first` of `cols`.
#[inline(always)]
fn dots<W: IntLane, const N: usize>(
    row: &[W],
    mut b: &[W],
    cols: usize,
    first: usize,
    modulus: &Modulus<W>,
) -> [W; N] {
    let mut sums = [ProductSum::default(); N];
    for &x in row {
        let entries;
        (entries, b) = b.split_at(cols);
        for (sum, &y) in sums.iter_mut().zip(&entries[first..][..N]) {
            sum.add_product(x, y);
        }
    }
    let mut residues = [W::ZERO; N];
    for (residue, sum) in residues.iter_mut().zip(sums) {
        *residue = sum.reduce(modulus);
    }
    residues
}

/// The product a vector of columns at a time. No dimension is 0.
pub(super) struct InVectors<'a, W, U> {
    pub(super) operands: Operands<'a, W>,
    pub(super) sums: &'a U,
}

impl<W: IntLane, U: LaneSum> Kernel for InVectors<'_, W, U> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Finite.only_if(U::NEEDS_FMA);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self { operands, sums } = self;
        let mut search = Search::new(simd, operands.modulus.max_residue());
        search.scan(operands.a);
        search.scan(operands.b);
        if const { U::NEEDS_FMA && !S::HAS_FMA } || search.has_found() {
            return entry_by_entry(operands);
        }
        let Operands {
            out,
            a,
            b,
            shape: [rows, inner, cols],
            ..
        } = operands;
        let lanes = Vector::<u64, S>::LANES;
        let mut columns = [Vector::zero(simd); MOST_TERMS];
        let columns = &mut columns[..inner];
        for start in (0..cols).step_by(lanes) {
            let width = lanes.min(cols - start);
            for (term, entries) in columns.iter_mut().enumerate() {
                *entries = U::enter(load_widened(simd, &b[term * cols + start..][..width]));
            }
            // Two rows at a time. An odd one at the end is paired with itself.
            for upper in (0..rows).step_by(2) {
                let lower = (upper + 1).min(rows - 1);
                let terms = a[upper * inner..][..inner]
                    .iter()
                    .zip(&a[lower * inner..][..inner]);
                let (mut first, mut second) = (Vector::zero(simd), Vector::zero(simd));
                let mut room = sums.terms();
                for ((x, y), &entries) in terms.zip(&*columns) {
                    if room == 0 {
                        (first, second) = (sums.fold(first), sums.fold(second));
                        room = sums.terms();
                    }
                    first = sums.add_product(first, x.to_u64(), entries);
                    second = sums.add_product(second, y.to_u64(), entries);
                    room -= 1;
                }
                store_truncated(sums.leave(first), &mut out[upper * cols + start..][..width]);
                store_truncated(
                    sums.leave(second),
                    &mut out[lower * cols + start..][..width],
                );
            }
        }
    }
}

/// A way to sum products of residues in one 64-bit lane each. The empty sum has no bit set.
pub(super) trait LaneSum {
    const NEEDS_FMA: bool;

    /// The products that may be added to a folded sum.
    fn terms(&self) -> usize;
    /// Residues, as the second factors of [`add_product`](Self::add_product).
    fn enter<S: Simd>(residues: Vector<u64, S>) -> Vector<u64, S>;
    fn add_product<S: Simd>(
        &self,
        sum: Vector<u64, S>,
        x: u64,
        y: Vector<u64, S>,
    ) -> Vector<u64, S>;
    /// A smaller value of the same residue.
    fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S>;
    /// The residue of a sum.
    fn leave<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S>;
}

impl LaneSum for Folded {
    const NEEDS_FMA: bool = false;

    #[inline(always)]
    fn terms(&self) -> usize {
        Folded::terms(self)
    }

    #[inline(always)]
    fn enter<S: Simd>(residues: Vector<u64, S>) -> Vector<u64, S> {
        residues
    }

    #[inline(always)]
    fn add_product<S: Simd>(
        &self,
        sum: Vector<u64, S>,
        x: u64,
        y: Vector<u64, S>,
    ) -> Vector<u64, S> {
        sum + Vector::splat(sum.simd(), x as u32)
            .cast::<u64>()
            .mul_low_halves(y)
    }

    #[inline(always)]
    fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        Folded::fold(self, sum)
    }

    #[inline(always)]
    fn leave<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        self.reduce(sum)
    }
}

/// Moduli up to `2^50`: sums of signed remainders, in doubles.
///
/// # Bounds
/// Each product and each folded sum lies in `(-p, p)`. Eight of those stay below `2^53`, and add exactly.
pub(super) struct Doubles {
    p: u64,
    reciprocal: f64,
}

impl Doubles {
    pub(super) fn new<W: IntLane>(modulus: &Modulus<W>) -> Self {
        Self {
            p: modulus.get().to_u64(),
            reciprocal: modulus.float_reciprocal(),
        }
    }

    #[inline(always)]
    fn constants<S: Simd>(&self, simd: S) -> (Vector<f64, S>, Vector<f64, S>) {
        (
            from_words(Vector::splat(simd, self.p)),
            Vector::splat(simd, self.reciprocal),
        )
    }
}

impl LaneSum for Doubles {
    const NEEDS_FMA: bool = true;

    #[inline(always)]
    fn terms(&self) -> usize {
        7
    }

    #[inline(always)]
    fn enter<S: Simd>(residues: Vector<u64, S>) -> Vector<u64, S> {
        from_words::<f64, S>(residues).cast()
    }

    #[inline(always)]
    fn add_product<S: Simd>(
        &self,
        sum: Vector<u64, S>,
        x: u64,
        y: Vector<u64, S>,
    ) -> Vector<u64, S> {
        let (p, reciprocal) = self.constants(sum.simd());
        let (x, y) = (from_words(Vector::splat(sum.simd(), x)), y.cast());
        (sum.cast() + remainder(x, y, minus_nearest(x * y, reciprocal), p)).cast()
    }

    #[inline(always)]
    fn fold<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        let (p, reciprocal) = self.constants(sum.simd());
        (-(sum.cast() * reciprocal).round())
            .mul_add(p, sum.cast())
            .cast()
    }

    #[inline(always)]
    fn leave<S: Simd>(&self, sum: Vector<u64, S>) -> Vector<u64, S> {
        let (p, _) = self.constants(sum.simd());
        to_words(self.fold(sum).cast() + p).reduce_once(Vector::splat(sum.simd(), self.p))
    }
}

/// Puts each of `entries` in a 64-bit lane. Zipping with zeros doubles the size of a lane.
#[inline(always)]
fn load_widened<W: IntLane, S: Simd>(simd: S, entries: &[W]) -> Vector<u64, S> {
    let mut x = Vector::load_partial(simd, entries);
    for _ in 0..(64 / W::BITS).ilog2() {
        x = x.zip(Vector::zero(simd)).0;
    }
    x.cast()
}

/// Undoes [`load_widened`].
#[inline(always)]
fn store_truncated<W: IntLane, S: Simd>(x: Vector<u64, S>, entries: &mut [W]) {
    let mut x = x.cast::<W>();
    for _ in 0..(64 / W::BITS).ilog2() {
        x = x.unzip(x).0;
    }
    x.store_partial(entries);
}
