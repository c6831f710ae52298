//! The coefficients of a product over the integers, while they are summed and afterwards.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::mem;

use modsimd_bigint::Entry;
use modsimd_simd::internal::allocate::{collected, zeroed};

use crate::error::Error;

/// The result of [`IntegerRing::mul`](crate::IntegerRing::mul): signed coefficients of any size, in
/// one block of memory. The default has none.
#[derive(Clone, Default)]
pub struct IntegerPoly {
    /// The magnitudes, one after another, each with room to spare.
    limbs: Vec<u64>,
    /// Coefficient `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
    signs: Vec<bool>,
}

impl IntegerPoly {
    /// The number of coefficients, leading zeros included.
    pub fn len(&self) -> usize {
        self.signs.len()
    }

    /// Whether there are no coefficients.
    pub fn is_empty(&self) -> bool {
        self.signs.is_empty()
    }

    /// The coefficient of `x^degree`, or `None` past the end.
    pub fn get(&self, degree: usize) -> Option<Entry<'_>> {
        (degree < self.len()).then(|| self.entry(degree))
    }

    /// The coefficients, lowest degree first.
    pub fn coefficients(
        &self,
    ) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|degree| self.entry(degree))
    }

    fn entry(&self, degree: usize) -> Entry<'_> {
        let limbs = &self.limbs[self.bounds[degree]..self.bounds[degree + 1]];
        Entry::new(self.signs[degree], limbs)
    }
}

impl PartialEq for IntegerPoly {
    fn eq(&self, other: &Self) -> bool {
        self.coefficients().eq(other.coefficients())
    }
}

impl Eq for IntegerPoly {}

impl Hash for IntegerPoly {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.coefficients().for_each(|entry| entry.hash(state));
    }
}

impl fmt::Debug for IntegerPoly {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.coefficients()).finish()
    }
}

/// Coefficients in two's complement, laid out as in an [`IntegerPoly`].
pub(super) struct Sums {
    limbs: Vec<u64>,
    bounds: Vec<usize>,
}

impl Sums {
    /// Zeros of these widths, in limbs. The last width belongs to no coefficient.
    pub fn new(widths: Vec<usize>) -> Result<Self, Error> {
        let mut bounds = widths;
        let mut end = 0_usize;
        for bound in &mut bounds {
            end = end.saturating_add(mem::replace(bound, end));
        }
        let limbs = zeroed(end)?;
        Ok(Self { limbs, bounds })
    }

    pub fn get_mut(&mut self, degree: usize) -> &mut [u64] {
        &mut self.limbs[self.bounds[degree]..self.bounds[degree + 1]]
    }

    /// Adds `±magnitude` to a sum that is wider.
    pub fn add(&mut self, degree: usize, is_negative: bool, magnitude: &[u64]) {
        let complement = u64::from(is_negative).wrapping_neg();
        let (low, high) = self.get_mut(degree).split_at_mut(magnitude.len());
        let mut carry = is_negative;
        for (x, &y) in low.iter_mut().zip(magnitude) {
            (*x, carry) = x.carrying_add(y ^ complement, carry);
        }
        // Once the carry cancels the extended sign, the higher limbs stay as they are.
        for x in high {
            if carry == is_negative {
                break;
            }
            (*x, carry) = x.carrying_add(complement, carry);
        }
    }

    /// The polynomial of these sums, or of their negatives.
    pub fn finish(mut self, is_negated: bool) -> Result<IntegerPoly, Error> {
        let degrees = 0..self.bounds.len() - 1;
        let signs = collected(degrees.map(|i| take_sign(self.get_mut(i)) != is_negated))?;
        Ok(IntegerPoly {
            limbs: self.limbs,
            bounds: self.bounds,
            signs,
        })
    }
}

/// Replaces a number in two's complement by its magnitude, and says whether it was negative.
fn take_sign(limbs: &mut [u64]) -> bool {
    let is_negative = limbs.last().is_some_and(|top| top >> 63 == 1);
    let complement = u64::from(is_negative).wrapping_neg();
    limbs.iter_mut().for_each(|x| *x ^= complement);
    increase(limbs, is_negative);
    is_negative
}

/// Adds `carry`, dropping what leaves the top.
#[inline]
pub(super) fn increase(limbs: &mut [u64], mut carry: bool) {
    for x in limbs {
        (*x, carry) = x.overflowing_add(carry.into());
        if !carry {
            return;
        }
    }
}
