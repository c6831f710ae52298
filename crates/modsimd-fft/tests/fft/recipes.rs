//! The planner's wraps and pieces, and what the executor makes of them.

use crate::oracle::{self, horner, residues, wrapped_product};
use crate::pipeline::{product, recipes};
use modsimd_fft::internal::{Recipe, Request};
use modsimd_fft::{Isa, Scratch};

#[test]
fn windows_of_balanced_and_lopsided_products() {
    let m = 1_000_000_007;
    for (a_len, b_len, is_cut) in [(128, 64, false), (3000, 20, true)] {
        let (a, b) = (residues(a_len, m, 1), residues(b_len, m, 2));
        let whole = wrapped_product(&a, &b, a_len + b_len - 1, 1, m);
        for window in [0..whole.len(), b_len - 1..a_len, 0..1, a_len..whole.len()] {
            for recipe in
                recipes(Request::new(a_len, b_len, m - 1).window(window.start, window.len()))
            {
                assert_eq!(recipe.pieces()[0] > 1, is_cut, "{recipe:?}");
                assert_eq!(
                    product(&recipe, &a, &b, m),
                    whole[window.clone()],
                    "{recipe:?}"
                );
            }
        }
    }
}

#[test]
fn a_middle_product_wraps_and_says_so() {
    let request = Request::new(2048, 1025, 6).modulo(7).window(1024, 1024);
    let printed = format!("{:?}", Recipe::new(&request).unwrap());
    assert!(
        printed.contains("modulo x^2048 - 1, 1 × 1 pieces"),
        "{printed}"
    );
}

#[test]
fn both_operands_are_cut_if_memory_is_short() {
    let (m, len) = (u64::MAX - 58, 33_000);
    let (a, b) = (residues(len, m, 3), residues(len, m, 4));
    let scratch = &mut Scratch::new();
    let request = Request::new(len, len, m - 1).within(scratch.limited(0).scratch());
    let recipe = Recipe::new(&request).unwrap();
    assert!(
        recipe.fits() && recipe.pieces().iter().all(|&count| count > 1),
        "{recipe:?}"
    );
    assert_eq!(
        horner(&product(&recipe, &a, &b, m), 3, m),
        oracle::mul(horner(&a, 3, m), horner(&b, 3, m), m)
    );
}

#[test]
fn long_products_of_bytes_are_not_cut() {
    for isa in Isa::available() {
        let recipe = Recipe::new(
            &Request::new(1 << 20, 1 << 20, 250)
                .modulo(251)
                .with_isa(isa),
        )
        .unwrap();
        assert_eq!(recipe.pieces(), [1, 1], "{recipe:?}");
    }
}

#[test]
fn large_words_are_reduced_as_they_are_read() {
    for m in [17, 998_244_353, 1_000_000_007, u64::MAX - 58] {
        // Only one word, in a late run, is large.
        let mut a = residues(700, m, 5);
        a[600] = u64::MAX;
        let b = [u64::MAX, m, m - 1];
        let [x, y] =
            [&a[..], &b].map(|words| words.iter().map(|word| word % m).collect::<Vec<_>>());
        let expected = wrapped_product(&x, &y, 702, 1, m);
        for recipe in recipes(Request::new(3, 700, m - 1).modulo(m)) {
            assert_eq!(product(&recipe, &b, &a, m), expected, "{recipe:?}");
        }
    }
}
