//! Memory for the kernels: aligned buffers on the stack, and a check before large tables are built.

use modsimd_simd::internal::allocate::{OutOfMemory, probe};

/// Smaller tables are built too quickly for a late refusal to matter.
const CHECKED_BYTES: usize = 64 << 20;

/// A value that starts on a cache line.
#[repr(align(64))]
pub(crate) struct CacheAligned<T>(pub T);

/// Fails if `bytes` cannot be allocated, and touches none of them. A plan of several tables calls
/// this first, so that it does not compute one table only to be refused the next.
pub(crate) fn check_available(bytes: usize) -> Result<(), OutOfMemory> {
    if bytes < CHECKED_BYTES {
        return Ok(());
    }
    probe(bytes)
}
