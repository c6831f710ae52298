//! Why an operation on matrices was refused.

use crate::memory::allocate::OutOfMemory;

/// Why an operation on matrices was refused. The caller's data is as it was.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A slice does not have the length that the other arguments call for.
    #[error("{what} has length {found}, but must have length {expected}")]
    #[non_exhaustive]
    WrongLength {
        /// Which slice.
        what: &'static str,
        /// The length that would fit, or `usize::MAX` if it overflows.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// The allocator refused.
    #[error("could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size asked for, or `usize::MAX` if it overflows.
        bytes: usize,
    },
}

impl Error {
    /// Checks that a slice of `found` entries holds a matrix of that shape.
    #[inline]
    pub(crate) fn check_shape(
        what: &'static str,
        found: usize,
        [rows, cols]: [usize; 2],
    ) -> Result<(), Self> {
        match rows.saturating_mul(cols) {
            expected if expected == found => Ok(()),
            expected => Err(Self::WrongLength {
                what,
                expected,
                found,
            }),
        }
    }
}

#[doc(hidden)]
impl From<OutOfMemory> for Error {
    fn from(OutOfMemory { bytes }: OutOfMemory) -> Self {
        Self::OutOfMemory { bytes }
    }
}
