//! Powers, plain and modular.

mod modular;
mod plain;
mod residues;
mod sliding_window;

pub use modular::pow_mod;
pub use plain::pow;
