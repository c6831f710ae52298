//! Huge pages for large buffers, without advice that could outlive them.
//!
//! The first touch of 4 KiB pages can cost more than the product that uses them. The usual remedy,
//! `MADV_HUGEPAGE`, marks the address range for good, and the allocator hands that range to others
//! once the buffer is freed. So a buffer gets its huge pages at once, and no such mark stays.

const HUGE_PAGE: usize = 2 << 20;

/// Backs the `len` elements from `start` with huge pages, where Linux gives those only on request.
///
/// This changes no byte of memory, so any address is safe, and a refusal is ignored.
#[inline]
pub(crate) fn prefer_huge_pages<T>(start: *const T, len: usize) {
    let bytes = len.saturating_mul(size_of::<T>());
    if bytes >= 2 * HUGE_PAGE {
        let skip = start.addr().wrapping_neg() % HUGE_PAGE;
        system::request(
            start.cast::<u8>().wrapping_add(skip),
            (bytes - skip) / HUGE_PAGE,
        );
    }
}

#[cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
))]
mod system {
    use super::HUGE_PAGE;
    use std::ffi::{c_int, c_void};
    use std::fs::File;
    use std::io::Read;

    const ENABLED: &str = "/sys/kernel/mm/transparent_hugepage/enabled";
    /// Since Linux 6.8. It takes the place of [`ENABLED`], unless it is `inherit`.
    const FOR_THIS_SIZE: &str = "/sys/kernel/mm/transparent_hugepage/hugepages-2048kB/enabled";
    const DEFRAG: &str = "/sys/kernel/mm/transparent_hugepage/defrag";

    /// The values of `MADV_*` that are used. None of them changes the contents of memory.
    #[derive(Clone, Copy)]
    enum Advice {
        /// Since Linux 5.14.
        PopulateWrite = 23,
        /// Since Linux 6.1. It makes huge pages of ranges that hold a small one, and leaves no mark.
        Collapse = 25,
    }

    pub(super) fn request(start: *const u8, pages: usize) {
        // An empty range only asks whether the kernel knows the advice.
        if !are_given_on_request(file_has) || !advise(start, 0, Advice::Collapse) {
            return;
        }
        for page in 0..pages {
            let first_byte = start.wrapping_add(page * HUGE_PAGE);
            advise(first_byte, 1, Advice::PopulateWrite);
        }
        advise(start, pages * HUGE_PAGE, Advice::Collapse);
    }

    /// The other two choices of `enabled` give huge pages always or never, and leave nothing to ask
    /// for. `Collapse` ignores all these settings, so they are obeyed here, and so are the choices of
    /// `defrag` that forbid a wait for compaction.
    fn are_given_on_request(is_one_of: impl Fn(&str, &[&str]) -> bool) -> bool {
        let enabled = if is_one_of(FOR_THIS_SIZE, &["[always]", "[madvise]", "[never]"]) {
            FOR_THIS_SIZE
        } else {
            ENABLED
        };
        is_one_of(enabled, &["[madvise]"]) && !is_one_of(DEFRAG, &["[never]", "[defer]"])
    }

    /// A setting's file lists all its choices, with the present one in brackets.
    fn file_has(path: &str, choices: &[&str]) -> bool {
        let mut setting = [0; 64];
        File::open(path)
            .and_then(|mut file| file.read(&mut setting))
            .is_ok_and(|len| {
                str::from_utf8(&setting[..len])
                    .is_ok_and(|text| choices.iter().any(|choice| text.contains(choice)))
            })
    }

    fn advise(start: *const u8, bytes: usize, advice: Advice) -> bool {
        unsafe extern "C" {
            fn madvise(start: *mut c_void, bytes: usize, advice: c_int) -> c_int;
        }
        // SAFETY: no `Advice` changes a byte, and each fails cleanly on a range that is not mapped.
        unsafe { madvise(start.cast_mut().cast(), bytes, advice as c_int) == 0 }
    }

    #[test]
    fn the_setting_for_this_size_overrides_the_general_one() {
        for (enabled, for_this_size, defrag, expected) in [
            ("[madvise]", "[inherit]", "[madvise]", true),
            ("[madvise]", "no such file", "[always]", true),
            ("[never]", "[madvise]", "[madvise]", true),
            ("[madvise]", "[never]", "[madvise]", false),
            ("[madvise]", "[always]", "[madvise]", false),
            ("[never]", "[inherit]", "[madvise]", false),
            ("[madvise]", "[inherit]", "[defer]", false),
        ] {
            let is_one_of = |path: &str, choices: &[&str]| {
                choices.contains(&match path {
                    ENABLED => enabled,
                    FOR_THIS_SIZE => for_this_size,
                    _ => defrag,
                })
            };
            let settings = [enabled, for_this_size, defrag];
            assert_eq!(are_given_on_request(is_one_of), expected, "{settings:?}");
        }
    }
}

#[cfg(not(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64"),
    not(miri)
)))]
mod system {
    pub(super) fn request(_: *const u8, _: usize) {}
}
