use super::{Draw, assert_reached, big, jobs, limbs};
use crate::correction::Correction::EuclidKeptAboveFloor;
use crate::job::Job;
use crate::{Entry, Error};
use num_bigint::{BigInt, BigUint};

/// `g` is the gcd if it divides both numbers and is a combination of them.
fn check(jobs: &mut [Job], a: &BigUint, b: &BigUint) -> BigUint {
    let (a_limbs, b_limbs) = (limbs(a), limbs(b));
    let result = jobs[0].extended_gcd(&a_limbs, &b_limbs).unwrap();
    let g = big(result.gcd());
    let signed = |x: Entry| BigInt::from(big(x.magnitude())) * if x.is_negative() { -1 } else { 1 };
    let [s, t]: [BigInt; 2] = result.cofactors().map(signed);
    assert!(a % &g == BigUint::ZERO && b % &g == BigUint::ZERO);
    assert_eq!(
        &s * BigInt::from(a.clone()) + t * BigInt::from(b.clone()),
        g.clone().into()
    );
    assert!(s.magnitude() * &g * 2_u8 <= *b);

    let inverse = if result.gcd() == [1] {
        let b = BigInt::from(b.clone());
        Ok(limbs(((s + &b) % b).magnitude()))
    } else {
        Err(Error::NotInvertible)
    };
    assert_eq!(jobs[0].inv_mod(&a_limbs, &b_limbs), inverse);
    for job in jobs {
        assert_eq!(
            job.gcd(&a_limbs, &b_limbs),
            Ok(limbs(&g)),
            "{:?}",
            job.thresholds
        );
        assert_eq!(job.extended_gcd(&a_limbs, &b_limbs).as_ref(), Ok(&result));
    }
    g
}

#[test]
fn any_operands_with_a_common_factor() {
    let mut draw = Draw(7);
    let mut jobs = jobs();
    for case in 0..250 {
        let longest = [1, 2, 4, 20, 70][case % 5];
        let factor = [1_u8.into(), draw.up_to(longest)][case % 2].clone();
        let len = 1 + draw.below(longest);
        let a = draw.number(len) * &factor;
        let b = [draw.number(len), draw.up_to(longest)][case / 2 % 2].clone() * &factor;
        assert_eq!(check(&mut jobs, &a, &b) % factor, BigUint::ZERO);
    }
}

/// Builds a pair from its gcd and its quotients: all ones, words of any size, or some huge ones.
#[test]
fn chosen_quotients() {
    let mut draw = Draw(8);
    let mut jobs = jobs();
    for case in 0..48 {
        let gcd = draw.up_to(1 + case % 3 * 10);
        let mut pair = (gcd.clone(), gcd.clone());
        let bits = 64 * (5 + draw.below(90) as u64);
        while pair.0.bits() < bits {
            let quotient = match case % 4 {
                0 => 1_u8.into(),
                1 => draw.number(1),
                2 if draw.below(200) == 0 => draw.up_to(30),
                3 if draw.below(8) == 0 => draw.up_to(4),
                _ => (1 + draw.below(5)).into(),
            };
            pair = (quotient * &pair.0 + pair.1, pair.0);
        }
        assert_eq!(check(&mut jobs, &pair.0, &pair.1), gcd);
        assert_eq!(check(&mut jobs, &pair.1, &(&pair.1 + &gcd)), gcd);
    }
    assert_reached(&[EuclidKeptAboveFloor]);
}

#[test]
fn long_runs_of_twos_on_either_side_or_both() {
    let mut draw = Draw(16);
    let mut jobs = jobs();
    for case in 0..240 {
        let odd = |draw: &mut Draw, len| draw.up_to(len) | BigUint::from(1_u8);
        let factor = [1_u8.into(), odd(&mut draw, 2)][case % 2].clone();
        let short = [1_u8.into(), odd(&mut draw, 1), odd(&mut draw, 5)][case / 2 % 3].clone();
        let even =
            (short * &factor) << (64 * (4 + draw.below(12)) + [0, 1, draw.below(64)][case / 6 % 3]);
        let other = (odd(&mut draw, 24) * &factor) << [0, 0, 0, 5, 64, 200, 2000][case % 7];
        assert_eq!(
            check(&mut jobs, &even, &other),
            check(&mut jobs, &other, &even)
        );
    }
}
