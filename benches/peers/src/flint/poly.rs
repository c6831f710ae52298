//! `nmod_poly` and `nmod_poly_mat`. The operands of a call share one modulus.

use flint3_sys as sys;

use super::words::places;

/// An `nmod_poly_t`. Each `set_` method overwrites `self`, and reuses its memory.
pub struct Poly(pub(super) sys::nmod_poly_struct);

impl Poly {
    /// The zero polynomial.
    pub fn zero(modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut raw = sys::nmod_poly_struct::default();
        // SAFETY: the modulus is not zero.
        unsafe { sys::nmod_poly_init(&mut raw, modulus) };
        Self(raw)
    }

    /// Reduces the coefficients, which come lowest degree first.
    pub fn new<W: Copy + Into<u64>>(coefficients: &[W], modulus: u64) -> Self {
        let mut poly = Self::zero(modulus);
        for (degree, &value) in coefficients.iter().enumerate().rev() {
            // SAFETY: the polynomial is initialised, and grows as needed.
            unsafe { sys::nmod_poly_set_coeff_ui(&mut poly.0, degree as _, value.into()) };
        }
        poly
    }

    /// The coefficients, without high zeros.
    pub fn coefficients(&self) -> Vec<u64> {
        self.padded(self.0.length as usize)
    }

    /// The coefficients, with high zeros up to `len`.
    pub fn padded(&self, len: usize) -> Vec<u64> {
        assert!(len >= self.0.length as usize);
        // SAFETY: the polynomial is initialised, and FLINT reads zeros past its degree.
        let coefficient = |degree| unsafe { sys::nmod_poly_get_coeff_ui(&self.0, degree) };
        (0..len as i64).map(coefficient).collect()
    }

    /// `self = a + b`.
    pub fn set_add(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_add(&mut self.0, &a.0, &b.0) }
    }

    /// `self = a - b`.
    pub fn set_sub(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_sub(&mut self.0, &a.0, &b.0) }
    }

    /// The formal derivative.
    pub fn set_derivative(&mut self, a: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_derivative(&mut self.0, &a.0) }
    }

    /// `self = a * b`.
    pub fn set_mul(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_mul(&mut self.0, &a.0, &b.0) }
    }

    /// `self = 1 / a` modulo x^`len`.
    pub fn set_inv_series(&mut self, a: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_inv_series(&mut self.0, &a.0, len as _) }
    }

    /// `self = a / b` modulo x^`len`.
    pub fn set_div_series(&mut self, a: &Self, b: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_div_series(&mut self.0, &a.0, &b.0, len as _) }
    }

    /// `self = log(a)` modulo x^`len`.
    pub fn set_log_series(&mut self, a: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_log_series(&mut self.0, &a.0, len as _) }
    }

    /// `self = exp(a)` modulo x^`len`.
    pub fn set_exp_series(&mut self, a: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_exp_series(&mut self.0, &a.0, len as _) }
    }

    /// `self = sqrt(a)` modulo x^`len`.
    pub fn set_sqrt_series(&mut self, a: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_sqrt_series(&mut self.0, &a.0, len as _) }
    }

    /// `self = a^exponent` modulo x^`len`.
    pub fn set_pow_series(&mut self, a: &Self, exponent: u64, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_pow_trunc(&mut self.0, &a.0, exponent, len as _) }
    }

    /// `self = a(b)` modulo x^`len`.
    pub fn set_compose_series(&mut self, a: &Self, b: &Self, len: usize) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_compose_series(&mut self.0, &a.0, &b.0, len as _) }
    }

    /// `self = a(x + shift)`, for a reduced shift.
    pub fn set_taylor_shift(&mut self, a: &Self, shift: u64) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_taylor_shift(&mut self.0, &a.0, shift) }
    }

    /// The integral with constant term 0.
    pub fn set_integral(&mut self, a: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_integral(&mut self.0, &a.0) }
    }

    /// `self` and `remainder` such that `a = self * b + remainder`.
    pub fn set_div_rem(&mut self, remainder: &mut Self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_divrem(&mut self.0, &mut remainder.0, &a.0, &b.0) }
    }

    /// The monic gcd.
    pub fn set_gcd(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_gcd(&mut self.0, &a.0, &b.0) }
    }

    /// `self = a(b)`.
    pub fn set_compose(&mut self, a: &Self, b: &Self) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_compose(&mut self.0, &a.0, &b.0) }
    }

    /// The polynomial of least degree with these reduced values at these distinct reduced points.
    pub fn set_interpolate(&mut self, points: &[u64], values: &[u64]) {
        assert_eq!(points.len(), values.len());
        let (xs, ys, len) = (points.as_ptr(), values.as_ptr(), points.len() as _);
        // SAFETY: both slices hold `len` values.
        unsafe { sys::nmod_poly_interpolate_nmod_vec(&mut self.0, xs, ys, len) }
    }

    /// The values at reduced points.
    pub fn evaluate_into(&self, values: &mut [u64], points: &[u64]) {
        assert_eq!(points.len(), values.len());
        let (xs, ys, len) = (points.as_ptr(), values.as_mut_ptr(), points.len() as _);
        // SAFETY: both slices hold `len` values.
        unsafe { sys::nmod_poly_evaluate_nmod_vec(ys, &self.0, xs, len) }
    }

    /// The resultant.
    pub fn resultant(&self, other: &Self) -> u64 {
        // SAFETY: both polynomials are initialised.
        unsafe { sys::nmod_poly_resultant(&self.0, &other.0) }
    }
}

impl Drop for Poly {
    fn drop(&mut self) {
        // SAFETY: the polynomial is initialised, and not used again.
        unsafe { sys::nmod_poly_clear(&mut self.0) }
    }
}

/// An `nmod_poly_mat_t`.
pub struct PolyMat(sys::nmod_poly_mat_struct);

impl PolyMat {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize, modulus: u64) -> Self {
        assert!(modulus > 0);
        let mut raw = sys::nmod_poly_mat_struct::default();
        // SAFETY: the modulus is not zero.
        unsafe { sys::nmod_poly_mat_init(&mut raw, rows as _, cols as _, modulus) };
        Self(raw)
    }

    /// Takes the entries' coefficients, row by row.
    pub fn new<W: Copy + Into<u64>>(
        rows: usize,
        cols: usize,
        entries: &[impl AsRef<[W]>],
        modulus: u64,
    ) -> Self {
        assert_eq!(entries.len(), rows * cols);
        let matrix = Self::zero(rows, cols, modulus);
        for (raw, entry) in matrix.raw_entries().zip(entries) {
            // SAFETY: both polynomials are initialised.
            unsafe { sys::nmod_poly_set(raw, &Poly::new(entry.as_ref(), modulus).0) };
        }
        matrix
    }

    /// `self = a * b`.
    pub fn set_mul(&mut self, a: &Self, b: &Self) {
        assert_eq!((self.0.r, a.0.c, self.0.c), (a.0.r, b.0.r, b.0.c));
        // SAFETY: the shapes agree.
        unsafe { sys::nmod_poly_mat_mul(&mut self.0, &a.0, &b.0) }
    }

    /// The entries' coefficients, row by row, without high zeros.
    pub fn entries(&self) -> Vec<Vec<u64>> {
        let read = |raw: *mut sys::nmod_poly_struct| {
            let mut entry = Poly::zero(self.0.modulus);
            // SAFETY: both polynomials are initialised.
            unsafe { sys::nmod_poly_set(&mut entry.0, raw) };
            entry.coefficients()
        };
        self.raw_entries().map(read).collect()
    }

    fn raw_entries(&self) -> impl Iterator<Item = *mut sys::nmod_poly_struct> {
        // SAFETY: the place is inside the matrix.
        places(self.0.r, self.0.c).map(|(i, j)| unsafe { sys::nmod_poly_mat_entry(&self.0, i, j) })
    }
}

impl Drop for PolyMat {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised, and not used again.
        unsafe { sys::nmod_poly_mat_clear(&mut self.0) }
    }
}
