//! The planner's wraps and pieces, and what the executor makes of them.

use crate::oracle::{residues, wrapped_product};
use crate::pipeline::{product, recipes};
use modsimd_fft::internal::{Kept, Primes, Recipe, Request};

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

#[test]
fn a_hint_past_the_roots_of_the_prime_is_accepted() {
    let b: &[u32] = &[1; 300];
    let cache = |hint, prime| {
        let request = Request::new(hint, b.len(), prime - 1).modulo(prime);
        Kept::new(&request.with_primes(Primes::Modulus), &b)
    };
    // 12289 has roots for 4096 coefficients, and 257 for fewer than the operand has.
    assert!(cache(300, 12_289).unwrap().is_some());
    for hint in [4000, usize::MAX] {
        assert!(cache(hint, 12_289).is_ok());
        assert!(cache(hint, 257).is_err());
    }
}
