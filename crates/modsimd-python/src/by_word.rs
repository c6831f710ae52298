//! The choice between 32-bit and 64-bit words.

use modsimd_simd::Modulus;

/// Something for one modulus, in the smaller of two words that holds its residues.
pub enum ByWord<A, B> {
    U32(A),
    U64(B),
}

pub type AnyModulus = ByWord<Modulus<u32>, Modulus<u64>>;

impl AnyModulus {
    /// The modulus is one more than `max_residue`, so that it may be `2^64`.
    pub fn from_max_residue(max_residue: u64) -> Self {
        match u32::try_from(max_residue) {
            Ok(max_residue) => Self::U32(Modulus::from_max_residue(max_residue)),
            Err(_) => Self::U64(Modulus::from_max_residue(max_residue)),
        }
    }
}

/// Evaluates the same expression for either case of a [`ByWord`].
macro_rules! by_word {
    ($value:expr, $name:ident => $body:expr) => {
        match $value {
            $crate::by_word::ByWord::U32($name) => $body,
            $crate::by_word::ByWord::U64($name) => $body,
        }
    };
}
pub(crate) use by_word;
