use super::{Draw, jobs, limbs};
use num_bigint::BigUint;

#[test]
fn modular_powers() {
    let mut draw = Draw(9);
    let mut jobs = jobs();
    for case in 0..240 {
        let modulus = draw.up_to([1, 3, 10, 18][case % 4]);
        let base = draw.up_to([1, 12, 30][case % 3]);
        let exponent = draw.number(1) >> [0, 40, 55, 60, 62][case % 5];
        let expected = Ok(limbs(&base.modpow(&exponent, &modulus)));
        let [base, exponent, modulus] = [&base, &exponent, &modulus].map(limbs);
        for job in &mut jobs {
            let power = job.pow_mod(&base, &exponent, &modulus);
            assert_eq!(power, expected, "case {case}, {:?}", job.thresholds);
        }
    }
}

#[test]
fn windows_of_every_width() {
    let mut draw = Draw(10);
    let job = &mut jobs()[0];
    for len in [1, 2, 3, 5, 12, 30, 80, 200, 500] {
        let [base, exponent, modulus] = [2, len, 2].map(|len| draw.number(len));
        let power = job.pow_mod(&limbs(&base), &limbs(&exponent), &limbs(&modulus));
        assert_eq!(power, Ok(limbs(&base.modpow(&exponent, &modulus))));
    }
}

/// Montgomery's form of zero may be the modulus itself.
#[test]
fn a_power_that_the_modulus_divides_is_zero() {
    let root = Draw(11).number(2) | BigUint::from(1_u8);
    for job in &mut jobs() {
        let power = job.pow_mod(&limbs(&root), &[5], &limbs(&root.pow(3)));
        assert_eq!(power, Ok(vec![]));
    }
}

#[test]
fn plain_powers() {
    let mut draw = Draw(12);
    let job = &mut jobs()[0];
    for _ in 0..400 {
        let base = draw.up_to(3) << [0, 1, 64, draw.below(200)][draw.below(4)];
        let exponent = draw.below(40) as u32;
        let power = job.pow(&limbs(&base), exponent.into());
        assert_eq!(power, Ok(limbs(&base.pow(exponent))));
    }
}

#[test]
fn even_moduli_are_split_and_joined_again() {
    let mut draw = Draw(17);
    let mut jobs = jobs();
    for case in 0..200 {
        let odd = (draw.up_to([1, 2, 7][case % 3]) >> [0, 640][case % 4 / 3]) | BigUint::from(1_u8);
        let modulus = odd << [1, 2, 63, 64, 65, 128, 1 + draw.below(600)][case % 7];
        let base = draw.up_to([1, 4, 20][case / 3 % 3]) | BigUint::from(case % 5 > 0);
        let exponent = (draw.up_to(3) << 64) + [0, 1, draw.word()][case / 9 % 3];
        let expected = Ok(limbs(&base.modpow(&exponent, &modulus)));
        let [base, exponent, modulus] = [&base, &exponent, &modulus].map(limbs);
        for job in &mut jobs {
            assert_eq!(
                job.pow_mod(&base, &exponent, &modulus),
                expected,
                "case {case}"
            );
        }
    }
}
