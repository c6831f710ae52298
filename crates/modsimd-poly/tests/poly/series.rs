//! Functions of series, against their defining equations and closed forms.

use modsimd_poly::{Coefficient, Error, Karatsuba, Ring, Schoolbook};

use crate::oracle::{Oracle, P30, P64, Random, at, trim};

/// On both sides of the terms, of two blocks and of four, with short and long last blocks.
const LENS: [usize; 14] = [1, 2, 3, 17, 32, 33, 64, 65, 100, 129, 251, 513, 800, 1024];

fn cut<W: Coefficient>(a: &[W], len: usize) -> Vec<W> {
    (0..len).map(|i| at(a, i)).collect()
}

fn mul_low<W: Coefficient>(oracle: Oracle, a: &[W], b: &[W], len: usize) -> Vec<W> {
    cut(&oracle.mul(a, b), len)
}

/// Multiplies coefficient `i` by `i`.
fn theta<W: Coefficient>(oracle: Oracle, a: &[W]) -> Vec<W> {
    let term = |(i, &x)| oracle.mul_add(x, W::from_u64(i), W::ZERO);
    (0..).zip(a).map(term).collect()
}

#[track_caller]
fn assert_says<W: Coefficient>(result: Result<Vec<W>, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message}");
}

fn check_functions<W: Coefficient>(oracle: Oracle, ring: &Ring<W>, len: usize, a_len: usize) {
    let mut random = Random(len as u64);
    let mut a = random.poly::<W>(oracle, a_len);
    a[0] = W::ZERO;
    let exp = ring.exp_series(&a, len).unwrap();
    let rate = theta(oracle, &a);
    assert!(
        exp[0] == W::ONE && theta(oracle, &exp) == mul_low(oracle, &rate, &exp, len),
        "{ring:?}, {len}"
    );
    assert!(ring.log_series(&exp, len).unwrap() == cut(&a, len));

    a[0] = W::ONE;
    let numerator = random.poly(oracle, len);
    let quotient = ring.div_series(&numerator, &a, len).unwrap();
    assert!(
        mul_low(oracle, &quotient, &a, len) == numerator,
        "{ring:?}, {len}"
    );
    if oracle.0 > 2 {
        let root = ring.sqrt_series(&a, len).unwrap();
        assert!(
            root[0] == W::ONE && mul_low(oracle, &root, &root, len) == cut(&a, len),
            "{ring:?}, {len}"
        );
    }
}

#[test]
fn functions_obey_their_equations() {
    for len in LENS {
        for a_len in [1, 2, 40, len + 1] {
            let oracle = Oracle::new(P30);
            check_functions::<u32>(oracle, &oracle.ring(), len, a_len);
        }
        for oracle in [1031 * 1033, P64].map(Oracle::new) {
            check_functions::<u64>(oracle, &oracle.ring(), len, len);
        }
    }
    for ring in Oracle::new(P30).rings::<u32>() {
        check_functions(Oracle::new(P30), &ring, 700, 700);
    }
    let oracle = Oracle(65_521);
    let ring = oracle
        .ring::<u16>()
        .with_multiplier(Karatsuba::new(32, Schoolbook));
    check_functions(oracle, &ring, 600, 600);
}

#[test]
fn a_series_may_be_as_long_as_the_prime() {
    for prime in [2, 3, 17, 251] {
        let (oracle, len) = (Oracle(prime), prime as usize);
        let ring = oracle.ring::<u8>();
        check_functions(oracle, &ring, len, len);
        let words = format!("a division by {prime}, a factor of the modulus");
        for len in [len + 1, usize::MAX] {
            assert_says(ring.exp_series(&[0, 1], len), &words);
            assert_says(ring.log_series(&[1, 1], len), &words);
        }
        assert_says(ring.integral(&vec![1; len]), &words);
        let f = Random(1).poly(oracle, len - 1);
        assert_eq!(theta(oracle, &ring.integral(&f).unwrap())[1..], f);
    }
}

#[test]
fn integrals_whose_length_stays_odd_when_halved() {
    let oracle = Oracle::new(P30);
    for len in (3..16).map(|k| (1 << k) + 1) {
        let f = Random(1).poly::<u32>(oracle, len);
        assert!(theta(oracle, &oracle.ring().integral(&f).unwrap())[1..] == f);
    }
}

#[test]
fn closed_forms() {
    let ring = Ring::new(1_000_000_007_u32).unwrap();
    let minus = |x: u32| 1_000_000_007 - x;
    // The central binomial coefficients, and the partitions of a set.
    let root = ring.sqrt_series(&[1, minus(4)], 17).unwrap();
    assert_eq!(ring.inv_series(&root, 17).unwrap()[16], 601_080_390);
    let mut inner = ring.exp_series(&[0, 1], 11).unwrap();
    let outer = inner.clone();
    inner[0] = 0;
    let bell = ring.exp_series(&inner, 11).unwrap();
    assert_eq!(ring.modulus().mul(bell[10], 3_628_800), 115_975);
    assert_eq!(ring.compose_series(&outer, &inner, 11), Ok(bell));
}

#[test]
fn square_roots_of_any_square() {
    let mut random = Random(2);
    for oracle in [2, 3, 17, 97, P30, P64].map(Oracle::new) {
        for zeros in [0, 1, 3, 50] {
            let mut root = [
                vec![0; zeros],
                random.poly::<u64>(oracle, 1),
                random.poly(oracle, 40),
            ]
            .concat();
            let square = oracle.mul(&root, &root);
            if u128::from(root[zeros]) > oracle.0 / 2 {
                root = oracle.add_scaled(&[], &root, oracle.minus_one());
            }
            for len in [0, 2, 45, 100] {
                assert_eq!(oracle.ring().sqrt_series(&square, len), Ok(cut(&root, len)));
            }
        }
    }
    let ring = Ring::new(17_u8).unwrap();
    assert_eq!(
        (1..17)
            .filter(|&x| ring.sqrt_series(&[x], 1).is_ok())
            .count(),
        8
    );
    assert_eq!(ring.sqrt_series(&[17, 0], 2), Ok(vec![0, 0]));
}

#[test]
fn powers_follow_repeated_products() {
    let mut random = Random(3);
    for oracle in [1, 2, 12, 101, P64].map(Oracle::new) {
        for (zeros, a_len, len) in [
            (0, 0, 3),
            (0, 1, 3),
            (0, 2, 70),
            (0, 70, 70),
            (1, 9, 110),
            (5, 3, 4),
        ] {
            let a = [vec![0; zeros], random.poly::<u64>(oracle, a_len)].concat();
            let mut power = cut(&oracle.add(&[1], &[]), len);
            for exponent in 0..40 {
                assert_eq!(
                    oracle.ring().pow_series(&a, exponent, len).as_ref(),
                    Ok(&power)
                );
                power = mul_low(oracle, &power, &a, len);
            }
        }
    }
    // Modulo a prime, a power of it spreads the coefficients out.
    let ring = Oracle::new(P64).ring::<u64>();
    let exponent = u128::from(P64).pow(2) + 1;
    assert_eq!(
        ring.pow_series(&[3, 1, 4], exponent, 4),
        Ok(vec![9, 3, 12, 0])
    );
    assert_eq!(ring.pow_series(&[0, 0, 1], u128::MAX, 2), Ok(vec![0, 0]));
}

#[test]
fn composition_follows_horner() {
    let mut random = Random(4);
    for oracle in [1, 4, P30].map(Oracle::new) {
        for len in [1, 2, 9, 33, 101, 128] {
            for (f_len, zeros, g_len) in [
                (0, 1, 3),
                (len, 1, 0),
                (len, 1, 1),
                (3, 1, len),
                (len + 1, 1, len),
                (len, 2, 5),
            ] {
                let f = random.words::<u32>(f_len);
                let g = [vec![0; zeros], random.words(g_len)].concat();
                let horner =
                    |value: Vec<u32>, &c| oracle.add(&mul_low(oracle, &value, &g, len), &[c]);
                let expected = f.iter().rev().fold(Vec::new(), horner);
                let composed = oracle.ring().compose_series(&f, &g, len).unwrap();
                assert_eq!((composed.len(), trim(composed)), (len, expected));
            }
        }
    }
}

#[test]
fn refusals_name_their_cause() {
    let ring = Ring::new(7_u32).unwrap();
    assert_says(ring.log_series(&[9, 1], 3), "is 2, but must be 1");
    assert_says(ring.log_series(&[], 3), "is 0, but must be 1");
    assert_says(ring.exp_series(&[1], 1), "is 1, but must be 0");
    assert_says(ring.compose_series(&[1], &[3], 1), "is 3, but must be 0");
    assert_says(ring.div_series(&[1], &[7, 1], 3), "constant term 0");
    assert_says(ring.sqrt_series(&[3, 1], 3), "its term of degree 0");
    assert_says(ring.sqrt_series(&[0, 0, 0, 1], 3), "its term of degree 3");
    assert_says(
        Ring::new(2_u8).unwrap().sqrt_series(&[1, 0, 1, 1], 4),
        "degree 3",
    );
    assert_says(
        Ring::new(15_u8).unwrap().sqrt_series(&[4, 1], 2),
        "15 is not prime",
    );
    assert_says(
        Ring::new(35_u8).unwrap().exp_series(&[0, 1], 9),
        "a division by 5",
    );
    assert_says(
        Ring::<u64>::wrapping().sqrt_series(&[1, 1], 2),
        "a division by 2",
    );
    assert_says(
        Ring::<u64>::wrapping().log_series(&[1, 1], 3),
        "a division by 2",
    );
    for series in [Ring::log_series, Ring::exp_series, Ring::sqrt_series] {
        assert_eq!(series(&ring, &[3, 1], 0), Ok(vec![]));
        assert_eq!(series(&Ring::new(1).unwrap(), &[3, 1], 50), Ok(vec![0; 50]));
    }
    assert_says(
        ring.pow_series(&[1, 1], 5, usize::MAX),
        "could not allocate",
    );
    assert_says(ring.sqrt_series(&[1, 1], usize::MAX), "could not allocate");
    assert_says(
        ring.compose_series(&[1, 1], &[0, 1], usize::MAX),
        "could not allocate",
    );
}
