//! The crate against plain arithmetic, through its public interface.

mod algebra;
mod composite;
mod derivative;
mod edges;
mod errors;
mod exact;
mod factors;
mod integers;
mod matrices;
mod multipliers;
mod oracle;
mod owned;
mod products;
mod properties;
mod quotients;
mod recurrences;
mod series;
mod shapes;
mod shortcuts;
mod stops;
mod trees;
mod uneven;
