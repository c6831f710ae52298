//! Functions of series, and recurrences.

use modsimd_benches::{Comparison, Contender, sizes};
use modsimd_poly::Coefficient;

use super::job::{
    BILLION, Job, MERSENNE, NTT_PRIME, Operands, equal, polynomial, random, series, short_lengths,
};
use crate::flint::{BerlekampMassey, Poly, recurrence_term};

const INDEX: u64 = 1_000_000_000_000_000_000;
const EXPONENT: u64 = 1_000_003;

pub(super) fn all() -> Vec<Comparison> {
    let targets = [
        long::<u32>("ntt", NTT_PRIME, 3.0),
        long::<u32>("billion", BILLION, 1.5),
        long::<u64>("mersenne", MERSENNE, 1.5),
        short::<u32>("ntt", NTT_PRIME),
        short::<u64>("mersenne", MERSENNE),
    ];
    targets.into_iter().flatten().collect()
}

fn long<W: Coefficient + Into<u128>>(label: &str, modulus: u64, ratio: f64) -> Vec<Comparison> {
    let target = |job: Job<W>, exponents| {
        let name = format!("poly-{}-{label}", job.name);
        job.target(&name, modulus, sizes::lengths(exponents), ratio)
    };
    let series = functions().map(|job| target(job, 10..=19));
    let recurrences = recurrences().map(|job| target(job, 8..=16));
    series.into_iter().chain(recurrences).collect()
}

fn short<W: Coefficient + Into<u128>>(label: &str, modulus: u64) -> Vec<Comparison> {
    let jobs = functions().into_iter().chain(recurrences()).chain(others());
    let target = |job: Job<W>| {
        let name = format!("poly-short-{}-{label}", job.name);
        job.target(&name, modulus, short_lengths(128), 0.8)
    };
    jobs.map(target).collect()
}

/// A series with constant term 1, and one with constant term 0.
fn unit_and_nilpotent(n: usize, modulus: u64) -> Operands {
    let [mut a, mut b] = equal(n, modulus);
    (a[0], b[0]) = (1, 0);
    [a, b]
}

fn functions<W: Coefficient>() -> [Job<W>; 3] {
    [
        Job {
            name: "series-log",
            title: "Logarithm of a series to n terms",
            operands: unit_and_nilpotent,
            ours: |ring, a, _| ring.log_series(a, a.len()).unwrap(),
            flint: |operands, p| series(operands, p, |out, a, _, n| out.set_log_series(a, n)),
        },
        Job {
            name: "series-exp",
            title: "Exponential of a series to n terms",
            operands: unit_and_nilpotent,
            ours: |ring, _, b| ring.exp_series(b, b.len()).unwrap(),
            flint: |operands, p| series(operands, p, |out, _, b, n| out.set_exp_series(b, n)),
        },
        Job {
            name: "series-sqrt",
            title: "Square root of a series to n terms",
            operands: unit_and_nilpotent,
            ours: |ring, a, _| ring.sqrt_series(a, a.len()).unwrap(),
            flint: |operands, p| series(operands, p, |out, a, _, n| out.set_sqrt_series(a, n)),
        },
    ]
}

fn recurrences<W: Coefficient>() -> [Job<W>; 2] {
    [
        Job {
            name: "recurrence-term",
            title: "Term 10^18 of a recurrence of order n (FLINT: a power of x, and a dot product)",
            operands: |n, p| [[random(n, p, 1), vec![1]].concat(), random(n, p, 2)],
            ours: |ring, c, initial| vec![ring.recurrence_term(c, initial, &[INDEX]).unwrap()],
            flint: |[c, initial], p| {
                let c = Poly::new(&c, p);
                Contender::returning(move || vec![recurrence_term(&c, &initial, INDEX)])
            },
        },
        Job {
            name: "recurrence-shortest",
            title: "Minimal polynomial, of degree n, of 2n terms (Berlekamp-Massey problem)",
            operands: |n, p| [random(2 * n, p, 1), Vec::new()],
            ours: |ring, terms, _| ring.shortest_recurrence(terms).unwrap(),
            flint: |[terms, _], p| {
                let run = move |state: &mut BerlekampMassey| state.set(&terms);
                Contender::new(BerlekampMassey::new(p), run, BerlekampMassey::monic)
            },
        },
    ]
}

fn others<W: Coefficient>() -> [Job<W>; 5] {
    [
        Job {
            name: "series-quotient",
            title: "Quotient of two series to n terms",
            operands: equal,
            ours: |ring, a, b| ring.div_series(a, b, a.len()).unwrap(),
            flint: |operands, p| series(operands, p, Poly::set_div_series),
        },
        Job {
            name: "series-power",
            title: "Power 1000003 of a series to n terms",
            operands: equal,
            ours: |ring, a, _| ring.pow_series(a, EXPONENT.into(), a.len()).unwrap(),
            flint: |operands, p| {
                series(operands, p, |out, a, _, n| {
                    out.set_pow_series(a, EXPONENT, n)
                })
            },
        },
        Job {
            name: "series-composition",
            title: "Composition of two series to n terms",
            operands: unit_and_nilpotent,
            ours: |ring, f, g| ring.compose_series(f, g, f.len()).unwrap(),
            flint: |operands, p| series(operands, p, Poly::set_compose_series),
        },
        Job {
            name: "shift",
            title: "Taylor shift of n coefficients",
            operands: equal,
            ours: |ring, f, shifts| ring.taylor_shift(f, shifts[0]).unwrap(),
            flint: |operands, p| {
                let shift = operands[1][0];
                polynomial(operands, p, move |out, f, _| out.set_taylor_shift(f, shift))
            },
        },
        Job {
            name: "integral",
            title: "Integral of n coefficients",
            operands: equal,
            ours: |ring, f, _| ring.integral(f).unwrap(),
            flint: |operands, p| polynomial(operands, p, |out, f, _| out.set_integral(f)),
        },
    ]
}
