//! Matrix products of mixed degrees: the short entries together, and the long ones one by one.

use modsimd_fft::internal::matrix_budget;
use modsimd_simd::IntLane;

use crate::choice::matrices::{Method, choose, is_trivial};
use crate::context::Context;
use crate::error::Error;
use crate::layout::Job;
use crate::multiplier::{Multiplier, add_product, by_entries, check_shape};
use crate::part::{Part, product_len};
use crate::transform;
use crate::transform::operands::Fields;

pub(super) fn mul<W: IntLane>(
    multiplier: &impl Multiplier<W>,
    out: &mut [&mut [W]],
    part: Part,
    shape: [usize; 3],
    [a, b]: [&[&[W]]; 2],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    check_shape(shape, out.len(), a.len(), b.len())?;
    let one_by_one = |out: &mut [&mut [W]], context: &mut Context<W>| {
        by_entries(multiplier, out, part, shape, a, b, context)
    };
    if is_trivial(&context.base.costs, shape, [a, b]) {
        return context.all_or_nothing_each(out, &one_by_one);
    }
    let (method, coefficients) =
        context.with_buffer_of(out.len() + a.len() + b.len(), |lens, context| {
            let entries = out
                .iter()
                .map(|x| x.len())
                .chain(a.iter().chain(b).map(|x| x.len()));
            lens.iter_mut()
                .zip(entries)
                .for_each(|(len, entry)| *len = entry);
            let (out, operands) = lens.split_at(out.len());
            let method = choose(
                &context.base.costs,
                part,
                shape,
                out,
                operands.split_at(a.len()),
            );
            Ok((method, lens.iter().copied().fold(0, usize::saturating_add)))
        })?;
    let (Method::Transforms(job, _) | Method::Coefficients(job)) = method else {
        return context.all_or_nothing_each(out, &one_by_one);
    };
    let is_even = a.iter().all(|x| x.len() <= job.a_len) && b.iter().all(|y| y.len() <= job.b_len);
    let together = |out: &mut [&mut [W]], context: &mut Context<W>| {
        let budget = matrix_budget(shape, coefficients, size_of::<W>())
            .saturating_sub(context.scratch.lent_bytes());
        // The scratch keeps what this takes while the long terms add their buffers.
        let budget = if is_even { budget } else { budget / 3 * 2 };
        match method {
            Method::Transforms(_, layout) => {
                match transform::matrices::plan(job, layout, shape, budget, fields, context)? {
                    Some(plan) => transform::matrices::mul(out, job, &plan, [a, b], context)?,
                    None => return context.all_or_nothing_each(out, &one_by_one),
                }
            }
            _ => by_coefficients(out, job, shape, [a, b], context)?,
        }
        add_long_terms(multiplier, out, job, shape, [a, b], context)
    };
    if is_even {
        together(out, context)
    } else {
        context.all_or_nothing_each(out, &together)
    }
}

/// Adds each term that has a factor longer than those of `job`.
fn add_long_terms<W: IntLane>(
    multiplier: &impl Multiplier<W>,
    out: &mut [&mut [W]],
    job: Job,
    shape: [usize; 3],
    [a, b]: [&[&[W]]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let part = job.part;
    let [rows, inner, cols] = shape;
    for (index, x) in a.iter().enumerate().filter(|(_, x)| x.len() > job.a_len) {
        let (i, k) = (index / inner, index % inner);
        for j in 0..cols {
            add_product(
                multiplier,
                out[i * cols + j],
                part,
                x,
                b[k * cols + j],
                context,
            )?;
        }
    }
    for (index, y) in b.iter().enumerate().filter(|(_, y)| y.len() > job.b_len) {
        let (k, j) = (index / cols, index % cols);
        for i in (0..rows).filter(|i| a[i * inner + k].len() <= job.a_len) {
            add_product(
                multiplier,
                out[i * cols + j],
                part,
                a[i * inner + k],
                y,
                context,
            )?;
        }
    }
    Ok(())
}

/// The schoolbook product of two polynomials whose coefficients are matrices of words. Entries
/// longer than those of `job` count as zero.
fn by_coefficients<W: IntLane>(
    out: &mut [&mut [W]],
    job: Job,
    shape: [usize; 3],
    [a, b]: [&[&[W]]; 2],
    context: &mut Context<W>,
) -> Result<(), Error> {
    let (len, count) = (product_len(job.a_len, job.b_len), out.len());
    let sizes = [
        job.a_len * a.len(),
        job.b_len * b.len(),
        len * count,
        count + len,
    ];
    context.with_buffer(sizes.iter().sum(), |buffer: &mut [W], context| {
        buffer.fill(W::ZERO);
        let (x, rest) = buffer.split_at_mut(sizes[0]);
        let (y, rest) = rest.split_at_mut(sizes[1]);
        let (sums, rest) = rest.split_at_mut(sizes[2]);
        let (term, whole) = rest.split_at_mut(count);
        scatter(x, a, job.a_len);
        scatter(y, b, job.b_len);
        for (i, x) in x.chunks(a.len()).enumerate() {
            for (y, sum) in y.chunks(b.len()).zip(sums[i * count..].chunks_mut(count)) {
                let product =
                    context
                        .base
                        .slices
                        .mul_matrices_into(term, shape, x, y, context.scratch);
                product.map_err(Error::of_word_matrices)?;
                context.base.add_assign(sum, term);
            }
        }
        for (index, out) in out.iter_mut().enumerate() {
            for (degree, coefficient) in whole.iter_mut().enumerate() {
                *coefficient = sums[degree * count + index];
            }
            context.base.take_part(out, job.part, whole);
        }
        Ok(())
    })
}

/// Writes the matrix of each degree in turn.
fn scatter<W: Copy>(matrices: &mut [W], entries: &[&[W]], max_len: usize) {
    for (index, entry) in entries
        .iter()
        .enumerate()
        .filter(|(_, x)| x.len() <= max_len)
    {
        for (degree, &coefficient) in entry.iter().enumerate() {
            matrices[degree * entries.len() + index] = coefficient;
        }
    }
}
