//! A pair of remainders or of cofactors, and a 2 × 2 matrix of them.

use crate::error::Error;
use crate::limbs::trimmed;
use modsimd_simd::internal::allocate::{reserve, with_capacity};
use std::ops::Range;

/// Two numbers in equally many limbs, the fewest that hold both.
pub(super) struct LimbPair(pub [Vec<u64>; 2]);

/// A matrix with determinant 1 and no negative entry, row by row. The original pair, as a column,
/// is the matrix times the reduced pair.
pub(super) type GcdMatrix = [LimbPair; 2];

impl LimbPair {
    /// Copies two numbers, with room to grow to `capacity` limbs.
    pub fn new(numbers: [&[u64]; 2], capacity: usize) -> Result<Self, Error> {
        let len = numbers[0].len().max(numbers[1].len());
        let padded = |number: &[u64]| {
            let mut limbs = with_capacity(len.max(capacity))?;
            limbs.extend_from_slice(number);
            limbs.resize(len, 0);
            Ok::<_, Error>(limbs)
        };
        let mut pair = Self([padded(numbers[0])?, padded(numbers[1])?]);
        pair.trim();
        Ok(pair)
    }

    /// Row `index` of the identity matrix.
    pub fn unit(index: usize, capacity: usize) -> Result<Self, Error> {
        Self::new([&[(index == 0).into()], &[(index == 1).into()]], capacity)
    }

    /// Whether this is row `index` of the identity matrix.
    pub fn is_unit(&self, index: usize) -> bool {
        self.0[index] == [1] && self.0[1 - index] == [0]
    }

    pub fn len(&self) -> usize {
        self.0[0].len()
    }

    /// The limbs of each number from `start` up, with no zero limbs on top.
    pub fn above(&self, start: usize) -> [&[u64]; 2] {
        self.0.each_ref().map(|limbs| trimmed(&limbs[start..]))
    }

    /// The same limbs of each number.
    pub fn range(&self, range: Range<usize>) -> [&[u64]; 2] {
        self.0.each_ref().map(|limbs| &limbs[range.clone()])
    }

    /// Appends zero limbs, up to `len` in all.
    #[inline]
    pub fn pad(&mut self, len: usize) -> Result<(), Error> {
        for limbs in &mut self.0 {
            if len > limbs.capacity() {
                reserve(limbs, len)?;
            }
            limbs.resize(len.max(limbs.len()), 0);
        }
        Ok(())
    }

    /// Drops the top limbs that are zero in both numbers.
    #[inline]
    pub fn trim(&mut self) {
        let [a, b] = &mut self.0;
        while let (Some(0), Some(0)) = (a.last(), b.last()) {
            a.pop();
            b.pop();
        }
    }
}
