//! Many short transforms beside one pass over the same data.

use modsimd_fft::{Direction, Scratch, TransformWord};
use modsimd_simd::Slices;

use super::transforms::{PRIME_30, PRIME_50, plan, words};
use crate::{Benchmark, Comparison, Contender, Goal, Unit};

/// The values in all sequences together. Every length below divides it.
const VALUES: usize = 3 << 16;

/// One target for each prime.
pub fn targets() -> Vec<Benchmark> {
    vec![target("30", PRIME_30), target("50", PRIME_50)]
}

fn target<W: TransformWord>(name: &str, prime: W) -> Benchmark {
    let row = move |direction| {
        move |len, isa| {
            let ntt = plan(prime, len, isa);
            let mut data = words(prime, VALUES);
            let mut scratch = Scratch::new();
            let run = move || {
                ntt.transform_many(direction, &mut data, &mut scratch)
                    .expect("the length divides the data")
            };
            Contender::unchecked(run).per(VALUES)
        }
    };
    let title = format!("Batch of NTTs of length n mod {prime}, per value");
    Comparison::target(&format!("ntt-many-{name}"), &title, Unit::Cycles)
        .sizes("n", [1, 2, 3, 4, 8, 12, 16, 32, 64, 128, 256])
        .ours("forward", row(Direction::Forward))
        .ours("inverse", row(Direction::Inverse))
        .ours("one pass", move |_, isa| {
            let slices = Slices::new(prime)
                .expect("the prime is not 0")
                .with_isa(isa);
            let mut data = words(prime, VALUES);
            Contender::unchecked(move || slices.reduce_assign(&mut data)).per(VALUES)
        })
        .goal_where(
            |len| matches!(len, 1 | 2 | 4),
            Goal::each(&["one pass"], 1.0 / 3.0),
        )
        .note("One pass is Slices::reduce_assign.")
        .into()
}
