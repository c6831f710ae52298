//! The terms that have an outlier as a factor, one integer product each.

use super::entry::Entry;
use super::operand::Factors;
use super::tasks::for_each_run;
use crate::error::Error;
use crate::limbs::{add_assign, sub_assign};
use crate::multiplier::Multiplier;
use crate::scratch::{Scratch, collect, take};

pub(super) struct Terms<'a> {
    factors: Factors<'a>,
    /// Which rows of `b` hold an outlier, so that dense matrices are not searched term by term.
    rows_with_outliers: Vec<bool>,
    is_empty: bool,
}

impl<'a> Terms<'a> {
    pub fn new(factors: Factors<'a>) -> Result<Self, Error> {
        let Factors {
            shape: [_, _, cols],
            a,
            b,
        } = factors;
        let rows = b.entries.chunks(cols);
        let rows_with_outliers =
            collect(rows.map(|row| row.iter().any(|&entry| b.is_outlier(entry))))?;
        let is_empty = !rows_with_outliers.contains(&true)
            && !a.entries.iter().any(|&entry| a.is_outlier(entry));
        Ok(Self {
            factors,
            rows_with_outliers,
            is_empty,
        })
    }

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

    pub fn add_to(&self, multiplier: &Multiplier, slots: &mut [&mut [u64]]) -> Result<(), Error> {
        if self.is_empty {
            return Ok(());
        }
        let limbs = slots.iter().map(|slot| slot.len()).sum();
        for_each_run(slots, self.factors.shape[2], limbs, |row, slots| {
            let (mut scratch, mut buffer) = (Scratch::cached(), Vec::new());
            for (col, x, y) in self.of_row(row) {
                let (slot, term) = (&mut *slots[col], take(&mut buffer, x.len() + y.len())?);
                multiplier.mul_into(term, x.magnitude(), y.magnitude(), &mut scratch)?;
                let term = &term[..term.len().min(slot.len())];
                match x.is_negative() == y.is_negative() {
                    true => add_assign(multiplier.chains, slot, term),
                    false => sub_assign(multiplier.chains, slot, term),
                }
            }
            Ok(())
        })
    }

    /// The column and the two factors of each term, in one row of the product, that is not zero.
    fn of_row(&self, row: usize) -> impl Iterator<Item = (usize, Entry<'a>, Entry<'a>)> {
        let Factors {
            shape: [_, inner, cols],
            a,
            b,
        } = self.factors;
        let pairs = a.entries[row * inner..][..inner]
            .iter()
            .zip(b.entries.chunks(cols));
        pairs
            .zip(&self.rows_with_outliers)
            .filter(move |&((&x, _), &has_outlier)| x.len() > 0 && (has_outlier || a.is_outlier(x)))
            .flat_map(|((&x, ys), _)| ys.iter().enumerate().map(move |(col, &y)| (col, x, y)))
            .filter(move |&(_, x, y)| y.len() > 0 && (a.is_outlier(x) || b.is_outlier(y)))
    }
}
