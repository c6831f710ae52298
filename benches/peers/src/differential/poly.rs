//! Polynomials and their matrices, against FLINT.

use std::collections::BTreeSet;

use modsimd_poly::{
    Coefficient, Karatsuba, Kronecker, Matrix, MultiPrime, Part, ProductTree, Ring, Schoolbook,
    Scratch, Threshold, Transform,
};

use super::{Check, Draw, assert_same};
use crate::flint::{BerlekampMassey, Poly, PolyMat, recurrence_term};

macro_rules! at_any_word {
    ($check:ident) => {
        |draw| draw.pick(&[$check::<u8>, $check::<u16>, $check::<u32>, $check::<u64>])(draw)
    };
}

pub(super) const CHECKS: &[Check] = &[
    ("poly-mul", at_any_word!(mul)),
    ("poly-parts", at_any_word!(parts)),
    ("poly-multipliers", at_any_word!(multipliers)),
    ("poly-transform", transform),
    ("poly-convolve", convolve),
    ("poly-matrices", at_any_word!(matrices)),
    ("poly-series", at_any_word!(series)),
    ("poly-functions", at_any_word!(functions)),
    ("poly-substitutions", at_any_word!(substitutions)),
    ("poly-recurrences", at_any_word!(recurrences)),
    ("poly-composite", at_any_word!(composite)),
    ("poly-division", at_any_word!(division)),
    ("poly-gcd", at_any_word!(gcd)),
    ("poly-compose", at_any_word!(compose)),
    ("poly-points", at_any_word!(points)),
    ("poly-remainders", at_any_word!(remainders)),
];

/// A ring at a random level, and FLINT's view of it.
struct Case<W: Coefficient> {
    ring: Ring<W>,
    modulus: u64,
}

impl<W: Coefficient> Case<W> {
    fn new(modulus: u64, draw: &mut Draw) -> Self {
        let ring = Ring::new(W::from_u64(modulus))
            .unwrap()
            .with_isa(draw.isa());
        Self { ring, modulus }
    }

    fn any(draw: &mut Draw) -> Self {
        Self::new(draw.modulus(W::BITS), draw)
    }

    fn prime(draw: &mut Draw) -> Self {
        Self::new(draw.prime(W::BITS), draw)
    }

    /// Up to `max_len` coefficients, now and then unreduced.
    fn operand(&self, draw: &mut Draw, max_len: usize) -> Vec<W> {
        let max = self.modulus - 1;
        let (len, max) = (draw.len(max_len), draw.pick(&[max, max, W::MAX.to_u64()]));
        draw.words(len, max).into_iter().map(W::from_u64).collect()
    }

    /// An operand whose leading coefficient is 1 or -1.
    fn divisor(&self, draw: &mut Draw, max_len: usize) -> Vec<W> {
        let mut divisor = self.operand(draw, max_len);
        divisor.push(W::from_u64(draw.pick(&[1, self.modulus - 1])));
        divisor
    }

    fn flint(&self, a: &[W]) -> Poly {
        Poly::new(&widened(a), self.modulus)
    }

    fn result(&self, set: impl FnOnce(&mut Poly)) -> Poly {
        let mut result = Poly::zero(self.modulus);
        set(&mut result);
        result
    }

    fn mul(&self, a: &[W], b: &[W]) -> Vec<u64> {
        let len = if a.is_empty() || b.is_empty() {
            0
        } else {
            a.len() + b.len() - 1
        };
        self.result(|out| out.set_mul(&self.flint(a), &self.flint(b)))
            .padded(len)
    }

    fn div_rem(&self, a: &Poly, b: &[W]) -> [Vec<u64>; 2] {
        let mut remainder = Poly::zero(self.modulus);
        let quotient = self.result(|out| out.set_div_rem(&mut remainder, a, &self.flint(b)));
        [quotient.coefficients(), remainder.coefficients()]
    }

    #[track_caller]
    fn assert(&self, ours: &[W], flint: &[u64]) {
        assert_same(&widened(ours), flint, &format!("{:?}", self.ring));
    }
}

fn widened<W: Coefficient>(a: &[W]) -> Vec<u64> {
    a.iter().map(|x| x.to_u64()).collect()
}

fn mul<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::any(draw);
    let (a, b) = (case.operand(draw, 1 << 16), case.operand(draw, 1 << 16));
    let product = case.mul(&a, &b);
    case.assert(&case.ring.mul(&a, &b).unwrap(), &product);
    case.assert(
        &modsimd_poly::mul(&a, &b, W::from_u64(case.modulus)).unwrap(),
        &product,
    );
    case.assert(&case.ring.square(&a).unwrap(), &case.mul(&a, &a));
    let planned = [a.len(), draw.len(1 << 16)];
    let prepared = case.ring.prepare(&b, draw.pick(&planned)).unwrap();
    case.assert(&case.ring.mul_prepared(&a, &prepared).unwrap(), &product);
}

fn parts<W: Coefficient>(draw: &mut Draw) {
    check_part(&Case::<W>::any(draw), draw, 1 << 14);
}

fn multipliers<W: Coefficient>(draw: &mut Draw) {
    let mut case = Case::<W>::any(draw);
    let (ring, threshold) = (case.ring, draw.len(200));
    case.ring = match draw.rng().u8(..5) {
        0 => ring.with_multiplier(Schoolbook),
        1 => ring.with_multiplier(Karatsuba::new(threshold, Schoolbook)),
        2 => ring.with_multiplier(Kronecker::new()),
        3 => ring.with_multiplier(MultiPrime),
        _ => ring.with_multiplier(Threshold::new(threshold, Kronecker::new(), MultiPrime)),
    };
    check_part(&case, draw, 1 << 11);
}

fn transform(draw: &mut Draw) {
    let mut case = Case::<u64>::new(draw.transform_prime(50, 15), draw);
    case.ring = case.ring.with_multiplier(Transform);
    check_part(&case, draw, 1 << 13);
}

fn check_part<W: Coefficient>(case: &Case<W>, draw: &mut Draw, max_len: usize) {
    let (a, b) = (case.operand(draw, max_len), case.operand(draw, max_len));
    let (whole, n) = (case.mul(&a, &b), draw.len(max_len).max(1));
    let part = draw.pick(&[
        Part::From(0),
        Part::From(n),
        Part::Cyclic(n),
        Part::Negacyclic(n),
    ]);
    let mut expected = match part {
        Part::From(start) => whole.get(start..).unwrap_or_default().to_vec(),
        _ if case.modulus == 1 => Vec::new(),
        _ => {
            let mut binomial = vec![W::ZERO; n + 1];
            binomial[0] = W::from_u64(if part == Part::Cyclic(n) {
                case.modulus - 1
            } else {
                1
            });
            binomial[n] = W::ONE;
            let [_, remainder] = case.div_rem(&Poly::new(&whole, case.modulus), &binomial);
            remainder
        }
    };
    let lens = [n, whole.len(), draw.len(2 * max_len)];
    let mut out = vec![W::MAX; draw.pick(&lens)];
    expected.resize(out.len(), 0);
    case.ring
        .mul_part_into(&mut out, part, &a, &b, &mut Scratch::new())
        .unwrap();
    case.assert(&out, &expected);
}

/// Two coprime moduli of 64 bits pin down a value of 128.
fn convolve(draw: &mut Draw) {
    let a_bits = draw.rng().u32(1..=64);
    let b_bits = draw.rng().u32(1..=64.min(115 - a_bits));
    let [a, b] = [a_bits, b_bits].map(|bits| -> Vec<i64> {
        let len = draw.len(1 << 12);
        let signed = |word: u64| (word ^ (1 << 63)) as i64 >> (64 - bits);
        draw.limbs(len).into_iter().map(signed).collect()
    });
    let exact = modsimd_poly::convolve(&a, &b).unwrap();
    for modulus in [u64::MAX, u64::MAX - 1] {
        let case = Case::<u64>::new(modulus, draw);
        let residue = |x: i128| x.rem_euclid(modulus.into()) as u64;
        let [a, b] = [&a, &b].map(|x| x.iter().map(|&x| residue(x.into())).collect::<Vec<_>>());
        case.assert(
            &exact.iter().map(|&x| residue(x)).collect::<Vec<_>>(),
            &case.mul(&a, &b),
        );
    }
}

fn matrices<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::any(draw);
    let [rows, inner, cols] = [0; 3].map(|_| draw.len(24));
    let max_len = 1 + (1 << 14) / (1 + (rows + cols) * inner + rows * cols);
    let [a, b] = [(rows, inner), (inner, cols)].map(|(rows, cols)| {
        let (even_len, mixed_one_in) = (draw.len(max_len), draw.pick(&[1, 8, 1000]));
        Matrix::from_fn(rows, cols, |_, _| match draw.rng().u32(..mixed_one_in) {
            0 => case.operand(draw, 4 * max_len),
            _ => draw
                .residues(even_len, case.modulus)
                .into_iter()
                .map(W::from_u64)
                .collect(),
        })
    });
    let [x, y] = [&a, &b].map(|matrix| {
        let entries: Vec<_> = matrix
            .entries()
            .iter()
            .map(|entry| widened(entry))
            .collect();
        PolyMat::new(matrix.rows(), matrix.cols(), &entries, case.modulus)
    });
    let mut expected = PolyMat::zero(rows, cols, case.modulus);
    expected.set_mul(&x, &y);
    let product = case.ring.mul_matrices(&a, &b).unwrap();
    assert_eq!((product.rows(), product.cols()), (rows, cols));
    for (ours, flint) in product.entries().iter().zip(expected.entries()) {
        case.assert(ours, &flint);
    }
}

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

/// Powers, compositions and shifts, which serve any modulus.
fn substitutions<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let ring = &case.ring;
    let (f, len) = (case.operand(draw, 1 << 10), draw.len(1 << 10).max(1));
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

fn recurrences<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::prime(draw);
    let ring = &case.ring;
    let characteristic = [vec![W::ONE], case.divisor(draw, 1 << 11)].concat();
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

    let index = draw.rng().u64(..) >> draw.rng().u32(..64);
    let term = ring
        .recurrence_term(&characteristic, &sequence, &[index])
        .unwrap();
    case.assert(
        &[term],
        &[recurrence_term(&case.flint(&characteristic), &terms, index)],
    );
}

/// A resultant modulo any number agrees with FLINT's modulo a small prime factor of it.
fn composite<W: Coefficient>(draw: &mut Draw) {
    let prime = draw.pick(&[2, 3, 5, 13]);
    let cofactor = (draw.modulus(W::BITS) / prime).max(1);
    let (case, field) = (
        Case::<W>::new(prime * cofactor, draw),
        Case::<W>::new(prime, draw),
    );
    let [a, b] = [0; 2].map(|_| case.divisor(draw, 200));
    let resultant = case.ring.resultant(&a, &b).unwrap().to_u64();
    assert_eq!(
        resultant % prime,
        field.flint(&a).resultant(&field.flint(&b))
    );
    // Two monic polynomials are coprime exactly if their resultant is a unit.
    let is_unit = case.ring.modulus().inv(W::from_u64(resultant)).is_ok();
    assert_eq!(case.ring.gcd(&a, &b) == Ok(vec![W::ONE]), is_unit);
}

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
    let (ring, max_len) = (&case.ring, draw.pick(&[0, 0, 1 << 10]));
    let factor = case.divisor(draw, max_len);
    let [a, b] = [0; 2].map(|_| ring.mul(&case.divisor(draw, 1 << 12), &factor).unwrap());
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

fn compose<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::new(draw.modulus(W::BITS).max(2), draw);
    let f = case.operand(draw, 1 << 10);
    let g = case.operand(draw, (1 << 13) / (1 + f.len()));
    let expected = case.result(|out| out.set_compose(&case.flint(&f), &case.flint(&g)));
    case.assert(
        &case.ring.compose(&f, &g).unwrap(),
        &expected.coefficients(),
    );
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
    let moduli: Vec<Vec<W>> = (0..draw.len(20)).map(|_| case.divisor(draw, 300)).collect();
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
