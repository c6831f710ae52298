//! The direction of a transform.

/// The direction of a transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// From coefficients to values.
    #[doc(alias("FFTW_FORWARD"))]
    Forward,
    /// From values to coefficients.
    Inverse,
    /// The inverse without its normalisation: it gives the coefficients times `n`, the least power of
    /// two that is at least the length.
    #[doc(alias("FFTW_BACKWARD"))]
    InverseUnscaled,
}
