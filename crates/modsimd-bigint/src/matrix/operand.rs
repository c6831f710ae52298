//! A matrix as the sum of a dense part, of entries that are alike in size, and its outliers.

use super::entry::Entry;
use modsimd_fft::internal::matrix_budget;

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
    fn all_outliers(self) -> Self {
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
    /// The bytes of working memory that the product may use.
    pub budget: usize,
    /// About how many limbs of the slots only pad them.
    padding: usize,
}

impl<'a> Factors<'a> {
    /// Until the slots are laid out, the budget is that for the dense parts' product. What pads its
    /// entries to one length counts as spent.
    pub fn new(shape @ [rows, inner, cols]: [usize; 3], a: &'a [Entry], b: &'a [Entry]) -> Self {
        let (a, b) = (Operand::new(a), Operand::new(b));
        let factors = Self {
            shape,
            a,
            b,
            budget: 0,
            padding: 0,
        };
        let longest = |operand: Operand, first: usize, step: usize| {
            (0..inner)
                .map(|k| operand.dense(first + k * step).len())
                .max()
                .unwrap_or(0)
        };
        let row_lens: usize = (0..rows).map(|i| longest(a, i * inner, 1)).sum();
        let col_lens: usize = (0..cols).map(|j| longest(b, j, cols)).sum();
        let needed = row_lens
            .saturating_mul(cols)
            .saturating_add(col_lens.saturating_mul(rows));
        let padded = (rows * cols).saturating_mul(factors.dense_len());
        Self {
            padding: padded.saturating_sub(needed),
            ..factors
        }
        .with_result(padded, 0)
    }

    /// The same product with nothing in its dense parts.
    pub fn all_outliers(self) -> Self {
        Self {
            a: self.a.all_outliers(),
            b: self.b.all_outliers(),
            padding: 0,
            ..self
        }
    }

    /// With the budget for slots of so many `limbs`, of which `spent_bytes` are gone.
    pub fn with_result(self, limbs: usize, spent_bytes: usize) -> Self {
        let result = limbs.saturating_sub(self.padding);
        let limbs = result
            .saturating_add(self.a.total_len)
            .saturating_add(self.b.total_len);
        let spent = self
            .padding
            .saturating_mul(size_of::<u64>())
            .saturating_add(spent_bytes);
        Self {
            budget: matrix_budget(self.shape, limbs, size_of::<u64>()).saturating_sub(spent),
            ..self
        }
    }

    /// The entries of the product of the dense parts are below `2^bits` in absolute value.
    pub fn dense_bits(&self) -> u64 {
        self.a.bits + self.b.bits + u64::from(self.shape[1].next_power_of_two().ilog2())
    }

    /// The limbs that hold such an entry in two's complement.
    pub fn dense_len(&self) -> usize {
        (self.dense_bits() / 64 + 1) as usize
    }
}
