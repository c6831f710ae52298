//! Which transform computes a part of a product.

use crate::part::{Part, Window, product_len};
use crate::tuning::{BLOCK_OVERHEAD, LINEAR_LAYERS};

/// The kind and the length of a transform.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    /// Truncated to the length of the product.
    Whole,
    /// Modulo `x^n - 1`, for a power of two.
    Cyclic(usize),
    /// Modulo `x^n + 1`, for a power of two.
    Negacyclic(usize),
}

/// `len` coefficients of `part` of a product of `a_len` by `b_len` coefficients.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub len: usize,
    pub part: Part,
    pub a_len: usize,
    pub b_len: usize,
}

impl Job {
    #[inline]
    pub fn new<W>(out: &[W], part: Part, a: &[W], b: &[W]) -> Self {
        Self {
            len: out.len(),
            part,
            a_len: a.len(),
            b_len: b.len(),
        }
    }

    #[inline]
    pub fn of_window<W>(window: &Window<W>) -> Self {
        Self::new(
            window.out,
            Part::From(window.start),
            window.long,
            window.short,
        )
    }

    /// The layout that wraps as the part does, if the product reaches that far and there is one.
    #[inline]
    pub fn wrapping_layout(self) -> Option<Layout> {
        match self.part {
            Part::From(_) => None,
            Part::Cyclic(n) | Part::Negacyclic(n) => self
                .layout()
                .filter(|_| n < product_len(self.a_len, self.b_len)),
        }
    }

    /// The shortest transform that does the job in one product; `None` if the job wraps around a
    /// period that is no power of two. Operands longer than a period must be folded first.
    #[inline]
    pub fn layout(self) -> Option<Layout> {
        let whole = product_len(self.a_len, self.b_len);
        match self.part {
            Part::Cyclic(n) if n < whole => n.is_power_of_two().then_some(Layout::Cyclic(n)),
            Part::Negacyclic(n) if n < whole => {
                n.is_power_of_two().then_some(Layout::Negacyclic(n))
            }
            _ => Some(match self.least_period().checked_next_power_of_two() {
                Some(n) if n < whole => Layout::Cyclic(n),
                _ => Layout::Whole,
            }),
        }
    }

    /// The first coefficient wanted.
    #[inline]
    pub fn start(self) -> usize {
        match self.part {
            Part::From(start) => start,
            _ => 0,
        }
    }

    /// The least period that holds both operands, and whose wrap lands below the window.
    #[inline]
    pub fn least_period(self) -> usize {
        let (start, whole) = (self.start(), product_len(self.a_len, self.b_len));
        let end = start.saturating_add(self.len).min(whole);
        (whole.saturating_sub(start))
            .max(end)
            .max(self.a_len)
            .max(self.b_len)
    }

    /// The period with which a window is cheapest in blocks, if that beats one product.
    #[inline]
    pub fn block_period(self) -> Option<usize> {
        if self.a_len / 3 < self.b_len || !matches!(self.part, Part::From(_)) {
            return None;
        }
        let cost = |n: usize, transforms: usize| {
            let one = n as f64 * f64::from((n | 1).ilog2() + LINEAR_LAYERS) + BLOCK_OVERHEAD;
            one * transforms as f64
        };
        let mut best = match self.layout() {
            Some(Layout::Cyclic(n)) => (None, cost(n, 3)),
            _ => (None, cost(product_len(self.a_len, self.b_len), 3)),
        };
        let least = (2 * self.b_len).max(256).checked_next_power_of_two()?;
        for n in [1, 2, 4, 8]
            .into_iter()
            .filter_map(|factor| least.checked_mul(factor))
        {
            let blocks = self.len.div_ceil(n - self.b_len + 1);
            let cost = cost(n, blocks.saturating_mul(2) | 1);
            if cost < best.1 {
                best = (Some(n), cost);
            }
        }
        best.0
    }
}
