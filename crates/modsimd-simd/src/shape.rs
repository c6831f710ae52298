//! The check that a slice holds a matrix.

/// A slice whose length is not that of its matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("`{name}` has {len} entries, which is not {rows} rows of {cols}")]
pub struct ShapeError {
    name: &'static str,
    len: usize,
    rows: usize,
    cols: usize,
}

/// Checks that the argument `name`, of length `len`, holds a matrix of that shape.
#[inline]
pub(crate) fn check(
    name: &'static str,
    len: usize,
    rows: usize,
    cols: usize,
) -> Result<(), ShapeError> {
    if rows.checked_mul(cols) == Some(len) {
        Ok(())
    } else {
        Err(ShapeError {
            name,
            len,
            rows,
            cols,
        })
    }
}
