//! The product of matrices of owned entries, which may be unreduced or padded.

use modsimd_fft::internal::{Tasks, matrix_budget, term_budget};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{grow, reserve};

use crate::context::{Context, MatrixWriter};
use crate::error::Error;
use crate::part::{Part, product_len};
use crate::trim::{trim, trimmed};

/// Replaces `product` by the entries of `a · b`, trimmed, in the memory that it has.
pub(crate) fn mul<W: IntLane>(
    context: &mut Context<W>,
    product: &mut Vec<Vec<W>>,
    shape @ [rows, _, cols]: [usize; 3],
    a: &[Vec<W>],
    b: &[Vec<W>],
) -> Result<(), Error> {
    let (multiplier, is_auto) = (context.multiplier, context.is_auto);
    with_reduced(a, context, &mut |a, context| {
        with_reduced(b, context, &mut |b, context| {
            let mul = |out: &mut [&mut [W]], context: &mut Context<W>| {
                multiplier.mul_matrices_into(out, Part::From(0), shape, a, b, context)
            };
            context.with_buffer_of(rows.saturating_mul(cols), |lens, context| {
                product_lens(lens, shape, a, b, context)?;
                let operands: usize = a.iter().chain(b).map(|entry| entry.len()).sum();
                let coefficients = operands + lens.iter().sum::<usize>();
                context.rules.budget =
                    term_budget(matrix_budget(shape, coefficients, size_of::<W>()));
                overwrite(product, lens, context, &|out, context| match is_auto {
                    true => mul(out, context),
                    false => context.all_or_nothing_each(out, &mul),
                })
            })
        })
    })
}

type Reader<'a, W> = dyn FnMut(&[&[W]], &mut Context<W>) -> Result<(), Error> + 'a;

/// Lends the entries, reduced and trimmed. Only those that were unreduced are copied.
fn with_reduced<W: IntLane>(
    entries: &[Vec<W>],
    context: &mut Context<W>,
    body: &mut Reader<W>,
) -> Result<(), Error> {
    let base = context.base;
    let tasks = Tasks::for_bytes(entries.iter().map(|entry| size_of_val(&entry[..])).sum());
    context.with_buffer_of(entries.len(), |copied_lens: &mut [usize], context| {
        tasks.try_each(copied_lens, |index, len| {
            *len = if base.is_reduced(&entries[index]) {
                0
            } else {
                entries[index].len()
            };
            Ok::<_, Error>(())
        })?;
        context.with_buffer(copied_lens.iter().sum(), |mut copies, context| {
            let reduced = entries.iter().zip(&*copied_lens).map(|(entry, &len)| {
                if len == 0 {
                    return trimmed(entry);
                }
                let copy = copies.split_off_mut(..len).unwrap_or_default();
                base.slices.reduce_into(copy, entry);
                trimmed(copy)
            });
            context.with_list(reduced, |reduced, context| body(reduced, context))
        })
    })
}

/// The length of the longest term of each entry of the product.
fn product_lens<W: IntLane>(
    lens: &mut [usize],
    [_, inner, cols]: [usize; 3],
    a: &[&[W]],
    b: &[&[W]],
    context: &mut Context<W>,
) -> Result<(), Error> {
    lens.fill(0);
    if lens.is_empty() || inner == 0 {
        return Ok(());
    }
    let column = |j: usize| b[j..].iter().step_by(cols).map(|entry| entry.len());
    context.with_list(
        (0..cols).map(|j| column(j).max().unwrap_or(0)),
        |column_longest, _| {
            for (lens, row) in lens.chunks_mut(cols).zip(a.chunks(inner)) {
                let row_longest = row.iter().map(|entry| entry.len()).max().unwrap_or(0);
                for (j, len) in lens.iter_mut().enumerate() {
                    // With even degrees the first term reaches the bound, and the search is not cubic.
                    let bound = product_len(row_longest, column_longest[j]);
                    for (x, y_len) in row.iter().zip(column(j)) {
                        *len = product_len(x.len(), y_len).max(*len);
                        if *len == bound {
                            break;
                        }
                    }
                }
            }
            Ok(())
        },
    )
}

/// Has `write` fill entries of `lens`. They only grow until it succeeds, so a failure can be undone.
fn overwrite<W: IntLane>(
    entries: &mut Vec<Vec<W>>,
    lens: &[usize],
    context: &mut Context<W>,
    write: &MatrixWriter<W>,
) -> Result<(), Error> {
    let old_count = entries.len();
    context.with_buffer_of(
        old_count.max(lens.len()),
        |old_lens: &mut [usize], context| {
            old_lens
                .iter_mut()
                .zip(&*entries)
                .for_each(|(len, entry)| *len = entry.len());
            let mut attempt = || {
                grow(entries, lens.len())?;
                // Threads that allocate wait on one another, so they only clear.
                entries
                    .iter_mut()
                    .zip(lens)
                    .try_for_each(|(entry, &len)| reserve(entry, len))?;
                let tasks = Tasks::for_bytes(size_of::<W>() * lens.iter().sum::<usize>());
                tasks.try_each(&mut entries[..lens.len()], |index, entry| {
                    grow(entry, lens[index])
                })?;
                context.with_list(
                    entries
                        .iter_mut()
                        .zip(lens)
                        .map(|(entry, &len)| &mut entry[..len]),
                    write,
                )
            };
            let result = attempt();
            let lens = if result.is_ok() {
                lens
            } else {
                &old_lens[..old_count]
            };
            entries.truncate(lens.len());
            entries
                .iter_mut()
                .zip(lens)
                .for_each(|(entry, &len)| entry.truncate(len));
            result.map(|()| entries.iter_mut().for_each(trim))
        },
    )
}
