//! Table 16 and the targets for single products.

use modsimd_benches::cases::bigint::{rows, table_16};
use modsimd_benches::{Comparison, Contender, Goal, Unit, sizes};
use modsimd_bigint::Integers;
use modsimd_simd::Isa;

use crate::native::{Job, Task};
use crate::{flint, gmp};

const ALLOCATION: &str = "malachite and num-bigint allocate their results.";

pub(super) fn table_16() -> Comparison {
    with_rust_peers(with_c_peers(table_16::table(), |n| [32 * n; 2]), |n| {
        [32 * n; 2]
    })
}

pub(super) fn product() -> Comparison {
    let target = long_target("bigint-mul", "Integer product").ours("modsimd", |bits, isa| {
        rows::our_product([bits; 2], ours(isa))
    });
    with_c_peers(target, |bits| [bits; 2])
}

pub(super) fn square() -> Comparison {
    long_target("bigint-square", "Integer square")
        .ours("modsimd", |bits, isa| rows::our_square(bits, ours(isa)))
        .peer("FLINT", |bits| rows::square(bits, flint::square_into))
        .peer("GMP", |bits| rows::square(bits, gmp::square_into))
}

pub(super) fn short() -> Comparison {
    let target = Comparison::target(
        "bigint-short",
        "Product of short integers",
        Unit::Microseconds,
    )
    .sizes("limbs", sizes::dense(3..=9, 3))
    .ours("modsimd", |len, isa| {
        rows::our_product([64 * len; 2], ours(isa))
    })
    .one_call("modsimd, one call", |len| {
        let (a, b) = rows::operands([64 * len; 2]);
        Contender::returning(move || modsimd_bigint::mul(&a, &b))
    });
    with_rust_peers(with_c_peers(target, |len| [64 * len; 2]), |len| {
        [64 * len; 2]
    })
    .goal(Goal::mean(&["GMP"], 0.75))
    .goal(Goal::each(&["malachite", "num-bigint"], 1.0))
}

pub(super) fn lopsided() -> Comparison {
    let target = Comparison::target(
        "bigint-lopsided",
        "Unbalanced integer product, 1 : 100",
        Unit::Milliseconds,
    )
    .sizes("bits of the long side", sizes::dense(20..=26, 2))
    .ours("modsimd", |bits, isa| {
        rows::our_product([bits, bits / 100], ours(isa))
    });
    with_c_peers(target, |bits| [bits, bits / 100]).goal(Goal::mean(&["FLINT", "GMP"], 1.2))
}

pub(super) fn shifted() -> Comparison {
    let operands = |bits: usize| [3, 5].map(|top| [vec![0; bits / 64], vec![top]].concat());
    Comparison::target(
        "uneven-shifted",
        "3 · 2^n times 5 · 2^n",
        Unit::Microseconds,
    )
    .sizes("n", [1 << 20, 1 << 24])
    .ours("modsimd", move |bits, isa| {
        let [a, b] = operands(bits);
        Contender::returning(move || ours(isa).mul(&a, &b).unwrap())
    })
    .peer("num-bigint", move |bits| {
        let [a, b] = operands(bits);
        Job::new(Task::NumBigintMul, 0, &a, &b).map(Job::contender)
    })
    .goal(Goal::each(&["num-bigint"], 1.0 / 3.0))
}

/// From 2^15 to 2^29 bits. The four shapes of length count limbs, since single bits change nothing.
fn long_target(name: &str, title: &str) -> Comparison {
    let bits = |limbs: usize| 64 * limbs;
    let long = sizes::lengths(19..=23).into_iter().skip(1);
    Comparison::target(name, title, Unit::Milliseconds)
        .sizes("bits", sizes::lengths(9..=19).into_iter().map(bits))
        .long_sizes(long.map(bits))
        .goal(Goal::mean(&["FLINT"], 1.4))
        .goal_where(|bits| bits >= 1 << 19, Goal::mean(&["GMP"], 3.0))
}

fn ours(isa: Isa) -> Integers {
    Integers::new().with_isa(isa)
}

fn with_c_peers(comparison: Comparison, bits: fn(usize) -> [usize; 2]) -> Comparison {
    comparison
        .peer("FLINT", move |size| {
            rows::product(bits(size), flint::mul_into)
        })
        .peer("GMP", move |size| rows::product(bits(size), gmp::mul_into))
}

/// num-bigint has no transform, and is left out where one product takes it seconds.
fn with_rust_peers(comparison: Comparison, bits: fn(usize) -> [usize; 2]) -> Comparison {
    let row = move |task, size| {
        let (a, b) = rows::operands(bits(size));
        Job::new(task, 0, &a, &b).map(Job::contender)
    };
    comparison
        .peer("malachite", move |size| row(Task::MalachiteMul, size))
        .peer("num-bigint", move |size| {
            (bits(size)[0] <= 1 << 23)
                .then(|| row(Task::NumBigintMul, size))
                .flatten()
        })
        .note(ALLOCATION)
}
