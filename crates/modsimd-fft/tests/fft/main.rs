//! Transforms and products against plain wide arithmetic, on every level of this CPU.

mod complex;
mod convolution;
mod edges;
mod oracle;
mod properties;
mod rings;
mod split;
mod transforms;
