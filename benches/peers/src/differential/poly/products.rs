//! Products, their parts, the multipliers and matrices.

use std::sync::Arc;

use modsimd_poly::{
    Auto, Coefficient, Context, Error, IntLane, Karatsuba, Kronecker, Matrix, MultiPrime,
    Multiplier, Part, Ring, Schoolbook, Scratch, Threshold, Transform,
};

use super::{Case, widened};
use crate::differential::{Check, Draw, assert_same, narrow};
use crate::flint::{Poly, PolyMat};

pub(super) const CHECKS: &[Check] = &[
    ("poly-mul", 1024, at_any_width!(mul: u8 u16 u32 u64)),
    ("poly-square", 1024, at_any_width!(square: u8 u16 u32 u64)),
    (
        "poly-wrapping",
        1024,
        at_any_width!(wrapping: u8 u16 u32 u64),
    ),
    ("poly-parts", 1024, at_any_width!(parts: u8 u16 u32 u64)),
    (
        "poly-multipliers",
        1024,
        at_any_width!(multipliers: u8 u16 u32 u64),
    ),
    ("poly-transform", 1024, transform),
    ("poly-convolve", 1024, convolve),
    (
        "poly-matrices",
        1024,
        at_any_width!(matrices: u8 u16 u32 u64),
    ),
];

fn mul<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::any(draw);
    let (a, b) = (case.operand(draw, 1 << 16), case.operand(draw, 1 << 16));
    let (ring, product) = (&case.ring, case.mul(&a, &b));
    case.assert(&ring.mul(&a, &b).unwrap(), &product);
    let (mut out, mut scratch) = (vec![W::MAX; product.len()], Scratch::new());
    if draw.one_in(2) {
        out = modsimd_poly::mul(&a, &b, W::from_u64(case.modulus)).unwrap();
    } else {
        ring.mul_into(&mut out, &a, &b, &mut scratch).unwrap();
    }
    case.assert(&out, &product);

    let planned = [a.len(), draw.len(1 << 16)];
    let prepared = ring.prepare(&b, draw.pick(&planned)).unwrap();
    out.fill(W::MAX);
    if draw.one_in(2) {
        out = ring.mul_prepared(&a, &prepared).unwrap();
    } else {
        ring.mul_prepared_into(&mut out, &a, &prepared, &mut scratch)
            .unwrap();
    }
    case.assert(&out, &product);
}

fn square<W: Coefficient>(draw: &mut Draw) {
    let case = Case::<W>::any(draw);
    let a = case.operand(draw, 1 << 16);
    let square = case.mul(&a, &a);
    case.assert(&case.ring.square(&a).unwrap(), &square);
    let mut out = vec![W::MAX; square.len()];
    case.ring
        .square_into(&mut out, &a, &mut Scratch::new())
        .unwrap();
    case.assert(&out, &square);
}

/// FLINT has no modulus `2^64`, so the oracle is a schoolbook product of wrapping words.
fn wrapping<W: Coefficient>(draw: &mut Draw) {
    let ring = Ring::<W>::wrapping().with_isa(draw.isa());
    let [a, mut b] = [(); 2].map(|()| {
        let len = draw.len(1 << 11).max(1);
        narrow::<W>(&draw.words(len, W::MAX.to_u64()))
    });
    // Odd ends make `b` a divisor, and an invertible series.
    for end in [0, b.len() - 1] {
        b[end] = b[end] | W::ONE;
    }
    let mut product = vec![W::ZERO; a.len() + b.len() - 1];
    for (i, &x) in a.iter().enumerate() {
        for (sum, &y) in product[i..].iter_mut().zip(&b) {
            *sum = sum.wrapping_add(x.wrapping_mul(y));
        }
    }
    let case = format_args!("{ring:?}");
    assert_same(&ring.mul(&a, &b).unwrap(), &product, case);
    assert_same(&ring.div_series(&product, &b, a.len()).unwrap(), &a, case);
    let (mut quotient, remainder) = ring.div_rem(&product, &b).unwrap();
    quotient.resize(a.len(), W::ZERO);
    assert_same(&quotient, &a, case);
    assert_same(&remainder, &[], case);
}

fn parts<W: Coefficient>(draw: &mut Draw) {
    check_part(&Case::<W>::any(draw), draw, 1 << 14);
}

fn multipliers<W: Coefficient>(draw: &mut Draw) {
    let mut case = Case::<W>::any(draw);
    let (ring, threshold) = (case.ring, draw.len(200));
    case.ring = match draw.rng().u8(..8) {
        0 => ring.with_multiplier(Schoolbook),
        1 => ring.with_multiplier(Karatsuba::new(threshold, Schoolbook)),
        2 => ring.with_multiplier(Kronecker::new()),
        3 => ring.with_multiplier(MultiPrime),
        4 => ring.with_multiplier(Kronecker::over(crate::gmp::mul_into)),
        5 => ring.with_multiplier(Box::new(Buffered)),
        6 => ring.with_multiplier(Arc::new(Karatsuba::new(threshold, Auto))),
        _ => ring.with_multiplier(Threshold::new(threshold, Kronecker::new(), MultiPrime)),
    };
    check_part(&case, draw, 1 << 11);
}

/// A user's multiplier, which leaves every other method to the trait.
struct Buffered;

impl<W: IntLane> Multiplier<W> for Buffered {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        context.with_buffer(out.len(), |buffer, context| {
            Auto.mul_into(buffer, a, b, context)?;
            out.copy_from_slice(buffer);
            Ok(())
        })
    }
}

fn transform(draw: &mut Draw) {
    let prime = draw.transform_prime(50, draw.by_class(8, 15));
    let mut case = Case::<u64>::new(prime, draw);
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
    let (ring, len, is_named) = (&case.ring, out.len(), draw.one_in(2));
    match part {
        Part::From(0) if is_named => out = ring.mul_low(&a, &b, len).unwrap(),
        Part::From(n) if is_named => out = ring.mul_middle(&a, &b, n..n + len).unwrap(),
        Part::Cyclic(n) if is_named && len == n => out = ring.mul_cyclic(&a, &b, n).unwrap(),
        Part::Negacyclic(n) if is_named && len == n => {
            out = ring.mul_negacyclic(&a, &b, n).unwrap()
        }
        _ => ring
            .mul_part_into(&mut out, part, &a, &b, &mut Scratch::new())
            .unwrap(),
    }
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
    let [rows, inner, cols] = [0; 3].map(|_| draw.len_by_class(3, 24));
    let max_len = 1 + (1 << 14) / (1 + (rows + cols) * inner + rows * cols);
    let max_len = draw.by_class(4, max_len);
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
    let mut product = Matrix::new(rows, cols, vec![vec![W::MAX; 3]; rows * cols]).unwrap();
    if draw.one_in(2) {
        product = case.ring.mul_matrices(&a, &b).unwrap();
    } else {
        case.ring
            .mul_matrices_into(&mut product, &a, &b, &mut Scratch::new())
            .unwrap();
    }
    assert_eq!((product.rows(), product.cols()), (rows, cols));
    for (ours, flint) in product.entries().iter().zip(expected.entries()) {
        case.assert(ours, &flint);
    }
}
