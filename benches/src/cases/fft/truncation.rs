//! The cost of one element past a power of two.

use modsimd_fft::{Direction, Isa, Scratch, TransformWord};

use super::transforms::{PRIME_30, PRIME_50, plan, words};
use crate::{Benchmark, Comparison, Contender, Goal, Unit, sizes};

/// One target for each direction and prime.
pub fn targets() -> Vec<Benchmark> {
    let directions = [
        ("forward", Direction::Forward),
        ("inverse", Direction::Inverse),
    ];
    let pair = |(name, direction)| {
        [
            target(&format!("30-{name}"), PRIME_30, direction),
            target(&format!("50-{name}"), PRIME_50, direction),
        ]
    };
    directions.into_iter().flat_map(pair).collect()
}

fn target<W: TransformWord>(name: &str, prime: W, direction: Direction) -> Benchmark {
    let title =
        format!("{direction:?} TFT mod {prime}: length n + 1 in at most 1.3 times the time of n");
    Comparison::target(&format!("truncation-{name}"), &title, Unit::Microseconds)
        .sizes("n", sizes::powers(12..=20))
        .ours("n + 1", move |len, isa| row(prime, len + 1, isa, direction))
        .ours("n", move |len, isa| row(prime, len, isa, direction))
        .goal(Goal::each(&["n"], 1.0 / 1.3))
        .into()
}

fn row<W: TransformWord>(prime: W, len: usize, isa: Isa, direction: Direction) -> Contender {
    let ntt = plan(prime, len, isa);
    let mut data = words(prime, len);
    let mut scratch = Scratch::new();
    Contender::unchecked(move || {
        ntt.transform(direction, &mut data, &mut scratch)
            .expect("the data has the plan's length")
    })
}
