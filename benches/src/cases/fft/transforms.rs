//! Our side of every comparison of number-theoretic transforms.

use modsimd_fft::{Direction, Isa, Ntt, Scratch, Split, SplitNtt, TransformWord};

use crate::{Contender, input};

/// The prime of Table 11.
pub const PRIME_30: u32 = 469762049;
/// The prime of Table 12.
pub const PRIME_50: u64 = 1108307720798209;

/// The polynomial that every row transforms.
pub fn coefficients(prime: u64, len: usize) -> Vec<u64> {
    input::residues(len, prime, 1)
}

/// The [`coefficients`] in the prime's word, on a cache line.
pub(super) fn words<W: TransformWord>(prime: W, len: usize) -> input::Aligned<W> {
    let values = coefficients(prime.to_u64(), len);
    input::aligned(&values.into_iter().map(W::from_u64).collect::<Vec<_>>())
}

/// Libraries differ in their root and their order, but not in the set of values.
pub fn sorted(mut values: Vec<u64>) -> Vec<u64> {
    values.sort_unstable();
    values
}

fn contender<W: TransformWord>(
    ntt: &Ntt<W>,
    direction: Direction,
    mut run: impl FnMut(&mut [W], &mut Scratch) + 'static,
) -> Contender {
    let mut data = words(ntt.prime(), ntt.len());
    if direction != Direction::Forward {
        ntt.forward(&mut data)
            .expect("the data has the plan's length");
    }
    Contender::new(
        (data, Scratch::new()),
        move |(data, scratch)| run(data, scratch),
        |(data, _)| sorted(data.iter().map(|x| x.to_u64()).collect()),
    )
}

/// The transform of [`coefficients`], or the inverse of that, in place.
pub fn in_place<W: TransformWord>(ntt: Ntt<W>, direction: Direction) -> Contender {
    contender(&ntt.clone(), direction, move |data, scratch| {
        ntt.transform(direction, data, scratch)
            .expect("the data has the plan's length");
    })
}

/// The cyclic plan.
pub fn plan<W: TransformWord>(prime: W, len: usize, isa: Isa) -> Ntt<W> {
    Ntt::new(prime, len)
        .and_then(|ntt| ntt.with_isa(isa))
        .expect("the prime has the roots")
}

/// The forward transform.
pub fn forward<W: TransformWord>(prime: W, len: usize, isa: Isa) -> Contender {
    in_place(plan(prime, len, isa), Direction::Forward)
}

/// The forward transform by Algorithm 1.
pub fn split<W: TransformWord>(prime: W, len: usize, isa: Isa, split: Split) -> Contender {
    let ntt = plan(prime, len, isa);
    let split = SplitNtt::new(&ntt, split).expect("the planner's width divides the length");
    contender(&ntt, Direction::Forward, move |data, scratch| {
        split
            .transform(Direction::Forward, data, scratch)
            .expect("the data has the plan's length");
    })
}
