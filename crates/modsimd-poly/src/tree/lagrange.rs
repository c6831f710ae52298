//! Interpolation at a few points, by Lagrange's formula with no tree.

use std::mem;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{copied, zeroed};

use crate::base::Base;
use crate::error::Error;
use crate::terms::{invert_into, sum_of_products};
use crate::trim::trimmed;

/// The longest rows that are multiplied on words rather than vectors.
const SCALAR_ROW: usize = 9;

/// The polynomial of least degree with the given values, or `None` if the difference of two points
/// has no inverse.
pub(super) fn interpolate<W: IntLane>(
    base: &Base<W>,
    points: &[W],
    values: &[W],
) -> Result<Option<Vec<W>>, Error> {
    let len = points.len();
    let modulus = &base.modulus;
    let mut memory = zeroed(5 * len)?;
    let (weights, memory) = memory.split_at_mut(len);
    let (products, spare) = memory.split_at_mut(len);
    products_of_differences(base, products, points, weights);
    if invert_into(base, weights, products, spare).is_none() {
        return Ok(None);
    }

    // `sum / product` takes in one fraction `weight · value / (x - point)` at a time. Both have their
    // highest coefficient first, so that a product by `x` moves nothing.
    let mut product = products;
    let (mut next_product, spare) = spare.split_at_mut(len);
    let (mut sum, mut next_sum) = spare.split_at_mut(len);
    for row in [&mut product, &mut next_product, &mut sum, &mut next_sum] {
        row.fill(W::ZERO);
        row[0] = modulus.one();
    }
    sum[0] = W::ZERO;
    for (done, (&point, &value)) in points.iter().zip(values).enumerate() {
        let weight = modulus.mul(weights[done], value);
        let root = modulus.neg(point);
        // The last product is never read, and has no room for its lowest coefficient.
        let end = len.min(done + 2);
        if done < SCALAR_ROW {
            for i in (1..end).rev() {
                let terms = [(sum[i - 1], root), (product[i], weight)];
                sum[i] = modulus.add(sum[i], sum_of_products(modulus, terms));
                product[i] = modulus.add(product[i], modulus.mul(product[i - 1], root));
            }
            sum[0] = modulus.add(sum[0], weight);
        } else {
            let slices = &base.slices;
            slices.scale_add_into(
                &mut next_sum[..=done],
                &sum[..=done],
                &product[..=done],
                weight,
            );
            slices.scale_add_assign(&mut next_sum[1..=done], &sum[..done], root);
            slices.scale_add_into(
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
fn products_of_differences<W: IntLane>(base: &Base<W>, out: &mut [W], points: &[W], row: &mut [W]) {
    let modulus = base.modulus;
    out.fill(modulus.one());
    for (j, &other) in points.iter().enumerate() {
        for (difference, &point) in row.iter_mut().zip(points) {
            *difference = modulus.sub(point, other);
        }
        row[j] = modulus.one();
        if points.len() <= SCALAR_ROW {
            out.iter_mut()
                .zip(&*row)
                .for_each(|(x, &y)| *x = modulus.mul(*x, y));
        } else {
            base.slices.mul_assign(out, row);
        }
    }
}
