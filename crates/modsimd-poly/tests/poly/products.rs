//! Whole and partial products through the default multiplier.

use modsimd_poly::{Auto, Coefficient, MultiPrime, Part, Plan, Ring, Schoolbook, Scratch, mul};

use crate::oracle::{Oracle, P30, P50, P64, Random, at};

/// Both sides of every size at which a kernel or a number of primes changes.
pub fn edge_moduli<W: Coefficient>() -> Vec<Oracle> {
    let powers = [
        1, 7, 8, 14, 16, 29, 30, 31, 32, 50, 51, 52, 56, 60, 62, 63, 64,
    ];
    let near = powers
        .into_iter()
        .flat_map(|bits| [-1, 0, 1].map(|d| (1_i128 << bits) + d));
    let named = [17, 12_289, P30, 1_000_000_007, 4_026_531_840, P50, P64].map(i128::from);
    let all = near.chain(named).filter(|&p| p <= 1 << W::BITS);
    all.map(|p| Oracle(p as u128)).collect()
}

fn check<W: Coefficient>(oracle: Oracle, a: &[W], b: &[W]) {
    let expected = oracle.mul(a, b);
    for ring in oracle.rings() {
        let lens = (a.len(), b.len());
        assert!(ring.mul(a, b).unwrap() == expected, "{ring:?}, {lens:?}");
    }
}

fn every_modulus<W: Coefficient>() {
    let mut random = Random(1);
    for oracle in edge_moduli::<W>() {
        for (m, n) in [
            (0, 0),
            (0, 3),
            (1, 1),
            (2, 1),
            (1, 4),
            (3, 4),
            (6, 5),
            (7, 9),
            (40, 33),
            (330, 300),
        ] {
            check::<W>(oracle, &random.words(m), &random.words(n));
        }
        check::<W>(
            oracle,
            &[oracle.minus_one(); 330],
            &[oracle.minus_one(); 331],
        );
    }
}

#[test]
fn every_word_and_size_of_modulus() {
    every_modulus::<u8>();
    every_modulus::<u16>();
    every_modulus::<u32>();
    every_modulus::<u64>();
}

#[test]
fn one_call_on_every_byte_modulus() {
    let mut random = Random(2);
    for modulus in 1..=u8::MAX {
        let (a, b) = (random.words(20), random.words(13));
        let expected = Oracle(modulus.into()).mul(&a, &b);
        assert_eq!(mul(&a, &b, modulus).unwrap(), expected);
    }
}

#[test]
fn schoolbook_sums_at_their_bounds() {
    for oracle in edge_moduli::<u64>() {
        let p = oracle.0;
        for ring in oracle.rings().map(|ring| ring.with_multiplier(Schoolbook)) {
            for value in [p - 1, p.div_ceil(2) % p, (p - 1) / 2].map(|value| value as u64) {
                // The sums of a square of n equal terms have every length from 1 to n.
                for n in [4, 6, 16, 70, 128, 129] {
                    let square = oracle.mul_add(value, value, 0);
                    let sum = |k: u64| oracle.mul_add(square, (k + 1).min(2 * n - 1 - k), 0);
                    let expected: Vec<u64> = (0..2 * n - 1).map(sum).collect();
                    let actual = ring.square(&vec![value; n as usize]).unwrap();
                    assert!(actual == expected, "{ring:?}, {n} × {value}");
                }
            }
        }
    }
}

#[test]
fn every_length_across_the_thresholds() {
    let mut random = Random(3);
    for oracle in [2, 3, P30, 1_000_000_007, P50, (1 << 61) - 1, P64].map(Oracle::new) {
        let (a, b) = (random.poly::<u64>(oracle, 450), random.poly(oracle, 450));
        let rings: Vec<_> = oracle.rings().collect();
        // The product of the first n coefficients grows by one row and one column at each step.
        let mut expected = vec![0; 2 * a.len()];
        for n in 1..=a.len() {
            for (i, sum) in expected[n - 1..2 * n - 1].iter_mut().enumerate() {
                *sum = oracle.mul_add(a[i], b[n - 1], *sum);
                if i < n - 1 {
                    *sum = oracle.mul_add(a[n - 1], b[i], *sum);
                }
            }
            for ring in &rings {
                let product = ring.mul(&a[..n], &b[..n]).unwrap();
                assert!(product == expected[..2 * n - 1], "{ring:?}, {n}");
            }
        }
        // Some levels start their transforms later still.
        for ring in &rings {
            let plan = |n| Auto::plan(ring.modulus(), ring.isa(), n, n);
            let first = (1..).find(|&n| plan(n) == Plan::Transform).unwrap();
            for n in [first - 1, first].into_iter().filter(|&n| n > a.len()) {
                let (a, b) = (random.poly(oracle, n), random.poly(oracle, n));
                assert!(
                    ring.mul(&a, &b).unwrap() == oracle.mul(&a, &b),
                    "{ring:?}, {n}"
                );
            }
        }
    }
}

#[test]
fn at_and_past_the_roots_of_unity() {
    let mut random = Random(4);
    for (prime, order) in [(17, 16), (257, 256), (641, 128), (12_289, 4096)] {
        for len in [1, 8, 16]
            .map(|k| k * order)
            .into_iter()
            .filter(|&len| len <= 4096)
        {
            for len in len - 1..=len + 1 {
                let (a, b) = (random.words(len / 2), random.words(len + 1 - len / 2));
                check::<u32>(Oracle(prime), &a, &b);
            }
        }
    }
    let oracle = Oracle(12_289);
    for len in [1 << 15, 1 << 16]
        .into_iter()
        .flat_map(|len| len - 1..=len + 1)
    {
        let (a, b) = (random.words(len / 2), random.words(len + 1 - len / 2));
        oracle.assert_product::<u16>(&mul(&a, &b, 12_289).unwrap(), &a, &b);
    }
}

#[test]
fn composites_that_look_like_transform_primes() {
    let mut random = Random(5);
    for modulus in [(1 << 32) + 1, (1 << 20) + 1, 12_289 * 40_961] {
        check::<u64>(Oracle(modulus), &random.words(500), &random.words(500));
    }
}

#[test]
fn saturated_operands_at_every_size_of_coefficient() {
    for bits in 1..=64 {
        let oracle = Oracle(1 << bits);
        for n in [512, 513] {
            let a = vec![oracle.minus_one::<u64>(); n];
            let count = |k: usize| ((k + 1).min(2 * n - 1 - k) as u128 % oracle.0) as u64;
            let expected: Vec<u64> = (0..2 * n - 1).map(count).collect();
            for ring in oracle.rings() {
                assert!(ring.square(&a).unwrap() == expected, "{ring:?}, {n}");
            }
        }
    }
}

#[test]
fn lopsided_in_both_orders() {
    let mut random = Random(6);
    for oracle in [P30, 1_000_000_007, P64].map(Oracle::new) {
        for (short, long) in [(1, 3000), (20, 3000), (100, 4000), (257, 5000)] {
            let (a, b) = (random.words::<u64>(short), random.words(long));
            check(oracle, &a, &b);
            check(oracle, &b, &a);
        }
    }
    let (a, b) = (random.words::<u32>(100), random.words(1 << 19));
    let product = mul(&a, &b, P30 as u32).unwrap();
    Oracle::new(P30).assert_product(&product, &a, &b);
    assert!(mul(&b, &a, P30 as u32).unwrap() == product);
}

#[test]
#[ignore = "slow"]
fn very_lopsided_on_every_level() {
    let (oracle, mut random) = (Oracle::new(P64), Random(7));
    let (a, b) = (random.words::<u64>(100), random.words(1 << 19));
    for ring in oracle.rings() {
        oracle.assert_product(&ring.mul(&a, &b).unwrap(), &a, &b);
        oracle.assert_product(&ring.mul(&b, &a).unwrap(), &a, &b);
    }
}

/// `Auto` cuts these into pieces to save memory, and `MultiPrime` does not.
#[test]
fn long_products_of_bytes() {
    let (oracle, mut random) = (Oracle(251), Random(8));
    let ring = oracle.ring::<u8>();
    for (m, n) in [(40_001, 33_000), (70_000, 20_000)] {
        let (a, b) = (random.words(m), random.words(n));
        let whole = ring
            .clone()
            .with_multiplier(MultiPrime)
            .mul(&a, &b)
            .unwrap();
        oracle.assert_product(&whole, &a, &b);
        for range in [0..whole.len(), 777..60_001] {
            let (mut out, part) = (vec![9; range.len()], Part::From(range.start));
            ring.mul_part_into(&mut out, part, &a, &b, &mut Scratch::new())
                .unwrap();
            assert!(out == whole[range]);
        }
    }
}

/// Checks some of every kind of part, with dirty outputs and scratch.
pub fn check_parts<W: Coefficient>(oracle: Oracle, ring: &Ring<W>, max_len: usize, seed: u64) {
    let (mut random, mut scratch) = (Random(seed), Scratch::new());
    for round in 0..6 {
        let [m, n] = [1, 1 + round % 3 * 3].map(|shrink| random.below(max_len / shrink + 1));
        let (a, b) = (random.words::<W>(m), random.words(n));
        let b = if round == 3 { &a } else { &b };
        let whole = oracle.mul(&a, b);
        assert!(ring.mul(&a, b).unwrap() == whole, "{ring:?}, {m} × {n}");

        let (any, power) = (1 + random.below(2 * max_len), (m / 2).next_power_of_two());
        let starts = [0, n.saturating_sub(1), any, usize::MAX].map(|start| {
            let rest = whole.get(start..).unwrap_or_default();
            (Part::From(start), rest.to_vec())
        });
        let wraps = [1, any, power, 2 * power, 8 * power]
            .into_iter()
            .flat_map(|n| {
                let cyclic = (Part::Cyclic(n), oracle.fold(&whole, n, W::ONE));
                [
                    cyclic,
                    (
                        Part::Negacyclic(n),
                        oracle.fold(&whole, n, oracle.minus_one()),
                    ),
                ]
            });
        for (part, expected) in starts.into_iter().chain(wraps) {
            for len in [expected.len(), random.below(2 * max_len)] {
                let mut out = vec![W::MAX; len];
                ring.mul_part_into(&mut out, part, &a, b, &mut scratch)
                    .unwrap();
                let is_right = out.iter().enumerate().all(|(i, &x)| x == at(&expected, i));
                assert!(is_right, "{ring:?}, {len} of {part:?} of {m} × {}", b.len());
            }
        }
    }
}

#[test]
fn parts() {
    for (seed, max_len) in [(1, 12), (2, 150), (3, 1200)] {
        for oracle in [1, 3329, P30, 1_000_000_007].map(Oracle::new) {
            oracle
                .rings::<u32>()
                .for_each(|ring| check_parts(oracle, &ring, max_len, seed));
        }
        for oracle in [Oracle::new(P50), Oracle(1 << 64)] {
            oracle
                .rings::<u64>()
                .for_each(|ring| check_parts(oracle, &ring, max_len, seed));
        }
        check_parts(Oracle(256), &Ring::<u8>::wrapping(), max_len, seed);
    }
}

#[test]
fn named_parts() {
    let (oracle, mut random) = (Oracle(8_380_417), Random(7));
    let (a, b) = (random.words::<u32>(256), random.words(256));
    let (ring, whole) = (oracle.ring(), oracle.mul(&a, &b));
    assert_eq!(ring.mul_low(&a, &b, 256).unwrap(), whole[..256]);
    assert_eq!(ring.mul_middle(&a, &b, 200..300).unwrap(), whole[200..300]);
    assert_eq!(
        ring.mul_cyclic(&a, &b, 256).unwrap(),
        oracle.fold(&whole, 256, 1)
    );
    let negacyclic = oracle.fold(&whole, 256, oracle.minus_one());
    assert_eq!(ring.mul_negacyclic(&a, &b, 256).unwrap(), negacyclic);
}

#[test]
fn prepared_operands_serve_any_length_and_level() {
    let mut random = Random(8);
    for oracle in [P30, 1_000_000_007, P64].map(Oracle::new) {
        for (b_len, planned) in [
            (0, 5),
            (5, 0),
            (9, 40),
            (300, 400),
            (400, 100),
            (200, 50_000),
        ] {
            let b = random.words::<u64>(b_len);
            let prepared = oracle.ring().prepare(&b, planned).unwrap();
            for a_len in [0, 1, 100, 400, 401, 2500] {
                let a = random.words(a_len);
                let expected = oracle.mul(&a, &b);
                for ring in oracle.rings() {
                    let product = ring.mul_prepared(&a, &prepared).unwrap();
                    assert!(product == expected, "{ring:?}, {a_len} × {b_len}");
                }
            }
        }
    }
}

#[test]
fn threads_share_a_ring() {
    let oracle = Oracle(985_661_441);
    let ring = oracle.ring::<u32>();
    std::thread::scope(|scope| {
        for seed in 0..4 {
            let ring = &ring;
            scope.spawn(move || {
                for len in [300, 1100, 5000] {
                    let (a, b) = (Random(seed).words(len), Random(!seed).words(len));
                    oracle.assert_product(&ring.mul(&a, &b).unwrap(), &a, &b);
                }
            });
        }
    });
}

#[test]
#[ignore = "slow"]
fn long_products() {
    let mut random = Random(9);
    for (modulus, len) in [
        (998_244_353, (1 << 22) + 5),
        (1_000_000_007, 3 << 20),
        (P64, 1 << 21),
    ] {
        let (a, b) = (random.words::<u64>(len), random.words(len));
        Oracle::new(modulus).assert_product(&mul(&a, &b, modulus).unwrap(), &a, &b);
    }
}

/// Beside a power of two, the estimate of a quotient is almost exact and hides a missing correction.
#[test]
fn schoolbook_modulo_numbers_far_from_a_power_of_two() {
    let mut random = Random(10);
    for bits in [30, 32, 51, 52, 56, 57] {
        for percent in [51, 68, 70, 83, 99] {
            let oracle = Oracle((percent << bits) / 100);
            let saturated = vec![oracle.minus_one::<u64>(); 128];
            for a in [random.poly(oracle, 128), saturated] {
                let expected = oracle.mul(&a, &a);
                for ring in oracle.rings().map(|ring| ring.with_multiplier(Schoolbook)) {
                    assert!(ring.square(&a).unwrap() == expected, "{ring:?}");
                }
            }
        }
    }
}
