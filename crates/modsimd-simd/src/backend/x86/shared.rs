//! Primitives that read the same at several register widths.

/// What SSE4.2, AVX2 and AVX-512 have in common.
macro_rules! every_width {
    ($features:tt) => {
        primitives! { $features;
            fn splat<T: Lane>(value: T) -> Reg {
                let bits = value.to_pattern();
                match size_of::<T>() {
                    1 => set1_epi8(bits as i8),
                    2 => set1_epi16(bits as i16),
                    4 => set1_epi32(bits as i32),
                    _ => set1_epi64(bits as i64),
                }
            }

            fn add<T: Lane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => add_epi8(a, b),
                    U16 => add_epi16(a, b),
                    U32 => add_epi32(a, b),
                    U64 => add_epi64(a, b),
                    F32 => cast(add_ps(cast(a), cast(b))),
                    _ => cast(add_pd(cast(a), cast(b))),
                }
            }

            fn sub<T: Lane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => sub_epi8(a, b),
                    U16 => sub_epi16(a, b),
                    U32 => sub_epi32(a, b),
                    U64 => sub_epi64(a, b),
                    F32 => cast(sub_ps(cast(a), cast(b))),
                    _ => cast(sub_pd(cast(a), cast(b))),
                }
            }

            fn mul<T: Lane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => {
                        let odd = mullo_epi16(srli_epi16::<8>(a), and_si(b, set1_epi16(!0xff)));
                        or_si(and_si(mullo_epi16(a, b), set1_epi16(0xff)), odd)
                    }
                    U16 => mullo_epi16(a, b),
                    U32 => mullo_epi32(a, b),
                    U64 => mullo_epi64(a, b),
                    F32 => cast(mul_ps(cast(a), cast(b))),
                    _ => cast(mul_pd(cast(a), cast(b))),
                }
            }

            fn and<T: Lane>(a: Reg, b: Reg) -> Reg { and_si(a, b) }
            fn or<T: Lane>(a: Reg, b: Reg) -> Reg { or_si(a, b) }
            fn xor<T: Lane>(a: Reg, b: Reg) -> Reg { xor_si(a, b) }

            fn min<T: IntLane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => min_epu8(a, b),
                    U16 => min_epu16(a, b),
                    U32 => min_epu32(a, b),
                    _ => min_epu64(a, b),
                }
            }

            fn max<T: IntLane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => max_epu8(a, b),
                    U16 => max_epu16(a, b),
                    U32 => max_epu32(a, b),
                    _ => max_epu64(a, b),
                }
            }

            fn shl<T: IntLane>(a: Reg, count: u32) -> Reg {
                let bits = _mm_cvtsi32_si128(count as i32);
                match T::KIND {
                    U8 => and_si(sll_epi16(a, bits), set1_epi8((u8::MAX << count) as i8)),
                    U16 => sll_epi16(a, bits),
                    U32 => sll_epi32(a, bits),
                    _ => sll_epi64(a, bits),
                }
            }

            fn shr<T: IntLane>(a: Reg, count: u32) -> Reg {
                let bits = _mm_cvtsi32_si128(count as i32);
                match T::KIND {
                    U8 => and_si(srl_epi16(a, bits), set1_epi8((u8::MAX >> count) as i8)),
                    U16 => srl_epi16(a, bits),
                    U32 => srl_epi32(a, bits),
                    _ => srl_epi64(a, bits),
                }
            }

            fn mul_high<T: IntLane>(a: Reg, b: Reg) -> Reg {
                // A shuffle and not a shift: it vanishes when the operand is a splat.
                let (a_odd, b_odd) = (shuffle_epi32::<0xf5>(a), shuffle_epi32::<0xf5>(b));
                match T::KIND {
                    U8 => {
                        let (low, high) = (set1_epi16(0xff), set1_epi16(!0xff));
                        let even = mullo_epi16(and_si(a, low), and_si(b, low));
                        let odd = mulhi_epu16(and_si(a, high), and_si(b, high));
                        or_si(srli_epi16::<8>(even), and_si(odd, high))
                    }
                    U16 => mulhi_epu16(a, b),
                    U32 => high_halves(mul_epu32(a, b), mul_epu32(a_odd, b_odd)),
                    _ => {
                        let first = add_epi64(mul_epu32(a_odd, b), srli_epi64::<32>(mul_epu32(a, b)));
                        let second = add_epi64(mul_epu32(a, b_odd), and_si(first, set1_epi64(0xffff_ffff)));
                        let carries = add_epi64(srli_epi64::<32>(first), srli_epi64::<32>(second));
                        add_epi64(mul_epu32(a_odd, b_odd), carries)
                    }
                }
            }

            fn mul_low_halves(a: Reg, b: Reg) -> Reg { mul_epu32(a, b) }
            fn join_low_halves(even: Reg, odd: Reg) -> Reg { blend_odd(even, shuffle_epi32::<0xa0>(odd)) }
            fn join_high_halves(even: Reg, odd: Reg) -> Reg { high_halves(even, odd) }

            fn floor<T: FloatLane>(a: Reg) -> Reg {
                const MODE: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;
                match T::KIND {
                    F32 => cast(round_ps::<MODE>(cast(a))),
                    _ => cast(round_pd::<MODE>(cast(a))),
                }
            }

            fn round<T: FloatLane>(a: Reg) -> Reg {
                const MODE: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
                match T::KIND {
                    F32 => cast(round_ps::<MODE>(cast(a))),
                    _ => cast(round_pd::<MODE>(cast(a))),
                }
            }
        }
    };
}

/// The fused product of AVX2 and AVX-512.
macro_rules! fused {
    ($features:tt) => {
        primitives! { $features;
            fn mul_add<T: FloatLane>(a: Reg, b: Reg, c: Reg) -> Reg {
                match T::KIND {
                    F32 => cast(fmadd_ps(cast(a), cast(b), cast(c))),
                    _ => cast(fmadd_pd(cast(a), cast(b), cast(c))),
                }
            }
        }
    };
}

/// What SSE4.2 and AVX2 have in common: masks are vectors, and shuffles stay within 128 bits.
macro_rules! below_avx512 {
    ($features:tt) => {
        primitives! { $features;
            fn less<T: Lane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => cmpgt_epi8(xor_si(b, set1_epi8(i8::MIN)), xor_si(a, set1_epi8(i8::MIN))),
                    U16 => cmpgt_epi16(xor_si(b, set1_epi16(i16::MIN)), xor_si(a, set1_epi16(i16::MIN))),
                    U32 => cmpgt_epi32(xor_si(b, set1_epi32(i32::MIN)), xor_si(a, set1_epi32(i32::MIN))),
                    U64 => cmplt_epu64(a, b),
                    F32 => cast(cmplt_ps(cast(a), cast(b))),
                    _ => cast(cmplt_pd(cast(a), cast(b))),
                }
            }

            fn equal<T: Lane>(a: Reg, b: Reg) -> Reg {
                match T::KIND {
                    U8 => cmpeq_epi8(a, b),
                    U16 => cmpeq_epi16(a, b),
                    U32 => cmpeq_epi32(a, b),
                    U64 => cmpeq_epi64(a, b),
                    F32 => cast(cmpeq_ps(cast(a), cast(b))),
                    _ => cast(cmpeq_pd(cast(a), cast(b))),
                }
            }

            fn select<T: Lane>(mask: Reg, yes: Reg, no: Reg) -> Reg { blendv_epi8(no, yes, mask) }

            fn mask_any<T: Lane>(mask: Reg) -> bool { movemask_epi8(mask) != 0 }

            fn unless_negative<T: IntLane>(a: Reg, larger: Reg) -> Reg {
                match T::KIND {
                    U8 => min_epu8(a, larger),
                    U16 => min_epu16(a, larger),
                    U32 => min_epu32(a, larger),
                    _ => cast(blendv_pd(cast(a), cast(larger), cast(a))),
                }
            }

            fn zip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
                match size_of::<T>() {
                    1 => zip_blocks(unpacklo_epi8(a, b), unpackhi_epi8(a, b)),
                    2 => zip_blocks(unpacklo_epi16(a, b), unpackhi_epi16(a, b)),
                    4 => zip_blocks(unpacklo_epi32(a, b), unpackhi_epi32(a, b)),
                    _ => zip_blocks(unpacklo_epi64(a, b), unpackhi_epi64(a, b)),
                }
            }

            fn unzip<T: Lane>(a: Reg, b: Reg) -> [Reg; 2] {
                let [a, b] = zip_blocks(a, b);
                match size_of::<T>() {
                    1 => [
                        packus_epi16(and_si(a, set1_epi16(0xff)), and_si(b, set1_epi16(0xff))),
                        packus_epi16(srli_epi16::<8>(a), srli_epi16::<8>(b)),
                    ],
                    2 => [
                        packus_epi32(and_si(a, set1_epi32(0xffff)), and_si(b, set1_epi32(0xffff))),
                        packus_epi32(srli_epi32::<16>(a), srli_epi32::<16>(b)),
                    ],
                    4 => [cast(shuffle_ps::<0x88>(cast(a), cast(b))), cast(shuffle_ps::<0xdd>(cast(a), cast(b)))],
                    _ => [unpacklo_epi64(a, b), unpackhi_epi64(a, b)],
                }
            }
        }
    };
}

/// What AVX-512 does in one instruction.
macro_rules! missing_instructions {
    ($features:tt) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn high_halves(even: Reg, odd: Reg) -> Reg {
            blend_odd(shuffle_epi32::<0xf5>(even), odd)
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn mullo_epi64(a: Reg, b: Reg) -> Reg {
            let cross = add_epi64(
                mul_epu32(shuffle_epi32::<0xf5>(a), b),
                mul_epu32(a, shuffle_epi32::<0xf5>(b)),
            );
            add_epi64(mul_epu32(a, b), slli_epi64::<32>(cross))
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn cmplt_epu64(a: Reg, b: Reg) -> Reg {
            cmpgt_epi64(
                xor_si(b, set1_epi64(i64::MIN)),
                xor_si(a, set1_epi64(i64::MIN)),
            )
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn min_epu64(a: Reg, b: Reg) -> Reg {
            blendv_epi8(b, a, cmplt_epu64(a, b))
        }

        #[inline]
        #[target_feature(enable = $features)]
        fn max_epu64(a: Reg, b: Reg) -> Reg {
            blendv_epi8(a, b, cmplt_epu64(a, b))
        }
    };
}

/// `mulhi_epu16`. LLVM sees the intrinsic as a wide product, and packs and unpacks around it once an
/// operand's widening has been moved out of a loop.
macro_rules! high_product_16 {
    ($features:tt, $class:ident, $instruction:literal) => {
        #[inline]
        #[target_feature(enable = $features)]
        fn mulhi_epu16(mut a: Reg, b: Reg) -> Reg {
            // SAFETY: the instruction belongs to `$features`, and touches only these registers.
            unsafe {
                std::arch::asm!(
                    $instruction,
                    a = inout($class) a,
                    b = in($class) b,
                    options(pure, nomem, nostack, preserves_flags)
                );
            }
            a
        }
    };
}

pub(super) use {below_avx512, every_width, fused, high_product_16, missing_instructions};
