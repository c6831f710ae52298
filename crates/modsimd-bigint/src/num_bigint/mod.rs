//! The arithmetic of this crate on `num-bigint` values: of its version 0.5 under the feature
//! `num-bigint`, and of 0.4 under `num-bigint-04`. Signs and strings follow that crate's rules. Where it
//! panics on a bad operand, these return an error.
//!
//! Prepared factors, the `_into` calls, and the choice of an algorithm or an instruction set exist
//! only on limbs.
//!
//! ```
//! # #[cfg(feature = "num-bigint")] {
//! use modsimd_bigint::num_bigint::{div_rem, mul, to_str_radix};
//! use num_bigint::BigInt;
//!
//! let (a, b) = (BigInt::from(-3).pow(10_001), BigInt::from(7).pow(1000));
//! assert_eq!(mul(&a, &b), &a * &b);
//! assert_eq!(div_rem(&a, &b)?, (&a / &b, &a % &b));
//! assert_eq!(to_str_radix(&a, 10)?, a.to_string());
//! # }
//! # Ok::<(), modsimd_bigint::Error>(())
//! ```
//!
//! # Memory
//! That crate lends no slice of its limbs, so operands and results are copied once. If memory cannot
//! be had for the operands' copies or for the work, that is an error, or a panic in [`mul`] and
//! [`square`]. But each value that is returned is allocated by `num-bigint`, which aborts the process
//! if that fails, as all its operations do.

mod arithmetic;
mod parts;
mod precomputed;
mod products;
mod radix;

pub use arithmetic::{div_rem, extended_gcd, gcd, inv_mod, pow, pow_mod, sqrt_rem};
pub use precomputed::{Divisor, ProductTree};
pub use products::{mul, mul_matrices, square};
pub use radix::{from_str_radix, to_str_radix};

/// `BigUint` or `BigInt`. The trait is sealed.
pub trait BigInteger: parts::Parts {
    /// The `BigInt` of the same version.
    type Signed: BigInteger;
}
