//! A user's program, which `cargo xtask check-packages` builds outside the checkout.

fn main() {
    // Long enough for the transforms, and with products that have a closed form.
    const LEN: usize = 5000;

    let minus_ones = vec![1_000_000_006u32; LEN];
    let square = modsimd_poly::mul(&minus_ones, &minus_ones, 1_000_000_007).unwrap();
    let triangle = (1..2 * LEN).map(|k| k.min(2 * LEN - k) as u32);
    assert!(square.into_iter().eq(triangle));

    // (B - 1)² = B² - 2B + 1
    let ones = vec![u64::MAX; LEN];
    let mut expected = [vec![0; LEN], ones.clone()].concat();
    (expected[0], expected[LEN]) = (1, u64::MAX - 1);
    assert!(modsimd_bigint::mul(&ones, &ones) == expected);

    println!("Both products are right.");
}
