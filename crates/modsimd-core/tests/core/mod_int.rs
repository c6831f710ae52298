//! The modular-integer type.

use modsimd_core::{Const, Error, ModInt, Modulus, ModulusSource, Word};
use num_traits::{Inv, One, Pow, Zero};

type F17 = ModInt<Const<u8, 17>>;

#[test]
fn a_constant_is_the_modulus_built_at_run_time() {
    fn check<W: Word, const P: u128>() {
        assert_eq!(
            Ok(Const::<W, P>::default().modulus()),
            Modulus::new(W::from_u128(P))
        );
    }
    check::<u8, 1>();
    check::<u32, 998_244_353>();
    check::<u64, 1>();
    check::<u64, { 1 << 63 }>();
    check::<u64, 1_108_307_720_798_209>();
    check::<u64, 0xffff_ffff_ffff_ffff>();
    check::<u128, 3>();
    check::<u128, { u128::MAX }>();
    assert_eq!(
        Const::<u64, { 1 << 64 }>::default().modulus(),
        Modulus::wrapping()
    );
}

#[test]
fn operators_and_traits() {
    let (x, y) = (F17::new(20), F17::new(16));
    assert_eq!(
        [x + y, x - y, x * y, x / y, -x].map(F17::get),
        [2, 4, 14, 14, 14]
    );
    let mut z = x;
    z += x;
    z *= x;
    z -= y;
    z /= x;
    assert_eq!(z.get(), 12);
    assert_eq!((Pow::pow(x, 8), Inv::inv(x)), (y, Ok(F17::new(6))));
    assert!(matches!(
        F17::zero().inv(),
        Err(Error::NotInvertible { value: 0, .. })
    ));
    assert!((1..17).map(F17::new).sum::<F17>().is_zero());
    assert_eq!((1..17).map(F17::new).product::<F17>(), -F17::one());
    assert!(ModInt::<Const<u8, 1>>::one().is_zero());
    assert_eq!(format!("{x:>3} {x:?}"), "  3 3 mod 17");
    assert_eq!(size_of::<F17>(), 1);
}

#[test]
#[should_panic = "the moduli differ: 7 and 11"]
fn different_moduli_do_not_mix() {
    let (seven, eleven) = (Modulus::new(7_u32).unwrap(), Modulus::new(11).unwrap());
    let (x, y) = (
        ModInt::with_modulus(1, &seven),
        ModInt::with_modulus(1, &eleven),
    );
    assert_ne!(x, y);
    let _ = x + y;
}

#[test]
#[should_panic = "division modulo 10: 2 has no inverse"]
fn division_by_a_zero_divisor_panics() {
    let _ = ModInt::<Const<u32, 10>>::new(4) / ModInt::new(2);
}
