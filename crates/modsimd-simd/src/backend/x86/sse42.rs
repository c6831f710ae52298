//! The SSE4.2 back end.

use super::shared::{below_avx512, every_width, high_product_16, missing_instructions};
use crate::backend::primitives::{Primitives, primitives, token};
use crate::lane::{FloatLane, IntLane, Lane, kind::*};
use bytemuck::cast;
use std::arch::x86_64::*;
use std::arch::x86_64::{
    __m128i as Reg, _mm_add_epi8 as add_epi8, _mm_add_epi16 as add_epi16,
    _mm_add_epi32 as add_epi32, _mm_add_epi64 as add_epi64, _mm_add_pd as add_pd,
    _mm_add_ps as add_ps, _mm_and_si128 as and_si, _mm_blendv_epi8 as blendv_epi8,
    _mm_blendv_pd as blendv_pd, _mm_cmpeq_epi8 as cmpeq_epi8, _mm_cmpeq_epi16 as cmpeq_epi16,
    _mm_cmpeq_epi32 as cmpeq_epi32, _mm_cmpeq_epi64 as cmpeq_epi64, _mm_cmpeq_pd as cmpeq_pd,
    _mm_cmpeq_ps as cmpeq_ps, _mm_cmpgt_epi8 as cmpgt_epi8, _mm_cmpgt_epi16 as cmpgt_epi16,
    _mm_cmpgt_epi32 as cmpgt_epi32, _mm_cmpgt_epi64 as cmpgt_epi64, _mm_cmplt_pd as cmplt_pd,
    _mm_cmplt_ps as cmplt_ps, _mm_max_epu8 as max_epu8, _mm_max_epu16 as max_epu16,
    _mm_max_epu32 as max_epu32, _mm_min_epu8 as min_epu8, _mm_min_epu16 as min_epu16,
    _mm_min_epu32 as min_epu32, _mm_movemask_epi8 as movemask_epi8, _mm_mul_epu32 as mul_epu32,
    _mm_mul_pd as mul_pd, _mm_mul_ps as mul_ps, _mm_mullo_epi16 as mullo_epi16,
    _mm_mullo_epi32 as mullo_epi32, _mm_or_si128 as or_si, _mm_packus_epi16 as packus_epi16,
    _mm_packus_epi32 as packus_epi32, _mm_round_pd as round_pd, _mm_round_ps as round_ps,
    _mm_set1_epi8 as set1_epi8, _mm_set1_epi16 as set1_epi16, _mm_set1_epi32 as set1_epi32,
    _mm_set1_epi64x as set1_epi64, _mm_shuffle_epi32 as shuffle_epi32,
    _mm_shuffle_ps as shuffle_ps, _mm_sll_epi16 as sll_epi16, _mm_sll_epi32 as sll_epi32,
    _mm_sll_epi64 as sll_epi64, _mm_slli_epi64 as slli_epi64, _mm_srl_epi16 as srl_epi16,
    _mm_srl_epi32 as srl_epi32, _mm_srl_epi64 as srl_epi64, _mm_srli_epi16 as srli_epi16,
    _mm_srli_epi32 as srli_epi32, _mm_srli_epi64 as srli_epi64, _mm_sub_epi8 as sub_epi8,
    _mm_sub_epi16 as sub_epi16, _mm_sub_epi32 as sub_epi32, _mm_sub_epi64 as sub_epi64,
    _mm_sub_pd as sub_pd, _mm_sub_ps as sub_ps, _mm_unpackhi_epi8 as unpackhi_epi8,
    _mm_unpackhi_epi16 as unpackhi_epi16, _mm_unpackhi_epi32 as unpackhi_epi32,
    _mm_unpackhi_epi64 as unpackhi_epi64, _mm_unpacklo_epi8 as unpacklo_epi8,
    _mm_unpacklo_epi16 as unpacklo_epi16, _mm_unpacklo_epi32 as unpacklo_epi32,
    _mm_unpacklo_epi64 as unpacklo_epi64, _mm_xor_si128 as xor_si,
};

token!(Sse42);

impl Primitives for Sse42 {
    type Register<T: Lane> = Reg;
    type Mask<T: Lane> = Reg;

    every_width!("sse4.2");
    below_avx512!("sse4.2");
}

missing_instructions!("sse4.2");

high_product_16!("sse4.2", xmm_reg, "pmulhuw {a}, {b}");

/// The even 32-bit lanes of `even` and the odd ones of `odd`.
#[inline]
#[target_feature(enable = "sse4.2")]
fn blend_odd(even: Reg, odd: Reg) -> Reg {
    _mm_blend_epi16::<0xcc>(even, odd)
}

/// Interleaves blocks of 128 bits, of which a register has only one.
#[inline]
fn zip_blocks(a: Reg, b: Reg) -> [Reg; 2] {
    [a, b]
}
