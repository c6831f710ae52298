//! The quadratic product, as a multiplier.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::multiplier::{Multiplier, by_windows};
use crate::part::{Part, check_output};

/// The quadratic product, vectorised, with one reduction for each 128 terms of a coefficient.
/// It computes only the coefficients that are asked for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Schoolbook;

impl<W: IntLane> Multiplier<W> for Schoolbook {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        check_output(out, a, b)?;
        self.mul_part_into(out, Part::From(0), a, b, context)
    }

    #[inline(never)]
    fn mul_part_into(
        &self,
        out: &mut [W],
        part: Part,
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        by_windows(out, part, a, b, context, |window, context| {
            context.base.schoolbook(window);
            Ok(())
        })
    }
}
