//! Trimming leading zeros, and truncating. The default value of a coefficient is zero.

use modsimd_simd::internal::allocate::copied;

use crate::error::Error;

/// A result may keep this much spare capacity beyond twice its length.
const SLACK: usize = 64;

/// `a` without its leading zeros.
#[inline]
pub(crate) fn trimmed<T: Copy + Default + PartialEq>(a: &[T]) -> &[T] {
    &a[..a
        .iter()
        .rposition(|&x| x != T::default())
        .map_or(0, |i| i + 1)]
}

#[inline]
pub(crate) fn trim<T: Copy + Default + PartialEq>(a: &mut Vec<T>) {
    a.truncate(trimmed(a).len());
}

/// Trims a result, and frees its memory if it uses less than half.
///
/// It copies, because `shrink_to_fit` aborts if the allocator refuses.
pub(crate) fn fit<T: Copy + Default + PartialEq>(a: &mut Vec<T>) -> Result<(), Error> {
    trim(a);
    if a.capacity() - a.len() > a.len() + SLACK {
        *a = copied(a)?;
    }
    Ok(())
}

/// `a` after [`fit`].
#[inline]
pub(crate) fn fitted<T: Copy + Default + PartialEq>(mut a: Vec<T>) -> Result<Vec<T>, Error> {
    fit(&mut a)?;
    Ok(a)
}

/// `a` modulo `x^len`.
#[inline]
pub(crate) fn low<T>(a: &[T], len: usize) -> &[T] {
    &a[..a.len().min(len)]
}
