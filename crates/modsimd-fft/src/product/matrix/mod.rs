//! The planner and executor for products of matrices of polynomials or integers, with entries of any
//! mix of sizes.
//!
//! The nonzero entries fall into independent blocks. In each block, the entries up to a cut-off size
//! form a dense part, which is multiplied *together*: padded to that size, by one batched method, a
//! tile at a time. The terms with a larger factor are added one by one. The planner picks the
//! cut-off, the method and the tile by their cost, and the caller only says how its entries multiply,
//! through [`Entries`].

mod blocks;
mod entries;
mod planner;
mod request;
mod run;
mod sizes;
mod tiles;

pub use entries::{Entries, Estimate};
pub use planner::{Block, Together};
pub use request::MatrixRequest;
pub use run::{mul, plan};
pub use sizes::product_sizes;
pub use tiles::{Tile, Tiles};
