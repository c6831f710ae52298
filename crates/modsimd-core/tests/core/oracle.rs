//! Slow arithmetic that shares nothing with the crate, and the values to try it on.

use std::fmt::Debug;

use modsimd_core::{Error, Reduction, Word};

/// Modulo `p`, where 0 stands for `2^128`.
pub fn add(x: u128, y: u128, p: u128) -> u128 {
    let (sum, carry) = x.overflowing_add(y);
    if carry || sum >= p {
        sum.wrapping_sub(p)
    } else {
        sum
    }
}

/// By the machine's remainder if the product fits, and else by doubling and adding.
pub fn mul(x: u128, y: u128, p: u128) -> u128 {
    if let Some(product) = x.checked_mul(y) {
        return product % p;
    }
    (0..128).rev().fold(0, |sum, bit| {
        add(add(sum, sum, p), (y >> bit & 1) * (x % p), p)
    })
}

/// `low + high · 2^n` modulo `p`.
pub fn reduce_wide<W: Word>(low: W, high: W, p: W) -> W {
    let p = p.to_u128();
    let radix = add(W::MAX.to_u128() % p, 1 % p, p);
    W::from_u128(add(low.to_u128() % p, mul(high.to_u128(), radix, p), p))
}

/// A seeded stream of words.
pub fn random<W: Word>(seed: u128) -> impl Iterator<Item = W> {
    let mut state = seed;
    std::iter::repeat_with(move || {
        state = state
            .wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645)
            .wrapping_add(1);
        W::from_u128(state ^ state >> 64)
    })
}

/// Moduli of up to `bits` bits: small ones, those around powers of two, and random ones.
pub fn moduli<W: Word>(bits: u32) -> Vec<W> {
    let limit = u128::MAX >> (128 - bits);
    let sizes = (4..=bits).filter(|&k| k + 3 >= bits || k.abs_diff(W::BITS / 2) < 2 || k % 13 == 0);
    let mut moduli: Vec<u128> = (1..=17).chain((50..=53).map(|k| (1 << k) + 2)).collect();
    for (size, noise) in sizes.zip(random::<u128>(1)) {
        let (half, top) = (1 << (size - 1), u128::MAX >> (128 - size));
        moduli.extend([
            half,
            half + 1,
            half + 3,
            top - 2,
            top - 1,
            top,
            half | (noise & top),
        ]);
    }
    moduli
        .into_iter()
        .filter(|&p| p <= limit)
        .map(W::from_u128)
        .collect()
}

/// Residues at both ends and in the middle, and random ones.
pub fn residues<W: Word>(p: W) -> Vec<W> {
    let p = p.to_u128();
    let edges = [0, 1, 2, p / 2, p / 2 + 1, p.saturating_sub(2), p - 1];
    edges
        .into_iter()
        .chain(random(p).take(6))
        .map(|x| W::from_u128(x % p))
        .collect()
}

/// Checks the ring operations of `R` modulo `p` on all pairs of `values`.
pub fn check_ring<R: Reduction>(p: R::Word, values: &[R::Word]) {
    let r = R::new(p).unwrap();
    assert_eq!(r.modulus(), p);
    let encoded: Vec<_> = values.iter().map(|&x| (x.to_u128(), r.encode(x))).collect();
    let p = p.to_u128();
    let element = |x| r.encode(Word::from_u128(x));
    for &(x, ex) in &encoded {
        assert_eq!(r.decode(ex).to_u128(), x, "{r:?}");
        assert_eq!(r.neg(ex), element((p - x) % p), "-{x}, {r:?}");
        assert_eq!(r.pow(ex, 0), element(1 % p), "{x}^0, {r:?}");
        assert_eq!(
            r.pow(ex, 3),
            element(mul(mul(x, x, p), x, p)),
            "{x}^3, {r:?}"
        );
        for &(y, ey) in &encoded {
            assert_eq!(r.add(ex, ey), element(add(x, y, p)), "{x} + {y}, {r:?}");
            assert_eq!(r.add(r.sub(ex, ey), ey), ex, "{x} - {y}, {r:?}");
            assert_eq!(r.mul(ex, ey), element(mul(x, y, p)), "{x} * {y}, {r:?}");
        }
    }
}

/// Checks that `new` takes the largest modulus of `bits` bits, and refuses the next and 0.
pub fn check_range<T: Debug, W: Word>(new: impl Fn(W) -> Result<T, Error>, bits: u32) {
    let first = 1 << bits;
    let error = new(W::from_u128(first)).unwrap_err();
    assert!(
        matches!(error, Error::ModulusTooLarge { modulus, limit, .. } if (modulus, limit) == (first, first - 1)),
        "{error:?}"
    );
    assert_eq!(new(W::ZERO).unwrap_err(), Error::ZeroModulus);
    new(W::from_u128(first - 1)).unwrap();
}
