//! Tables 3, 5 and 6: Barrett's product.

use super::cells::{
    NONE, Operands, Size, by_spare, by_width, by_width_with_double, columns, goals, lanewise_fn,
    modulus, vector_rows,
};
use crate::{Comparison, Contender, Unit};
use modsimd_core::{Barrett, BarrettHalf, Modulus, Reduction};
use modsimd_simd::lanewise::Reduction as _;
use modsimd_simd::{Isa, Slices};

/// The paper's table holds parameters, not times. Ours adds what a reduction costs under each.
pub(super) fn table_3() -> Comparison<u32> {
    let table = Comparison::table(
        3,
        "Barrett's parameters, and one scalar reduction",
        Unit::Cycles,
    )
    .columns("m at most", [("n - 2", 2), ("n - 1", 1), ("n", 0)]);
    let row = |table: Comparison<u32>, n| {
        table.ours(&format!("n = {n}"), move |spare, _| {
            reduction((n, n - spare))
        })
    };
    [8, 16, 32, 64, 128]
        .into_iter()
        .fold(table, row)
        .parameter("n - log2 α", &[2.0, 1.0, 0.0])
        .parameter("r - s", &[2.0, 1.0, 1.0])
        .parameter("t - n", &[1.0, 0.0, 0.0])
        .parameter("h", &[1.0, 2.0, 3.0])
        .note("The paper's rows are parameters; ours differ only for the moduli 1 and 2.")
}

#[rustfmt::skip]
pub(super) fn table_5() -> Comparison<Size> {
    let table = products(5, &[8, 16, 32]).ours("Padded Barrett", |size, _| padded(size));
    goals(vector_rows(table, vector), Some("paper: AVX Barrett"), plain)
        .paper("Naive", &[8.1, 8.1, 8.1, 8.1, 9.4, 10.0, 10.0, 10.0, 9.4, 23.0, 23.0, 23.0])
        .paper("Barrett", &[3.4, 8.5, 9.7, 13.0, 3.2, 6.2, 8.3, 10.0, 3.2, 6.1, 8.3, 10.6])
        .paper("Padded Barrett", &[3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 3.1, 5.9, NONE, NONE, NONE, NONE])
        .paper("SSE Barrett", &[0.78, 0.78, 0.86, 1.1, 0.76, 1.9, 2.4, 2.7, 2.3, 3.3, 3.6, 7.1])
        .paper("AVX Barrett", &[0.40, 0.40, 0.45, 0.54, 0.41, 1.0, 1.2, 1.4, 1.3, 1.8, 2.1, 4.0])
}

pub(super) fn table_6() -> Comparison<Size> {
    goals(vector_rows(products(6, &[64, 128]), slices), None, plain)
        .paper(
            "Naive",
            &[22.0, 91.0, 91.0, 91.0, 92.0, 520.0, 710.0, 500.0],
        )
        .paper(
            "Barrett",
            &[8.2, 15.0, 25.0, 32.0, 71.0, 98.0, 144.0, 154.0],
        )
        .note("The vector rows are `Slices`, which takes scalar code where that is faster.")
        .note("Past 64 bits there is no `%` for the product, so Naive doubles and adds.")
}

/// The half-size form and the three columns of Table 3, at each width.
fn products(number: u32, widths: &[u32]) -> Comparison<Size> {
    let sizes: Vec<_> = widths
        .iter()
        .flat_map(|&n| [n / 2 - 2, n - 2, n - 1, n].map(|m| (n, m)))
        .collect();
    Comparison::table(number, "Modular product", Unit::Cycles)
        .columns("n, m", columns(&sizes))
        .ours("Naive", |size, _| naive(size))
        .ours("Barrett", |size, _| scalar(size))
}

fn is_half((n, m): Size) -> bool {
    2 * m < n
}

/// The rows reduce different values, so they are not compared.
fn reduction(size: Size) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32, u64, u128] => by_spare!(size, SPARE in [0, 1; 2] => {
        let r = Barrett::<W, SPARE>::new(modulus(size.1)).ok()?;
        let operands = Operands::below(r.modulus() >> SPARE);
        operands.scalar(move |low, high| r.reduce_wide(low, high)).incomparable()
    }))
}

fn naive(size @ (n, m): Size) -> Option<Contender> {
    if is_half(size) {
        return by_width!(n, W in [u8, u16, u32, u64, u128] => {
            let p: W = modulus(m);
            Operands::<W>::below(p).scalar(move |x, y| x * y % p)
        });
    }
    if n == 128 {
        let r = Modulus::<u128>::new(modulus(m)).ok()?;
        let step = move |sum, x, bit: u128| r.add(r.add(sum, sum), x & bit.wrapping_neg());
        let mul = move |x, y: u128| (0..m).rev().fold(0, |sum, i| step(sum, x, y >> i & 1));
        return Some(Operands::below(r.get()).scalar(mul));
    }
    by_width_with_double!(n, W, L => {
        let p: W = modulus(m);
        Operands::<W>::below(p).scalar(move |x, y| (L::from(x) * L::from(y) % L::from(p)) as W)
    })
}

fn scalar(size: Size) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32, u64, u128] => {
        let p: W = modulus(size.1);
        if is_half(size) {
            let r = BarrettHalf::new(p).ok()?;
            Operands::below(p).scalar(move |x, y| r.mul(x, y))
        } else {
            by_spare!(size, SPARE in [0, 1; 2] => {
                let r = Barrett::<W, SPARE>::new(p).ok()?;
                Operands::below(p).scalar(move |x, y| r.mul(x, y))
            })
        }
    })
}

/// Narrow words, multiplied in 32 bits.
fn padded((n, m): Size) -> Option<Contender> {
    by_width!(n, W in [u8, u16] => {
        let p: u32 = modulus(m);
        let operands = Operands::<W>::below(p);
        if let Ok(r) = BarrettHalf::new(p) {
            operands.scalar(move |x, y| r.mul(x.into(), y.into()) as W)
        } else {
            let r = Barrett::<u32, 2>::new(p).ok()?;
            operands.scalar(move |x, y| r.mul(x.into(), y.into()) as W)
        }
    })
}

fn vector(size: Size, isa: Isa) -> Option<Contender> {
    by_width!(size.0, W in [u8, u16, u32] => {
        let p: W = modulus(size.1);
        if is_half(size) {
            let r = BarrettHalf::new(p).ok()?;
            Operands::below(p).vector(isa, lanewise_fn!(r: BarrettHalf<W>, |x, y| r.mul(x, y)))
        } else {
            by_spare!(size, SPARE in [0, 1; 2] => {
                let r = Barrett::new(p).ok()?;
                Operands::below(p).vector(isa, lanewise_fn!(r: Barrett<W, SPARE>, |x, y| r.mul(x, y)))
            })
        }
    })
}

fn slices((n, m): Size, isa: Isa) -> Option<Contender> {
    let p: u64 = (n == 64).then(|| modulus(m))?;
    let slices = Slices::new(p).ok()?.with_isa(isa);
    Some(Operands::below(p).slices(move |a, b| slices.mul_assign(a, b)))
}

/// Functions 6 and 7 on double words, narrowed wherever the bounds allow.
fn plain(size @ (n, m): Size, isa: Isa) -> Option<Contender> {
    by_width_with_double!(n, W, L => {
        let (p, wide) = (modulus::<W>(m), |x: W| L::from(x));
        let operands = Operands::<W>::below(p);
        if is_half(size) {
            let (q, r) = BarrettHalf::new(p).ok()?.reciprocal();
            operands.plain(isa, move |x, y| {
                x * y - (((wide(x * y) * wide(q)) >> W::BITS) as W >> (r - 1)) * p
            })
        } else {
            by_spare!(size, SPARE in [0, 1; 2] => {
                let (q, s) = Barrett::<W, SPARE>::new(p).ok()?.reciprocal();
                operands.plain(isa, move |x, y| {
                    let a = wide(x) * wide(y);
                    let b = if SPARE == 0 { a >> s } else { wide((a >> s) as W) };
                    let c = ((b * wide(q)) >> (W::BITS + SPARE / 2)) as W;
                    if SPARE == 2 {
                        let d = (a as W).wrapping_sub(c.wrapping_mul(p));
                        return d.min(d.wrapping_sub(p));
                    }
                    let correct = |d: L, _| d.min(d.wrapping_sub(wide(p)));
                    (SPARE..3).fold(a - wide(c) * wide(p), correct) as W
                })
            })
        }
    })
}
