//! Thin word matrices cost at most three times a yardstick: a plain loop over slice operations.

use crate::{Comparison, Contender, Goal, Unit, input};
use modsimd_simd::{IntLane, Isa, Scratch, Slices};

type Shape = [usize; 3];
type Product<W> = fn(&Slices<W>, &mut [W], Shape, [&[W]; 2], &mut Scratch);

const SHAPES: [(&str, Shape); 6] = [
    ("1 × 12 × 32768", [1, 12, 32768]),
    ("1 × 1000 × 1000", [1, 1000, 1000]),
    ("1000 × 1 × 1000", [1000, 1, 1000]),
    ("1000 × 1000 × 1", [1000, 1000, 1]),
    ("1000 × 1000 × 2", [1000, 1000, 2]),
    ("32768 × 3 × 2", [32768, 3, 2]),
];

/// The products modulo `modulus`, held in `W`, as the target `thin-word-matrix-NAME`.
pub(super) fn product<W: IntLane + Into<u128>>(name: &str, modulus: u64) -> Comparison<Shape> {
    let title = format!("Thin matrix products mod {modulus}");
    let name = format!("thin-word-matrix-{name}");
    Comparison::target(&name, &title, Unit::Microseconds)
        .columns("shape", SHAPES)
        .ours("shape", move |shape, isa| {
            contender::<W>(
                modulus,
                shape,
                isa,
                |slices, out, shape, [a, b], scratch| {
                    let product = slices.mul_matrices_into(out, shape, a, b, scratch);
                    product.expect("the shapes agree");
                },
            )
        })
        .ours("yardstick", move |shape, isa| {
            contender::<W>(modulus, shape, isa, by_slices)
        })
        .goal(Goal::each(&["yardstick"], 1.0 / 3.0))
}

fn contender<W: IntLane + Into<u128>>(
    modulus: u64,
    shape @ [rows, inner, cols]: Shape,
    isa: Isa,
    product: Product<W>,
) -> Contender {
    let slices = Slices::new(W::from_u64(modulus)).expect("the modulus is not 0");
    let slices = slices.with_isa(isa);
    let [a, b]: [Vec<W>; 2] = [(rows * inner, 1), (inner * cols, 2)].map(|(len, seed)| {
        let entries = input::residues(len, modulus, seed);
        entries.into_iter().map(W::from_u64).collect()
    });
    let mut scratch = Scratch::new();
    let run = move |out: &mut Vec<W>| product(&slices, out, shape, [&a, &b], &mut scratch);
    Contender::new(vec![W::ZERO; rows * cols], run, Vec::clone)
}

/// Scaled rows of `b` if those are long, and otherwise dot products with its columns.
fn by_slices<W: IntLane>(
    slices: &Slices<W>,
    out: &mut [W],
    [_, inner, cols]: Shape,
    [a, b]: [&[W]; 2],
    _: &mut Scratch,
) {
    if cols >= inner {
        out.fill(W::ZERO);
        for (out, factors) in out.chunks_mut(cols).zip(a.chunks(inner)) {
            for (row, &factor) in b.chunks(cols).zip(factors) {
                slices.scale_add_assign(out, row, factor);
            }
        }
        return;
    }
    for j in 0..cols {
        let column: Vec<W> = b[j..].iter().step_by(cols).copied().collect();
        for (out, row) in out.chunks_mut(cols).zip(a.chunks(inner)) {
            out[j] = slices.dot(row, &column);
        }
    }
}
