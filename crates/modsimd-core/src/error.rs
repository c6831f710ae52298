//! Why a modulus or an operand was refused.

/// Why a modulus or an operand was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0.
    #[error("the modulus is 0; it must be at least 1 (`Modulus::wrapping` computes modulo 2^n)")]
    ZeroModulus,
    /// The modulus is past the range of the chosen reduction.
    #[error("the modulus {modulus} is too large for this reduction, which ends at {limit}")]
    #[non_exhaustive]
    ModulusTooLarge {
        /// The modulus given.
        modulus: u128,
        /// The largest modulus that the reduction serves.
        limit: u128,
    },
    /// Montgomery's form was asked for with an even modulus.
    #[error("the modulus is even, and Montgomery's reduction needs an odd one")]
    EvenModulus,
    /// The value shares a factor with the modulus.
    #[error("{value} has no inverse: it shares a factor with the modulus")]
    #[non_exhaustive]
    NotInvertible {
        /// The value, reduced.
        value: u128,
    },
    /// A prime was needed.
    #[error("{modulus} is not prime")]
    #[non_exhaustive]
    NotPrime {
        /// The number given.
        modulus: u64,
    },
    /// The order does not divide `prime - 1`.
    #[error("no root of unity of order {order} modulo {prime}: the order must divide {prime} - 1")]
    #[non_exhaustive]
    NoRootOfUnity {
        /// The order asked for.
        order: u64,
        /// The prime.
        prime: u64,
    },
    /// A text is not a decimal integer.
    #[error("not a decimal integer: a digit was expected at byte {position}")]
    #[non_exhaustive]
    ExpectedDigit {
        /// The offset of the first byte that does not fit, or the length if the digits are missing.
        position: usize,
    },
}
