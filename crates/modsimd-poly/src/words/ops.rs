//! [`PolyOps`] modulo a word, by forwarding to the kernels.

use modsimd_fft::internal::{self as fft, Convolution, Primes};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{OutOfMemory, zeroed};

use crate::error::Error;
use crate::ops::{Element, Pair, PolyOps, Sign, SumShape, Term};
use crate::part::{Part, product_len};
use crate::system::System;
use crate::tuning::{SPECTRUM_POINTS, TERMS_BESIDE_MULTIPLIER, Thresholds};
use crate::words::context::Context;
use crate::words::mul::auto::Auto;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::recipe::transform_request;
use crate::words::{composite, euclid, scalar, triangular};

impl<W: IntLane> Element for W {
    const ZERO: Self = W::ZERO;
    const ONE: Self = W::ONE;

    type Convolution = Convolution;
    type Spectrum = fft::OperandSpectrum;

    #[inline(always)]
    fn low_word(self) -> u64 {
        self.to_u64()
    }

    #[inline(always)]
    fn zeroed(len: usize) -> Result<Vec<Self>, OutOfMemory> {
        zeroed(len)
    }
}

/// Methods that a field of the base ring has under the same name.
macro_rules! forward {
    ($($field:ident.$name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)?;)*) => {$(
        #[inline(always)]
        fn $name(&self, $($argument: $type),*) $(-> $output)? {
            self.base.$field.$name($($argument),*)
        }
    )*};
}

impl<W: IntLane> PolyOps<W> for Context<'_, W> {
    forward! {
        modulus.add(x: W, y: W) -> W;
        modulus.sub(x: W, y: W) -> W;
        modulus.mul(x: W, y: W) -> W;
        modulus.pow(x: W, exponent: u128) -> W;
        modulus.one() -> W;
        slices.neg_assign(acc: &mut [W]);
        slices.mul_assign(acc: &mut [W], a: &[W]);
        slices.mul_into(out: &mut [W], a: &[W], b: &[W]);
        slices.mul_add_assign(acc: &mut [W], a: &[W], b: &[W]);
        slices.mul_add_into(out: &mut [W], addend: &[W], a: &[W], b: &[W]);
        slices.scale_assign(acc: &mut [W], factor: W);
        slices.scale_into(out: &mut [W], a: &[W], factor: W);
        slices.scale_add_assign(acc: &mut [W], a: &[W], factor: W);
        slices.scale_add_into(out: &mut [W], addend: &[W], a: &[W], factor: W);
        slices.dot(a: &[W], b: &[W]) -> W;
    }

    #[inline]
    fn characteristic(&self) -> &[u64] {
        self.base.characteristic()
    }

    fn check_prime(&self) -> Result<(), Error> {
        self.base.check_prime()
    }

    #[inline(always)]
    fn thresholds(&self) -> &'static Thresholds {
        &self.base.tuning.algorithms
    }

    #[inline(always)]
    fn poll(&self, len: usize) -> Result<(), Error> {
        self.base.stop.check(len).map_err(|_| Error::Stopped)
    }

    #[inline]
    fn integer(&self, n: u64) -> W {
        W::from_u64(self.base.reducer.modulus.reduce(n))
    }

    #[inline]
    fn inv(&self, x: W) -> Option<W> {
        self.base.modulus.inv(x).ok()
    }

    #[inline(always)]
    fn sum_of_products(&self, pairs: impl IntoIterator<Item = (W, W)>) -> W {
        scalar::sum_of_products(&self.base.modulus, pairs)
    }

    #[inline(always)]
    fn add_assign(&self, acc: &mut [W], a: &[W]) {
        self.base.add_assign(acc, a);
    }

    #[inline(always)]
    fn sub_assign(&self, acc: &mut [W], a: &[W]) {
        self.base.sub_assign(acc, a);
    }

    #[inline(always)]
    fn count_from_one(&self, out: &mut [W]) {
        scalar::count_from_one(&self.base.modulus, out);
    }

    fn mul_part(&mut self, out: &mut [W], part: Part, a: &[W], b: &[W]) -> Result<(), Error> {
        // A short range of a long product reads only part of the longer operand.
        self.poll(out.len() + a.len().min(b.len()))?;
        match self.custom {
            None => Auto.mul_part_into(out, part, a, b, self),
            Some(custom) => custom.part(out, part, [a, b], self),
        }
    }

    fn product(&mut self, a: &[W], b: &[W]) -> Result<Vec<W>, Error> {
        let mut out = zeroed(product_len(a.len(), b.len()))?;
        match self.custom {
            _ if out.is_empty() => {}
            None => self.mul_part(&mut out, Part::From(0), a, b)?,
            Some(custom) => {
                self.poll(out.len())?;
                custom.whole(&mut out, [a, b], self)?;
            }
        }
        Ok(out)
    }

    fn accumulate(
        &mut self,
        acc: &mut [W],
        start: usize,
        (sign, a, b): Term<[W]>,
    ) -> Result<(), Error> {
        self.with_buffer(acc.len(), |product, context| {
            context.mul_part(product, Part::From(start), a, b)?;
            context.add_signed(acc, sign, product);
            Ok(())
        })
    }

    fn mul_matrices(
        &mut self,
        out: &mut [W],
        shape: [usize; 3],
        a: &[W],
        b: &[W],
    ) -> Result<(), Error> {
        self.poll(b.len())?;
        (self.base.slices)
            .mul_matrices_into(out, shape, a, b, self.scratch)
            .map_err(Error::of_word_matrices)
    }

    fn convolution(&self, sums: SumShape) -> Result<Option<Convolution>, Error> {
        let SumShape {
            lens,
            terms,
            is_partial,
            period,
        } = sums;
        let whole = product_len(lens[0], lens[1]);
        // A cached transform saves a third of a product's transforms, and a sum about half.
        let [a, b] = lens.map(|len| len as u64);
        let work = a.saturating_mul(b) / if is_partial { 2 } else { 1 };
        let points = period.unwrap_or(whole) as u64 / 6 * if terms > 1 { 3 } else { 5 };
        let costs = &self.base.costs;
        if self.custom.is_some()
            || whole < 16
            || !costs.favours_transforms(work, points + SPECTRUM_POINTS, period.is_some())
        {
            return Ok(None);
        }

        let lens = lens.map(|len| len.min(period.unwrap_or(len)));
        let request = transform_request(self.base, lens, Primes::Auto).sums(terms);
        let request = period.map_or(request, |period| request.cyclic(period));
        // A single term is positive, which takes one bit off the coefficient bound.
        let request = if terms > 1 { request.signed() } else { request };
        Ok(Some(Convolution::new(&fft::Recipe::new(&request)?)?))
    }

    fn forward(&mut self, plan: &Convolution, a: &[W]) -> Result<fft::OperandSpectrum, Error> {
        self.poll(a.len())?;
        Ok(plan.forward(&a, self.scratch)?)
    }

    fn sum_spectra<'s>(
        &mut self,
        plan: &Convolution,
        out: &mut [W],
        start: usize,
        terms: impl Iterator<Item = Term<'s, fft::OperandSpectrum>>,
    ) -> Result<(), Error> {
        self.poll(out.len())?;
        let mut sum = plan.sum(self.scratch)?;
        for (sign, a, b) in terms {
            sum.mul_add(sign == Sign::Minus, a, b)?;
        }
        sum.inverse().reduce_into(out, start, &self.base.modulus);
        Ok(())
    }

    fn mul_spectrum(
        &mut self,
        plan: &Convolution,
        out: &mut [W],
        start: usize,
        a: &[W],
        b: &fft::OperandSpectrum,
    ) -> Result<(), Error> {
        self.poll(a.len())?;
        let product = plan.mul(&a, fft::Second::Kept(b), self.scratch)?;
        product.reduce_into(out, start, &self.base.modulus);
        Ok(())
    }

    #[inline]
    fn most_unknowns(&self) -> usize {
        match self.custom {
            None => triangular::most_unknowns(self.base),
            Some(_) => TERMS_BESIDE_MULTIPLIER,
        }
    }

    #[inline]
    fn solve(&self, system: &mut System<W>) {
        triangular::solve(system, self.base);
    }

    #[inline]
    fn invert_few_integers(&self, out: &mut [W]) -> Option<()> {
        scalar::invert_integers(&self.base.modulus, out)
    }

    #[inline]
    fn pseudo_divide(
        &self,
        pair: &mut Pair<W>,
        min_len: usize,
        record: impl FnMut([usize; 2], W, W) -> Result<(), Error>,
    ) -> Result<(), Error> {
        euclid::pseudo_divide(self.base, pair, min_len, record)
    }

    fn composite_gcd(
        &self,
        operands: [&[W]; 2],
        wants_cofactors: bool,
    ) -> Option<Result<[Vec<W>; 3], Error>> {
        Some(composite::gcd(self.base, operands, wants_cofactors))
    }

    fn composite_resultant(&self, operands: [&[W]; 2]) -> Option<Result<W, Error>> {
        Some(composite::resultant(self.base, operands))
    }
}
