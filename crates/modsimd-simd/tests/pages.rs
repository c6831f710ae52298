//! Huge pages. The test reads the map of the whole process, and so has a program to itself.

#![cfg(all(
    target_os = "linux",
    any(target_arch = "x86_64", target_arch = "aarch64")
))]

use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{aligned, with_capacity, zeroed};

/// The number of address ranges that are marked for huge pages, or against them.
fn marked_ranges() -> usize {
    let map = std::fs::read_to_string("/proc/self/smaps").unwrap();
    let flags = map.lines().filter(|line| line.starts_with("VmFlags:"));
    flags
        .filter(|line| line.contains(" hg") || line.contains(" nh"))
        .count()
}

/// A result leaves our hands for good, so the mark must be gone even while the buffer lives.
#[test]
fn no_buffer_leaves_a_mark() {
    const BYTES: usize = 6 << 20;
    let before = marked_ranges();
    let mut scratch = Scratch::new();
    scratch.take::<u8>(BYTES).unwrap();
    let buffers = (
        zeroed::<u8>(BYTES).unwrap(),
        with_capacity::<u8>(BYTES).unwrap(),
        aligned::<u64>(BYTES / 8).unwrap(),
    );
    assert_eq!(marked_ranges(), before);
    assert!(buffers.0.iter().step_by(4096).all(|&byte| byte == 0));
}
