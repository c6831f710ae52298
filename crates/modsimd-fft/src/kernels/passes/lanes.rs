//! The last layers of the NTT, whose stride is at most one vector. They run in registers.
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

use super::sweeps::make_admissible;
use crate::kernels::arithmetic::{Arithmetic, Pair};
use crate::kernels::twiddles::{Table, Twiddle};
use modsimd_simd::internal::allocate::LINE;
use modsimd_simd::internal::prefetch;
use modsimd_simd::{Simd, Vector};
use std::ops::Range;

/// The vectors in flight at once. A single pair would wait on its own latency.
pub(crate) const GROUP: usize = 8;

/// The prefetch distance, in groups.
const AHEAD: usize = 8;

/// The layers whose stride is in `strides`, on whole groups from element `position` of the layer.
#[inline(always)]
pub(super) fn run<A: Arithmetic, const FORWARD: bool>(
    m: A,
    data: &mut [A::Word],
    strides: Range<usize>,
    table: &Table<A::Word>,
    position: usize,
) {
    // Two groups at once keep the multipliers busier, where there are registers for them.
    let has_room = const { A::Simd::HAS_IFMA && A::TERMS != usize::MAX };
    let double = 2 * GROUP * A::LANES;
    match (
        FORWARD,
        has_room && (data.len() | position).is_multiple_of(double),
    ) {
        (true, true) => forward::<A, GROUP>(m, data, strides, table, position),
        (true, false) => forward::<A, { GROUP / 2 }>(m, data, strides, table, position),
        (false, true) => inverse::<A, GROUP>(m, data, strides, table, position),
        (false, false) => inverse::<A, { GROUP / 2 }>(m, data, strides, table, position),
    }
}

/// From wide values to canonical ones, `PAIRS` pairs of vectors at a time.
#[inline(always)]
fn forward<A: Arithmetic, const PAIRS: usize>(
    m: A,
    data: &mut [A::Word],
    strides: Range<usize>,
    table: &Table<A::Word>,
    position: usize,
) {
    for (words, index) in data
        .chunks_exact_mut(2 * PAIRS * A::LANES)
        .zip(position / (2 * PAIRS * A::LANES)..)
    {
        let mut group = [m.empty_sum(); PAIRS];
        for (pair, words) in group.iter_mut().zip(words.chunks_exact(2 * A::LANES)) {
            *pair = (m.load(words), m.load(&words[A::LANES..]));
        }
        layer::<A, true, 1, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, true, 2, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, true, 4, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, true, 8, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, true, 16, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, true, 32, PAIRS>(m, &mut group, &strides, table, index);
        for ((x, y), words) in group.into_iter().zip(words.chunks_exact_mut(2 * A::LANES)) {
            m.leave(m.narrow_between(x)).store(words);
            m.leave(m.narrow_between(y)).store(&mut words[A::LANES..]);
        }
    }
}

/// The inverse layers, from arbitrary words to narrow values.
#[inline(always)]
fn inverse<A: Arithmetic, const PAIRS: usize>(
    m: A,
    data: &mut [A::Word],
    strides: Range<usize>,
    table: &Table<A::Word>,
    position: usize,
) {
    for (words, index) in data
        .chunks_exact_mut(2 * PAIRS * A::LANES)
        .zip(position / (2 * PAIRS * A::LANES)..)
    {
        // This pass is the first to touch the values.
        for line in (0..words.len()).step_by(LINE / size_of::<A::Word>()) {
            prefetch(words.as_ptr().wrapping_add(line + AHEAD * words.len()));
        }
        for run in words.chunks_exact_mut(GROUP * A::LANES) {
            make_admissible::<A, GROUP>(m, run);
        }
        let mut group = [m.empty_sum(); PAIRS];
        for (pair, words) in group.iter_mut().zip(words.chunks_exact(2 * A::LANES)) {
            *pair = (
                m.enter_admitted(m.load(words)),
                m.enter_admitted(m.load(&words[A::LANES..])),
            );
        }
        layer::<A, false, 32, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, false, 16, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, false, 8, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, false, 4, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, false, 2, PAIRS>(m, &mut group, &strides, table, index);
        layer::<A, false, 1, PAIRS>(m, &mut group, &strides, table, index);
        for ((x, y), words) in group.into_iter().zip(words.chunks_exact_mut(2 * A::LANES)) {
            x.store(words);
            y.store(&mut words[A::LANES..]);
        }
    }
}

/// The layer in which each pair of group `index` holds `BLOCKS` blocks, and the zip that follows it.
#[inline(always)]
fn layer<A: Arithmetic, const FORWARD: bool, const BLOCKS: usize, const PAIRS: usize>(
    m: A,
    group: &mut [Pair<A>; PAIRS],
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
        // Long twiddle tables are read in ten short streams, which the hardware prefetcher follows
        // badly.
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
