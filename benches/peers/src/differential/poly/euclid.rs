//! Division, gcds, resultants, and trees of points and of moduli.

use std::collections::BTreeSet;

use modsimd_poly::{Coefficient, ProductTree};

use super::Case;
use crate::differential::{Check, Draw, narrow};
use crate::flint::Mat;

pub(super) const CHECKS: &[Check] = &[
    (
        "poly-division",
        1024,
        at_any_width!(division: u8 u16 u32 u64),
    ),
    ("poly-gcd", 512, at_any_width!(gcd: u8 u16 u32 u64)),
    (
        "poly-subresultants",
        512,
        at_any_width!(subresultants: u8 u16 u32 u64),
    ),
    (
        "poly-composite",
        512,
        at_any_width!(composite: u8 u16 u32 u64),
    ),
    ("poly-points", 256, at_any_width!(points: u8 u16 u32 u64)),
    (
        "poly-remainders",
        512,
        at_any_width!(remainders: u8 u16 u32 u64),
    ),
];

fn division<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let (a, b) = (case.operand(draw, 1 << 15), case.divisor(draw, 1 << 13));
    let [quotient, remainder] = case.div_rem(&case.flint(&a), &b);
    let ours = case.ring.div_rem(&a, &b).unwrap();
    case.assert(&ours.0, &quotient);
    case.assert(&ours.1, &remainder);
}

fn gcd<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let (ring, max_len) = (&case.ring, draw.pick(&[0, 0, draw.by_class(4, 1 << 10)]));
    let factor = case.divisor(draw, max_len);
    let [a, b] = [0; 2].map(|_| {
        ring.mul(&case.divisor(draw, draw.by_class(16, 1 << 12)), &factor)
            .unwrap()
    });
    let (x, y) = (case.flint(&a), case.flint(&b));
    let expected = case.result(|out| out.set_gcd(&x, &y)).coefficients();
    case.assert(&ring.gcd(&a, &b).unwrap(), &expected);
    case.assert(&[ring.resultant(&a, &b).unwrap()], &[x.resultant(&y)]);

    let (g, s, t) = ring.extended_gcd(&a, &b).unwrap();
    let [sa, tb] = [(&s, &a), (&t, &b)]
        .map(|(u, v)| -> Vec<W> { case.mul(u, v).into_iter().map(W::from_u64).collect() });
    case.assert(&g, &expected);
    case.assert(&ring.add(&sa, &tb).unwrap(), &expected);
    assert!(s.len() <= (b.len() - g.len()).max(1) && t.len() <= (a.len() - g.len()).max(1));
}

/// Sampled coefficients, against the determinants that define them.
fn subresultants<W: Coefficient>(draw: &mut Draw) {
    // Small fields and sparse operands make the degrees of the remainders jump.
    let bits = draw.pick(&[3, W::BITS]);
    let case = Case::<W>::new(draw.prime(bits), draw);
    let factor = case.divisor(draw, 2);
    let [a, b] = [0; 2].map(|_| {
        let mut f = case.divisor(draw, draw.by_class(8, 300));
        f.push(W::from_u64(draw.rng().u64(1..case.modulus)));
        case.mul(&f, &factor)
    });
    let count = a.len().min(b.len()) - 1;
    let (x, y) = (narrow(&a), narrow(&b));
    let all = case.ring.subresultants(&x, &y).unwrap();
    let principal = case.ring.principal_subresultants(&x, &y).unwrap();
    assert_eq!((all.len(), principal.len()), (count, count));

    let k = draw.rng().usize(..count);
    assert!(all[k].len() <= k + 1 && all[k].last() != Some(&W::ZERO));
    let coefficient = |i: usize| all[k].get(i).copied().unwrap_or(W::ZERO);
    let i = draw.rng().usize(..=k);
    let [leading, other] = [k, i].map(|i| sylvester_minor(&a, &b, k, i, case.modulus));
    case.assert(
        &[principal[k], coefficient(k), coefficient(i)],
        &[leading, leading, other],
    );
}

/// Coefficient `i` of subresultant `k`, for operands with no leading zero.
fn sylvester_minor(a: &[u64], b: &[u64], k: usize, i: usize, p: u64) -> u64 {
    let (m, n) = (a.len() - 1, b.len() - 1);
    let mut entries = Vec::new();
    for (f, shifts) in [(a, n - k), (b, m - k)] {
        for shift in (0..shifts).rev() {
            let powers = (k + 1..m + n - k).rev().chain([i]);
            let coefficient = |power: usize| f.get(power.checked_sub(shift)?).copied();
            entries.extend(powers.map(|power| coefficient(power).unwrap_or(0)));
        }
    }
    let side = m + n - 2 * k;
    Mat::new(side, side, &entries, p).determinant()
}

/// A resultant modulo any number agrees with FLINT's modulo a small prime factor of it.
fn composite<W: Coefficient>(draw: &mut Draw) {
    let prime = draw.pick(&[2, 3, 5, 13]);
    let cofactor = (draw.modulus(W::BITS) / prime).max(1);
    let (case, field) = (
        Case::<W>::new(prime * cofactor, draw),
        Case::<W>::new(prime, draw),
    );
    let [a, b] = [0; 2].map(|_| case.divisor(draw, draw.by_class(12, 200)));
    let resultant = case.ring.resultant(&a, &b).unwrap().to_u64();
    assert_eq!(
        resultant % prime,
        field.flint(&a).resultant(&field.flint(&b))
    );
    // Two monic polynomials are coprime exactly if their resultant is a unit.
    let is_unit = case.ring.modulus().inv(W::from_u64(resultant)).is_ok();
    assert_eq!(case.ring.gcd(&a, &b) == Ok(vec![W::ONE]), is_unit);
}

fn points<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let (f, count) = (case.operand(draw, 1 << 12), draw.len(1 << 12));
    let distinct: BTreeSet<u64> = (0..count).map(|_| draw.rng().u64(..case.modulus)).collect();
    let wide: Vec<u64> = distinct.into_iter().collect();
    let points: Vec<W> = wide.iter().map(|&x| W::from_u64(x)).collect();
    let mut values = vec![0; points.len()];
    case.flint(&f).evaluate_into(&mut values, &wide);
    let ours = case.ring.evaluate_many(&f, &points).unwrap();
    case.assert(&ours, &values);
    if let Some(&point) = points.last() {
        case.assert(
            &[case.ring.evaluate(&f, point)],
            &values[values.len() - 1..],
        );
    }

    let expected = case
        .result(|out| out.set_interpolate(&wide, &values))
        .coefficients();
    case.assert(&case.ring.interpolate(&points, &ours).unwrap(), &expected);
    let tree = ProductTree::from_points(&case.ring, &points).unwrap();
    case.assert(&tree.evaluate(&f).unwrap(), &values);
    case.assert(&tree.interpolate(&ours).unwrap(), &expected);
}

fn remainders<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let moduli: Vec<Vec<W>> = (0..draw.len_by_class(5, 20))
        .map(|_| case.divisor(draw, draw.by_class(6, 300)))
        .collect();
    let tree = ProductTree::from_moduli(&case.ring, &moduli).unwrap();
    let f = case.operand(draw, 1 << 12);
    let remainders = tree.remainders(&f).unwrap();
    for (ours, modulus) in remainders.iter().zip(&moduli) {
        case.assert(ours, &case.div_rem(&case.flint(&f), modulus)[1]);
    }
    let are_coprime = moduli.iter().enumerate().all(|(i, a)| {
        let gcd = |b: &Vec<W>| case.result(|out| out.set_gcd(&case.flint(a), &case.flint(b)));
        moduli[..i].iter().all(|b| gcd(b).coefficients() == [1])
    });
    let combined = tree.chinese_remainder(&remainders);
    assert_eq!(combined.is_ok(), are_coprime);
    if let Ok(combined) = combined {
        case.assert(&combined, &case.div_rem(&case.flint(&f), tree.product())[1]);
    }
}
