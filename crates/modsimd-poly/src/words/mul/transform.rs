//! The NTT and the multi-prime NTT, as multipliers.

use modsimd_fft::internal::Primes;
use modsimd_simd::IntLane;

use crate::error::Error;
use crate::part::{Part, check_output};
use crate::words::context::Context;
use crate::words::mul::auto::mul_part;
use crate::words::mul::entries;
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::prepared::Prepared;

/// The NTT modulo the ring's own modulus, as van der Hoeven's truncated Fourier transform (TFT).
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
#[doc(alias("NTT", "TFT"))]
pub struct Transform;

/// The multi-prime NTT: TFTs modulo the fewest fixed primes that hold the product over the integers,
/// then the Chinese remainder theorem (CRT). It serves every modulus.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("three_prime_NTT", "CRT"))]
pub struct MultiPrime;

macro_rules! multipliers {
    ($($name:ident: $primes:expr),*) => {$(
        impl<W: IntLane> Multiplier<W> for $name {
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

            fn mul_part_into(
                &self,
                out: &mut [W],
                part: Part,
                a: &[W],
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<(), Error> {
                mul_part(self, Some($primes), out, part, [a, b], context)
            }

            fn prepare(
                &self,
                _: usize,
                _: Part,
                a_len: usize,
                b: &[W],
                context: &mut Context<W>,
            ) -> Result<Prepared<W>, Error> {
                Prepared::transformed(a_len, b, Some($primes), context)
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
                entries::mul(self, $primes, out, part, shape, [a, b], context)
            }
        }
    )*};
}

multipliers!(Transform: Primes::Modulus, MultiPrime: Primes::Fixed);
