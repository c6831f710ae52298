//! The owned polynomial.

use modsimd_poly::{Error, Poly, Ring};

fn poly(modulus: u32, coefficients: &[u32]) -> Poly<u32> {
    Poly::new(&Ring::new(modulus).unwrap(), coefficients)
}

#[test]
fn display() {
    assert_eq!(poly(7, &[7, 14]).to_string(), "0");
    assert_eq!(poly(7, &[1]).to_string(), "1");
    assert_eq!(poly(7, &[0, 8]).to_string(), "x");
    assert_eq!(
        poly(7, &[5, 2, 0, 1, 3]).to_string(),
        "3*x^4 + x^3 + 2*x + 5"
    );
    assert_eq!(format!("{:?}", poly(7, &[1, 1])), "Poly(x + 1 mod 7)");
}

#[test]
fn operators() {
    let (a, b) = (poly(7, &[1, 2, 3]), poly(7, &[6, 1]));
    assert_eq!(&a + &b, poly(7, &[0, 3, 3]));
    assert_eq!(&b - &a, poly(7, &[5, 6, 4]));
    assert_eq!(&a * &b, poly(7, &[6, 6, 6, 3]));
    assert_eq!((&a / &b, &a % &b), (poly(7, &[5, 3]), poly(7, &[6])));
    assert_eq!((-&a + &a).degree(), None);
    assert_eq!(a.evaluate(1), 6);
    assert_eq!(a.compose(&b).unwrap(), poly(7, &[2, 3, 3]));
    assert_eq!(a.taylor_shift(6), a.compose(&b));
    assert_eq!(a.integral(), Ok(poly(7, &[0, 1, 1, 1])));
    assert_eq!(b.resultant(&a), Ok(6));
    let (g, s, t) = a.extended_gcd(&b).unwrap();
    assert_eq!((s * &a + t * &b, g), (poly(7, &[1]), poly(7, &[1])));

    let mut c = a.clone();
    c *= &b;
    assert_eq!(c.gcd(&b).unwrap(), b);
    c /= b;
    c -= a;
    assert!(c.is_zero());
}

#[test]
fn zero_divisors_lower_the_degree() {
    assert_eq!((poly(6, &[1, 2]) * poly(6, &[1, 3])).coefficients(), [1, 5]);
}

#[test]
fn moduli_must_agree() {
    assert_ne!(poly(7, &[1]), poly(11, &[1]));
    assert_eq!(
        poly(7, &[1]).div_rem(&poly(11, &[1])),
        Err(Error::ModulusMismatch)
    );
}

#[test]
#[should_panic(expected = "division by the zero polynomial")]
fn operators_panic_with_the_cause() {
    let _ = poly(7, &[1]) / poly(7, &[]);
}
