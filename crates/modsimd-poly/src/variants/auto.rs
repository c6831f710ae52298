//! The default multiplier.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::multiplier::Multiplier;
use crate::variants::karatsuba::Karatsuba;

/// The default multiplier.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Auto;

impl<W: IntLane> Multiplier<W> for Auto {
    fn mul_into(
        &self,
        out: &mut [W],
        a: &[W],
        b: &[W],
        context: &mut Context<W>,
    ) -> Result<(), Error> {
        Karatsuba::default().mul_into(out, a, b, context)
    }
}
