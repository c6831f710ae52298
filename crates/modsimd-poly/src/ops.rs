//! What the algorithms need of a coefficient ring. They see nothing else of it.
//!
//! An implementation must give the ring's properties, the stop check, scalar arithmetic, `mul_part` and
//! the transform hooks, where `convolution` may always decline. The rest has generic defaults, which it
//! overrides where it has something faster.

use std::fmt::Debug;

use modsimd_simd::internal::allocate::{OutOfMemory, grow};

use crate::error::Error;
use crate::part::{Part, product_len};
use crate::system::System;
use crate::tuning::Thresholds;

/// A canonical residue modulo an integer, ordered as an integer is. The default is zero.
pub(crate) trait Element: Copy + Default + Ord + Debug + 'static {
    const ZERO: Self;
    /// The integer 1. It is no residue modulo 1, where [`PolyOps::one`] is zero.
    const ONE: Self;

    /// A plan for cyclic convolutions of one length, by transforms.
    type Convolution: Clone + Debug;
    /// A polynomial after the forward transform of such a plan.
    type Spectrum: Clone + Debug;

    /// The residue modulo `2^64`.
    fn low_word(self) -> u64;

    /// `len` zeros.
    fn zeroed(len: usize) -> Result<Vec<Self>, OutOfMemory> {
        let mut zeros = Vec::new();
        grow(&mut zeros, len)?;
        Ok(zeros)
    }
}

/// The context of one call on polynomials over `E`: the modulus, the working memory and the stop check.
///
/// Every operand is reduced. Slices in one elementwise operation have equal lengths, unless it says otherwise.
pub(crate) trait PolyOps<E: Element> {
    // The ring and the call.

    /// The modulus in limbs, least significant first, with no leading zero.
    fn characteristic(&self) -> &[u64];

    /// Fails with [`Error::NotPrime`] unless the ring is a field.
    fn check_prime(&self) -> Result<(), Error>;

    fn thresholds(&self) -> &'static Thresholds;

    /// Fails with [`Error::Stopped`] if the caller has cancelled. Every product polls by itself, so
    /// only a long loop without products needs to. `len` is the size of the step that follows.
    fn poll(&self, len: usize) -> Result<(), Error>;

    // Scalars.

    /// The residue of `n`.
    fn integer(&self, n: u64) -> E;
    fn add(&self, x: E, y: E) -> E;
    fn sub(&self, x: E, y: E) -> E;
    fn mul(&self, x: E, y: E) -> E;
    /// `None` for a zero divisor.
    fn inv(&self, x: E) -> Option<E>;
    fn pow(&self, x: E, exponent: u128) -> E;

    fn one(&self) -> E {
        self.integer(1)
    }

    #[inline(always)]
    fn neg(&self, x: E) -> E {
        self.sub(E::ZERO, x)
    }

    /// The sum of the products of a few hundred pairs at most.
    fn sum_of_products(&self, pairs: impl IntoIterator<Item = (E, E)>) -> E {
        (pairs.into_iter()).fold(E::ZERO, |sum, (x, y)| self.add(sum, self.mul(x, y)))
    }

    /// The middle coefficient of the product of two short polynomials of one length.
    #[inline(always)]
    fn middle_term(&self, a: &[E], b: &[E]) -> E {
        self.sum_of_products(a.iter().copied().zip(b.iter().rev().copied()))
    }

    // Slices.

    /// `acc += a`, as far as both reach.
    fn add_assign(&self, acc: &mut [E], a: &[E]) {
        update(acc, a, |x, y| self.add(x, y));
    }

    /// `acc -= a`, as far as both reach.
    fn sub_assign(&self, acc: &mut [E], a: &[E]) {
        update(acc, a, |x, y| self.sub(x, y));
    }

    #[inline]
    fn add_signed(&self, acc: &mut [E], sign: Sign, a: &[E]) {
        match sign {
            Sign::Plus => self.add_assign(acc, a),
            Sign::Minus => self.sub_assign(acc, a),
        }
    }

    fn neg_assign(&self, acc: &mut [E]) {
        acc.iter_mut().for_each(|x| *x = self.neg(*x));
    }

    fn mul_assign(&self, acc: &mut [E], a: &[E]) {
        update(acc, a, |x, y| self.mul(x, y));
    }

    fn mul_into(&self, out: &mut [E], a: &[E], b: &[E]) {
        out.copy_from_slice(a);
        self.mul_assign(out, b);
    }

    /// `acc += a · b`.
    fn mul_add_assign(&self, acc: &mut [E], a: &[E], b: &[E]) {
        for (x, (&y, &z)) in acc.iter_mut().zip(a.iter().zip(b)) {
            *x = self.add(*x, self.mul(y, z));
        }
    }

    fn mul_add_into(&self, out: &mut [E], addend: &[E], a: &[E], b: &[E]) {
        out.copy_from_slice(addend);
        self.mul_add_assign(out, a, b);
    }

    fn scale_assign(&self, acc: &mut [E], factor: E) {
        acc.iter_mut().for_each(|x| *x = self.mul(*x, factor));
    }

    fn scale_into(&self, out: &mut [E], a: &[E], factor: E) {
        update(out, a, |_, y| self.mul(y, factor));
    }

    /// `acc += factor · a`.
    fn scale_add_assign(&self, acc: &mut [E], a: &[E], factor: E) {
        update(acc, a, |x, y| self.add(x, self.mul(y, factor)));
    }

    fn scale_add_into(&self, out: &mut [E], addend: &[E], a: &[E], factor: E) {
        out.copy_from_slice(addend);
        self.scale_add_assign(out, a, factor);
    }

    /// `acc -= factor · a`, for an `acc` at least as long as `a`.
    #[inline]
    fn sub_scaled(&self, acc: &mut [E], a: &[E], factor: E) {
        self.scale_add_assign(&mut acc[..a.len()], a, self.neg(factor));
    }

    fn dot(&self, a: &[E], b: &[E]) -> E {
        (a.iter().zip(b)).fold(E::ZERO, |sum, (&x, &y)| self.add(sum, self.mul(x, y)))
    }

    /// Overwrites `out` with the residues of 1, 2, 3 and so on.
    fn count_from_one(&self, out: &mut [E]) {
        (1..).zip(out).for_each(|(n, x)| *x = self.integer(n));
    }

    // Products.

    /// Overwrites `out` with a part of `a · b`, and zeros past its end. Any slice may be empty.
    fn mul_part(&mut self, out: &mut [E], part: Part, a: &[E], b: &[E]) -> Result<(), Error>;

    /// `a · b`. The same slice twice is squared.
    fn product(&mut self, a: &[E], b: &[E]) -> Result<Vec<E>, Error> {
        let mut out = E::zeroed(product_len(a.len(), b.len()))?;
        self.mul_part(&mut out, Part::From(0), a, b)?;
        Ok(out)
    }

    /// Adds to `acc` the coefficients of a product from `start`, or subtracts them.
    fn accumulate(&mut self, acc: &mut [E], start: usize, term: Term<[E]>) -> Result<(), Error> {
        let mut product = E::zeroed(acc.len())?;
        self.mul_part(&mut product, Part::From(start), term.1, term.2)?;
        self.add_signed(acc, term.0, &product);
        Ok(())
    }

    /// Overwrites `out` with a product of matrices of residues. `shape` is `[rows, inner, cols]`,
    /// none of them 0, and the matrices are given by rows.
    fn mul_matrices(
        &mut self,
        out: &mut [E],
        [_, inner, cols]: [usize; 3],
        a: &[E],
        b: &[E],
    ) -> Result<(), Error> {
        out.fill(E::ZERO);
        for (out, row) in out.chunks_mut(cols).zip(a.chunks(inner)) {
            self.poll(b.len())?;
            for (&factor, b) in row.iter().zip(b.chunks(cols)) {
                self.scale_add_assign(out, b, factor);
            }
        }
        Ok(())
    }

    // Cached transforms. Algorithms reach these only through `Domain`.

    /// A plan for such sums of products, or `None` where uncached products are faster.
    fn convolution(&self, sums: SumShape) -> Result<Option<E::Convolution>, Error>;

    /// The forward transform of `a`, which is no longer than the period.
    fn forward(&mut self, plan: &E::Convolution, a: &[E]) -> Result<E::Spectrum, Error>;

    /// Overwrites `out` with the coefficients from `start` of a sum of products, and zeros past the
    /// period. The first term is positive.
    fn sum_spectra<'s>(
        &mut self,
        plan: &E::Convolution,
        out: &mut [E],
        start: usize,
        terms: impl Iterator<Item = Term<'s, E::Spectrum>>,
    ) -> Result<(), Error>;

    /// The same for the one product `a · b`.
    fn mul_spectrum(
        &mut self,
        plan: &E::Convolution,
        out: &mut [E],
        start: usize,
        a: &[E],
        b: &E::Spectrum,
    ) -> Result<(), Error> {
        let a = self.forward(plan, a)?;
        self.sum_spectra(plan, out, start, [(Sign::Plus, &a, b)].into_iter())
    }

    // Base cases.

    /// The most unknowns for which a [`System`] is faster than products. It is at most `MOST_TERMS`.
    fn most_unknowns(&self) -> usize;

    /// Solves a short triangular system.
    fn solve(&self, system: &mut System<E>) {
        system.substitute(
            |a, x, y| self.sub(a, self.middle_term(x, y)),
            |difference, weight| self.mul(difference, weight),
            |difference| difference,
        );
    }

    /// Overwrites a short `out` with `1/1, 1/2` and so on, or returns `None` if one does not exist.
    /// Its length is positive and below the modulus.
    fn invert_few_integers(&self, out: &mut [E]) -> Option<()> {
        for (n, x) in (1..).zip(out) {
            *x = self.inv(self.integer(n))?;
        }
        Some(())
    }

    /// Takes any number of steps of Euclid's algorithm by pseudo-division, which needs no inverse,
    /// while that is faster than division and the divisor has at least `min_len` coefficients.
    ///
    /// For each step it gives `record` both lengths, the divisor's leading coefficient, and the factor
    /// by which it scaled the dividend.
    fn pseudo_divide(
        &self,
        _pair: &mut Pair<E>,
        _min_len: usize,
        _record: impl FnMut([usize; 2], E, E) -> Result<(), Error>,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// `[g, s, t]` with `g = s·a + t·b`, after Euclid's algorithm has met a zero divisor, or `None` if
    /// the ring has no other method. `b` is no longer than `a`. `s` and `t` are
    /// unspecified unless `wants_cofactors` is set.
    fn composite_gcd(
        &self,
        _operands: [&[E]; 2],
        _wants_cofactors: bool,
    ) -> Option<Result<[Vec<E>; 3], Error>> {
        None
    }

    /// The same for the resultant.
    fn composite_resultant(&self, _operands: [&[E]; 2]) -> Option<Result<E, Error>> {
        None
    }
}

fn update<E: Copy>(acc: &mut [E], a: &[E], combine: impl Fn(E, E) -> E) {
    (acc.iter_mut().zip(a)).for_each(|(x, &y)| *x = combine(*x, y));
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

/// A signed product in a sum.
pub(crate) type Term<'a, T> = (Sign, &'a T, &'a T);

/// The sums of products that one plan must serve.
#[derive(Clone, Copy)]
pub(crate) struct SumShape {
    /// The longest factors.
    pub lens: [usize; 2],
    /// The most products in one sum.
    pub terms: usize,
    /// Whether only some of a product's coefficients are wanted.
    pub is_partial: bool,
    /// A power of two `n`, if products are to be taken modulo `x^n - 1`.
    pub period: Option<usize>,
}

/// Two consecutive remainders of Euclid's algorithm, trimmed.
pub(crate) type Pair<E> = [Vec<E>; 2];
