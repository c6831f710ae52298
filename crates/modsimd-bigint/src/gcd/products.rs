//! Products of pairs by one matrix, whose entries are transformed once if that pays.

use super::pair::{Matrix, Pair};
use crate::error::Error;
use crate::job::Job;
use crate::limbs::{Buffer, add_assign, decrease, sub_assign};
use crate::mul::spectra::{Domain, Spectrum};
use modsimd_simd::internal::allocate::zeroed;

/// For each number of the result and each of the operand: whether their term is subtracted, and the
/// row and column of its entry.
type Terms = [[(bool, usize, usize); 2]; 2];

/// A row times the matrix.
const ROW: Terms = [
    [(false, 0, 0), (false, 1, 0)],
    [(false, 0, 1), (false, 1, 1)],
];

/// The inverse of the matrix times a column.
const INVERSE: Terms = [[(false, 1, 1), (true, 0, 1)], [(true, 1, 0), (false, 0, 0)]];

/// A matrix that is ready to multiply.
pub(super) struct Multiplier<'a> {
    matrix: &'a Matrix,
    entry_len: usize,
    spectra: Option<Spectra>,
    buffer: Buffer,
}

struct Spectra {
    domain: Domain,
    entries: [[Spectrum; 2]; 2],
    /// A longer operand is cut into pieces of this length.
    piece_len: usize,
}

impl<'a> Multiplier<'a> {
    /// For operands of up to `longest` limbs.
    pub fn new(job: &mut Job, matrix: &'a Matrix, longest: usize) -> Result<Self, Error> {
        let entry_len = matrix[0].len().max(matrix[1].len());
        let mut spectra = None;
        if entry_len.min(longest) >= job.from.spectra {
            // Longer pieces would save little time, and their spectra would take much memory.
            let piece_len = longest.div_ceil(longest.div_ceil(3 * entry_len / 2));
            let domain = Domain::whole(&job.integers, [piece_len, entry_len], 2)?;
            let entries = [
                forward(job, &domain, matrix[0].above(0))?,
                forward(job, &domain, matrix[1].above(0))?,
            ];
            spectra = Some(Spectra {
                domain,
                entries,
                piece_len,
            });
        }
        Ok(Self {
            matrix,
            entry_len,
            spectra,
            buffer: Buffer::new(),
        })
    }

    /// Adds the inverse of the matrix times `column` to `sum`, which is long enough for each term.
    pub fn add_reduced(
        &mut self,
        job: &mut Job,
        sum: &mut Pair,
        column: &Pair,
    ) -> Result<(), Error> {
        self.add_terms(job, sum, column, INVERSE)
    }

    /// Multiplies `row` from the right by the matrix.
    pub fn multiply(&mut self, job: &mut Job, row: &mut Pair) -> Result<(), Error> {
        if let Some(index) = (0..2).find(|&index| row.is_unit(index)) {
            let entries = &self.matrix[index];
            row.pad(entries.len())?;
            (row.0.iter_mut().zip(&entries.0)).for_each(|(to, from)| to.copy_from_slice(from));
            return Ok(());
        }
        let len = row.len() + self.entry_len + 1;
        let mut product = Pair([zeroed(len)?, zeroed(len)?]);
        self.add_terms(job, &mut product, row, ROW)?;
        *row = product;
        Ok(())
    }

    /// Sums may wrap below zero on the way, but not in the end.
    fn add_terms(
        &mut self,
        job: &mut Job,
        sums: &mut Pair,
        operand: &Pair,
        terms: Terms,
    ) -> Result<(), Error> {
        match &self.spectra {
            Some(spectra) if operand.len() >= job.from.spectra / 2 => {
                spectra.add_terms(job, sums, operand, terms, self.entry_len, &mut self.buffer)?;
            }
            _ => self.add_plain_terms(job, sums, operand, terms)?,
        }
        sums.trim();
        Ok(())
    }

    fn add_plain_terms(
        &mut self,
        job: &mut Job,
        sums: &mut Pair,
        operand: &Pair,
        terms: Terms,
    ) -> Result<(), Error> {
        for (sum, terms) in sums.0.iter_mut().zip(terms) {
            for (number, (is_negative, i, j)) in operand.0.iter().zip(terms) {
                let entry = &self.matrix[i].0[j];
                let product = self.buffer.take(number.len() + entry.len())?;
                job.mul_into(product, number, entry)?;
                if is_negative {
                    sub_assign(job.chains, sum, product);
                } else {
                    add_assign(job.chains, sum, product);
                }
            }
        }
        Ok(())
    }
}

impl Spectra {
    /// Each piece takes two forward and two inverse transforms.
    fn add_terms(
        &self,
        job: &mut Job,
        sums: &mut Pair,
        operand: &Pair,
        terms: Terms,
        entry_len: usize,
        buffer: &mut Buffer,
    ) -> Result<(), Error> {
        for start in (0..operand.len()).step_by(self.piece_len) {
            let end = operand.len().min(start + self.piece_len);
            let pieces = operand.0.each_ref().map(|limbs| &limbs[start..end]);
            let pieces = forward(job, &self.domain, pieces)?;
            for (sum, terms) in sums.0.iter_mut().zip(terms) {
                let terms = [0, 1].map(|k| {
                    let (is_negative, i, j) = terms[k];
                    (is_negative, &pieces[k], &self.entries[i][j])
                });
                // The last limb holds the carry or the sign.
                let part = buffer.take(end - start + entry_len + 1)?;
                job.poll(part.len())?;
                self.domain.sum(part, &terms, &mut job.scratch)?;
                add_assign(job.chains, &mut sum[start..], part);
                let sign = part[part.len() - 1] >> 63;
                decrease(&mut sum[start + part.len()..], sign);
            }
        }
        Ok(())
    }
}

fn forward(job: &mut Job, domain: &Domain, [a, b]: [&[u64]; 2]) -> Result<[Spectrum; 2], Error> {
    job.poll(a.len() + b.len())?;
    Ok([
        domain.forward(a, &mut job.scratch)?,
        domain.forward(b, &mut job.scratch)?,
    ])
}
