//! The element-wise kernels on floats.

use super::plan::{BestReduction, Operation, Plan, Sum};
use super::products::products;
use crate::backend::streams::{Streams, map};
use crate::isa::Isa;
use crate::lane::FloatLane;
use crate::lanewise::{self, Reduction, numeric};
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;

#[inline(always)]
pub(super) fn apply<F: FloatLane>(
    isa: Isa,
    plan: &Plan<F>,
    operation: Operation<F>,
    streams: &Streams<F>,
) {
    isa.run(FloatKernel {
        plan,
        operation,
        streams,
    });
}

struct FloatKernel<'a, F: FloatLane> {
    plan: &'a Plan<F>,
    operation: Operation<F>,
    streams: &'a Streams<'a, F>,
}

impl<F: FloatLane> Kernel for FloatKernel<'_, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let p = Vector::splat(simd, F::from_word(self.plan.modulus.get()));
        let zero = Vector::zero(simd);
        let streams = self.streams;
        let (y, accumulates) = match self.operation {
            Operation::Sum(Sum::Add) => {
                return map!(simd, streams, |[a, b, _]| numeric::add(a, b, p));
            }
            Operation::Sum(Sum::Sub) => {
                return map!(simd, streams, |[a, b, _]| numeric::sub(a, b, p));
            }
            Operation::Sum(Sum::Neg) => {
                return map!(simd, streams, |[a, ..]| numeric::sub(zero, a, p));
            }
            Operation::FromWords => {
                return map!(simd, streams, |[a, ..]| numeric::from_words(a.cast()));
            }
            Operation::ToWords => {
                return map!(simd, streams, |[a, ..]| numeric::to_words(a).cast());
            }
            Operation::Mul { accumulates } => (None, accumulates),
            Operation::Scale { y, accumulates, .. } => (Some(y), accumulates),
        };
        match &self.plan.reduction {
            BestReduction::FloatUpward(r) => multiply(
                simd,
                lanewise::FloatUpward::splat(simd, r),
                y,
                accumulates,
                streams,
            ),
            BestReduction::FloatFull(r) => multiply(
                simd,
                lanewise::FloatFull::splat(simd, r),
                y,
                accumulates,
                streams,
            ),
            _ => unreachable!("a plan for floats holds a float reduction"),
        }
    }
}

/// `a · y`, or `a · b` if there is no `y`, plus `c` if it accumulates.
#[inline(always)]
fn multiply<S: Simd, R: Reduction<S>>(
    simd: S,
    r: R,
    y: Option<R::Lane>,
    accumulates: bool,
    streams: &Streams<R::Lane>,
) {
    let Some(y) = y else {
        return products(simd, r, accumulates, streams);
    };
    let y = Vector::splat(simd, y);
    map!(simd, streams, |[a, _, c]| {
        let product = r.mul(a, y);
        if accumulates {
            r.add(product, c)
        } else {
            product
        }
    });
}
