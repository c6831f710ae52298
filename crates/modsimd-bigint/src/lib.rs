//! Fast exact products of big integers and of integer matrices.

#![forbid(unsafe_code)]
