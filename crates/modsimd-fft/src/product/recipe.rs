//! The complete plan of one product, as data.

use super::request::{Sharing, Wrap};
use super::scheme::Scheme;
use std::fmt;
use std::ops::Range;

/// How a product will be done. [`Recipe::new`] makes one, and [`Recipe::run`] carries it out.
#[derive(Clone, PartialEq)]
pub struct Recipe {
    /// How one piece of each operand is multiplied.
    pub(super) scheme: Scheme,
    /// The lengths of the operands. The scheme has those of their pieces.
    pub(super) lens: [usize; 2],
    /// The coefficients that are delivered.
    pub(super) wanted: Range<usize>,
    pub(super) sharing: Sharing,
    pub(super) bytes: usize,
    pub(super) fits: bool,
    pub(super) cost: f64,
}

impl Recipe {
    /// The length of the pieces of each operand.
    pub fn piece_lens(&self) -> [usize; 2] {
        self.scheme.request().lens
    }

    /// The number of pieces of each operand.
    pub fn pieces(&self) -> [usize; 2] {
        [0, 1].map(|side| self.lens[side].div_ceil(self.piece_lens()[side].max(1)))
    }

    /// The length of each transform.
    pub fn points(&self) -> usize {
        self.scheme.points()
    }

    /// The NTT primes modulo which the product is computed, or none for the floating-point FFT.
    pub fn primes(&self) -> &[u64] {
        self.scheme.primes()
    }

    /// The working memory, tables included.
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether that is within the memory bound.
    pub fn fits(&self) -> bool {
        self.fits
    }

    /// An estimate of the time, in the unit of [`Tuning`](crate::tuning::Tuning).
    pub fn cost(&self) -> f64 {
        self.cost
    }
}

/// One line: the engine, the length, the wrap, the pieces, the bytes and the cost.
impl fmt::Debug for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {} points", self.scheme, self.points())?;
        match self.scheme.request().wrap {
            Wrap::None => {}
            Wrap::Cyclic(len) => write!(f, " modulo x^{len} - 1")?,
            Wrap::Negacyclic(len) => write!(f, " modulo x^{len} + 1")?,
        }
        let [a, b] = self.pieces();
        write!(
            f,
            ", {a} × {b} pieces ({:?}), coefficients {:?}",
            self.sharing, self.wanted
        )?;
        write!(f, ", {} KiB, cost {:.1e}", self.bytes >> 10, self.cost)
    }
}
