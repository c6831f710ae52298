//! Layers of butterflies between whole vectors.
//!
//! `blocks` holds consecutive blocks of `size` elements, of which the first has index `first`.

use crate::arithmetic::Arithmetic;
use crate::twiddles::{Table, Twiddle};

/// Splits each block in two, or joins its halves.
#[inline(always)]
pub(super) fn radix2<A: Arithmetic, const FORWARD: bool>(
    m: A,
    blocks: &mut [A::Word],
    size: usize,
    table: &Table<A::Word>,
    first: usize,
) {
    let half = size / (2 * A::LANES) * A::LANES;
    for (block, index) in blocks.chunks_exact_mut(2 * half).zip(first..) {
        let w = m.splat(table.get(index));
        let (x, y) = block.split_at_mut(half);
        for (x, y) in x
            .chunks_exact_mut(A::LANES)
            .zip(y.chunks_exact_mut(A::LANES))
        {
            let (a, b) = (m.load(x), m.load(y));
            let (a, b) = if FORWARD {
                m.forward(a, b, w)
            } else {
                m.inverse(a, b, w)
            };
            a.store(x);
            b.store(y);
        }
    }
}

/// Splits each block in four, or joins its quarters.
#[inline(always)]
pub(super) fn radix4<A: Arithmetic, const FORWARD: bool>(
    m: A,
    blocks: &mut [A::Word],
    size: usize,
    table: &Table<A::Word>,
    first: usize,
) {
    let quarter = size / (4 * A::LANES) * A::LANES;
    let blocks = blocks.chunks_exact_mut(4 * quarter);
    let (outer, inner) = (
        table.run(first, blocks.len()),
        table.run(2 * first, 2 * blocks.len()),
    );
    let outer = outer.factor.iter().zip(outer.companion);
    let inner = inner
        .factor
        .as_chunks::<2>()
        .0
        .iter()
        .zip(inner.companion.as_chunks::<2>().0);
    for (block, ((&factor, &companion), (factors, companions))) in blocks.zip(outer.zip(inner)) {
        let w = [
            m.splat(Twiddle { factor, companion }),
            m.splat(Twiddle {
                factor: factors[0],
                companion: companions[0],
            }),
            m.splat(Twiddle {
                factor: factors[1],
                companion: companions[1],
            }),
        ];
        let (a, rest) = block.split_at_mut(quarter);
        let (b, rest) = rest.split_at_mut(quarter);
        let (c, d) = rest.split_at_mut(quarter);
        let low = a
            .chunks_exact_mut(A::LANES)
            .zip(b.chunks_exact_mut(A::LANES));
        let high = c
            .chunks_exact_mut(A::LANES)
            .zip(d[..quarter].chunks_exact_mut(A::LANES));
        for ((a, b), (c, d)) in low.zip(high) {
            let x = [m.load(a), m.load(b), m.load(c), m.load(d)];
            let x = if FORWARD {
                m.forward4(x, w)
            } else {
                m.inverse4(x, w)
            };
            x[0].store(a);
            x[1].store(b);
            x[2].store(c);
            x[3].store(d);
        }
    }
}
