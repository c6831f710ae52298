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

#[test]
fn every_primitive_integer_converts() {
    fn check<W: Word, const P: u128>() {
        macro_rules! ends {
            ($($integer:ty),*) => {$(
                for x in [<$integer>::MIN, <$integer>::MIN / 3, 0, 1, 100, <$integer>::MAX] {
                    let text = x.to_string();
                    let magnitude = text.trim_start_matches('-').parse::<u128>().unwrap() % P;
                    let expected = if text.starts_with('-') { (P - magnitude) % P } else { magnitude };
                    let converted = ModInt::<Const<W, P>>::from(x);
                    assert_eq!(converted.get().to_u128(), expected, "{x} mod {P}");
                    assert_eq!(text.parse(), Ok(converted));
                }
            )*};
        }
        ends!(
            u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize
        );
    }
    check::<u8, 1>();
    check::<u8, 7>();
    check::<u8, 256>();
    check::<u16, 65521>();
    check::<u32, 998_244_353>();
    check::<u64, 10>();
    check::<u64, { (1 << 64) - 59 }>();
    check::<u64, { 1 << 64 }>();
    check::<u128, { (1 << 127) - 1 }>();
}

#[test]
fn text_of_any_length_is_parsed_and_a_fault_is_located() {
    // By Fermat's little theorem.
    assert_eq!(format!("+1{}", "0".repeat(160)).parse(), Ok(F17::one()));
    for (text, at) in [
        ("", 0),
        ("-", 1),
        ("+-1", 1),
        (" 1", 0),
        ("12x", 2),
        ("1.0", 1),
        ("٣", 0),
    ] {
        let error = text.parse::<F17>().unwrap_err();
        assert!(
            matches!(error, Error::ExpectedDigit { position, .. } if position == at),
            "{text}"
        );
    }
}

#[test]
#[allow(clippy::op_ref, reason = "references are what is tested")]
fn references_serve_as_operands_and_terms() {
    let (x, y) = (F17::new(3), F17::new(16));
    assert_eq!(
        [&x + &y, x - &y, &x * y, &x / &y, -&x].map(F17::get),
        [2, 4, 14, 14, 14]
    );
    let mut z = x;
    z += &x;
    z *= &x;
    z -= &y;
    z /= &x;
    assert_eq!(z.get(), 12);
    assert_eq!([x, y].iter().sum::<F17>().get(), 2);
    assert_eq!([x, y].iter().product::<F17>().get(), 14);
    assert_eq!([x; 0].iter().product::<F17>().get(), 1);

    let modulus = Modulus::new(10_u64).unwrap();
    let terms = [7, 8, 9].map(|term| ModInt::with_modulus(term, &modulus));
    assert_eq!(terms.iter().sum::<ModInt<_>>().get(), 4);
    assert_eq!(terms[..2].iter().copied().product::<ModInt<_>>().get(), 6);
}

#[test]
#[should_panic = "an empty sum has no modulus"]
fn an_empty_sum_needs_a_modulus_in_its_type() {
    let _: ModInt<&Modulus<u32>> = std::iter::empty::<ModInt<_>>().sum();
}

#[test]
fn negative_powers_need_an_inverse() {
    type Z10 = ModInt<Const<u32, 10>>;
    assert_eq!(F17::new(3).pow_signed(-2), Ok(F17::new(2)));
    assert_eq!(F17::new(3).pow_signed(i128::MIN), Ok(F17::one()));
    assert_eq!(Z10::new(2).pow_signed(5), Ok(Z10::new(2)));
    assert!(matches!(
        Z10::new(2).pow_signed(-1),
        Err(Error::NotInvertible { value: 2, .. })
    ));
}

#[test]
fn the_order_agrees_with_equality() {
    let keys = std::collections::BTreeSet::from([-1, 20, 3, 0].map(F17::from));
    assert!(keys.into_iter().map(F17::get).eq([0, 3, 16]));
    let (seven, wrapping) = (Modulus::new(7_u8).unwrap(), Modulus::wrapping());
    assert!(ModInt::with_modulus(1, &seven) < ModInt::with_modulus(1, &wrapping));
    assert!(ModInt::with_modulus(2, &seven) > ModInt::with_modulus(1, &wrapping));
}

#[test]
#[cfg(feature = "serde")]
fn the_serialised_form_is_the_canonical_residue() {
    type F = ModInt<Const<u32, 998_244_353>>;
    const SAMPLE: &str = "[0,1,998244352]";
    let values = [0, 998_244_354, -1].map(F::from);
    assert_eq!(serde_json::to_string(&values).unwrap(), SAMPLE);
    assert_eq!(serde_json::from_str::<[F; 3]>(SAMPLE).unwrap(), values);

    let error = serde_json::from_str::<F>("998244353")
        .unwrap_err()
        .to_string();
    assert!(error.starts_with("the residue 998244353 is not below the modulus 998244353"));
    for bad in ["-1", "4294967296", "1.0", "\"1\""] {
        assert!(serde_json::from_str::<F>(bad).is_err(), "{bad}");
    }
    let byte: ModInt<Const<u8, 256>> = serde_json::from_str("255").unwrap();
    assert_eq!(byte.get(), 255);
}
