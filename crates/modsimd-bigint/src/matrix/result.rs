//! The matrix that a product returns.

use crate::signed::{Entry, PackedIntegers};
use std::fmt;

/// The result of [`Integers::mul_matrices`](crate::Integers::mul_matrices). The default is 0 by 0.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[doc(alias("fmpz_mat_t", "mat_ZZ"))]
pub struct Matrix {
    pub(super) shape: [usize; 2],
    pub(super) entries: PackedIntegers,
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
        (row < self.rows() && col < self.cols())
            .then(|| self.entries.entry(row * self.cols() + col))
    }

    /// The entries, row by row.
    pub fn entries(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.entries.iter()
    }
}

impl fmt::Debug for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Matrix {}x{} ", self.rows(), self.cols())?;
        self.entries.fmt(f)
    }
}
