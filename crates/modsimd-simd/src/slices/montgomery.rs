//! Slices in Montgomery's form.

use super::operations::Slices;
use super::plan::multiplies_vectors;
use crate::backend::float_state::FloatUse;
use crate::backend::streams::{Streams, map};
use crate::isa::Isa;
use crate::lane::{IntLane, kind};
use crate::lanewise::{self, Reduction as _};
use crate::simd::{Kernel, Simd};
use modsimd_core::{Error, Montgomery, Reduction as _};
use std::any::Any;

/// Conversions to and from Montgomery's form, and products in it.
///
/// Sums, differences and scaling by a plain residue are the same in either form, so [`Slices`] does
/// them.
///
/// ```
/// use modsimd_simd::{Modulus, MontgomerySlices, Slices};
///
/// let slices = MontgomerySlices::new(Slices::new(101_u16)?)?;
/// let (mut a, mut b) = ([10, 20], [10, 30]);
/// slices.encode_assign(&mut a);
/// slices.encode_assign(&mut b);
/// slices.mul_assign(&mut a, &b);
/// slices.decode_assign(&mut a);
/// assert_eq!(a, [100, 95]);
/// # Ok::<(), modsimd_simd::scalar::Error>(())
/// ```
///
/// # Panics
/// Every method panics if its slices differ in length, before it writes anything.
///
/// Operands must be below the modulus. Debug builds panic on one that is not; release builds give a
/// meaningless value in its place.
#[derive(Clone, Copy, Debug)]
pub struct MontgomerySlices<W: IntLane> {
    slices: Slices<W>,
    reduction: Montgomery<W, 0>,
}

impl<W: IntLane> MontgomerySlices<W> {
    /// Takes the modulus and the instruction set of `slices`.
    ///
    /// # Errors
    /// If the modulus is even.
    pub fn new(slices: Slices<W>) -> Result<Self, Error> {
        Ok(Self {
            slices,
            reduction: slices.modulus().try_into()?,
        })
    }

    /// The plain residues `a`, in Montgomery's form.
    #[track_caller]
    pub fn encode_into(&self, out: &mut [W], a: &[W]) {
        self.slices.scale_into(out, a, self.radix());
    }

    /// Brings plain residues into Montgomery's form.
    #[track_caller]
    pub fn encode_assign(&self, acc: &mut [W]) {
        self.slices.scale_assign(acc, self.radix());
    }

    /// The plain residues that `a` stands for.
    #[track_caller]
    pub fn decode_into(&self, out: &mut [W], a: &[W]) {
        self.slices
            .scale_into(out, a, self.reduction.decode(W::ONE));
    }

    /// Brings residues out of Montgomery's form.
    #[track_caller]
    pub fn decode_assign(&self, acc: &mut [W]) {
        self.slices.scale_assign(acc, self.reduction.decode(W::ONE));
    }

    /// `out = a · b`, all in Montgomery's form.
    #[track_caller]
    pub fn mul_into(&self, out: &mut [W], a: &[W], b: &[W]) {
        self.mul(out, Some(a), b);
    }

    /// `acc *= b`, both in Montgomery's form.
    #[track_caller]
    pub fn mul_assign(&self, acc: &mut [W], b: &[W]) {
        self.mul(acc, None, b);
    }

    fn radix(&self) -> W {
        self.reduction.encode(W::ONE)
    }

    #[track_caller]
    fn mul(&self, out: &mut [W], a: Option<&[W]>, b: &[W]) {
        self.slices.debug_check(a.unwrap_or(out));
        self.slices.debug_check(b);
        let (isa, streams) = (self.slices.isa(), Streams::new(out, [a, Some(b), a]));
        macro_rules! compiled {
            ($word:ty) => {{
                #[inline(never)]
                fn mul(isa: Isa, reduction: Montgomery<$word, 0>, streams: &Streams<$word>) {
                    isa.run(MontgomeryKernel { reduction, streams });
                }
                let reduction = (&self.reduction as &dyn Any).downcast_ref();
                mul(isa, *reduction.expect("the word is `W`"), &streams.cast())
            }};
        }
        match W::KIND {
            kind::U8 => compiled!(u8),
            kind::U16 => compiled!(u16),
            kind::U32 => compiled!(u32),
            _ => compiled!(u64),
        }
    }
}

struct MontgomeryKernel<'a, W> {
    reduction: Montgomery<W, 0>,
    streams: &'a Streams<'a, W>,
}

impl<W: IntLane> Kernel for MontgomeryKernel<'_, W> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        if const { multiplies_vectors::<W, S>() } {
            let r = lanewise::Montgomery::splat(simd, &self.reduction);
            map!(simd, self.streams, |[a, b, _]| r.mul(a, b));
        } else {
            self.scalar();
        }
    }
}

impl<W: IntLane> MontgomeryKernel<'_, W> {
    #[inline(never)]
    fn scalar(self) {
        let r = self.reduction;
        self.streams.map_scalar(|[a, b, _]| r.mul(a, b));
    }
}
