//! Table 8: Montgomery's product.

use super::cells::{
    NONE, Operands, Size, by_spare, by_width, by_width_with_double, columns, goals, lanewise_fn,
    modulus, vector_rows,
};
use super::sums::SIZES;
use crate::{Comparison, Contender, Unit};
use modsimd_core::{Montgomery, Reduction as _};
use modsimd_simd::lanewise::Reduction as _;
use modsimd_simd::{Isa, MontgomerySlices, Slices};

#[rustfmt::skip]
pub(super) fn table_8() -> Comparison<Size> {
    let table = Comparison::table(8, "Montgomery's product", Unit::Cycles)
        .columns("n, m", columns(&SIZES))
        .ours("Montgomery", |size, _| scalar(size));
    goals(vector_rows(table, vector), Some("paper: AVX Montgomery"), plain)
        .paper("Montgomery", &[6.0, 6.3, 5.3, 5.9, 5.3, 5.5, 7.4, 7.2, 92.0, 92.0])
        .paper("SSE Montgomery", &[0.75, 1.1, 2.2, 3.2, 3.4, 5.0, NONE, NONE, NONE, NONE])
        .paper("AVX Montgomery", &[0.41, 0.59, 1.2, 1.7, 1.8, 2.8, NONE, NONE, NONE, NONE])
        .note("The 64-bit vector cells are `MontgomerySlices`, which takes scalar code where that is faster.")
}

fn scalar(size: Size) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32, u64, u128] => by_spare!(size, SPARE in [0; 1] => {
        let r = Montgomery::<W, SPARE>::new(modulus(size.1)).ok()?;
        Operands::below(r.modulus()).scalar(move |x, y| r.mul(x, y))
    }))
}

fn vector(size @ (n, m): Size, isa: Isa) -> Option<Contender> {
    if n == 64 {
        let p: u64 = modulus(m);
        let slices = MontgomerySlices::new(Slices::new(p).ok()?.with_isa(isa)).ok()?;
        return Some(Operands::below(p).slices(move |a, b| slices.mul_assign(a, b)));
    }
    by_width!(n, W in [u8, u16, u32] => by_spare!(size, SPARE in [0; 1] => {
        let r = Montgomery::new(modulus(m)).ok()?;
        let mul = lanewise_fn!(r: Montgomery<W, SPARE>, |x, y| r.mul(x, y));
        Operands::below(r.modulus()).vector(isa, mul)
    }))
}

/// The same subtracting form as ours, which is cheaper than Function 13.
fn plain(size @ (n, m): Size, isa: Isa) -> Option<Contender> {
    by_width_with_double!(n, W, L => by_spare!(size, SPARE in [0; 1] => {
        let (p, wide) = (modulus::<W>(m), |x: W| L::from(x));
        let inverse = Montgomery::<W, 0>::new(p).ok()?.inverse();
        Operands::below(p).plain(isa, move |x: W, y| {
            let a = wide(x) * wide(y);
            let multiple = wide((a as W).wrapping_mul(inverse)) * wide(p);
            let (d, borrow) = ((a >> W::BITS) as W).overflowing_sub((multiple >> W::BITS) as W);
            match SPARE {
                0 if borrow => d.wrapping_add(p),
                0 => d,
                _ => d.min(d.wrapping_add(p)),
            }
        })
    }))
}
