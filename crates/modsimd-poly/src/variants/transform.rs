//! The transforms, as multipliers.

use modsimd_simd::IntLane;

use crate::context::Context;
use crate::error::Error;
use crate::layout::Job;
use crate::multiplier::{Multiplier, by_windows};
use crate::part::{Part, check_output};
use crate::prepared::Prepared;
use crate::transform::operands::Fields;
use crate::transform::single;
use crate::transform::spectrum::Spectrum;
use crate::variants::matrices;

/// The truncated Fourier transform modulo the ring's own modulus.
///
/// That must be a prime `p` such that the product's length, rounded up to a power of two, divides
/// `p - 1`. Otherwise a product fails with [`Error::Transform`].
///
/// ```
/// use modsimd_poly::{Ring, Transform};
///
/// let ring = Ring::new(17_u32)?.with_multiplier(Transform);
/// assert_eq!(ring.mul(&[1, 2, 3], &[4, 5])?, [4, 13, 5, 15]);
/// assert!(ring.mul(&[1; 9], &[1; 9]).is_err());
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Transform;

/// Truncated transforms modulo the fewest fixed primes that hold the product over the integers,
/// then the Chinese remainder theorem. It serves every modulus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct MultiPrime;

macro_rules! multipliers {
    ($($name:ident: $fields:expr),*) => {$(
        impl<W: IntLane> Multiplier<W> for $name {
            fn mul_into(
                &self,
                out: &mut [W],
                a: &[W],
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                check_output(out, a, b)?;
                mul_part(out, Part::From(0), a, b, $fields, context)
            }

            fn mul_part_into(
                &self,
                out: &mut [W],
                part: Part,
                a: &[W],
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                mul_part(out, part, a, b, $fields, context)
            }

            fn prepare(
                &self,
                len: usize,
                part: Part,
                a_len: usize,
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<Prepared<W>, Error> {
                let job = Job { len, part, a_len, b_len: b.len() };
                Prepared::new(b, Spectrum::new(job, b, $fields, context)?, context.modulus())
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
                matrices::mul(self, out, part, shape, [a, b], $fields, context)
            }
        }
    )*};
}

multipliers!(Transform: Fields::Own, MultiPrime: Fields::Fixed);

fn mul_part<W: IntLane>(
    out: &mut [W],
    part: Part,
    a: &[W],
    b: &[W],
    fields: Fields,
    context: &mut Context<W>,
) -> Result<(), Error> {
    let job = Job::new(out, part, a, b);
    match job.wrapping_layout() {
        Some(layout) => single::mul_wrapped(out, job, layout, [a, b], fields, context).map(drop),
        None => by_windows(out, part, a, b, context, |window, context| {
            single::mul_window(window, fields, context)
        }),
    }
}
