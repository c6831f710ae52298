//! Carry chains against 128-bit arithmetic.

use modsimd_simd::Isa;
use modsimd_simd::internal::CarryChains;

/// Random limbs, all ones, and runs of ones and zeros through which carries travel far.
fn patterns(len: usize, seed: u64) -> [Vec<u64>; 3] {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    let mut next = || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state
    };
    let random: Vec<u64> = (0..len).map(|_| next()).collect();
    let edges = [0, 0, 1, u64::MAX, u64::MAX, u64::MAX - 1];
    let runs = random.iter().map(|&x| edges[(x % 6) as usize]).collect();
    [random, vec![u64::MAX; len], runs]
}

fn product(a: &[u64], b: &[u64]) -> Vec<u64> {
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

fn combine(a: &[u64], b: &[u64], sign: i128) -> (Vec<u64>, bool) {
    let mut carry = 0;
    let limbs = a.iter().zip(b).map(|(&x, &y)| {
        let sum = carry + i128::from(x) + sign * i128::from(y);
        carry = sum >> 64;
        sum as u64
    });
    (limbs.collect(), carry != 0)
}

#[test]
fn sums_and_differences() {
    for chains in Isa::available().map(CarryChains::new) {
        for len in 0..70 {
            let mut one = vec![0; len];
            one.iter_mut().take(1).for_each(|limb| *limb = 1);
            let operands: Vec<_> = patterns(len, 1)
                .into_iter()
                .chain(patterns(len, 2))
                .chain([one, vec![0; len]])
                .collect();
            for (a, b) in operands
                .iter()
                .flat_map(|a| operands.iter().map(move |b| (a, b)))
            {
                let (mut out, mut acc) = (vec![7; len], a.clone());
                let carries = (
                    chains.add_into(&mut out, a, b),
                    chains.add_assign(&mut acc, b),
                );
                assert_eq!((out, carries.0), combine(a, b, 1), "{chains:?}");
                assert_eq!((acc, carries.1), combine(a, b, 1), "{chains:?}");

                let (mut out, mut acc) = (vec![7; len], a.clone());
                let borrows = (
                    chains.sub_into(&mut out, a, b),
                    chains.sub_assign(&mut acc, b),
                );
                assert_eq!((out, borrows.0), combine(a, b, -1), "{chains:?}");
                assert_eq!((acc, borrows.1), combine(a, b, -1), "{chains:?}");
            }
        }
    }
}

#[test]
fn products() {
    let small = (0..35).flat_map(|a| (0..=a).map(move |b| (a, b)));
    // 416 limbs fill the digit buffers of the IFMA product, and longer operands wrap its ring.
    for (a_len, b_len) in small.chain([(416, 416), (417, 417), (900, 416), (5, 1000)]) {
        for (a, b) in patterns(a_len, 3).iter().zip(&patterns(b_len, 4)) {
            let expected = product(a, b);
            for chains in Isa::available().map(CarryChains::new) {
                let mut out = vec![7; a_len + b_len];
                chains.mul_into(&mut out, a, b);
                assert!(out == expected, "{chains:?}, {a_len} by {b_len} limbs");
            }
        }
    }
}

#[test]
fn rows() {
    for chains in Isa::available().map(CarryChains::new) {
        for len in 0..27 {
            for (acc, a) in patterns(len, 6).iter().zip(&patterns(len, 7)) {
                for factor in [0, 1, 0x9e37_79b9_7f4a_7c15, u64::MAX] {
                    let row = product(a, &[factor]);
                    let padded = [acc, &[0][..]].concat();

                    let mut sum = acc.clone();
                    let carry = chains.add_mul(&mut sum, a, factor);
                    sum.push(carry);
                    assert_eq!(sum, combine(&padded, &row, 1).0, "{chains:?}");

                    let mut difference = acc.clone();
                    let borrow = chains.sub_mul(&mut difference, a, factor);
                    difference.push(borrow.wrapping_neg());
                    assert_eq!(difference, combine(&padded, &row, -1).0, "{chains:?}");
                }
            }
        }
    }
}

/// Builds `wide` from the multiple that must be added to it: `wide = high · 2^(64n) - q · modulus`.
#[test]
fn montgomery_reductions() {
    for chains in Isa::available().map(CarryChains::new) {
        for len in 1..20 {
            for (mut modulus, q) in patterns(len, 8).into_iter().zip(&patterns(len, 9)) {
                modulus[0] |= 1;
                let inverse =
                    (0..63).fold(1_u64, |x, _| x.wrapping_mul(x).wrapping_mul(modulus[0]));
                for high in patterns(len, 10) {
                    let sum = [vec![0; len], high.clone()].concat();
                    let (mut wide, wraps) = combine(&sum, &product(q, &modulus), -1);
                    let mut out = vec![7; len];
                    let carry =
                        chains.reduce_into(&mut out, &mut wide, &modulus, inverse.wrapping_neg());
                    assert_eq!((out, carry), (high, wraps), "{chains:?}");
                }
            }
        }
    }
}

#[test]
fn squares() {
    for len in (0..70).chain([416, 417]) {
        for a in &patterns(len, 5) {
            let expected = product(a, a);
            for chains in Isa::available().map(CarryChains::new) {
                let mut out = vec![7; 2 * len];
                chains.square_into(&mut out, a);
                assert!(out == expected, "{chains:?}, {len} limbs");
            }
        }
    }
}

#[test]
#[should_panic(expected = "differ in length")]
fn unequal_lengths_panic() {
    CarryChains::new(Isa::best()).add_assign(&mut [0; 40], &[0; 39]);
}

#[test]
#[should_panic(expected = "wrong length")]
fn short_product_panics() {
    CarryChains::new(Isa::best()).mul_into(&mut [0; 39], &[0; 20], &[0; 20]);
}
