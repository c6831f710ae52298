//! The headline products, polynomial and integer, as a user calls them.

mod cliffs;
mod long;
mod middle;
mod one_call;
mod product;
mod short;
mod special_integers;
mod uneven;

pub use product::{Call, Product};

use crate::Benchmark;

/// The targets on those products that need no peer.
pub fn all() -> Vec<Benchmark> {
    let mut all: Vec<Benchmark> = Vec::new();
    all.extend(Product::ALL.map(|product| one_call::target(product).into()));
    all.extend(Product::ALL.map(|product| cliffs::target(product).into()));
    all.extend(middle::all().map(Into::into));
    all.push(long::target().into());
    all.extend([short::integers().into(), short::polynomials().into()]);
    all.extend([uneven::polynomials().into(), uneven::integers().into()]);
    all.push(special_integers::target().into());
    all
}
