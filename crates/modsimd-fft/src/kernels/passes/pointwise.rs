//! Pointwise products of spectra. Each result is divided by
//! [`Prime::radix`](crate::kernels::twiddles::Prime).

use crate::kernels::arithmetic::{Arithmetic, V};
use crate::kernels::buffer::CacheAligned;
use crate::kernels::twiddles::Table;
use bytemuck::cast_slice_mut;
use modsimd_simd::Vector;
use modsimd_simd::internal::allocate::LINE;
use modsimd_simd::internal::prefetch_far;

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
pub(super) fn operand<A: Arithmetic>(m: A, x: V<A>) -> V<A> {
    if const { A::FLOAT } {
        m.tight(m.enter(x))
    } else {
        x
    }
}

/// The vectors that are staged at once. Their stores then complete before they are reloaded at an
/// offset, which avoids store-forwarding stalls.
const BATCH: usize = 8;
const AHEAD_BYTES: usize = 64 << 10;

/// The base case of an incomplete NTT: `a b`, or `a²`, with each vector read as a polynomial modulo
/// `x^LANES - c`, from block `first` on. This replaces the last layers of all three transforms, and
/// their twiddles.
///
/// Takes an even number of wide vectors from an even index, and returns narrow ones. This loop does
/// the most work per byte, so it also prefetches the operands that follow.
#[inline(always)]
pub(super) fn leaves<A: Arithmetic>(
    m: A,
    a: &mut [A::Word],
    b: Option<&[A::Word]>,
    table: &Table<A::Word>,
    first: usize,
) {
    // For each leaf `c b`, `b` and `a`. Then `x^i b` is the window that starts `i` lanes before `b`.
    let mut stage = CacheAligned([0_u64; 3 * BATCH * LINE / 8]);
    let stage: &mut [A::Word] = cast_slice_mut(&mut stage.0);
    for (batch, a) in a.chunks_mut(BATCH * A::LANES).enumerate() {
        let b = b.map_or(&*a, |b| &b[batch * BATCH * A::LANES..]);
        let pairs = a
            .chunks_exact(2 * A::LANES)
            .zip(b.chunks_exact(2 * A::LANES));
        let places = stage
            .chunks_exact_mut(6 * A::LANES)
            .zip((first + batch * BATCH) / 2..);
        for ((a, b), (place, index)) in pairs.zip(places) {
            let w = m.splat(table.get(index));
            for operand in [a, b] {
                for line in (0..2 * A::LANES).step_by(LINE / size_of::<A::Word>()) {
                    prefetch_far(
                        operand
                            .as_ptr()
                            .wrapping_add(AHEAD_BYTES / size_of::<A::Word>() + line),
                    );
                }
            }
            let (even, odd) = (m.load(b), m.load(&b[A::LANES..]));
            let (even_turned, odd_turned) = (m.mul(even, w), m.sub(m.zero(), m.mul(odd, w)));
            // With at most half the terms that a sum holds, one factor may be twice as large.
            let [even_turned, even, odd_turned, odd] = if 2 * A::LANES <= A::TERMS {
                [even_turned, m.narrow(even), odd_turned, m.narrow(odd)]
            } else {
                let even_turned = m.tight_product(even_turned);
                [
                    even_turned,
                    m.tight(even),
                    m.tight(odd_turned),
                    m.tight(odd),
                ]
            };
            let staged = [
                even_turned,
                even,
                m.tight(m.load(a)),
                odd_turned,
                odd,
                m.tight(m.load(&a[A::LANES..])),
            ];
            for (vector, words) in staged.into_iter().zip(place.chunks_exact_mut(A::LANES)) {
                vector.store(words);
            }
        }
        let count = a.len() / A::LANES;
        for words in stage.chunks_exact_mut(3 * A::LANES).take(count) {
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
            sum.0.store(words);
            sum.1.store(&mut words[A::LANES..]);
        }
        // A reduction is one long chain. In a loop of their own, several of them overlap.
        for (out, words) in a
            .chunks_exact_mut(A::LANES)
            .zip(stage.chunks_exact(3 * A::LANES))
        {
            let sum = (m.load(words), m.load(&words[A::LANES..]));
            m.total(sum).store(out);
        }
    }
}
