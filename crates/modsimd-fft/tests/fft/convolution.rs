//! `Convolution` against schoolbook products and closed forms.

use crate::oracle::{self, extremes, horner, residues, wrapped_product};
use crate::pipeline::{
    Signed, convolutions, exact, matrix_product, planned, product, recipes, reduced,
};
use crate::transforms::primes_around;
use modsimd_core::Modulus;
use modsimd_fft::internal::{self, Primes, Recipe, Request, Second};
use modsimd_fft::{Isa, Scratch};

const MODULI: [u64; 12] = [
    1,
    17,
    469762049,
    1000000007,
    2013265921,
    1 << 31,
    4293918721,
    1108307720798209,
    4611686018425815041,
    1 << 63,
    0xffff_ffff_0000_0001,
    u64::MAX - 58,
];

#[test]
fn products_match_schoolbook() {
    let mut scratch = Scratch::new();
    for m in MODULI {
        for (a_len, b_len) in [
            (1, 1),
            (2, 1),
            (1, 4),
            (5, 4),
            (9, 9),
            (17, 17),
            (40, 25),
            (3, 200),
            (130, 128),
            (100, 230),
        ] {
            let (a, b) = (&residues(a_len, m, 1)[..], &residues(b_len, m, 2)[..]);
            let expected = wrapped_product(a, b, a_len + b_len - 1, 1, m);
            for convolution in convolutions(Request::new(a_len, b_len, m - 1).modulo(m)) {
                assert_eq!(
                    reduced(
                        convolution
                            .mul(&a, Second::Fresh(&b), &mut scratch)
                            .unwrap(),
                        m
                    ),
                    expected,
                    "{convolution:?}"
                );
                let b = convolution.forward(&b, &mut Scratch::new()).unwrap();
                assert_eq!(
                    reduced(
                        convolution.mul(&a, Second::Kept(&b), &mut scratch).unwrap(),
                        m
                    ),
                    expected,
                    "{convolution:?}"
                );
            }
        }
    }
}

#[test]
fn sums_of_products_hold_at_the_ends_of_their_ranges() {
    let mut scratch = Scratch::new();
    for p in [30, 31, 50, 62].into_iter().flat_map(primes_around) {
        for a in extremes(70, p) {
            let expected = wrapped_product(&a, &a, 139, 1, p);
            for isa in Isa::available() {
                let request = Request::new(70, 70, p - 1)
                    .modulo(p)
                    .with_primes(Primes::Modulus)
                    .with_isa(isa);
                assert_eq!(
                    reduced(
                        planned(request)
                            .mul(&&a[..], Second::Same, &mut scratch)
                            .unwrap(),
                        p
                    ),
                    expected
                );
            }
        }
        // A constant has the same value at every point, so each sum is of equal extreme terms.
        for (value, inner) in [p - 1, p / 2, p / 2 + 1]
            .into_iter()
            .flat_map(|value| [1, 8, 9, 16, 17, 70].map(|inner| (value, inner)))
        {
            for isa in Isa::available() {
                let request = Request::new(1, 1, p - 1)
                    .modulo(p)
                    .with_primes(Primes::Modulus)
                    .matrices([1, inner, 1])
                    .with_isa(isa);
                let entries = vec![std::slice::from_ref(&value); inner];
                let expected = oracle::mul(oracle::mul(value, value, p), inner as u64, p);
                assert_eq!(
                    matrix_product(&planned(request), [1, inner, 1], &entries, &entries, p),
                    [[expected]]
                );
            }
        }
    }
}

#[test]
fn wrapped_products_match_schoolbook() {
    let mut scratch = Scratch::new();
    for m in [17, 998244353, 1000000007, 1108307720798209, u64::MAX] {
        for len in [1, 2, 4, 8, 16, 32, 64, 128] {
            let (a, b) = (&residues(len, m, 3)[..], &residues(len - len / 4, m, 4)[..]);
            let request = Request::new(len, len, m - 1).modulo(m);
            for (request, sign) in [(request.cyclic(len), 1), (request.negacyclic(len), -1)] {
                let expected = wrapped_product(a, b, len, sign, m);
                for convolution in convolutions(request) {
                    assert_eq!(
                        reduced(
                            convolution
                                .mul(&a, Second::Fresh(&b), &mut scratch)
                                .unwrap(),
                            m
                        ),
                        expected,
                        "{convolution:?}"
                    );
                }
            }
        }
    }
}

/// Long enough to leave the cache; checked by evaluating both sides at a point.
fn check_long(m: u64, a_len: usize, b_len: usize, plans: impl Fn(Request) -> Vec<Recipe>) {
    let (a, b) = (&residues(a_len, m, 5)[..], &residues(b_len, m, 6)[..]);
    let expected = oracle::mul(horner(a, 12345, m), horner(b, 12345, m), m);
    for recipe in plans(Request::new(a_len, b_len, m - 1).modulo(m)) {
        assert_eq!(
            horner(&product(&recipe, a, b, m), 12345, m),
            expected,
            "{recipe:?}"
        );
    }
}

#[test]
fn long_products_agree_at_a_point() {
    let on_each_level = |request: Request| {
        Isa::available()
            .map(|isa| Recipe::new(&request.with_isa(isa)).unwrap())
            .collect()
    };
    for (m, a_len, b_len) in [
        (469762049, 40000, 30001),
        (1000000007, 2049, 2049),
        (12289, 3000, 5000),
        (u64::MAX - 58, 100, 34000),
        (u64::MAX - 58, 34000, 100),
    ] {
        check_long(m, a_len, b_len, on_each_level);
    }
}

#[test]
#[ignore = "slow"]
fn very_long_products_agree_at_a_point() {
    for m in [
        12289,
        998244353,
        1000000007,
        2013265921,
        1108307720798209,
        u64::MAX - 58,
    ] {
        for (a_len, b_len) in [
            (1 << 16, 1 << 16),
            (100, 1 << 19),
            ((1 << 18) + 1, (1 << 18) + 1),
            (700_001, 650_000),
        ] {
            check_long(m, a_len, b_len, |request| recipes(request).collect());
        }
    }
    // Past the prime's own roots of unity, and past those that whole leaves reach.
    for len in [5 << 20, 9 << 20] {
        check_long(998244353, len, len, |request| {
            vec![Recipe::new(&request).unwrap()]
        });
    }
}

#[test]
fn each_number_of_primes_is_exact_at_its_largest_bound() {
    let (len, mut scratch) = (37, Scratch::new());
    for (primes, signed) in [Primes::Bits30, Primes::Bits50]
        .into_iter()
        .flat_map(|primes| [(primes, false), (primes, true)])
    {
        let request = |largest| {
            let request = Request::new(len, len, largest).with_primes(primes);
            if signed { request.signed() } else { request }
        };
        for count in 1..=5 {
            let fits =
                |largest: &u64| Recipe::new(&request(*largest)).unwrap().primes().len() <= count;
            let largest = (0..64).rev().fold(0, |largest, bit| {
                Some(largest | 1 << bit).filter(fits).unwrap_or(largest)
            });
            let ones = Signed(&vec![largest; len], false);
            let expected = (0..2 * len - 1).map(|i| {
                let (low, high) = (u128::from(largest).pow(2))
                    .carrying_mul((i + 1).min(2 * len - 1 - i) as u128, 0);
                if signed {
                    (
                        low.wrapping_neg(),
                        (!high).wrapping_add((low == 0).into()) as u64,
                    )
                } else {
                    (low, high as u64)
                }
            });
            for isa in Isa::available() {
                let convolution = planned(request(largest).with_isa(isa));
                let product = convolution
                    .mul(&ones, Second::Fresh(&Signed(ones.0, signed)), &mut scratch)
                    .unwrap();
                assert!(
                    exact(product).into_iter().eq(expected.clone()),
                    "{convolution:?}"
                );
            }
        }
    }
}

#[test]
fn signed_and_narrow_words_give_exact_values() {
    let a: Vec<i64> = [i64::MIN, i64::MAX, -1, 0]
        .into_iter()
        .chain(oracle::random(1).take(40).map(|x| x as i64))
        .collect();
    let b: Vec<u32> = [u32::MAX]
        .into_iter()
        .chain(oracle::random(2).take(30).map(|x| x as u32))
        .collect();
    let mut expected = vec![0i128; a.len() + b.len() - 1];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        expected[i + j] += i128::from(a[i]) * i128::from(b[j]);
    }
    for convolution in convolutions(Request::new(a.len(), b.len(), 1 << 63).signed()) {
        let mut scratch = Scratch::new();
        let product = convolution
            .mul(&internal::Signed(&a), Second::Fresh(&&b[..]), &mut scratch)
            .unwrap();
        assert!(
            exact(product)
                .into_iter()
                .eq(expected.iter().map(|&x| (x as u128, (x >> 127) as u64))),
            "{convolution:?}"
        );
        for m in [
            1,
            1000,
            1 << 31,
            (1 << 31) + 1,
            1 << 63,
            (1 << 63) + 1,
            u64::MAX,
        ] {
            assert!(
                reduced(product, m)
                    .into_iter()
                    .eq(expected.iter().map(|x| x.rem_euclid(m.into()) as u64)),
                "{m}"
            );
        }
        let (mut bytes, mut words) = (vec![0u8; expected.len()], vec![0u64; expected.len()]);
        product.reduce_into(&mut bytes, 0, &Modulus::wrapping());
        product.reduce_into(&mut words, 0, &Modulus::wrapping());
        assert!(
            expected
                .iter()
                .zip(bytes)
                .zip(words)
                .all(|((&x, byte), word)| (x as u8, x as u64) == (byte, word))
        );
    }
}

/// Modulo a 64-bit word, three primes hold sums of `2^22` products of the largest values, and of
/// three times as many that are uniformly random.
#[test]
#[ignore = "slow"]
fn the_operands_norms_spare_a_prime_only_where_that_is_exact() {
    let (m, len) = (u64::MAX - 58, 5 << 20);
    let recipe = Recipe::new(&Request::new(len, len, m - 1).with_primes(Primes::Bits50)).unwrap();
    if recipe.pieces() != [1, 1] {
        return eprintln!("skipped: on this level the product is cut to save memory");
    }
    assert_eq!(recipe.primes().len(), 4);
    // The most values that three primes hold are 4,189,441, and rounding costs about a thousandth.
    let saturated = |count| [vec![m - 1; count], vec![0; len - count]].concat();
    let operands = [
        residues(len, m, 7),
        saturated(4_180_000),
        saturated(4_189_442),
    ];
    let [random, below, above] = operands.map(|a| {
        let value = horner(&a, 12345, m);
        let check = &mut |_, product: internal::Coefficients<'_>| {
            assert_eq!(
                horner(&reduced(product, m), 12345, m),
                oracle::mul(value, value, m)
            );
        };
        let scratch = &mut Scratch::new();
        recipe.run(&&a[..], Second::Same, scratch, check).unwrap();
        scratch.bytes()
    });
    // Each prime holds a word for each of the product's coefficients.
    let spared = [random, below].map(|bytes| (above - bytes) / (8 * (2 * len - 1)));
    assert_eq!(spared, [1, 1]);
}
