//! The AVX-512 back end.

use super::shared::{every_width, fused, high_product_16};
use crate::backend::primitives::{Primitives, primitives, token};
use crate::lane::{FloatLane, IntLane, Lane, kind::*};
use bytemuck::{cast, pod_read_unaligned};
use std::arch::x86_64::*;
use std::arch::x86_64::{
    __m512i as Reg, _mm512_add_epi8 as add_epi8, _mm512_add_epi16 as add_epi16,
    _mm512_add_epi32 as add_epi32, _mm512_add_epi64 as add_epi64, _mm512_add_pd as add_pd,
    _mm512_add_ps as add_ps, _mm512_and_si512 as and_si, _mm512_fmadd_pd as fmadd_pd,
    _mm512_fmadd_ps as fmadd_ps, _mm512_max_epu8 as max_epu8, _mm512_max_epu16 as max_epu16,
    _mm512_max_epu32 as max_epu32, _mm512_max_epu64 as max_epu64, _mm512_min_epu8 as min_epu8,
    _mm512_min_epu16 as min_epu16, _mm512_min_epu32 as min_epu32, _mm512_min_epu64 as min_epu64,
    _mm512_mul_epu32 as mul_epu32, _mm512_mul_pd as mul_pd, _mm512_mul_ps as mul_ps,
    _mm512_mullo_epi16 as mullo_epi16, _mm512_mullo_epi32 as mullo_epi32,
    _mm512_mullo_epi64 as mullo_epi64, _mm512_or_si512 as or_si, _mm512_roundscale_pd as round_pd,
    _mm512_roundscale_ps as round_ps, _mm512_set1_epi8 as set1_epi8,
    _mm512_set1_epi16 as set1_epi16, _mm512_set1_epi32 as set1_epi32,
    _mm512_set1_epi64 as set1_epi64, _mm512_shuffle_epi32 as shuffle_epi32,
    _mm512_sll_epi16 as sll_epi16, _mm512_sll_epi32 as sll_epi32, _mm512_sll_epi64 as sll_epi64,
    _mm512_srl_epi16 as srl_epi16, _mm512_srl_epi32 as srl_epi32, _mm512_srl_epi64 as srl_epi64,
    _mm512_srli_epi16 as srli_epi16, _mm512_srli_epi64 as srli_epi64, _mm512_sub_epi8 as sub_epi8,
    _mm512_sub_epi16 as sub_epi16, _mm512_sub_epi32 as sub_epi32, _mm512_sub_epi64 as sub_epi64,
    _mm512_sub_pd as sub_pd, _mm512_sub_ps as sub_ps, _mm512_xor_si512 as xor_si,
};

token!(Avx512);

impl Primitives for Avx512 {
    type Register<T: Lane> = Reg;
    type Mask<T: Lane> = u64;

    every_width!("avx512f,avx512bw,avx512dq");
    fused!("avx512f");

    primitives! { "avx512f,avx512bw,avx512dq,avx512ifma,avx512vbmi,bmi2";
        fn less<T: Lane>(a: Reg, b: Reg) -> u64 {
            match T::KIND {
                U8 => _mm512_cmplt_epu8_mask(a, b),
                U16 => _mm512_cmplt_epu16_mask(a, b).into(),
                U32 => _mm512_cmplt_epu32_mask(a, b).into(),
                U64 => _mm512_cmplt_epu64_mask(a, b).into(),
                F32 => _mm512_cmplt_ps_mask(cast(a), cast(b)).into(),
                _ => _mm512_cmplt_pd_mask(cast(a), cast(b)).into(),
            }
        }

        fn equal<T: Lane>(a: Reg, b: Reg) -> u64 {
            match T::KIND {
                U8 => _mm512_cmpeq_epu8_mask(a, b),
                U16 => _mm512_cmpeq_epu16_mask(a, b).into(),
                U32 => _mm512_cmpeq_epu32_mask(a, b).into(),
                U64 => _mm512_cmpeq_epu64_mask(a, b).into(),
                F32 => _mm512_cmpeq_ps_mask(cast(a), cast(b)).into(),
                _ => _mm512_cmpeq_pd_mask(cast(a), cast(b)).into(),
            }
        }

        fn mask_and<T: Lane>(a: u64, b: u64) -> u64 { a & b }
        fn mask_or<T: Lane>(a: u64, b: u64) -> u64 { a | b }
        // This sets the bits past the last lane too, which `select` and `mask_any` drop.
        fn mask_not<T: Lane>(a: u64) -> u64 { !a }
        fn mask_any<T: Lane>(a: u64) -> bool { a << (64 - 64 / size_of::<T>()) != 0 }

        fn select<T: Lane>(mask: u64, yes: Reg, no: Reg) -> Reg {
            match size_of::<T>() {
                1 => _mm512_mask_blend_epi8(mask, no, yes),
                2 => _mm512_mask_blend_epi16(mask as u32, no, yes),
                4 => _mm512_mask_blend_epi32(mask as u16, no, yes),
                _ => _mm512_mask_blend_epi64(mask as u8, no, yes),
            }
        }

        fn zip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
            permute::<T>(a, b, const { pattern(size_of::<T>(), true) })
        }

        fn unzip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
            permute::<T>(a, b, const { pattern(size_of::<T>(), false) })
        }

        fn zip_in_blocks(a: Reg, b: Reg) -> [Reg; 2] {
            [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)]
        }

        fn unzip_blocks(a: Reg, b: Reg) -> [Reg; 2] {
            [_mm512_shuffle_i64x2::<0x88>(a, b), _mm512_shuffle_i64x2::<0xdd>(a, b)]
        }

        fn add_mul_low52(sum: Reg, a: Reg, b: Reg) -> Reg { _mm512_madd52lo_epu64(sum, a, b) }
        fn add_mul_high52(sum: Reg, a: Reg, b: Reg) -> Reg { _mm512_madd52hi_epu64(sum, a, b) }

        fn repeat<T: Lane>(block: &[u8]) -> Reg {
            match block.len() {
                16 => _mm512_broadcast_i32x4(pod_read_unaligned(block)),
                32 => _mm512_broadcast_i64x4(pod_read_unaligned(block)),
                _ => pod_read_unaligned(block),
            }
        }

        fn load_partial<T: Lane>(bytes: &[u8]) -> Reg {
            let mask = _bzhi_u64(u64::MAX, bytes.len().min(64) as u32);
            // SAFETY: the mask has a bit only for each byte of the slice; no other byte is read.
            unsafe { _mm512_maskz_loadu_epi8(mask, bytes.as_ptr().cast()) }
        }

        fn store_partial<T: Lane>(register: Reg, bytes: &mut [u8]) {
            let mask = _bzhi_u64(u64::MAX, bytes.len().min(64) as u32);
            // SAFETY: the mask has a bit only for each byte of the slice; no other byte is written.
            unsafe { _mm512_mask_storeu_epi8(bytes.as_mut_ptr().cast(), mask, register) }
        }
    }
}

high_product_16!("avx512f,avx512bw", zmm_reg, "vpmulhuw {a}, {a}, {b}");

/// The even 32-bit lanes of `even` and the odd ones of `odd`.
#[inline]
#[target_feature(enable = "avx512f")]
fn blend_odd(even: Reg, odd: Reg) -> Reg {
    _mm512_mask_blend_epi32(0xaaaa, even, odd)
}

/// The high halves of `even` in the even 32-bit lanes, and those of `odd` in the odd ones.
///
/// If it knew the mask, the compiler would make this a permutation of two registers, which has twice
/// the latency and half the throughput on Zen 5, and costs a transform a tenth of its speed.
#[inline]
#[target_feature(enable = "avx512f")]
fn high_halves(even: Reg, odd: Reg) -> Reg {
    let mut mask = 0x5555_u16;
    // SAFETY: there is no instruction.
    unsafe {
        std::arch::asm!("/* {0:x} */", inout(reg) mask, options(pure, nomem, nostack, preserves_flags))
    };
    _mm512_mask_shuffle_epi32::<0xf5>(odd, mask, even)
}

/// Picks each output lane from the lanes of `a` followed by those of `b`.
#[inline]
#[target_feature(enable = "avx512f,avx512bw,avx512vbmi")]
fn permute<T: Lane>(a: Reg, b: Reg, [low, high]: [[u8; 64]; 2]) -> [Reg; 2] {
    let (low, high) = (cast(low), cast(high));
    match size_of::<T>() {
        1 => [
            _mm512_permutex2var_epi8(a, low, b),
            _mm512_permutex2var_epi8(a, high, b),
        ],
        2 => [
            _mm512_permutex2var_epi16(a, low, b),
            _mm512_permutex2var_epi16(a, high, b),
        ],
        4 => [
            _mm512_permutex2var_epi32(a, low, b),
            _mm512_permutex2var_epi32(a, high, b),
        ],
        _ => [
            _mm512_permutex2var_epi64(a, low, b),
            _mm512_permutex2var_epi64(a, high, b),
        ],
    }
}

/// The indices with which [`permute`] zips or unzips lanes of `size` bytes.
const fn pattern(size: usize, zip: bool) -> [[u8; 64]; 2] {
    let lanes = 64 / size;
    let mut indices = [[0; 64]; 2];
    let mut i = 0;
    while i < 2 * lanes {
        let source = if zip {
            i / 2 + i % 2 * lanes
        } else {
            i % lanes * 2 + i / lanes
        };
        indices[i / lanes][i % lanes * size] = source as u8;
        i += 1;
    }
    indices
}
