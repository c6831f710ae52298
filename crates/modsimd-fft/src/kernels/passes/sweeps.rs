//! Element-wise passes over slices of any length: single butterfly layers, the steps of the TFT, and
//! conversions.

use crate::kernels::arithmetic::{Arithmetic, Pair, V};
use crate::kernels::twiddles::Twiddle;
use modsimd_simd::Vector;
use modsimd_simd::internal::prefetch;
use std::hint::{black_box, cold_path};

const AHEAD_BYTES: usize = 4 << 10;

/// What to do to each `x` of a block's first half and the `y` opposite it.
#[derive(Clone, Copy)]
pub(crate) enum Step<W> {
    /// `(x + wy, x - wy)`, on wide values.
    Forward(Twiddle<W>),
    /// `(x + y, w (x - y))`, on narrow values.
    Inverse(Twiddle<W>),
    /// [`Forward`](Self::Forward), from arbitrary words.
    FirstForward(Twiddle<W>),
    /// A whole transform of two points: [`Forward`](Self::Forward), from arbitrary words to canonical
    /// ones.
    WholeForward(Twiddle<W>),
    /// `(s (x + y), w (x - y))` for `(s, w)`, from arbitrary words to canonical ones.
    WholeInverse(Twiddle<W>, Twiddle<W>),
    /// The same from narrow values.
    LastInverse(Twiddle<W>, Twiddle<W>),
    /// `wx` where `y` is not zero, on wide values; `y` stays.
    ScaleWhere(Twiddle<W>),
    /// `x + wy`, on wide values; `y` stays.
    Fold(Twiddle<W>),
    /// `x - wy`, narrow like `x`; the wide `y` stays.
    Unfold(Twiddle<W>),
    /// `(2x - wy, x - wy)`, from a narrow `x` and a wide `y` to the same ranges.
    Cross(Twiddle<W>),
}

#[derive(Clone, Copy)]
pub(crate) enum Map<W> {
    /// From arbitrary words to narrow.
    Admit,
    /// From canonical to narrow.
    Enter,
    /// From wide to canonical.
    Leave,
    /// From wide to narrow, times a factor.
    Scale(Twiddle<W>),
    /// From wide to canonical, times a factor.
    ScaleAndLeave(Twiddle<W>),
}

#[inline(always)]
pub(super) fn step<A: Arithmetic>(m: A, step: Step<A::Word>, x: &mut [A::Word], y: &mut [A::Word]) {
    let (Step::Forward(w)
    | Step::Inverse(w)
    | Step::FirstForward(w)
    | Step::WholeForward(w)
    | Step::WholeInverse(_, w)
    | Step::LastInverse(_, w)
    | Step::ScaleWhere(w)
    | Step::Fold(w)
    | Step::Unfold(w)
    | Step::Cross(w)) = step;
    let w = m.splat(w);
    match step {
        Step::Forward(_) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| m.forward(x, y, w),
        ),
        Step::Inverse(_) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| m.inverse(x, y, w),
        ),
        Step::FirstForward(_) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| {
                let [x, y] = m.admit([x, y]);
                m.add_sub(x, m.mul(y, w))
            },
        ),
        Step::WholeForward(_) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| {
                let [x, y] = m.admit([x, y]);
                let (x, y) = m.add_sub(x, m.mul(y, w));
                (m.leave(m.narrow_between(x)), m.leave(m.narrow_between(y)))
            },
        ),
        Step::WholeInverse(scale, _) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| {
                let [x, y] = m.admit([x, y]);
                m.last_inverse(x, y, [m.splat(scale), w])
            },
        ),
        Step::LastInverse(scale, _) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| m.last_inverse(x, y, [m.splat(scale), w]),
        ),
        Step::ScaleWhere(_) => pairs::<A, false>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| (y.equal(m.zero()).select(x, m.mul(x, w)), y),
        ),
        Step::Fold(_) => pairs::<A, false>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| m.forward(x, y, w),
        ),
        Step::Unfold(_) => pairs::<A, false>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| (m.narrow(m.sub(x, m.mul(y, w))), y),
        ),
        Step::Cross(_) => pairs::<A, true>(
            m,
            x,
            y,
            #[inline(always)]
            |x, y| {
                let y = m.narrow(m.sub(x, m.mul(y, w)));
                (m.narrow(m.add(x, y)), y)
            },
        ),
    }
}

#[inline(always)]
pub(super) fn map<A: Arithmetic>(m: A, map: Map<A::Word>, data: &mut [A::Word]) {
    match map {
        Map::Admit => admit(m, data),
        Map::Enter => each(
            m,
            data,
            #[inline(always)]
            |x| m.enter(x),
        ),
        Map::Leave => each(
            m,
            data,
            #[inline(always)]
            |x| m.leave(m.narrow_between(x)),
        ),
        Map::Scale(w) => each(
            m,
            data,
            #[inline(always)]
            |x| m.mul(x, m.splat(w)),
        ),
        Map::ScaleAndLeave(w) => each(
            m,
            data,
            #[inline(always)]
            |x| m.leave_product(m.mul(x, m.splat(w))),
        ),
    }
}

/// [`Map::Admit`]. Where that leaves reduced words as they are, nothing is stored for them.
#[inline(always)]
fn admit<A: Arithmetic>(m: A, data: &mut [A::Word]) {
    const RUN: usize = 8;
    let mut runs = data.chunks_exact_mut(RUN * A::LANES);
    for run in &mut runs {
        make_admissible::<A, RUN>(m, run);
        if A::FLOAT {
            for words in run.chunks_exact_mut(A::LANES) {
                m.enter_admitted(m.load(words)).store(words);
            }
        }
    }
    for words in runs.into_remainder().chunks_mut(A::LANES) {
        let x = Vector::load_partial(m.simd(), words);
        if A::FLOAT || !m.are_admissible(&[x]) {
            m.admit([x])[0].store_partial(words);
        }
    }
}

/// Reduces `run`, of `N` vectors, in place if it needs that.
#[inline(always)]
pub(super) fn make_admissible<A: Arithmetic, const N: usize>(m: A, run: &mut [A::Word]) {
    let mut vectors = [m.zero(); N];
    for (i, x) in vectors.iter_mut().enumerate() {
        *x = m.load(&run[i * A::LANES..]);
    }
    if !m.are_admissible(&vectors) {
        cold_path();
        // The length is hidden from the compiler, so that it does not unroll this loop and spill the
        // caller's registers.
        for words in black_box(run).chunks_exact_mut(A::LANES) {
            m.reduce(m.load(words)).store(words);
        }
    }
}

/// Evaluates at `w` the polynomial whose coefficients are the runs of `sum.len()` that start
/// `stride` apart in `runs`. All values are wide, and `sum` is whole vectors.
#[inline(always)]
pub(super) fn horner<A: Arithmetic>(
    m: A,
    sum: &mut [A::Word],
    runs: &[A::Word],
    stride: usize,
    w: Twiddle<A::Word>,
) {
    let (w, len) = (m.splat(w), sum.len());
    let (runs, last) = runs.split_at((runs.len() - len) / stride * stride);
    sum.copy_from_slice(&last[..len]);
    for run in runs.rchunks_exact(stride) {
        // Downwards within a run too, so that memory sees a single stream.
        for (sum, run) in sum
            .rchunks_exact_mut(A::LANES)
            .zip(run[..len].rchunks_exact(A::LANES))
        {
            prefetch(
                run.as_ptr()
                    .wrapping_sub(AHEAD_BYTES / size_of::<A::Word>()),
            );
            m.forward(m.load(run), m.load(sum), w).0.store(sum);
        }
    }
}

/// Cuts `data` into aligned whole vectors and what lies before and after them.
#[inline(always)]
fn cut<A: Arithmetic>(data: &[A::Word]) -> (usize, usize) {
    let head =
        (data.as_ptr().addr().wrapping_neg() / size_of::<A::Word>() % A::LANES).min(data.len());
    (head, (data.len() - head) / A::LANES * A::LANES)
}

#[inline(always)]
fn split<W>(data: &mut [W], (head, body): (usize, usize)) -> (&mut [W], [&mut [W]; 2]) {
    let (head, rest) = data.split_at_mut(head);
    let (body, tail) = rest.split_at_mut(body);
    (body, [head, tail])
}

#[inline(always)]
fn each<A: Arithmetic>(m: A, data: &mut [A::Word], op: impl Fn(V<A>) -> V<A>) {
    let (body, ends) = split(data, cut::<A>(data));
    for words in body.chunks_exact_mut(A::LANES) {
        op(m.load(words)).store(words);
    }
    for words in ends {
        if !words.is_empty() {
            op(Vector::load_partial(m.simd(), words)).store_partial(words);
        }
    }
}

/// Stores the first result of `op` in `x` and, if `BOTH`, the second in `y`.
#[inline(always)]
fn pairs<A: Arithmetic, const BOTH: bool>(
    m: A,
    x: &mut [A::Word],
    y: &mut [A::Word],
    op: impl Fn(V<A>, V<A>) -> Pair<A>,
) {
    let at = cut::<A>(x);
    let ((x, x_ends), (y, y_ends)) = (split(x, at), split(y, at));
    for (x, y) in x
        .chunks_exact_mut(A::LANES)
        .zip(y.chunks_exact_mut(A::LANES))
    {
        let (a, b) = op(m.load(x), m.load(y));
        a.store(x);
        if BOTH {
            b.store(y);
        }
    }
    for (x, y) in x_ends.into_iter().zip(y_ends) {
        if !x.is_empty() {
            let (a, b) = op(
                Vector::load_partial(m.simd(), x),
                Vector::load_partial(m.simd(), y),
            );
            a.store_partial(x);
            if BOTH {
                b.store_partial(y);
            }
        }
    }
}
