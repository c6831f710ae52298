//! Quotient rings, roots and factors. Our side allocates its results; FLINT reuses its residues.

use std::collections::BTreeSet;

use modsimd_benches::{Benchmark, Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_poly::{Coefficient, Isa, ProductTree, QuotientRing, Ring};

use crate::flint::{Factors, Poly, Quotient};
use crate::ntl::BinaryFactoring;

const FLINT: &str = "FLINT";

/// Half of its bits are set.
const EXPONENT: [u64; 1] = [0xd1b5_4a32_d192_ed03];

#[derive(Clone, Copy, PartialEq)]
enum Job {
    Product,
    Power,
    Inverse,
    Composition,
    Roots,
    Factors,
    SquareFree,
    Irreducibility,
}

pub(super) fn all() -> impl Iterator<Item = Benchmark> {
    let modulo_2 = target::<u8>(Job::Factors, "", 2).peer("NTL", ntl);
    let modulo_3 = target::<u8>(Job::Factors, "", 3).goal(Goal::mean(&[FLINT], 1.0));
    let tiny = [modulo_2, modulo_3].map(|target| target.sizes("n", sizes::lengths(7..=12)));
    let mut all = Vec::from(tiny);
    all.extend(targets::<u32>(998_244_353, [3.0, 2.5]));
    all.extend(targets::<u32>(1_000_000_007, [1.5, 1.5]));
    all.extend(targets::<u64>((1 << 61) - 1, [1.5, 1.5]));
    all.into_iter().map(Benchmark::from)
}

fn targets<W: Coefficient + Into<u128>>(p: u64, [power, factors]: [f64; 2]) -> Vec<Comparison> {
    // The longest size is ten times a usual one.
    let long = [
        (Job::Power, 8..=16, 655_360, power),
        (Job::Roots, 8..=15, 327_680, factors),
        (Job::Factors, 7..=12, 40_960, factors),
    ];
    let long = long.map(|(job, exponents, longest, goal)| {
        let end = 1 << exponents.end();
        target::<W>(job, "", p)
            .sizes("n", sizes::lengths(exponents))
            .long_sizes([longest])
            .goal_where(move |n| n <= end, Goal::mean(&[FLINT], goal))
    });
    let short = Job::ALL.map(|job| {
        target::<W>(job, "short-", p)
            .sizes("n", sizes::dense(2..=7, 2))
            .goal(Goal::mean(&[FLINT], 0.8))
    });
    long.into_iter().chain(short).collect()
}

fn target<W: Coefficient + Into<u128>>(job: Job, prefix: &str, p: u64) -> Comparison {
    let (name, title) = job.name_and_title();
    let name = format!("factoring-{prefix}{name}-{p}");
    Comparison::target(&name, &format!("{title}, modulo {p}"), Unit::Microseconds)
        .ours("modsimd", move |n, isa| job.ours::<W>(p, n, isa))
        .peer(FLINT, move |n| job.flint(p, n))
}

impl Job {
    const ALL: [Self; 8] = [
        Self::Product,
        Self::Power,
        Self::Inverse,
        Self::Composition,
        Self::Roots,
        Self::Factors,
        Self::SquareFree,
        Self::Irreducibility,
    ];

    fn name_and_title(self) -> (&'static str, &'static str) {
        match self {
            Self::Product => ("product", "Product in a quotient ring of degree n"),
            Self::Power => ("power", "64-bit power in a quotient ring of degree n"),
            Self::Inverse => ("inverse", "Inverse in a quotient ring of degree n"),
            Self::Composition => ("composition", "Composition in a quotient ring of degree n"),
            Self::Roots => ("roots", "Roots of a product of n distinct linear factors"),
            Self::Factors => ("factors", "Factorisation, random input of degree n"),
            Self::SquareFree => (
                "square-free",
                "Square-free factorisation of a·b², of degree n",
            ),
            Self::Irreducibility => ("irreducible", "Proof of irreducibility at degree n"),
        }
    }

    /// The monic polynomial of degree `n` that is factored, or that defines the quotient ring.
    fn polynomial(self, p: u64, n: usize) -> Vec<u64> {
        let ring = Ring::new(p).unwrap();
        let monic = |n, seed| [input::residues(n, p, seed), vec![1]].concat();
        match self {
            Self::Roots => {
                let mut seen = BTreeSet::new();
                let mut roots = input::residues(2 * n, p, 1);
                roots.retain(|&root| seen.insert(root));
                let tree = ProductTree::from_points(&ring, &roots[..n]).unwrap();
                tree.product().to_vec()
            }
            Self::SquareFree => {
                let square = ring.square(&monic(n / 3, 1)).unwrap();
                ring.mul(&square, &monic(n - n / 3 * 2, 2)).unwrap()
            }
            Self::Irreducibility => {
                let mut candidates = (0..).map(|seed| monic(n, seed));
                candidates
                    .find(|f| ring.is_irreducible(f).unwrap())
                    .unwrap()
            }
            _ => monic(n, n as u64),
        }
    }

    fn ours<W: Coefficient + Into<u128>>(self, p: u64, n: usize, isa: Isa) -> Contender {
        let narrow = |a: Vec<u64>| -> Vec<W> { a.into_iter().map(W::from_u64).collect() };
        let ring = Ring::new(W::from_u64(p)).unwrap().with_isa(isa);
        let f = narrow(self.polynomial(p, n));
        let quotient = QuotientRing::new(&ring, &f).unwrap();
        let [a, b] = residues(p, n).map(narrow);
        match self {
            Self::Product => Contender::returning(move || quotient.mul(&a, &b).unwrap()),
            Self::Power => Contender::returning(move || quotient.pow(&a, &EXPONENT).unwrap()),
            Self::Inverse => Contender::returning(move || quotient.inv(&a).unwrap()),
            Self::Composition => Contender::returning(move || quotient.compose(&a, &b).unwrap()),
            Self::Roots => {
                let line = move |&(root, e): &(W, usize)| (vec![(p - root.to_u64()) % p, 1], e);
                let run = move |roots: &mut Vec<_>| *roots = ring.roots(&f).unwrap();
                Contender::new(Vec::new(), run, move |roots| {
                    flattened(roots.iter().map(line))
                })
            }
            Self::Factors | Self::SquareFree => {
                let factor = if self == Self::Factors {
                    Ring::factor
                } else {
                    Ring::factor_square_free
                };
                let run = move |factors: &mut Vec<_>| *factors = factor(&ring, &f).unwrap().1;
                Contender::new(Vec::new(), run, |factors| flattened(factors.clone()))
            }
            Self::Irreducibility => {
                let run = move |answer: &mut bool| *answer = ring.is_irreducible(&f).unwrap();
                Contender::new(false, run, |&answer| vec![answer])
            }
        }
    }

    fn flint(self, p: u64, n: usize) -> Contender {
        let polynomial = || Poly::new(&self.polynomial(p, n), p);
        let factoring = |factor: fn(&Poly) -> Factors| {
            let f = polynomial();
            let run = move |factors: &mut Factors| *factors = factor(&f);
            Contender::new(Factors::empty(), run, |factors| flattened(factors.sorted()))
        };
        let modular = |operation: fn(&Quotient, &mut Poly, &Poly, &Poly)| {
            let quotient = Quotient::new(polynomial());
            let [a, b] = residues(p, n).map(|a| Poly::new(&a, p));
            let run = move |out: &mut Poly| operation(&quotient, out, &a, &b);
            Contender::new(Poly::zero(p), run, Poly::coefficients)
        };
        match self {
            Self::Product => modular(Quotient::mul),
            Self::Power => modular(|quotient, out, a, _| quotient.pow(out, a, &EXPONENT)),
            Self::Inverse => modular(|quotient, out, a, _| assert!(quotient.inv(out, a))),
            Self::Composition => modular(Quotient::compose),
            Self::Roots => factoring(Factors::linear),
            Self::Factors => factoring(Factors::irreducible),
            Self::SquareFree => factoring(Factors::square_free),
            Self::Irreducibility => {
                let f = polynomial();
                let run = move |answer: &mut bool| *answer = f.is_irreducible();
                Contender::new(false, run, |&answer| vec![answer])
            }
        }
    }
}

fn ntl(n: usize) -> Contender {
    let work = BinaryFactoring::new(&Job::Factors.polynomial(2, n));
    Contender::new(work, BinaryFactoring::run, |work| flattened(work.factors()))
}

fn residues(p: u64, n: usize) -> [Vec<u64>; 2] {
    [1, 2].map(|seed| input::residues(n, p, seed))
}

/// Factors and multiplicities as one list, which does not depend on their order.
fn flattened<W: Coefficient>(factors: impl IntoIterator<Item = (Vec<W>, usize)>) -> Vec<u64> {
    let words = |(factor, e): (Vec<W>, usize)| {
        factor
            .iter()
            .map(|c| c.to_u64())
            .chain([e as u64])
            .collect()
    };
    let mut lists: Vec<Vec<u64>> = factors.into_iter().map(words).collect();
    lists.sort();
    lists.concat()
}
