//! Products of pairs by one 2 × 2 matrix of the half-GCD, with its entries' transforms cached.

use super::pair::{GcdMatrix, LimbPair};
use crate::cached::{LimbDomain, LimbSpectrum};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::Buffer;
use modsimd_simd::internal::allocate::zeroed;

/// For each number of the result and each of the operand: whether their term is subtracted, and the
/// row and column of its entry.
type TermTable = [[(bool, usize, usize); 2]; 2];

/// A row times the matrix.
const ROW: TermTable = [
    [(false, 0, 0), (false, 1, 0)],
    [(false, 0, 1), (false, 1, 1)],
];

/// The inverse of the matrix times a column.
const INVERSE: TermTable = [[(false, 1, 1), (true, 0, 1)], [(true, 1, 0), (false, 0, 0)]];

/// A matrix that is ready to multiply.
pub(super) struct CachedMatrix<'a> {
    matrix: &'a GcdMatrix,
    entry_len: usize,
    domain: LimbDomain,
    entries: [[LimbSpectrum<&'a [u64]>; 2]; 2],
    /// A longer operand is cut into pieces of this length.
    piece_len: usize,
    buffer: Buffer,
}

impl<'a> CachedMatrix<'a> {
    /// For operands of up to `longest` limbs.
    pub fn new(job: &mut Job, matrix: &'a GcdMatrix, longest: usize) -> Result<Self, Error> {
        let entry_len = matrix[0].len().max(matrix[1].len());
        // Longer pieces would save little time, and their transforms would take much memory.
        let piece_len = longest.div_ceil(longest.div_ceil(3 * entry_len / 2));
        let domain = LimbDomain::whole(job, [piece_len, entry_len], 2)?;
        let [top, bottom] = matrix.each_ref().map(|row| row.range(0..row.len()));
        Ok(Self {
            matrix,
            entry_len,
            entries: [forward(job, &domain, top)?, forward(job, &domain, bottom)?],
            piece_len: if domain.has_transforms() {
                piece_len
            } else {
                longest
            },
            domain,
            buffer: Buffer::new(),
        })
    }

    /// Adds the inverse of the matrix times `column` to `sum`, which is long enough for each term.
    pub fn add_reduced(
        &mut self,
        job: &mut Job,
        sum: &mut LimbPair,
        column: &LimbPair,
    ) -> Result<(), Error> {
        self.add_terms(job, sum, column, INVERSE)
    }

    /// Multiplies `row` from the right by the matrix.
    pub fn multiply(&mut self, job: &mut Job, row: &mut LimbPair) -> Result<(), Error> {
        if let Some(index) = (0..2).find(|&index| row.is_unit(index)) {
            let entries = &self.matrix[index];
            row.pad(entries.len())?;
            (row.0.iter_mut().zip(&entries.0)).for_each(|(to, from)| to.copy_from_slice(from));
            return Ok(());
        }
        let len = row.len() + self.entry_len + 1;
        let mut product = LimbPair([zeroed(len)?, zeroed(len)?]);
        self.add_terms(job, &mut product, row, ROW)?;
        *row = product;
        Ok(())
    }

    /// Each piece takes two forward and two inverse transforms. Sums may wrap below zero on the way,
    /// but not in the end.
    fn add_terms(
        &mut self,
        job: &mut Job,
        sums: &mut LimbPair,
        operand: &LimbPair,
        terms: TermTable,
    ) -> Result<(), Error> {
        for start in (0..operand.len()).step_by(self.piece_len) {
            let end = operand.len().min(start + self.piece_len);
            let pieces = forward(job, &self.domain, operand.range(start..end))?;
            for (sum, terms) in sums.0.iter_mut().zip(terms) {
                let terms = [0, 1].map(|k| {
                    let (is_negative, i, j) = terms[k];
                    (is_negative, &pieces[k], &self.entries[i][j])
                });
                (self.domain).add_sum(job, &mut sum[start..], &terms, &mut self.buffer)?;
            }
        }
        sums.trim();
        Ok(())
    }
}

#[inline]
fn forward<'a>(
    job: &mut Job,
    domain: &LimbDomain,
    [a, b]: [&'a [u64]; 2],
) -> Result<[LimbSpectrum<&'a [u64]>; 2], Error> {
    Ok([domain.forward(job, a)?, domain.forward(job, b)?])
}
