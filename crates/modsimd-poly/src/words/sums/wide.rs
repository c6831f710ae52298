//! ColumnSums of products in 64-bit lanes, for each size of modulus above `2^32`.
//!
//! A sum is kept in up to three columns, of weights 1, `2^w` and `2^2w`, with no carries between them.

use modsimd_core::Modulus;
use modsimd_simd::internal::Folded;
use modsimd_simd::{Isa, Simd, Vector};

/// The most terms of one sum.
pub(crate) const MAX_TERMS: usize = 128;

type Lanes<S> = Vector<u64, S>;
pub(crate) type Columns<S> = [Lanes<S>; 3];

/// What reduces the columns, for one modulus and instruction set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reducer {
    pub modulus: Modulus<u64>,
    /// The length of the largest residue.
    pub bits: u32,
    /// The weights of the columns, reduced.
    weights: [u64; 3],
    /// `weight · 2^w / p`, where the reduction is on vectors.
    quotients: [u64; 3],
    /// For up to 32 bits.
    pub folded: Option<Folded>,
    /// For those too, `2^128 / p` rounded up, modulo `2^128`.
    pub reciprocal: u128,
}

impl Reducer {
    pub fn new(max_residue: u64, isa: Isa) -> Self {
        let modulus = Modulus::from_max_residue(max_residue);
        let bits = u64::BITS - max_residue.leading_zeros();
        let mut reducer = Self {
            modulus,
            bits,
            weights: [0; 3],
            quotients: [0; 3],
            folded: None,
            reciprocal: 0,
        };
        if bits <= 32 {
            reducer.reciprocal = (u128::MAX / u128::from(modulus.get())).wrapping_add(1);
            reducer.folded = Some(Folded::new(&modulus, MAX_TERMS));
        } else {
            let width = if isa.level().has_ifma() {
                52
            } else {
                HalfWordSums::BITS / 2
            };
            let weight = modulus.reduce(1 << width);
            reducer.weights = [1, weight, modulus.mul(weight, weight)];
            reducer.quotients = reducer
                .weights
                .map(|w| ((u128::from(w) << width) / (u128::from(max_residue) + 1)) as u64);
        }
        reducer
    }

    /// Reduces on words. Needs columns whose weighted sum is below `2^128`.
    #[inline(always)]
    fn reduce_each<S: Simd>(&self, out: &mut [u64], [low, middle, high]: Columns<S>) {
        let weigh = |x: u64, k: usize| u128::from(x) * u128::from(self.weights[k]);
        for (i, out) in out.iter_mut().enumerate() {
            let sum = u128::from(low.lanes()[i]) + weigh(middle.lanes()[i], 1);
            let sum = sum + weigh(high.lanes()[i], 2);
            *out = self.modulus.reduce_wide(sum as u64, (sum >> 64) as u64);
        }
    }
}

/// One way to sum up to [`MAX_TERMS`] products of residues.
pub(crate) trait WideSums: Copy {
    fn add<S: Simd>(self, columns: Columns<S>, x: Lanes<S>, y: Lanes<S>) -> Columns<S>;

    /// Writes one vector of residues.
    fn reduce_into<S: Simd>(self, out: &mut [u64], columns: Columns<S>);
}

/// Residues in halves of 28 bits.
///
/// # Bounds
/// The middle column takes 256 products below `2^56`.
#[derive(Clone, Copy)]
pub(crate) struct HalfWordSums<'a>(pub &'a Reducer);

impl HalfWordSums<'_> {
    pub const BITS: u32 = 56;
}

impl WideSums for HalfWordSums<'_> {
    /// Karatsuba's three products. The middle column may wrap until the other two are taken off.
    #[inline(always)]
    fn add<S: Simd>(self, [low, middle, high]: Columns<S>, x: Lanes<S>, y: Lanes<S>) -> Columns<S> {
        let mask = Vector::splat(x.simd(), (1 << 28) - 1);
        let (x0, x1, y0, y1) = (x & mask, x >> 28, y & mask, y >> 28);
        [
            low + x0.mul_low_halves(y0),
            middle + (x0 + x1).mul_low_halves(y0 + y1),
            high + x1.mul_low_halves(y1),
        ]
    }

    #[inline(always)]
    fn reduce_into<S: Simd>(self, out: &mut [u64], [low, middle, high]: Columns<S>) {
        self.0.reduce_each(out, [low, middle - low - high, high]);
    }
}

/// The two halves of a 52-bit product.
///
/// # Bounds
/// Each column stays below `2^59`. Weighing needs `2p ≤ 2^52`.
#[derive(Clone, Copy)]
pub(crate) struct IfmaSums<'a>(pub &'a Reducer);

impl IfmaSums<'_> {
    pub const BITS: u32 = 51;

    /// The low 52 bits of `x` times a weight, in `[0, 2p)`.
    #[inline(always)]
    fn weigh<S: Simd>(self, x: Lanes<S>, k: usize, p: Lanes<S>) -> Lanes<S> {
        let (simd, zero) = (x.simd(), Vector::zero(x.simd()));
        let quotient = zero.add_mul_high52(x, Vector::splat(simd, self.0.quotients[k]));
        let product = zero.add_mul_low52(x, Vector::splat(simd, self.0.weights[k]));
        product.add_mul_low52(quotient, zero - p) & Vector::splat(simd, (1 << 52) - 1)
    }
}

impl WideSums for IfmaSums<'_> {
    #[inline(always)]
    fn add<S: Simd>(self, [low, high, unused]: Columns<S>, x: Lanes<S>, y: Lanes<S>) -> Columns<S> {
        [low.add_mul_low52(x, y), high.add_mul_high52(x, y), unused]
    }

    #[inline(always)]
    fn reduce_into<S: Simd>(self, out: &mut [u64], [low, high, _]: Columns<S>) {
        let p = Vector::splat(low.simd(), self.0.modulus.get());
        let high = high + (low >> 52);
        let lazy = self.weigh(low, 0, p) + self.weigh(high, 1, p) + self.weigh(high >> 52, 2, p);
        let lazy = lazy.reduce_once(p << 2).reduce_once(p + p);
        lazy.reduce_once(p).store(out);
    }
}

/// Whole words, in parts of 52 and 12 bits.
///
/// # Bounds
/// The columns stay below `2^59`, `2^61` and `2^32`.
#[derive(Clone, Copy)]
pub(crate) struct SplitIfmaSums<'a>(pub &'a Reducer);

impl WideSums for SplitIfmaSums<'_> {
    #[inline(always)]
    fn add<S: Simd>(self, [low, middle, high]: Columns<S>, x: Lanes<S>, y: Lanes<S>) -> Columns<S> {
        let (zero, x1, y1) = (Vector::zero(x.simd()), x >> 52, y >> 52);
        // Each column waits for one multiplication a term, not for three in a row.
        let cross_low = zero.add_mul_low52(x, y1).add_mul_low52(x1, y);
        let cross_high = zero.add_mul_high52(x, y1).add_mul_high52(x1, y);
        [
            low.add_mul_low52(x, y),
            middle.add_mul_high52(x, y) + cross_low,
            high.add_mul_low52(x1, y1) + cross_high,
        ]
    }

    #[inline(always)]
    fn reduce_into<S: Simd>(self, out: &mut [u64], columns: Columns<S>) {
        self.0.reduce_each(out, columns);
    }
}
