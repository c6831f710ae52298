//! Inputs, and answers that share no code with the library.

use modsimd_simd::Word;

/// Seeded words.
pub fn random(seed: u64) -> impl Iterator<Item = u64> {
    (1u64..).map(move |i| {
        let x = (seed << 32 ^ i).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ x >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x ^ x >> 32
    })
}

pub fn residues<W: Word>(len: usize, p: W, seed: u64) -> Vec<W> {
    random(seed)
        .take(len)
        .map(|x| W::from_u64(x % p.to_u64()))
        .collect()
}

/// The patterns that drive sums and differences to the ends of their ranges, and a random one.
pub fn extremes<W: Word>(len: usize, p: W) -> [Vec<W>; 6] {
    let pattern = |value: &dyn Fn(usize) -> W| (0..len).map(value).collect();
    let (top, half) = (p - W::ONE, p >> 1);
    let coins: Vec<u64> = random(7).take(len).collect();
    [
        pattern(&|_| top),
        pattern(&|i| if i % 2 == 0 { W::ZERO } else { top }),
        pattern(&|i| if i < len / 2 { top } else { W::ZERO }),
        pattern(&|i| half + W::from_u64(coins[i] & 1)),
        pattern(&|i| if coins[i] & 1 == 0 { W::ZERO } else { top }),
        residues(len, p, 1),
    ]
}

pub fn mul(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

pub fn pow(base: u64, exponent: u64, p: u64) -> u64 {
    let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
    bits.fold(1, |x, bit| {
        mul(
            mul(x, x, p),
            if exponent >> bit & 1 == 1 { base } else { 1 },
            p,
        )
    })
}

pub fn horner<W: Word>(coefficients: &[W], point: u64, p: u64) -> W {
    let step = |value: u128, c: &W| (value * u128::from(point) + c.to_u128()) % u128::from(p);
    W::from_u128(coefficients.iter().rev().fold(0, step))
}

/// `index` mirrored among the indices of a transform of `len`.
pub fn mirror(index: usize, len: usize) -> u64 {
    (0..len.next_power_of_two().ilog2())
        .fold(0, |mirrored, bit| 2 * mirrored + (index as u64 >> bit & 1))
}

/// The truncated transform of the paper, by its definition.
pub fn transform<W: Word>(coefficients: &[W], root: W, p: W) -> Vec<W> {
    let (len, root, p) = (coefficients.len(), root.to_u64(), p.to_u64());
    (0..len)
        .map(|i| horner(coefficients, pow(root, mirror(i, len), p), p))
        .collect()
}

/// The product modulo `x^len - sign` and `p`.
pub fn wrapped_product<W: Word>(a: &[W], b: &[W], len: usize, sign: i8, p: W) -> Vec<W> {
    let (mut product, p) = (vec![0u128; len], p.to_u128());
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            let term = a.to_u128() * b.to_u128() % p;
            product[(i + j) % len] += if i + j >= len && sign < 0 {
                p - term
            } else {
                term
            };
        }
    }
    product
        .into_iter()
        .map(|sum| W::from_u128(sum % p))
        .collect()
}
