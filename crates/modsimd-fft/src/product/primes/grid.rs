//! A product's length, rounded up to the rows that the truncated transform works in.

use crate::walk::truncated::room;

/// Up to this many words in the first half of a transform, the calls cost as much as the butterflies.
const SHORT_HALF: usize = 512;
/// From this many words, the first half of a transform is taken to be out of the caches.
const FAR_HALF: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Grid {
    pub rows: usize,
    pub row_len: usize,
    /// The words in the first half of the whole transform, and the room for the second. A single row
    /// has no second half.
    pub half: usize,
    pub room: usize,
    /// The largest block that is multiplied whole.
    pub largest_block: usize,
}

impl Grid {
    /// Covers `len` points, in vectors of `lanes`.
    #[inline]
    pub fn new(len: usize, shortest_row: usize, lanes: usize) -> Self {
        let whole = len.next_power_of_two();
        // Finer truncation saves points but takes more calls, which only long products repay.
        let finest = match whole {
            ..=256 => 1,
            257..=512 => 2,
            513..=1024 => 3,
            1025..=2048 => 4,
            2049..=8192 => 5,
            _ => 6,
        };
        let row_len = (whole >> finest).max(shortest_row).min(whole);
        let rows = round_up(len, row_len) >> row_len.ilog2();
        // Two rows remain: the layer between them is a copy for operands of half the length.
        let merged = rows.trailing_zeros().min(rows.ilog2().saturating_sub(1));
        let (rows, row_len) = (rows >> merged, row_len << merged);
        let half = (rows.next_power_of_two() / 2).max(1) * row_len;
        let room = if rows == 1 {
            0
        } else {
            room(half, rows * row_len - half, row_len, lanes)
        };
        // Balanced operands fill little more than a quarter, so the layers above it are mostly copies.
        // That saves less than their own calls cost in a short product, or their own pass over
        // memory out of the caches.
        let largest_block = if (SHORT_HALF + 1..FAR_HALF).contains(&half) {
            (half / 2).max(row_len)
        } else {
            half
        };
        Self {
            rows,
            row_len,
            half,
            room,
            largest_block,
        }
    }

    pub fn points(&self) -> usize {
        self.rows * self.row_len
    }

    /// The words that the truncated transform overwrites.
    pub fn reach(&self) -> usize {
        self.half + self.room
    }
}

/// The next multiple of a power of two. A short product would notice a division.
#[inline]
pub(super) fn round_up(len: usize, power: usize) -> usize {
    (len + power - 1) & !(power - 1)
}
