//! `fmpz_poly`.

use flint3_sys as sys;

use super::integer::{read_fmpz, write_fmpz};

/// An `fmpz_poly_t`. A coefficient is a pair: whether it is negative, and the limbs of its magnitude.
pub struct IntPoly(sys::fmpz_poly_struct);

impl IntPoly {
    /// Takes the coefficients, lowest degree first.
    pub fn new(coefficients: &[(bool, Vec<u64>)]) -> Self {
        let mut raw = sys::fmpz_poly_struct::default();
        let mut value = 0;
        // SAFETY: the polynomial is initialised first and grows as needed, and 0 is a valid `fmpz`.
        unsafe {
            sys::fmpz_poly_init(&mut raw);
            for (degree, (is_negative, limbs)) in coefficients.iter().enumerate().rev() {
                write_fmpz(&mut value, *is_negative, limbs);
                sys::fmpz_poly_set_coeff_fmpz(&mut raw, degree as _, &value);
            }
            sys::fmpz_clear(&mut value);
        }
        Self(raw)
    }

    /// `self = a * b`.
    pub fn set_mul(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::fmpz_poly_mul(&mut self.0, &a.0, &b.0) }
    }

    /// The coefficients, with high zeros up to `len` and without high zero limbs.
    pub fn padded(&self, len: usize) -> Vec<(bool, Vec<u64>)> {
        assert!(len >= self.0.length as usize);
        // SAFETY: the first `length` coefficients are initialised.
        let read = |degree| unsafe { read_fmpz(self.0.coeffs.add(degree)) };
        let mut coefficients: Vec<_> = (0..self.0.length as usize).map(read).collect();
        coefficients.resize(len, (false, Vec::new()));
        coefficients
    }
}

impl Drop for IntPoly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and not used again.
        unsafe { sys::fmpz_poly_clear(&mut self.0) }
    }
}
