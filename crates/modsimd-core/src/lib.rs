//! Exact scalar modular arithmetic from 8 to 128 bits, primes and roots of unity.

#![no_std]
#![forbid(unsafe_code)]

mod error;
mod modulus;
mod primes;
mod roots;
mod sum;
mod wide;
mod word;

pub use error::Error;
pub use modulus::Modulus;
pub use primes::{is_prime, transform_primes};
pub use roots::{primitive_root, root_of_unity};
pub use word::Word;
