//! Series that are found block by block, each block from a product with those before it.
//!
//! Every block is transformed once, and the products that reach one block are summed as spectra.
//! So the work is even in the length, where doubling would jump at each power of two.

use std::borrow::Cow;

use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::{collected, with_capacity};

use crate::context::Context;
use crate::error::Error;
use crate::mul::spectra::{Domain, Spectrum};
use crate::part::Part;
use crate::series::low;
use crate::tuning::{LEAST_SPECTRUM, SERIES_BLOCKS};

/// The length of a block, a power of two below `len`, for a recurrence of `order` coefficients.
pub(super) fn block_len<W: IntLane>(context: &Context<W>, len: usize, order: usize) -> usize {
    let tuning = context.base.tuning;
    // Plain products share no work, so they gain nothing from more than two blocks.
    let count = if len <= SERIES_BLOCKS * LEAST_SPECTRUM {
        2
    } else {
        SERIES_BLOCKS
    };
    let reach = order.saturating_sub(1).max(tuning.quotient_block);
    len.div_ceil(count).min(reach).next_power_of_two()
}

/// Products of blocks of one length.
pub(super) struct Blocks {
    len: usize,
    /// Of twice that length, or `None` where plain products are faster.
    domain: Option<Domain>,
}

/// A block that multiplies many others.
pub(super) struct Factor<'a, W: IntLane> {
    pub coefficients: &'a [W],
    spectrum: Option<Spectrum<W>>,
}

impl Blocks {
    /// For series of `whole` coefficients.
    pub fn new<W: IntLane>(context: &Context<W>, len: usize, whole: usize) -> Result<Self, Error> {
        let terms = (whole.div_ceil(len) - 1).min(SERIES_BLOCKS);
        let mut domain = None;
        if len >= LEAST_SPECTRUM {
            let wrapped = Domain::wrapped(context, [len, 2 * len], 2 * len, terms)?;
            domain = (wrapped.len() == 2 * len).then_some(wrapped);
        }
        Ok(Self { len, domain })
    }

    pub fn factor<'a, W: IntLane>(
        &self,
        context: &mut Context<W>,
        coefficients: &'a [W],
    ) -> Result<Factor<'a, W>, Error> {
        let forward = |domain: &Domain| domain.forward(context, coefficients);
        Ok(Factor {
            coefficients,
            spectrum: self.domain.as_ref().map(forward).transpose()?,
        })
    }

    /// Overwrites `out`, a block at most, with the lowest coefficients of `a · factor`.
    pub fn mul<W: IntLane>(
        &self,
        context: &mut Context<W>,
        out: &mut [W],
        a: &[W],
        factor: &Factor<W>,
    ) -> Result<(), Error> {
        match (&self.domain, &factor.spectrum) {
            (Some(domain), Some(spectrum)) if 2 * out.len() > self.len => {
                domain.mul(context, out, 0, a, spectrum)
            }
            _ => context.mul_part(out, Part::From(0), a, factor.coefficients),
        }
    }

    /// Starts the product of `fixed` and a series of `len` coefficients that is yet to be found.
    pub fn product<'a, W: IntLane>(
        &'a self,
        fixed: &'a [W],
        len: usize,
    ) -> Result<Product<'a, W>, Error> {
        let reach = low(fixed, len).len().saturating_sub(1).div_ceil(self.len);
        let room = if self.domain.is_some() { reach } else { 0 };
        Ok(Product {
            blocks: self,
            fixed,
            reach,
            windows: with_capacity(room)?,
            recent: with_capacity(room)?,
        })
    }
}

/// The product of a fixed series and one that grows by a block at a time.
pub(super) struct Product<'a, W: IntLane> {
    blocks: &'a Blocks,
    fixed: &'a [W],
    /// How many earlier blocks reach a block of the product. It is at most `SERIES_BLOCKS`.
    reach: usize,
    /// Window `i` is blocks `i` and `i + 1` of the fixed series.
    windows: Vec<Spectrum<W>>,
    /// The last blocks of the growing series, the newest first.
    recent: Vec<Cow<'a, Spectrum<W>>>,
}

impl<'a, W: IntLane> Product<'a, W> {
    /// Says that the growing series starts with `block`, which spares its transform.
    pub fn start_with(&mut self, block: &'a Factor<W>) {
        if self.reach > 0 {
            self.recent.extend(block.spectrum.iter().map(Cow::Borrowed));
        }
    }

    /// Overwrites `out` with the coefficients of `fixed · known` from `known.len()`. Each call has
    /// one more block in `known`, and only the last may ask for less than a block.
    pub fn next_block(
        &mut self,
        context: &mut Context<W>,
        out: &mut [W],
        known: &[W],
    ) -> Result<(), Error> {
        let len = self.blocks.len;
        let is_worth_spectra = out.len() >= LEAST_SPECTRUM && self.reach > 0;
        let Some(domain) = self.blocks.domain.as_ref().filter(|_| is_worth_spectra) else {
            return context.mul_part(out, Part::From(known.len()), self.fixed, known);
        };
        if self.recent.len() == self.windows.len() {
            self.recent.truncate(self.reach - 1);
            let newest = domain.forward(context, &known[known.len() - len..])?;
            self.recent.insert(0, Cow::Owned(newest));
        }
        if self.windows.len() < self.recent.len() {
            let window = low(&self.fixed[self.windows.len() * len..], 2 * len);
            self.windows.push(domain.forward(context, window)?);
        }
        // The top of each product wraps onto its lowest block, which is not wanted.
        let pairs = self.recent.iter().zip(&self.windows);
        let terms = collected(pairs.map(|(block, window)| (false, &**block, window)))?;
        domain.sum(context, out, len, &terms)
    }
}
