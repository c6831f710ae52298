//! Tables 1, 4 and 9: the machine's own sums and products, with no modulus.

use super::cells::{Lanewise, NONE, Operands, Value, by_width, vector_loop, vector_rows};
use crate::{Comparison, Contender, Unit};
use modsimd_simd::{Isa, Lane, Simd};

pub(super) fn table_1() -> Comparison<u32> {
    integers::<false>(1, "Sum of vectors of integers")
        .paper("Scalar", &[1.6, 1.5, 1.7, 1.6, 4.0])
        .paper("SSE 4.2", &[0.075, 0.17, 0.34, 0.89, NONE])
        .paper("AVX 2", &[0.044, 0.093, 0.18, 0.59, NONE])
}

pub(super) fn table_4() -> Comparison<u32> {
    integers::<true>(4, "Product of integers")
        .paper("Scalar", &[1.8, 1.6, 1.6, 1.6, 5.3])
        .paper("SSE 4.2", &[0.20, 0.17, 0.55, NONE, NONE])
        .paper("AVX 2", &[0.11, 0.10, 0.27, NONE, NONE])
}

pub(super) fn table_9() -> Comparison<fn(Option<Isa>) -> Contender> {
    let columns: [(_, fn(_) -> _); 4] = [
        ("sum, f32", floats::<f32, false>),
        ("sum, f64", floats::<f64, false>),
        ("product, f32", floats::<f32, true>),
        ("product, f64", floats::<f64, true>),
    ];
    let table = Comparison::table(9, "Floating-point operations", Unit::Cycles)
        .columns("operation, type", columns)
        .ours("Scalar", |cell, _| cell(None));
    vector_rows(table, |cell, isa| Some(cell(Some(isa))))
        .paper("Scalar", &[1.1, 1.1, 1.1, 1.1])
        .paper("SSE", &[0.32, 1.0, 0.30, 1.0])
        .paper("AVX", &[0.19, 0.55, 0.16, 0.55])
}

fn integers<const MUL: bool>(number: u32, title: &str) -> Comparison<u32> {
    let table = Comparison::table(number, title, Unit::Cycles)
        .columns("n", [8, 16, 32, 64, 128].map(|n| (n.to_string(), n)))
        .ours("Scalar", |n, _| {
            by_width!(n, W in [u8, u16, u32, u64, u128] => Operands::<W>::below(W::MAX)
                .scalar(|x, y| if MUL { x.wrapping_mul(y) } else { x.wrapping_add(y) }))
        });
    vector_rows(
        table,
        |n, isa| by_width!(n, W in [u8, u16, u32, u64] => Operands::<W>::below(W::MAX).vector(isa, Native::<MUL>)),
    )
}

/// The operands are all 1, so that repeated products stay finite and normal.
fn floats<F: modsimd_simd::FloatLane + Value, const MUL: bool>(isa: Option<Isa>) -> Contender {
    let operands = Operands::<F>::below(2_u8);
    match isa {
        Some(isa) => operands.vector(isa, Native::<MUL>),
        None => operands.scalar(|x, y| if MUL { x * y } else { x + y }),
    }
}

#[derive(Clone, Copy)]
struct Native<const MUL: bool>;

impl<T: Lane, const MUL: bool> Lanewise<T> for Native<MUL> {
    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, a: &mut [T], b: &[T]) {
        vector_loop(
            simd,
            a,
            b,
            #[inline(always)]
            |x, y| if MUL { x * y } else { x + y },
        );
    }
}
