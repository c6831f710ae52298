//! Interpolation at a few points, by Lagrange's formula with no tree.

use std::mem;

use modsimd_simd::internal::allocate::copied;

use crate::algorithms::terms::invert_into;
use crate::error::Error;
use crate::ops::{Element, PolyOps};
use crate::trim::trimmed;

/// The longest rows that are multiplied in a scalar loop rather than as slices.
const SCALAR_ROW: usize = 9;

/// The polynomial of least degree with the given values, or `None` if the difference of two points
/// has no inverse.
pub(super) fn interpolate<E: Element>(
    context: &impl PolyOps<E>,
    points: &[E],
    values: &[E],
) -> Result<Option<Vec<E>>, Error> {
    let len = points.len();
    let mut memory = E::zeroed(5 * len)?;
    let (weights, memory) = memory.split_at_mut(len);
    let (products, spare) = memory.split_at_mut(len);
    products_of_differences(context, products, points, weights);
    if invert_into(context, weights, products, spare).is_none() {
        return Ok(None);
    }

    // `sum / product` takes in one fraction `weight · value / (x - point)` at a time. Both have their
    // highest coefficient first, so that a product by `x` moves nothing.
    let mut product = products;
    let (mut next_product, spare) = spare.split_at_mut(len);
    let (mut sum, mut next_sum) = spare.split_at_mut(len);
    for row in [&mut product, &mut next_product, &mut sum, &mut next_sum] {
        row.fill(E::ZERO);
        row[0] = context.one();
    }
    sum[0] = E::ZERO;
    for (done, (&point, &value)) in points.iter().zip(values).enumerate() {
        let weight = context.mul(weights[done], value);
        let root = context.neg(point);
        // The last product is never read, and has no room for its lowest coefficient.
        let end = len.min(done + 2);
        if done < SCALAR_ROW {
            for i in (1..end).rev() {
                let terms = [(sum[i - 1], root), (product[i], weight)];
                sum[i] = context.add(sum[i], context.sum_of_products(terms));
                product[i] = context.add(product[i], context.mul(product[i - 1], root));
            }
            sum[0] = context.add(sum[0], weight);
        } else {
            context.scale_add_into(
                &mut next_sum[..=done],
                &sum[..=done],
                &product[..=done],
                weight,
            );
            context.scale_add_assign(&mut next_sum[1..=done], &sum[..done], root);
            context.scale_add_into(
                &mut next_product[1..end],
                &product[1..end],
                &product[..end - 1],
                root,
            );
            mem::swap(&mut sum, &mut next_sum);
            mem::swap(&mut product, &mut next_product);
        }
    }
    sum.reverse();
    Ok(Some(copied(trimmed(sum))?))
}

/// For each point, the product of its differences from the others.
fn products_of_differences<E: Element>(
    context: &impl PolyOps<E>,
    out: &mut [E],
    points: &[E],
    row: &mut [E],
) {
    out.fill(context.one());
    for (j, &other) in points.iter().enumerate() {
        for (difference, &point) in row.iter_mut().zip(points) {
            *difference = context.sub(point, other);
        }
        row[j] = context.one();
        if points.len() <= SCALAR_ROW {
            out.iter_mut()
                .zip(&*row)
                .for_each(|(x, &y)| *x = context.mul(*x, y));
        } else {
            context.mul_assign(out, row);
        }
    }
}
