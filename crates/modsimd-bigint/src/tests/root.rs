use super::{Draw, assert_reached, jobs, limbs};
use crate::correction::Correction::{RootHigh, RootLow, RootSaturated};

#[test]
fn roots_and_remainders_are_found_again() {
    let mut draw = Draw(5);
    let mut jobs = jobs();
    for case in 0..2000 {
        let root = draw.up_to([1, 2, 5, 12, 45][case % 5]);
        let remainder = draw.remainder(&(&root * 2_u8 + 1_u8));
        let a = limbs(&(&root * &root + &remainder));
        let expected = Ok((limbs(&root), limbs(&remainder)));
        for job in &mut jobs {
            assert_eq!(
                job.sqrt_rem(&a),
                expected,
                "case {case}, {:?}",
                job.thresholds
            );
        }
    }
    assert_reached(&[RootSaturated, RootHigh, RootLow]);
}

#[test]
fn roots_of_runs_and_powers_of_two() {
    let mut draw = Draw(6);
    let mut jobs = jobs();
    for case in 0..300 {
        let a = match case % 6 {
            0 => draw.up_to(1).pow(2) << (64 * 100 + case / 6),
            _ => draw.up_to(30),
        };
        let root = a.sqrt();
        let expected = Ok((limbs(&root), limbs(&(&a - &root * &root))));
        for job in &mut jobs {
            assert_eq!(job.sqrt_rem(&limbs(&a)), expected, "case {case}");
        }
    }
}
