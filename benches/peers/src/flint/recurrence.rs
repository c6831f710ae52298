//! Linear recurrences modulo a prime.

use flint3_sys as sys;

use super::Poly;

/// An `nmod_berlekamp_massey_t`, which reuses its memory.
pub struct BerlekampMassey(sys::nmod_berlekamp_massey_struct, u64);

impl BerlekampMassey {
    /// For sequences modulo `prime`.
    pub fn new(prime: u64) -> Self {
        assert!(prime > 1);
        let mut raw = sys::nmod_berlekamp_massey_struct::default();
        // SAFETY: the modulus is not zero.
        unsafe { sys::nmod_berlekamp_massey_init(&mut raw, prime) };
        Self(raw, prime)
    }

    /// Finds the shortest recurrence of reduced terms.
    pub fn set(&mut self, terms: &[u64]) {
        // SAFETY: the state is initialised, and the slice holds as many terms as are passed.
        unsafe {
            sys::nmod_berlekamp_massey_start_over(&mut self.0);
            sys::nmod_berlekamp_massey_add_points(&mut self.0, terms.as_ptr(), terms.len() as _);
            sys::nmod_berlekamp_massey_reduce(&mut self.0);
        }
    }

    /// The characteristic polynomial, made monic.
    pub fn monic(&self) -> Vec<u64> {
        let mut monic = Poly::zero(self.1);
        // SAFETY: both polynomials are initialised, and FLINT keeps this one from being zero.
        unsafe { sys::nmod_poly_make_monic(&mut monic.0, self.0.V1.as_ptr()) };
        monic.coefficients()
    }
}

impl Drop for BerlekampMassey {
    fn drop(&mut self) {
        // SAFETY: the state is initialised, and not used again.
        unsafe { sys::nmod_berlekamp_massey_clear(&mut self.0) }
    }
}

/// A term of a recurrence. FLINT has no routine for it, so this takes its power of `x` modulo the
/// characteristic polynomial, and a dot product with the reduced initial terms.
pub fn recurrence_term(characteristic: &Poly, initial: &[u64], index: u64) -> u64 {
    let (f, len) = (&characteristic.0, characteristic.0.length);
    assert!(len > 1 && initial.len() + 1 >= len as usize);
    let [mut reversed, mut inverse, mut power] = [0; 3].map(|_| Poly::zero(f.mod_.n));
    // SAFETY: all polynomials are initialised.
    unsafe {
        sys::nmod_poly_reverse(&mut reversed.0, f, len);
        sys::nmod_poly_inv_series(&mut inverse.0, &reversed.0, len);
        sys::nmod_poly_powmod_x_ui_preinv(&mut power.0, index, f, &inverse.0);
    }
    let terms = power.coefficients().into_iter().zip(initial);
    terms.fold(0, |sum, (x, &y)| {
        ((u128::from(x) * u128::from(y) + u128::from(sum)) % u128::from(f.mod_.n)) as u64
    })
}
