//! Inputs, and checks that share no code with the crate.

use modsimd_bigint::{Algorithm, Integers, Isa};

pub const ALGORITHMS: [Algorithm; 5] = [
    Algorithm::Auto,
    Algorithm::Schoolbook,
    Algorithm::Karatsuba { from: 0 },
    Algorithm::Transform,
    Algorithm::PaperPrimes,
];

pub fn on_every_level() -> impl Iterator<Item = Integers> {
    Isa::available().map(|isa| Integers::new().with_isa(isa))
}

pub fn random(len: usize, seed: u64) -> Vec<u64> {
    let mix = |i: u64| {
        let x = (i + (seed << 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ x >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x ^ x >> 29
    };
    (1..=len as u64).map(mix).collect()
}

/// Runs of zeros and ones, through which carries travel far.
pub fn runs(len: usize, seed: u64) -> Vec<u64> {
    let edges = [0, 0, 1, 1 << 63, u64::MAX - 1, u64::MAX, u64::MAX, u64::MAX];
    let choices = random(len, seed);
    (0..len)
        .map(|i| edges[choices[i >> (seed % 5)] as usize % 8])
        .collect()
}

pub fn schoolbook(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    for (i, &x) in a.iter().enumerate() {
        let mut carry = 0;
        for (j, &y) in b.iter().enumerate() {
            carry += u128::from(x) * u128::from(y) + u128::from(out[i + j]);
            out[i + j] = carry as u64;
            carry >>= 64;
        }
        out[i + b.len()] = carry as u64;
    }
    out
}

/// Whether `product` has the right length, and is `a · b` modulo two primes.
pub fn has_right_residues(product: &[u64], a: &[u64], b: &[u64]) -> bool {
    let agrees = |prime: u128| {
        let residue = |limbs: &[u64]| {
            limbs
                .iter()
                .rfold(0, |high, &limb| (high << 64 | u128::from(limb)) % prime)
        };
        residue(product) == residue(a) * residue(b) % prime
    };
    product.len() == a.len() + b.len() && agrees((1 << 64) - 59) && agrees((1 << 63) - 25)
}

/// `(B^long - 1)(B^short - 1)`, where `B = 2^64` and `long >= short >= 1`.
pub fn product_of_all_ones(long: usize, short: usize) -> Vec<u64> {
    let mut out = vec![u64::MAX; long + short];
    out[..short].fill(0);
    out[0] = 1;
    out[long] -= 1;
    out
}
