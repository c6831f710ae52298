//! What a host program may do to a thread's floating-point state, through the C library.

#![allow(unsafe_code, reason = "the standard library cannot change that state")]

use std::ffi::c_int;

/// Room for any `fenv_t`.
type Environment = [u32; 8];

#[link(name = "m")]
unsafe extern "C" {
    safe fn fegetround() -> c_int;
    safe fn fegetexcept() -> c_int;
    safe fn fegetenv(environment: &mut Environment) -> c_int;
    fn fesetenv(environment: &Environment) -> c_int;
    fn fesetround(mode: c_int) -> c_int;
    fn feenableexcept(exceptions: c_int) -> c_int;
    safe fn feclearexcept(exceptions: c_int) -> c_int;
}

#[cfg(not(target_arch = "aarch64"))]
mod bits {
    pub const ROUNDING: [i32; 3] = [0x800, 0x400, 0xc00];
    /// Invalid, division by zero, overflow and underflow.
    pub const EXCEPTIONS: i32 = 0x1d;
    /// Flush-to-zero and denormals-are-zero.
    pub const FLUSH: u32 = 0x8040;
    /// The bits of MXCSR that are not flags.
    pub const CONTROL: u32 = 0xffc0;

    pub fn read() -> u32 {
        let mut word = 0_u32;
        // SAFETY: the instruction writes only `word`.
        unsafe { std::arch::asm!("stmxcsr [{}]", in(reg) &mut word) };
        word
    }

    pub unsafe fn write(word: u32) {
        // SAFETY: the caller passes a valid word.
        unsafe { std::arch::asm!("ldmxcsr [{}]", in(reg) &word) }
    }
}

#[cfg(target_arch = "aarch64")]
mod bits {
    pub const ROUNDING: [i32; 3] = [0x40_0000, 0x80_0000, 0xc0_0000];
    /// Invalid, division by zero, overflow and underflow.
    pub const EXCEPTIONS: i32 = 0xf;
    pub const FLUSH: u64 = 0x100_0000;
    pub const CONTROL: u64 = u64::MAX;

    pub fn read() -> u64 {
        let word;
        // SAFETY: the instruction only reads FPCR.
        unsafe { std::arch::asm!("mrs {}, fpcr", out(reg) word) };
        word
    }

    pub unsafe fn write(word: u64) {
        // SAFETY: the caller passes a valid word.
        unsafe { std::arch::asm!("msr fpcr, {}", in(reg) word) }
    }
}

#[derive(Clone, Copy, Debug)]
pub enum State {
    Upward,
    Downward,
    TowardZero,
    FlushToZero,
    /// Most Arm CPUs, and emulators, have no traps, and ignore this.
    Traps,
}

impl State {
    pub const ROUNDING_MODES: [Self; 3] = [Self::Upward, Self::Downward, Self::TowardZero];

    /// Puts this thread into the state, for good.
    pub fn set(self) {
        // SAFETY: the tests do no inexact float arithmetic of their own in a changed state.
        unsafe {
            match self {
                Self::FlushToZero => bits::write(bits::read() | bits::FLUSH),
                Self::Traps => {
                    feclearexcept(bits::EXCEPTIONS);
                    feenableexcept(bits::EXCEPTIONS);
                }
                mode => assert_eq!(fesetround(bits::ROUNDING[mode as usize]), 0),
            }
        }
    }

    /// Runs `work` in the state, and checks that it leaves the state as it was.
    pub fn during<R>(self, work: impl FnOnce() -> R) -> R {
        let mut before = Environment::default();
        fegetenv(&mut before);
        self.set();
        let controls = controls();
        let result = work();
        let after = self::controls();
        // SAFETY: this is the state that the thread had.
        unsafe { fesetenv(&before) };
        assert_eq!(after, controls, "{self:?} did not last");
        result
    }
}

/// All that the host has set in this thread.
pub fn controls() -> impl Eq + Send + std::fmt::Debug {
    (fegetround(), fegetexcept(), bits::read() & bits::CONTROL)
}
