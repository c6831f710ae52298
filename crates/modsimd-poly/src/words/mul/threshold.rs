//! One multiplier for short operands and another for long ones.

use modsimd_simd::IntLane;

use crate::error::Error;
use crate::part::Part;
use crate::words::context::Context;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::prepared::Prepared;

/// Chooses between two multipliers by the length of the shorter operand. Either may be a
/// `Threshold` itself.
///
/// ```
/// use modsimd_poly::{Karatsuba, Kronecker, MultiPrime, Ring, Threshold};
///
/// let large = Threshold::new(5000, Kronecker::new(), MultiPrime);
/// let ring = Ring::new(1000_u32)?.with_multiplier(Threshold::new(500, Karatsuba::default(), large));
/// assert_eq!(ring.square(&[1; 600])?[599], 600);
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Threshold<S, L> {
    len: usize,
    short: S,
    long: L,
}

impl<S, L> Threshold<S, L> {
    /// `short` where an operand has fewer than `len` coefficients, and `long` elsewhere. For
    /// matrices, the longest entry of each counts.
    pub const fn new(len: usize, short: S, long: L) -> Self {
        Self { len, short, long }
    }

    fn pick<W: IntLane>(&self, a_len: usize, b_len: usize) -> &dyn Multiplier<W>
    where
        S: Multiplier<W>,
        L: Multiplier<W>,
    {
        if a_len.min(b_len) < self.len {
            &self.short
        } else {
            &self.long
        }
    }
}

impl<W: IntLane, S: Multiplier<W>, L: Multiplier<W>> Multiplier<W> for Threshold<S, L> {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        self.pick(a.len(), b.len()).mul_into(out, a, b, context)
    }

    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        self.pick(a.len(), b.len())
            .mul_part_into(out, part, a, b, context)
    }

    fn prepare(
        &self,
        len: usize,
        part: Part,
        a_len: usize,
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<Prepared<W>, Error> {
        self.pick(a_len, b.len())
            .prepare(len, part, a_len, b, context)
    }

    fn mul_matrices_into(
        &self,
        out: &mut [&mut [W]],
        part: Part,
        shape: [usize; 3],
        a: &[&[W]],
        b: &[&[W]],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        let longest = |entries: &[&[W]]| entries.iter().map(|x| x.len()).max().unwrap_or(0);
        self.pick(longest(a), longest(b))
            .mul_matrices_into(out, part, shape, a, b, context)
    }
}
