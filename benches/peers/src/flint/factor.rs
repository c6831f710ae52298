//! `nmod_poly_factor`, and arithmetic modulo a fixed `nmod_poly`. The modulus must be prime.

use flint3_sys as sys;

use super::Poly;

/// An `nmod_poly_factor_t`.
pub struct Factors(sys::nmod_poly_factor_struct);

impl Factors {
    /// No factors.
    pub fn empty() -> Self {
        let mut raw = sys::nmod_poly_factor_struct::default();
        // SAFETY: the structure is ours to initialise.
        unsafe { sys::nmod_poly_factor_init(&mut raw) };
        Self(raw)
    }

    /// The irreducible factors of `f`, which is not zero.
    pub fn irreducible(f: &Poly) -> Self {
        let mut factors = Self::empty();
        // SAFETY: both are initialised.
        unsafe { sys::nmod_poly_factor(&mut factors.0, &f.0) };
        factors
    }

    /// The linear factors of `f`, which is not zero.
    pub fn linear(f: &Poly) -> Self {
        let mut factors = Self::empty();
        // SAFETY: both are initialised.
        unsafe { sys::nmod_poly_roots(&mut factors.0, &f.0, 1) };
        factors
    }

    /// Square-free and coprime factors of `f`, which is not zero.
    pub fn square_free(f: &Poly) -> Self {
        let mut factors = Self::empty();
        // SAFETY: both are initialised.
        unsafe { sys::nmod_poly_factor_squarefree(&mut factors.0, &f.0) };
        factors
    }

    /// The monic factors with their multiplicities, by degree and then by coefficients.
    pub fn sorted(&self) -> Vec<(Vec<u64>, usize)> {
        // SAFETY: both arrays have `num` initialised items, and a factor is not zero.
        let read = |i: usize| unsafe {
            let raw = self.0.p.add(i);
            let mut monic = Poly::zero((*raw).mod_.n);
            sys::nmod_poly_make_monic(&mut monic.0, raw);
            (monic.coefficients(), *self.0.exp.add(i) as usize)
        };
        let mut factors: Vec<_> = (0..self.0.num as usize).map(read).collect();
        factors.sort_by_key(|(factor, _)| (factor.len(), factor.clone()));
        factors
    }
}

impl Drop for Factors {
    fn drop(&mut self) {
        // SAFETY: the structure is initialised, and not used again.
        unsafe { sys::nmod_poly_factor_clear(&mut self.0) }
    }
}

impl Poly {
    /// Whether this polynomial of positive degree is irreducible.
    pub fn is_irreducible(&self) -> bool {
        // SAFETY: the polynomial is initialised.
        unsafe { sys::nmod_poly_is_irreducible(&self.0) != 0 }
    }
}

/// A polynomial of degree 2 or more, with the inverse that FLINT's `_preinv` routines take. Operands
/// must be of lower degree.
pub struct Quotient {
    f: Poly,
    inverse: Poly,
}

impl Quotient {
    /// Prepares `f`.
    pub fn new(f: Poly) -> Self {
        assert!(f.0.length > 2);
        let [mut reversed, mut inverse] = [(); 2].map(|()| Poly::zero(f.0.mod_.n));
        // SAFETY: both polynomials are initialised.
        unsafe { sys::nmod_poly_reverse(&mut reversed.0, &f.0, f.0.length) };
        inverse.set_inv_series(&reversed, f.0.length as usize);
        Self { f, inverse }
    }

    /// `out = a * b`.
    pub fn mul(&self, out: &mut Poly, a: &Poly, b: &Poly) {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_mulmod_preinv(&mut out.0, &a.0, &b.0, &self.f.0, &self.inverse.0) }
    }

    /// `out = a^exponent`, for at least one limb.
    pub fn pow(&self, out: &mut Poly, a: &Poly, exponent: &[u64]) {
        assert!(!exponent.is_empty());
        let [f, inverse] = [&self.f.0, &self.inverse.0];
        let mut e = 0;
        // SAFETY: all polynomials are initialised, 0 is a valid `fmpz`, and there is a limb.
        unsafe {
            sys::fmpz_set_ui_array(&mut e, exponent.as_ptr(), exponent.len() as _);
            sys::nmod_poly_powmod_fmpz_binexp_preinv(&mut out.0, &a.0, &mut e, f, inverse);
            sys::fmpz_clear(&mut e);
        }
    }

    /// `out = 1 / a`, or `false` if there is no inverse.
    pub fn inv(&self, out: &mut Poly, a: &Poly) -> bool {
        // SAFETY: all polynomials are initialised.
        unsafe { sys::nmod_poly_invmod(&mut out.0, &a.0, &self.f.0) != 0 }
    }

    /// `out = a(b)`, where `a` may have any degree.
    pub fn compose(&self, out: &mut Poly, a: &Poly, b: &Poly) {
        let [f, inverse] = [&self.f.0, &self.inverse.0];
        // SAFETY: all polynomials are initialised, and the first routine gets a short enough `a`.
        unsafe {
            if a.0.length < f.length {
                sys::nmod_poly_compose_mod_brent_kung_preinv(&mut out.0, &a.0, &b.0, f, inverse);
            } else {
                sys::nmod_poly_compose_mod(&mut out.0, &a.0, &b.0, f);
            }
        }
    }
}
