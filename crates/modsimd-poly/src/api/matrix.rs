//! Matrices of polynomials, and their product.

use std::hash::Hash;
use std::ops::{Index, IndexMut};

use modsimd_simd::Scratch;

use crate::api::compiled::Coefficient;
use crate::api::ring::Ring;
use crate::error::{Error, check_len};
use crate::words::context::{Context, Output};

/// A matrix of polynomials, each of its own length. [`Ring::mul_matrices`](crate::Ring::mul_matrices)
/// multiplies two.
///
/// ```
/// let mut matrix = modsimd_poly::Matrix::from_fn(2, 3, |row, col| vec![row as u32, col as u32]);
/// matrix[(1, 2)].push(7);
/// assert_eq!(matrix.entries()[5], [1, 2, 7]);
/// ```
///
/// # Panics
/// Indexing by `(row, col)` panics outside the matrix.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("nmod_poly_mat_t"))]
pub struct Matrix<W> {
    rows: usize,
    cols: usize,
    entries: Vec<Vec<W>>,
}

impl<W> Matrix<W> {
    /// The matrix with the given entries, row after row.
    ///
    /// # Errors
    /// [`Error::WrongLength`] unless there are `rows · cols` of them.
    pub fn new(rows: usize, cols: usize, entries: Vec<Vec<W>>) -> Result<Self, Error> {
        check_len(
            "the list of entries",
            entries.len(),
            rows.saturating_mul(cols),
        )?;
        Ok(Self {
            rows,
            cols,
            entries,
        })
    }

    /// The matrix whose entries are `entry(row, col)`.
    ///
    /// # Panics
    /// If `rows · cols` entries exceed the capacity of a `Vec`.
    pub fn from_fn(
        rows: usize,
        cols: usize,
        mut entry: impl FnMut(usize, usize) -> Vec<W>,
    ) -> Self {
        let entries = (0..rows.saturating_mul(cols)).map(|i| entry(i / cols, i % cols));
        Self {
            rows,
            cols,
            entries: entries.collect(),
        }
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The entries, row after row.
    pub fn entries(&self) -> &[Vec<W>] {
        &self.entries
    }

    /// The entries by value, row after row.
    pub fn into_entries(self) -> Vec<Vec<W>> {
        self.entries
    }

    fn position(&self, (row, col): (usize, usize)) -> usize {
        let Self { rows, cols, .. } = *self;
        assert!(
            row < rows && col < cols,
            "entry ({row}, {col}) is outside a {rows} × {cols} matrix"
        );
        row * cols + col
    }
}

impl<W> Index<(usize, usize)> for Matrix<W> {
    type Output = Vec<W>;

    fn index(&self, index: (usize, usize)) -> &Vec<W> {
        &self.entries[self.position(index)]
    }
}

impl<W> IndexMut<(usize, usize)> for Matrix<W> {
    fn index_mut(&mut self, index: (usize, usize)) -> &mut Vec<W> {
        let position = self.position(index);
        &mut self.entries[position]
    }
}

impl<W: Coefficient> Ring<W> {
    /// The product of two matrices of any shape and degrees. Its entries have no leading zeros.
    ///
    /// ```
    /// use modsimd_poly::{Matrix, Ring};
    ///
    /// let row = Matrix::new(1, 2, vec![vec![1_u32, 1], vec![3]])?;
    /// let column = Matrix::new(2, 1, vec![vec![1, 1], vec![0, 0, 2]])?;
    /// assert_eq!(Ring::new(7)?.mul_matrices(&row, &column)?[(0, 0)], [1, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], or if the product is too large.
    #[doc(alias("nmod_poly_mat_mul", "matmul"))]
    pub fn mul_matrices(&self, a: &Matrix<W>, b: &Matrix<W>) -> Result<Matrix<W>, Error> {
        let mut out = Matrix::default();
        let scratch = &mut Scratch::pooled();
        let context = &mut self.context_for_user(scratch, Output::Fresh);
        self.write_matrix(&mut out, a, b, context)?;
        Ok(out)
    }

    /// [`mul_matrices`](Self::mul_matrices) into `out`, which takes the product's shape and reuses its
    /// memory. A repeated call allocates nothing.
    ///
    /// # Errors
    /// As for [`mul_matrices`](Self::mul_matrices).
    pub fn mul_matrices_into(
        &self,
        out: &mut Matrix<W>,
        a: &Matrix<W>,
        b: &Matrix<W>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let context = &mut self.context_for_user(scratch, Output::Guarded);
        self.write_matrix(out, a, b, context)
    }

    fn write_matrix(
        &self,
        out: &mut Matrix<W>,
        a: &Matrix<W>,
        b: &Matrix<W>,
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        if a.cols != b.rows {
            return Err(Error::ShapeMismatch {
                cols: a.cols,
                rows: b.rows,
            });
        }
        let (shape, operands) = ([a.rows, a.cols, b.cols], [&a.entries[..], &b.entries[..]]);
        (W::compiled().mul_matrices)(
            context,
            self.multiplier(),
            &mut out.entries,
            shape,
            operands,
        )?;
        (out.rows, out.cols) = (a.rows, b.cols);
        Ok(())
    }
}
