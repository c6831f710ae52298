//! Leading zeros.

use modsimd_core::Word;
use modsimd_simd::internal::allocate::copied;

use crate::error::Error;

/// The unused coefficients that a result may hold beyond as many as it has.
const SLACK: usize = 64;

/// `a` without its leading zeros.
#[inline]
pub(crate) fn trimmed<W: Word>(a: &[W]) -> &[W] {
    &a[..a.iter().rposition(|&x| x != W::ZERO).map_or(0, |i| i + 1)]
}

#[inline]
pub(crate) fn trim<W: Word>(a: &mut Vec<W>) {
    a.truncate(trimmed(a).len());
}

/// Trims a result, and frees its memory if it uses less than half.
///
/// It copies, because `shrink_to_fit` aborts if the allocator refuses.
pub(crate) fn fit<W: Word>(a: &mut Vec<W>) -> Result<(), Error> {
    trim(a);
    if a.capacity() - a.len() > a.len() + SLACK {
        *a = copied(a)?;
    }
    Ok(())
}

/// `a` after [`fit`].
#[inline]
pub(crate) fn fitted<W: Word>(mut a: Vec<W>) -> Result<Vec<W>, Error> {
    fit(&mut a)?;
    Ok(a)
}
