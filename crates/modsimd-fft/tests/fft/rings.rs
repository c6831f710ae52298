//! `NttRing` against schoolbook products.

use crate::oracle::{self, residues, wrapped_product};
use crate::transforms::for_each_arithmetic;
use modsimd_fft::{Error, Isa, NttRing, Scratch, TransformWord};

fn check<W: TransformWord>(p: W, len: usize, sign: i8) {
    let plan = if sign > 0 {
        NttRing::cyclic(p, len)
    } else {
        NttRing::negacyclic(p, len)
    }
    .unwrap();
    let (unreduced, b): (Vec<W>, _) = (
        oracle::random(1).take(len).map(W::from_u64).collect(),
        residues(len, p, 2),
    );
    let product = wrapped_product(&unreduced, &b, len, sign, p);
    // The square of `a b`, less `a b`.
    let difference =
        |(x, &y): (W, &W)| W::from_u128((x.to_u128() + p.to_u128() - y.to_u128()) % p.to_u128());
    let expected: Vec<W> = wrapped_product(&product, &product, len, sign, p)
        .into_iter()
        .zip(&product)
        .map(difference)
        .collect();
    let b_spectrum = plan.forward(&b).unwrap();
    for ring in Isa::available().map(|isa| plan.clone().with_isa(isa).unwrap()) {
        assert!(ring.mul(&unreduced, &b).unwrap() == product, "{ring:?}");
        let (mut x, mut sum) = (ring.forward(&unreduced).unwrap(), ring.zero().unwrap());
        ring.mul_assign(&mut x, &b_spectrum).unwrap();
        ring.add_assign(&mut sum, &x).unwrap();
        ring.mul_add_assign(&mut sum, &x, &x).unwrap();
        ring.sub_assign(&mut sum, &x).unwrap();
        ring.sub_assign(&mut sum, &x).unwrap();
        assert!(ring.inverse(&sum).unwrap() == expected, "{ring:?}");
    }
}

#[test]
fn products_and_spectra_match_schoolbook() {
    fn lengths<W: TransformWord>(p: W) {
        for len in [1, 2, 16, 64] {
            check(p, len, 1);
            check(p, len, -1);
        }
    }
    for_each_arithmetic!(lengths);
}

#[test]
fn the_rings_of_ml_dsa_and_ml_kem_and_other_incomplete_ones() {
    check(8380417u32, 256, -1);
    check(3329u16, 256, -1);
    check(3329u32, 512, 1);
    check(3u16, 2, -1);
    check(3u64, 4, 1);
    check(2u16, 2, 1);
}

#[test]
fn foreign_spectra_and_wrong_lengths_are_refused() {
    assert!(matches!(
        NttRing::negacyclic(3329u16, 512).unwrap_err(),
        Error::TooFewRoots {
            prime: 3329,
            len: 512,
            longest: 256,
            ..
        }
    ));
    assert!(matches!(
        NttRing::cyclic(17u16, 3).unwrap_err(),
        Error::NotPowerOfTwo { len: 3, .. }
    ));
    assert!(matches!(
        NttRing::cyclic(65u16, 4).unwrap_err(),
        Error::NotPrime { modulus: 65, .. }
    ));
    let ring = NttRing::cyclic(17u16, 4).unwrap();
    let mut own = ring.forward(&[1, 2, 3, 4]).unwrap();
    for other in [
        NttRing::negacyclic(17, 4),
        NttRing::cyclic(17, 8),
        NttRing::cyclic(13, 4),
    ] {
        let foreign = other.unwrap().zero().unwrap();
        assert_eq!(
            ring.mul_assign(&mut own, &foreign),
            Err(Error::ForeignSpectrum)
        );
        assert_eq!(ring.inverse(&foreign), Err(Error::ForeignSpectrum));
    }
    assert_eq!(ring.inverse(&own).unwrap(), [1, 2, 3, 4]);
    let mut out = [9; 4];
    for found in [3, 5, 8] {
        let (mut wrong, scratch) = (vec![9; found], &mut Scratch::new());
        let message = |result: Result<(), Error>| result.unwrap_err().to_string();
        let rest = format!("has length {found}, but must have length 4");
        assert_eq!(
            message(ring.mul_into(&mut out, &[1; 4], &wrong, scratch)),
            format!("an operand {rest}")
        );
        assert_eq!(
            message(ring.mul_into(&mut wrong, &[1; 4], &[1; 4], scratch)),
            format!("the output {rest}")
        );
        assert!(ring.inverse_into(&mut wrong, &own, scratch).is_err());
        assert!(out.iter().chain(&wrong).all(|&x| x == 9));
    }
}
