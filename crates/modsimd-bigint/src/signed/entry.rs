//! A borrowed signed integer.

use crate::limbs::trimmed;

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
