//! One compiled copy of the kernels for each lane type, so that users do not instantiate them.

use super::plan::{Operation, Plan};
use super::{dot, floats, words};
use crate::backend::streams::Streams;
use crate::isa::Isa;
use crate::lane::{Lane, Layout, kind};
use bytemuck::cast_slice;
use modsimd_core::Word;

macro_rules! compile {
    ($($kind:pat => $lane:ty, $kernels:ident;)*) => {
        #[inline(always)]
        pub(super) fn apply<T: Lane>(isa: Isa, plan: &Plan<T>, operation: Operation<T>, streams: &Streams<T>) {
            match T::KIND {$(
                $kind => {
                    #[inline(never)]
                    fn apply(isa: Isa, plan: &Plan<$lane>, operation: Operation<$lane>, streams: &Streams<$lane>) {
                        $kernels::apply(isa, plan, operation, streams);
                    }
                    apply(isa, plan.as_type(), operation.as_type(), &streams.cast());
                }
            )*}
        }

        #[inline(always)]
        pub(super) fn dot<T: Lane>(isa: Isa, plan: &Plan<T>, a: &[T], b: &[T]) -> T {
            T::from_pattern(match T::KIND {$(
                $kind => {
                    #[inline(never)]
                    fn dot(isa: Isa, plan: &Plan<$lane>, a: &[$lane], b: &[$lane]) -> $lane {
                        dot::dots::<$lane, 1, false>(isa, &plan.modulus, [a], b)[0].to_u64() as $lane
                    }
                    dot(isa, plan.as_type(), cast_slice(a), cast_slice(b)).to_pattern()
                }
            )*})
        }
    };
}

compile! {
    kind::U8 => u8, words;
    kind::U16 => u16, words;
    kind::U32 => u32, words;
    kind::U64 => u64, words;
    kind::F32 => f32, floats;
    _ => f64, floats;
}
