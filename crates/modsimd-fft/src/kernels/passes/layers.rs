//! Radix-2 and radix-4 passes, whose butterflies combine whole vectors.
//!
//! Each takes consecutive blocks, of which the first has index `first`.

use crate::kernels::arithmetic::{Arithmetic, V};
use crate::kernels::twiddles::{Table, Twiddle};
use modsimd_simd::internal::Strided;
use std::mem::replace;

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

/// Splits each block in four, or joins its quarters. The rows are the quarters, or the same columns
/// of each. If `ADMITS`, they may hold arbitrary words.
#[inline(always)]
pub(super) fn radix4<A: Arithmetic, const FORWARD: bool, const ADMITS: bool>(
    m: A,
    quarters: &mut Strided<'_, A::Word>,
    table: &Table<A::Word>,
    first: usize,
) {
    butterflies::<A, FORWARD, ADMITS>(
        m,
        quarters,
        table,
        first,
        #[inline(always)]
        |x, w| {
            if FORWARD {
                m.forward4_inner(x, w.inner)
            } else {
                m.inverse4_outer(x, w.outer)
            }
        },
    );
}

/// [`radix4`] with the caller's `second` layer.
///
/// The loop is software-pipelined: the second layer of each butterfly waits until the first layer of
/// the next has started. One butterfly is a long dependency chain, and alone would leave the
/// multipliers idle.
#[inline(always)]
fn butterflies<A: Arithmetic, const FORWARD: bool, const ADMITS: bool>(
    m: A,
    quarters: &mut Strided<'_, A::Word>,
    table: &Table<A::Word>,
    first: usize,
    second: impl Fn([V<A>; 4], Twiddles<A>) -> [V<A>; 4],
) {
    let blocks = quarters.quads();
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
    let mut pending: Option<(Butterfly<'_, A, FORWARD>, Twiddles<A>)> = None;
    for ([a, b, c, d], ((&factor, &companion), (factors, companions))) in
        blocks.zip(outer.zip(inner))
    {
        let w = Twiddles {
            outer: m.splat(Twiddle { factor, companion }),
            inner: [
                m.splat(Twiddle {
                    factor: factors[0],
                    companion: companions[0],
                }),
                m.splat(Twiddle {
                    factor: factors[1],
                    companion: companions[1],
                }),
            ],
        };
        let low = a
            .chunks_exact_mut(A::LANES)
            .zip(b.chunks_exact_mut(A::LANES));
        let high = c
            .chunks_exact_mut(A::LANES)
            .zip(d.chunks_exact_mut(A::LANES));
        let mut places = low.zip(high);
        if !A::OVERLAP {
            for ((a, b), (c, d)) in places {
                Butterfly::<A, FORWARD>::start::<ADMITS>(m, [a, b, c, d], w).finish(w, &second);
            }
            continue;
        }
        let Some(((a, b), (c, d))) = places.next() else {
            return;
        };
        let mut current = Butterfly::start::<ADMITS>(m, [a, b, c, d], w);
        if let Some((earlier, w)) = pending.take() {
            earlier.finish(w, &second);
        }
        for ((a, b), (c, d)) in places {
            replace(&mut current, Butterfly::start::<ADMITS>(m, [a, b, c, d], w))
                .finish(w, &second);
        }
        if A::OVERLAP_BLOCKS {
            pending = Some((current, w));
        } else {
            current.finish(w, &second);
        }
    }
    if A::OVERLAP
        && let Some((last, w)) = pending
    {
        last.finish(w, &second);
    }
}

/// Joins the quarters of one block into canonical values. `scale` is a factor for them, and its
/// product with the block's twiddle.
#[inline(always)]
pub(super) fn last_radix4<A: Arithmetic>(
    m: A,
    block: &mut [A::Word],
    table: &Table<A::Word>,
    index: usize,
    scale: Option<[Twiddle<A::Word>; 2]>,
) {
    let [factor, w] = scale.unwrap_or([table.get(index); 2]);
    let (factor, w) = (m.splat(factor), m.splat(w));
    butterflies::<A, false, false>(
        m,
        &mut Strided::new(block, 4, block.len() / 4),
        table,
        index,
        #[inline(always)]
        |x, _| {
            if scale.is_some() {
                return m.inverse4_outer_scaled(x, [factor, w]);
            }
            let x = m.inverse4_outer(x, w);
            [m.leave(x[0]), m.leave(x[1]), m.leave(x[2]), m.leave(x[3])]
        },
    );
}

#[derive(Clone, Copy)]
struct Twiddles<A: Arithmetic> {
    outer: Twiddle<V<A>>,
    inner: [Twiddle<V<A>>; 2],
}

/// A radix-4 butterfly between its two layers.
struct Butterfly<'a, A: Arithmetic, const FORWARD: bool> {
    values: [V<A>; 4],
    places: [&'a mut [A::Word]; 4],
}

impl<'a, A: Arithmetic, const FORWARD: bool> Butterfly<'a, A, FORWARD> {
    #[inline(always)]
    fn start<const ADMITS: bool>(m: A, places: [&'a mut [A::Word]; 4], w: Twiddles<A>) -> Self {
        let x = [
            m.load(places[0]),
            m.load(places[1]),
            m.load(places[2]),
            m.load(places[3]),
        ];
        let x = if ADMITS { m.admit(x) } else { x };
        let values = if FORWARD && ADMITS {
            m.forward4_outer_of_narrow(x, w.outer)
        } else if FORWARD {
            m.forward4_outer(x, w.outer)
        } else {
            m.inverse4_inner(x, w.inner)
        };
        Self { values, places }
    }

    #[inline(always)]
    fn finish(self, w: Twiddles<A>, second: &impl Fn([V<A>; 4], Twiddles<A>) -> [V<A>; 4]) {
        let Self {
            values,
            places: [a, b, c, d],
        } = self;
        let x = second(values, w);
        x[0].store(a);
        x[1].store(b);
        x[2].store(c);
        x[3].store(d);
    }
}
