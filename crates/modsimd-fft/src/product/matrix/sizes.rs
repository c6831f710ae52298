//! The sizes of the entries of a matrix product, so that its output can be laid out first.

use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::OutOfMemory;

/// Sets each of `out` to 0 if that entry has no term, and else to the largest sum of the sizes of
/// two factors, or at most a fifteenth more.
///
/// # Errors
/// If an allocation fails.
pub fn product_sizes(
    out: &mut [usize],
    [_, inner, cols]: [usize; 3],
    [a, b]: [&[usize]; 2],
    scratch: &mut Scratch,
) -> Result<(), OutOfMemory> {
    out.fill(0);
    if out.is_empty() || inner == 0 {
        return Ok(());
    }
    let mut lease = scratch.lease(cols + 2 * inner)?;
    let (col_largest, spans) = lease.split().0.split_at_mut(cols);
    // Each row of `b` is read only from its first entry that is not zero to its last.
    let spans = spans.as_chunks_mut::<2>().0;
    col_largest.fill(0);
    for (row, span) in b.chunks(cols).zip(&mut *spans) {
        let end = row
            .iter()
            .rposition(|&size| size > 0)
            .map_or(0, |last| last + 1);
        *span = [
            row[..end].iter().take_while(|&&size| size == 0).count(),
            end,
        ];
        for (largest, &size) in col_largest.iter_mut().zip(row) {
            *largest = size.max(*largest);
        }
    }

    for (out, row) in out.chunks_mut(cols).zip(a.chunks(inner)) {
        let live = || (0..inner).filter(|&k| row[k] > 0 && spans[k][1] > 0);
        let row_largest = live().map(|k| row[k]).max().unwrap_or(0);
        let bounds = col_largest.iter().map(|&size| sum(row_largest, size));
        for (done, k) in live().enumerate() {
            let [start, end] = spans[k];
            for (out, &size) in out[start..end].iter_mut().zip(&b[k * cols + start..]) {
                *out = sum(row[k], size).max(*out);
            }
            // With similar sizes the first few terms come near the bounds, so the search does not
            // take cubic time.
            let is_near = |(&size, bound): (&usize, usize)| size >= bound - bound / 16;
            if (done + 1).is_power_of_two() && out.iter().zip(bounds.clone()).all(is_near) {
                out.iter_mut()
                    .zip(bounds)
                    .for_each(|(out, bound)| *out = bound);
                break;
            }
        }
    }
    Ok(())
}

/// The size of a term whose first factor is not zero.
#[inline]
fn sum(first: usize, second: usize) -> usize {
    if second == 0 {
        0
    } else {
        first.saturating_add(second)
    }
}
