//! The error of each digit against its bound, on operands that are built to make it large.
//!
//! Tests that need a `Convolution` stand in `tests/fft/doubles.rs`. Here they would compile the
//! passes of every prime a second time.

use super::bound::ErrorTerms;
use super::cut::DigitSplit;
use super::{ComplexEngine, ComplexScheme};
use crate::kernels::complex::tables::Shape;
use crate::product::engine::Engine;
use crate::product::load::Second;
use crate::product::request::Request;
use modsimd_simd::{Isa, Scratch};
use std::f64::consts::PI;

/// The sign of digit `j`, in a transform of `len` points.
type SignPattern = fn(usize, usize) -> bool;

const PATTERNS: [(&str, SignPattern); 5] = [
    ("constant", |_, _| true),
    ("alternating", |j, _| j % 2 == 0),
    // These waves lie at a root of `x^len - i`, so one value of the transform has most of their norm.
    ("slow wave", |j, len| {
        (PI * (j * 5) as f64 / (2 * len) as f64).cos() > 0.0
    }),
    ("fast wave", |j, len| {
        (PI * j as f64 * (len / 3 * 4 + 1) as f64 / (2 * len) as f64).cos() > 0.0
    }),
    ("random", |j, _| {
        (j as u64)
            .pow(2)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(32)
            .wrapping_mul(0xd134_2543_de82_ef95)
            >> 63
            == 0
    }),
];

fn scheme(request: &Request) -> Option<ComplexScheme> {
    ComplexScheme::new(request, true, f64::INFINITY)
}

fn modular(lens: [usize; 2], modulus: u64, isa: Isa) -> Request {
    Request::new(lens[0], lens[1], modulus - 1)
        .with_isa(isa)
        .modulo(modulus)
}

fn integer(len: usize, isa: Isa) -> Request {
    Request::new(len, len, u64::MAX).with_isa(isa).integer()
}

/// The instruction sets that have the floating-point FFT. The others are reported.
fn offering() -> impl Iterator<Item = Isa> {
    Isa::available().filter(|&isa| {
        let is_offered = scheme(&modular([500; 2], 251, isa)).is_some();
        if !is_offered {
            println!("skipped {}: it has no exact complex products", isa.level());
        }
        is_offered
    })
}

/// The last of `range` that `holds`, given that the first does.
fn last_that(range: std::ops::Range<u64>, holds: impl Fn(u64) -> bool) -> u64 {
    let (mut low, mut high) = (range.start, range.end);
    while high - low > 1 {
        let middle = low.midpoint(high);
        if holds(middle) {
            low = middle
        } else {
            high = middle
        }
    }
    low
}

/// `len` words whose digits are all as large as `cut` allows, with the signs of `pattern`.
fn extreme(scheme: &ComplexScheme, len: usize, pattern: SignPattern) -> Vec<u64> {
    let is_positive = |j| pattern(j, scheme.len);
    let word = |j: usize| match scheme.cut {
        DigitSplit::Limbs => (0..4)
            .map(|i| (0x8000 - u64::from(is_positive(4 * j + i))) << (16 * i))
            .sum(),
        DigitSplit::Pairs { largest, .. } | DigitSplit::Residues { largest } => {
            u64::from(largest / 2) + u64::from(!is_positive(j))
        }
        DigitSplit::Halves { largest } => {
            let shift = scheme.cut.shift();
            let size = ((u64::from(largest / 2) >> shift).max(1) << shift) - (1 << (shift - 1)) - 1;
            if is_positive(j) {
                size
            } else {
                u64::from(largest) + 1 - size
            }
        }
    };
    (0..len).map(word).collect()
}

/// The largest error of the product of `a` and `b`, and its bound.
///
/// The nearest integers are taken as the exact digits, once their polynomial has been checked at
/// one point modulo a prime.
fn error_and_bound(scheme: &ComplexScheme, a: &[u64], b: &[u64]) -> (f64, f64) {
    const PRIME: i128 = (1 << 61) - 1;
    let at_point = |digits: &mut dyn DoubleEndedIterator<Item = i64>| {
        digits.rfold(0, |sum, digit| {
            (sum * 0x0123_4567_89ab_cdef + i128::from(digit)).rem_euclid(PRIME)
        })
    };
    let cut = scheme.cut;
    let [x, y] = [a, b].map(|words| {
        let mut digits = [(); 2].map(|()| vec![0; cut.digits(words.len())]);
        let [low, high] = &mut digits;
        cut.write([low, high], &words, &mut [0; 64], scheme.request.isa);
        digits.map(|digits| at_point(&mut digits.into_iter().map(i64::from)))
    });
    let expected = [x[0] * y[0], x[0] * y[1] + x[1] * y[0], x[1] * y[1]];

    let engine =
        ComplexEngine::new(&scheme.for_operands(&a, &b).expect("the predicate holds")).unwrap();
    let scratch = &mut Scratch::new();
    let product = engine.approximate(&a, Second::Fresh(&b), scratch).unwrap();
    let mut error = 0_f64;
    for (plane, expected) in expected
        .into_iter()
        .enumerate()
        .take(scheme.product_planes())
    {
        let digits = (0..2 * scheme.len + scheme.excess)
            .map(|index| product.digit(plane, index) / scheme.len as f64);
        error = digits.clone().fold(error, |error, digit| {
            error.max((digit - digit.round()).abs())
        });
        assert_eq!(
            at_point(&mut digits.map(|digit| digit.round() as i64)),
            expected % PRIME,
            "{scheme:?}"
        );
    }
    (
        error,
        scheme
            .measured_error_terms(&a, &b)
            .error(scheme.shape.weight(scheme.len)),
    )
}

/// Multiplies extreme operands of each pattern, and reports the largest error.
fn stress(scheme: &ComplexScheme) {
    let mut worst = (0.0, 0.0, 0.0, "");
    for (name, pattern) in PATTERNS {
        let [a, b] = scheme.request.lens.map(|len| extreme(scheme, len, pattern));
        let (error, bound) = error_and_bound(scheme, &a, &b);
        assert!(
            error <= bound && bound < 0.5,
            "{error} of {bound}, {name}, {scheme:?}"
        );
        if error / bound > worst.0 {
            worst = (error / bound, error, bound, name);
        }
    }
    let (share, error, bound, name) = worst;
    assert!(share > 0.0, "nothing was rounded");
    let level = scheme.request.isa.level();
    println!(
        "{level}, {:?}, {} points: error {error:.4}, bound {bound:.4}, share {share:.3} ({name})",
        scheme.cut, scheme.len
    );
}

/// The scheme of whole residues with the largest modulus that the predicate admits.
fn fullest(lens: [usize; 2], isa: Isa) -> ComplexScheme {
    let whole = |modulus| {
        scheme(&modular(lens, modulus, isa))
            .filter(|scheme| scheme.is_proved && matches!(scheme.cut, DigitSplit::Residues { .. }))
    };
    whole(last_that(64..1 << 21, |modulus| whole(modulus).is_some())).unwrap()
}

#[test]
fn the_largest_digits_stay_within_the_bound_for_each_first_radix() {
    for isa in offering() {
        for len in [128, 192, 256, 320, 448, 512, 1024, 1026] {
            stress(&fullest([len; 2], isa));
        }
        // Such an operand fills the imaginary parts too.
        stress(&fullest([1200, 80], isa));
    }
}

#[test]
#[ignore = "slow"]
fn the_longest_operands_stay_within_the_bound() {
    for isa in offering() {
        for len in [3 << 12, 5 << 13, 7 << 14, 1 << 19] {
            stress(&fullest([len; 2], isa));
        }
        let requests: [&dyn Fn(usize) -> Request; 4] = [
            &|len| integer(len, isa),
            &|len| modular([len; 2], 3, isa),
            &|len| modular([len; 2], 1_000_000_007, isa),
            &|len| modular([len; 2], 1 << 32, isa),
        ];
        for request in requests {
            let kind = std::mem::discriminant(&scheme(&request(1000)).unwrap().cut);
            let proved = |len| {
                scheme(&request(len as usize)).filter(|scheme| {
                    scheme.is_proved && std::mem::discriminant(&scheme.cut) == kind
                })
            };
            stress(&proved(last_that(1000..1 << 20, |len| proved(len).is_some())).unwrap());
        }
    }
}

#[test]
fn the_predicate_parts_operands_by_their_norms() {
    const LEN: usize = 10_240;
    for isa in offering() {
        let scheme = scheme(&integer(LEN, isa)).unwrap();
        assert!(!scheme.is_proved);
        let limbs = |digit: u64| vec![digit * 0x0001_0001_0001_0001; LEN];
        let is_admitted = |digit| {
            scheme
                .for_operands(&&limbs(digit)[..], &&limbs(digit)[..])
                .is_some()
        };
        let largest = last_that(1..0x8000, is_admitted);
        let (error, bound) = error_and_bound(&scheme, &limbs(largest), &limbs(largest));
        assert!(
            largest < 0x7fff && error <= bound && (0.499..0.5).contains(&bound),
            "{largest}: {error} of {bound}"
        );
    }
}

#[test]
fn no_operand_has_more_than_the_worst_norms() {
    for isa in offering() {
        let cuts = [1, 2, 250, 32_768, 1_000_000_006, (1 << 30) + 1, u32::MAX]
            .map(|largest| DigitSplit::Halves { largest });
        let others = [
            DigitSplit::Residues { largest: 1 },
            DigitSplit::Residues { largest: 250 },
            DigitSplit::Pairs {
                largest: 3,
                shift: 9,
            },
        ];
        for cut in cuts.into_iter().chain(others) {
            let (DigitSplit::Halves { largest }
            | DigitSplit::Residues { largest }
            | DigitSplit::Pairs { largest, .. }) = cut
            else {
                continue;
            };
            let half = 1 << cut.shift() >> 1;
            for word in [largest / 2, largest / 2 + 1, largest, half, u32::MAX] {
                let norms = cut.norms(&&[word; 6][..], isa);
                assert!(
                    norms
                        .iter()
                        .zip(cut.worst_norms(6))
                        .all(|(&norm, worst)| norm <= worst * (1.0 + 1e-15)),
                    "{cut:?}, {word}"
                );
            }
        }
        for limb in [u64::MAX, 0x8000_8000_8000_8000, 0xffff_8000_7fff_8000] {
            assert!(
                DigitSplit::Limbs.norms(&&[limb][..], isa)[0]
                    <= DigitSplit::Limbs.worst_norms(1)[0]
            );
        }
    }
}

/// The coefficients `window` of `a · b` modulo `modulus`.
fn schoolbook(a: &[u64], b: &[u64], window: std::ops::Range<usize>, modulus: u64) -> Vec<u64> {
    let term = |i: usize, k: usize| {
        k.checked_sub(i)
            .and_then(|j| b.get(j))
            .map_or(0, |&y| u128::from(a[i] % modulus * (y % modulus)))
    };
    window
        .map(|k| ((0..a.len()).map(|i| term(i, k)).sum::<u128>() % u128::from(modulus)) as u64)
        .collect()
}

#[test]
fn every_cut_gives_the_wanted_residues() {
    let shapes = [
        ([1, 1], 0..1),
        ([129, 130], 0..258),
        ([257, 257], 0..513),
        ([300, 7], 5..306),
        ([511, 256], 255..511),
        ([260, 131], 132..257),
    ];
    for isa in offering() {
        for modulus in [1, 2, 3, 10, 251, 32_003, 1_000_000_007, 1 << 32] {
            for (lens, window) in shapes.clone() {
                // The second operand is not reduced.
                let words = |len, modulus| {
                    (1..=len as u64)
                        .map(|j| (j * j).wrapping_mul(0x9e37_79b9_7f4a_7c15) / 7 % modulus)
                        .collect()
                };
                let [a, b]: [Vec<u64>; 2] = [words(lens[0], modulus), words(lens[1], u64::MAX)];
                let request = modular(lens, modulus, isa).window(window.start, window.len());
                let engine = ComplexEngine::new(&scheme(&request).unwrap()).unwrap();
                let scratch = &mut Scratch::new();
                scratch.take(1 << 14).unwrap().fill(f64::NAN);
                let mut out = vec![7; window.len()];
                let product = engine
                    .product(&&a[..], Second::Fresh(&&b[..]), scratch)
                    .unwrap();
                product.reduce_into(
                    &mut out,
                    window.start,
                    &modsimd_core::Modulus::new(modulus).unwrap(),
                );
                assert_eq!(out, schoolbook(&a, &b, window, modulus), "{request:?}");
            }
        }
    }
}

// The values below are worked out from `docs/complex.md`, not from the code.

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found / expected - 1.0).abs() < 1e-9, "{found}, {expected}");
}

fn error_terms(norms: f64, additions: f64) -> ErrorTerms {
    ErrorTerms { norms, additions }
}

#[test]
fn weights_are_those_of_the_proof() {
    let [wide, narrow] = [8, 4].map(|lanes| Shape {
        lanes,
        radix: lanes,
    });
    assert_near(wide.weight(1 << 16), 41.88);
    // The two last passes of radix 4 weigh 2 · (2 + 2.72) + 2.72 = 12.16.
    let firsts = [15.88, 17.16, 16.88, 18.96, 21.86, 19.59];
    for (radix, weight) in [2, 3, 4, 5, 7, 8].into_iter().zip(firsts) {
        assert_near(narrow.weight(16 * radix), weight);
    }
}

#[test]
fn the_predicate_is_that_of_the_proof() {
    // 2^40 · (3 · 41.88 + 4 + 3) · 1.001 · 2^-53
    assert_near(
        error_terms(2_f64.powi(40), 3.0).error(41.88),
        0.016_207_597_656,
    );
    // 2^52 / ((3 · 41.88 + 4) · 1.001) = 3.47046e13
    assert!(error_terms(3.4704e13, 0.0).is_exact(41.88));
    assert!(!error_terms(3.4705e13, 0.0).is_exact(41.88));
    assert!(error_terms(1.0, 1e9 - 1.0).is_exact(41.88));
    assert!(!error_terms(1.0, 1e9).is_exact(41.88));
}

#[test]
fn a_sum_of_spectra_counts_with_the_sum_of_their_norms() {
    let (before, product) = (error_terms(10.0, 1.0), error_terms(7.0, 0.0));
    assert_eq!(before.with_product(product), error_terms(17.0, 3.0));
}

#[test]
fn halves_count_with_their_most_strained_plane() {
    for isa in offering() {
        let scheme = scheme(&modular([400; 2], 1 << 32, isa)).unwrap();
        // The norm of 400 equal digits is 20 times one of them.
        for (a, b, norms) in [
            ([3, 4], [5, 2], 400.0 * (3.0 * 2.0 + 4.0 * 5.0)),
            ([9, 1], [8, 2], 400.0 * 9.0 * 8.0),
            ([1, 9], [2, 7], 400.0 * 9.0 * 7.0),
        ] {
            let [a, b] = [a, b].map(|[low, high]: [u32; 2]| vec![low + (high << 16); 400]);
            assert_eq!(
                scheme.measured_error_terms(&&a[..], &&b[..]),
                error_terms(norms, 1.0)
            );
        }
    }
}

/// A field of `s` bits holds sums below `2^(s - 1)`, with their sign.
#[test]
fn a_field_of_a_pair_holds_the_largest_sum() {
    for isa in offering() {
        // The largest sums are 255, 256, 113 · 3² = 1017 and 114 · 3² = 1026.
        for (largest, len, shift) in [(2, 255, 9), (2, 256, 10), (6, 113, 11), (6, 114, 12)] {
            let scheme = scheme(&modular([len; 2], u64::from(largest) + 1, isa)).unwrap();
            assert_eq!(scheme.cut, DigitSplit::Pairs { largest, shift });
        }
    }
}
