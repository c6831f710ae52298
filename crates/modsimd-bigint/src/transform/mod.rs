//! The product by transforms: cut into chunks, multiply as polynomials, and carry.

mod carries;
mod chunks;
mod product;
mod segmentation;

pub(crate) use chunks::Chunks;
pub(crate) use product::Transform;
pub(crate) use segmentation::Kind;
pub use segmentation::Segmentation;
