//! Transforms and products against plain wide arithmetic, on every instruction set of this CPU.

mod complex;
mod convolution;
mod doubles;
mod edges;
mod extension;
mod matrices;
mod memory;
mod oracle;
mod pipeline;
mod properties;
mod recipes;
mod refusals;
mod rings;
mod spectra;
mod split;
mod transforms;
mod unreduced;
