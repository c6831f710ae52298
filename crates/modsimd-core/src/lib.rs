//! Exact scalar modular arithmetic from 8 to 128 bits, primes and roots of unity.

#![no_std]
#![forbid(unsafe_code)]

mod word;

pub use word::Word;
