//! What a caller supplies for a matrix product: how its entries multiply, and at what cost.

use super::tiles::Tiles;
use bytemuck::Pod;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::OutOfMemory;
use std::fmt::Debug;

/// What a method would take for one tile.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The time, in the unit of [`Entries::term_cost`].
    pub cost: f64,
    /// The working memory.
    pub bytes: usize,
}

/// The arithmetic of two matrices' entries. An entry is named by its index, row by row.
#[allow(clippy::missing_errors_doc, reason = "they are the implementer's")]
pub trait Entries: Sync {
    /// What an entry of the product is a slice of. All zeros stand for zero.
    type Word: Pod + Send;
    /// Why a product fails.
    type Error: From<OutOfMemory> + Send + Sync;
    /// A batched method for the dense part of a block, such as transforms or a multimodular product.
    type Method: Copy + Debug + Sync + 'static;

    /// All such methods.
    const METHODS: &'static [Self::Method];

    /// The time of one term with factors of these sizes.
    fn term_cost(&self, sizes: [usize; 2]) -> f64;

    /// What `method` takes for matrices of `shape` with entries of `sizes`; `None` if it does not apply.
    fn estimate(
        &self,
        method: Self::Method,
        shape: [usize; 3],
        sizes: [usize; 2],
        scratch: &Scratch,
    ) -> Option<Estimate>;

    /// Overwrites each tile with its product. This may fail only before it has written anything.
    fn mul_together(
        &self,
        method: Self::Method,
        tiles: Tiles<'_, '_, Self::Word>,
        scratch: &mut Scratch,
    ) -> Result<(), Self::Error>;

    /// Adds the product of entry `a` of the left matrix and entry `b` of the right one to `out`,
    /// which holds no value yet if this term `is_first`.
    fn add_term(
        &self,
        out: &mut [Self::Word],
        is_first: bool,
        a: usize,
        b: usize,
        scratch: &mut Scratch,
    ) -> Result<(), Self::Error>;
}
