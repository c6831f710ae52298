//! Sums of products whose operands are transformed once.
//!
//! An algorithm is written once against a [`Domain`]. Where transforms would not pay, or decline an
//! operand for its norm, the domain multiplies limbs. Throughout, `B` is `2^64`.

use super::carries::Carries;
use super::chunks::Chunks;
use super::recipe::{Algorithm, best_chunks, transform_request};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{Wrap, add_assign, sub_assign};
use crate::tuning::Tuning;
use modsimd_fft::internal::{self as fft, Coefficients, Convolution, Second};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{copied, zeroed};
use std::ptr;

/// Sums of products, exact or modulo `B^len ± 1`, whose operands are transformed once.
#[derive(Clone, Debug)]
pub(crate) struct Domain<T = Convolution> {
    integers: Integers,
    len: usize,
    /// It is `None` if every product fits.
    wrap: Option<Wrap>,
    chunk_bits: u32,
    transforms: Option<T>,
}

/// A domain whose tables are not yet built.
type Planned = Domain<fft::Recipe>;

/// An operand made ready by [`Domain::forward`]. It serves only that domain.
#[derive(Clone, Debug)]
pub(crate) struct Spectrum {
    values: Option<fft::OperandSpectrum>,
    /// Empty if the transforms take every product.
    limbs: Vec<u64>,
}

impl Planned {
    fn plain(integers: &Integers, len: usize, wrap: Option<Wrap>) -> Self {
        Self {
            integers: *integers,
            len,
            wrap,
            chunk_bits: 64,
            transforms: None,
        }
    }

    fn plan_whole(integers: &Integers, lens: [usize; 2], terms: usize) -> Result<Self, Error> {
        let mut plan = Self::plain(integers, lens[0] + lens[1], None);
        if plan.favours_transforms(lens, terms) {
            let (chunk_bits, recipe) = best_chunks(integers, lens, terms, &|request| {
                request.signed().sums(terms).may_decline()
            })?;
            (plan.chunk_bits, plan.transforms) = (chunk_bits, Some(recipe));
        }
        Ok(plan)
    }

    /// By primes, whose periods are the powers of two.
    fn plan_cyclic(integers: &Integers, lens: [usize; 2], least: usize) -> Result<Self, Error> {
        let len = least.next_power_of_two();
        if len >= lens[0] + lens[1] {
            let whole = Self::plan_whole(integers, lens, 1)?;
            return Ok(Self {
                len: whole.len.max(least),
                ..whole
            });
        }
        let mut plan = Self::plain(integers, len, Some(Wrap::Cyclic));
        if plan.favours_transforms(lens, 1) {
            let request = transform_request(integers, lens.map(|limbs| limbs.min(len)), 64);
            plan.transforms = Some(fft::Recipe::new(&request.cyclic(len).sums(1))?);
        }
        Ok(plan)
    }

    /// By complex doubles, if they serve and pay.
    fn plan_negacyclic(integers: &Integers, lens: [usize; 2], least: usize) -> Option<Self> {
        let request = transform_request(integers, lens, 64).sums(1).may_decline();
        let recipe = fft::Recipe::negacyclic_integer(&request, least)?;
        let mut plan = Self::plain(integers, recipe.points(), Some(Wrap::Negacyclic));
        plan.transforms = Some(recipe);
        (plan.len < lens[0] + lens[1] && plan.favours_transforms(lens, 1)).then_some(plan)
    }

    /// Whether sums of `terms` products of `lens` limbs are faster by transforms.
    fn favours_transforms(&self, lens: [usize; 2], terms: usize) -> bool {
        let work = (lens[0] as u64).saturating_mul(lens[1] as u64);
        let tuning = Tuning::of(self.integers.isa.level());
        let crossover = match self.wrap {
            Some(Wrap::Cyclic) => tuning.transform_cyclic,
            Some(Wrap::Negacyclic) | None => tuning.transform,
        };
        // A kept spectrum saves a third of a product's transforms, and a sum about half.
        let points = self.len as u64 * if terms > 1 { 3 } else { 5 } / 6;
        match self.integers.algorithm {
            Algorithm::Auto => work.saturating_mul(2) >= points.max(1) * crossover as u64,
            Algorithm::Transform => work > 0,
            Algorithm::Schoolbook | Algorithm::Karatsuba { .. } | Algorithm::PaperPrimes => false,
        }
    }

    /// Limbs count as dearest, since a rival with transforms was found to beat them.
    fn cost(&self) -> f64 {
        (self.transforms.as_ref()).map_or(f64::INFINITY, fft::Recipe::cost)
    }

    fn build(self) -> Result<Domain, Error> {
        Ok(Domain {
            integers: self.integers,
            len: self.len,
            wrap: self.wrap,
            chunk_bits: self.chunk_bits,
            transforms: self.transforms.as_ref().map(Convolution::new).transpose()?,
        })
    }
}

impl Domain {
    /// For whole products of up to `lens[0]` by `lens[1]` limbs, and signed sums of up to `terms`
    /// of them.
    pub fn whole(integers: &Integers, lens: [usize; 2], terms: usize) -> Result<Self, Error> {
        Planned::plan_whole(integers, lens, terms)?.build()
    }

    /// For products modulo `B^n ± 1` with the cheapest `n`, which may be so large that nothing wraps.
    /// `least` gives the least `n` for each wrap. Operands longer than `n` are folded.
    pub fn wrapped(
        integers: &Integers,
        lens: [usize; 2],
        least: impl Fn(Wrap) -> usize,
    ) -> Result<Self, Error> {
        let cyclic = Planned::plan_cyclic(integers, lens, least(Wrap::Cyclic))?;
        Planned::plan_negacyclic(integers, lens, least(Wrap::Negacyclic))
            .filter(|negacyclic| negacyclic.cost() < cyclic.cost())
            .unwrap_or(cyclic)
            .build()
    }

    /// The limbs of a result: `n`, or `lens[0] + lens[1]` for a whole domain.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The modulus of a result. A product that fits is a residue modulo either.
    pub fn wrap(&self) -> Wrap {
        self.wrap.unwrap_or(Wrap::Cyclic)
    }

    /// Transforms `a`.
    pub fn forward(&self, a: &[u64], scratch: &mut Scratch) -> Result<Spectrum, Error> {
        let mut spectrum = Spectrum {
            values: None,
            limbs: Vec::new(),
        };
        if let Some(convolution) = &self.transforms {
            spectrum.values =
                Some(convolution.forward(&self.chunks(a, &mut Vec::new())?, scratch)?);
        }
        if self.keeps_limbs() {
            spectrum.limbs = copied(a)?;
        }
        Ok(spectrum)
    }

    /// Sets `out`, of `len()` limbs, to a residue of `a · b`, and returns its top.
    pub fn mul(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Spectrum,
        scratch: &mut Scratch,
    ) -> Result<i64, Error> {
        if let Some(convolution) = &self.transforms {
            let folded = &mut Vec::new();
            let (x, y) = (self.chunks(a, folded)?, Second::Kept(b.values()));
            if let Some(product) = convolution.try_mul(&x, y, scratch)? {
                return Ok(self.write(out, product));
            }
        }
        self.mul_limbs(out, a, self.declined(b), scratch)
    }

    /// The same with neither operand kept. The same slice twice is squared.
    pub fn mul_once(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<i64, Error> {
        if let (Some(convolution), true) = (&self.transforms, a.len() + b.len() > self.len) {
            let [a_folded, b_folded] = &mut [Vec::new(), Vec::new()];
            let x = self.chunks(a, a_folded)?;
            let y = (!ptr::eq(a, b)).then(|| self.chunks(b, b_folded));
            let y = y.transpose()?;
            let y = y.as_ref().map_or(Second::Same, |y| Second::Fresh(y));
            if let Some(product) = convolution.try_mul(&x, y, scratch)? {
                return Ok(self.write(out, product));
            }
        }
        self.mul_limbs(out, a, b, scratch)
    }

    /// The same through the whole product.
    fn mul_limbs(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<i64, Error> {
        assert_eq!(out.len(), self.len);
        if let Some((product, above)) = out.split_at_mut_checked(a.len() + b.len()) {
            above.fill(0);
            return self.integers.mul_into(product, a, b, scratch).map(|()| 0);
        }
        let mut lease = scratch.lease(a.len() + b.len())?;
        let (product, scratch) = lease.split();
        self.integers.mul_into(product, a, b, scratch)?;
        Ok(self.wrap().fold_into(self.integers.chains, out, product))
    }

    /// In a whole domain, sets `out` to `Σ ±x·y` in two's complement modulo `B^out.len()`.
    /// A term that starts with `true` is subtracted.
    pub fn sum(
        &self,
        out: &mut [u64],
        terms: &[(bool, &Spectrum, &Spectrum)],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let chains = self.integers.chains;
        let values = terms.iter().map(|(_, x, y)| [x.values(), y.values()]);
        if let Some(convolution) = &self.transforms
            && (!convolution.may_decline() || convolution.admits(values))
        {
            let mut sum = convolution.sum(scratch)?;
            for &(is_subtracted, x, y) in terms {
                sum.mul_add(is_subtracted, x.values(), y.values())?;
            }
            self.carries(sum.inverse(), true).write(out);
            return Ok(());
        }
        out.fill(0);
        for &(is_subtracted, x, y) in terms {
            let (x, y) = (self.declined(x), self.declined(y));
            let mut lease = scratch.lease(x.len() + y.len())?;
            let (product, scratch) = lease.split();
            self.integers.mul_into(product, x, y, scratch)?;
            let product = &product[..product.len().min(out.len())];
            if is_subtracted {
                sub_assign(chains, out, product);
            } else {
                add_assign(chains, out, product);
            }
        }
        Ok(())
    }

    /// Whether some product may be taken without the transforms.
    fn keeps_limbs(&self) -> bool {
        (self.transforms.as_ref()).is_none_or(Convolution::may_decline)
    }

    /// The limbs of an operand whose product the transforms did not take.
    fn declined<'a>(&self, spectrum: &'a Spectrum) -> &'a [u64] {
        assert!(
            self.keeps_limbs(),
            "an operand is longer than its domain allows"
        );
        &spectrum.limbs
    }

    fn write(&self, out: &mut [u64], coefficients: Coefficients<'_>) -> i64 {
        assert_eq!(out.len(), self.len);
        let carries = self.carries(coefficients, false);
        match self.wrap {
            Some(Wrap::Negacyclic) => return carries.write_with_top(out),
            Some(Wrap::Cyclic) => carries.write_wrapped(out),
            None => carries.write(out),
        }
        0
    }

    fn carries<'a>(&self, coefficients: Coefficients<'a>, is_signed: bool) -> Carries<'a> {
        Carries {
            chains: self.integers.chains,
            coefficients,
            bits: self.chunk_bits,
            is_signed,
        }
    }

    /// `a` as the transforms take it. If it is too long, its residue is put into `folded`.
    fn chunks<'a>(&self, a: &'a [u64], folded: &'a mut Vec<u64>) -> Result<Chunks<'a>, Error> {
        if a.len() <= self.len {
            return Ok(Chunks::new(a, self.chunk_bits));
        }
        *folded = zeroed(self.len)?;
        let top = self.wrap().fold_into(self.integers.chains, folded, a);
        // `B^n` does not fit, but it is also -1.
        let is_negated = self.wrap().reduce(folded, top);
        folded[0] += u64::from(is_negated);
        Ok(Chunks {
            is_negated,
            ..Chunks::new(folded, self.chunk_bits)
        })
    }
}

impl Spectrum {
    fn values(&self) -> &fft::OperandSpectrum {
        (self.values.as_ref()).expect("the spectrum is of this domain")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::value;
    use modsimd_simd::{Isa, Level};
    use num_bigint::BigInt;

    fn each_case(check: impl Fn(&Integers, &[u64], &[u64])) {
        for isa in Isa::available() {
            for algorithm in [Algorithm::Schoolbook, Algorithm::Transform] {
                for (a_len, b_len) in [(1, 1), (3, 2), (40, 33), (300, 290)] {
                    for factor in [0, 0x9e37_79b9_7f4a_7c15] {
                        let limbs: Vec<u64> = (0..a_len + b_len)
                            .map(|i| !(i as u64).wrapping_mul(factor))
                            .collect();
                        check(
                            &Integers::new().with_isa(isa).with_algorithm(algorithm),
                            &limbs[..a_len],
                            &limbs[a_len..],
                        );
                    }
                }
            }
        }
    }

    /// Checks `a · b` with `b` kept and with it fresh, and returns the domain.
    fn check_wrapped(integers: &Integers, a: &[u64], b: &[u64], least: usize) -> Domain {
        let scratch = &mut Scratch::new();
        let domain = Domain::wrapped(integers, [a.len(), b.len()], |_| least).unwrap();
        let spectrum = domain.forward(b, scratch).unwrap();
        let [mut kept, mut once] = [(); 2].map(|()| vec![7; domain.len()]);
        let tops = [
            domain.mul(&mut kept, a, &spectrum, scratch).unwrap(),
            domain.mul_once(&mut once, a, b, scratch).unwrap(),
        ];
        let power = BigInt::from(1) << (64 * domain.len());
        let modulus = &power + if domain.wrap() == Wrap::Cyclic { -1 } else { 1 };
        // Folding is linear, where the oracle's division is quadratic.
        let mut expected = value(a) * value(b);
        while expected.magnitude() > (&power << 64_u8).magnitude() {
            expected -= (&expected >> (64 * domain.len())) * &modulus;
        }
        for (product, top) in [kept, once].iter().zip(tops) {
            let difference = value(product) + &power * top - &expected;
            assert_eq!(difference % &modulus, BigInt::ZERO, "{domain:?}");
        }
        domain
    }

    /// The levels that multiply in complex doubles.
    fn with_doubles() -> impl Iterator<Item = Integers> {
        let levels =
            Isa::available().filter(|isa| matches!(isa.level(), Level::Avx2 | Level::Avx512));
        levels.map(|isa| Integers::new().with_isa(isa))
    }

    fn spread(len: usize) -> Vec<u64> {
        let limb = |i: u64| (i * i).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32);
        (1..=len as u64)
            .map(|i| limb(i).wrapping_mul(0xd134_2543_de82_ef95))
            .collect()
    }

    /// Limbs whose centred digits are as large as they can be.
    const LARGEST_DIGITS: u64 = 0x7fff_7fff_7fff_7fff;

    #[test]
    fn wrapped_products_are_right_modulo_their_period() {
        each_case(|integers, a, b| {
            for least in [1, 2, a.len() / 2 + 1, a.len(), 3 * a.len()] {
                check_wrapped(integers, a, b, least);
            }
        });
    }

    #[test]
    fn an_operand_may_fold_to_minus_one() {
        for integers in with_doubles() {
            let mut power = vec![0; 641];
            power[640] = 1;
            for (a, b) in [
                (&power, &spread(600)),
                (&spread(600), &power),
                (&power, &power),
            ] {
                let domain = check_wrapped(&integers, a, b, 640);
                assert_eq!((domain.wrap(), domain.len()), (Wrap::Negacyclic, 640));
            }
        }
    }

    #[test]
    fn operands_with_large_norms_are_multiplied_as_limbs() {
        let len = 10_240;
        for integers in with_doubles() {
            let scratch = &mut Scratch::new();
            for (a, is_admitted) in [(spread(len), true), (vec![LARGEST_DIGITS; len], false)] {
                let wrapped = check_wrapped(&integers, &a, &a, len);
                let whole = Domain::whole(&integers, [len / 2; 2], 2).unwrap();
                for (domain, a, terms) in [(&wrapped, &a[..], 1), (&whole, &a[..len / 2], 2)] {
                    let x = domain.forward(a, scratch).unwrap();
                    let convolution = domain.transforms.as_ref().unwrap();
                    assert_eq!(
                        convolution.admits(vec![[x.values(); 2]; terms]),
                        is_admitted
                    );
                }
                let x = &whole.forward(&a[..len / 2], scratch).unwrap();
                let mut out = vec![7; len + 1];
                whole.sum(&mut out, &[(false, x, x); 2], scratch).unwrap();
                assert_eq!(value(&out), 2 * value(&a[..len / 2]).pow(2));
            }
        }
    }

    #[test]
    fn sums_are_in_twos_complement() {
        each_case(|integers, a, b| {
            let scratch = &mut Scratch::new();
            let domain = Domain::whole(integers, [a.len(); 2], 3).unwrap();
            let [x, y] = &[a, b].map(|limbs| domain.forward(limbs, scratch).unwrap());
            let mut out = vec![7; 2 * a.len() + 1];
            domain
                .sum(
                    &mut out,
                    &[(true, x, x), (false, x, y), (true, x, x)],
                    scratch,
                )
                .unwrap();
            let expected = value(a) * (value(b) - 2 * value(a));
            assert_eq!(
                BigInt::from_signed_bytes_le(bytemuck::cast_slice(&out)),
                expected,
                "{integers:?}"
            );
        });
    }
}
