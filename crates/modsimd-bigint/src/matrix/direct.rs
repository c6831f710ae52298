//! The terms that have an outlier as a factor, one integer product each.

use super::entry::Entry;
use super::operand::{Factors, Operand};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{add_assign, sub_assign};
use crate::thresholds::threads_for_matrix;
use modsimd_fft::internal::try_each_run;
use modsimd_simd::Scratch;

pub(super) struct Terms<'a> {
    factors: Factors<'a>,
    /// Which rows of `b` hold an outlier, so that dense matrices are not searched term by term.
    rows_with_outliers: &'a [bool],
    pub is_empty: bool,
}

/// Lends the terms of `factors`, and the rest of the scratch.
pub(super) fn with_terms(
    factors: Factors,
    scratch: &mut Scratch,
    body: impl FnOnce(&Terms, &mut Scratch) -> Result<(), Error>,
) -> Result<(), Error> {
    let has_outlier = |operand: &Operand, entries: &[Entry]| {
        entries.iter().any(|&entry| operand.is_outlier(entry))
    };
    let rows = factors.b.entries.chunks(factors.shape[2]);
    scratch.with_list(
        rows.map(|row| has_outlier(&factors.b, row)),
        |rows_with_outliers, scratch| {
            let is_empty =
                !rows_with_outliers.contains(&true) && !has_outlier(&factors.a, factors.a.entries);
            body(
                &Terms {
                    factors,
                    rows_with_outliers,
                    is_empty,
                },
                scratch,
            )
        },
    )
}

impl<'a> Terms<'a> {
    /// The limbs that each entry of the product needs in two's complement.
    pub fn slot_lens(&self, lens: &mut [usize]) {
        let [_, inner, cols] = self.factors.shape;
        lens.fill(if self.factors.a.len == 0 {
            0
        } else {
            self.factors.dense_len()
        });
        if self.is_empty {
            return;
        }
        // A sum of `inner` terms is below `inner` times the largest, be that dense or not.
        let sum_bits = u64::from(inner.next_power_of_two().ilog2());
        for (row, lens) in lens.chunks_mut(cols).enumerate() {
            for (col, x, y) in self.of_row(row) {
                lens[col] = lens[col].max(((x.bits() + y.bits() + sum_bits) / 64 + 1) as usize);
            }
        }
    }

    /// No term has more than `longest` limbs.
    pub fn add_to(
        &self,
        integers: Integers,
        slots: &mut [&mut [u64]],
        longest: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        if self.is_empty {
            return Ok(());
        }
        let [rows, _, cols] = self.factors.shape;
        let threads = threads_for_matrix(slots.iter().map(|slot| slot.len()).sum());
        // Each thread holds a term and the scratch of its product. A dense part has left its own.
        let need = (1 + 2 * 4) * longest.max(1) * size_of::<u64>();
        let room = if self.factors.a.len == 0 {
            integers.budget
        } else {
            0
        };
        let threads = threads.min(rows).min(room / need).max(1);
        try_each_run(
            slots,
            cols,
            scratch.parts(threads)?,
            |row, slots, scratch| {
                self.of_row(row).try_for_each(|(col, x, y)| {
                    scratch.with_buffer(x.len() + y.len(), |term, scratch| {
                        integers.mul_into(term, x.magnitude(), y.magnitude(), scratch)?;
                        let slot = &mut *slots[col];
                        let term = &term[..term.len().min(slot.len())];
                        match x.is_negative() == y.is_negative() {
                            true => add_assign(integers.chains, slot, term),
                            false => sub_assign(integers.chains, slot, term),
                        }
                        Ok(())
                    })
                })
            },
        )
    }

    /// The column and the two factors of each term, in one row of the product, that is not zero.
    fn of_row(&self, row: usize) -> impl Iterator<Item = (usize, Entry<'a>, Entry<'a>)> {
        let Factors {
            shape: [_, inner, cols],
            a,
            b,
            ..
        } = self.factors;
        let pairs = a.entries[row * inner..][..inner]
            .iter()
            .zip(b.entries.chunks(cols));
        pairs
            .zip(self.rows_with_outliers)
            .filter(move |&((&x, _), &has_outlier)| x.len() > 0 && (has_outlier || a.is_outlier(x)))
            .flat_map(|((&x, ys), _)| ys.iter().enumerate().map(move |(col, &y)| (col, x, y)))
            .filter(move |&(_, x, y)| y.len() > 0 && (a.is_outlier(x) || b.is_outlier(y)))
    }
}
