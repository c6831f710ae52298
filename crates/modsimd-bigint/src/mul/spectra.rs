//! Sums of products whose operands are transformed once.
//!
//! An algorithm is written once against a [`Domain`]. Where transforms would not pay, the domain
//! keeps limbs in place of spectra and multiplies those.

use super::carries::Carries;
use super::chunks::Chunks;
use super::recipe::{Algorithm, best_chunks, transform_request};
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::{add_assign, fold_into, sub_assign};
use crate::tuning::Tuning;
use modsimd_fft::internal::{self as fft, Coefficients, Convolution, Load};
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{copied, zeroed};
use std::ptr;

/// Sums of products, exact or modulo `2^(64·len) - 1`, whose operands are transformed once.
#[derive(Clone, Debug)]
pub(crate) struct Domain {
    integers: Integers,
    len: usize,
    transforms: Option<Transforms>,
}

#[derive(Clone, Debug)]
struct Transforms {
    convolution: Convolution,
    chunk_bits: u32,
    wraps: bool,
}

/// An operand made ready by [`Domain::forward`]. It serves only that domain.
#[derive(Clone, Debug)]
pub(crate) enum Spectrum {
    Limbs(Vec<u64>),
    Values(fft::Spectrum),
}

impl Domain {
    /// For whole products of up to `lens[0]` by `lens[1]` limbs, and signed sums of up to `terms`
    /// of them.
    pub fn whole(integers: &Integers, lens: [usize; 2], terms: usize) -> Result<Self, Error> {
        let len = lens[0] + lens[1];
        let mut transforms = None;
        if favours_transforms(integers, lens, len, terms) {
            let (chunk_bits, recipe) = best_chunks(integers, lens, terms, &|request| {
                request.signed().sums(terms)
            })?;
            transforms = Some(Transforms {
                convolution: Convolution::new(&recipe)?,
                chunk_bits,
                wraps: false,
            });
        }
        Ok(Self {
            integers: *integers,
            len,
            transforms,
        })
    }

    /// For products modulo `2^(64·n) - 1`, with the cheapest `n >= least`. That is a power of two,
    /// or so large that nothing wraps. Operands longer than `n` are folded.
    pub fn wrapped(integers: &Integers, lens: [usize; 2], least: usize) -> Result<Self, Error> {
        let len = least.next_power_of_two();
        if len >= lens[0] + lens[1] {
            let whole = Self::whole(integers, lens, 1)?;
            return Ok(Self {
                len: whole.len.max(least),
                ..whole
            });
        }
        let mut transforms = None;
        if favours_transforms(integers, lens, len, 1) {
            let request = transform_request(integers, lens.map(|limbs| limbs.min(len)), 64)
                .cyclic(len)
                .sums(1);
            let convolution = Convolution::new(&fft::Recipe::new(&request)?)?;
            transforms = Some(Transforms {
                convolution,
                chunk_bits: 64,
                wraps: true,
            });
        }
        Ok(Self {
            integers: *integers,
            len,
            transforms,
        })
    }

    /// The limbs of a result: `n`, or `lens[0] + lens[1]` for a whole domain.
    pub fn len(&self) -> usize {
        self.len
    }

    /// The memory of a spectrum, or 0 if the domain keeps limbs.
    pub fn spectrum_bytes(&self) -> usize {
        (self.transforms.as_ref()).map_or(0, |transforms| transforms.convolution.spectrum_bytes())
    }

    /// Transforms `a`.
    pub fn forward(&self, a: &[u64], scratch: &mut Scratch) -> Result<Spectrum, Error> {
        let Some(transforms) = &self.transforms else {
            return Ok(Spectrum::Limbs(copied(a)?));
        };
        let folded = self.folded(a)?;
        let a = transforms.chunks(folded.as_deref().unwrap_or(a));
        Ok(Spectrum::Values(
            transforms.convolution.forward(&a, scratch)?,
        ))
    }

    /// Sets `out`, of `len()` limbs, to `a · b`. Wrapped, zero may come out as all ones.
    pub fn mul(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &Spectrum,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let Some(transforms) = &self.transforms else {
            return self.mul_once(out, a, b.limbs(), scratch);
        };
        let folded = self.folded(a)?;
        let a = transforms.chunks(folded.as_deref().unwrap_or(a));
        self.write(
            out,
            transforms,
            transforms
                .convolution
                .mul_spectrum(&a, b.values(), scratch)?,
        );
        Ok(())
    }

    /// The same with neither operand kept. The same slice twice is squared.
    pub fn mul_once(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        assert_eq!(out.len(), self.len);
        if let Some((product, above)) = out.split_at_mut_checked(a.len() + b.len()) {
            above.fill(0);
            return self.integers.mul_into(product, a, b, scratch);
        }
        let Some(transforms) = self
            .transforms
            .as_ref()
            .filter(|transforms| transforms.wraps)
        else {
            let mut lease = scratch.lease(a.len() + b.len())?;
            let (product, scratch) = lease.split();
            self.integers.mul_into(product, a, b, scratch)?;
            fold_into(self.integers.chains, out, product);
            return Ok(());
        };
        let folded = [self.folded(a)?, self.folded(b)?];
        let x = transforms.chunks(folded[0].as_deref().unwrap_or(a));
        let y = transforms.chunks(folded[1].as_deref().unwrap_or(b));
        let y = (!ptr::eq(a, b)).then_some(&y as &dyn Load);
        self.write(out, transforms, transforms.convolution.mul(&x, y, scratch)?);
        Ok(())
    }

    /// In a whole domain, sets `out` to `Σ ±x·y` in two's complement modulo `2^(64·out.len())`.
    /// A term that starts with `true` is subtracted.
    pub fn sum(
        &self,
        out: &mut [u64],
        terms: &[(bool, &Spectrum, &Spectrum)],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let chains = self.integers.chains;
        if let Some(transforms) = &self.transforms {
            let mut sum = transforms.convolution.sum(scratch)?;
            for &(is_subtracted, x, y) in terms {
                sum.mul_add(is_subtracted, x.values(), y.values())?;
            }
            Carries {
                chains,
                coefficients: sum.inverse(),
                bits: transforms.chunk_bits,
                is_signed: true,
            }
            .write(out);
            return Ok(());
        }
        out.fill(0);
        for &(is_subtracted, x, y) in terms {
            let mut lease = scratch.lease(x.limbs().len() + y.limbs().len())?;
            let (product, scratch) = lease.split();
            self.integers
                .mul_into(product, x.limbs(), y.limbs(), scratch)?;
            let product = &product[..product.len().min(out.len())];
            if is_subtracted {
                sub_assign(chains, out, product);
            } else {
                add_assign(chains, out, product);
            }
        }
        Ok(())
    }

    fn write(&self, out: &mut [u64], transforms: &Transforms, coefficients: Coefficients<'_>) {
        assert_eq!(out.len(), self.len);
        let carries = Carries {
            chains: self.integers.chains,
            coefficients,
            bits: transforms.chunk_bits,
            is_signed: false,
        };
        if transforms.wraps {
            carries.write_wrapped(out);
        } else {
            carries.write(out);
        }
    }

    /// `a` modulo `2^(64·len) - 1`, unless that is `a`.
    fn folded(&self, a: &[u64]) -> Result<Option<Vec<u64>>, Error> {
        if a.len() <= self.len {
            return Ok(None);
        }
        let mut folded = zeroed(self.len)?;
        fold_into(self.integers.chains, &mut folded, a);
        Ok(Some(folded))
    }
}

/// Whether sums of `terms` products of `lens` limbs are faster by transforms of `points`.
fn favours_transforms(integers: &Integers, lens: [usize; 2], points: usize, terms: usize) -> bool {
    let work = (lens[0] as u64).saturating_mul(lens[1] as u64);
    let tuning = Tuning::of(integers.isa.level());
    let crossover = if points < lens[0] + lens[1] {
        tuning.transform_wrapped
    } else {
        tuning.transform
    };
    // A kept spectrum saves a third of a product's transforms, and a sum about half.
    let points = points as u64 * if terms > 1 { 3 } else { 5 } / 6;
    match integers.algorithm {
        Algorithm::Auto => work.saturating_mul(2) >= points.max(1) * crossover as u64,
        Algorithm::Transform => work > 0,
        Algorithm::Schoolbook | Algorithm::Karatsuba { .. } | Algorithm::PaperPrimes => false,
    }
}

impl Transforms {
    fn chunks<'a>(&self, limbs: &'a [u64]) -> Chunks<'a> {
        Chunks::new(limbs, self.chunk_bits)
    }
}

impl Spectrum {
    fn limbs(&self) -> &[u64] {
        match self {
            Self::Limbs(limbs) => limbs,
            Self::Values(_) => unreachable!("the spectrum is of another domain"),
        }
    }

    fn values(&self) -> &fft::Spectrum {
        match self {
            Self::Values(values) => values,
            Self::Limbs(_) => unreachable!("the spectrum is of another domain"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use modsimd_simd::Isa;
    use num_bigint::{BigInt, BigUint};

    fn value(limbs: &[u64]) -> BigInt {
        BigUint::from_slice(bytemuck::cast_slice(limbs)).into()
    }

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

    #[test]
    fn wrapped_products_are_right_modulo_their_period() {
        each_case(|integers, a, b| {
            for least in [1, 2, a.len() / 2 + 1, a.len(), 3 * a.len()] {
                let scratch = &mut Scratch::new();
                let domain = Domain::wrapped(integers, [a.len(), b.len()], least).unwrap();
                let [mut kept, mut once] = [(); 2].map(|()| vec![7; domain.len()]);
                domain
                    .mul(&mut kept, a, &domain.forward(b, scratch).unwrap(), scratch)
                    .unwrap();
                domain.mul_once(&mut once, a, b, scratch).unwrap();
                let modulus = value(&vec![u64::MAX; domain.len()]);
                for product in [kept, once] {
                    assert_eq!(
                        value(&product) % &modulus,
                        value(a) * value(b) % &modulus,
                        "{integers:?}, {least}"
                    );
                }
            }
        });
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
