//! Polynomials and their matrices, against FLINT.

mod euclid;
mod factoring;
mod operators;
mod products;
mod series;

use modsimd_poly::{Coefficient, Ring};

use super::{Check, Draw, assert_same};
use crate::flint::Poly;

pub(super) const MODULES: [&[Check]; 5] = [
    products::CHECKS,
    series::CHECKS,
    euclid::CHECKS,
    factoring::CHECKS,
    operators::CHECKS,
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
        assert_same(&widened(ours), flint, format_args!("{:?}", self.ring));
    }
}

fn widened<W: Coefficient>(a: &[W]) -> Vec<u64> {
    a.iter().map(|x| x.to_u64()).collect()
}
