//! The negacyclic transform modulo the primes of homomorphic encryption, beside the release.

use modsimd_core::transform_primes;
use modsimd_fft::{Direction, Ntt};

use super::transforms::in_place;
use crate::{Benchmark, Comparison, Goal, Unit, sizes};

/// One target for each direction, at both ends of the primes' range and between them.
pub fn targets() -> Vec<Benchmark> {
    let both = |bits| {
        [
            target(bits, "forward", Direction::Forward),
            target(bits, "inverse", Direction::Inverse),
        ]
    };
    [55, 60, 62].into_iter().flat_map(both).collect()
}

fn target(bits: u32, name: &str, direction: Direction) -> Benchmark {
    let prime = transform_primes(17, 1 << bits)
        .next()
        .expect("there is such a prime");
    let title = format!("Negacyclic NTT mod {prime}, {direction:?}");
    Comparison::target(
        &format!("negacyclic-{bits}-{name}"),
        &title,
        Unit::Microseconds,
    )
    .sizes("n", sizes::powers(10..=16))
    .ours("modsimd", move |len, isa| {
        let ntt = Ntt::negacyclic(prime, len).and_then(|ntt| ntt.with_isa(isa));
        in_place(ntt.expect("the prime has the roots"), direction)
    })
    .goal(Goal::no_slower_than_release())
    .into()
}
