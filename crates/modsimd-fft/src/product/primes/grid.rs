//! A product's length, rounded up to the rows that the truncated transform works in.

use crate::walk::truncated::room;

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
    pub fn new(len: usize, shortest_row: usize, lanes: usize) -> Self {
        let whole = len.next_power_of_two();
        // Finer truncation saves points but takes more calls, which only long products repay.
        let finest = match whole {
            ..=256 => 2,
            257..=512 => 4,
            513..=1024 => 8,
            1025..=2048 => 16,
            2049..=8192 => 32,
            _ => 64,
        };
        let row_len = (whole / finest).max(shortest_row).min(whole);
        let rows = len.div_ceil(row_len);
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
        // Out of the caches that saves less than their own pass over memory costs.
        let largest_block = if half < FAR_HALF {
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
