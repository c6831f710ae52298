//! The plan and the run of a matrix product, for entries of any kind and of any mix of sizes.
//!
//! The entries that are not zero fall into independent blocks. In each block, those up to
//! some size are multiplied *together*, by a method that pads them to that size, a tile at a time.
//! The terms with a larger factor are added one by one. The planner picks that size, the method and
//! the tile by their cost, and the caller only says how its entries multiply, through [`Entries`].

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
