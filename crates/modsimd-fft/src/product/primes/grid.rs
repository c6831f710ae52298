//! The length of a TFT: the product's length, rounded up to a whole number of rows.

use crate::walk::truncated::room;

/// Up to this many words in the first half of a transform, the calls cost as much as the butterflies.
const SHORT_HALF: usize = 512;
/// From this many words, the first half of a transform is assumed to be out of cache.
const FAR_HALF: usize = 1 << 19;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TftGrid {
    pub rows: usize,
    pub row_len: usize,
    /// The words in the first half of the whole transform, and the room for the second. A single row
    /// has no second half.
    pub half: usize,
    pub room: usize,
    /// The largest block that is multiplied whole.
    pub largest_block: usize,
}

impl TftGrid {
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
        // Balanced operands fill little more than a quarter of the transform, so its top two layers
        // are mostly copies, and splitting into quarters skips them. That does not pay in a short
        // product, where the calls dominate, or out of cache, where it costs a pass over memory.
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

    /// The words that the TFT overwrites.
    pub fn reach(&self) -> usize {
        self.half + self.room
    }
}

/// The next multiple of a power of two. A division would be measurable in a short product.
#[inline]
pub(super) fn round_up(len: usize, power: usize) -> usize {
    (len + power - 1) & !(power - 1)
}
