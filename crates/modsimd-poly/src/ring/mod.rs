//! The ring of polynomials modulo a word: a modulus, an instruction set and a multiplier.

mod algebra;

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use modsimd_core::Modulus;
use modsimd_simd::Isa;

use crate::base::Base;
use crate::coefficient::Coefficient;
use crate::context::{Call, Context, Output};
use crate::error::Error;
use crate::mul::multiplier::Multiplier;
use crate::mul::shield::Shield;
use crate::tuning::Tuning;
use modsimd_simd::Scratch;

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
pub struct Ring<W: Coefficient> {
    base: Base<W>,
    /// `None` is `Auto`, which so costs no allocation.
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
        self.base = Base::new(self.base.modulus, isa);
        self
    }

    /// The same ring with another multiplier, which all of its algorithms then use for their products.
    /// Short ones may have none, since they are found term by term.
    #[must_use]
    pub fn with_multiplier(mut self, multiplier: impl Multiplier<W> + 'static) -> Self {
        self.multiplier = Some(Arc::new(Shield(Box::new(multiplier))));
        self
    }

    /// The same ring with other thresholds, so that `cargo xtask tune` can time both sides of one.
    #[doc(hidden)]
    #[must_use]
    pub fn with_tuning(mut self, tuning: &'static Tuning) -> Self {
        self.base = Base::tuned(self.base.modulus, self.base.isa, tuning);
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

    pub(crate) fn base(&self) -> &Base<W> {
        &self.base
    }

    pub(crate) fn reduced<'a>(&self, a: &'a [W]) -> Result<Cow<'a, [W]>, Error> {
        (W::compiled().reduced)(&self.base, a)
    }

    /// The context of a product whose operands come straight from the user.
    #[inline]
    pub(crate) fn context_for_user<'a>(
        &'a self,
        scratch: &'a mut Scratch,
        output: Output,
    ) -> Context<'a, W> {
        let call = Call {
            multiplier: self.multiplier.as_deref().unwrap_or(W::compiled().auto),
            is_default: self.multiplier.is_none(),
            is_reduced: false,
            output,
        };
        Context {
            base: &self.base,
            call,
            scratch,
        }
    }

    /// Runs an algorithm on reduced operands, for a caller who gave no scratch.
    #[inline]
    pub(crate) fn run<T>(&self, algorithm: impl FnOnce(&mut Context<W>) -> T) -> T {
        let scratch = &mut Scratch::pooled();
        let mut context = self.context_for_user(scratch, Output::Fresh);
        context.call.is_reduced = true;
        algorithm(&mut context)
    }
}

impl<W: Coefficient> From<Modulus<W>> for Ring<W> {
    fn from(modulus: Modulus<W>) -> Self {
        Self {
            base: Base::new(modulus, Isa::best()),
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
