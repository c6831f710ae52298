//! The product of matrices of polynomials: reduces the entries, and lays out the result for the multiplier.

use modsimd_fft::internal::{Tasks, live, matrix};
use modsimd_simd::internal::allocate::{grow, reserve};
use modsimd_simd::{IntLane, Scratch};

use crate::error::Error;
use crate::part::Part;
use crate::words::context::Context;
use crate::words::mul::multiplier::Multiplier;

/// Replaces `out` by `a · b`, in the memory that it has. All three list their entries by rows.
pub(crate) fn mul<W: IntLane>(
    context: &mut Context<W>,
    multiplier: &dyn Multiplier<W>,
    out: &mut Vec<Vec<W>>,
    shape @ [rows, _, cols]: [usize; 3],
    [a, b]: [&[Vec<W>]; 2],
) -> Result<(), Error> {
    let base = context.base;
    let left = a.len();
    let count = left + b.len();
    let entry = |index: usize| &a.get(index).unwrap_or_else(|| &b[index - left])[..];

    // Only the entries that are unreduced are copied.
    let mut lease = context
        .scratch
        .lease::<usize>(count.saturating_add(rows.saturating_mul(cols)))?;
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
    overwrite(out, out_lens, scratch, &|out, scratch| {
        let context = &mut Context {
            is_reduced: true,
            scratch,
            ..*context
        };
        multiplier.mul_matrices_into(out, Part::From(0), shape, x, y, context)
    })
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
    // The lease has the same length in a first call and a repeated one, which must not allocate.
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
    // Threads would contend in the allocator, so allocate here and let them only clear.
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
