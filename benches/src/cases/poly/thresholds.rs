//! Crossovers that no multiplier names, for `cargo xtask tune`. Each is timed with its threshold on
//! either side of the length.

use modsimd_poly::{Isa, Ring, Tuning};

use crate::{Comparison, Contender, input, sizes};

type Field = fn(&mut Tuning) -> &mut usize;
/// From a ring and a length to the work that is timed.
type Work = fn(Ring<u64>, usize) -> Contender;

pub fn all() -> Vec<Comparison> {
    let quotient = |p, field| {
        crossover("term_quotient", p, field, quotient).sizes("terms", sizes::dense(4..=8, 4))
    };
    let scaled =
        |p, field| crossover("scaled", p, field, thin_product).sizes("coefficients", 1..=16);
    vec![
        quotient(998_244_353, |t| &mut t.term_quotient[0]),
        quotient((1 << 61) - 1, |t| &mut t.term_quotient[1]),
        scaled(1_108_307_720_798_209, |t| &mut t.scaled[3]),
        scaled((1 << 50) - 27, |t| &mut t.scaled[4]),
        scaled(u64::MAX - 58, |t| &mut t.scaled[5]),
    ]
}

/// `field` is the last length that takes the first algorithm.
fn crossover(name: &str, p: u64, field: Field, work: Work) -> Comparison {
    let in_force = move |isa: Isa| Some(*field(&mut Tuning::of(isa.level()).clone()) + 1);
    let with_last = move |last: usize, isa: Isa| {
        let tuning = Box::leak(Box::new(*Tuning::of(isa.level())));
        *field(tuning) = last;
        Ring::new(p).unwrap().with_isa(isa).with_tuning(tuning)
    };
    let title = format!("Polynomials mod {p}: past `{name}`");
    Comparison::crossover(&format!("tune-poly-{name}-{p}"), &title, in_force)
        .ours("Within", move |len, isa| work(with_last(len, isa), len))
        .ours("Past", move |len, isa| work(with_last(len - 1, isa), len))
}

fn quotient(ring: Ring<u64>, len: usize) -> Contender {
    let [a, b] = [1, 2].map(|seed| input::residues(len, ring.modulus().get(), seed));
    Contender::returning(move || ring.div_series(&a, &b, len).unwrap())
}

fn thin_product(ring: Ring<u64>, len: usize) -> Contender {
    let [a, b] = [10_000, len].map(|len| input::residues(len, ring.modulus().get(), 1));
    Contender::returning(move || ring.mul(&a, &b).unwrap())
}
