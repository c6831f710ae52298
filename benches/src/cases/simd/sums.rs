//! Table 2: modular sums.

use super::cells::{
    NONE, Operands, Size, by_spare, by_width, columns, goals, lanewise_fn, modulus, vector_rows,
};
use crate::{Comparison, Contender, Unit};
use modsimd_core::{Barrett, Reduction as _};
use modsimd_simd::Isa;
use modsimd_simd::lanewise::Reduction as _;

/// Every width, with and without a spare bit.
pub(super) const SIZES: [Size; 10] = [
    (8, 7),
    (8, 8),
    (16, 15),
    (16, 16),
    (32, 31),
    (32, 32),
    (64, 63),
    (64, 64),
    (128, 127),
    (128, 128),
];

pub(super) fn table_2() -> Comparison<Size> {
    let table = Comparison::table(2, "Modular sum", Unit::Cycles)
        .columns("n, m", columns(&SIZES))
        .ours("Scalar", |size, _| scalar(size));
    goals(vector_rows(table, vector), Some("paper: AVX 2"), plain)
        .paper(
            "Scalar",
            &[2.3, 2.3, 2.4, 2.4, 2.4, 2.5, 2.6, 2.9, 12.0, 16.0],
        )
        .paper(
            "SSE 4.2",
            &[0.13, 0.20, 0.31, 0.45, 0.60, 0.86, 1.7, 2.0, NONE, NONE],
        )
        .paper(
            "AVX 2",
            &[0.081, 0.12, 0.16, 0.23, 0.31, 0.44, 1.1, 1.6, NONE, NONE],
        )
}

fn scalar(size: Size) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32, u64, u128] => by_spare!(size, SPARE in [0; 1] => {
        let r = Barrett::<W, SPARE>::new(modulus(size.1)).ok()?;
        Operands::below(r.modulus()).scalar(move |x, y| r.add(x, y))
    }))
}

fn vector(size: Size, isa: Isa) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32, u64] => by_spare!(size, SPARE in [0; 1] => {
        let r = Barrett::new(modulus(size.1)).ok()?;
        let add = lanewise_fn!(r: Barrett<W, SPARE>, |x, y| r.add(x, y));
        Operands::below(r.modulus()).vector(isa, add)
    }))
}

fn plain((n, m): Size, isa: Isa) -> Option<Contender> {
    by_width!(n, W in [u8, u16, u32, u64] => {
        let p: W = modulus(m);
        let operands = Operands::<W>::below(p);
        if m < n {
            operands.plain(isa, move |x, y| (x + y).min((x + y).wrapping_sub(p)))
        } else {
            operands.plain(isa, move |x, y| if x < p - y { x + y } else { x - (p - y) })
        }
    })
}
