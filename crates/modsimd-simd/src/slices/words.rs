//! The element-wise kernels on integers.

use super::plan::{BestReduction, Operation, Plan, Sum, multiplies_vectors};
use super::products::products;
use crate::backend::float_state::FloatUse;
use crate::backend::streams::{Streams, map};
use crate::isa::Isa;
use crate::lane::IntLane;
use crate::lanewise::bits50::Factor50;
use crate::lanewise::{self, Reduction as _, sum};
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use modsimd_core::{Factor, Reduction};

#[inline(always)]
pub(super) fn apply<T: IntLane>(
    isa: Isa,
    plan: &Plan<T>,
    operation: Operation<T>,
    streams: &Streams<T>,
) {
    match operation {
        Operation::Sum(sum) => isa.run(SumKernel {
            p: plan.modulus.get(),
            sum,
            streams,
        }),
        Operation::Mul { accumulates } => isa.run(ProductKernel {
            plan,
            accumulates,
            streams,
        }),
        Operation::Scale {
            y,
            accumulates,
            is_reduced,
        } => {
            isa.run(ScaleKernel {
                plan,
                y,
                accumulates,
                is_reduced,
                streams,
            });
        }
        Operation::FromWords | Operation::ToWords => unreachable!("only floats are converted"),
    }
}

struct SumKernel<'a, T> {
    p: T,
    sum: Sum,
    streams: &'a Streams<'a, T>,
}

impl<T: IntLane> Kernel for SumKernel<'_, T> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let has_spare_bit = self.p.leading_zeros() > 0;
        let (p, zero) = (Vector::splat(simd, self.p), Vector::zero(simd));
        let streams = self.streams;
        match (self.sum, has_spare_bit) {
            (Sum::Add, true) => map!(simd, streams, |[a, b, _]| sum::add::<T, S, 1>(a, b, p)),
            (Sum::Add, false) => map!(simd, streams, |[a, b, _]| sum::add::<T, S, 0>(a, b, p)),
            (Sum::Sub, true) => map!(simd, streams, |[a, b, _]| sum::sub::<T, S, 1>(a, b, p)),
            (Sum::Sub, false) => map!(simd, streams, |[a, b, _]| sum::sub::<T, S, 0>(a, b, p)),
            (Sum::Neg, _) => map!(simd, streams, |[a, ..]| a.equal(zero).select(zero, p - a)),
        }
    }
}

struct ProductKernel<'a, T: IntLane> {
    plan: &'a Plan<T>,
    accumulates: bool,
    streams: &'a Streams<'a, T>,
}

impl<T: IntLane> Kernel for ProductKernel<'_, T> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Finite.only_if(T::BITS == 64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let Self {
            plan,
            accumulates,
            streams,
        } = self;
        if const { T::BITS == 64 && S::HAS_FMA }
            && let BestReduction::Bits50(r) = &plan.reduction
        {
            return products(
                simd,
                lanewise::Bits50::splat(simd, r),
                accumulates,
                &streams.cast(),
            );
        }
        if const { !multiplies_vectors::<T, S>() } {
            return scalar_products(plan, accumulates, streams);
        }
        match &plan.reduction {
            BestReduction::TwoSpareBits(r) => products(
                simd,
                lanewise::Barrett::splat(simd, r),
                accumulates,
                streams,
            ),
            BestReduction::OneSpareBit(r) if const { T::BITS == 32 } => products(
                simd,
                lanewise::Barrett::splat(simd, r),
                accumulates,
                streams,
            ),
            BestReduction::NoSpareBit(r) => products(
                simd,
                lanewise::Barrett::splat(simd, r),
                accumulates,
                streams,
            ),
            _ => {
                let kept = all_ones_if(simd, accumulates);
                map!(simd, streams, |[a, b, c]| a * b + (c & kept));
            }
        }
    }
}

struct ScaleKernel<'a, T: IntLane> {
    plan: &'a Plan<T>,
    y: T,
    accumulates: bool,
    is_reduced: bool,
    streams: &'a Streams<'a, T>,
}

impl<T: IntLane> Kernel for ScaleKernel<'_, T> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Finite.only_if(T::BITS == 64);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let (y, modulus) = (self.y, &self.plan.modulus);
        if const { T::BITS == 64 && S::HAS_FMA }
            && self.is_reduced
            && let BestReduction::Bits50(r) = &self.plan.reduction
        {
            let factor = Factor50::splat(simd, r, y.to_u64());
            return self.scale::<S, 1>(
                simd,
                #[inline(always)]
                |a| factor.mul(a.cast()).cast(),
            );
        }
        if const { !multiplies_vectors::<T, S>() } {
            return self.scale_scalars();
        }
        if let Ok(factor) = Factor::<T, 1>::with_modulus(y, modulus) {
            let factor = lanewise::Factor::splat(simd, &factor);
            self.scale::<S, 1>(
                simd,
                #[inline(always)]
                |a| factor.mul(a),
            );
        } else if let Ok(factor) = Factor::<T, 0>::with_modulus(y, modulus) {
            let factor = lanewise::Factor::splat(simd, &factor);
            self.scale::<S, 0>(
                simd,
                #[inline(always)]
                |a| factor.mul(a),
            );
        } else {
            let (y, kept) = (Vector::splat(simd, y), all_ones_if(simd, self.accumulates));
            map!(simd, self.streams, |[a, _, c]| a * y + (c & kept));
        }
    }
}

impl<T: IntLane> ScaleKernel<'_, T> {
    #[inline(always)]
    fn scale<S: Simd, const SPARE: u32>(self, simd: S, mul: impl Fn(Vector<T, S>) -> Vector<T, S>) {
        let p = Vector::splat(simd, self.plan.modulus.get());
        let accumulates = self.accumulates;
        if const { T::BITS == 32 && SPARE == 1 } && !accumulates {
            // The body is so short that loop overhead matters, so unroll.
            return map!(simd, self.streams, unroll 4, |[a, ..]| mul(a));
        }
        map!(simd, self.streams, |[a, _, c]| {
            let product = mul(a);
            if accumulates {
                sum::add::<T, S, SPARE>(product, c, p)
            } else {
                product
            }
        });
    }

    #[inline(never)]
    fn scale_scalars(self) {
        let Self {
            y,
            accumulates,
            streams,
            ..
        } = self;
        let modulus = self.plan.modulus;
        let finish = |product, c| {
            if accumulates {
                modulus.add(product, c)
            } else {
                product
            }
        };
        if let Ok(factor) = Factor::<T, 1>::with_modulus(y, &modulus) {
            streams.map_scalar(|[a, _, c]| finish(factor.mul(a), c));
        } else if let Ok(factor) = Factor::<T, 0>::with_modulus(y, &modulus) {
            streams.map_scalar(|[a, _, c]| finish(factor.mul(a), c));
        } else {
            streams.map_scalar(|[a, _, c]| finish(a.wrapping_mul(y), c));
        }
    }
}

#[inline(never)]
fn scalar_products<T: IntLane>(plan: &Plan<T>, accumulates: bool, streams: &Streams<T>) {
    fn by<R: Reduction<Element: IntLane>>(r: R, accumulates: bool, streams: &Streams<R::Element>) {
        streams.map_scalar(|[a, b, c]| {
            let product = r.mul(a, b);
            if accumulates {
                r.add(product, c)
            } else {
                product
            }
        });
    }
    match plan.reduction {
        BestReduction::TwoSpareBits(r) if const { T::BITS == 64 } => by(r, accumulates, streams),
        _ => by(plan.modulus, accumulates, streams),
    }
}

#[inline(always)]
fn all_ones_if<T: IntLane, S: Simd>(simd: S, condition: bool) -> Vector<T, S> {
    Vector::splat(simd, if condition { T::MAX } else { T::ZERO })
}
