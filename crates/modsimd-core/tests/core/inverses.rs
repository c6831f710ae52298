//! Inverses for moduli and values of every length.

use modsimd_core::{Error, Modulus, Word};

use crate::oracle::{mul, random};

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn check<W: Word>(x: u128, p: u128) {
    let result = Modulus::new(W::from_u128(p)).unwrap().inv(W::from_u128(x));
    let is_right = match result.map(W::to_u128) {
        Ok(inverse) => inverse < p && mul(x % p, inverse, p) == 1 % p,
        Err(error) => matches!(error, Error::NotInvertible { .. }) && gcd(x, p) > 1,
    };
    assert!(is_right, "1 / {x} mod {p}, {} bits: {result:?}", W::BITS);
}

fn check_width<W: Word>() {
    let max = W::MAX.to_u128();
    let mut words = random::<W>(W::BITS.into()).map(W::to_u128);
    let mut word = || words.next().unwrap();
    for shift in 0..W::BITS {
        let top = max >> shift;
        let half = top / 2 + 1;
        let any = half | word() & top;
        for p in [half, half | 1, half | half >> 1, top, any | 1, any & !1] {
            let p = p.max(1);
            let edges = [0, 1, 2, 3, p / 2, p / 2 + 1, p - 1, p, max - 1, max];
            edges.into_iter().for_each(|x| check::<W>(x, p));
            for bit in (shift % 8..W::BITS).step_by(8) {
                // Long runs of zeros, in the value or in its difference from the modulus.
                for x in [1 << bit, p.abs_diff(1 << bit), word() >> bit] {
                    check::<W>(x, p);
                }
            }
        }
        // A common factor of this length. Those of the form 2^k + 1 look like 1 in their low bits.
        for factor in [half, half | 1, any | 1] {
            let [x, p] = [word(), word()].map(|word| (word / factor).max(1) * factor);
            for (x, p) in [(x, p), (factor, p), (x, factor)] {
                check::<W>(x, p);
            }
        }
    }
    // Fibonacci's numbers take the most divisions.
    let (mut x, mut p) = (1_u128, 1);
    while let Some(next) = x.checked_add(p).filter(|&next| next <= max) {
        (x, p) = (p, next);
        check::<W>(x, p);
        check::<W>(p, x);
    }
}

#[test]
fn inverses_of_every_length_at_every_width() {
    check_width::<u8>();
    check_width::<u16>();
    check_width::<u32>();
    check_width::<u64>();
    check_width::<u128>();
}

#[test]
fn inverses_of_all_bytes_in_every_word() {
    for (x, p) in (0..256).flat_map(|x| (1..256).map(move |p| (x, p))) {
        check::<u8>(x, p);
        check::<u16>(x, p);
        check::<u32>(x, p);
        check::<u64>(x, p);
        check::<u128>(x, p);
    }
}
