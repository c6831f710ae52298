//! The part of a product that is wanted.

use std::mem;

use modsimd_core::Word;

use crate::error::{Error, check_len};

/// Which polynomial to take from a product `a · b`.
///
/// An output slice of any length receives the lowest coefficients of that polynomial, and zeros
/// past its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// The coefficients from this index up: `From(0)` gives whole and low products, and a later
    /// start gives middle and high ones.
    From(usize),
    /// The remainder by `x^n - 1`, for any `n` from 1.
    Cyclic(usize),
    /// The remainder by `x^n + 1`, for any `n` from 1.
    Negacyclic(usize),
}

impl Part {
    pub(crate) fn check(self) -> Result<(), Error> {
        match self {
            Self::Cyclic(0) | Self::Negacyclic(0) => Err(Error::ZeroPeriod),
            _ => Ok(()),
        }
    }
}

/// Checks that `out` is as long as `a · b`.
#[inline]
pub(crate) fn check_output<W>(out: &[W], a: &[W], b: &[W]) -> Result<(), Error> {
    check_len("the output", out.len(), product_len(a.len(), b.len()))
}

/// The number of coefficients of a product.
#[inline]
pub(crate) fn product_len(a_len: usize, b_len: usize) -> usize {
    if a_len == 0 || b_len == 0 {
        0
    } else {
        (a_len - 1).saturating_add(b_len)
    }
}

/// Coefficients `start..start + out.len()` of a product, all inside it, with only those
/// coefficients of the operands that reach them. Nothing in it is empty.
pub(crate) struct Window<'a, W> {
    pub out: &'a mut [W],
    pub start: usize,
    pub long: &'a [W],
    pub short: &'a [W],
}

impl<'a, W: Word> Window<'a, W> {
    /// Calls `mul` on what lies within the product, if anything does, and then zeroes the rest.
    #[inline(always)]
    pub fn fill(
        out: &mut [W],
        start: usize,
        a: &[W],
        b: &[W],
        mul: impl FnOnce(Window<W>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let len = product_len(a.len(), b.len()).saturating_sub(start);
        let (out, beyond) = out.split_at_mut(len.min(out.len()));
        if !out.is_empty() {
            mul(Window::new(out, start, a, b))?;
        }
        if !beyond.is_empty() {
            beyond.fill(W::ZERO);
        }
        Ok(())
    }

    #[inline]
    fn new(out: &'a mut [W], start: usize, a: &'a [W], b: &'a [W]) -> Self {
        let end = start + out.len();
        let (a, b) = (&a[..a.len().min(end)], &b[..b.len().min(end)]);
        let a_skip = start.saturating_sub(b.len() - 1);
        let b_skip = start.saturating_sub(a.len() - 1);
        let (mut long, mut short) = (&a[a_skip..], &b[b_skip..]);
        if long.len() < short.len() {
            mem::swap(&mut long, &mut short);
        }
        Self {
            out,
            start: start - a_skip - b_skip,
            long,
            short,
        }
    }
}
