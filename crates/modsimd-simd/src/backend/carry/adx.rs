//! Carry chains in x86-64 assembly. `adcx` and `adox` run two chains at once, and `mulx` changes no flag.

use super::rows;
use super::short::ProductTable;
use super::tiles::{self, CarryRow, Window};
use core::arch::asm;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

/// Whether the CPU has a working ADX. No level proves it: Haswell has AVX2 and BMI2 without it.
#[inline]
pub(super) fn is_available() -> bool {
    const UNKNOWN: u8 = 2;
    // A `fork` could catch a lock while it is held. Threads that race here store the same answer.
    static ANSWER: AtomicU8 = AtomicU8::new(UNKNOWN);
    let mut answer = ANSWER.load(Relaxed);
    if answer == UNKNOWN {
        answer = u8::from(detect());
        ANSWER.store(answer, Relaxed);
    }
    answer != 0
}

#[cold]
fn detect() -> bool {
    // The emulator Bochs 2.7 announces ADX, but its `adox` reports a signed overflow for a carry.
    let mut window = [u64::MAX, 0, 0, 0, 0, 0, 0, 0];
    is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("adx")
        && (Adx.row(&mut window, &[0], 0, 1), window[0]) == (0, 1)
}

#[target_feature(enable = "bmi2,adx")]
pub(super) fn mul(out: &mut [u64], long: &[u64], short: &[u64]) {
    tiles::mul(Adx, out, long, short);
}

#[target_feature(enable = "bmi2,adx")]
pub(super) fn square(out: &mut [u64], a: &[u64]) {
    tiles::square(Adx, out, a);
}

#[target_feature(enable = "bmi2,adx")]
pub(super) fn add_mul<const SUB: bool>(acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
    rows::add_mul::<SUB>(Adx, acc, a, factor)
}

#[target_feature(enable = "bmi2,adx")]
pub(super) fn clear_low_half(wide: &mut [u64], modulus: &[u64], inverse: u64) {
    rows::clear_low_half(Adx, wide, modulus, inverse);
}

pub(super) static SHORT: ProductTable = ProductTable::of::<Adx>();

/// Made only after the features were found, so it proves BMI2 and ADX.
#[derive(Clone, Copy)]
struct Adx;

impl CarryRow for Adx {
    unsafe fn assume() -> Self {
        Self
    }

    #[inline(always)]
    fn row<const K: usize>(
        self,
        window: &mut Window,
        tile: &[u64; K],
        factor: u64,
        mut addend: u64,
    ) -> u64 {
        // Register `k` receives the high word of product `k`. The overflow flag carries the old
        // window into it, one place down, and the carry flag the low word of product `k + 1`.
        macro_rules! row {
            ($($below:literal $k:literal $register:ident),*; $top:literal) => {
                // SAFETY: `self` proves BMI2 and ADX, and the code reads only `tile[..K]`.
                unsafe {
                    asm!(
                        "xor {low:e}, {low:e}",
                        "adox {lowest}, {w0}",
                        "mulx {w0}, {low}, [{tile}]",
                        "adcx {lowest}, {low}",
                        $(
                            concat!("adox {w", $below, "}, {w", $k, "}"),
                            concat!("mulx {w", $k, "}, {low}, [{tile} + 8 * ", $k, "]"),
                            concat!("adcx {w", $below, "}, {low}"),
                        )*
                        "mov {low:e}, 0",
                        concat!("adox {w", $top, "}, {low}"),
                        concat!("adcx {w", $top, "}, {low}"),
                        w0 = inout(reg) window[0],
                        $($register = inout(reg) window[$k],)*
                        lowest = inout(reg) addend,
                        low = out(reg) _,
                        tile = in(reg) tile.as_ptr(),
                        in("rdx") factor,
                        options(pure, readonly, nostack),
                    )
                }
            };
        }
        match K {
            1 => row!(; 0),
            2 => row!(0 1 w1; 1),
            3 => row!(0 1 w1, 1 2 w2; 2),
            4 => row!(0 1 w1, 1 2 w2, 2 3 w3; 3),
            5 => row!(0 1 w1, 1 2 w2, 2 3 w3, 3 4 w4; 4),
            6 => row!(0 1 w1, 1 2 w2, 2 3 w3, 3 4 w4, 4 5 w5; 5),
            7 => row!(0 1 w1, 1 2 w2, 2 3 w3, 3 4 w4, 4 5 w5, 5 6 w6; 6),
            8 => row!(0 1 w1, 1 2 w2, 2 3 w3, 3 4 w4, 4 5 w5, 5 6 w6, 6 7 w7; 7),
            _ => unreachable!("a tile has one to eight limbs"),
        }
        addend
    }
}

/// Sets `out` to `a ± b` and returns the carry or borrow.
///
/// # Safety
/// Each pointer is valid for `len` limbs, and an input either is `out` or does not overlap it.
#[inline]
pub(super) unsafe fn chain<const SUB: bool>(
    out: *mut u64,
    a: *const u64,
    b: *const u64,
    len: usize,
) -> bool {
    let carry: u8;
    // A loop over `rcx` groups of limbs. None of `jrcxz`, `lea` and `dec` touches the carry flag.
    macro_rules! groups {
        ($op:literal, $bytes:literal: $($offset:literal)*) => {
            concat!(
                "jrcxz 3f\n2:\n",
                $(
                    "mov {limb}, [{a} + ", $offset, "]\n",
                    $op, " {limb}, [{b} + ", $offset, "]\n",
                    "mov [{out} + ", $offset, "], {limb}\n",
                )*
                "lea {a}, [{a} + ", $bytes, "]\n",
                "lea {b}, [{b} + ", $bytes, "]\n",
                "lea {out}, [{out} + ", $bytes, "]\n",
                "dec rcx\njnz 2b\n3:",
            )
        };
    }
    macro_rules! chain {
        ($op:literal) => {
            // SAFETY: the loops visit `len % 4 + 4 * (len / 4)` limbs of each slice, and read
            // each limb before writing it.
            unsafe {
                asm!(
                    "xor {limb:e}, {limb:e}",
                    groups!($op, 8: 0),
                    "mov rcx, {fours}",
                    groups!($op, 32: 0 8 16 24),
                    "setc {carry}",
                    out = inout(reg) out => _,
                    a = inout(reg) a => _,
                    b = inout(reg) b => _,
                    fours = in(reg) len / 4,
                    limb = out(reg) _,
                    carry = out(reg_byte) carry,
                    inout("rcx") len % 4 => _,
                    options(nostack),
                )
            }
        };
    }
    match SUB {
        false => chain!("adc"),
        true => chain!("sbb"),
    }
    carry != 0
}
