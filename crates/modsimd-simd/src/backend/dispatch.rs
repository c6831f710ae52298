//! Detects the CPU, and enters a kernel with that level's features enabled and with a floating-point
//! state that serves it.

use super::float_state::{FloatUse, rounds_to_nearest, with_default_floats};
#[cfg(target_arch = "aarch64")]
use super::neon::Neon;
use super::portable::Portable;
#[cfg(target_arch = "x86_64")]
use super::x86::{avx2::Avx2, avx512::Avx512, sse42::Sse42};
use crate::level::Level;
use crate::simd::{Kernel, Simd};
use multiversion::multiversion;
use multiversion::target::match_target;

/// A level that the CPU was found to run. The unsafe calls below rest on that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Detected(Level);

impl Detected {
    pub(crate) const PORTABLE: Self = Self(Level::Portable);

    #[inline]
    pub(crate) fn best() -> Self {
        Self(detect())
    }

    pub(crate) fn new(level: Level) -> Option<Self> {
        detect().includes(level).then_some(Self(level))
    }

    #[inline]
    pub(crate) fn level(self) -> Level {
        self.0
    }
}

/// Evaluates `$call`, which enters a kernel of type `$kernel`, in the rounding mode that it needs.
macro_rules! shielded {
    ($kernel:ty, $call:expr) => {
        if const { matches!(<$kernel>::FLOAT_USE, FloatUse::Never) } || rounds_to_nearest() {
            $call
        } else {
            std::hint::cold_path();
            with_default_floats(move || $call)
        }
    };
}

/// Each level's features include those of the levels below it, as `Level::includes` assumes.
macro_rules! levels {
    ($($token:ident in $module:ident: $arch:tt, $target:tt, fma $fma:tt, ifma $ifma:tt, registers $registers:tt;)*) => {
        // NEON is always enabled on AArch64, where the macro then leaves its clone unused.
        #[multiversion(targets($($target),*), attrs(allow(dead_code)))]
        fn detect() -> Level {
            match_target! {
                $($target => Level::$token,)*
                _ => Level::Portable,
            }
        }

        impl Detected {
            #[inline]
            pub(crate) fn run<K: Kernel>(self, kernel: K) -> K::Output {
                shielded!(K, self.dispatch(kernel))
            }

            #[inline(always)]
            fn dispatch<K: Kernel>(self, kernel: K) -> K::Output {
                match self.0 {
                    $(
                        #[cfg(target_arch = $arch)]
                        // SAFETY: `self` holds only levels that `detect` found on this CPU.
                        Level::$token => unsafe { $module::enter($token::new_unchecked(), kernel) },
                    )*
                    _ => portable::enter(kernel),
                }
            }
        }

        $(
            // The compiler divides its work by module, so the levels' kernels build in parallel.
            #[cfg(target_arch = $arch)]
            mod $module {
                use super::{FloatUse, Kernel, Level, Simd, $token, rounds_to_nearest, with_default_floats};

                #[multiversion::target($target)]
                #[inline(never)]
                pub(super) unsafe fn enter<K: Kernel>(simd: $token, kernel: K) -> K::Output {
                    kernel.run(simd)
                }

                impl Simd for $token {
                    const LEVEL: Level = Level::$token;
                    const HAS_FMA: bool = $fma;
                    const HAS_IFMA: bool = $ifma;
                    const REGISTERS: usize = $registers;

                    #[inline(always)]
                    fn run<K: Kernel>(self, kernel: K) -> K::Output {
                        // SAFETY: the token exists only where the CPU has these features.
                        shielded!(K, unsafe { enter(self, kernel) })
                    }
                }
            }
        )*
    };
}

levels! {
    Avx512 in avx512: "x86_64", "x86_64+avx512bw+avx512dq+avx512vl+avx512vbmi+avx512ifma+avx2+fma+bmi1+bmi2", fma true, ifma true, registers 32;
    Avx2 in avx2: "x86_64", "x86_64+avx2+fma+bmi1+bmi2", fma true, ifma false, registers 16;
    Sse42 in sse42: "x86_64", "x86_64+sse4.2", fma false, ifma false, registers 16;
    Neon in neon: "aarch64", "aarch64+neon", fma true, ifma false, registers 32;
}

impl Simd for Portable {
    const LEVEL: Level = Level::Portable;
    const HAS_FMA: bool = false;
    const HAS_IFMA: bool = false;
    const REGISTERS: usize = 16;

    #[inline(always)]
    fn run<K: Kernel>(self, kernel: K) -> K::Output {
        shielded!(K, portable::enter(kernel))
    }
}

mod portable {
    use super::{Kernel, Portable};

    #[inline(never)]
    pub(super) fn enter<K: Kernel>(kernel: K) -> K::Output {
        kernel.run(Portable)
    }
}
