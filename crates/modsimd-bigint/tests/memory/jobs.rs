//! The memory of division, roots, radix conversion, gcds and powers.

use super::{ALLOCATOR, limited, within};
use modsimd_bigint::{Error, Integers, Isa, ProductTree};
use modsimd_fft::internal::MIN_MEMORY_BOUND;

/// The working memory of a modular power without its table, over that of its modulus.
const MODULAR_POWER: usize = 48;

/// A name, the limbs of the operands, those of the results, and the call.
type Case<'a> = (&'a str, usize, usize, Call<'a>);
type Call<'a> = &'a dyn Fn() -> Result<(), Error>;

fn for_each_case(integers: Integers, n: usize, mut check: impl FnMut(Case)) {
    let mut state = 1_u64;
    let mut next = || {
        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
        state ^ state >> 32
    };
    let long: Vec<u64> = (0..2 * n).map(|_| next()).collect();
    let (a, b) = long.split_at(n);
    let text = "7".repeat(19 * n);
    let text_len = text.len() / 8;
    let divide = |len: usize| integers.div_rem(&long, &long[1..=len]).map(drop);
    let cases: [Case; _] = [
        ("division", 3 * n, 2 * n, &|| divide(n)),
        ("short divisor", 2 * n, 2 * n, &|| divide(n / 50)),
        ("short quotient", 3 * n, 2 * n, &|| divide(2 * n - n / 50)),
        ("root", 2 * n, 2 * n, &|| integers.sqrt_rem(&long).map(drop)),
        ("to decimal", n, 2 * n, &|| {
            integers.to_str_radix(a, 10).map(drop)
        }),
        ("from decimal", text_len, n, &|| {
            integers.from_str_radix(&text, 10).map(drop)
        }),
        ("gcd", 2 * n, 0, &|| integers.gcd(a, b).map(drop)),
        ("extended gcd", 2 * n, 2 * n, &|| {
            integers.extended_gcd(a, b).map(drop)
        }),
        ("inverse", 2 * n, n, &|| match integers.inv_mod(a, b) {
            Err(Error::NotInvertible { .. }) => Ok(()),
            other => other.map(drop),
        }),
        ("power", 0, n, &|| {
            integers.pow(&[u64::MAX], n as u64).map(drop)
        }),
        ("modular power", 2 * n, n, &|| {
            integers.pow_mod(a, &[0x1ff], b).map(drop)
        }),
        ("modular power of a long base", 3 * n, n, &|| {
            integers.pow_mod(&long, &[0x1ff], b).map(drop)
        }),
        ("modular power of 3", n, n, &|| {
            integers.pow_mod(&[3], &[512 * n as u64], b).map(drop)
        }),
    ];
    cases.into_iter().for_each(&mut check);
}

pub fn stay_within_their_bounds(isa: Isa, n: usize) {
    let integers = Integers::new().with_isa(isa);
    for_each_case(integers, n, |(name, operands, results, call)| {
        let bound = if name.starts_with("modular power") {
            // Its exponents here are short, and call for a table of at most two powers.
            (MODULAR_POWER + 2) * n
        } else {
            8 * (operands + results)
        };
        let outcome = within(results + bound.max(MIN_MEMORY_BOUND / 8), call);
        assert_eq!(outcome, Ok(()), "{name} of {n} limbs on {isa}");
    });
}

pub fn a_modular_power_takes_the_memory_that_it_states() {
    let n = 1 << 15;
    let modulus: Vec<_> = (1..=n as u64)
        .map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15))
        .collect();
    let base: Vec<_> = modulus[1..]
        .iter()
        .map(|limb| limb.rotate_left(7))
        .collect();
    // An exponent of 9 bits calls for a table of two powers.
    let outcome = within((1 + MODULAR_POWER + 2) * n, || {
        modsimd_bigint::pow_mod(&base, &[0x1ff], &modulus).map(drop)
    });
    assert_eq!(outcome, Ok(()));
}

/// Raises the limit until the call succeeds, so that the allocations fail in turn.
pub fn any_refusal_is_an_error() {
    let check = |(name, .., call): Case| {
        let mut refusals = 0;
        while let Err(error) = limited(200 + 30 * refusals * refusals, call) {
            assert!(
                matches!(error, Error::OutOfMemory { .. }),
                "{name}: {error}"
            );
            refusals += 1;
        }
        assert!(refusals > 0, "{name}");
    };
    for_each_case(Integers::new(), 1200, check);
    let moduli = [3, 5, 7, 11, 13].map(|base| modsimd_bigint::pow(&[base], 6000).unwrap());
    check(("tree", 0, 0, &|| {
        let tree = ProductTree::from_moduli(&Integers::new(), &moduli)?;
        tree.chinese_remainder(&moduli).map(drop)
    }));
}

/// In each case the result alone would fit the limit, or at least the first steps would.
pub fn jobs_too_large_are_refused_at_once() {
    const N: usize = 1 << 18;
    let integers = Integers::new();
    let (long, digits) = (vec![7; N], "7".repeat(20 * N));
    let calls: [(usize, Call); _] = [
        (N / 2, &|| integers.pow(&[u64::MAX], N as u64).map(drop)),
        (2 * N, &|| integers.pow(&[u64::MAX], N as u64).map(drop)),
        (2 * N, &|| integers.pow(&[0, u64::MAX], N as u64).map(drop)),
        (5 * N / 2, &|| integers.to_str_radix(&long, 10).map(drop)),
        (3 * N / 2, &|| {
            integers.from_str_radix(&digits, 10).map(drop)
        }),
        (5 * N, &|| {
            ProductTree::from_moduli(&integers, long.as_chunks::<64>().0).map(drop)
        }),
    ];
    for (case, (limit, call)) in calls.into_iter().enumerate() {
        let before = ALLOCATOR.total_allocated();
        let outcome = within(limit, call);
        assert!(
            matches!(outcome, Err(Error::OutOfMemory { .. })),
            "case {case}"
        );
        assert!(
            ALLOCATOR.total_allocated() - before < 1 << 16,
            "case {case}"
        );
    }
}
