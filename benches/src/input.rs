//! Seeded inputs. Equal arguments give equal values, so every row of a comparison can make its own.

use std::fmt::Debug;

pub use aligned_vec::AVec as Aligned;
use fastrand::Rng;

/// `len` uniform values below `modulus`, the same at every word size.
pub fn residues<W>(len: usize, modulus: W, seed: u64) -> Vec<W>
where
    W: Into<u128> + TryFrom<u128, Error: Debug>,
{
    let (mut rng, modulus) = (Rng::with_seed(seed), modulus.into());
    let mut next = || match u64::try_from(modulus) {
        Ok(modulus) => rng.u64(..modulus).into(),
        Err(_) => rng.u128(..modulus),
    };
    (0..len)
        .map(|_| W::try_from(next()).expect("a residue is below its modulus"))
        .collect()
}

/// The limbs of a uniform integer of exactly `bits` bits, least significant first.
pub fn integer(bits: usize, seed: u64) -> Vec<u64> {
    let mut rng = Rng::with_seed(seed);
    let mut limbs: Vec<u64> = (0..bits.div_ceil(64)).map(|_| rng.u64(..)).collect();
    if let Some(top) = limbs.last_mut() {
        *top = (*top | 1 << 63) >> (bits.next_multiple_of(64) - bits);
    }
    limbs
}

/// `len` uniform values in `[-1, 1)`.
pub fn reals(len: usize, seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    (0..len).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

/// A copy that starts on a cache line, as the paper's vectors do.
pub fn aligned<T: Clone>(values: &[T]) -> Aligned<T> {
    Aligned::from_slice(64, values)
}
