//! `Convolution` against schoolbook products and closed forms.

use crate::oracle::{self, extremes, horner, residues, wrapped_product};
use crate::transforms::primes_around;
use modsimd_fft::{
    Convolution, Error, Isa, Load, Modulus, Plan, Primes, Request, Residues, Scratch, Words,
};
use std::sync::OnceLock;

fn reduced(product: Residues<'_>, modulus: u64) -> Vec<u64> {
    let mut out = vec![7; product.len()];
    let (first, second) = out.split_at_mut(product.len() / 3);
    product.reduce_into(second, first.len(), &Modulus::new(modulus).unwrap());
    product.reduce_into(first, 0, &Modulus::new(modulus).unwrap());
    out
}

/// The low 128 bits and the high 64 of each coefficient.
fn exact(product: Residues<'_>) -> Vec<(u128, u64)> {
    let [mut low, mut middle, mut high] = [(); 3].map(|()| vec![7; product.len()]);
    product.limbs_into([&mut low, &mut middle, &mut high], 0);
    (0..product.len())
        .map(|i| (u128::from(middle[i]) << 64 | u128::from(low[i]), high[i]))
        .collect()
}

/// The request on every level, with each choice of primes that can serve it.
fn convolutions(request: Request) -> impl Iterator<Item = Convolution> {
    Isa::available().flat_map(move |isa| {
        let named = [Primes::Modulus, Primes::Bits30, Primes::Bits50];
        let plan = move |primes| Convolution::new(&request.with_isa(isa).with_primes(primes));
        named
            .into_iter()
            .filter_map(move |primes| plan(primes).ok())
            .chain([plan(Primes::Auto).unwrap()])
    })
}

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
                    reduced(convolution.mul(&a, &b, &mut scratch).unwrap(), m),
                    expected,
                    "{convolution:?}"
                );
                let b = convolution.prepare(&b).unwrap();
                assert_eq!(
                    reduced(convolution.mul_prepared(&a, &b, &mut scratch).unwrap(), m),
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
                        Convolution::new(&request)
                            .unwrap()
                            .square(&&a[..], &mut scratch)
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
                    .sums(inner)
                    .with_isa(isa);
                let entries = vec![std::slice::from_ref(&value); inner];
                let expected = oracle::mul(oracle::mul(value, value, p), inner as u64, p);
                assert_eq!(
                    matrix_product(
                        &Convolution::new(&request).unwrap(),
                        [1, inner, 1],
                        &entries,
                        &entries,
                        p
                    ),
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
                        reduced(convolution.mul(&a, &b, &mut scratch).unwrap(), m),
                        expected,
                        "{convolution:?}"
                    );
                }
            }
        }
    }
}

/// Long enough to leave the cache; checked by evaluating both sides at a point.
fn check_long(m: u64, a_len: usize, b_len: usize, plans: impl Fn(Request) -> Vec<Convolution>) {
    let (a, b) = (&residues(a_len, m, 5)[..], &residues(b_len, m, 6)[..]);
    let expected = oracle::mul(horner(a, 12345, m), horner(b, 12345, m), m);
    for convolution in plans(Request::new(a_len, b_len, m - 1).modulo(m)) {
        let product = reduced(convolution.mul(&a, &b, &mut Scratch::cached()).unwrap(), m);
        assert_eq!(horner(&product, 12345, m), expected, "{convolution:?}");
    }
}

#[test]
fn long_products_agree_at_a_point() {
    let on_each_level = |request: Request| {
        Isa::available()
            .map(|isa| Convolution::new(&request.with_isa(isa)).unwrap())
            .collect()
    };
    for (m, a_len, b_len) in [
        (469762049, 40000, 30001),
        (1000000007, 2049, 2049),
        (12289, 3000, 5000),
        (u64::MAX - 58, 100, 34000),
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
            check_long(m, a_len, b_len, |request| convolutions(request).collect());
        }
    }
    // Past the prime's own roots of unity, and past those that whole leaves reach.
    for len in [5 << 20, 9 << 20] {
        check_long(998244353, len, len, |request| {
            vec![Convolution::new(&request).unwrap()]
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
                |largest: &u64| Plan::new(&request(*largest)).unwrap().primes().len() <= count;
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
                let convolution = Convolution::new(&request(largest).with_isa(isa)).unwrap();
                let product = convolution
                    .mul(&ones, &Signed(ones.0, signed), &mut scratch)
                    .unwrap();
                assert!(
                    exact(product).into_iter().eq(expected.clone()),
                    "{convolution:?}"
                );
            }
        }
    }
}

/// Magnitudes with a sign, read through the buffer.
struct Signed<'a>(&'a [u64], bool);

impl Load for Signed<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        buffer.copy_from_slice(&self.0[start..][..buffer.len()]);
        Words::U64(buffer)
    }

    fn is_negated(&self) -> bool {
        self.1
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
        let product = convolution.mul(&&a[..], &&b[..], &mut scratch).unwrap();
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

fn matrix_product(
    convolution: &Convolution,
    shape: [usize; 3],
    a: &[&[u64]],
    b: &[&[u64]],
    m: u64,
) -> Vec<Vec<u64>> {
    let entries = vec![OnceLock::new(); shape[0] * shape[2]];
    let each = |index: usize, entry: Residues<'_>| entries[index].set(reduced(entry, m)).unwrap();
    convolution
        .mul_matrices(shape, a, b, &mut Scratch::cached(), each)
        .unwrap();
    entries
        .into_iter()
        .map(|entry| entry.into_inner().unwrap())
        .collect()
}

#[test]
fn matrix_products_match_sums_of_entrywise_products() {
    for m in [469762049, 2013265921, 1108307720798209, u64::MAX] {
        for (shape @ [rows, inner, columns], len) in [
            ([1, 2, 1], 3),
            ([3, 5, 2], 40),
            ([2, 19, 3], 9),
            ([2, 0, 2], 4),
            ([0, 2, 2], 4),
        ] {
            let entries = |count: usize, seed| {
                (0..count)
                    .map(|i| residues(len - i * 7 % (len + 1), m, seed + i as u64))
                    .collect::<Vec<_>>()
            };
            let (a, b) = (entries(rows * inner, 0), entries(inner * columns, 100));
            let entry = |index: usize| {
                let terms = (0..inner).map(|k| {
                    wrapped_product(
                        &a[index / columns * inner + k],
                        &b[k * columns + index % columns],
                        2 * len - 1,
                        1,
                        m,
                    )
                });
                let add = |sum: Vec<u64>, term: Vec<u64>| {
                    sum.iter()
                        .zip(term)
                        .map(|(&x, y)| ((u128::from(x) + u128::from(y)) % u128::from(m)) as u64)
                        .collect()
                };
                terms.fold(vec![0; 2 * len - 1], add)
            };
            let expected: Vec<_> = (0..rows * columns).map(entry).collect();
            let [a, b] =
                [&a, &b].map(|entries| entries.iter().map(Vec::as_slice).collect::<Vec<_>>());
            for convolution in convolutions(Request::new(len, len, m - 1).modulo(m).sums(inner)) {
                assert_eq!(
                    matrix_product(&convolution, shape, &a, &b, m),
                    expected,
                    "{convolution:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_product_much_larger_than_its_factors_is_done_in_blocks() {
    let (m, len, side) = (u64::MAX - 58, 40000, 5);
    let entries: Vec<_> = (0..side).map(|i| residues(len, m, i as u64)).collect();
    let entries: Vec<_> = entries.iter().map(Vec::as_slice).collect();
    for convolution in convolutions(Request::new(len, len, m - 1).sums(1)) {
        for (index, entry) in matrix_product(&convolution, [side, 1, side], &entries, &entries, m)
            .iter()
            .enumerate()
        {
            assert_eq!(
                horner(entry, 3, m),
                oracle::mul(
                    horner(entries[index / side], 3, m),
                    horner(entries[index % side], 3, m),
                    m
                )
            );
        }
    }
}

#[test]
fn operands_that_break_the_request_are_refused() {
    let (request, mut scratch) = (Request::new(3, 2, 9), Scratch::new());
    let convolution = Convolution::new(&request).unwrap();
    let (fits, long): (&[u32], &[u32]) = (&[9, 9], &[1; 4]);
    assert_eq!(
        convolution.mul(&long, &fits, &mut scratch).unwrap_err(),
        Error::TooLong { len: 4, limit: 3 }
    );
    assert_eq!(
        convolution.mul(&fits, &long, &mut scratch).unwrap_err(),
        Error::TooLong { len: 4, limit: 2 }
    );
    assert_eq!(
        convolution.square(&&long[1..], &mut scratch).unwrap_err(),
        Error::TooLong { len: 3, limit: 2 }
    );
    let outside: [&dyn Load; 5] = [
        &&[1u32, 10][..],
        &&[10u64][..],
        &&[10i64][..],
        &&[-1i64][..],
        &Signed(&[1], true),
    ];
    for operand in outside {
        assert_eq!(
            convolution.mul(&fits, operand, &mut scratch).unwrap_err(),
            Error::CoefficientOutOfRange {
                least: 0,
                largest: 9
            }
        );
    }
    let foreign = Convolution::new(&Request::new(3, 2, 10))
        .unwrap()
        .prepare(&fits)
        .unwrap();
    assert_eq!(
        convolution
            .mul_prepared(&fits, &foreign, &mut scratch)
            .unwrap_err(),
        Error::ForeignOperand
    );
    let matrices = |request: Request, a: &[&[u32]]| {
        Convolution::new(&request)?.mul_matrices(
            [1, 2, 1],
            a,
            &[fits; 2],
            &mut Scratch::new(),
            |_, _| unreachable!(),
        )
    };
    assert_eq!(
        matrices(request.sums(1), &[fits; 2]),
        Err(Error::TooManySums { inner: 2, limit: 1 })
    );
    assert_eq!(
        matrices(request.sums(2), &[fits; 3]),
        Err(Error::WrongLength {
            expected: 2,
            found: 3
        })
    );
    assert_eq!(
        matrices(request.sums(2), &[fits, long]),
        Err(Error::TooLong { len: 4, limit: 3 })
    );
}

#[test]
fn planning_alone_meets_its_limits_at_once() {
    let plan = |len, largest, primes| {
        Plan::new(
            &Request::new(len, len, largest)
                .modulo(65)
                .with_primes(primes),
        )
    };
    assert_eq!(
        plan(1 << 32, u64::MAX, Primes::Auto)
            .unwrap()
            .primes()
            .len(),
        4
    );
    assert_eq!(
        plan(usize::MAX, 1, Primes::Auto),
        Err(Error::TooLong {
            len: usize::MAX,
            limit: 1 << 36
        })
    );
    assert_eq!(
        plan(4, 1, Primes::Modulus),
        Err(Error::NotPrime { modulus: 65 })
    );
    assert_eq!(
        plan(1 << 21, (1 << 34) - 1, Primes::Paper)
            .unwrap()
            .primes(),
        [998244353, 985661441, 943718401]
    );
    assert_eq!(
        plan(1 << 21, (1 << 35) - 1, Primes::Paper),
        Err(Error::TooFewPrimes { bits: 91 })
    );
    assert!(matches!(
        plan((1 << 21) + 1, 1, Primes::Paper),
        Err(Error::TooFewRoots {
            longest: 4194304,
            ..
        })
    ));
    assert_eq!(
        Plan::new(&Request::new(1, 1, 1).cyclic(6)),
        Err(Error::NotPowerOfTwo { len: 6 })
    );
    assert_eq!(
        Plan::new(&Request::new(9, 1, 1).negacyclic(8)),
        Err(Error::TooLong { len: 9, limit: 8 })
    );
    assert!(matches!(
        Plan::new(&Request::new(1 << 30, 1 << 30, u64::MAX).sums(usize::MAX)),
        Err(Error::TooFewPrimes { .. })
    ));
}
