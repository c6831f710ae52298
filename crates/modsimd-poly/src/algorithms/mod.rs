//! What is built on the product. Operands are reduced, except in `products` and `matrices`.

pub(crate) mod composition;
pub(crate) mod division;
pub(crate) mod engine;
pub(crate) mod euclid;
pub(crate) mod gcd;
mod groups;
pub(crate) mod matrices;
pub(crate) mod points;
pub(crate) mod products;
pub(crate) mod series;
pub(crate) mod tree;
