//! Products between spectra. Each result is divided by [`Prime::radix`](crate::twiddles::Prime).

use crate::arithmetic::{Arithmetic, Pair, V};
use crate::buffer::LINE;
use crate::twiddles::Table;
use modsimd_simd::internal::Strided;
use modsimd_simd::{Vector, Word};

/// `a b` at each point, or `a²` without `b`, on canonical values.
#[inline(always)]
pub(super) fn points<A: Arithmetic>(m: A, a: &mut [A::Word], b: Option<&[A::Word]>) {
    let (whole, rest) = a.split_at_mut(a.len() / A::LANES * A::LANES);
    for (i, a) in whole.chunks_exact_mut(A::LANES).enumerate() {
        product(m, m.load(a), m.load(b.map_or(&*a, |b| &b[i * A::LANES..]))).store(a);
    }
    if !rest.is_empty() {
        let b = b.map_or(&*rest, |b| &b[whole.len()..][..rest.len()]);
        product(
            m,
            Vector::load_partial(m.simd(), rest),
            Vector::load_partial(m.simd(), b),
        )
        .store_partial(rest);
    }
}

#[inline(always)]
fn product<A: Arithmetic>(m: A, x: V<A>, y: V<A>) -> V<A> {
    m.leave(m.total(m.accumulate(
        m.empty_sum(),
        m.spread(operand(m, x)),
        m.spread(operand(m, y)),
    )))
}

/// From canonical integers to [`Arithmetic::tight`].
#[inline(always)]
fn operand<A: Arithmetic>(m: A, x: V<A>) -> V<A> {
    if const { A::FLOAT } {
        m.tight(m.enter(x))
    } else {
        x
    }
}

/// Vectors staged at once, so that their stores have landed before they are read at an offset.
const BATCH: usize = 16;
const STAGE_LEN: usize = 3 * BATCH * 16;

#[repr(align(64))]
struct Stage<W>([W; STAGE_LEN]);

/// `a b`, or `a²`, with each vector read as a polynomial modulo `x^LANES - c`, the block of index
/// `first` onwards. This replaces the last layers of all three transforms, and their twiddles.
///
/// Takes an even number of wide vectors from an even index, and returns narrow ones.
#[inline(always)]
pub(super) fn leaves<A: Arithmetic>(
    m: A,
    a: &mut [A::Word],
    b: Option<&[A::Word]>,
    table: &Table<A::Word>,
    first: usize,
) {
    // For each leaf `c b`, `b` and `a`. Then `x^i b` is the window that starts `i` lanes before `b`.
    let mut stage = Stage([A::Word::ZERO; STAGE_LEN]);
    for (batch, a) in a.chunks_mut(BATCH * A::LANES).enumerate() {
        let b = b.map_or(&*a, |b| &b[batch * BATCH * A::LANES..]);
        let pairs = a
            .chunks_exact(2 * A::LANES)
            .zip(b.chunks_exact(2 * A::LANES));
        let places = stage
            .0
            .chunks_exact_mut(6 * A::LANES)
            .zip((first + batch * BATCH) / 2..);
        for ((a, b), (place, index)) in pairs.zip(places) {
            let w = m.splat(table.get(index));
            let (even, odd) = (m.load(b), m.load(&b[A::LANES..]));
            let staged = [
                m.tight_product(m.mul(even, w)),
                m.tight(even),
                m.tight(m.load(a)),
                m.tight(m.sub(m.zero(), m.mul(odd, w))),
                m.tight(odd),
                m.tight(m.load(&a[A::LANES..])),
            ];
            for (vector, words) in staged.into_iter().zip(place.chunks_exact_mut(A::LANES)) {
                vector.store(words);
            }
        }
        for (out, words) in a
            .chunks_exact_mut(A::LANES)
            .zip(stage.0.chunks_exact(3 * A::LANES))
        {
            let mut sum = m.empty_sum();
            for i in 0..A::LANES {
                let coefficient = Vector::splat(m.simd(), words[2 * A::LANES + i]);
                let window = &words[A::LANES - i..];
                sum = m.accumulate(
                    sum,
                    (coefficient, coefficient),
                    (m.load(window), m.load(&window[1..])),
                );
            }
            m.total(sum).store(out);
        }
    }
}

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

/// The words that [`matrices`] packs for each cache line of points. The extra line keeps
/// consecutive points out of one cache set.
pub(crate) fn packed_len<W>([rows, inner, columns]: [usize; 3]) -> usize {
    ((rows + columns) * inner + 1) * (LINE / size_of::<W>())
}

/// One matrix product at each point. Row `i` of `out` gets the canonical values of entry `i`.
#[inline(always)]
pub(super) fn matrices<A: Arithmetic>(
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
    let (line, width) = (inner * A::LANES, out.width());
    let point_len = (rows + columns) * line + A::LANES;
    let entries = a
        .chunks(stride)
        .take(rows * inner)
        .chain(b.chunks(stride).take(columns * inner));
    for (entry, spectrum) in entries.enumerate() {
        for (point, words) in spectrum[..width].chunks_exact(A::LANES).enumerate() {
            operand(m, m.load(words)).store(&mut packed[point * point_len + entry * A::LANES..]);
        }
    }
    for (point, packed) in packed.chunks(point_len).take(width / A::LANES).enumerate() {
        // An odd last row or column is done twice.
        for i in (0..rows).step_by(2) {
            let i = [i, (i + 1).min(rows - 1)];
            for j in (0..columns).step_by(2) {
                let j = [j, (j + 1).min(columns - 1)];
                let lines =
                    [i[0], i[1], rows + j[0], rows + j[1]].map(|n| &packed[n * line..][..line]);
                for (n, value) in dots(m, lines).into_iter().enumerate() {
                    m.leave(value)
                        .store(&mut out.row(i[n / 2] * columns + j[n % 2])[point * A::LANES..]);
                }
            }
        }
    }
}

/// The narrow dot products of two rows with two columns.
#[inline(always)]
fn dots<A: Arithmetic>(m: A, lines: [&[A::Word]; 4]) -> [V<A>; 4] {
    let mut totals = [m.zero(); 4];
    let run = A::TERMS.saturating_mul(A::LANES);
    for start in (0..lines[0].len()).step_by(run) {
        let len = run.min(lines[0].len() - start);
        let [a0, a1, b0, b1] = lines.map(
            #[inline(always)]
            |line| line[start..][..len].chunks_exact(A::LANES),
        );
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
