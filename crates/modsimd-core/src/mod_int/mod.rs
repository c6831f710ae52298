//! Residues that know their modulus.

mod conversions;
mod operators;
#[cfg(feature = "serde")]
mod serde;

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::marker::PhantomData;

use crate::error::Error;
use crate::modulus::Modulus;
use crate::wide;
use crate::word::Word;

/// Where a [`ModInt`] finds its modulus: in its type ([`Const`]) or behind a `&Modulus`.
///
/// A unit struct of your own may read it from a global, and then takes no room:
///
/// ```
/// use modsimd_core::{ModInt, Modulus, ModulusSource};
/// use std::sync::OnceLock;
///
/// static MODULUS: OnceLock<Modulus<u32>> = OnceLock::new();
///
/// #[derive(Clone, Copy, Default)]
/// struct Global;
///
/// impl ModulusSource for Global {
///     type Word = u32;
///     fn modulus(&self) -> Modulus<u32> {
///         *MODULUS.get().unwrap()
///     }
/// }
///
/// MODULUS.set(Modulus::new("101".parse()?)?).unwrap();
/// let factorial: ModInt<Global> = (1..=100).map(ModInt::new).product();
/// assert_eq!(factorial.get(), 100);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait ModulusSource: Copy {
    /// The word that holds the residues.
    type Word: Word;

    /// The modulus. It must be the same at every call.
    fn modulus(&self) -> Modulus<Self::Word>;
}

impl<W: Word> ModulusSource for &Modulus<W> {
    type Word = W;

    #[inline(always)]
    fn modulus(&self) -> Modulus<W> {
        **self
    }
}

/// The modulus `P`, fixed at compile time. A `P` outside `1..=2^n` does not compile:
///
/// ```compile_fail
/// let x = modsimd_core::ModInt::<modsimd_core::Const<u8, 257>>::new(1);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Const<W, const P: u128>(PhantomData<W>);

impl<W: Word, const P: u128> ModulusSource for Const<W, P> {
    type Word = W;

    #[inline(always)]
    fn modulus(&self) -> Modulus<W> {
        // The reciprocal for a narrower word is the top of the one for 128 bits.
        let normalized = const {
            assert!(
                P != 0 && (P - 1).leading_zeros() >= 128 - W::BITS,
                "P is not in 1..=2^n"
            );
            let divisor = P << P.leading_zeros();
            wide::div_u128((u128::MAX, !divisor), divisor) >> (128 - W::BITS)
        };
        match W::from_u128(P) {
            p if p == W::ZERO => Modulus::wrapping(),
            p => Modulus::with_reciprocal(p, || W::from_u128(normalized)),
        }
    }
}

/// An integer modulo a constant or shared modulus, with the usual operators.
///
/// ```
/// use modsimd_core::{Const, ModInt, Modulus};
///
/// type F = ModInt<Const<u32, 998_244_353>>;
/// assert_eq!((F::new(1) / F::new(2)).to_string(), "499122177");
/// assert_eq!(F::from(-1), "998244352".parse()?);
/// assert_eq!(F::new(2).pow_signed(-1)?, F::new(1) / F::new(2));
///
/// let modulus = Modulus::new(97_u64)?;
/// let x = ModInt::with_modulus(10, &modulus);
/// assert_eq!((x * x - x).get(), 90);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
///
/// Where the type alone names the modulus, `From` takes every primitive integer, and `parse` a
/// decimal one of any length. Values are ordered by their residue, then by their modulus. That order
/// serves for keys and sorting, and does not respect sums or products.
///
/// An operator takes a value or a reference, so `a + x.into()` is ambiguous. Write `a + F::from(x)`.
///
/// # Serialised form
/// With the feature `serde`, a value is its residue alone, as an unsigned integer of its word's
/// width: in JSON, `F::from(-1)` above is `998244352`. Reading needs a type that names the modulus,
/// and an integer that is not below the modulus is an error.
///
/// # Panics
/// An operator panics if its operands have different moduli, and a division if the divisor has no
/// inverse. [`inv`](Self::inv) returns an error instead. With a `&Modulus`, `sum` and `product` of
/// an empty iterator panic, as no term gives them the modulus: `fold` from 0 or 1 if that can happen.
#[doc(alias("nmod", "zz_p", "GF"))]
#[derive(Clone, Copy, Default)]
pub struct ModInt<M: ModulusSource> {
    // `modsimd_simd::as_words` relies on this field being there, with this type.
    value: M::Word,
    source: M,
}

impl<M: ModulusSource> ModInt<M> {
    /// The residue of any word, where the type alone names the modulus.
    #[inline]
    pub fn new(value: M::Word) -> Self
    where
        M: Default,
    {
        Self::with_modulus(value, M::default())
    }

    /// The residue of any word modulo the given modulus.
    #[inline]
    pub fn with_modulus(value: M::Word, modulus: M) -> Self {
        Self {
            value: modulus.modulus().reduce(value),
            source: modulus,
        }
    }

    /// The residue, below the modulus.
    #[inline]
    pub fn get(self) -> M::Word {
        self.value
    }

    /// The modulus.
    #[inline]
    pub fn modulus(self) -> Modulus<M::Word> {
        self.source.modulus()
    }

    /// `self` to the power `exponent`.
    #[must_use]
    pub fn pow(self, exponent: u128) -> Self {
        Self {
            value: self.modulus().pow(self.value, exponent),
            ..self
        }
    }

    /// `self` to a power that may be negative.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if it is negative and the residue shares a factor with the modulus.
    pub fn pow_signed(self, exponent: i128) -> Result<Self, Error> {
        let base = if exponent < 0 { self.inv()? } else { self };
        Ok(base.pow(exponent.unsigned_abs()))
    }

    /// The inverse.
    ///
    /// # Errors
    /// [`Error::NotInvertible`] if the residue shares a factor with the modulus.
    pub fn inv(self) -> Result<Self, Error> {
        Ok(Self {
            value: self.modulus().inv(self.value)?,
            ..self
        })
    }

    #[inline(always)]
    #[track_caller]
    fn shared_modulus(self, other: Self) -> Modulus<M::Word> {
        let (ours, theirs) = (self.modulus(), other.modulus());
        assert!(
            ours.get() == theirs.get(),
            "the moduli differ: {ours} and {theirs}"
        );
        ours
    }
}

impl<M: ModulusSource> PartialEq for ModInt<M> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.modulus().get() == other.modulus().get()
    }
}

impl<M: ModulusSource> Eq for ModInt<M> {}

impl<M: ModulusSource> Ord for ModInt<M> {
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |x: &Self| (x.value, x.modulus().max_residue());
        key(self).cmp(&key(other))
    }
}

impl<M: ModulusSource> PartialOrd for ModInt<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<M: ModulusSource> Hash for ModInt<M> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl<M: ModulusSource> fmt::Display for ModInt<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.value, f)
    }
}

impl<M: ModulusSource> fmt::Debug for ModInt<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} mod {}", self.value, self.modulus())
    }
}
