//! Inverse, division, gcd, resultant, evaluation and interpolation, long and short.

use modsimd_benches::cases::poly::PRIME;
use modsimd_benches::{Comparison, Contender, sizes};
use modsimd_poly::Coefficient;

use super::job::{Job, MERSENNE, NTT_PRIME, equal, polynomial, random, series, short_lengths};
use crate::flint::Poly;

pub(super) fn all() -> Vec<Comparison> {
    let long =
        [inverse(), division(), gcd(), evaluation(), interpolation()].map(|job: Job<u32>| {
            job.target(
                &format!("poly-{}", job.name),
                PRIME.into(),
                sizes::lengths(10..=18),
                1.5,
            )
        });
    let others = [
        short::<u32>(NTT_PRIME),
        short::<u64>(MERSENNE),
        short::<u8>(3),
    ];
    let middle = [
        middle::<u32>(NTT_PRIME),
        middle::<u64>(MERSENNE),
        middle::<u8>(3),
    ];
    long.into_iter()
        .chain(others.into_iter().chain(middle).flatten())
        .collect()
}

/// The jobs that make sense modulo `modulus`: interpolation needs distinct points.
fn jobs<W: Coefficient>(modulus: u64) -> impl Iterator<Item = Job<W>> {
    let with_points = (modulus > 1 << 16).then(interpolation);
    [inverse(), division(), gcd(), resultant()]
        .into_iter()
        .chain(with_points)
}

fn short<W: Coefficient + Into<u128>>(modulus: u64) -> Vec<Comparison> {
    let target = |job: Job<W>| {
        let name = format!("poly-short-{}-u{}", job.name, W::BITS);
        job.target(&name, modulus, short_lengths(100), 1.0)
    };
    jobs(modulus).map(target).collect()
}

/// The lengths at which one algorithm hands over to the next.
fn middle<W: Coefficient + Into<u128>>(modulus: u64) -> Vec<Comparison> {
    let target = |job: Job<W>| {
        let name = format!("poly-middle-{}-u{}", job.name, W::BITS);
        job.target(
            &name,
            modulus,
            vec![150, 256, 400, 700, 1200, 2048, 3500, 6000],
            1.0,
        )
    };
    jobs(modulus)
        .filter(|job| job.name != "resultant")
        .map(target)
        .collect()
}

fn inverse<W: Coefficient>() -> Job<W> {
    Job {
        name: "inverse",
        title: "Inverse of a series to n terms",
        operands: equal,
        ours: |ring, a, _| ring.inv_series(a, a.len()).unwrap(),
        flint: |operands, p| series(operands, p, |out, a, _, n| out.set_inv_series(a, n)),
    }
}

fn division<W: Coefficient>() -> Job<W> {
    Job {
        name: "division",
        title: "Division with remainder of 2n - 1 coefficients by n",
        operands: |n, p| [random(2 * n - 1, p, 1), random(n, p, 2)],
        // The remainder is right only if the quotient is.
        ours: |ring, a, b| ring.div_rem(a, b).unwrap().1,
        flint: |operands, p| {
            let [a, b] = operands.map(|x| Poly::new(&x, p));
            let run = move |[q, r]: &mut [Poly; 2]| q.set_div_rem(r, &a, &b);
            Contender::new([Poly::zero(p), Poly::zero(p)], run, |[_, r]| {
                r.coefficients()
            })
        },
    }
}

fn gcd<W: Coefficient>() -> Job<W> {
    Job {
        name: "gcd",
        title: "GCD of two polynomials of n coefficients, with a common factor of degree min(4, n/4)",
        operands: |n, p| {
            let degree = (n / 4).min(4);
            let factor = random(degree + 1, p, 3);
            equal(n - degree, p).map(|x| modsimd_poly::mul(&x, &factor, p).unwrap())
        },
        ours: |ring, a, b| ring.gcd(a, b).unwrap(),
        flint: |operands, p| polynomial(operands, p, Poly::set_gcd),
    }
}

fn resultant<W: Coefficient>() -> Job<W> {
    Job {
        name: "resultant",
        title: "Resultant of two polynomials of n coefficients",
        operands: equal,
        ours: |ring, a, b| vec![ring.resultant(a, b).unwrap()],
        flint: |operands, p| {
            let [a, b] = operands.map(|x| Poly::new(&x, p));
            Contender::returning(move || vec![a.resultant(&b)])
        },
    }
}

fn evaluation<W: Coefficient>() -> Job<W> {
    Job {
        name: "evaluation",
        title: "Multipoint evaluation of n coefficients at n points, subproduct tree included",
        operands: equal,
        ours: |ring, f, points| ring.evaluate_many(f, points).unwrap(),
        flint: |[f, points], p| {
            let (f, values) = (Poly::new(&f, p), vec![0; points.len()]);
            Contender::new(values, move |out| f.evaluate_into(out, &points), Vec::clone)
        },
    }
}

fn interpolation<W: Coefficient>() -> Job<W> {
    Job {
        name: "interpolation",
        title: "Interpolation at n points, subproduct tree included",
        operands: |n, p| {
            let point = |i| (i as u128 * 0x1234_5678_9abc_def1 % u128::from(p)) as u64;
            [(0..n).map(point).collect(), random(n, p, 1)]
        },
        ours: |ring, xs, ys| ring.interpolate(xs, ys).unwrap(),
        flint: |[xs, ys], p| {
            let run = move |out: &mut Poly| out.set_interpolate(&xs, &ys);
            Contender::new(Poly::zero(p), run, Poly::coefficients)
        },
    }
}
