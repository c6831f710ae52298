//! GMP's products of limb slices, and what else `rug` leaves out.

use gmp_mpfr_sys::gmp;

/// `out = a * b`, for non-empty operands in either order.
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    assert!(!b.is_empty() && out.len() == a.len() + b.len());
    // SAFETY: the lengths are as GMP asks, and `out` is borrowed apart from the operands.
    unsafe {
        gmp::mpn_mul(
            out.as_mut_ptr(),
            a.as_ptr(),
            a.len() as _,
            b.as_ptr(),
            b.len() as _,
        )
    };
}

/// `out = a * a`, for a non-empty operand.
pub fn square_into(out: &mut [u64], a: &[u64]) {
    assert!(!a.is_empty() && out.len() == 2 * a.len());
    // SAFETY: as in `mul_into`.
    unsafe { gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len() as _) };
}

/// `a * b` in `a.len() + b.len()` limbs, for any operands.
pub fn mul(a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut out = vec![0; a.len() + b.len()];
    if !a.is_empty() && !b.is_empty() {
        mul_into(&mut out, a, b);
    }
    out
}

/// `acc += a`, for an `acc` at least as long as the non-empty `a`. Returns the carry.
pub fn add_assign(acc: &mut [u64], a: &[u64]) -> u64 {
    assert!(!a.is_empty() && acc.len() >= a.len());
    let (sum, len) = (acc.as_mut_ptr(), acc.len());
    // SAFETY: the lengths are as GMP asks, and it allows the sum to be the first operand.
    unsafe { gmp::mpn_add(sum, sum, len as _, a.as_ptr(), a.len() as _) }
}

/// Reads decimal digits by GMP's own function, which `rug` does not call.
pub fn set_decimal(out: &mut rug::Integer, text: &std::ffi::CStr) {
    // SAFETY: the number is initialised, and the text ends in a zero byte.
    let status = unsafe { gmp::mpz_set_str(out.as_raw_mut(), text.as_ptr(), 10) };
    assert_eq!(status, 0);
}

/// The digits of a number, in lower case. `rug` has this only with its feature `std`.
pub fn to_text(number: &rug::Integer, radix: u32) -> Vec<u8> {
    assert!((2..=36).contains(&radix));
    // SAFETY: the text has room for a sign, the digits and a zero byte, and is read up to that byte.
    unsafe {
        let most = gmp::mpz_sizeinbase(number.as_raw(), radix as _);
        let mut text = Vec::<u8>::with_capacity(most + 2);
        gmp::mpz_get_str(text.as_mut_ptr().cast(), radix as _, number.as_raw());
        text.set_len(std::ffi::CStr::from_ptr(text.as_ptr().cast()).count_bytes());
        text
    }
}
