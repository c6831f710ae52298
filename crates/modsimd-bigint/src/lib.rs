//! Fast exact products of big integers and of integer matrices.

#![forbid(unsafe_code)]

mod karatsuba;
mod limbs;

use karatsuba::Karatsuba;
use modsimd_simd::{CarryChains, Isa};

/// The product of two natural numbers, in `a.len() + b.len()` limbs, least significant first.
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    let mut scratch = vec![0; Karatsuba::scratch_len(a.len().max(b.len()), a.len().min(b.len()))];
    karatsuba().mul(&mut out, a, b, &mut scratch);
    out
}

/// The square of a natural number, in `2 * a.len()` limbs.
pub fn square(a: &[u64]) -> Vec<u64> {
    let mut out = vec![0; 2 * a.len()];
    let mut scratch = vec![0; Karatsuba::scratch_len(a.len(), a.len())];
    karatsuba().square(&mut out, a, &mut scratch);
    out
}

fn karatsuba() -> Karatsuba {
    Karatsuba {
        chains: CarryChains::new(Isa::best()),
        mul_from: 32,
        square_from: 48,
    }
}
