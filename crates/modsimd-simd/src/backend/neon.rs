//! The NEON back end.

use super::primitives::{Primitives, primitives, token};
use crate::lane::{FloatLane, IntLane, Lane, kind::*};
use bytemuck::cast;
use std::arch::aarch64::*;

type Reg = uint8x16_t;

token!(Neon);

/// Calls the intrinsic listed for the lane type `$lane`, casting to and from its own vector type.
macro_rules! by_lane {
    ($lane:ident $args:tt: $($kind:pat => $intrinsic:path),*) => {
        match $lane::KIND { $($kind => by_lane!(@call $intrinsic, $args)),* }
    };
    (@call $intrinsic:path, ($($arg:expr),*)) => { cast($intrinsic($(cast($arg)),*)) };
}

impl Primitives for Neon {
    type Register<T: Lane> = Reg;
    type Mask<T: Lane> = Reg;

    primitives! { "neon";
        fn splat<T: Lane>(value: T) -> Reg {
            let bits = value.to_pattern();
            match size_of::<T>() {
                1 => vdupq_n_u8(bits as u8),
                2 => cast(vdupq_n_u16(bits as u16)),
                4 => cast(vdupq_n_u32(bits as u32)),
                _ => cast(vdupq_n_u64(bits)),
            }
        }

        fn add<T: Lane>(a: Reg, b: Reg) -> Reg {
            by_lane!(T(a, b): U8 => vaddq_u8, U16 => vaddq_u16, U32 => vaddq_u32, U64 => vaddq_u64,
                F32 => vaddq_f32, _ => vaddq_f64)
        }

        fn sub<T: Lane>(a: Reg, b: Reg) -> Reg {
            by_lane!(T(a, b): U8 => vsubq_u8, U16 => vsubq_u16, U32 => vsubq_u32, U64 => vsubq_u64,
                F32 => vsubq_f32, _ => vsubq_f64)
        }

        fn mul<T: Lane>(a: Reg, b: Reg) -> Reg {
            by_lane!(T(a, b): U8 => vmulq_u8, U16 => vmulq_u16, U32 => vmulq_u32, U64 => mul_low_u64,
                F32 => vmulq_f32, _ => vmulq_f64)
        }

        fn and<T: Lane>(a: Reg, b: Reg) -> Reg { vandq_u8(a, b) }
        fn or<T: Lane>(a: Reg, b: Reg) -> Reg { vorrq_u8(a, b) }
        fn xor<T: Lane>(a: Reg, b: Reg) -> Reg { veorq_u8(a, b) }

        fn less<T: Lane>(a: Reg, b: Reg) -> Reg {
            by_lane!(T(a, b): U8 => vcltq_u8, U16 => vcltq_u16, U32 => vcltq_u32, U64 => vcltq_u64,
                F32 => vcltq_f32, _ => vcltq_f64)
        }

        fn equal<T: Lane>(a: Reg, b: Reg) -> Reg {
            by_lane!(T(a, b): U8 => vceqq_u8, U16 => vceqq_u16, U32 => vceqq_u32, U64 => vceqq_u64,
                F32 => vceqq_f32, _ => vceqq_f64)
        }

        fn select<T: Lane>(mask: Reg, yes: Reg, no: Reg) -> Reg { vbslq_u8(mask, yes, no) }

        fn zip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
            [
                by_lane!(T(a, b): U8 => vzip1q_u8, U16 => vzip1q_u16, U32 | F32 => vzip1q_u32, _ => vzip1q_u64),
                by_lane!(T(a, b): U8 => vzip2q_u8, U16 => vzip2q_u16, U32 | F32 => vzip2q_u32, _ => vzip2q_u64),
            ]
        }

        fn unzip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
            [
                by_lane!(T(a, b): U8 => vuzp1q_u8, U16 => vuzp1q_u16, U32 | F32 => vuzp1q_u32, _ => vuzp1q_u64),
                by_lane!(T(a, b): U8 => vuzp2q_u8, U16 => vuzp2q_u16, U32 | F32 => vuzp2q_u32, _ => vuzp2q_u64),
            ]
        }

        fn min<T: IntLane>(a: Reg, b: Reg) -> Reg {
            match T::KIND {
                U64 => vbslq_u8(cast(vcltq_u64(cast(a), cast(b))), a, b),
                _ => by_lane!(T(a, b): U8 => vminq_u8, U16 => vminq_u16, _ => vminq_u32),
            }
        }

        fn max<T: IntLane>(a: Reg, b: Reg) -> Reg {
            match T::KIND {
                U64 => vbslq_u8(cast(vcltq_u64(cast(a), cast(b))), b, a),
                _ => by_lane!(T(a, b): U8 => vmaxq_u8, U16 => vmaxq_u16, _ => vmaxq_u32),
            }
        }

        fn shl<T: IntLane>(a: Reg, count: u32) -> Reg { shift::<T>(a, count as i8) }
        fn shr<T: IntLane>(a: Reg, count: u32) -> Reg { shift::<T>(a, -(count as i8)) }

        fn mul_high<T: IntLane>(a: Reg, b: Reg) -> Reg {
            if T::KIND == U64 {
                return cast(mul_high_u64(cast(a), cast(b)));
            }
            let first: Reg = by_lane!(T(vget_low_u8(a), vget_low_u8(b)):
                U8 => vmull_u8, U16 => vmull_u16, _ => vmull_u32);
            let second: Reg = by_lane!(T(a, b): U8 => vmull_high_u8, U16 => vmull_high_u16, _ => vmull_high_u32);
            by_lane!(T(first, second): U8 => vuzp2q_u8, U16 => vuzp2q_u16, _ => vuzp2q_u32)
        }

        fn mul_low_halves(a: Reg, b: Reg) -> Reg { cast(vmull_u32(vmovn_u64(cast(a)), vmovn_u64(cast(b)))) }
        fn join_low_halves(even: Reg, odd: Reg) -> Reg { cast(vtrn1q_u32(cast(even), cast(odd))) }
        fn join_high_halves(even: Reg, odd: Reg) -> Reg { cast(vtrn2q_u32(cast(even), cast(odd))) }

        fn floor<T: FloatLane>(a: Reg) -> Reg { by_lane!(T(a): F32 => vrndmq_f32, _ => vrndmq_f64) }
        fn round<T: FloatLane>(a: Reg) -> Reg { by_lane!(T(a): F32 => vrndnq_f32, _ => vrndnq_f64) }

        fn mul_add<T: FloatLane>(a: Reg, b: Reg, c: Reg) -> Reg {
            by_lane!(T(c, a, b): F32 => vfmaq_f32, _ => vfmaq_f64)
        }
    }
}

/// Shifts left by a signed count, which the instruction reads from the low byte of each lane.
#[inline]
#[target_feature(enable = "neon")]
fn shift<T: IntLane>(a: Reg, count: i8) -> Reg {
    match T::KIND {
        U8 => vshlq_u8(a, vdupq_n_s8(count)),
        U16 => cast(vshlq_u16(cast(a), vdupq_n_s16(count.into()))),
        U32 => cast(vshlq_u32(cast(a), vdupq_n_s32(count.into()))),
        _ => cast(vshlq_u64(cast(a), vdupq_n_s64(count.into()))),
    }
}

#[inline]
#[target_feature(enable = "neon")]
fn mul_low_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    let cross = vpaddlq_u32(vmulq_u32(cast(a), vrev64q_u32(cast(b))));
    vmlal_u32(vshlq_n_u64::<32>(cross), vmovn_u64(a), vmovn_u64(b))
}

#[inline]
#[target_feature(enable = "neon")]
fn mul_high_u64(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
    let (a_low, a_high) = (vmovn_u64(a), vshrn_n_u64::<32>(a));
    let (b_low, b_high) = (vmovn_u64(b), vshrn_n_u64::<32>(b));
    let first = vmlal_u32(vshrq_n_u64::<32>(vmull_u32(a_low, b_low)), a_high, b_low);
    let second = vmlal_u32(vandq_u64(first, vdupq_n_u64(0xffff_ffff)), a_low, b_high);
    vmlal_u32(
        vsraq_n_u64::<32>(vshrq_n_u64::<32>(first), second),
        a_high,
        b_high,
    )
}
