//! Semi-relaxed (online) products, for series that are found block by block.
//!
//! Every block is transformed once, and the products that reach one block share an inverse transform.
//! So the cost grows smoothly with the length, where Newton's doubling would jump at each power of two.

use crate::algorithms::domain::{Cached, Domain, Operand};
use crate::error::Error;
use crate::ops::{Element, PolyOps, Sign};
use crate::part::Part;
use crate::trim::low;
use crate::tuning::{LEAST_SPECTRUM, SERIES_BLOCKS};

/// The length of a block, a power of two below `len`, for a recurrence of `order` coefficients.
pub(super) fn block_len<E: Element>(context: &impl PolyOps<E>, len: usize, order: usize) -> usize {
    // Uncached products share no work, so they gain nothing from more than two blocks.
    let count = if len <= SERIES_BLOCKS * LEAST_SPECTRUM {
        2
    } else {
        SERIES_BLOCKS
    };
    let reach = order
        .saturating_sub(1)
        .max(context.thresholds().quotient_block);
    len.div_ceil(count).min(reach).next_power_of_two()
}

/// Products of blocks of one length.
pub(super) struct Blocks<E: Element> {
    len: usize,
    /// It wraps at twice that length, if at all.
    pub domain: Domain<E>,
}

impl<E: Element> Blocks<E> {
    /// For series of `whole` coefficients.
    pub fn new(context: &impl PolyOps<E>, len: usize, whole: usize) -> Result<Self, Error> {
        let terms = (whole.div_ceil(len) - 1).min(SERIES_BLOCKS);
        let domain = Domain::wrapped(context, [len, 2 * len], 2 * len, terms)?;
        Ok(Self { len, domain })
    }

    /// Overwrites `out`, a block at most, with the lowest coefficients of `a · factor`.
    pub fn mul(
        &self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        a: &[E],
        factor: &Operand<E>,
    ) -> Result<(), Error> {
        if 2 * out.len() <= self.len {
            // A short last block is cheaper as a product of its own length.
            return context.mul_part(out, Part::From(0), a, factor.coefficients);
        }
        self.domain.mul(context, out, 0, a, factor)
    }

    /// Starts the product of `fixed` and a series of `len` coefficients that is yet to be found.
    /// `first` is the cached transform of that unknown series' first block, if available. Truncated to
    /// `len`, `fixed` may have at most `SERIES_BLOCKS` blocks and one coefficient.
    pub fn relaxed<'a>(
        &'a self,
        fixed: &'a [E],
        len: usize,
        first: Option<&'a Cached<E>>,
    ) -> RelaxedProduct<'a, E> {
        RelaxedProduct {
            blocks: self,
            fixed,
            reach: low(fixed, len).len().saturating_sub(1).div_ceil(self.len),
            first,
            windows: Default::default(),
            recent: Default::default(),
        }
    }
}

/// The product of a fixed series and one that grows by a block at a time.
pub(super) struct RelaxedProduct<'a, E: Element> {
    blocks: &'a Blocks<E>,
    fixed: &'a [E],
    /// How many earlier blocks affect a block of the product. It is at most `SERIES_BLOCKS`.
    reach: usize,
    first: Option<&'a Cached<E>>,
    /// Window `i` is blocks `i` and `i + 1` of the fixed series.
    windows: [Cached<E>; SERIES_BLOCKS],
    /// Block `i` of the growing series is at `i % reach`.
    recent: [Cached<E>; SERIES_BLOCKS],
}

impl<E: Element> RelaxedProduct<'_, E> {
    /// Overwrites `out` with the coefficients of `fixed · known` from `known.len()`. Call `k`, from 1,
    /// must pass exactly `k` full blocks in `known`, and only the last may ask for less than a block.
    pub fn next_block(
        &mut self,
        context: &mut impl PolyOps<E>,
        out: &mut [E],
        known: &[E],
    ) -> Result<(), Error> {
        let Self {
            blocks: &Blocks { len, ref domain },
            fixed,
            reach,
            first,
            ..
        } = *self;
        // Blocks are summed only to share a cyclic transform. Without one, a single middle product is faster.
        if out.len() < LEAST_SPECTRUM || reach == 0 || domain.len() != 2 * len {
            return context.mul_part(out, Part::From(known.len()), fixed, known);
        }
        let block = |i: usize| &known[i * len..][..len];
        let window = |i: usize| low(fixed.get(i * len..).unwrap_or_default(), 2 * len);
        let newest = known.len() / len - 1;
        if newest > 0 || first.is_none() {
            self.recent[newest % reach] = Cached::default(); // Frees the oldest first.
            self.recent[newest % reach] = domain.cache(context, block(newest))?;
        }
        if newest < reach {
            self.windows[newest] = domain.cache(context, window(newest))?;
        }

        // The top of each product wraps onto its lowest block, which is not wanted.
        let count = reach.min(newest + 1);
        let factors: [_; SERIES_BLOCKS] = std::array::from_fn(|age| {
            let i = newest - age.min(count - 1);
            let cached = first.filter(|_| i == 0).unwrap_or(&self.recent[i % reach]);
            [cached.of(block(i)), self.windows[age].of(window(age))]
        });
        let terms = factors
            .each_ref()
            .map(|[block, window]| (Sign::Plus, block, window));
        domain.sum(context, out, len, &terms[..count])
    }
}
