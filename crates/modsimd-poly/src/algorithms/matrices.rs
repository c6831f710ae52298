//! The product of matrices of owned entries, which may be unreduced or padded.

use modsimd_simd::IntLane;

use crate::algorithms::engine::Engine;
use crate::buffer::{collected, grow, trim, trimmed, zeroed};
use crate::error::Error;
use crate::part::{Part, product_len};

/// The entries of the product, trimmed, in the memory of `product`.
pub(crate) fn mul<W: IntLane>(
    engine: &mut Engine<W>,
    mut product: Vec<Vec<W>>,
    shape: [usize; 3],
    a: &[Vec<W>],
    b: &[Vec<W>],
) -> Result<Vec<Vec<W>>, Error> {
    let base = engine.context.base;
    let (a, b) = (base.reduced_each(a)?, base.reduced_each(b)?);
    let a = collected(a.iter().map(|entry| trimmed(entry)))?;
    let b = collected(b.iter().map(|entry| trimmed(entry)))?;
    resize_product(&mut product, shape, &a, &b)?;
    let mut out = collected(product.iter_mut().map(Vec::as_mut_slice))?;
    engine.mul_matrices(&mut out, Part::From(0), shape, &a, &b)?;
    product.iter_mut().for_each(trim);
    Ok(product)
}

/// Gives each entry the length of its longest term, and no more.
fn resize_product<W: IntLane>(
    product: &mut Vec<Vec<W>>,
    [rows, inner, cols]: [usize; 3],
    a: &[&[W]],
    b: &[&[W]],
) -> Result<(), Error> {
    product.truncate(rows.saturating_mul(cols));
    grow(product, rows.saturating_mul(cols))?;
    if product.is_empty() || inner == 0 {
        product.iter_mut().for_each(Vec::clear);
        return Ok(());
    }
    let column = |j: usize| b[j..].iter().step_by(cols).map(|entry| entry.len());
    let column_longest = collected((0..cols).map(|j| column(j).max().unwrap_or(0)))?;
    for (out, row) in product.chunks_mut(cols).zip(a.chunks(inner)) {
        let row_longest = row.iter().map(|entry| entry.len()).max().unwrap_or(0);
        for (j, out) in out.iter_mut().enumerate() {
            // With even degrees the first term reaches the bound, and the search is not cubic.
            let bound = product_len(row_longest, column_longest[j]);
            let mut len = 0;
            for (x, y_len) in row.iter().zip(column(j)) {
                len = len.max(product_len(x.len(), y_len));
                if len == bound {
                    break;
                }
            }
            if out.capacity() < len {
                *out = zeroed(len)?;
            }
            out.resize(len, W::ZERO);
        }
    }
    Ok(())
}
