//! Sums and differences of residues, shared by every integer reduction.
//!
//! Here `p = 0` stands for `2^n`. Whether a correction is needed is unpredictable, so all are branch-free.

use core::hint::select_unpredictable;

use crate::word::Word;

/// `x + y` modulo any `p` (Functions 1 and 4). The sum may overflow, so this takes `x - (p - y)`.
#[inline(always)]
pub(crate) fn add<W: Word>(x: W, y: W, p: W) -> W {
    debug_assert!(is_reduced(x, p) && is_reduced(y, p), "unreduced operand");
    let gap = p.wrapping_sub(y);
    select_unpredictable(x < gap, x.wrapping_add(y), x.wrapping_sub(gap))
}

/// `x + y` modulo a `p` with a spare bit, which leaves room for the sum (Function 2).
#[inline(always)]
pub(crate) fn add_spare<W: Word>(x: W, y: W, p: W) -> W {
    debug_assert!(is_reduced(x, p) && is_reduced(y, p), "unreduced operand");
    reduce_once_spare(x.wrapping_add(y), p)
}

/// `x - y` modulo any `p`.
#[inline(always)]
pub(crate) fn sub<W: Word>(x: W, y: W, p: W) -> W {
    debug_assert!(is_reduced(x, p) && is_reduced(y, p), "unreduced operand");
    let difference = x.wrapping_sub(y);
    select_unpredictable(x < y, difference.wrapping_add(p), difference)
}

/// The last step of Montgomery reduction: subtracts `quotient · p` from a double word whose low word
/// it cancels, and so from `high` alone.
#[inline(always)]
pub(crate) fn subtract_multiple<W: Word>(high: W, quotient: W, p: W) -> W {
    sub(high, quotient.mul_wide(p).1, p)
}

/// Maps `[0, 2p)` to `[0, p)`.
#[inline(always)]
pub(crate) fn reduce_once<W: Word>(x: W, p: W) -> W {
    select_unpredictable(x < p, x, x.wrapping_sub(p))
}

/// [`reduce_once`] for a `p` with a spare bit, where the sign of `x - p` decides.
#[inline(always)]
pub(crate) fn reduce_once_spare<W: Word>(x: W, p: W) -> W {
    if matches!(W::BITS, 8 | 128) {
        // x86 has no conditional move of these widths, and the compiler would branch.
        let rest = x.wrapping_sub(p);
        return rest.wrapping_add(p & W::ZERO.wrapping_sub(rest >> (W::BITS - 1)));
    }
    reduce_once(x, p)
}

#[inline(always)]
pub(crate) fn is_reduced<W: Word>(x: W, p: W) -> bool {
    x <= p.wrapping_sub(W::ONE)
}
