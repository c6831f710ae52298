//! Signed integers in sign-magnitude form: one that is borrowed, and a packed list of them.

mod entry;
mod packed;

pub use entry::Entry;
pub use packed::PackedIntegers;
