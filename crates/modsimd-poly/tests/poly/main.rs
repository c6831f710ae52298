//! The crate against plain arithmetic, through its public interface.

mod algebra;
mod composite;
mod derivative;
mod errors;
mod exact;
mod matrices;
mod multipliers;
mod oracle;
mod owned;
mod products;
mod properties;
mod shapes;
mod trees;
