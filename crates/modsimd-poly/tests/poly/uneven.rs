//! Products whose operands have zeros, or of which little is wanted.

use modsimd_poly::{Coefficient, Matrix, Part, Scratch, convolve};

use crate::matrices::product;
use crate::oracle::{Oracle, P30, P64, Random, at};

/// The parts of `a · b`, into a dirty output, on every level.
fn check_parts<W: Coefficient>(oracle: Oracle, a: &[W], b: &[W], parts: &[(Part, usize)]) {
    let whole = oracle.mul(a, b);
    for &(part, len) in parts {
        let wanted = match part {
            Part::From(start) => whole.get(start..).unwrap_or_default().to_vec(),
            Part::Cyclic(n) => oracle.fold(&whole, n, W::ONE),
            Part::Negacyclic(n) => oracle.fold(&whole, n, oracle.minus_one()),
            _ => unreachable!(),
        };
        let expected: Vec<W> = (0..len).map(|i| at(&wanted, i)).collect();
        for ring in oracle.rings() {
            let mut out = vec![W::ONE; len];
            ring.mul_part_into(&mut out, part, a, b, &mut Scratch::new())
                .unwrap();
            assert!(out == expected, "{ring:?}, {len} of {part:?}");
        }
    }
}

fn padded<W: Coefficient>(below: usize, words: Vec<W>, above: usize) -> Vec<W> {
    [vec![W::ZERO; below], words, vec![W::ZERO; above]].concat()
}

#[test]
fn zeros_at_either_end() {
    let (oracle, mut random) = (Oracle::new(P30), Random(1));
    for (below, len, above) in [(1, 1, 0), (70, 3, 33), (0, 0, 90), (33, 300, 64)] {
        let a = padded::<u32>(below, random.words(len), above);
        let b = padded(above, random.poly(oracle, len + 1), below);
        let whole = a.len() + b.len() - 1;
        let parts = [
            (Part::From(0), whole + 2),
            (Part::From(below), 5),
            (Part::From(whole / 2), whole),
            (Part::Cyclic(256), 256),
            (Part::Negacyclic(50), 60),
        ];
        check_parts(oracle, &a, &b, &parts);
        check_parts(oracle, &a, &a, &parts);
    }
    assert_eq!(convolve(&[0, 0, -2, 0], &[0, 3]).unwrap(), [0, 0, 0, -6, 0]);
}

fn check_thin<W: Coefficient>(oracle: Oracle) {
    let mut random = Random(2);
    let long = random.words::<W>(2100);
    for len in [1, 2, 3, 8] {
        let parts = [
            (Part::From(0), 2099 + len),
            (Part::From(1), 1030),
            (Part::From(1500), 700),
        ];
        check_parts(oracle, &long, &random.poly(oracle, len), &parts);
    }
    // Unreduced words in the long operand only, and then in both.
    for short in [random.poly(oracle, 1030), random.words(1030)] {
        let windows = [(300, 1), (1025, 9), (2097, 5), (2900, 2)]
            .map(|(start, len)| (Part::From(start), len));
        check_parts(oracle, &long, &short, &windows);
    }
    let wraps = [
        (Part::Cyclic(1), 1),
        (Part::Negacyclic(3), 3),
        (Part::Negacyclic(1024), 2),
        (Part::Cyclic(700), 9),
    ];
    check_parts(oracle, &long, &random.words(400), &wraps);
}

#[test]
fn very_short_operands_windows_and_periods() {
    check_thin::<u8>(Oracle(251));
    check_thin::<u64>(Oracle::new(P64));
}

#[test]
fn a_prepared_operand_serves_any_length_whatever_the_hint() {
    let (oracle, mut random) = (Oracle::new(P30), Random(3));
    let b = padded::<u32>(5, random.poly(oracle, 400), 7);
    for ring in oracle.rings() {
        for hint in [0, 1, 150, 400, 5000, usize::MAX] {
            let prepared = ring.prepare(&b, hint).unwrap();
            for len in [1, 150, 400, 3000] {
                let a = padded(3, random.words(len), 2);
                let mut out = vec![1; a.len() + b.len() - 1];
                ring.mul_prepared_into(&mut out, &a, &prepared, &mut Scratch::new())
                    .unwrap();
                oracle.assert_product(&out, &a, &b);
            }
        }
    }
}

#[test]
fn matrices_with_zeros_in_any_pattern() {
    let patterns: [fn(usize, usize) -> bool; 7] = [
        |i, j| i == j,
        |i, j| i.abs_diff(j) <= 1,
        |i, j| i % 3 == j % 3,
        |i, j| i <= j,
        |i, _| i == 4,
        |_, j| j < 3,
        |i, j| i >= 3 && (i + j) % 2 == 0,
    ];
    let (oracle, mut random) = (Oracle::new(P30), Random(4));
    let (mut out, mut scratch) = (Matrix::default(), Scratch::new());
    for (index, left) in patterns.into_iter().enumerate() {
        for (right, len) in [(left, 40), (patterns[(index + 1) % 7], 2)] {
            let [a, b] = [left, right].map(|pattern| {
                Matrix::from_fn(12, 12, |i, j| {
                    random.words::<u32>(if pattern(i, j) { len } else { 0 })
                })
            });
            let expected = product(oracle, &a, &b);
            for ring in oracle.rings() {
                ring.mul_matrices_into(&mut out, &a, &b, &mut scratch)
                    .unwrap();
                assert!(out == expected, "{ring:?}, pattern {index}");
            }
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_matrix_product_past_its_bound_on_memory_goes_in_tiles() {
    let (oracle, mut random) = (Oracle::new(P64), Random(5));
    let [a, b] = [(7, 1), (1, 5)]
        .map(|(rows, cols)| Matrix::from_fn(rows, cols, |_, _| random.words::<u64>(9000)));
    for ring in oracle.rings() {
        // The whole product needs about 16 MiB.
        let (mut product, mut scratch) = (Matrix::default(), Scratch::new());
        ring.mul_matrices_into(&mut product, &a, &b, scratch.limited(8 << 20).scratch())
            .unwrap();
        for (index, entry) in product.entries().iter().enumerate() {
            oracle.assert_product(entry, &a[(index / 5, 0)], &b[(0, index % 5)]);
        }
    }
}
