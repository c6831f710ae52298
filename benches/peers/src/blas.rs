//! OpenBLAS, which FLINT calls for large matrices.

use std::ffi::{CStr, c_char};

/// Names the version and the kernel in use, for a note beside the figures.
pub fn note() -> String {
    // SAFETY: the call returns a string that ends in a zero and is never freed.
    let build = unsafe { CStr::from_ptr(openblas_get_config()) };
    format!("FLINT has a BLAS: {}.", build.to_string_lossy())
}

unsafe extern "C" {
    fn openblas_get_config() -> *const c_char;
}
