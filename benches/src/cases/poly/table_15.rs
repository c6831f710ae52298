//! Table 15: the product of polynomial matrices.

use modsimd_poly::{Auto, Context, Error, Matrix, Multiplier, Ring, Scratch};

use super::PRIME;
use crate::{Comparison, Contender, Unit, input};

/// The table, without its peers.
pub fn table() -> Comparison {
    let ring = |isa| Ring::new(PRIME).unwrap().with_isa(isa);
    let title = "Product of n × n polynomial matrices for degrees < 2^15 modulo 469762049";
    Comparison::table(15, title, Unit::Seconds)
        .sizes("n", [1, 2, 4, 8, 16])
        .long_sizes([32])
        .ours("modsimd", move |n, isa| contender(ring(isa), n))
        .ours("Naive", move |n, isa| {
            contender(ring(isa).with_multiplier(Naive), n)
        })
        .paper("Naive", &[0.0012, 0.098, 0.079, 0.65, 5.2, 40.0])
        .paper("FLINT", &[0.011, 0.086, 0.70, 5.6, 45.0, 361.0])
        .paper("Mathemagix", &[0.0012, 0.0067, 0.031, 0.15, 0.80, 4.7])
        .note("The paper's 0.098 for Naive at n = 2 is almost surely a misprint for 0.0098.")
}

/// The two matrices that every row multiplies.
pub fn operands(n: usize) -> [Matrix<u32>; 2] {
    let entry = |index: usize| input::residues(1 << 15, PRIME, index as u64);
    [0, n * n].map(|first| Matrix::from_fn(n, n, |i, j| entry(first + i * n + j)))
}

/// A matrix as large as the product, for a row to overwrite without faulting in fresh pages.
pub fn touched_output(n: usize) -> Matrix<u32> {
    Matrix::from_fn(n, n, |_, _| vec![1; (1 << 16) - 1])
}

/// The value of each entry at one point: whole results of 32 × 32 would take gigabytes to compare.
pub fn digest<W: Copy + Into<u64>>(entries: &[Vec<W>]) -> Vec<u64> {
    let horner = |value: u64, &c: &W| (value * 123_456_789 + c.into()) % u64::from(PRIME);
    let value = |entry: &Vec<W>| entry.iter().rev().fold(0, horner);
    entries.iter().map(value).collect()
}

/// Times [`Ring::mul_matrices_into`].
pub fn contender(ring: Ring<u32>, n: usize) -> Contender {
    let ([a, b], mut scratch) = (operands(n), Scratch::new());
    // The harness takes a first run of seconds as the figure, and the first touch of the scratch
    // can last that long. So it is touched here, as is the memory of the output.
    let mut run =
        move |out: &mut Matrix<u32>| ring.mul_matrices_into(out, &a, &b, &mut scratch).unwrap();
    run(&mut touched_output(n));
    let out = touched_output(n);
    Contender::new(out, run, |out| digest(out.entries()))
}

/// Has only single products, so that matrices are multiplied entry by entry.
struct Naive;

impl Multiplier<u32> for Naive {
    fn mul_into(
        &self,
        out: &mut [u32],
        a: &[u32],
        b: &[u32],
        context: &mut Context<u32>,
    ) -> Result<(), Error> {
        Auto.mul_into(out, a, b, context)
    }
}
