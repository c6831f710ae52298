#![doc = include_str!("../README.md")]
#![no_std]
#![forbid(unsafe_code)]

mod barrett;
mod error;
mod factor;
mod float;
mod inverse;
mod mod_int;
mod modulus;
mod montgomery;
mod numeric;
mod primes;
mod product_sum;
mod reduction;
mod roots;
mod sum;
mod wide;
mod word;

pub use barrett::{Barrett, BarrettHalf};
pub use error::Error;
pub use factor::{Factor, FactorHalf};
pub use float::Float;
pub use mod_int::{Const, ModInt, ModulusSource};
pub use modulus::Modulus;
pub use montgomery::{Montgomery, MontgomeryFactor};
pub use numeric::{FloatFull, FloatHalf, FloatUpward};
#[doc(hidden)]
pub use primes::prime_factors;
pub use primes::{is_prime, transform_primes};
pub use product_sum::ProductSum;
pub use reduction::Reduction;
pub use roots::{primitive_root, root_of_unity};
pub use word::Word;
