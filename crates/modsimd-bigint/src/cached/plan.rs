//! The planner of a domain: whether transforms pay, and modulo which `B^n ± 1`.

use crate::algorithm::Algorithm;
use crate::error::Error;
use crate::integers::Integers;
use crate::limbs::LimbWrap;
use crate::mul::recipe::{best_chunks, transform_request};
use crate::tuning::Tuning;
use modsimd_fft::internal::Recipe;

/// The transforms of a domain, before their tables are built.
pub(super) struct DomainPlan {
    /// The limbs of a result.
    pub len: usize,
    /// `None` if every product fits.
    pub wrap: Option<LimbWrap>,
    pub chunk_bits: u32,
    pub recipe: Recipe,
}

impl DomainPlan {
    /// For signed sums of `terms` whole products of `lens` limbs. `None` if uncached products are faster.
    pub fn whole(
        integers: &Integers,
        lens: [usize; 2],
        terms: usize,
    ) -> Result<Option<Self>, Error> {
        let len = lens[0] + lens[1];
        if !transforms_pay(integers, lens, terms, len, None) {
            return Ok(None);
        }
        let (chunk_bits, recipe) = best_chunks(integers, lens, terms, &|request| {
            request.signed().sums(terms).may_decline()
        })?;
        Ok(Some(Self {
            len,
            wrap: None,
            chunk_bits,
            recipe,
        }))
    }

    /// The cheapest plan for single products modulo `B^n ± 1`, where `n` is at least `least(wrap)`.
    pub fn wrapped(
        integers: &Integers,
        lens: [usize; 2],
        least: &dyn Fn(LimbWrap) -> usize,
    ) -> Result<Option<Self>, Error> {
        let cyclic = Self::cyclic(integers, lens, least(LimbWrap::Cyclic))?;
        let cost = cyclic
            .as_ref()
            .map_or(f64::INFINITY, |plan| plan.recipe.cost());
        let negacyclic = Self::negacyclic(integers, lens, least(LimbWrap::Negacyclic));
        Ok(negacyclic
            .filter(|plan| plan.recipe.cost() < cost)
            .or(cyclic))
    }

    /// By the multi-prime NTT, whose periods are the powers of two.
    fn cyclic(integers: &Integers, lens: [usize; 2], least: usize) -> Result<Option<Self>, Error> {
        let (len, wrap) = (least.next_power_of_two(), Some(LimbWrap::Cyclic));
        if len >= lens[0] + lens[1] {
            return Self::whole(integers, lens, 1);
        }
        if !transforms_pay(integers, lens, 1, len, wrap) {
            return Ok(None);
        }
        let request = transform_request(integers, lens.map(|limbs| limbs.min(len)), 64);
        let recipe = Recipe::new(&request.cyclic(len).sums(1))?;
        Ok(Some(Self {
            len,
            wrap,
            chunk_bits: 64,
            recipe,
        }))
    }

    /// By the floating-point FFT, where the instruction set has it and its error bound holds.
    fn negacyclic(integers: &Integers, lens: [usize; 2], least: usize) -> Option<Self> {
        let request = transform_request(integers, lens, 64).sums(1).may_decline();
        let recipe = Recipe::negacyclic_integer(&request, least)?;
        let (len, wrap) = (recipe.points(), Some(LimbWrap::Negacyclic));
        let pays = len < lens[0] + lens[1] && transforms_pay(integers, lens, 1, len, wrap);
        pays.then_some(Self {
            len,
            wrap,
            chunk_bits: 64,
            recipe,
        })
    }
}

/// Whether sums of `terms` products of `lens` limbs are faster by transforms of `len` limbs.
fn transforms_pay(
    integers: &Integers,
    lens: [usize; 2],
    terms: usize,
    len: usize,
    wrap: Option<LimbWrap>,
) -> bool {
    let work = (lens[0] as u64).saturating_mul(lens[1] as u64);
    let tuning = Tuning::of(integers.isa.level());
    let crossover = match wrap {
        Some(LimbWrap::Cyclic) => tuning.transform_cyclic,
        Some(LimbWrap::Negacyclic) | None => tuning.transform,
    };
    // A cached operand saves a third of a product's transforms, and a sum about half.
    let points = len as u64 * if terms > 1 { 3 } else { 5 } / 6;
    match integers.algorithm {
        Algorithm::Auto => work.saturating_mul(2) >= points.max(1) * crossover as u64,
        Algorithm::Transform => work > 0,
        Algorithm::Schoolbook | Algorithm::Karatsuba { .. } | Algorithm::PaperPrimes => false,
    }
}
