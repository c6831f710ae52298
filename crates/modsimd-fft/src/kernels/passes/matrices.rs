//! Pointwise products of matrices of spectra, divided by
//! [`Prime::radix`](crate::kernels::twiddles::Prime).

use super::pointwise::operand;
use crate::kernels::arithmetic::{Arithmetic, Pair, V};
use modsimd_simd::internal::allocate::LINE;
use modsimd_simd::internal::{Strided, prefetch_far};

/// The canonical spectra of two matrices' entries, `stride` apart, from the first point to multiply.
#[derive(Clone, Copy)]
pub(crate) struct Factors<'a, W> {
    /// Row by row.
    pub a: &'a [W],
    /// Column by column.
    pub b: &'a [W],
    pub stride: usize,
    /// Rows, inner dimension and columns; none is 0.
    pub shape: [usize; 3],
}

/// The words that [`mul`] packs for each cache line of points. The extra line keeps
/// consecutive points out of one cache set.
pub(crate) fn packed_len<W>([rows, inner, columns]: [usize; 3]) -> usize {
    ((rows + columns) * inner + 1) * (LINE / size_of::<W>())
}

/// One matrix product at each point. Row `i` of `out` gets the canonical values of entry `i`.
#[inline(always)]
pub(super) fn mul<A: Arithmetic>(
    m: A,
    mut out: Strided<'_, A::Word>,
    factors: Factors<'_, A::Word>,
    packed: &mut [A::Word],
) {
    let Factors {
        a,
        b,
        stride,
        shape: [rows, inner, columns],
    } = factors;
    let (line_len, width) = (inner * A::LANES, out.width());
    let point_len = (rows + columns) * line_len + A::LANES;
    let entries = a
        .chunks(stride)
        .take(rows * inner)
        .chain(b.chunks(stride).take(columns * inner));
    for (entry, spectrum) in entries.enumerate() {
        for (point, words) in spectrum[..width].chunks_exact(A::LANES).enumerate() {
            operand(m, m.load(words)).store(&mut packed[point * point_len + entry * A::LANES..]);
        }
    }
    // The next strip of every entry is prefetched a little at a time, while this one is multiplied.
    let calls = width / A::LANES * rows.div_ceil(2) * columns.div_ceil(2);
    let mut ahead = Prefetcher::new(
        [a, b],
        [rows * inner, columns * inner],
        stride,
        width,
        calls,
    );
    for (point, packed) in packed.chunks(point_len).take(width / A::LANES).enumerate() {
        let line = |index: usize| &packed[index * line_len..][..line_len];
        // An odd last row or column is done twice.
        for i in (0..rows).step_by(2) {
            let i = [i, (i + 1).min(rows - 1)];
            for j in (0..columns).step_by(2) {
                let j = [j, (j + 1).min(columns - 1)];
                let (a, b) = (
                    [line(i[0]), line(i[1])],
                    [line(rows + j[0]), line(rows + j[1])],
                );
                ahead.fetch();
                for (n, value) in dots(m, a, b).into_iter().enumerate() {
                    let place = &mut out.row(i[n / 2] * columns + j[n % 2])[point * A::LANES..];
                    prefetch_far(place.as_ptr().wrapping_add(width));
                    m.leave(value).store(place);
                }
            }
        }
    }
}

/// Prefetches the cache lines of the next strip of both matrices' entries.
struct Prefetcher<W> {
    starts: [*const W; 2],
    entries: [usize; 2],
    stride: usize,
    width: usize,
    /// The number of lines to prefetch at each call, and the current position.
    step: usize,
    entry: usize,
    offset: usize,
}

impl<W> Prefetcher<W> {
    #[inline(always)]
    fn new(
        [a, b]: [&[W]; 2],
        entries: [usize; 2],
        stride: usize,
        width: usize,
        calls: usize,
    ) -> Self {
        let step = ((entries[0] + entries[1]) * width * size_of::<W>() / LINE).div_ceil(calls);
        let starts = [
            a.as_ptr().wrapping_add(width),
            b.as_ptr().wrapping_add(width),
        ];
        Self {
            starts,
            entries,
            stride,
            width,
            step,
            entry: 0,
            offset: 0,
        }
    }

    #[inline(always)]
    fn fetch(&mut self) {
        for _ in 0..self.step {
            let (start, entry) = match self.entry.checked_sub(self.entries[0]) {
                None => (self.starts[0], self.entry),
                Some(entry) if entry < self.entries[1] => (self.starts[1], entry),
                Some(_) => return,
            };
            prefetch_far(start.wrapping_add(entry * self.stride + self.offset));
            self.offset += LINE / size_of::<W>();
            if self.offset >= self.width {
                (self.entry, self.offset) = (self.entry + 1, 0);
            }
        }
    }
}

/// The narrow dot products of two rows with two columns.
#[inline(always)]
fn dots<A: Arithmetic>(m: A, a: [&[A::Word]; 2], b: [&[A::Word]; 2]) -> [V<A>; 4] {
    let mut totals = [m.zero(); 4];
    let run = A::TERMS.saturating_mul(A::LANES);
    for start in (0..a[0].len()).step_by(run) {
        let len = run.min(a[0].len() - start);
        let [a0, a1, b0, b1] = [
            a[0][start..][..len].chunks_exact(A::LANES),
            a[1][start..][..len].chunks_exact(A::LANES),
            b[0][start..][..len].chunks_exact(A::LANES),
            b[1][start..][..len].chunks_exact(A::LANES),
        ];
        let mut sums: [Pair<A>; 4] = [m.empty_sum(); 4];
        for ((a0, a1), (b0, b1)) in a0.zip(a1).zip(b0.zip(b1)) {
            let (a, b) = (
                [m.spread(m.load(a0)), m.spread(m.load(a1))],
                [m.spread(m.load(b0)), m.spread(m.load(b1))],
            );
            for (n, sum) in sums.iter_mut().enumerate() {
                *sum = m.accumulate(*sum, a[n / 2], b[n % 2]);
            }
        }
        for (total, sum) in totals.iter_mut().zip(sums) {
            *total = m.narrow(m.add(*total, m.total(sum)));
        }
    }
    totals
}
