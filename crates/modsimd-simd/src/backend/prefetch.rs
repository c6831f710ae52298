//! Hints to the cache about memory that will be read.

/// Hints that the cache line at `address` will be read very soon. Any address is safe.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    fetch::<3>(address.cast());
}

/// Like [`prefetch`], but only as far as the second-level cache.
#[inline(always)]
pub fn prefetch_far<T>(address: *const T) {
    fetch::<2>(address.cast());
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn fetch<const HINT: i32>(address: *const i8) {
    // SAFETY: SSE is part of x86-64, and a prefetch neither faults nor changes memory.
    unsafe { std::arch::x86_64::_mm_prefetch::<HINT>(address) }
}

#[cfg(not(target_arch = "x86_64"))]
#[inline(always)]
fn fetch<const HINT: i32>(_: *const i8) {}
