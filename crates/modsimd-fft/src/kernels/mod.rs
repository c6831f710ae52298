//! The vector code of the transforms, and the tables that it reads.

mod arithmetic;
pub(crate) mod buffer;
pub(crate) mod cache;
pub(crate) mod complex;
pub(crate) mod field;
pub(crate) mod passes;
pub(crate) mod twiddles;
pub(crate) mod words;
