use super::{crt, remainders};
use crate::correction::Correction::FractionWrapped;
use crate::job::Job;
use crate::tests::{Draw, LOWEST, assert_reached, limbs, transforming};
use crate::{Integers, ProductTree};
use num_bigint::BigUint;

fn with_and_without_spectra() -> [Job; 3] {
    let new = || Job::new(&Integers::new());
    let thresholds = &LOWEST;
    [
        new(),
        Job {
            thresholds,
            ..new()
        },
        transforming(),
    ]
}

#[test]
fn remainders_by_moduli_of_any_lengths() {
    let mut draw = Draw(14);
    for count in (0..20).chain([33, 70]) {
        let moduli: Vec<_> = (0..count).map(|i| draw.up_to([1, 3, 12][i % 3])).collect();
        let product: BigUint = moduli.iter().product();
        let leaves: Vec<_> = moduli.iter().map(limbs).collect();
        let some: BigUint = moduli.iter().step_by(2).product();
        for job in &mut with_and_without_spectra() {
            let tree = ProductTree::from_moduli(&job.integers, &leaves).unwrap();
            assert_eq!(tree.product(), limbs(&product));
            for a in [
                BigUint::ZERO,
                draw.up_to(3),
                draw.up_to(20),
                draw.up_to(200),
                &product - 1_u8,
                &some * 3_u8,
            ] {
                let expected = moduli
                    .iter()
                    .map(|modulus| limbs(&(&a % modulus)))
                    .collect();
                assert_eq!(
                    remainders::remainders(job, &tree.subproducts, &limbs(&a)),
                    Ok(expected)
                );
            }
        }
    }
    assert_reached(&[FractionWrapped]);
}

#[test]
fn chinese_remaindering_finds_the_number_again() {
    const BASES: [u8; 12] = [2, 3, 5, 1, 7, 11, 13, 17, 19, 23, 29, 31];
    let mut draw = Draw(15);
    for count in 0..=BASES.len() {
        let power = |&base| BigUint::from(base).pow(1 + draw.below(150) as u32);
        let moduli: Vec<_> = BASES[..count].iter().map(power).collect();
        let leaves: Vec<_> = moduli.iter().map(limbs).collect();
        for job in &mut with_and_without_spectra() {
            let tree = ProductTree::from_moduli(&job.integers, &leaves).unwrap();
            let weights = crt::weights(job, &tree.subproducts).unwrap();
            for multiple in 0..4_u8 {
                let a = draw.remainder(&moduli.iter().product());
                let unreduced = |modulus| limbs(&(&a % modulus + modulus * multiple));
                let remainders: Vec<_> = moduli.iter().map(unreduced).collect();
                assert_eq!(
                    crt::combine(job, &tree.subproducts, &weights, &|i| &remainders[i]),
                    Ok(limbs(&a))
                );
            }
        }
    }
}
