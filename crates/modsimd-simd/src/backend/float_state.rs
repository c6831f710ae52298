//! Shields exact arithmetic in floats from the host's rounding mode and exception traps.
//!
//! Both belong to a thread, and a new thread inherits them, so they are checked where floats are used:
//! [`Isa::run`](crate::Isa::run) and [`Simd::run`](crate::Simd::run) check them for every kernel, as its
//! [`FloatUse`] asks. Scalar code outside a kernel calls [`rounding_to_nearest`] or
//! [`with_default_floats`], or is right in any mode.
//!
//! The host must leave the "inexact" trap masked: only [`FloatUse::AnyBits`] and [`with_default_floats`]
//! look at the masks.
//!
//! Flush-to-zero and denormals-are-zero stay as they are: residues are integers, and a subnormal term
//! is far below the error that the floating-point FFT allows for.
//!
//! # Ordering
//! The compiler takes float arithmetic to be pure, and would move it across a change of mode. So the
//! two never share a function. Where the check passes, the mode never changes. Where it fails, the work
//! is called through a pointer whose target the compiler cannot know, so nothing computed earlier is
//! reused. That call may do anything, so it stays between the two volatile writes of the register.

/// What a kernel does with floats, and so what must be checked before it runs.
///
/// Only the rounding mode is checked, since one conversion tells that. Traps would take a read of MXCSR,
/// which on Zen slows an NTT of 64 points by 7%, and a short slice far more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatUse {
    /// No float arithmetic, so no check.
    Never,
    /// It must round to nearest. It raises no exception but "inexact", unless a user's floats do: no
    /// stale lane and no unchecked word may reach its float arithmetic.
    Finite,
}

impl FloatUse {
    /// `self` if `condition` holds, and otherwise [`Never`](Self::Never).
    pub const fn only_if(self, condition: bool) -> Self {
        if condition { self } else { Self::Never }
    }
}

pub(super) use system::rounds_to_nearest;

/// Runs `work`, which raises no exception but "inexact", with rounding to nearest. In the default mode
/// this costs no more than a kernel's check.
#[inline(always)]
pub fn rounding_to_nearest<R>(work: impl FnOnce() -> R) -> R {
    if rounds_to_nearest() {
        work()
    } else {
        std::hint::cold_path();
        with_default_floats(work)
    }
}

/// Runs `work` with rounding to nearest and all traps masked, and then restores this thread's state,
/// even after a panic. Other threads that `work` uses keep their own.
///
/// # Panics
/// If `work` does.
#[inline(never)]
pub fn with_default_floats<R>(work: impl FnOnce() -> R) -> R {
    let (mut work, mut result) = (Some(work), None);
    call_in_default_state(&mut || result = work.take().map(|work| work()));
    result.expect("the work is called once")
}

#[inline(never)]
fn call_in_default_state(work: &mut dyn FnMut()) {
    let host = system::Control::read();
    // SAFETY: this sets round-to-nearest and masks all traps, as Rust assumes. Rust guarantees nothing in
    // other modes, so this function has no float arithmetic, and the host's state is back before it returns or unwinds.
    let _restore = (!host.is_default()).then(|| unsafe { host.switch_to_default() });
    let work: *mut (dyn FnMut() + '_) = work;
    // SAFETY: this is the reference from above. The volatile read only hides where it points.
    unsafe { (*(&raw const work).read_volatile())() }
}

#[cfg(all(
    any(target_arch = "x86_64", target_arch = "x86"),
    target_feature = "sse2",
    not(miri)
))]
mod system {
    use std::arch::asm;
    #[cfg(target_arch = "x86")]
    use std::arch::x86::{__m128, _mm_cvtps_epi32};
    #[cfg(target_arch = "x86_64")]
    use std::arch::x86_64::{__m128, _mm_cvtps_epi32};
    use std::mem::{MaybeUninit, transmute};

    const ROUNDING: u32 = 0x6000;
    const MASKS: u32 = 0x1f80;

    /// Only round-to-nearest takes both -0.75 and -1.25 to -1. Two `i32` lanes of -1 read as the `i64` -1.
    #[inline(always)]
    pub(crate) fn rounds_to_nearest() -> bool {
        // SAFETY: a vector is the bytes of its lanes.
        static PROBE: __m128 = unsafe { transmute([-0.75_f32, -1.25, 0.0, 0.0]) };
        // SAFETY: the target has SSE2. The read is volatile, so the conversion is made anew each time.
        let rounded = unsafe { _mm_cvtps_epi32((&raw const PROBE).read_volatile()) };
        bytemuck::cast::<_, [i64; 2]>(rounded)[0] == -1 && x87::is_default()
    }

    /// MXCSR.
    #[derive(Clone, Copy)]
    pub(super) struct Control(u32);

    impl Control {
        #[inline(always)]
        pub(super) fn read() -> Self {
            let mut word = MaybeUninit::uninit();
            // SAFETY: the instruction writes the four bytes of `word`, and nothing else.
            unsafe {
                asm!("stmxcsr [{}]", in(reg) word.as_mut_ptr(), options(nostack, preserves_flags));
                Self(word.assume_init())
            }
        }

        #[inline(always)]
        pub(super) fn is_default(self) -> bool {
            self.0 & (ROUNDING | MASKS) == MASKS && x87::is_default()
        }

        /// # Safety
        /// The caller does no float arithmetic of its own, and drops the result on this thread.
        pub(super) unsafe fn switch_to_default(self) -> Restore {
            // SAFETY: only the rounding mode and the masks differ from what the register holds.
            unsafe {
                Self(self.0 & !ROUNDING | MASKS).write();
                Restore(self, x87::switch_to_default())
            }
        }

        unsafe fn write(self) {
            // SAFETY: the caller passes a valid word, which the instruction only reads.
            unsafe { asm!("ldmxcsr [{}]", in(reg) &self.0, options(nostack)) }
        }
    }

    /// The host's state, which a drop puts back.
    pub(super) struct Restore(Control, x87::Environment);

    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: both were read from this thread's registers.
            unsafe {
                self.0.write();
                x87::restore(&self.1);
            }
        }
    }

    /// 32-bit code converts 64-bit integers on the x87 unit, and the C library computes there.
    #[cfg(target_arch = "x86")]
    mod x87 {
        use std::arch::asm;

        /// Rounding to nearest, 64 bits of precision, and all traps masked.
        const DEFAULT: u16 = 0x37f;
        /// All of that but the low bit of the precision, which is 53 bits on Windows.
        const CHECKED: u16 = 0xe3f;

        /// It includes the exception flags, which would trap later if only the control word came back.
        pub(super) struct Environment([u32; 7]);

        #[inline(always)]
        pub(super) fn is_default() -> bool {
            let mut word = 0_u16;
            // SAFETY: the instruction writes the two bytes of `word`, and nothing else.
            unsafe { asm!("fnstcw [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
            word & CHECKED == DEFAULT & CHECKED
        }

        pub(super) unsafe fn switch_to_default() -> Environment {
            let mut host = Environment([0; 7]);
            // SAFETY: an environment has 28 bytes. The register stack is not changed.
            unsafe {
                asm!("fnstenv [{}]", "fldcw [{}]", in(reg) &mut host.0, in(reg) &DEFAULT, options(nostack));
            }
            host
        }

        pub(super) unsafe fn restore(host: &Environment) {
            // SAFETY: the register stack is empty, as it was when the environment was saved.
            unsafe { asm!("fldenv [{}]", in(reg) &host.0, options(nostack)) }
        }
    }

    /// 64-bit code does not use the x87 unit.
    #[cfg(target_arch = "x86_64")]
    mod x87 {
        pub(super) struct Environment;

        #[inline(always)]
        pub(super) fn is_default() -> bool {
            true
        }

        pub(super) unsafe fn switch_to_default() -> Environment {
            Environment
        }

        pub(super) unsafe fn restore(_: &Environment) {}
    }
}

#[cfg(all(target_arch = "aarch64", not(miri)))]
mod system {
    use std::arch::asm;

    const ROUNDING: u64 = 0xc0_0000;
    const TRAPS: u64 = 0x9f00;

    #[inline(always)]
    pub(crate) fn rounds_to_nearest() -> bool {
        Control::read().is_default()
    }

    /// FPCR.
    #[derive(Clone, Copy)]
    pub(super) struct Control(u64);

    impl Control {
        #[inline(always)]
        pub(super) fn read() -> Self {
            let word;
            // SAFETY: the instruction only reads the register.
            unsafe {
                asm!("mrs {}, fpcr", out(reg) word, options(nomem, nostack, preserves_flags))
            };
            Self(word)
        }

        #[inline(always)]
        pub(super) fn is_default(self) -> bool {
            self.0 & (ROUNDING | TRAPS) == 0
        }

        /// # Safety
        /// The caller does no float arithmetic of its own, and drops the result on this thread.
        pub(super) unsafe fn switch_to_default(self) -> Restore {
            // SAFETY: only the rounding mode and the traps differ from what the register holds.
            unsafe { Self(self.0 & !(ROUNDING | TRAPS)).write() };
            Restore(self)
        }

        unsafe fn write(self) {
            // SAFETY: the caller passes a valid word.
            unsafe { asm!("msr fpcr, {}", in(reg) self.0, options(nostack)) }
        }
    }

    /// The host's state, which a drop puts back.
    pub(super) struct Restore(Control);

    impl Drop for Restore {
        fn drop(&mut self) {
            // SAFETY: the word was read from this thread's register.
            unsafe { self.0.write() }
        }
    }
}

/// WebAssembly has no such state. Other CPUs run the portable kernels, in which words and integers
/// never pass through floats.
#[cfg(any(
    miri,
    not(any(
        all(
            any(target_arch = "x86_64", target_arch = "x86"),
            target_feature = "sse2"
        ),
        target_arch = "aarch64"
    ))
))]
mod system {
    #[inline(always)]
    pub(crate) fn rounds_to_nearest() -> bool {
        true
    }

    #[derive(Clone, Copy)]
    pub(super) struct Control;

    impl Control {
        #[inline(always)]
        pub(super) fn read() -> Self {
            Self
        }

        #[inline(always)]
        pub(super) fn is_default(self) -> bool {
            true
        }

        pub(super) unsafe fn switch_to_default(self) -> Self {
            self
        }
    }
}
