//! The polynomial that a product over the integers returns.

use std::fmt;

use modsimd_bigint::Entry;
use modsimd_bigint::internal::PackedIntegers;

/// The result of [`IntegerRing::mul`](crate::IntegerRing::mul): signed coefficients of any size, in
/// one block of memory. The default has none.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct IntegerPoly {
    pub(super) coefficients: PackedIntegers,
}

impl IntegerPoly {
    /// The number of coefficients, leading zeros included.
    pub fn len(&self) -> usize {
        self.coefficients.len()
    }

    /// Whether there are no coefficients.
    pub fn is_empty(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// The coefficient of `x^degree`, or `None` past the end.
    pub fn get(&self, degree: usize) -> Option<Entry<'_>> {
        (degree < self.len()).then(|| self.coefficients.entry(degree))
    }

    /// The coefficients, lowest degree first.
    pub fn coefficients(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        self.coefficients.iter()
    }
}

impl fmt::Debug for IntegerPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.coefficients.fmt(f)
    }
}
