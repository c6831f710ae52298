//! The operands that every row uses, and our rows.

use modsimd_bigint::{Entry, Integers, Matrix, Scratch};

use crate::{Contender, input};

/// Two integers of the given numbers of bits.
pub fn operands([a_bits, b_bits]: [usize; 2]) -> (Vec<u64>, Vec<u64>) {
    (input::integer(a_bits, 1), input::integer(b_bits, 2))
}

/// A row for `mul_into(out, a, b)`.
pub fn product(
    bits: [usize; 2],
    mut mul_into: impl FnMut(&mut [u64], &[u64], &[u64]) + 'static,
) -> Contender {
    let (a, b) = operands(bits);
    Contender::new(
        vec![0; a.len() + b.len()],
        move |out| mul_into(out, &a, &b),
        Vec::clone,
    )
}

/// A row for `square_into(out, a)`.
pub fn square(bits: usize, mut square_into: impl FnMut(&mut [u64], &[u64]) + 'static) -> Contender {
    let a = input::integer(bits, 1);
    Contender::new(
        vec![0; 2 * a.len()],
        move |out| square_into(out, &a),
        Vec::clone,
    )
}

/// Our product, with warm scratch.
pub fn our_product(bits: [usize; 2], integers: Integers) -> Contender {
    let mut scratch = Scratch::new();
    product(bits, move |out, a, b| {
        integers.mul_into(out, a, b, &mut scratch).unwrap()
    })
}

/// Our square, with warm scratch.
pub fn our_square(bits: usize, integers: Integers) -> Contender {
    let mut scratch = Scratch::new();
    square(bits, move |out, a| {
        integers.square_into(out, a, &mut scratch).unwrap()
    })
}

/// Whether an integer is negative, and its magnitude.
pub type Signed = (bool, Vec<u64>);

/// Two `n × n` matrices whose entries have `bits` bits and either sign.
pub fn matrices(n: usize, bits: usize) -> [Vec<Signed>; 2] {
    let entry = |seed: usize| {
        let limbs = input::integer(bits, seed as u64);
        (limbs[0] & 1 == 1, limbs)
    };
    [0..n * n, n * n..2 * n * n].map(|seeds| seeds.map(entry).collect())
}

/// The sign of each entry and a hash of its limbs, since the largest results fill a gigabyte.
pub fn digest<'a>(entries: impl Iterator<Item = Entry<'a>>) -> Vec<u64> {
    let mix =
        |hash: u64, limb: &u64| (hash.rotate_left(23) ^ limb).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    entries
        .flat_map(|entry| {
            [
                entry.is_negative().into(),
                entry.magnitude().iter().fold(1, mix),
            ]
        })
        .collect()
}

/// Borrows the entries of a matrix.
pub fn entries(matrix: &[Signed]) -> Vec<Entry<'_>> {
    matrix
        .iter()
        .map(|(is_negative, limbs)| Entry::new(*is_negative, limbs))
        .collect()
}

/// Our matrix product, into a warm output and with warm scratch.
pub fn our_matrix_product(n: usize, bits: usize, integers: Integers) -> Contender {
    let ([a, b], mut scratch) = (matrices(n, bits), Scratch::new());
    let mut run = move |out: &mut Matrix| {
        integers
            .mul_matrices_into(out, [n; 3], &entries(&a), &entries(&b), &mut scratch)
            .unwrap();
    };
    // The output and the scratch trade buffers, so it takes two runs to touch all their pages.
    let mut out = Matrix::default();
    (0..2).for_each(|_| run(&mut out));
    Contender::new(out, run, |out| digest(out.entries()))
}

/// The same in one call, which allocates its result, and scratch beyond what the pool keeps.
pub fn our_matrix_call(n: usize, bits: usize) -> Contender {
    let [a, b] = matrices(n, bits);
    let run = move |last: &mut Matrix| {
        *last = Matrix::default();
        *last = Integers::new()
            .mul_matrices([n; 3], &entries(&a), &entries(&b))
            .unwrap();
    };
    Contender::new(Matrix::default(), run, |last| digest(last.entries()))
}
