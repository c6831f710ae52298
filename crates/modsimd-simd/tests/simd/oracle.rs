//! Wide arithmetic, and the values to try it on.

use modsimd_simd::scalar::Float;
use modsimd_simd::{Lane, Word};

/// A lane that holds an integer.
pub trait Residue: Lane {
    fn new(value: u128) -> Self;
    /// The bits of the lane, so that `-0.0` differs from `0.0`.
    fn bits(self) -> u128 {
        bytemuck::cast::<Self, Self::Bits>(self).to_u128()
    }
}

macro_rules! residues {
    ($($lane:ty),*) => {$(
        impl Residue for $lane {
            fn new(value: u128) -> Self {
                value as u64 as Self
            }
        }
    )*};
}

residues!(u8, u16, u32, u64, f32, f64);

pub fn lanes<T: Residue>(values: &[u128]) -> Vec<T> {
    values.iter().map(|&value| T::new(value)).collect()
}

#[track_caller]
pub fn assert_lanes<T: Residue>(
    actual: &[T],
    expected: impl Fn(usize) -> u128,
    case: impl Fn() -> String,
) {
    for (i, &lane) in actual.iter().enumerate() {
        let expected = T::new(expected(i));
        assert!(
            lane.bits() == expected.bits() || (lane == expected && zeros_lose_their_sign()),
            "{lane:?}, not {expected:?}, at {i} in {}",
            case()
        );
    }
}

/// Valgrind emulates `c - ab` as `-(ab - c)`, which makes -0 of an exact 0. Its runner says so.
fn zeros_lose_their_sign() -> bool {
    std::env::var_os("MODSIMD_UNDER_VALGRIND").is_some()
}

/// A seeded stream of values below `2^64`.
pub fn random(seed: u128) -> impl Iterator<Item = u128> {
    let mut state = seed;
    std::iter::repeat_with(move || {
        state = state
            .wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645)
            .wrapping_add(1);
        state >> 64
    })
}

/// `len` residues, of which half lie at the ends or in the middle of their range.
pub fn residues(p: u128, len: usize, seed: u128) -> Vec<u128> {
    let edges = [0, 1, p / 2, p / 2 + 1, p - 1, p - 1, p.saturating_sub(2)];
    let pick = |x: u128| edges.get((x % 14) as usize).copied().unwrap_or(x ^ x >> 32) % p;
    random(seed).take(len).map(pick).collect()
}

/// Moduli below `2^bits`: the least, and those on both sides of every size where a kernel changes.
pub fn moduli(bits: u32) -> Vec<u128> {
    let mut moduli = vec![1, 2, 3, 6, 7, 49];
    let sizes = [
        11,
        25,
        30,
        31,
        32,
        50,
        51,
        52,
        53,
        56,
        bits - 2,
        bits - 1,
        bits,
    ];
    for (size, noise) in sizes.into_iter().zip(random(bits.into())) {
        let top = 1 << size;
        moduli.extend([top - 1, top, top + 1, top / 2 + noise % (top / 2)]);
    }
    // The first even moduli past the ranges of FMA and IFMA.
    moduli.extend((50..=53).map(|size| (1 << size) + 2));
    moduli.retain(|&p| p < 1 << bits);
    moduli.sort_unstable();
    moduli.dedup();
    moduli
}

/// The bits of the largest modulus in a float.
pub fn float_bits<F: Float>() -> u32 {
    F::FRACTION_BITS - 2
}

pub fn dot(a: impl IntoIterator<Item = u128>, b: impl IntoIterator<Item = u128>, p: u128) -> u128 {
    a.into_iter()
        .zip(b)
        .fold(0, |sum, (a, b)| (sum + a * b) % p)
}
