//! What the planner knows of a matrix product: the sizes of the entries.

/// The shape of a matrix product, and the size of each entry. A size is 0 for zero, and the sizes of
/// two factors add up to about that of their product: it may count coefficients or bits.
#[derive(Clone, Copy, Debug)]
pub struct MatrixRequest<'a> {
    /// Rows, inner dimension and columns.
    pub shape: [usize; 3],
    /// The size of each entry of the left matrix and of the right one, row by row.
    pub sizes: [&'a [usize]; 2],
    /// The words that the entries of both hold.
    pub words: usize,
    /// Whether a failure must leave the output as it was.
    pub guards_output: bool,
}
