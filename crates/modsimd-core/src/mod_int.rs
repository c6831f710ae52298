//! Residues that know their modulus.

use core::fmt;
use core::hash::{Hash, Hasher};
use core::iter::{Product, Sum};
use core::marker::PhantomData;
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use num_traits::{Inv, One, Pow, Zero};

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
///
/// let modulus = Modulus::new(97_u64)?;
/// let x = ModInt::with_modulus(10, &modulus);
/// assert_eq!((x * x - x).get(), 90);
/// # Ok::<(), modsimd_core::Error>(())
/// ```
///
/// # Panics
/// An operator panics if its operands have different moduli, and a division if the divisor has no
/// inverse. [`inv`](Self::inv) returns an error instead.
#[derive(Clone, Copy, Default)]
pub struct ModInt<M: ModulusSource> {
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

#[track_caller]
fn divide<W: Word>(modulus: &Modulus<W>, x: W, y: W) -> W {
    match modulus.inv(y) {
        Ok(inverse) => modulus.mul(x, inverse),
        Err(error) => panic!("division modulo {modulus}: {error}"),
    }
}

macro_rules! operators {
    ($($op:ident $method:ident, $assign:ident $assign_method:ident: $compute:path;)*) => {$(
        impl<M: ModulusSource> $op for ModInt<M> {
            type Output = Self;

            #[inline]
            #[track_caller]
            fn $method(self, other: Self) -> Self {
                let value = $compute(&self.shared_modulus(other), self.value, other.value);
                Self { value, ..self }
            }
        }

        impl<M: ModulusSource> $assign for ModInt<M> {
            #[inline]
            #[track_caller]
            fn $assign_method(&mut self, other: Self) {
                *self = $op::$method(*self, other);
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign: Modulus::add;
    Sub sub, SubAssign sub_assign: Modulus::sub;
    Mul mul, MulAssign mul_assign: Modulus::mul;
    Div div, DivAssign div_assign: divide;
}

impl<M: ModulusSource> Neg for ModInt<M> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self {
            value: self.modulus().neg(self.value),
            ..self
        }
    }
}

impl<M: ModulusSource + Default> Zero for ModInt<M> {
    fn zero() -> Self {
        Self::new(Word::ZERO)
    }

    fn is_zero(&self) -> bool {
        self.value == Word::ZERO
    }
}

impl<M: ModulusSource + Default> One for ModInt<M> {
    fn one() -> Self {
        Self::new(Word::ONE)
    }
}

impl<M: ModulusSource> Inv for ModInt<M> {
    type Output = Result<Self, Error>;

    fn inv(self) -> Self::Output {
        self.inv()
    }
}

impl<M: ModulusSource> Pow<u128> for ModInt<M> {
    type Output = Self;

    fn pow(self, exponent: u128) -> Self {
        self.pow(exponent)
    }
}

impl<M: ModulusSource + Default> Sum for ModInt<M> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl<M: ModulusSource + Default> Product for ModInt<M> {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), Mul::mul)
    }
}

impl<M: ModulusSource> PartialEq for ModInt<M> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value && self.modulus().get() == other.modulus().get()
    }
}

impl<M: ModulusSource> Eq for ModInt<M> {}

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
