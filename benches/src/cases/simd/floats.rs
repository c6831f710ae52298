//! Table 10: modular operations in floats.

use super::cells::{Operands, goals, lanewise_fn, modulus, vector_rows};
use crate::{Comparison, Contender, Unit};
use modsimd_core::{FloatFull, FloatHalf, FloatUpward, Reduction as _};
use modsimd_simd::Isa;
use modsimd_simd::lanewise::Reduction as _;

#[derive(Clone, Copy)]
pub(super) enum Row {
    Scalar,
    Vector(Isa),
    Plain(Isa),
}

type Column = fn(Row) -> Option<Contender>;

/// `$method` of `$reduction` at `$bits` bits, and its plain form in `x`, `y`, `p` and `u = 1 / p`.
macro_rules! column {
    ($reduction:ident<$float:ty>::$method:ident, $bits:literal, $plain:ident) => {
        |row| {
            let r = $reduction::<$float>::new(modulus($bits)).ok()?;
            let operands = Operands::<$float>::below(r.modulus());
            let (p, u) = (r.modulus() as $float, r.reciprocal());
            Some(match row {
                Row::Scalar => operands.scalar(move |x, y| r.$method(x, y)),
                Row::Plain(isa) => operands.plain(isa, move |x, y| plain!($plain, x, y, p, u)),
                Row::Vector(isa) => {
                    let f = lanewise_fn!(r: $reduction<$float>, |x, y| r.$method(x, y));
                    operands.vector(isa, f)
                }
            })
        }
    };
}

/// Functions 17, 15, 14 and 16, with the one correction that a nearest quotient needs.
macro_rules! plain {
    (sum, $x:ident, $y:ident, $p:ident, $u:ident) => {{
        let _ = $u;
        if $x + $y < $p { $x + $y } else { $x + $y - $p }
    }};
    (upward, $x:ident, $y:ident, $p:ident, $u:ident) => {
        (-($x * $y * $u).floor()).mul_add($p, $x * $y)
    };
    (half, $x:ident, $y:ident, $p:ident, $u:ident) => {{
        let d = (-($x * $y * $u).round_ties_even()).mul_add($p, $x * $y);
        if d < 0.0 { d + $p } else { d }
    }};
    (full, $x:ident, $y:ident, $p:ident, $u:ident) => {{
        let h = $x * $y;
        let d = (-(h * $u).round_ties_even()).mul_add($p, h) + $x.mul_add($y, -h);
        if d < 0.0 { d + $p } else { d }
    }};
}

pub(super) fn table_10() -> Comparison<Column> {
    let columns: [(_, Column); 7] = [
        ("+ f32, 21", column!(FloatFull<f32>::add, 21, sum)),
        ("+ f64, 50", column!(FloatFull<f64>::add, 50, sum)),
        ("× f32, 11", column!(FloatUpward<f32>::mul, 11, upward)),
        ("× f32, 21", column!(FloatFull<f32>::mul, 21, full)),
        ("× f64, 25", column!(FloatUpward<f64>::mul, 25, upward)),
        ("× f64, 26", column!(FloatHalf<f64>::mul, 26, half)),
        ("× f64, 50", column!(FloatFull<f64>::mul, 50, full)),
    ];
    let table = Comparison::table(10, "Modular operations in floats", Unit::Cycles)
        .columns("operation, type, m", columns)
        .ours("Scalar", |column, _| column(Row::Scalar));
    let table = vector_rows(table, |column, isa| column(Row::Vector(isa)));
    goals(table, Some("paper: AVX & FMA"), |column, isa| column(Row::Plain(isa)))
        .paper("Scalar", &[2.0, 2.1, 4.7, 8.1, 4.7, 6.4, 7.5])
        .paper("SSE & FMA", &[0.60, 1.3, 1.0, 1.5, 2.0, 2.8, 3.0])
        .paper("AVX & FMA", &[0.33, 0.75, 0.54, 0.8, 1.2, 1.8, 1.9])
        .note("Our Scalar and SSE 4.2 rows have no FMA: at 21 and 50 bits they take remainders in integers.")
}
