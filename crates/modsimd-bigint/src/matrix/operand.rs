//! A matrix as the sum of a dense part, of entries that are alike in size, and its outliers.

use super::entry::Entry;

/// An entry is an outlier if it has more than this many times the mean number of limbs. Padding the
/// others to one length then multiplies the size of the matrix by no more than this.
const SPREAD: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Operand<'a> {
    pub entries: &'a [Entry<'a>],
    /// The most limbs, and bits, in an entry of the dense part.
    pub len: usize,
    pub bits: u64,
    /// The limbs of all entries.
    pub total_len: usize,
}

impl<'a> Operand<'a> {
    pub fn new(entries: &'a [Entry<'a>]) -> Self {
        let total = entries
            .iter()
            .fold(0, |total, entry| entry.len().saturating_add(total));
        let limit = total.saturating_mul(SPREAD) / entries.len().max(1);
        let dense = entries.iter().filter(|entry| entry.len() <= limit);
        let bits = dense.map(|entry| entry.bits()).max().unwrap_or(0);
        Self {
            entries,
            len: bits.div_ceil(64) as usize,
            bits,
            total_len: total,
        }
    }

    /// The same matrix with nothing in its dense part.
    pub fn all_outliers(self) -> Self {
        Self {
            len: 0,
            bits: 0,
            ..self
        }
    }

    pub fn is_outlier(&self, entry: Entry) -> bool {
        entry.len() > self.len
    }

    /// An entry of the dense part, which has zeros in place of the outliers.
    pub fn dense(&self, index: usize) -> Entry<'a> {
        Some(self.entries[index])
            .filter(|&entry| !self.is_outlier(entry))
            .unwrap_or(Entry::ZERO)
    }
}

/// Two matrices whose shapes agree, none of whose dimensions is zero.
#[derive(Clone, Copy)]
pub(super) struct Factors<'a> {
    /// Rows, inner dimension and columns.
    pub shape: [usize; 3],
    pub a: Operand<'a>,
    pub b: Operand<'a>,
}

impl Factors<'_> {
    /// The entries of the product of the dense parts are below `2^bits` in absolute value.
    pub fn dense_bits(&self) -> u64 {
        self.a.bits + self.b.bits + u64::from(self.shape[1].next_power_of_two().ilog2())
    }

    /// The limbs that hold such an entry in two's complement.
    pub fn dense_len(&self) -> usize {
        (self.dense_bits() / 64 + 1) as usize
    }
}
