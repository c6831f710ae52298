//! `flint_mpn_mul` and `fmpz_mat`.

use flint3_sys as sys;

use super::words::places;

/// `out = a * b`, for non-empty operands in either order.
pub fn mul_into(out: &mut [u64], a: &[u64], b: &[u64]) {
    let (a, b) = if a.len() < b.len() { (b, a) } else { (a, b) };
    assert!(!b.is_empty() && out.len() == a.len() + b.len());
    // SAFETY: the lengths are as FLINT asks, and `out` is borrowed apart from the operands.
    unsafe { shim_mpn_mul(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len()) }
}

/// `out = a * a`, for a non-empty operand.
pub fn square_into(out: &mut [u64], a: &[u64]) {
    assert!(!a.is_empty() && out.len() == 2 * a.len());
    // SAFETY: as in `mul_into`.
    unsafe { shim_mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len()) }
}

/// An `fmpz_mat_t`. An entry is a pair: whether it is negative, and the limbs of its magnitude.
pub struct IntMat(sys::fmpz_mat_struct);

impl IntMat {
    /// The zero matrix.
    pub fn zero(rows: usize, cols: usize) -> Self {
        let mut raw = sys::fmpz_mat_struct::default();
        // SAFETY: any shape will do.
        unsafe { sys::fmpz_mat_init(&mut raw, rows as _, cols as _) };
        Self(raw)
    }

    /// Takes the entries row by row.
    pub fn new(rows: usize, cols: usize, entries: &[(bool, impl AsRef<[u64]>)]) -> Self {
        assert_eq!(entries.len(), rows * cols);
        let matrix = Self::zero(rows, cols);
        for (raw, (is_negative, limbs)) in matrix.raw_entries().zip(entries) {
            // SAFETY: the entry is initialised.
            unsafe { write_fmpz(raw, *is_negative, limbs.as_ref()) };
        }
        matrix
    }

    /// `self = a * b`.
    pub fn set_mul(&mut self, a: &Self, b: &Self) {
        assert_eq!((self.0.r, a.0.c, self.0.c), (a.0.r, b.0.r, b.0.c));
        // SAFETY: the shapes agree.
        unsafe { sys::fmpz_mat_mul(&mut self.0, &a.0, &b.0) }
    }

    /// The entries, row by row, without high zero limbs.
    pub fn entries(&self) -> Vec<(bool, Vec<u64>)> {
        // SAFETY: the entry is initialised.
        let read = |raw: *mut sys::fmpz| unsafe { read_fmpz(raw) };
        self.raw_entries().map(read).collect()
    }

    fn raw_entries(&self) -> impl Iterator<Item = *mut sys::fmpz> {
        // SAFETY: the place is inside the matrix.
        places(self.0.r, self.0.c).map(|(i, j)| unsafe { sys::fmpz_mat_entry(&self.0, i, j) })
    }
}

impl Drop for IntMat {
    fn drop(&mut self) {
        // SAFETY: the matrix is initialised, and not used again.
        unsafe { sys::fmpz_mat_clear(&mut self.0) }
    }
}

/// # Safety
/// `raw` must point to an initialised `fmpz`.
pub(super) unsafe fn write_fmpz(raw: *mut sys::fmpz, is_negative: bool, limbs: &[u64]) {
    let limbs = if limbs.is_empty() { &[0] } else { limbs };
    // SAFETY: the integer is initialised, and there is at least one limb.
    unsafe {
        sys::fmpz_set_ui_array(raw, limbs.as_ptr(), limbs.len() as _);
        if is_negative {
            sys::fmpz_neg(raw, raw);
        }
    }
}

/// # Safety
/// `raw` must point to an initialised `fmpz`.
pub(super) unsafe fn read_fmpz(raw: *const sys::fmpz) -> (bool, Vec<u64>) {
    // SAFETY: the integer is initialised, 0 is a valid `fmpz`, and `limbs` holds the magnitude.
    unsafe {
        let (mut magnitude, mut limbs) = (0, vec![0; sys::fmpz_size(raw) as usize]);
        if !limbs.is_empty() {
            sys::fmpz_abs(&mut magnitude, raw);
            sys::fmpz_get_ui_array(limbs.as_mut_ptr(), limbs.len() as _, &magnitude);
            sys::fmpz_clear(&mut magnitude);
        }
        (sys::fmpz_sgn(raw) < 0, limbs)
    }
}

unsafe extern "C" {
    fn shim_mpn_mul(out: *mut u64, a: *const u64, a_len: usize, b: *const u64, b_len: usize);
    fn shim_mpn_sqr(out: *mut u64, a: *const u64, len: usize);
}
