//! What every named reduction offers.

use core::fmt::Debug;

use crate::error::Error;
use crate::word::Word;

/// One way to compute modulo `p`. Implement it to supply your own.
///
/// The operations take and return elements in canonical form: the results of
/// [`encode`](Self::encode) and of one another. Debug builds check it.
///
/// ```
/// use modsimd_core::{Barrett, Error, FloatFull, Montgomery, Reduction};
///
/// fn cube<R: Reduction<Word = u64>>(x: u64, p: u64) -> Result<u64, Error> {
///     let r = R::new(p)?;
///     Ok(r.decode(r.pow(r.encode(x), 3)))
/// }
/// assert_eq!(cube::<Barrett<u64, 2>>(10, 17)?, 14);
/// assert_eq!(cube::<Montgomery<u64, 0>>(10, 17)?, 14);
/// assert_eq!(cube::<FloatFull<f64>>(10, 17)?, 14);
/// # Ok::<(), Error>(())
/// ```
pub trait Reduction: Copy + Debug {
    /// The integer type of the modulus.
    type Word: Word;
    /// The form in which a residue is held. Its default stands for 0.
    type Element: Copy + Debug + Default + PartialEq;

    /// Prepares to compute modulo `p`.
    ///
    /// # Errors
    /// If `p` is 0, or is not among the moduli that this reduction serves.
    fn new(p: Self::Word) -> Result<Self, Error>;
    /// The modulus, in which `2^n` reads as 0.
    fn modulus(&self) -> Self::Word;
    /// The element that stands for a residue below `p`.
    fn encode(&self, x: Self::Word) -> Self::Element;
    /// The residue below `p` that an element stands for.
    fn decode(&self, x: Self::Element) -> Self::Word;
    /// `x + y`.
    fn add(&self, x: Self::Element, y: Self::Element) -> Self::Element;
    /// `x - y`.
    fn sub(&self, x: Self::Element, y: Self::Element) -> Self::Element;
    /// `x · y`.
    fn mul(&self, x: Self::Element, y: Self::Element) -> Self::Element;

    /// `-x`.
    #[inline(always)]
    fn neg(&self, x: Self::Element) -> Self::Element {
        self.sub(Self::Element::default(), x)
    }

    /// `x²`.
    #[inline(always)]
    fn square(&self, x: Self::Element) -> Self::Element {
        self.mul(x, x)
    }

    /// `base` to the power `exponent`. `0^0` is the residue of 1.
    #[inline]
    fn pow(&self, mut base: Self::Element, mut exponent: u128) -> Self::Element {
        let one = u64::from(self.modulus() != Self::Word::ONE);
        let mut power = self.encode(Self::Word::from_u64(one));
        while exponent != 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.square(base);
            exponent >>= 1;
        }
        power
    }
}

/// Checks that `p` is not 0 and has at most `bits` bits.
#[inline]
pub(crate) fn check_size<W: Word>(p: W, bits: u32) -> Result<(), Error> {
    let (modulus, limit) = (p.to_u128(), u128::MAX >> (128 - bits));
    match modulus {
        0 => Err(Error::ZeroModulus),
        _ if modulus > limit => Err(Error::ModulusTooLarge { modulus, limit }),
        _ => Ok(()),
    }
}

/// The paper's `r`: the least with `p <= 2^r`.
#[inline]
pub(crate) fn ceil_log2<W: Word>(p: W) -> u32 {
    W::BITS - (p - W::ONE).leading_zeros()
}
