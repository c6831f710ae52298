//! Sparse and uneven operands cost at most three times a yardstick: the same work, stated evenly.

use modsimd_bigint::{Entry, Integers};
use modsimd_poly::{Isa, Matrix, Ring, Scratch};
use modsimd_simd::Slices;
use std::hint::black_box;

use crate::{Comparison, Contender, Goal, Unit, input};

const PRIME: u32 = 998_244_353;
const LONG: usize = 1 << 20;

type Setup = fn(Isa) -> Contender;
type Call = fn(&Ring<u32>, &[u32], &[u32]) -> Result<Vec<u32>, modsimd_poly::Error>;
/// The length of the entry in a row and a column.
type Lens = fn(usize, usize) -> usize;

pub(super) fn polynomials() -> Comparison<[Setup; 2]> {
    let full: Setup = |isa| polynomial_matrices(isa, 128, [|_, _| 64; 2]);
    target(
        "uneven-polynomials",
        [
            (
                "triangular: full",
                [
                    |isa| polynomial_matrices(isa, 128, [|i, j| if i <= j { 64 } else { 0 }; 2]),
                    full,
                ],
            ),
            (
                "mixed lengths: full",
                [
                    |isa| polynomial_matrices(isa, 128, [|i, j| (7 * i + 13 * j) % 65; 2]),
                    full,
                ],
            ),
            (
                "diagonal: its products",
                [
                    |isa| polynomial_matrices(isa, 100, [|i, j| if i == j { 1000 } else { 0 }; 2]),
                    |isa| products(isa, 100, 1000),
                ],
            ),
            (
                "short diagonal: its products and result",
                [
                    |isa| polynomial_matrices(isa, 100, [|i, j| if i == j { 10 } else { 0 }; 2]),
                    diagonal_by_hand,
                ],
            ),
            (
                "banded: its products",
                [
                    |isa| {
                        polynomial_matrices(
                            isa,
                            100,
                            [|i, j| if i.abs_diff(j) <= 1 { 200 } else { 0 }; 2],
                        )
                    },
                    |isa| products(isa, 890, 200),
                ],
            ),
            (
                "8 blocks: each",
                [
                    |isa| {
                        polynomial_matrices(
                            isa,
                            128,
                            [|i, j| if i / 16 == j / 16 { 64 } else { 0 }; 2],
                        )
                        .per(8)
                    },
                    |isa| polynomial_matrices(isa, 16, [|_, _| 64; 2]),
                ],
            ),
            (
                "one row: its products",
                [
                    |isa| {
                        polynomial_matrices(
                            isa,
                            64,
                            [|i, _| if i == 5 { 64 } else { 0 }, |_, _| 64],
                        )
                    },
                    |isa| products(isa, 64 * 64, 64),
                ],
            ),
            ("zero ends: one pass", [zero_ends, one_pass]),
            (
                "cyclic, n = 1000: folded first",
                [
                    |isa| long(isa, |ring, a, b| ring.mul_cyclic(a, b, 1000)),
                    folded_first,
                ],
            ),
            (
                "cyclic, n = 3: folded first",
                [
                    |isa| long(isa, |ring, a, b| ring.mul_cyclic(a, b, 3)),
                    folded_first,
                ],
            ),
            (
                "middle coefficient: dot",
                [
                    |isa| long(isa, |ring, a, b| ring.mul_middle(a, b, LONG - 1..LONG)),
                    dot,
                ],
            ),
            ("cyclic coefficient: dot", [cyclic_coefficient, dot]),
            (
                "hint too small: mul",
                [
                    |isa| prepared(isa, 100_000, 200, 100_000),
                    |isa| prepared(isa, 100_000, 0, 100_000),
                ],
            ),
            (
                "hint too large: mul",
                [
                    |isa| prepared(isa, 20_000, 1 << 24, 500),
                    |isa| prepared(isa, 20_000, 0, 500),
                ],
            ),
        ],
    )
}

pub(super) fn integers() -> Comparison<[Setup; 2]> {
    let full: Setup = |isa| integer_matrices(isa, 512, [|_, _| 1; 2]);
    target(
        "uneven-integers",
        [
            (
                "left 30%: full",
                [
                    |isa| integer_matrices(isa, 512, [|_, j| usize::from(j < 154), |_, _| 1]),
                    full,
                ],
            ),
            (
                "triangular: full",
                [
                    |isa| integer_matrices(isa, 512, [|i, j| usize::from(i >= j); 2]),
                    full,
                ],
            ),
            (
                "scattered 20%: full",
                [
                    |isa| {
                        integer_matrices(
                            isa,
                            512,
                            [|i, j| usize::from((i * i + 3 * j * j + i * j) % 97 < 20); 2],
                        )
                    },
                    full,
                ],
            ),
            (
                "8 blocks: each",
                [
                    |isa| {
                        integer_matrices(
                            isa,
                            128,
                            [|i, j| if i / 16 == j / 16 { 100 } else { 0 }; 2],
                        )
                        .per(8)
                    },
                    |isa| integer_matrices(isa, 16, [|_, _| 100; 2]),
                ],
            ),
            (
                "diagonal: its products",
                [
                    |isa| {
                        integer_matrices(isa, 50, [|i, j| if i == j { 500 } else { 0 }; 2]).per(50)
                    },
                    |isa| prepared_integer(isa, 500, 0, 500),
                ],
            ),
            (
                "banded: its products",
                [
                    |isa| {
                        integer_matrices(
                            isa,
                            50,
                            [|i, j| if i.abs_diff(j) <= 1 { 100 } else { 0 }; 2],
                        )
                        .per(440)
                    },
                    |isa| prepared_integer(isa, 100, 0, 100),
                ],
            ),
            (
                "hint too small: mul",
                [
                    |isa| prepared_integer(isa, 100_000, 200, 100_000),
                    |isa| prepared_integer(isa, 100_000, 0, 100_000),
                ],
            ),
            (
                "hint too large: mul",
                [
                    |isa| prepared_integer(isa, 20_000, 1 << 24, 500),
                    |isa| prepared_integer(isa, 20_000, 0, 500),
                ],
            ),
        ],
    )
}

fn target<const N: usize>(name: &str, shapes: [(&str, [Setup; 2]); N]) -> Comparison<[Setup; 2]> {
    Comparison::target(name, "Sparse and unbalanced products", Unit::Microseconds)
        .columns("shape: yardstick", shapes)
        .ours("shape", |[shape, _], isa| shape(isa))
        .ours("yardstick", |[_, yardstick], isa| yardstick(isa))
        .goal(Goal::each(&["yardstick"], 1.0 / 3.0))
}

fn ring(isa: Isa) -> Ring<u32> {
    Ring::new(PRIME).unwrap().with_isa(isa)
}

pub(super) fn timed<T>(mut call: impl FnMut() -> T + 'static) -> Contender {
    Contender::unchecked(move || drop(black_box(call())))
}

fn polynomial_matrices(isa: Isa, n: usize, lens: [Lens; 2]) -> Contender {
    let [a, b] = lens.map(|len| {
        Matrix::from_fn(n, n, |i, j| {
            input::residues(len(i, j), PRIME, (i * n + j) as u64)
        })
    });
    let ring = ring(isa);
    timed(move || ring.mul_matrices(&a, &b).unwrap())
}

fn products(isa: Isa, count: usize, len: usize) -> Contender {
    let ([a, b], ring) = (
        [1, 2].map(|seed| input::residues(len, PRIME, seed)),
        ring(isa),
    );
    timed(move || {
        (0..count)
            .map(|_| ring.mul(&a, &b).unwrap())
            .collect::<Vec<_>>()
    })
}

/// What a user would write who knew the shape: a look at each entry, and the products of the diagonal.
fn diagonal_by_hand(isa: Isa) -> Contender {
    let a = Matrix::from_fn(100, 100, |i, j| {
        input::residues(if i == j { 10 } else { 0 }, PRIME, 1)
    });
    let ring = ring(isa);
    timed(move || Matrix::from_fn(100, 100, |i, j| ring.mul(&a[(i, j)], &a[(j, i)]).unwrap()))
}

fn long(isa: Isa, call: Call) -> Contender {
    let ([a, b], ring) = (
        [1, 2].map(|seed| input::residues(LONG, PRIME, seed)),
        ring(isa),
    );
    timed(move || call(&ring, &a, &b).unwrap())
}

fn zero_ends(isa: Isa) -> Contender {
    let mut a = vec![0; LONG];
    a[LONG / 2..][..10].fill(3);
    let (b, ring) = (a.clone(), ring(isa));
    timed(move || ring.mul(&a, &b).unwrap())
}

fn one_pass(isa: Isa) -> Contender {
    long(isa, |_, a, b| Ok([a, b].concat()))
}

fn folded_first(isa: Isa) -> Contender {
    long(isa, |ring, a, b| {
        let slices = Slices::from(ring.modulus()).with_isa(ring.isa());
        let [a, b] = [a, b].map(|operand| {
            let mut folded = vec![0; 1000];
            operand
                .chunks(1000)
                .for_each(|run| slices.add_assign(&mut folded[..run.len()], run));
            folded
        });
        ring.mul_cyclic(&a, &b, 1000)
    })
}

fn cyclic_coefficient(isa: Isa) -> Contender {
    long(isa, |ring, a, b| {
        let mut out = vec![0];
        ring.mul_part_into(
            &mut out,
            modsimd_poly::Part::Cyclic(LONG),
            a,
            b,
            &mut Scratch::new(),
        )?;
        Ok(out)
    })
}

fn dot(isa: Isa) -> Contender {
    long(isa, |ring, a, b| {
        Ok(vec![
            Slices::from(ring.modulus()).with_isa(ring.isa()).dot(a, b),
        ])
    })
}

/// A product by `b_len` coefficients that were prepared for `hint`. A hint of 0 prepares nothing.
fn prepared(isa: Isa, b_len: usize, hint: usize, a_len: usize) -> Contender {
    let (a, ring) = (input::residues(a_len, PRIME, 1), ring(isa));
    let b = ring
        .prepare(&input::residues(b_len, PRIME, 2), hint)
        .unwrap();
    timed(move || {
        if hint == 0 {
            ring.mul(&a, b.coefficients())
        } else {
            ring.mul_prepared(&a, &b)
        }
        .unwrap()
    })
}

/// The same for limbs.
fn prepared_integer(isa: Isa, b_len: usize, hint: usize, a_len: usize) -> Contender {
    let [a, b] = [a_len, b_len].map(|len| input::integer(64 * len, len as u64));
    let integers = Integers::new().with_isa(isa);
    let prepared = integers.prepare(&b, hint).unwrap();
    timed(move || {
        if hint == 0 {
            integers.mul(&a, &b)
        } else {
            integers.mul_prepared(&a, &prepared)
        }
        .unwrap()
    })
}

fn integer_matrices(isa: Isa, n: usize, lens: [Lens; 2]) -> Contender {
    let limbs = input::integer(64 * (n * n + 1000), 1).leak();
    let [a, b]: [Vec<_>; 2] = lens.map(|len| {
        (0..n * n)
            .map(|at| Entry::new(at % 3 == 0, &limbs[at..][..len(at / n, at % n)]))
            .collect()
    });
    let integers = Integers::new().with_isa(isa);
    timed(move || integers.mul_matrices([n; 3], &a, &b).unwrap())
}
