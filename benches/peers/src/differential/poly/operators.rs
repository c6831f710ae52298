//! Sums and derivatives, and the type `Poly` with its operators.

use modsimd_poly::Coefficient;

use super::factoring::{roots, square_free_parts};
use super::{Case, widened};
use crate::differential::{Check, Draw, assert_same};
use crate::flint::{self, Factors, Quotient};

pub(super) const CHECKS: &[Check] = &[
    ("poly-sums", 1024, at_any_width!(sums: u8 u16 u32 u64)),
    (
        "poly-operators",
        1024,
        at_any_width!(operators: u8 u16 u32 u64),
    ),
    ("poly-methods", 512, at_any_width!(methods: u8 u16 u32 u64)),
];

type Ours<W> = modsimd_poly::Poly<W>;

fn sums<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::any(draw);
    let ring = &case.ring;
    let [a, b] = [0; 2].map(|_| case.operand(draw, 1 << 12));
    let (x, y) = (case.flint(&a), case.flint(&b));
    let check = |ours: Result<Vec<W>, _>, set: &dyn Fn(&mut flint::Poly)| {
        case.assert(&ours.unwrap(), &case.result(set).coefficients());
    };
    check(ring.add(&a, &b), &|out| out.set_add(&x, &y));
    check(ring.sub(&a, &b), &|out| out.set_sub(&x, &y));
    check(ring.neg(&a), &|out| out.set_sub(&case.flint(&[]), &x));
    check(ring.derivative(&a), &|out| out.set_derivative(&x));
}

/// One operator, in one of its forms.
#[expect(clippy::assign_op_pattern, reason = "each form is checked")]
fn operators<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let (f, g) = (case.operand(draw, 300), case.divisor(draw, 300));
    let (x, y) = (case.flint(&f), case.flint(&g));
    let [mut a, b] = [f, g].map(|coefficients| Ours::new(&case.ring, coefficients));
    let form = draw.rng().u8(..6);
    macro_rules! apply {
        ($operator:tt $assign:tt) => {
            match form {
                0 => a = a $operator b,
                1 => a = a $operator &b,
                2 => a = &a $operator b,
                3 => a = &a $operator &b,
                4 => a $assign b,
                _ => a $assign &b,
            }
        };
    }
    let [mut expected, mut unused] = [0; 2].map(|_| case.flint(&[]));
    match draw.rng().u8(..6) {
        0 => {
            apply!(+ +=);
            expected.set_add(&x, &y);
        }
        1 => {
            apply!(- -=);
            expected.set_sub(&x, &y);
        }
        2 => {
            apply!(* *=);
            expected.set_mul(&x, &y);
        }
        3 => {
            apply!(/ /=);
            expected.set_div_rem(&mut unused, &x, &y);
        }
        4 => {
            apply!(% %=);
            unused.set_div_rem(&mut expected, &x, &y);
        }
        _ => {
            a = if form < 3 { -a } else { -&a };
            expected.set_sub(&case.flint(&[]), &x);
        }
    }
    let expected = expected.coefficients();
    assert_eq!(a.degree(), expected.len().checked_sub(1));
    assert_eq!(a.is_zero(), expected.is_empty());
    case.assert(&a.into_coefficients(), &expected);
}

/// One method. Each calls the ring's, whose own check has the long operands.
fn methods<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let p = case.modulus;
    let longest = draw.by_class(6, 60);
    let f = case.divisor(draw, longest);
    // FLINT's quotient rings need degree 2.
    let g = [vec![W::ONE; 2], case.divisor(draw, longest)].concat();
    let (x, y) = (case.flint(&f), case.flint(&g));
    let [a, b] = [&f, &g].map(|f| Ours::new(&case.ring, f.clone()));
    let [quotient, remainder] = case.div_rem(&x, &g);
    let residue = flint::Poly::new(&remainder, p);
    let word = draw.rng().u64(..p);
    let check = |ours: &Ours<W>, set: &dyn Fn(&mut flint::Poly)| {
        case.assert(ours.coefficients(), &case.result(set).coefficients());
    };
    match draw.rng().u8(..9) {
        0 => {
            let ours = a.div_rem(&b).unwrap();
            case.assert(ours.0.coefficients(), &quotient);
            case.assert(ours.1.coefficients(), &remainder);
        }
        1 => {
            let (gcd, s, t) = a.extended_gcd(&b).unwrap();
            for ours in [a.gcd(&b).unwrap(), gcd, s * &a + t * &b] {
                check(&ours, &|out| out.set_gcd(&x, &y));
            }
            case.assert(&[a.resultant(&b).unwrap()], &[x.resultant(&y)]);
        }
        2 => {
            let mut value = [0];
            x.evaluate_into(&mut value, &[word]);
            case.assert(&[a.evaluate(W::from_u64(word))], &value);
            let linear = flint::Poly::new(&[word, 1], p);
            check(&a.taylor_shift(W::from_u64(word)).unwrap(), &|out| {
                out.set_compose(&x, &linear)
            });
        }
        3 => check(&a.compose(&b).unwrap(), &|out| out.set_compose(&x, &y)),
        4 if p > f.len() as u64 => check(&a.integral().unwrap(), &|out| out.set_integral(&x)),
        4 => assert!(a.integral().is_err()),
        5 => check(&a.pow_mod(&[word], &b).unwrap(), &|out| {
            Quotient::new(case.flint(&g)).pow(out, &residue, &[word])
        }),
        6 => {
            let mut inverse = case.flint(&[]);
            let exists = Quotient::new(y).inv(&mut inverse, &residue);
            let ours = a.inv_mod(&b).ok().map(|a| widened(a.coefficients()));
            assert_eq!(ours, exists.then(|| inverse.coefficients()));
        }
        7 => assert_eq!(a.to_string(), text(&x.coefficients())),
        _ => factors(&case, &b, &y),
    }
}

/// The highest term comes first, and a coefficient or an exponent of 1 is left out.
fn text(coefficients: &[u64]) -> String {
    let term = |(degree, &coefficient): (usize, &u64)| match (coefficient, degree) {
        (0, _) => None,
        (_, 0) => Some(coefficient.to_string()),
        (1, 1) => Some("x".into()),
        (1, _) => Some(format!("x^{degree}")),
        (_, 1) => Some(format!("{coefficient}*x")),
        _ => Some(format!("{coefficient}*x^{degree}")),
    };
    let terms: Vec<_> = coefficients
        .iter()
        .enumerate()
        .rev()
        .filter_map(term)
        .collect();
    terms.join(" + ")
}

fn factors<W: Coefficient>(case: &Case<W>, ours: &Ours<W>, flint: &flint::Poly) {
    let plain = |(lead, factors): (W, Vec<(Ours<W>, usize)>)| -> Vec<_> {
        assert_eq!(ours.coefficients().last(), Some(&lead));
        let plain = |(f, multiplicity): &(Ours<W>, _)| (widened(f.coefficients()), *multiplicity);
        factors.iter().map(plain).collect()
    };
    let expected = Factors::irreducible(flint).sorted();
    assert_same(&plain(ours.factor().unwrap()), &expected, ours);
    assert_eq!(ours.is_irreducible(), Ok(matches!(expected[..], [(_, 1)])));
    let (parts, roots) = (
        square_free_parts(&expected, case.modulus),
        roots(&expected, case.modulus),
    );
    assert_same(&plain(ours.factor_square_free().unwrap()), &parts, ours);
    assert_same(&ours.roots().unwrap(), &roots, ours);
}
