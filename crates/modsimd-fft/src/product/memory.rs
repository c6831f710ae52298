//! The bounds on working memory. A product may use four times its operands and result, and a
//! matrix product three times, or [`MIN_MEMORY_BOUND`] if that is more.
//!
//! An outer call sets its bound as a ceiling on the [`Scratch`]. The planners read from there how much
//! is left, so the calls in between need not know about it.

use super::request::{Request, Usage, whole_len};
use modsimd_simd::Scratch;
use modsimd_simd::internal::Limited;

/// No bound on working memory is lower than this: a call that needs at most 64 MiB takes its fastest plan.
pub const MIN_MEMORY_BOUND: usize = 64 << 20;

/// A product whose operands and result have fewer coefficients than this needs a few MiB at most.
/// It ignores the ceiling of an outer call, which keeps its planning short.
const SMALL_PRODUCT: usize = 1 << 17;

/// A residue modulo an NTT prime takes at least this, so a smaller coefficient counts as this much too.
const LEAST_COEFFICIENT_BYTES: usize = size_of::<u32>();

/// `scratch` under the bound of one product of operands of `lens` coefficients of `T`, for a caller
/// that takes buffers of its own around the product.
#[inline]
pub fn bound_product<T>(scratch: &mut Scratch, lens: [usize; 2]) -> Limited<'_> {
    let given = bytes_of(coefficients(lens), size_of::<T>());
    scratch.limited(bound(4, given))
}

/// The bytes that `request` may use.
#[inline]
pub(super) fn room(request: &Request) -> usize {
    if matches!(request.usage, Usage::Matrices(_)) {
        return request.room;
    }
    let coefficients = coefficients(request.lens);
    if coefficients < SMALL_PRODUCT {
        return usize::MAX;
    }
    let given = bytes_of(coefficients, if request.largest >> 32 == 0 { 4 } else { 8 });
    // With less than the operands and result, the time would grow as the square of the number of pieces.
    request.room.clamp(given, bound(4, given))
}

/// `scratch` under the bound of a matrix product whose operands and result have so many
/// `coefficients` of `T`. A product of 1 × 1 matrices counts as a single product.
pub(super) fn bound_matrices<T>(
    scratch: &mut Scratch,
    shape: [usize; 3],
    coefficients: usize,
) -> Limited<'_> {
    let times = if shape == [1; 3] { 4 } else { 3 };
    // The lists of a sparse matrix may outweigh its coefficients, and must leave something to work in.
    let least = scratch.lent_bytes() + times * bytes_of(SMALL_PRODUCT / 2, size_of::<T>());
    scratch.limited(bound(times, bytes_of(coefficients, size_of::<T>())).max(least))
}

/// The bound of a call that may use `times` the `given` bytes of its operands and result.
#[inline]
fn bound(times: usize, given: usize) -> usize {
    given.saturating_mul(times).max(MIN_MEMORY_BOUND)
}

/// The coefficients of two operands and their product, to within one.
#[inline]
fn coefficients(lens: [usize; 2]) -> usize {
    whole_len(lens).saturating_mul(2)
}

#[inline]
fn bytes_of(coefficients: usize, word_bytes: usize) -> usize {
    coefficients.saturating_mul(word_bytes.max(LEAST_COEFFICIENT_BYTES))
}

/// The memory, in bytes, that the dense part of a block may use.
#[derive(Clone, Copy)]
pub(super) struct BlockBudgets {
    /// If it is the whole product.
    pub alone: usize,
    /// If other blocks or single terms follow, which add their own buffers and tables to those that
    /// it leaves.
    pub shared: usize,
}

impl BlockBudgets {
    /// A product of several steps may fail after the first, so it writes to a temporary output of
    /// `stand_in_bytes`.
    pub fn new(room: usize, stand_in_bytes: usize) -> Self {
        Self {
            alone: room,
            shared: room.saturating_sub(stand_in_bytes) / 3 * 2,
        }
    }
}

/// `scratch` with the memory for the single terms of a matrix product. A sixth is held back for the
/// tables and buffers that terms of other lengths leave behind.
pub(super) fn for_terms(scratch: &mut Scratch) -> Limited<'_> {
    with_room(scratch, scratch.room() / 6 * 5)
}

pub(super) fn with_room(scratch: &mut Scratch, bytes: usize) -> Limited<'_> {
    scratch.limited(scratch.lent_bytes().saturating_add(bytes))
}

/// How many products of up to `len` coefficients of `T` have room at once, each with a buffer for its result.
pub(super) fn products_at_once<T>(scratch: &Scratch, len: usize) -> usize {
    let bytes = bytes_of(1 + 2 * 4, size_of::<T>());
    scratch.room() / bytes / len.max(1)
}
