//! Products in complex doubles, and the way back to the primes where their bound fails.

use crate::oracle::{has_right_residues, on_every_level, random};
use modsimd_bigint::{Algorithm, Integers, Level};

/// Limbs whose centred digits are all as large as they can be, of one sign or alternating.
const STRAINING: [u64; 3] = [
    0x7fff_7fff_7fff_7fff,
    0x8000_8000_8000_8000,
    0x8000_7fff_8000_7fff,
];

fn offering() -> impl Iterator<Item = Integers> {
    let is_offered =
        |integers: &Integers| matches!(integers.isa().level(), Level::Avx2 | Level::Avx512);
    on_every_level()
        .filter(is_offered)
        .map(|integers| integers.with_algorithm(Algorithm::Transform))
}

fn check(integers: &Integers, [long, short]: [usize; 2]) {
    let straining = STRAINING.map(|limb| [vec![limb; long], vec![limb; short]]);
    for [a, b] in straining
        .into_iter()
        .chain([[random(long, 1), random(short, 2)]])
    {
        let prepared = integers.prepare(&b, long).unwrap();
        let product = integers.mul(&a, &b).unwrap();
        let case = format!("{integers:?}, {long} by {short} limbs from {:x}", a[0]);
        assert!(has_right_residues(&product, &a, &b), "{case}");
        assert!(
            integers.mul_prepared(&a, &prepared).unwrap() == product,
            "{case}"
        );
        assert!(
            has_right_residues(&integers.square(&b).unwrap(), &b, &b),
            "{case}"
        );
    }
}

#[test]
fn each_kind_of_length_is_exact() {
    for integers in offering() {
        // Whole transforms of each first radix, some limbs more, and pieces.
        for lens in [
            [256, 256],
            [257, 257],
            [320, 320],
            [384, 384],
            [448, 448],
            [1027, 1026],
            [700, 324],
            [5000, 300],
        ] {
            let recipe = integers.transform_recipe(lens[0], lens[1]).unwrap();
            assert!(recipe.primes().is_empty(), "{recipe:?}");
            check(&integers, lens);
        }
    }
}

/// From about 8,000 limbs the straining operands break the bound, and the random ones do not.
#[test]
#[ignore = "slow"]
fn operands_on_both_sides_of_the_bound_are_exact() {
    for integers in offering() {
        for len in [8192, 8193, 10_240, 16_384, 16_385, 20_480, 24_576] {
            check(&integers, [len; 2]);
        }
    }
}
