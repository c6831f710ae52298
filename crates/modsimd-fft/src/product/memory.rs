//! The bounds on working memory: four times the operands and result of a product, and three times
//! those of a matrix product.
//!
//! An outer call sets its bound as a ceiling on the [`Scratch`]. The planners read from there how much
//! is left, so nobody in between needs to know.

use super::request::{Request, Usage, whole_len};
use modsimd_simd::Scratch;
use modsimd_simd::internal::Limited;

/// No bound on working memory is lower than this: a call that needs at most 64 MiB takes its fastest plan.
pub const MIN_MEMORY_BOUND: usize = 64 << 20;

/// Operands and a result of fewer coefficients than this, together, have no bound of their own.
const FREE_COEFFICIENTS: usize = 1 << 17;

/// A residue takes at least this, so a smaller coefficient counts as this much too.
const LEAST_COEFFICIENT_BYTES: usize = size_of::<u32>();

/// `scratch` under the bound of one product of so many coefficients of `T`, for a caller who takes
/// buffers of its own around the product.
#[inline]
pub fn bound_product<T>(scratch: &mut Scratch, lens: [usize; 2]) -> Limited<'_> {
    scratch.limited(product_bound(lens, size_of::<T>()))
}

/// The bytes that `request` may use.
#[inline]
pub(super) fn room(request: &Request) -> usize {
    if matches!(request.usage, Usage::Matrices(_)) {
        return request.room;
    }
    let coefficient_bytes = if request.largest >> 32 == 0 { 4 } else { 8 };
    match product_bound(request.lens, coefficient_bytes) {
        usize::MAX => usize::MAX,
        // With still less, the pieces would be so many that the time grows as their square.
        own => request.room.clamp(own / 4, own),
    }
}

#[inline]
fn product_bound(lens: [usize; 2], coefficient_bytes: usize) -> usize {
    match whole_len(lens).saturating_mul(2) {
        ..FREE_COEFFICIENTS => usize::MAX,
        given => given.saturating_mul(4 * coefficient_bytes.max(LEAST_COEFFICIENT_BYTES)),
    }
}

/// `scratch` under the bound of a matrix product whose operands and result have so many
/// `coefficients` of `T`. One of single entries is a single product.
pub(super) fn bound_matrices<T>(
    scratch: &mut Scratch,
    shape: [usize; 3],
    coefficients: usize,
) -> Limited<'_> {
    let times = if shape == [1; 3] { 4 } else { 3 };
    let bytes = times * size_of::<T>().max(LEAST_COEFFICIENT_BYTES);
    // The lists of a sparse matrix may outweigh its coefficients, and must leave something to work in.
    let least = scratch.lent_bytes() + FREE_COEFFICIENTS / 2 * bytes;
    scratch.limited(
        coefficients
            .max(FREE_COEFFICIENTS)
            .saturating_mul(bytes)
            .max(least),
    )
}

/// The bytes that the entries of a block which go together may take.
#[derive(Clone, Copy)]
pub(super) struct Rooms {
    /// If they are the whole product.
    pub alone: usize,
    /// If other blocks or terms follow. Those add their own buffers and tables to what these leave.
    pub shared: usize,
}

impl Rooms {
    /// A product of several steps may fail after the first, so it writes to a stand-in for its output.
    pub fn new(room: usize, stand_in_bytes: usize) -> Self {
        Self {
            alone: room,
            shared: room.saturating_sub(stand_in_bytes) / 3 * 2,
        }
    }
}

/// `scratch` with the room for the terms of a matrix product. Those of other lengths leave their
/// tables and buffers behind.
pub(super) fn for_terms(scratch: &mut Scratch) -> Limited<'_> {
    with_room(scratch, scratch.room() / 6 * 5)
}

pub(super) fn with_room(scratch: &mut Scratch, bytes: usize) -> Limited<'_> {
    scratch.limited(scratch.lent_bytes().saturating_add(bytes))
}

/// How many products of up to `len` coefficients of `T` have room at once, each with a buffer for its result.
pub(super) fn products_at_once<T>(scratch: &Scratch, len: usize) -> usize {
    let bytes = (1 + 2 * 4) * size_of::<T>().max(LEAST_COEFFICIENT_BYTES);
    scratch.room() / bytes / len.max(1)
}
