//! The low-degree extension of a matrix. `benches/peers` adds Plonky3 and the goal.

use modsimd_fft::{CosetLde, Scratch, TransformWord};

use crate::{Comparison, Contender, Unit, input};

/// The columns of the matrix.
pub const WIDTH: usize = 256;
/// The rows of the output for each row of the input.
pub const BLOWUP: usize = 2;

/// The input, row by row.
pub fn matrix(prime: u64, rows: usize) -> Vec<u64> {
    input::residues(rows * WIDTH, prime, 1)
}

/// A hash of each row of `values`. The harness would need gigabytes to compare them whole.
pub fn digest(values: &[impl Copy + Into<u64>]) -> Vec<u64> {
    let mix = |hash: u64, value: u64| {
        (hash ^ value)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
    };
    let hash = |row: &[_]| row.iter().copied().map(Into::into).fold(0, mix);
    values.chunks(WIDTH).map(hash).collect()
}

/// The extension onto the coset of `shift`, in bit-reversed order, as the target `lde-NAME`.
pub fn extension<W: TransformWord + Into<u64>>(name: &str, prime: W, shift: W) -> Comparison {
    let title = format!("Coset LDE of {WIDTH} columns mod {prime}, with blowup {BLOWUP}");
    Comparison::target(&format!("lde-{name}"), &title, Unit::Milliseconds)
        .sizes("rows", [1 << 12, 1 << 13, 1 << 14, 1 << 15, 1 << 16])
        .long_sizes([1 << 17, 1 << 18])
        .ours("modsimd", move |rows, isa| {
            let lde = CosetLde::new(prime, rows, BLOWUP, shift).and_then(|lde| lde.with_isa(isa));
            let lde = lde.expect("the prime has the roots");
            let values: Vec<W> = matrix(prime.into(), rows)
                .into_iter()
                .map(W::from_u64)
                .collect();
            let out = vec![W::ZERO; BLOWUP * values.len()];
            let mut scratch = Scratch::new();
            let run = move |out: &mut Vec<W>| {
                lde.extend_into(out, &values, WIDTH, &mut scratch)
                    .expect("the shapes agree")
            };
            Contender::new(out, run, |out| digest(out))
        })
}
