use super::{Draw, assert_reached, big, jobs, limbs};
use crate::correction::Correction::*;
use crate::division::NormalisedDivisor;

#[test]
fn quotients_and_remainders_are_found_again() {
    let mut draw = Draw(1);
    let mut jobs = jobs();
    for case in 0..3000 {
        let longest = [2, 3, 6, 12, 40][case % 5];
        let divisor = draw.up_to(longest);
        let quotient = draw.up_to(2 * longest) - 1_u8;
        let remainder = draw.remainder(&divisor);
        let a = limbs(&(&quotient * &divisor + &remainder));
        let b = limbs(&divisor);
        let expected = Ok((limbs(&quotient), limbs(&remainder)));
        for job in &mut jobs {
            assert_eq!(
                job.div_rem(&a, &b),
                expected,
                "case {case}, {:?}",
                job.thresholds
            );
        }
    }
    assert_reached(&[
        TwoLimbQuotientLow,
        SchoolbookSaturated,
        SchoolbookHigh,
        BurnikelZieglerSaturated,
        BurnikelZieglerHigh,
        BurnikelZieglerHighTwice,
        BarrettLow,
    ]);
}

/// The last correction needs a divisor just above `2^63` and a low limb near `2^64`.
#[test]
fn one_limb_divisors() {
    let mut draw = Draw(2);
    let job = &mut jobs()[0];
    for _ in 0..3000 {
        let divisor = [(1 << 63) + (draw.word() >> 4), draw.word() | 1][draw.below(2)];
        let a = [!(draw.word() >> 8), draw.word()];
        let expected = (limbs(&(big(&a) / divisor)), limbs(&(big(&a) % divisor)));
        assert_eq!(job.div_rem(&a, &[divisor]), Ok(expected));
    }
    assert_reached(&[OneLimbQuotientLow]);
}

#[test]
fn a_precomputed_divisor_serves_quotients_of_any_length() {
    let mut draw = Draw(3);
    for job in &mut jobs() {
        for _ in 0..40 {
            let b = draw.up_to(40);
            let planned = 1 + draw.below(80);
            let divisor = NormalisedDivisor::cached(job, &limbs(&b), planned, 1000).unwrap();
            for _ in 0..4 {
                let a = draw.up_to(150);
                let expected = (limbs(&(&a / &b)), limbs(&(&a % &b)));
                assert_eq!(divisor.div_rem(job, &limbs(&a)), Ok(expected));
            }
        }
    }
}
