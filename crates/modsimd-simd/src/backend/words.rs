//! A view of residues as the words that hold them.

use modsimd_core::{ModInt, ModulusSource};

/// The residues of `values` as a slice of words, without a copy.
///
/// The view is read-only, so every `ModInt` stays reduced. `ModInt::new` is the way back.
///
/// ```
/// use modsimd_simd::scalar::{Const, ModInt};
/// use modsimd_simd::{Slices, as_words};
///
/// let values = [-1, 2, 100].map(ModInt::<Const<u32, 97>>::from);
/// assert_eq!(as_words(&values), [96, 2, 3]);
/// assert_eq!(Slices::new(97)?.dot(as_words(&values), &[1, 1, 1]), 4);
/// # Ok::<(), modsimd_simd::scalar::Error>(())
/// ```
///
/// The modulus must be in the type. A `&Modulus` lies between the words, and does not compile:
///
/// ```compile_fail
/// use modsimd_simd::scalar::{ModInt, Modulus};
///
/// modsimd_simd::as_words(&[ModInt::with_modulus(1, &Modulus::<u32>::wrapping())]);
/// ```
#[inline]
pub fn as_words<M: ModulusSource>(values: &[ModInt<M>]) -> &[M::Word] {
    const {
        assert!(
            size_of::<ModInt<M>>() == size_of::<M::Word>(),
            "the source of the modulus must take no room, as `Const` does"
        );
    }
    // SAFETY: a `ModInt` has a field of type `M::Word` and is no larger, so that field is all of it
    // and is aligned. The result borrows `values`, and cannot change them.
    unsafe { std::slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
}
