//! A hint to the operating system about large buffers.

/// Asks Linux to back the `len` elements from `start` with huge pages, before their first touch.
///
/// Faulting in 4 KiB pages can cost more than the product that uses them. The advice changes no
/// byte of memory, so any address is safe, and a refusal is ignored.
#[inline]
pub(crate) fn prefer_huge_pages<T>(start: *const T, len: usize) {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = len.saturating_mul(size_of::<T>());
    if bytes >= 2 * HUGE_PAGE {
        let skip = start.addr().wrapping_neg() % HUGE_PAGE;
        advise(
            start.cast::<u8>().wrapping_add(skip),
            (bytes - skip) / HUGE_PAGE * HUGE_PAGE,
        );
    }
}

#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
))]
fn advise(start: *const u8, bytes: usize) {
    use std::ffi::{c_int, c_void};
    const MADV_HUGEPAGE: c_int = 14;
    unsafe extern "C" {
        fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
    }
    // SAFETY: this advice reads and writes no memory, and fails cleanly on a range that is not mapped.
    unsafe { madvise(start.cast_mut().cast(), bytes, MADV_HUGEPAGE) };
}

#[cfg(not(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
)))]
fn advise(_: *const u8, _: usize) {}
