//! The store under integer matrices and polynomials.

use super::entry::Entry;
use crate::limbs::{add_signed, increase};
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::{OutOfMemory, reserve, with_capacity, zeroed};
use std::hash::{Hash, Hasher};
use std::{fmt, mem};

/// A list of signed integers in one block of limbs, where each has a *slot* with room to spare.
///
/// A product accumulates its results in the slots in two's complement, and then calls
/// [`split_signs`](Self::split_signs). From then on the slots hold magnitudes, and can be read.
#[derive(Clone, Default)]
pub struct PackedIntegers {
    pub(crate) limbs: Vec<u64>,
    /// The limbs of each slot, if all have as many.
    width: Option<usize>,
    /// Otherwise slot `i` lies between `bounds[i]` and `bounds[i + 1]`.
    bounds: Vec<usize>,
    pub(crate) signs: Vec<bool>,
}

impl PackedIntegers {
    /// Zeros in slots of these widths. The last width is a spare, and belongs to no slot.
    ///
    /// # Errors
    /// If memory cannot be had.
    pub fn zeros(widths: Vec<usize>) -> Result<Self, OutOfMemory> {
        let mut bounds = widths;
        let mut end = 0_usize;
        for bound in &mut bounds {
            end = end.saturating_add(mem::replace(bound, end));
        }
        Ok(Self {
            limbs: zeroed(end)?,
            width: None,
            signs: with_capacity(bounds.len().saturating_sub(1))?,
            bounds,
        })
    }

    /// Makes room for the bounds of `count` slots.
    pub(crate) fn reserve_bounds(&mut self, count: usize) -> Result<(), OutOfMemory> {
        reserve(&mut self.bounds, count + 1)
    }

    /// Lays the slots out between `bounds`, for which there must be room.
    pub(crate) fn set_bounds(&mut self, bounds: &[usize]) {
        self.width = None;
        self.bounds.clear();
        self.bounds.extend_from_slice(bounds);
    }

    /// Lays out `count` slots of one `width`, whose magnitudes and signs the caller then writes. The
    /// list of signs must have room.
    #[inline]
    pub(crate) fn set_width(&mut self, count: usize, width: usize) {
        self.width = Some(width);
        self.signs.resize(count, false);
    }

    /// One slot, while it is in two's complement.
    #[inline]
    pub fn slot_mut(&mut self, index: usize) -> &mut [u64] {
        &mut self.limbs[self.bounds[index]..self.bounds[index + 1]]
    }

    /// Adds `±magnitude` to such a slot, which is wider.
    #[inline]
    pub fn add(&mut self, chains: CarryChains, index: usize, is_negative: bool, magnitude: &[u64]) {
        add_signed(chains, self.slot_mut(index), is_negative, magnitude);
    }

    /// Converts every slot from two's complement to sign and magnitude, with the opposite sign if
    /// `is_negated`. The list of signs must have room.
    pub fn split_signs(&mut self, is_negated: bool) {
        self.signs.clear();
        self.signs.extend(self.bounds.windows(2).map(|ends| {
            let slot = &mut self.limbs[ends[0]..ends[1]];
            // Signs are unpredictable, so they take no branch.
            let sign = slot.last().map_or(0, |top| top >> 63);
            slot.iter_mut()
                .for_each(|limb| *limb ^= sign.wrapping_neg());
            increase(slot, sign);
            (sign == 1) != is_negated
        }));
    }

    /// The number of integers.
    #[inline]
    pub fn len(&self) -> usize {
        self.signs.len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.signs.is_empty()
    }

    /// The integer at `index`, which must be below the length.
    #[inline]
    pub fn entry(&self, index: usize) -> Entry<'_> {
        let start = |i: usize| self.width.map_or_else(|| self.bounds[i], |width| i * width);
        Entry::new(
            self.signs[index],
            &self.limbs[start(index)..start(index + 1)],
        )
    }

    /// All the integers, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Entry<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| self.entry(index))
    }
}

impl PartialEq for PackedIntegers {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for PackedIntegers {}

impl Hash for PackedIntegers {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.len().hash(state);
        self.iter().for_each(|entry| entry.hash(state));
    }
}

impl fmt::Debug for PackedIntegers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
