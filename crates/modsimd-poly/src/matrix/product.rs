//! The ring's matrix product: it reduces the entries, and lays the output out for the multiplier.

use modsimd_fft::internal::{Tasks, live, matrix};
use modsimd_simd::internal::allocate::{grow, reserve};
use modsimd_simd::{IntLane, Scratch};

use crate::coefficient::Coefficient;
use crate::context::{Context, Output};
use crate::error::Error;
use crate::matrix::Matrix;
use crate::part::Part;
use crate::ring::Ring;

impl<W: Coefficient> Ring<W> {
    /// The product of two matrices of any shape and degrees. Its entries have no leading zeros.
    ///
    /// ```
    /// use modsimd_poly::{Matrix, Ring};
    ///
    /// let row = Matrix::new(1, 2, vec![vec![1_u32, 1], vec![3]])?;
    /// let column = Matrix::new(2, 1, vec![vec![1, 1], vec![0, 0, 2]])?;
    /// assert_eq!(Ring::new(7)?.mul_matrices(&row, &column)?[(0, 0)], [1, 2]);
    /// # Ok::<(), modsimd_poly::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ShapeMismatch`], or if the product is too large.
    pub fn mul_matrices(&self, a: &Matrix<W>, b: &Matrix<W>) -> Result<Matrix<W>, Error> {
        let mut out = Matrix::default();
        let scratch = &mut Scratch::pooled();
        let context = &mut self.context_for_user(scratch, Output::Fresh);
        (W::compiled().mul_matrices)(context, &mut out, a, b)?;
        Ok(out)
    }

    /// [`mul_matrices`](Self::mul_matrices) into `out`, which takes the product's shape and reuses its
    /// memory. A repeated call allocates nothing.
    ///
    /// # Errors
    /// As for [`mul_matrices`](Self::mul_matrices).
    pub fn mul_matrices_into(
        &self,
        out: &mut Matrix<W>,
        a: &Matrix<W>,
        b: &Matrix<W>,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let context = &mut self.context_for_user(scratch, Output::Guarded);
        (W::compiled().mul_matrices)(context, out, a, b)
    }
}

/// Replaces `out` by `a · b`, in the memory that it has.
pub(crate) fn mul<W: IntLane>(
    context: &mut Context<W>,
    out: &mut Matrix<W>,
    a: &Matrix<W>,
    b: &Matrix<W>,
) -> Result<(), Error> {
    if a.cols != b.rows {
        return Err(Error::ShapeMismatch {
            cols: a.cols,
            rows: b.rows,
        });
    }
    let Context { base, mut call, .. } = *context;
    call.is_reduced = true;
    let shape = [a.rows, a.cols, b.cols];
    let left = a.entries.len();
    let count = left + b.entries.len();
    let entry = |index: usize| {
        &a.entries
            .get(index)
            .unwrap_or_else(|| &b.entries[index - left])[..]
    };

    // Only the entries that are unreduced are copied.
    let mut lease = context
        .scratch
        .lease::<usize>(count.saturating_add(a.rows.saturating_mul(b.cols)))?;
    let (lens, scratch) = lease.split();
    let (lens, out_lens) = lens.split_at_mut(count);
    let tasks = Tasks::for_bytes((0..count).map(|index| size_of_val(entry(index))).sum());
    tasks.try_each(lens, |index, len| {
        *len = if base.is_reduced(entry(index)) {
            0
        } else {
            entry(index).len()
        };
        Ok::<_, Error>(())
    })?;
    let mut lease = scratch.lease(lens.iter().sum())?;
    let (mut copies, scratch) = lease.split();
    let mut lease = scratch.list(lens.iter_mut().enumerate().map(|(index, len)| {
        let mut entry = entry(index);
        if let Some(copy) = copies.split_off_mut(..*len).filter(|copy| !copy.is_empty()) {
            base.slices.reduce_into(copy, entry);
            entry = copy;
        }
        *len = live(entry).end;
        &entry[..*len]
    }))?;
    let (entries, scratch) = lease.split();

    let (a_lens, b_lens) = lens.split_at(left);
    matrix::product_sizes(out_lens, shape, [a_lens, b_lens], scratch)?;
    out_lens
        .iter_mut()
        .for_each(|len| *len = len.saturating_sub(1));
    let (x, y) = entries.split_at(left);
    overwrite(&mut out.entries, out_lens, scratch, &|out, scratch| {
        let context = &mut Context {
            base,
            call,
            scratch,
        };
        call.multiplier
            .mul_matrices_into(out, Part::From(0), shape, x, y, context)
    })?;
    out.rows = a.rows;
    out.cols = b.cols;
    Ok(())
}

type Writer<'a, W> = dyn Fn(&mut [&mut [W]], &mut Scratch) -> Result<(), Error> + 'a;

/// Has `write` fill entries of `lens`, and trims them. They only grow until it succeeds, so a
/// failure can be undone.
fn overwrite<W: IntLane>(
    entries: &mut Vec<Vec<W>>,
    lens: &[usize],
    scratch: &mut Scratch,
    write: &Writer<W>,
) -> Result<(), Error> {
    // It is as long in a first call as in a repeated one, which must not allocate.
    let old_count = entries.len();
    let mut lease = scratch.lease(old_count.max(lens.len()))?;
    let (old_lens, scratch) = lease.split();
    for (len, entry) in old_lens.iter_mut().zip(&*entries) {
        *len = entry.len();
    }

    let result = grow_and_write(entries, lens, scratch, write);
    let lens = if result.is_ok() {
        lens
    } else {
        &old_lens[..old_count]
    };
    entries.truncate(lens.len());
    for (entry, &len) in entries.iter_mut().zip(lens) {
        entry.truncate(if result.is_ok() {
            live(&entry[..len]).end
        } else {
            len
        });
    }
    result
}

fn grow_and_write<W: IntLane>(
    entries: &mut Vec<Vec<W>>,
    lens: &[usize],
    scratch: &mut Scratch,
    write: &Writer<W>,
) -> Result<(), Error> {
    grow(entries, lens.len())?;
    // Threads that allocate wait on one another, so they only clear.
    for (entry, &len) in entries.iter_mut().zip(lens).filter(|(_, len)| **len > 0) {
        reserve(entry, len)?;
    }
    let tasks = Tasks::for_bytes(size_of::<W>() * lens.iter().sum::<usize>());
    tasks.try_each(&mut entries[..lens.len()], |index, entry| {
        grow(entry, lens[index])
    })?;
    let mut lease = scratch.list(
        entries
            .iter_mut()
            .zip(lens)
            .map(|(entry, &len)| &mut entry[..len]),
    )?;
    let (out, scratch) = lease.split();
    write(out, scratch)
}
