//! The ring of polynomials modulo a word: a modulus, an instruction set and a multiplier.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use modsimd_core::Modulus;
use modsimd_simd::internal::Stop;
use modsimd_simd::{Isa, Scratch};

use crate::api::compiled::Coefficient;
use crate::error::Error;
use crate::tuning::Tuning;
use crate::words::base::BaseRing;
use crate::words::context::{Context, Output};
use crate::words::mul::multiplier::Multiplier;
use crate::words::mul::shield::Shield;

/// Polynomials modulo any word, prime or not, as slices with the lowest degree first.
///
/// Operands may be unreduced and may have leading zeros. Results are reduced. Products and series
/// have the length that their method states; every other result has no leading zero, so that the
/// zero polynomial is empty.
///
/// A ring is immutable, cheap to clone and can be shared between threads.
///
/// ```
/// use modsimd_poly::Ring;
///
/// let ring = Ring::new(1_000_000_007_u32)?;
/// let product = ring.mul(&[1, 1], &[2, 0, 1])?;
/// assert_eq!(product, [2, 2, 1, 1]);
/// assert_eq!(ring.div_rem(&product, &[1, 1])?, (vec![2, 0, 1], vec![]));
/// # Ok::<(), modsimd_poly::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("nmod_poly", "zz_pX"))]
pub struct Ring<W: Coefficient> {
    base: BaseRing<W>,
    /// `None` is `Auto`, so the default ring needs no allocation.
    multiplier: Option<Arc<dyn Multiplier<W>>>,
}

impl<W: Coefficient> Ring<W> {
    /// The ring modulo `modulus`, on the best instruction set, multiplying by [`Auto`](crate::Auto).
    ///
    /// # Errors
    /// [`Error::ZeroModulus`].
    pub fn new(modulus: W) -> Result<Self, Error> {
        Ok(Self::from(Modulus::new(modulus)?))
    }

    /// The ring modulo `2^n`, where `n` is the width of `W`.
    pub fn wrapping() -> Self {
        Self::from(Modulus::wrapping())
    }

    /// The same ring on another instruction set. Results do not depend on it.
    #[must_use]
    pub fn with_isa(mut self, isa: Isa) -> Self {
        self.base = BaseRing::new(self.base.modulus, isa, self.base.stop);
        self
    }

    /// The same ring with another multiplier, which all of its algorithms then use for their products.
    /// Short ones may have none, since they are found term by term. Only [`Auto`](crate::Auto), which
    /// gives the default ring, lets them cache transforms.
    #[must_use]
    pub fn with_multiplier(mut self, multiplier: impl Multiplier<W> + 'static) -> Self {
        self.multiplier = match multiplier.is_auto() {
            true => None,
            false => Some(Arc::new(Shield(Box::new(multiplier)))),
        };
        self
    }

    /// The same ring, whose long calls poll `stop` and may fail with [`Error::Stopped`]. All that is
    /// made from the ring inherits it.
    #[doc(hidden)]
    #[must_use]
    pub fn with_stop(mut self, stop: Stop) -> Self {
        self.base.stop = stop;
        self
    }

    /// The same ring with other thresholds, so that `cargo xtask tune` can time both sides of one.
    #[doc(hidden)]
    #[must_use]
    pub fn with_tuning(mut self, tuning: &'static Tuning) -> Self {
        self.base = BaseRing::tuned(self.base.modulus, self.base.isa, self.base.stop, tuning);
        self
    }

    /// The modulus of the coefficients.
    pub fn modulus(&self) -> Modulus<W> {
        self.base.modulus
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.base.isa
    }

    pub(super) fn base(&self) -> &BaseRing<W> {
        &self.base
    }

    pub(super) fn reduced<'a>(&self, a: &'a [W]) -> Result<Cow<'a, [W]>, Error> {
        (W::compiled().reduced)(&self.base, a)
    }

    #[inline]
    pub(super) fn multiplier(&self) -> &dyn Multiplier<W> {
        self.multiplier.as_deref().unwrap_or(W::compiled().auto)
    }

    /// The context of a product whose operands come straight from the user.
    #[inline]
    pub(super) fn context_for_user<'a>(
        &'a self,
        scratch: &'a mut Scratch,
        output: Output,
    ) -> Context<'a, W> {
        Context {
            base: &self.base,
            custom: self.multiplier.as_ref().map(|custom| custom as _),
            is_reduced: false,
            output,
            scratch,
        }
    }

    /// Runs an algorithm on reduced operands, for a caller who gave no scratch.
    #[inline]
    pub(super) fn run<T>(&self, algorithm: impl FnOnce(&mut Context<W>) -> T) -> T {
        let scratch = &mut Scratch::pooled();
        let mut context = self.context_for_user(scratch, Output::Fresh);
        context.is_reduced = true;
        algorithm(&mut context)
    }

    /// Runs an algorithm on one operand, reduced.
    #[inline]
    pub(super) fn unary<T>(
        &self,
        algorithm: impl FnOnce(&mut Context<W>, &[W]) -> Result<T, Error>,
        a: &[W],
    ) -> Result<T, Error> {
        let a = self.reduced(a)?;
        self.run(|context| algorithm(context, &a))
    }

    /// Runs an algorithm on two operands, reduced.
    #[inline]
    pub(super) fn binary<T>(
        &self,
        algorithm: impl FnOnce(&mut Context<W>, &[W], &[W]) -> Result<T, Error>,
        a: &[W],
        b: &[W],
    ) -> Result<T, Error> {
        let (a, b) = (self.reduced(a)?, self.reduced(b)?);
        self.run(|context| algorithm(context, &a, &b))
    }
}

impl<W: Coefficient> From<Modulus<W>> for Ring<W> {
    fn from(modulus: Modulus<W>) -> Self {
        Self {
            base: BaseRing::new(modulus, Isa::best(), Stop::NEVER),
            multiplier: None,
        }
    }
}

impl<W: Coefficient> fmt::Debug for Ring<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ring")
            .field("modulus", &self.base.modulus)
            .field("isa", &self.base.isa)
            .finish_non_exhaustive()
    }
}
