//! Primitive roots and roots of unity modulo a prime.

use crate::error::Error;
use crate::modulus::Modulus;
use crate::primes::{is_prime, prime_factors};

/// The product of the first 16 primes exceeds `2^64`.
const MOST_PRIME_FACTORS: usize = 15;

/// The least generator of the multiplicative group modulo `prime`.
///
/// ```
/// assert_eq!(modsimd_core::primitive_root(998_244_353), Ok(3));
/// ```
///
/// # Errors
/// [`Error::NotPrime`] if `prime` is not.
#[doc(alias("n_primitive_root_prime"))]
pub fn primitive_root(prime: u64) -> Result<u64, Error> {
    if !is_prime(prime) {
        return Err(Error::NotPrime { modulus: prime });
    }
    let m = Modulus::new(prime)?;
    let mut cofactors = [0; MOST_PRIME_FACTORS];
    let mut count = 0;
    for factor in prime_factors(prime - 1) {
        cofactors[count] = (prime - 1) / factor;
        count += 1;
    }
    let mut root = 1;
    while cofactors[..count]
        .iter()
        .any(|&cofactor| m.pow(root, u128::from(cofactor)) == 1)
    {
        root += 1;
    }
    Ok(root)
}

/// The root of unity of exactly that `order` which is `primitive_root(prime)^((prime - 1) / order)`.
///
/// ```
/// assert_eq!(modsimd_core::root_of_unity(4, 17), Ok(13));
/// ```
///
/// # Errors
/// [`Error::NotPrime`] if `prime` is not, and [`Error::NoRootOfUnity`] if `order` does not divide
/// `prime - 1`.
pub fn root_of_unity(order: u64, prime: u64) -> Result<u64, Error> {
    let generator = primitive_root(prime)?;
    if !(prime - 1).is_multiple_of(order) {
        return Err(Error::NoRootOfUnity { order, prime });
    }
    Ok(Modulus::new(prime)?.pow(generator, u128::from((prime - 1) / order)))
}
