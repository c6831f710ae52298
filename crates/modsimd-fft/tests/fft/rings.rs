//! `NttRing` against schoolbook products.

use crate::oracle::{self, horner, mirror, pow, residues, wrapped_product};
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

/// Checks `values` as the spectrum of `a`, both ways and on every instruction set.
fn check_values<W: TransformWord>(plan: &NttRing<W>, a: &[W], values: &[W]) {
    for ring in Isa::available().map(|isa| plan.clone().with_isa(isa).unwrap()) {
        assert!(
            ring.values(&ring.forward(a).unwrap()).unwrap() == values,
            "{ring:?}"
        );
        assert!(
            ring.inverse(&ring.spectrum(values).unwrap()).unwrap() == a,
            "{ring:?}"
        );
    }
}

/// The remainders of `a` modulo `x² - point`, one after another.
fn remainders<W: TransformWord>(a: &[W], points: &[u64], p: u64) -> Vec<W> {
    let part = |first: usize| a[first..].iter().step_by(2).copied().collect::<Vec<_>>();
    let parts = [part(0), part(1)];
    let remainder = |&point| parts.each_ref().map(|part| horner(part, point, p));
    points.iter().flat_map(remainder).collect()
}

/// FIPS 203 defines the transform as the remainders modulo `X² - 17^(2 BitRev7(i) + 1)`.
#[test]
fn spectra_of_ml_kem_are_those_of_fips_203() {
    const Q: u64 = 3329;
    let ring = NttRing::negacyclic(Q as u16, 256).unwrap();
    assert_eq!(ring.root(), 17);
    let points: Vec<u64> = (0..128)
        .map(|i| pow(17, 2 * mirror(i, 128) + 1, Q))
        .collect();
    let [a, b] = [1, 2].map(|seed| residues(256, Q as u16, seed));
    let [a_values, b_values] = [&a, &b].map(|x| remainders(x, &points, Q));
    check_values(&ring, &a, &a_values);

    // The standard's MultiplyNTTs.
    let expected = points.iter().enumerate().flat_map(|(i, gamma)| {
        let [[a0, a1], [b0, b1]] =
            [&a_values, &b_values].map(|x| [x[2 * i], x[2 * i + 1]].map(u64::from));
        [a0 * b0 + a1 * b1 * gamma, a0 * b1 + a1 * b0].map(|c| (c % Q) as u16)
    });
    let mut product = ring.spectrum(&a_values).unwrap();
    ring.mul_assign(&mut product, &ring.spectrum(&b_values).unwrap())
        .unwrap();
    assert!(ring.values(&product).unwrap().into_iter().eq(expected));
}

/// FIPS 204 defines it as the values at `ζ_0, -ζ_0, ζ_1, ..`, with `ζ_i = 1753^BitRev8(128 + i)`.
#[test]
fn spectra_of_ml_dsa_are_those_of_fips_204() {
    const Q: u64 = 8380417;
    let ring = NttRing::negacyclic(Q as u32, 256).unwrap();
    assert_eq!(ring.root(), 1753);
    let a = residues(256, Q as u32, 1);
    let zetas = (0..128).map(|i| pow(1753, mirror(128 + i, 256), Q));
    let values: Vec<u32> = zetas
        .flat_map(|zeta| [zeta, Q - zeta])
        .map(|point| horner(&a, point, Q))
        .collect();
    check_values(&ring, &a, &values);
}

#[test]
fn other_spectra_have_the_documented_order() {
    let complete = NttRing::cyclic(17u32, 16).unwrap();
    let a = residues(32, 17, 1);
    check_values(
        &complete,
        &a[..16],
        &oracle::transform(&a[..16], complete.root(), 17),
    );

    let incomplete = NttRing::cyclic(17u32, 32).unwrap();
    let points: Vec<u64> = (0..16)
        .map(|i| pow(incomplete.root().into(), mirror(i, 16), 17))
        .collect();
    check_values(&incomplete, &a, &remainders(&a, &points, 17));

    assert_eq!(complete.spectrum(&[u32::MAX; 16]), complete.zero());
    assert!(matches!(
        complete.spectrum(&a),
        Err(Error::WrongLength { found: 32, .. })
    ));
    assert_eq!(
        complete.values(&incomplete.zero().unwrap()),
        Err(Error::ForeignSpectrum)
    );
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
