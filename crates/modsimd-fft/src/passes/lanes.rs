//! The layers whose stride is a vector or less, done in registers.
//!
//! Two vectors hold one block, and a butterfly between them splits it. Zipping them then puts the
//! first halves of both new blocks in one vector and the second halves in the other:
//!
//! ```text
//! a0 a1 a2 a3    zip    a0 b0 a1 b1    zip    a0 c0 b0 d0     (c and d: second halves of a and b)
//! b0 b1 b2 b3    --->   a2 b2 a3 b3    --->   a1 c1 b1 d1
//! ```
//!
//! So each layer is one zip and one butterfly, its twiddles are a run of the table repeated across
//! the lanes, and a last zip leaves the values in order.

use crate::arithmetic::{Arithmetic, Pair};
use crate::twiddles::{Table, Twiddle};
use modsimd_simd::Vector;
use modsimd_simd::internal::allocate::LINE;
use modsimd_simd::internal::prefetch;
use std::ops::Range;

/// The vectors in flight at once. A single pair would wait on its own latency.
pub(crate) const GROUP: usize = 8;

/// How many groups ahead memory is fetched.
const AHEAD: usize = 8;

type Group<A> = [Pair<A>; GROUP / 2];

/// From wide values to canonical ones, through the layers whose stride is in `strides`.
/// `data` is whole groups, and starts at element `position` of the layer.
#[inline(always)]
pub(super) fn forward<A: Arithmetic>(
    m: A,
    data: &mut [A::Word],
    strides: Range<usize>,
    table: &Table<A::Word>,
    position: usize,
) {
    for (words, index) in data
        .chunks_exact_mut(GROUP * A::LANES)
        .zip(position / (GROUP * A::LANES)..)
    {
        let mut group = [m.empty_sum(); GROUP / 2];
        for (pair, words) in group.iter_mut().zip(words.chunks_exact(2 * A::LANES)) {
            *pair = (m.load(words), m.load(&words[A::LANES..]));
        }
        layer::<A, true, 1>(m, &mut group, &strides, table, index);
        layer::<A, true, 2>(m, &mut group, &strides, table, index);
        layer::<A, true, 4>(m, &mut group, &strides, table, index);
        layer::<A, true, 8>(m, &mut group, &strides, table, index);
        layer::<A, true, 16>(m, &mut group, &strides, table, index);
        layer::<A, true, 32>(m, &mut group, &strides, table, index);
        for ((x, y), words) in group.into_iter().zip(words.chunks_exact_mut(2 * A::LANES)) {
            m.leave(m.narrow_between(x)).store(words);
            m.leave(m.narrow_between(y)).store(&mut words[A::LANES..]);
        }
    }
}

/// The way back, from canonical values to narrow ones.
#[inline(always)]
pub(super) fn inverse<A: Arithmetic>(
    m: A,
    data: &mut [A::Word],
    strides: Range<usize>,
    table: &Table<A::Word>,
    position: usize,
) {
    for (words, index) in data
        .chunks_exact_mut(GROUP * A::LANES)
        .zip(position / (GROUP * A::LANES)..)
    {
        // This pass is the first to touch the values.
        for line in (0..words.len()).step_by(LINE / size_of::<A::Word>()) {
            prefetch(words.as_ptr().wrapping_add(line + AHEAD * words.len()));
        }
        let mut group = [m.empty_sum(); GROUP / 2];
        for (pair, words) in group.iter_mut().zip(words.chunks_exact(2 * A::LANES)) {
            *pair = (m.enter(m.load(words)), m.enter(m.load(&words[A::LANES..])));
        }
        layer::<A, false, 32>(m, &mut group, &strides, table, index);
        layer::<A, false, 16>(m, &mut group, &strides, table, index);
        layer::<A, false, 8>(m, &mut group, &strides, table, index);
        layer::<A, false, 4>(m, &mut group, &strides, table, index);
        layer::<A, false, 2>(m, &mut group, &strides, table, index);
        layer::<A, false, 1>(m, &mut group, &strides, table, index);
        for ((x, y), words) in group.into_iter().zip(words.chunks_exact_mut(2 * A::LANES)) {
            x.store(words);
            y.store(&mut words[A::LANES..]);
        }
    }
}

/// The layer in which each pair of group `index` holds `BLOCKS` blocks, and the zip that follows it.
#[inline(always)]
fn layer<A: Arithmetic, const FORWARD: bool, const BLOCKS: usize>(
    m: A,
    group: &mut Group<A>,
    strides: &Range<usize>,
    table: &Table<A::Word>,
    index: usize,
) {
    if const { BLOCKS > A::LANES } {
        return;
    }
    if !FORWARD {
        for (x, y) in group.iter_mut() {
            (*x, *y) = x.unzip(*y);
        }
    }
    if strides.contains(&(A::LANES / BLOCKS)) {
        let run = table.run(index * group.len() * BLOCKS, group.len() * BLOCKS);
        // Long tables come from memory in ten short streams, which the hardware follows badly.
        for line in (0..run.factor.len()).step_by(LINE / size_of::<A::Word>()) {
            prefetch(
                run.factor
                    .as_ptr()
                    .wrapping_add(line + AHEAD * run.factor.len()),
            );
            prefetch(
                run.companion
                    .as_ptr()
                    .wrapping_add(line + AHEAD * run.factor.len()),
            );
        }
        for (i, (x, y)) in group.iter_mut().enumerate() {
            let w = Twiddle {
                factor: Vector::load_repeated(m.simd(), &run.factor[i * BLOCKS..][..BLOCKS]),
                companion: Vector::load_repeated(m.simd(), &run.companion[i * BLOCKS..][..BLOCKS]),
            };
            (*x, *y) = if FORWARD {
                m.forward(*x, *y, w)
            } else {
                m.inverse(*x, *y, w)
            };
        }
    }
    if FORWARD {
        for (x, y) in group.iter_mut() {
            (*x, *y) = x.zip(*y);
        }
    }
}
