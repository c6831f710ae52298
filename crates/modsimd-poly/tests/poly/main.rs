//! The crate against plain arithmetic, through its public interface.

mod algebra;
mod derivative;
mod errors;
mod exact;
mod matrices;
mod multipliers;
mod oracle;
mod owned;
mod products;
mod properties;
mod trees;
