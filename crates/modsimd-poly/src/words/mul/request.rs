//! A range of coefficients of a product, with the operands trimmed to what affects it.

use std::ops::Range;

use modsimd_fft::internal::live;
use modsimd_simd::IntLane;

use crate::part::product_len;

/// Coefficients `start..start + out.len()` of a product, all inside it. The operands have lost their
/// zeros at both ends, and the coefficients that do not reach the window.
///
/// If `out` is empty so are they; otherwise none is.
pub(crate) struct PolyRequest<'a, W> {
    pub out: &'a mut [W],
    pub start: usize,
    pub long: &'a [W],
    pub short: &'a [W],
}

/// The ends of an output that lie outside the product.
#[must_use]
pub(super) struct Zeros<'a, W>([&'a mut [W]; 2]);

impl<'a, W: IntLane> PolyRequest<'a, W> {
    /// Splits the coefficients of `a · b` from `start` into those to compute and those that are zero.
    #[inline(always)]
    pub(super) fn new(
        out: &'a mut [W],
        start: usize,
        a: &'a [W],
        b: &'a [W],
    ) -> (Self, Zeros<'a, W>) {
        let window = start..start.saturating_add(out.len());
        let a_live = live_within(a, b.len(), &window);
        let b_live = live_within(b, a.len(), &window);
        let shift = a_live.start + b_live.start;
        let [a, b] = [&a[a_live], &b[b_live]];
        let (below, out) = out.split_at_mut(shift.saturating_sub(start).min(out.len()));
        let start = start.saturating_sub(shift);
        let (out, above) = out.split_at_mut(
            product_len(a.len(), b.len())
                .saturating_sub(start)
                .min(out.len()),
        );
        (Self::reaching(out, start, a, b), Zeros([below, above]))
    }

    #[inline(always)]
    fn reaching(out: &'a mut [W], start: usize, a: &'a [W], b: &'a [W]) -> Self {
        if out.is_empty() {
            return Self {
                out,
                start: 0,
                long: &[],
                short: &[],
            };
        }
        let end = start + out.len();
        let [a, b] = [&a[..a.len().min(end)], &b[..b.len().min(end)]];
        let a_skip = start.saturating_sub(b.len() - 1);
        let b_skip = start.saturating_sub(a.len() - 1);
        let [a, b] = [&a[a_skip..], &b[b_skip..]];
        let [long, short] = if a.len() < b.len() { [b, a] } else { [a, b] };
        Self {
            out,
            start: start - a_skip - b_skip,
            long,
            short,
        }
    }

    #[inline]
    pub(super) fn lens(&self) -> [usize; 2] {
        [self.long.len(), self.short.len()]
    }
}

/// The coefficients of `a` that affect `window` in a product by `other_len` of them, less the zeros at
/// their ends. The others are not read, or many short windows would take quadratic time.
#[inline(always)]
fn live_within<W: IntLane>(a: &[W], other_len: usize, window: &Range<usize>) -> Range<usize> {
    let end = window.end.min(a.len());
    let start = window
        .start
        .saturating_sub(other_len.saturating_sub(1))
        .min(end);
    let live = live(&a[start..end]);
    start + live.start..start + live.end
}

impl<W: IntLane> Zeros<'_, W> {
    /// Clears them. This comes last, since a call that fails must not have written.
    #[inline(always)]
    pub fn clear(self) {
        for zeros in self.0 {
            if !zeros.is_empty() {
                zeros.fill(W::ZERO);
            }
        }
    }
}

#[test]
fn zeros_that_cannot_reach_the_window_are_not_searched() {
    let a = [vec![1_u32], vec![0; 1000], vec![2, 0, 0, 3]].concat();
    assert_eq!(live_within(&a, 2, &(1000..1003)), 1001..1002);
    assert_eq!(live_within(&a, 2, &(500..510)), 499..499);
}
