//! `fmpz`, for natural numbers.

use std::ffi::CStr;

use flint3_sys as sys;

/// An `fmpz_t` that is not negative.
pub struct Int(sys::fmpz);

impl Int {
    /// The number with these limbs.
    pub fn new(limbs: &[u64]) -> Self {
        let mut raw = 0;
        if !limbs.is_empty() {
            // SAFETY: 0 is a valid `fmpz`, and there is at least one limb.
            unsafe { sys::fmpz_set_ui_array(&mut raw, limbs.as_ptr(), limbs.len() as _) };
        }
        Self(raw)
    }

    /// The limbs, with no zeros on top.
    pub fn limbs(&self) -> Vec<u64> {
        // SAFETY: the number is initialised, and `limbs` holds it.
        unsafe {
            let mut limbs = vec![0; sys::fmpz_size(&self.0) as usize];
            if !limbs.is_empty() {
                sys::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as _, &self.0);
            }
            limbs
        }
    }

    /// The quotient and remainder by `b`, which is not zero.
    pub fn div_rem_into(&self, b: &Self, quotient: &mut Self, remainder: &mut Self) {
        // SAFETY: all are initialised.
        unsafe { sys::fmpz_tdiv_qr(&mut quotient.0, &mut remainder.0, &self.0, &b.0) }
    }

    /// The square root and its remainder.
    pub fn sqrt_rem_into(&self, root: &mut Self, remainder: &mut Self) {
        // SAFETY: all are initialised.
        unsafe { sys::fmpz_sqrtrem(&mut root.0, &mut remainder.0, &self.0) }
    }

    /// `self = gcd(a, b)`.
    pub fn set_gcd(&mut self, a: &Self, b: &Self) {
        // SAFETY: all are initialised.
        unsafe { sys::fmpz_gcd(&mut self.0, &a.0, &b.0) }
    }

    /// `self = base^exponent` modulo `modulus`, which is not zero.
    pub fn set_pow_mod(&mut self, base: &Self, exponent: &Self, modulus: &Self) {
        // SAFETY: all are initialised.
        unsafe { sys::fmpz_powm(&mut self.0, &base.0, &exponent.0, &modulus.0) }
    }

    /// The decimal digits, as ASCII.
    pub fn decimal(&self) -> Vec<u8> {
        // SAFETY: the text has room for the digits and a zero byte, and is read up to that byte.
        unsafe {
            let most = sys::fmpz_sizeinbase(&self.0, 10);
            let mut text = Vec::<u8>::with_capacity(most + 2);
            sys::fmpz_get_str(text.as_mut_ptr().cast(), 10, &self.0);
            text.set_len(CStr::from_ptr(text.as_ptr().cast()).count_bytes());
            text
        }
    }

    /// Reads decimal digits.
    pub fn set_decimal(&mut self, text: &CStr) {
        // SAFETY: the number is initialised, and the text ends in a zero byte.
        let status = unsafe { sys::fmpz_set_str(&mut self.0, text.as_ptr(), 10) };
        assert_eq!(status, 0);
    }
}

impl Drop for Int {
    fn drop(&mut self) {
        // SAFETY: the number is initialised, and not used again.
        unsafe { sys::fmpz_clear(&mut self.0) }
    }
}
