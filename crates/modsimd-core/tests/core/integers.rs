//! The integer reductions, at every width.

use modsimd_core::{
    Barrett, BarrettHalf, Error, Factor, FactorHalf, Modulus, Montgomery, ProductSum, Reduction,
    Word,
};
use quickcheck::{Gen, QuickCheck};

use crate::oracle::{self, check_range, check_ring, moduli, residues};

/// Runs every reduction that serves `p` on all pairs of `values`.
fn check_modulus<W: Word>(p: W, values: &[W]) {
    let spare = p.leading_zeros();
    check_ring::<Modulus<W>>(p, values);
    check_ring::<Barrett<W, 0>>(p, values);
    if spare >= 1 {
        check_ring::<Barrett<W, 1>>(p, values);
    }
    if spare >= 2 {
        check_ring::<Barrett<W, 2>>(p, values);
    }
    if spare > W::BITS / 2 {
        check_ring::<BarrettHalf<W>>(p, values);
    }
    if p & W::ONE == W::ONE {
        check_ring::<Montgomery<W, 0>>(p, values);
        if spare >= 1 {
            check_ring::<Montgomery<W, 1>>(p, values);
        }
    }
    check_factors(p, values);
    check_wide(p, values);
    check_inverses(p, values);
}

fn check_factors<W: Word>(p: W, values: &[W]) {
    let product = |x: W, y: W| W::from_u128(oracle::mul(x.to_u128(), y.to_u128(), p.to_u128()));
    let modulus = Modulus::new(p).unwrap();
    for &y in values {
        let full = Factor::<W, 0>::new(y, p).unwrap();
        let (multiple, high) = full.quotient().mul_wide(p);
        let gap = (
            W::ZERO.wrapping_sub(multiple),
            high + W::from_u64((multiple != W::ZERO).into()),
        );
        assert!(gap.0 < p && gap.1 == y, "{full:?}");
        let (spare, half) = (Factor::<W, 1>::new(y, p), FactorHalf::new(y, p));
        let montgomery = Montgomery::<W, 0>::new(p).map(|r| r.prepare(r.encode(y)));
        for x in values.iter().flat_map(|&x| [x, !x]) {
            let expected = product(x, y);
            assert_eq!(full.mul(x), expected, "{x} * {full:?}");
            assert_eq!(modulus.mul(x, y), expected, "{x} * {y} mod {p}");
            assert!(
                spare.iter().all(|f| f.mul(x) == expected),
                "{x} * {spare:?}"
            );
            assert!(
                montgomery.iter().all(|f| f.mul(x) == expected),
                "{x} * {montgomery:?}"
            );
            assert!(
                x >= p || half.iter().all(|f| f.mul(x) == expected),
                "{x} * {half:?}"
            );
        }
    }
}

/// Reductions of words and double words, up to the end of each one's range.
fn check_wide<W: Word>(p: W, values: &[W]) {
    fn barrett<W: Word, const SPARE: u32>(p: W, low: W, high: W) {
        let Ok(r) = Barrett::<W, SPARE>::new(p) else {
            return;
        };
        let carried = (high << 1) << (W::BITS - 1 - SPARE);
        let (low, high) = ((low >> SPARE) | carried, high >> SPARE);
        let expected = oracle::reduce_wide(low, high, p);
        assert_eq!(r.reduce_wide(low, high), expected, "({low}, {high}), {r:?}");
    }
    let (modulus, half) = (Modulus::new(p).unwrap(), BarrettHalf::new(p));
    for low in values.iter().flat_map(|&x| [x, !x]) {
        assert_eq!(modulus.reduce(low), low % p, "{low} mod {p}");
        assert!(
            half.iter().all(|r| r.reduce(low >> 1) == (low >> 1) % p),
            "{low}, {half:?}"
        );
        for &high in values {
            for high in [high, !high] {
                let expected = oracle::reduce_wide(low, high, p);
                assert_eq!(
                    modulus.reduce_wide(low, high),
                    expected,
                    "({low}, {high}) mod {p}"
                );
            }
            barrett::<W, 0>(p, low, high);
            barrett::<W, 1>(p, low, high);
            barrett::<W, 2>(p, low, high);
        }
    }
}

fn check_inverses<W: Word>(p: W, values: &[W]) {
    fn gcd(a: u128, b: u128) -> u128 {
        if b == 0 { a } else { gcd(b, a % b) }
    }
    let modulus = Modulus::new(p).unwrap();
    for &x in values {
        let (inverse, x, p) = (modulus.inv(x), x.to_u128(), p.to_u128());
        if gcd(x, p) == 1 {
            let inverse = inverse.unwrap().to_u128();
            assert!(
                inverse < p && oracle::mul(x, inverse, p) == 1 % p,
                "1 / {x} mod {p}"
            );
        } else {
            assert!(matches!(inverse, Err(Error::NotInvertible { value, .. }) if value == x));
        }
    }
}

macro_rules! at_every_width {
    ($check:ident) => {{
        $check::<u8>();
        $check::<u16>();
        $check::<u32>();
        $check::<u64>();
        $check::<u128>();
    }};
}

#[test]
#[ignore = "slow"]
fn eight_bits_exhaustively() {
    for p in 1..=u8::MAX {
        check_modulus(p, &(0..p).collect::<Vec<_>>());
    }
}

#[test]
fn edge_moduli() {
    fn check<W: Word>() {
        for p in moduli::<W>(W::BITS) {
            check_modulus(p, &residues(p)[if W::BITS == 128 { 4..9 } else { 0..13 }]);
        }
    }
    at_every_width!(check);
}

#[test]
fn random_moduli() {
    fn property(p: u128, shift: u8, x: u128, y: u128) {
        fn check<W: Word>(p: u128, shift: u8, values: [u128; 2]) {
            let p = (W::from_u128(p) >> (u32::from(shift) % W::BITS)).max(W::ONE);
            check_modulus(p, &values.map(|x| W::from_u128(x) % p));
        }
        check::<u16>(p, shift, [x, y]);
        check::<u32>(p, shift, [x, y]);
        check::<u64>(p, shift, [x, y]);
        check::<u128>(p, shift, [x, y]);
    }
    let mut runner = QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 2014))
        .tests(500);
    runner.quickcheck(property as fn(u128, u8, u128, u128));
}

#[test]
fn the_power_of_two() {
    fn check<W: Word>() {
        let m = Modulus::<W>::wrapping();
        let values = [residues(W::MAX), vec![W::MAX]].concat();
        for &x in &values {
            assert_eq!(
                (m.reduce(x), m.add(m.neg(x), x), m.pow(x, 0)),
                (x, W::ZERO, W::ONE)
            );
            let unit = m.inv(x).map(|inverse| inverse.wrapping_mul(x)).ok();
            assert_eq!(unit, (x & W::ONE == W::ONE).then_some(W::ONE), "1 / {x}");
            for &y in &values {
                assert_eq!(m.add(x, y), x.wrapping_add(y));
                assert_eq!(m.sub(x, y), x.wrapping_sub(y));
                assert_eq!(m.mul(x, y), x.wrapping_mul(y));
                assert_eq!(m.reduce_wide(x, y), x);
            }
        }
        assert_eq!(m.to_string(), format!("2^{}", W::BITS));
        assert_eq!(Montgomery::<W, 0>::try_from(m), Err(Error::EvenModulus));
    }
    at_every_width!(check);
}

#[test]
fn a_modulus_from_its_largest_residue() {
    fn check<W: Word>() {
        for p in [W::ONE, W::from_u64(97), W::MAX] {
            assert_eq!(Ok(Modulus::from_max_residue(p - W::ONE)), Modulus::new(p));
        }
        assert_eq!(Modulus::from_max_residue(W::MAX), Modulus::wrapping());
    }
    at_every_width!(check);
}

#[test]
fn sums_of_extreme_products() {
    fn check<W: Word>() {
        for p in [
            W::ONE,
            W::from_u64(3),
            W::MAX >> 1,
            (W::MAX >> 1) + W::from_u64(2),
            W::MAX,
        ] {
            let (m, wide) = (Modulus::new(p).unwrap(), p.to_u128());
            for x in [p - W::ONE, p >> 1, (p >> 1) + W::ONE, W::MAX] {
                let square = oracle::mul(x.to_u128(), x.to_u128(), wide);
                let (mut sum, mut expected) = (ProductSum::default(), 0);
                for terms in 0..600 {
                    assert_eq!(
                        sum.reduce(&m).to_u128(),
                        expected,
                        "{terms} of {x}² mod {p}"
                    );
                    sum.add_product(x, x);
                    expected = oracle::add(expected, square, wide);
                }
            }
        }
    }
    at_every_width!(check);
}

#[test]
fn each_reduction_refuses_the_first_modulus_past_its_range() {
    fn check<W: Word>() {
        check_range(Barrett::<W, 1>::new, W::BITS - 1);
        check_range(Barrett::<W, 2>::new, W::BITS - 2);
        check_range(BarrettHalf::<W>::new, W::BITS / 2 - 1);
        check_range(|p| Factor::<W, 1>::new(W::MAX, p), W::BITS - 1);
        check_range(|p| FactorHalf::new(W::MAX, p), W::BITS / 2);
        assert_eq!(Modulus::new(W::ZERO), Err(Error::ZeroModulus));
        // The first modulus past Montgomery's range is even, so the next one is tried.
        let (last, first) = (W::MAX >> 1, (W::MAX >> 1) + W::from_u64(2));
        Montgomery::<W, 1>::new(last).unwrap();
        assert!(matches!(
            Montgomery::<W, 1>::new(first),
            Err(Error::ModulusTooLarge { modulus, limit, .. })
                if (modulus, limit) == (first.to_u128(), last.to_u128())
        ));
        assert_eq!(Montgomery::<W, 1>::new(W::ZERO), Err(Error::ZeroModulus));
        assert_eq!(
            Montgomery::<W, 0>::new(W::from_u64(10)),
            Err(Error::EvenModulus)
        );
    }
    at_every_width!(check);
}

/// Inputs on which other libraries, or the paper's listings as printed, go wrong.
#[test]
fn known_faults() {
    check_modulus::<u8>(6, &[2, 3]);
    check_modulus::<u8>(68, &[63, 67]);
    check_modulus::<u8>(226, &[223, 225]);
    check_modulus::<u8>(241, &[235, 238]);
    check_modulus::<u16>(60051, &[59993, 59867]);
    check_modulus::<u32>(0x7fe0_1001, &[0x6e63_593a, 0x7fe0_1000]);
    check_modulus::<u32>(2_147_483_645, &[2_108_706_245, 2_092_889_478]);
    check_modulus::<u32>(4_026_531_840, &residues(4_026_531_840));
    assert_eq!(
        Barrett::<u32, 1>::new(0x7fe0_1001)
            .unwrap()
            .square(0x6e63_593a),
        364_272_609
    );
    let m = Modulus::<u64>::new(4_503_599_627_370_486).unwrap();
    assert_eq!(
        m.mul(3_780_255_914_740_878, 3_724_197_286_470_134),
        229_641_522_601_752
    );
    let m = Modulus::<u64>::new(1_099_511_480_321).unwrap();
    assert_eq!(m.reduce(124_498_721_298_790), 253_924_022_517);
    let m = Modulus::new(1_u32).unwrap();
    assert_eq!((m.one(), m.pow(5, 0), m.neg(0), m.inv(7)), (0, 0, 0, Ok(0)));
}
