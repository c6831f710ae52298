//! Sums of products with delayed reduction.

use crate::modulus::Modulus;
use crate::wide;
use crate::word::Word;

/// An exact sum of up to `2^64` products of words. The default is the empty sum.
///
/// ```
/// use modsimd_core::{Modulus, ProductSum};
///
/// let mut sum = ProductSum::default();
/// for _ in 0..1000 {
///     sum.add_product(250_u8, 250);
/// }
/// assert_eq!(sum.reduce(&Modulus::new(251)?), 247);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ProductSum<W> {
    /// The sum modulo `2^2n`.
    words: (W, W),
    /// The sum over `2^2n`.
    carries: u64,
}

impl<W: Word> ProductSum<W> {
    /// Adds `x · y`, for any two words.
    #[inline(always)]
    pub fn add_product(&mut self, x: W, y: W) {
        let carry;
        (self.words, carry) = wide::overflowing_add(self.words, x.mul_wide(y));
        self.carries += u64::from(carry);
    }

    /// The residue of the sum.
    #[inline]
    pub fn reduce(&self, modulus: &Modulus<W>) -> W {
        let (low, mut high) = self.words;
        if self.carries != 0 {
            let digit = |index: u32| W::from_u64(self.carries >> (index * W::BITS));
            let last = 63 / W::BITS;
            let top = (0..last).rev().fold(digit(last), |top, index| {
                modulus.reduce_wide(digit(index), top)
            });
            high = modulus.reduce_wide(high, top);
        }
        modulus.reduce_wide(low, high)
    }
}
