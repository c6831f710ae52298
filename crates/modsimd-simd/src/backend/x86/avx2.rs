//! The AVX2 back end.

use super::shared::{below_avx512, every_width, fused, high_product_16, missing_instructions};
use crate::backend::primitives::{Primitives, copy_prefix_in, copy_prefix_out, primitives, token};
use crate::lane::{FloatLane, IntLane, Lane, kind::*};
use bytemuck::{cast, pod_read_unaligned};
use std::arch::x86_64::*;
use std::arch::x86_64::{
    __m256i as Reg, _mm256_add_epi8 as add_epi8, _mm256_add_epi16 as add_epi16,
    _mm256_add_epi32 as add_epi32, _mm256_add_epi64 as add_epi64, _mm256_add_pd as add_pd,
    _mm256_add_ps as add_ps, _mm256_and_si256 as and_si, _mm256_blendv_epi8 as blendv_epi8,
    _mm256_blendv_pd as blendv_pd, _mm256_cmpeq_epi8 as cmpeq_epi8,
    _mm256_cmpeq_epi16 as cmpeq_epi16, _mm256_cmpeq_epi32 as cmpeq_epi32,
    _mm256_cmpeq_epi64 as cmpeq_epi64, _mm256_cmpgt_epi8 as cmpgt_epi8,
    _mm256_cmpgt_epi16 as cmpgt_epi16, _mm256_cmpgt_epi32 as cmpgt_epi32,
    _mm256_cmpgt_epi64 as cmpgt_epi64, _mm256_fmadd_pd as fmadd_pd, _mm256_fmadd_ps as fmadd_ps,
    _mm256_max_epu8 as max_epu8, _mm256_max_epu16 as max_epu16, _mm256_max_epu32 as max_epu32,
    _mm256_min_epu8 as min_epu8, _mm256_min_epu16 as min_epu16, _mm256_min_epu32 as min_epu32,
    _mm256_movemask_epi8 as movemask_epi8, _mm256_mul_epu32 as mul_epu32, _mm256_mul_pd as mul_pd,
    _mm256_mul_ps as mul_ps, _mm256_mullo_epi16 as mullo_epi16, _mm256_mullo_epi32 as mullo_epi32,
    _mm256_or_si256 as or_si, _mm256_packus_epi16 as packus_epi16,
    _mm256_packus_epi32 as packus_epi32, _mm256_round_pd as round_pd, _mm256_round_ps as round_ps,
    _mm256_set1_epi8 as set1_epi8, _mm256_set1_epi16 as set1_epi16,
    _mm256_set1_epi32 as set1_epi32, _mm256_set1_epi64x as set1_epi64,
    _mm256_shuffle_epi32 as shuffle_epi32, _mm256_shuffle_ps as shuffle_ps,
    _mm256_sll_epi16 as sll_epi16, _mm256_sll_epi32 as sll_epi32, _mm256_sll_epi64 as sll_epi64,
    _mm256_slli_epi64 as slli_epi64, _mm256_srl_epi16 as srl_epi16, _mm256_srl_epi32 as srl_epi32,
    _mm256_srl_epi64 as srl_epi64, _mm256_srli_epi16 as srli_epi16,
    _mm256_srli_epi32 as srli_epi32, _mm256_srli_epi64 as srli_epi64, _mm256_sub_epi8 as sub_epi8,
    _mm256_sub_epi16 as sub_epi16, _mm256_sub_epi32 as sub_epi32, _mm256_sub_epi64 as sub_epi64,
    _mm256_sub_pd as sub_pd, _mm256_sub_ps as sub_ps, _mm256_unpackhi_epi8 as unpackhi_epi8,
    _mm256_unpackhi_epi16 as unpackhi_epi16, _mm256_unpackhi_epi32 as unpackhi_epi32,
    _mm256_unpackhi_epi64 as unpackhi_epi64, _mm256_unpacklo_epi8 as unpacklo_epi8,
    _mm256_unpacklo_epi16 as unpacklo_epi16, _mm256_unpacklo_epi32 as unpacklo_epi32,
    _mm256_unpacklo_epi64 as unpacklo_epi64, _mm256_xor_si256 as xor_si,
};

token!(Avx2);

impl Primitives for Avx2 {
    type Register<T: Lane> = Reg;
    type Mask<T: Lane> = Reg;

    every_width!("avx2");
    below_avx512!("avx2");
    fused!("avx2,fma");

    primitives! { "avx2";
        fn zip_in_blocks(a: Reg, b: Reg) -> [Reg; 2] { [unpacklo_epi64(a, b), unpackhi_epi64(a, b)] }
        fn unzip_blocks(a: Reg, b: Reg) -> [Reg; 2] { zip_blocks(a, b) }

        fn repeat<T: Lane>(block: &[u8]) -> Reg {
            match block.len() {
                16 => _mm256_broadcastsi128_si256(pod_read_unaligned(block)),
                _ => pod_read_unaligned(block),
            }
        }

        fn load_partial<T: Lane>(bytes: &[u8]) -> Reg {
            if !can_mask::<T>(bytes) {
                return copy_prefix_in(bytes);
            }
            // SAFETY: the mask has a lane only for four bytes of the slice; no other byte is read.
            unsafe { _mm256_maskload_epi32(bytes.as_ptr().cast(), prefix_mask(bytes)) }
        }

        fn store_partial<T: Lane>(register: Reg, bytes: &mut [u8]) {
            if !can_mask::<T>(bytes) {
                return copy_prefix_out(register, bytes);
            }
            let mask = prefix_mask(bytes);
            // SAFETY: the mask has a lane only for four bytes of the slice; no other byte is written.
            unsafe { _mm256_maskstore_epi32(bytes.as_mut_ptr().cast(), mask, register) }
        }
    }
}

/// Whether a masked access to `bytes` is possible, and stays within a page that is mapped.
///
/// Lanes that are masked off may still fault: AMD's manual allows it, and QEMU does it. The address
/// of an empty slice may dangle.
#[inline(always)]
fn can_mask<T: Lane>(bytes: &[u8]) -> bool {
    const PAGE: usize = 4096;
    size_of::<T>() >= 4
        && !bytes.is_empty()
        && bytes.as_ptr().addr() % PAGE <= PAGE - size_of::<Reg>()
}

/// The 32-bit lanes that lie wholly within `bytes`.
#[inline]
#[target_feature(enable = "avx2")]
fn prefix_mask(bytes: &[u8]) -> Reg {
    let lanes = set1_epi32((bytes.len() / 4).min(8) as i32);
    cmpgt_epi32(lanes, _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7))
}

missing_instructions!("avx2");

high_product_16!("avx2", ymm_reg, "vpmulhuw {a}, {a}, {b}");

/// The even 32-bit lanes of `even` and the odd ones of `odd`.
#[inline]
#[target_feature(enable = "avx2")]
fn blend_odd(even: Reg, odd: Reg) -> Reg {
    _mm256_blend_epi32::<0xaa>(even, odd)
}

/// Interleaves blocks of 128 bits. It is its own inverse.
#[inline]
#[target_feature(enable = "avx2")]
fn zip_blocks(a: Reg, b: Reg) -> [Reg; 2] {
    [
        _mm256_permute2x128_si256::<0x20>(a, b),
        _mm256_permute2x128_si256::<0x31>(a, b),
    ]
}

/// SSE's names for the comparisons that AVX selects by a constant.
macro_rules! comparisons {
    ($($name:ident: $float:ty = $compare:expr;)*) => {$(
        #[inline]
        #[target_feature(enable = "avx2")]
        fn $name(a: $float, b: $float) -> $float {
            $compare(a, b)
        }
    )*};
}

comparisons! {
    cmplt_ps: __m256 = _mm256_cmp_ps::<_CMP_LT_OQ>;
    cmplt_pd: __m256d = _mm256_cmp_pd::<_CMP_LT_OQ>;
    cmpeq_ps: __m256 = _mm256_cmp_ps::<_CMP_EQ_OQ>;
    cmpeq_pd: __m256d = _mm256_cmp_pd::<_CMP_EQ_OQ>;
}
