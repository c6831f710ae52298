//! Table 7: products by a fixed multiplicand.

use super::cells::{
    NONE, Operands, Size, by_spare, by_width, by_width_with_double, columns, goals, lanewise_fn,
    modulus, vector_rows,
};
use super::sums::SIZES;
use crate::{Comparison, Contender, Unit};
use modsimd_core::{Factor, FactorHalf, Word};
use modsimd_simd::{Isa, Slices};

#[rustfmt::skip]
pub(super) fn table_7() -> Comparison<Size> {
    let table = Comparison::table(7, "Modular product for a fixed multiplicand", Unit::Cycles)
        .columns("n, m", columns(&SIZES))
        .ours("Padded Barrett", |size, _| padded(size));
    goals(vector_rows(table, vector), Some("paper: AVX Barrett"), plain)
        .paper("Padded Barrett", &[3.0, 3.0, 3.0, 3.0, 3.9, 3.8, 3.9, 8.3, 36.0, 110.0])
        .paper("SSE Barrett", &[0.59, 0.59, 0.52, 1.9, 1.8, 4.6, NONE, NONE, NONE, NONE])
        .paper("AVX Barrett", &[0.38, 0.39, 0.36, 0.94, 1.1, 2.4, NONE, NONE, NONE, NONE])
        .note("The 64-bit vector cells are `Slices`, which takes scalar code where that is faster.")
}

/// The multiplicand and the modulus.
fn constants<W: Word>(bits: u32) -> (W, W) {
    let p: W = modulus(bits);
    (p / W::from_u64(3), p)
}

/// Words of 8 and 16 bits are multiplied in 32.
fn padded(size @ (n, m): Size) -> Option<Contender> {
    if n < 32 {
        let (y, p) = constants::<u32>(m);
        let factor = FactorHalf::new(y, p).ok()?;
        return by_width!(n, W in [u8, u16] => {
            Operands::<W>::below(p).scalar(move |x, _| factor.mul(x.into()) as W)
        });
    }
    by_width!(n, W in [u32, u64, u128] => by_spare!(size, SPARE in [0; 1] => {
        let (y, p) = constants(m);
        let factor = Factor::<W, SPARE>::new(y, p).ok()?;
        Operands::below(p).scalar(move |x, _| factor.mul(x))
    }))
}

fn vector(size @ (n, m): Size, isa: Isa) -> Option<Contender> {
    if n == 64 {
        let (y, p) = constants::<u64>(m);
        let slices = Slices::new(p).ok()?.with_isa(isa);
        return Some(Operands::below(p).slices(move |a, _| slices.scale_assign(a, y)));
    }
    by_width!(n, W in [u8, u16, u32] => by_spare!(size, SPARE in [0; 1] => {
        let (y, p) = constants::<W>(m);
        let factor = Factor::new(y, p).ok()?;
        Operands::below(p).vector(isa, lanewise_fn!(factor: Factor<W, SPARE>, |x, _| factor.mul(x)))
    }))
}

/// Function 8.
fn plain((n, m): Size, isa: Isa) -> Option<Contender> {
    by_width_with_double!(n, W, L => {
        let ((y, p), wide) = (constants::<W>(m), |x: W| L::from(x));
        let psi = Factor::<W, 0>::new(y, p).ok()?.quotient();
        let quotient = move |x: W| ((wide(x) * wide(psi)) >> W::BITS) as W;
        if m < n {
            Operands::below(p).plain(isa, move |x: W, _| {
                let d = x.wrapping_mul(y).wrapping_sub(quotient(x).wrapping_mul(p));
                d.min(d.wrapping_sub(p))
            })
        } else {
            Operands::below(p).plain(isa, move |x: W, _| {
                let d = wide(x) * wide(y) - wide(quotient(x)) * wide(p);
                d.min(d.wrapping_sub(wide(p))) as W
            })
        }
    })
}
