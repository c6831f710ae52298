//! The part of a product that is wanted.

use crate::error::{Error, check_len};

/// Which polynomial to take from a product `a · b`.
///
/// An output slice of any length receives the lowest coefficients of that polynomial, and zeros
/// past its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// The coefficients from this index up: `From(0)` gives whole and low products, and a later
    /// start gives middle and high ones.
    From(usize),
    /// The remainder by `x^n - 1`, for any `n` from 1.
    Cyclic(usize),
    /// The remainder by `x^n + 1`, for any `n` from 1.
    Negacyclic(usize),
}

impl Part {
    /// The index of the first coefficient wanted.
    #[inline]
    pub(crate) fn start(self) -> usize {
        match self {
            Self::From(start) => start,
            Self::Cyclic(_) | Self::Negacyclic(_) => 0,
        }
    }

    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            Self::Cyclic(0) | Self::Negacyclic(0) => Err(Error::ZeroPeriod),
            _ => Ok(()),
        }
    }
}

/// Checks that `out` is as long as `a · b`.
#[inline]
pub(crate) fn check_output<W>(out: &[W], a: &[W], b: &[W]) -> Result<(), Error> {
    check_len("the output", out.len(), product_len(a.len(), b.len()))
}

/// The number of coefficients of a product.
#[inline]
pub(crate) fn product_len(a_len: usize, b_len: usize) -> usize {
    if a_len == 0 || b_len == 0 {
        0
    } else {
        (a_len - 1).saturating_add(b_len)
    }
}
