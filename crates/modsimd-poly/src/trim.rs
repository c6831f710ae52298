//! Leading zeros.

use modsimd_core::Word;

/// `a` without its leading zeros.
pub(crate) fn trimmed<W: Word>(a: &[W]) -> &[W] {
    &a[..a.iter().rposition(|&x| x != W::ZERO).map_or(0, |i| i + 1)]
}

pub(crate) fn trim<W: Word>(a: &mut Vec<W>) {
    a.truncate(trimmed(a).len());
}
