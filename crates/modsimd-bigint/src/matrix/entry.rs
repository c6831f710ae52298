//! The entries of a matrix, and the matrix that a product returns.

use crate::limbs::{negate, trimmed};
use std::fmt;
use std::hash::{Hash, Hasher};

/// A borrowed signed integer: a sign and the limbs of a magnitude, least significant first.
///
/// ```
/// use modsimd_bigint::Entry;
///
/// assert_eq!(Entry::new(true, &[5, 0]).magnitude(), [5]);
/// assert_eq!(Entry::new(true, &[0]), Entry::ZERO);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    is_negative: bool,
    magnitude: &'a [u64],
}

impl<'a> Entry<'a> {
    /// Zero.
    pub const ZERO: Self = Self {
        is_negative: false,
        magnitude: &[],
    };

    /// The integer `±magnitude`. Leading zero limbs are dropped, and zero has no sign.
    #[inline]
    pub fn new(is_negative: bool, magnitude: &'a [u64]) -> Self {
        let magnitude = trimmed(magnitude);
        Self {
            is_negative: is_negative && !magnitude.is_empty(),
            magnitude,
        }
    }

    /// Whether the integer is below zero.
    #[inline]
    pub fn is_negative(self) -> bool {
        self.is_negative
    }

    /// The limbs of the absolute value: none for zero, and otherwise the last is not zero.
    #[inline]
    pub fn magnitude(self) -> &'a [u64] {
        self.magnitude
    }

    pub(crate) fn len(self) -> usize {
        self.magnitude.len()
    }

    pub(crate) fn bits(self) -> u64 {
        64 * self.len() as u64
            - self
                .magnitude
                .last()
                .map_or(0, |top| top.leading_zeros().into())
    }
}

/// The result of [`Integers::mul_matrices`](crate::Integers::mul_matrices). The default is 0 by 0.
#[derive(Clone, Default)]
pub struct Matrix {
    pub(super) shape: [usize; 2],
    /// The magnitudes, one after another, each with room to spare.
    pub(super) limbs: Vec<u64>,
    /// The limbs of each entry, if all have as many.
    width: Option<usize>,
    /// Otherwise entry `i` lies between `bounds[i]` and `bounds[i + 1]`.
    pub(super) bounds: Vec<usize>,
    pub(super) signs: Vec<bool>,
}

impl Matrix {
    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.shape[0]
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.shape[1]
    }

    /// One entry, or `None` outside the matrix.
    pub fn get(&self, row: usize, col: usize) -> Option<Entry<'_>> {
        (row < self.rows() && col < self.cols()).then(|| self.entry(row * self.cols() + col))
    }

    /// The entries, row by row.
    pub fn entries(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        (0..self.signs.len()).map(|index| self.entry(index))
    }

    /// Takes a new shape, whose entries stand in two's complement between `bounds`. The lists must
    /// have room.
    pub(super) fn finish(&mut self, shape: [usize; 2], bounds: &[usize]) {
        self.shape = shape;
        self.width = None;
        self.bounds.clear();
        self.bounds.extend_from_slice(bounds);
        self.signs.clear();
        self.signs.extend(bounds.windows(2).map(|ends| {
            let slot = &mut self.limbs[ends[0]..ends[1]];
            let is_negative = slot.last().is_some_and(|top| top >> 63 == 1);
            if is_negative {
                negate(slot);
            }
            is_negative
        }));
    }

    /// Takes a new shape, whose entries have `width` limbs each and are yet to be written. The list of
    /// signs must have room.
    #[inline]
    pub(super) fn set_even_slots(&mut self, shape: [usize; 2], width: usize) {
        self.shape = shape;
        self.width = Some(width);
        self.signs.resize(shape[0] * shape[1], false);
    }

    fn entry(&self, index: usize) -> Entry<'_> {
        let start = |i: usize| self.width.map_or_else(|| self.bounds[i], |width| i * width);
        let magnitude = &self.limbs[start(index)..start(index + 1)];
        Entry::new(self.signs[index], magnitude)
    }
}

impl PartialEq for Matrix {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.entries().eq(other.entries())
    }
}

impl Eq for Matrix {}

impl Hash for Matrix {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.shape.hash(state);
        self.entries().for_each(|entry| entry.hash(state));
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix {}x{} ", self.rows(), self.cols())?;
        f.debug_list().entries(self.entries()).finish()
    }
}
