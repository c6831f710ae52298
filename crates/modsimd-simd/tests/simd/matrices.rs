//! Transposes and the modular matrix product.

use crate::oracle::{self, Residue, assert_lanes, lanes, moduli, residues};
use crate::slices::word_slices;
use modsimd_simd::{IntLane, Isa, Scratch, Slices, Transpose};

fn check_transposes<T: Residue>() {
    let sides = [0, 1, 2, 3, 4, 7, 8, 15, 16, 17, 33, 133];
    for (rows, cols) in sides
        .into_iter()
        .flat_map(|rows| sides.map(|cols| (rows, cols)))
    {
        let input: Vec<T> = (0..rows * cols).map(|i| T::new(i as u128)).collect();
        for isa in Isa::available() {
            let (mut out, transpose) = (
                vec![T::new(9999); input.len()],
                Transpose::new(rows, cols).with_isa(isa),
            );
            transpose.apply_into(&mut out, &input).unwrap();
            assert_lanes(
                &out,
                |i| (i % rows * cols + i / rows) as u128,
                || format!("{transpose:?}"),
            );
        }
    }
}

#[test]
fn transposes_of_any_shape() {
    check_transposes::<u16>();
    check_transposes::<u32>();
    check_transposes::<f64>();
}

fn check_product<W: IntLane + Residue>(
    p: u128,
    shape: [usize; 3],
    entries: impl Fn(usize, u128) -> Vec<u128>,
) {
    let [rows, inner, cols] = shape;
    let (a, b) = (entries(rows * inner, 1), entries(inner * cols, 2));
    let entry = |i: usize| {
        let (row, column) = (
            &a[i / cols * inner..][..inner],
            b.iter().skip(i % cols).step_by(cols),
        );
        oracle::dot(row.iter().map(|x| x % p), column.map(|x| x % p), p)
    };
    let expected: Vec<_> = (0..rows * cols).map(entry).collect();
    let mut scratch = Scratch::new();
    scratch.take(1 << 12).unwrap().fill(u64::MAX);
    for slices in word_slices::<W>(p) {
        let mut out = vec![W::MAX; rows * cols];
        slices
            .mul_matrices_into(&mut out, shape, &lanes(&a), &lanes(&b), &mut scratch)
            .unwrap();
        assert_lanes(&out, |i| expected[i], || format!("{shape:?}, {slices:?}"));
    }
}

#[test]
fn products_modulo_edge_moduli() {
    fn check<W: IntLane + Residue>() {
        for p in moduli(W::BITS).into_iter().chain([1 << W::BITS]) {
            check_product::<W>(p, [7, 19, 35], |len, seed| residues(p, len, seed));
            check_product::<W>(p, [2, 16, 9], |len, _| vec![p - 1; len]);
            check_product::<W>(p, [3, 510, 9], |len, _| vec![p - 1; len]);
        }
    }
    check::<u8>();
    check::<u16>();
    check::<u32>();
    check::<u64>();
}

/// One modulus for each way to sum products.
const SCHEMES: [u128; 4] = [998_244_353, (1 << 52) - 47, (1 << 56) - 5, (1 << 64) - 59];

#[test]
fn products_across_every_block() {
    let shapes = [
        [0, 3, 2],
        [3, 0, 2],
        [3, 2, 0],
        [3, 0, 1],
        [1, 2, 1],
        [9, 40, 1],
        [3, 4100, 1],
        [1, 1, 4200],
        [8, 8, 8],
        [8, 8, 9],
        [1060, 3, 9],
        [3, 257, 130],
    ];
    for (p, shape) in SCHEMES
        .into_iter()
        .flat_map(|p| shapes.map(|shape| (p, shape)))
    {
        check_product::<u64>(p, shape, |len, seed| residues(p, len, seed));
    }
}

#[test]
fn products_of_extreme_entries() {
    for inner in 1..=70 {
        for p in [998_244_353, (1 << 31) - 1, (1 << 31) + 1, (1 << 32) - 5] {
            let entry = [p - 1, p - 1, p / 2, p / 2 + 1][inner % 4];
            check_product::<u32>(p, [9 + 512 / inner, inner, 9], |len, _| vec![entry; len]);
        }
        for p in &SCHEMES[1..] {
            let entry = [p - 1, p / 2, p / 2 + 1][inner % 3];
            check_product::<u64>(*p, [9 + 512 / inner, inner, 9], |len, _| vec![entry; len]);
        }
    }
}

/// `terms` products just fit a lane, and leave no room for a sum that is carried over.
#[test]
fn products_that_just_fill_a_lane() {
    for terms in 2..=20 {
        let p = u128::from(u64::MAX / terms).isqrt() + 1;
        check_product::<u32>(p, [6, 70, 6], |len, _| vec![p - 1; len]);
        check_product::<u32>(p, [3, 16, 3], |len, _| vec![p - 1; len]);
    }
    for (p, inner) in [(1 << 56) - 1, (1 << 57) - 1]
        .into_iter()
        .flat_map(|p| [(p, 255), (p, 257)])
    {
        check_product::<u64>(p, [4, inner, 5], |len, _| vec![p - 1; len]);
    }
}

#[test]
fn thin_products_of_any_words() {
    fn check<W: IntLane + Residue>(p: u128) {
        // Each crosses the runs and the groups of rows of its method.
        for shape in [
            [1, 5, 2100],
            [7, 2, 1100],
            [3, 4100, 2],
            [1, 600, 7],
            [701, 3, 2],
            [9, 3, 1],
        ] {
            check_product::<W>(p, shape, |len, _| vec![p - 1; len]);
            check_product::<W>(p, shape, |len, seed| {
                let mut entries = residues(p, len, seed);
                (entries[0], entries[len - 1]) = (W::MAX.to_u128(), W::MAX.to_u128());
                entries
            });
        }
    }
    check::<u8>(251);
    check::<u16>(1 << 16);
    for p in [1, 998_244_353, (1 << 32) - 5] {
        check::<u32>(p);
    }
    for p in [998_244_353, (1 << 50) - 27, (1 << 64) - 59] {
        check::<u64>(p);
    }
}

#[test]
fn small_square_products() {
    for n in 1..=17 {
        for p in SCHEMES.into_iter().chain([(1 << 50) - 27, 1 << 50]) {
            check_product::<u64>(p, [n; 3], |len, seed| residues(p, len, seed));
        }
        check_product::<u32>(SCHEMES[0], [n; 3], |len, seed| {
            residues(SCHEMES[0], len, seed)
        });
    }
}

#[test]
fn unreduced_entries_give_the_product_of_their_residues() {
    fn check<W: IntLane + Residue>(p: u128) {
        let top = W::MAX.to_u128();
        for shape in [[1, 4, 1], [2, 2, 2], [3, 70, 1], [5, 7, 9], [7, 19, 35]] {
            check_product::<W>(p, shape, |len, _| vec![top; len]);
            // A single unreduced entry, at either end of either operand.
            for (operand, is_last, entry) in
                [(1, false, p), (1, true, top), (2, false, top), (2, true, p)]
            {
                check_product::<W>(p, shape, |len, seed| {
                    let mut entries = residues(p, len, seed);
                    if seed == operand {
                        entries[if is_last { len - 1 } else { 0 }] = entry;
                    }
                    entries
                });
            }
        }
    }
    check::<u8>(7);
    check::<u16>(3329);
    for p in [1, 3329, 998_244_353, (1 << 31) + 1] {
        check::<u32>(p);
    }
    for p in SCHEMES.into_iter().chain([(1 << 50) - 27]) {
        check::<u64>(p);
    }
    // In the last of several blocks of each operand.
    check_product::<u64>(SCHEMES[0], [7, 257, 130], |len, seed| {
        let mut entries = residues(SCHEMES[0], len, seed);
        entries[len - 1] = u64::MAX.into();
        entries
    });
    let product =
        Slices::new(3329_u32)
            .unwrap()
            .mul_matrices([1, 4, 1], &[u32::MAX; 4], &[u32::MAX; 4]);
    assert_eq!(product, Ok(vec![1132]));
}

#[test]
fn a_wrong_shape_is_named_and_nothing_is_written() {
    let (slices, mut out) = (Slices::new(7_u32).unwrap(), [5; 4]);
    let mut product = |shape| {
        slices
            .mul_matrices_into(&mut out, shape, &[1; 6], &[1; 6], &mut Scratch::new())
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        product([2, 2, 2]),
        "the left matrix has length 6, but must have length 4"
    );
    assert_eq!(
        product([2, 3, 3]),
        "the right matrix has length 6, but must have length 9"
    );
    assert_eq!(
        product([3, 2, 3]),
        "the output has length 4, but must have length 9"
    );
    assert!(product([usize::MAX / 2 + 4, 2, 3]).starts_with("the left"));
    assert!(Transpose::new(2, 3).apply_into(&mut out, &[1; 6]).is_err());
    assert!(Transpose::new(2, 2).apply_into(&mut out, &[1; 6]).is_err());
    assert_eq!(out, [5; 4]);
}
