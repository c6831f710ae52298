//! Fast exact polynomials and polynomial matrices modulo any word.

#![forbid(unsafe_code)]
