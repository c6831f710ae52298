//! The product of two polynomials, and of matrices of them.
//!
//! By default a call goes to [`auto`], which states a [`request`], gets a [`recipe`] for it, and runs that.

pub(crate) mod auto;
mod entries;
mod execute;
pub(crate) mod karatsuba;
pub(crate) mod kronecker;
pub(crate) mod multiplier;
pub(crate) mod prepared;
pub(crate) mod recipe;
mod request;
pub(crate) mod schoolbook;
pub(crate) mod shield;
mod thin;
pub(crate) mod threshold;
pub(crate) mod transform;
mod wrapped;
