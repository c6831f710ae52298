//! The memory of quotient rings, factoring and products over the integers, under an allocator that
//! counts and can refuse. There is one test, since all threads share the counts.

use std::alloc::System;

use cap::Cap;
use modsimd_poly::{
    Coefficient, Entry, Error, IntegerRing, ProductTree, QuotientRing, Ring, release_caches,
};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

#[test]
#[cfg_attr(feature = "rayon", ignore = "the pool allocates on its own")]
fn memory() {
    // Just past a power of two, the transforms are longest for their degree.
    bounds_hold(998_244_353_u32, 1025);
    bounds_hold(u32::MAX - 4, 1025);
    bounds_hold(u64::MAX - 58, 513);
    integers_keep_their_bound();
}

/// Runs `work` on cold caches, and refuses it more than `bytes` at once.
fn within<T>(bytes: usize, work: impl FnOnce() -> T) -> T {
    release_caches();
    ALLOCATOR.set_limit(ALLOCATOR.allocated() + bytes).unwrap();
    let result = work();
    ALLOCATOR.set_limit(usize::MAX).unwrap();
    result
}

/// Words with no pattern that matters here.
fn words<W: Coefficient>(len: usize) -> Vec<W> {
    let word = |i: u64| W::from_u64(i.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_pow(3) >> 3);
    (1..=len as u64).map(word).collect()
}

/// The bounds of `docs/factoring.md`.
fn bounds_hold<W: Coefficient>(prime: W, n: usize) {
    let ring = Ring::new(prime).unwrap();
    let mut f = words::<W>(n + 1);
    f[n] = W::ONE;
    let a = &f[..n];
    let quotient = QuotientRing::new(&ring, &f).unwrap();
    let split = ProductTree::from_points(&ring, a).unwrap();
    let (_, factors) = ring.factor(&f).unwrap();
    let (irreducible, _) = factors.last().unwrap();
    let check = |name: &str, polynomials: usize, work: &dyn Fn() -> Option<Error>| {
        let bytes = polynomials * n * size_of::<W>().max(4);
        assert_eq!(within(bytes, work), None, "{name} modulo {prime}");
    };
    check("new", 64, &|| QuotientRing::new(&ring, &f).err());
    check("mul", 64, &|| quotient.mul(a, a).err());
    check("pow", 64, &|| quotient.pow(a, &[u64::MAX; 4]).err());
    check("inv", 64, &|| quotient.inv(a).err());
    check("square-free", 64, &|| ring.factor_square_free(&f).err());
    check("roots", 128, &|| ring.roots(split.product()).err());
    let steps = 8 * n.isqrt() + 800;
    check("compose", steps, &|| quotient.compose(a, a).err());
    check("irreducible", steps, &|| {
        ring.is_irreducible(irreducible).err()
    });
    check("factor", steps, &|| ring.factor(&f).err());
}

/// A coefficient of this product takes nine limbs.
fn integers_keep_their_bound() {
    let limbs = words::<u64>(4 << 12);
    let a: Vec<Entry> = limbs
        .chunks(4)
        .map(|c| Entry::new(c[0] % 2 == 1, c))
        .collect();
    let result_bytes = 2 * a.len() * 9 * size_of::<u64>();
    let work = || IntegerRing::new().mul(&a, &a[1..]).err();
    assert_eq!(within(8 * result_bytes, work), None);
}
