//! Shifts by less than a limb.

/// Sets `out`, which is as long as `a`, to `a · 2^shift`, and returns the bits that leave the top.
#[inline]
pub(crate) fn shift_left_into(out: &mut [u64], a: &[u64], shift: u32) -> u64 {
    if shift == 0 || a.is_empty() {
        out.copy_from_slice(a);
        return 0;
    }
    out[0] = a[0] << shift;
    for (limb, (&below, &own)) in out[1..].iter_mut().zip(a.iter().zip(&a[1..])) {
        *limb = own << shift | below >> (64 - shift);
    }
    a[a.len() - 1] >> (64 - shift)
}

/// Divides `limbs` by `2^shift`, rounding down.
#[inline]
pub(crate) fn shift_right(limbs: &mut [u64], shift: u32) {
    if shift == 0 || limbs.is_empty() {
        return;
    }
    let top = limbs.len() - 1;
    for i in 0..top {
        limbs[i] = limbs[i] >> shift | limbs[i + 1] << (64 - shift);
    }
    limbs[top] >>= shift;
}
