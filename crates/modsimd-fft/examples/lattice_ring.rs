//! The step `t = A s + e` of a module-lattice key, in the ring of ML-KEM.
//!
//! This shows the ring type. Nothing in modsimd is constant-time, so keep real secrets out of it.

use modsimd_fft::{Error, NttRing};

const Q: u16 = 3329;
const N: usize = 256;
const RANK: usize = 3;

/// Stands in for a sampler.
fn element(seed: usize, bound: usize) -> Vec<u16> {
    (0..N)
        .map(|i| ((seed * N + i).pow(2) % bound) as u16)
        .collect()
}

fn main() -> Result<(), Error> {
    let ring = NttRing::negacyclic(Q, N)?;
    let secret = (0..RANK)
        .map(|j| ring.forward(&element(j, 3)))
        .collect::<Result<Vec<_>, _>>()?;
    for i in 0..RANK {
        let mut sum = ring.forward(&element(10 + i, 3))?;
        for (j, s) in secret.iter().enumerate() {
            let a = ring.forward(&element(20 + RANK * i + j, Q.into()))?;
            ring.mul_add_assign(&mut sum, &a, s)?;
        }
        println!("t[{i}] starts with {:?}", &ring.inverse(&sum)?[..4]);
    }
    Ok(())
}
