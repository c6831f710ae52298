//! Products against schoolbook arithmetic, `num-bigint`, closed forms and residues.

mod doubles;
mod errors;
mod interop;
mod jobs;
mod long_jobs;
mod matrices;
mod oracle;
mod plans;
mod products;
mod shapes;
mod stopping;
#[cfg(feature = "rayon")]
mod threads;
mod uneven;
