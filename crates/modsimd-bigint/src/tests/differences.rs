use super::{Draw, big, jobs, limbs};
use crate::cached::Multiplicand;
use crate::limbs::Buffer;
use num_bigint::BigUint;

/// A difference of 514 limbs comes from its residues modulo `B^512 ± 1` and `B^2`. These have the
/// first at either end of its range, where joining them carries.
#[test]
fn differences_beside_multiples_of_the_wrapped_modulus() {
    let mut draw = Draw(9);
    let (a, b) = (draw.number(400), draw.number(510));
    let power = BigUint::from(1_u8) << (64 * 512);
    for job in &mut jobs() {
        let factor = Multiplicand::bounded(job, &limbs(&b), 400, 514).unwrap();
        for modulus in [&power - 1_u8, &power + 1_u8] {
            for multiple in [1, 2, 1 << 64, u128::MAX >> 2] {
                for below in 0..3_u8 {
                    let difference = &modulus * multiple - below;
                    let mut x = limbs(&(&a * &b + &difference));
                    (factor.subtract_from(job, &mut x, &limbs(&a), &mut Buffer::new())).unwrap();
                    assert_eq!(big(&x[..514]), difference, "{:?}", job.integers);
                }
            }
        }
    }
}
