//! Square matrices of words. `benches/peers` adds FLINT and the goal.

use crate::{Comparison, Contender, Unit, input, sizes};
use modsimd_simd::{IntLane, Scratch, Slices, Transpose};

/// The two operands of side `n`, row by row.
pub fn operands(n: usize, modulus: u64) -> [Vec<u64>; 2] {
    [1, 2].map(|seed| input::residues(n * n, modulus, seed))
}

/// The product modulo `modulus`, held in `W`, as the target `word-matrix-NAME`.
pub fn product<W: IntLane + Into<u128>>(name: &str, modulus: u64) -> Comparison {
    let name = format!("word-matrix-{name}");
    squares::<W>(&name, modulus, Unit::Milliseconds, sizes::powers(6..=10))
}

/// The same for each side from 2 to 16, as the target `small-word-matrix-NAME`.
pub fn small_product<W: IntLane + Into<u128>>(name: &str, modulus: u64) -> Comparison {
    let name = format!("small-word-matrix-{name}");
    squares::<W>(&name, modulus, Unit::Cycles, (2..=16).collect())
}

fn squares<W: IntLane + Into<u128>>(
    name: &str,
    modulus: u64,
    unit: Unit,
    sides: Vec<usize>,
) -> Comparison {
    Comparison::target(name, &format!("Matrix product mod {modulus}"), unit)
        .sizes("n", sides)
        .ours("modsimd", move |n, isa| {
            let slices = Slices::new(W::from_u64(modulus)).ok()?.with_isa(isa);
            let [a, b]: [Vec<W>; 2] =
                operands(n, modulus).map(|m| m.into_iter().map(W::from_u64).collect());
            let mut scratch = Scratch::new();
            let run = move |out: &mut Vec<W>| {
                slices
                    .mul_matrices_into(out, [n; 3], &a, &b, &mut scratch)
                    .expect("the shapes agree")
            };
            Some(Contender::new(vec![W::ZERO; n * n], run, Vec::clone))
        })
}

/// The transpose of `W` entries beside two nested loops, in cycles an entry.
pub(super) fn transpose<W: IntLane + Into<u128>>() -> Comparison {
    let matrix = |n: usize| {
        input::aligned(
            &(0..n * n)
                .map(|i| W::from_u64(i as u64))
                .collect::<Vec<_>>(),
        )
    };
    Comparison::target(&format!("transpose-{}", W::BITS), "Transpose", Unit::Cycles)
        .sizes("n", [16, 64, 100, 256, 1000, 1024])
        .ours("modsimd", move |n, isa| {
            let (input, transpose) = (matrix(n), Transpose::new(n, n).with_isa(isa));
            let run = move |out: &mut input::Aligned<W>| {
                transpose.apply_into(out, &input).expect("the shapes agree")
            };
            Contender::new(matrix(n), run, |out| out.to_vec()).per(n * n)
        })
        .peer("plain loops", move |n| {
            let input = matrix(n);
            let run = move |out: &mut input::Aligned<W>| {
                for (i, row) in out.chunks_exact_mut(n).enumerate() {
                    row.iter_mut()
                        .zip(input.chunks_exact(n))
                        .for_each(|(entry, from)| *entry = from[i]);
                }
            };
            Contender::new(matrix(n), run, |out| out.to_vec()).per(n * n)
        })
}
