//! The algorithms on the product. Our side allocates its results; FLINT reuses its own.

use modsimd_benches::cases::poly::PRIME;
use modsimd_benches::{Comparison, Contender, Goal, Unit, input, sizes};
use modsimd_poly::Ring;

use crate::flint::Poly;

const P: u64 = PRIME as u64;

/// Two operands for a length.
type Operands = fn(usize) -> [Vec<u32>; 2];
type Operation = fn(&Ring<u32>, &[u32], &[u32]) -> Vec<u32>;

pub(super) fn all() -> Vec<Comparison> {
    vec![inverse(), division(), gcd(), evaluation(), interpolation()]
}

fn inverse() -> Comparison {
    let title = "Inverse of a series to n terms";
    target("inverse", title, equal, |ring, a, _| {
        ring.inv_series(a, a.len()).unwrap()
    })
    .peer("FLINT", |n| {
        let a = Poly::new(&equal(n)[0], P);
        Contender::new(
            Poly::zero(P),
            move |out| out.set_inv_series(&a, n),
            move |out| out.padded(n),
        )
    })
}

fn division() -> Comparison {
    let operands: Operands = |n| [random(2 * n - 1, 1), random(n, 2)];
    let title = "Division with remainder of 2n - 1 coefficients by n";
    // The remainder is right only if the quotient is.
    target("division", title, operands, |ring, a, b| {
        ring.div_rem(a, b).unwrap().1
    })
    .peer("FLINT", move |n| {
        let [a, b] = operands(n).map(|x| Poly::new(&x, P));
        let run = move |[q, r]: &mut [Poly; 2]| q.set_div_rem(r, &a, &b);
        Contender::new([Poly::zero(P), Poly::zero(P)], run, |[_, r]| {
            r.coefficients()
        })
    })
}

fn gcd() -> Comparison {
    let operands: Operands = |n| {
        let multiple = |seed| modsimd_poly::mul(&random(n - 4, seed), &random(5, 3), PRIME);
        [1, 2].map(|seed| multiple(seed).unwrap())
    };
    let title = "Gcd, of degree 4, of two polynomials of n coefficients";
    target("gcd", title, operands, |ring, a, b| ring.gcd(a, b).unwrap()).peer("FLINT", move |n| {
        let [a, b] = operands(n).map(|x| Poly::new(&x, P));
        Contender::new(
            Poly::zero(P),
            move |out| out.set_gcd(&a, &b),
            Poly::coefficients,
        )
    })
}

fn evaluation() -> Comparison {
    let title = "Evaluation of n coefficients at n points, tree included";
    target("evaluation", title, equal, |ring, f, points| {
        ring.evaluate_many(f, points).unwrap()
    })
    .peer("FLINT", |n| {
        let [f, points] = equal(n);
        let (f, points) = (Poly::new(&f, P), widened(&points));
        Contender::new(
            vec![0; n],
            move |out| f.evaluate_into(out, &points),
            Vec::clone,
        )
    })
}

fn interpolation() -> Comparison {
    let point = |i| (i as u64 * 123_456_789 % P) as u32;
    let operands = move |n| [(0..n).map(point).collect(), random(n, 1)];
    let title = "Interpolation at n points, tree included";
    target("interpolation", title, operands, |ring, xs, ys| {
        ring.interpolate(xs, ys).unwrap()
    })
    .peer("FLINT", move |n| {
        let [xs, ys] = operands(n).map(|x| widened(&x));
        Contender::new(
            Poly::zero(P),
            move |out| out.set_interpolate(&xs, &ys),
            Poly::coefficients,
        )
    })
}

fn target(
    name: &str,
    title: &str,
    operands: impl Fn(usize) -> [Vec<u32>; 2] + 'static,
    run: Operation,
) -> Comparison {
    let title = format!("{title}, modulo {PRIME}");
    Comparison::target(&format!("poly-{name}"), &title, Unit::Milliseconds)
        .sizes("n", sizes::lengths(10..=18))
        .ours("modsimd", move |n, isa| {
            let (ring, [a, b]) = (Ring::new(PRIME).unwrap().with_isa(isa), operands(n));
            Contender::returning(move || run(&ring, &a, &b))
        })
        .goal(Goal::mean(&["FLINT"], 1.5))
}

fn equal(n: usize) -> [Vec<u32>; 2] {
    [random(n, 1), random(n, 2)]
}

fn random(len: usize, seed: u64) -> Vec<u32> {
    input::residues(len, PRIME, seed)
}

fn widened(values: &[u32]) -> Vec<u64> {
    values.iter().map(|&x| x.into()).collect()
}
