//! Which way a transform goes.

/// Which way a transform goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// From coefficients to values.
    Forward,
    /// From values to coefficients.
    Inverse,
    /// From values to the coefficients times `n`, the least power of two that is at least the length.
    InverseUnscaled,
}
