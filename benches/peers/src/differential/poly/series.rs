//! Power series, compositions and recurrences.

use modsimd_poly::Coefficient;

use super::{Case, widened};
use crate::differential::{Check, Draw, narrow};
use crate::flint::{BerlekampMassey, Nmod, Poly, Quotient, recurrence_term};

pub(super) const CHECKS: &[Check] = &[
    ("poly-series", 1024, at_any_width!(series: u8 u16 u32 u64)),
    (
        "poly-functions",
        1024,
        at_any_width!(functions: u8 u16 u32 u64),
    ),
    (
        "poly-sqrt",
        1024,
        at_any_width!(square_root: u8 u16 u32 u64),
    ),
    (
        "poly-substitutions",
        512,
        at_any_width!(substitutions: u8 u16 u32 u64),
    ),
    ("poly-compose", 1024, at_any_width!(compose: u8 u16 u32 u64)),
    (
        "poly-recurrences",
        128,
        at_any_width!(recurrences: u8 u16 u32 u64),
    ),
];

fn series<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let (mut a, len) = (case.divisor(draw, 1 << 14), draw.len(1 << 14).max(1));
    a.reverse();
    let expected = case.result(|out| out.set_inv_series(&case.flint(&a), len));
    case.assert(
        &case.ring.inv_series(&a, len).unwrap(),
        &expected.padded(len),
    );
}

/// The functions of series that need a field.
fn functions<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let ring = &case.ring;
    let len = draw.len(case.modulus.min(1 << 13) as usize).max(1);
    let with_constant =
        |constant: W, draw: &mut Draw| [vec![constant], case.operand(draw, 1 << 13)].concat();
    let (unit, nilpotent) = (with_constant(W::ONE, draw), with_constant(W::ZERO, draw));
    let (x, y) = (case.flint(&unit), case.flint(&nilpotent));
    let check = |ours: Result<Vec<W>, _>, set: &dyn Fn(&mut Poly)| {
        case.assert(&ours.unwrap(), &case.result(set).padded(len));
    };
    check(ring.log_series(&unit, len), &|out| {
        out.set_log_series(&x, len)
    });
    check(ring.exp_series(&nilpotent, len), &|out| {
        out.set_exp_series(&y, len)
    });
    check(ring.div_series(&nilpotent, &unit, len), &|out| {
        out.set_div_series(&y, &x, len)
    });
    if case.modulus > 2 {
        check(ring.sqrt_series(&unit, len), &|out| {
            out.set_sqrt_series(&x, len)
        });
    }
    let f = &unit[..unit.len().min(len - 1)];
    let integral = case.result(|out| out.set_integral(&case.flint(f)));
    case.assert(&ring.integral(f).unwrap(), &integral.coefficients());
}

/// The root of a square whose lowest term is any, and not only 1.
fn square_root<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let p = case.modulus;
    // Of the two roots, the result is the one that starts with the smaller coefficient.
    let lowest = W::from_u64(draw.rng().u64(1..=p / 2));
    let root = [
        vec![W::ZERO; draw.pick(&[0, 0, 1, 5])],
        vec![lowest],
        case.operand(draw, 1 << 12),
    ]
    .concat();
    let len = draw.len(1 << 13);
    let ours = case.ring.sqrt_series(&narrow(&case.mul(&root, &root)), len);
    let mut expected = case.flint(&root).coefficients();
    expected.resize(len, 0);
    case.assert(&ours.unwrap(), &expected);
}

/// Powers, compositions and shifts, which serve any modulus.
fn substitutions<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let ring = &case.ring;
    let (f, len) = (
        case.operand(draw, 1 << 10),
        draw.len_by_class(16, 1 << 10).max(1),
    );
    let x = case.flint(&f);
    let exponent = (draw.rng().u64(..) >> draw.rng().u32(..64)).max(1);
    let power = case.result(|out| out.set_pow_series(&x, exponent, len));
    case.assert(
        &ring.pow_series(&f, exponent.into(), len).unwrap(),
        &power.padded(len),
    );

    let g = [vec![W::ZERO], case.operand(draw, 1 << 10)].concat();
    let composed = case.result(|out| out.set_compose_series(&x, &case.flint(&g), len));
    case.assert(
        &ring.compose_series(&f, &g, len).unwrap(),
        &composed.padded(len),
    );

    let shift = draw.rng().u64(..case.modulus);
    let linear = Poly::new(&[shift, 1], case.modulus);
    let shifted = case.result(|out| out.set_compose(&x, &linear));
    case.assert(
        &ring.taylor_shift(&f, W::from_u64(shift)).unwrap(),
        &shifted.coefficients(),
    );
}

fn compose<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let f = case.operand(draw, draw.by_class(8, 1 << 10));
    let g = case.operand(draw, draw.by_class(40, 1 << 13) / (1 + f.len()));
    let expected = case.result(|out| out.set_compose(&case.flint(&f), &case.flint(&g)));
    case.assert(
        &case.ring.compose(&f, &g).unwrap(),
        &expected.coefficients(),
    );
}

fn recurrences<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let ring = &case.ring;
    let characteristic = [vec![W::ONE], case.divisor(draw, draw.by_class(12, 1 << 11))].concat();
    let order = characteristic.len() - 1;
    let reversed: Vec<W> = characteristic.iter().rev().copied().collect();
    let sequence = ring
        .div_series(
            &case.operand(draw, order),
            &reversed,
            2 * order + draw.len(9),
        )
        .unwrap();
    let terms = widened(&sequence);
    let mut shortest = BerlekampMassey::new(case.modulus);
    shortest.set(&terms);
    case.assert(
        &ring.shortest_recurrence(&sequence).unwrap(),
        &shortest.monic(),
    );

    let low = draw.word(u64::MAX.into()) as u64;
    let index = [low, draw.rng().u64(..8)];
    let index = &index[..draw.pick(&[1, 1, 1, 2])];
    let term = ring
        .recurrence_term(&characteristic, &sequence, index)
        .unwrap();
    let f = case.flint(&characteristic);
    let expected = if index.len() == 1 || order == 1 {
        // A recurrence of order 1 has the ratio 1 or -1 here, so the high limb changes nothing.
        recurrence_term(&f, &terms, low)
    } else {
        let x = Poly::new(&[0_u64, 1], case.modulus);
        let power = case.result(|out| Quotient::new(f).pow(out, &x, index));
        Nmod::new(case.modulus).dot(&power.padded(order), &terms[..order])
    };
    case.assert(&[term], &[expected]);
}
