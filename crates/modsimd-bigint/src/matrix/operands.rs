//! The two operands of a matrix product, and the sizes of its sums.

use crate::algorithm::MatrixAlgorithm;
use crate::error::Error;
use crate::integers::Integers;
use crate::signed::Entry;
use modsimd_fft::internal::matrix::Tile;
use modsimd_simd::internal::Stop;

/// A method that the user named takes the entries of up to this many times the mean length.
const SPREAD: usize = 3;

/// What the threads of one matrix product share.
pub(super) struct IntegerMatrices<'a> {
    pub integers: &'a Integers,
    pub entries: [&'a [Entry<'a>]; 2],
    /// If the user named a method, the most limbs of an entry of each matrix that it takes.
    pub longest_named: [usize; 2],
    stop: Stop,
    /// The [`current_thread`] of the call.
    caller: usize,
}

impl<'a> IntegerMatrices<'a> {
    pub fn new(integers: &'a Integers, entries: [&'a [Entry<'a>]; 2], stop: Stop) -> Self {
        let longest_named = entries.map(|entries| {
            if integers.matrix_algorithm == MatrixAlgorithm::Auto {
                return 0;
            }
            let total = entries
                .iter()
                .fold(0, |total, entry| entry.len().saturating_add(total));
            total.saturating_mul(SPREAD)
                / entries
                    .iter()
                    .filter(|entry| entry.len() > 0)
                    .count()
                    .max(1)
        });
        Self {
            integers,
            entries,
            longest_named,
            stop,
            caller: current_thread(),
        }
    }

    /// Comes before each step on so many `limbs`. Any thread may take a step, but only the caller's
    /// polls.
    #[inline]
    pub fn poll(&self, limbs: usize) -> Result<(), Error> {
        if current_thread() != self.caller {
            return Ok(());
        }
        self.stop.check(limbs).map_err(|_| Error::Stopped)
    }

    /// The entry that a [`Tile`] names.
    #[inline]
    pub fn entry(&self, side: usize, index: Option<usize>) -> Entry<'a> {
        index.map_or(Entry::ZERO, |index| self.entries[side][index])
    }

    /// The entries of one matrix of a tile, if they follow one another in the whole.
    pub fn run(&self, side: usize, tile: Tile<'_>) -> Option<&'a [Entry<'a>]> {
        let first = tile.entry(side, 0)?;
        let end = (tile.entries(side))
            .try_fold(first, |next, index| (index? == next).then_some(next + 1))?;
        Some(&self.entries[side][first..end])
    }
}

/// A number that no other running thread has. Unlike a `ThreadId`, it never allocates.
#[inline]
fn current_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

/// The limbs that hold so many bits.
pub(super) fn limbs(bits: usize) -> usize {
    bits.div_ceil(64)
}

/// A sum of `inner` terms of so many `bits` is below `2^sum_bits` in absolute value.
pub(super) fn sum_bits(bits: usize, inner: usize) -> usize {
    bits.saturating_add(inner.next_power_of_two().ilog2() as usize)
}

/// The limbs that hold such a sum in two's complement.
pub(super) fn slot_len(bits: usize, inner: usize) -> usize {
    sum_bits(bits, inner) / 64 + 1
}
