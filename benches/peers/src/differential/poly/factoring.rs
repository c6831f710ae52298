//! Quotient rings, roots, factors and products over the integers, against FLINT.

use std::collections::BTreeMap;

use modsimd_poly::{Coefficient, Entry, Error, IntegerRing, QuotientRing, Ring};

use super::widened;
use crate::differential::{Check, Draw, assert_same, narrow};
use crate::flint::{Factors, IntPoly, Poly, Quotient};

pub(super) const CHECKS: &[Check] = &[
    (
        "poly-quotient",
        256,
        at_any_width!(quotient: u8 u16 u32 u64),
    ),
    ("poly-factors", 128, at_any_width!(factors: u8 u16 u32 u64)),
    ("poly-integers", 1024, integers),
];

fn field<W: Coefficient>(draw: &mut Draw) -> (u64, Ring<W>) {
    // The characteristic matters most where it is below the degree.
    let bits = draw.pick(&[3, W::BITS, W::BITS]);
    let p = draw.prime(bits);
    (p, Ring::new(W::from_u64(p)).unwrap().with_isa(draw.isa()))
}

fn monic(draw: &mut Draw, degree: usize, p: u64) -> Vec<u64> {
    [draw.residues(degree, p), vec![1]].concat()
}

fn mul(a: &[u64], b: &[u64], p: u64) -> Vec<u64> {
    let mut product = Poly::zero(p);
    product.set_mul(&Poly::new(a, p), &Poly::new(b, p));
    product.coefficients()
}

fn quotient<W: Coefficient>(draw: &mut Draw) {
    let (p, ring) = field::<W>(draw);
    let n = draw.len_by_class(12, 1100).max(2);
    let f = mul(&monic(draw, n, p), &[draw.rng().u64(1..p)], p);
    let ours = QuotientRing::new(&ring, &narrow(&f)).unwrap();
    let flint = Quotient::new(Poly::new(&f, p));
    let lens = [n, draw.len(n), draw.len((2 * n).min(n + 50))];
    let operands = lens.map(|len| draw.residues(len, p));
    let [x, y, z] = operands.each_ref().map(|a| Poly::new(a, p));
    let [a, b, outer] = operands.map(|a| narrow::<W>(&a));
    let limbs = draw.rng().usize(1..4);
    let (limbs, max) = draw.by_class((1, 1000), (limbs, u64::MAX));
    let exponent = draw.words(limbs, max);

    let mut out = Poly::zero(p);
    let assert = |ours: Result<Vec<W>, Error>, flint: &Poly| {
        let case = format_args!("{ring:?}, degree {n}");
        assert_same(&widened(&ours.unwrap()), &flint.coefficients(), case);
    };
    let len = draw.len(4 * n);
    let long = draw.words(len, W::MAX.to_u64());
    Poly::zero(p).set_div_rem(&mut out, &Poly::new(&long, p), &Poly::new(&f, p));
    assert(ours.reduce(&narrow(&long)), &out);
    flint.mul(&mut out, &x, &x);
    assert(ours.mul(&a, &a), &out);
    flint.mul(&mut out, &x, &y);
    assert(ours.mul(&a, &b), &out);
    flint.pow(&mut out, &y, &exponent);
    assert(ours.pow(&b, &exponent), &out);
    flint.compose(&mut out, &z, &x);
    assert(ours.compose(&outer, &a), &out);
    if flint.inv(&mut out, &x) {
        assert(ours.inv(&a), &out);
    } else {
        assert!(matches!(
            ours.inv(&a),
            Err(Error::ResidueNotInvertible { .. })
        ));
    }
}

/// A monic polynomial of positive degree, most often of a kind that is hard to factor.
fn to_factor(draw: &mut Draw, p: u64) -> Vec<u64> {
    let longest = draw.by_class(12, 400);
    let n = draw.len(longest).max(1);
    let mut f = vec![1];
    match draw.rng().u8(..5) {
        0 => f = monic(draw, n, p),
        // A binomial or a trinomial.
        1 => {
            f = [vec![p - 1], vec![0; n - 1], vec![1]].concat();
            f[draw.rng().usize(..n)] = draw.rng().u64(..p.min(3));
        }
        // Many factors of one degree, which repeat if the field is small.
        2 => {
            let degree = draw.len(n.min(12)).max(1);
            while f.len() <= n {
                let g: Vec<u64> = (0..degree)
                    .map(|_| draw.rng().u64(..p))
                    .chain([1])
                    .collect();
                if Poly::new(&g, p).is_irreducible() {
                    f = mul(&f, &g, p);
                }
            }
        }
        // Repeated factors, with multiplicities around the powers of a small prime.
        _ => {
            while f.len() <= n / 2 + 1 {
                let degree = draw.len(n / 8).max(1);
                let g = monic(draw, degree, p);
                let q = p.min(17);
                let multiplicity = draw.pick(&[1, 1, 2, q - 1, q, q + 1, q * q]);
                for _ in 0..multiplicity.min((longest / degree) as u64) {
                    f = mul(&f, &g, p);
                }
            }
        }
    }
    f
}

fn factors<W: Coefficient>(draw: &mut Draw) {
    let (p, ring) = field::<W>(draw);
    let lead = draw.rng().u64(1..p);
    let f = mul(&to_factor(draw, p), &[lead], p);
    let expected = Factors::irreducible(&Poly::new(&f, p)).sorted();
    let f = narrow::<W>(&f);
    let case = format_args!("{ring:?}, degree {}", f.len() - 1);
    let assert = |(our_lead, ours): (W, Vec<(Vec<W>, usize)>), flint: &[(Vec<u64>, usize)]| {
        assert_eq!(our_lead.to_u64(), lead, "{case}");
        let ours: Vec<_> = ours.iter().map(|(g, e)| (widened(g), *e)).collect();
        assert_same(&ours, flint, case);
    };
    assert(ring.factor(&f).unwrap(), &expected);

    assert(
        ring.factor_square_free(&f).unwrap(),
        &square_free_parts(&expected, p),
    );
    assert_same(&ring.roots(&f).unwrap(), &roots(&expected, p), case);
    assert_eq!(
        ring.is_irreducible(&f),
        Ok(matches!(expected[..], [(_, 1)])),
        "{case}"
    );
    let (largest, _) = expected.last().unwrap();
    assert_eq!(ring.is_irreducible(&narrow(largest)), Ok(true), "{case}");
}

/// For each multiplicity, the product of the irreducible factors that have it.
pub(super) fn square_free_parts(factors: &[(Vec<u64>, usize)], p: u64) -> Vec<(Vec<u64>, usize)> {
    let mut parts = BTreeMap::new();
    for (factor, multiplicity) in factors {
        let part = parts.entry(*multiplicity).or_insert(vec![1]);
        *part = mul(part, factor, p);
    }
    parts.into_iter().map(|(e, part)| (part, e)).collect()
}

/// The roots of the linear ones among monic factors, in order.
pub(super) fn roots<W: Coefficient>(factors: &[(Vec<u64>, usize)], p: u64) -> Vec<(W, usize)> {
    let lines = factors.iter().filter(|(factor, _)| factor.len() == 2);
    let mut roots: Vec<_> = lines
        .map(|(line, e)| (W::from_u64((p - line[0]) % p), *e))
        .collect();
    roots.sort();
    roots
}

fn integers(draw: &mut Draw) {
    let operands = [(); 2].map(|()| {
        let len = draw.len_by_class(8, 2000).max(1);
        let usual = draw.len_by_class(2, 40);
        let top = u64::MAX >> draw.rng().u32(..64);
        let signs = draw.words(len, 1);
        let coefficient = |sign| {
            let is_outlier = draw.rng().usize(..len) == 0;
            let limbs = if is_outlier {
                draw.len_by_class(6, 500)
            } else {
                usual
            };
            (sign == 1, [draw.limbs(limbs), draw.words(1, top)].concat())
        };
        signs.into_iter().map(coefficient).collect::<Vec<_>>()
    });
    let [x, y] = operands.each_ref().map(|a| IntPoly::new(a));
    let [a, b] = operands.each_ref().map(|a| {
        let entries = a.iter().map(|(sign, limbs)| Entry::new(*sign, limbs));
        entries.collect::<Vec<_>>()
    });
    let (b, y) = draw.pick(&[(&b, &y), (&b, &y), (&a, &x)]);
    let mut flint = IntPoly::new(&[]);
    flint.set_mul(&x, y);
    let product = IntegerRing::new().with_isa(draw.isa()).mul(&a, b).unwrap();
    let parts = |c: Entry| (c.is_negative(), c.magnitude().to_vec());
    let ours: Vec<_> = product.coefficients().map(parts).collect();
    let degree = draw.rng().usize(..=product.len());
    assert_eq!(product.get(degree).map(parts).as_ref(), ours.get(degree));
    let case = format_args!("{} by {}", a.len(), b.len());
    assert_same(&ours, &flint.padded(a.len() + b.len() - 1), case);
}
