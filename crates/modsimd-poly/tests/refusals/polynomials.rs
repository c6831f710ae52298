//! The calls of `modsimd-poly`. Operands are not reduced, so that their copies are refused too.

use modsimd_poly::{
    Entry, IntegerRing, Karatsuba, Kronecker, Matrix, MultiPrime, Part, Poly, ProductTree,
    QuotientRing, Ring, Schoolbook, Scratch, Transform, convolve, mul,
};

use crate::{changes, returns, words};

const PRIME: u32 = 998_244_353;

fn ring() -> Ring<u32> {
    Ring::new(PRIME).unwrap()
}

fn operands(len: usize) -> [Vec<u32>; 2] {
    [words(len, 1), words(len - 1, 2)]
}

#[test]
fn products() {
    let [a, b] = &operands(400);
    for ring in [
        ring(),
        Ring::new(1_000_000_007).unwrap(),
        ring().with_multiplier(Karatsuba::new(100, Schoolbook)),
        ring().with_multiplier(Kronecker::new()),
        ring().with_multiplier(MultiPrime),
        ring().with_multiplier(Transform),
    ] {
        returns(|| ring.mul(a, b));
        returns(|| ring.square(a));
        returns(|| ring.mul_low(a, b, 400));
        returns(|| ring.mul_middle(a, b, 300..500));
        returns(|| ring.mul_cyclic(a, b, 256));
        returns(|| ring.mul_negacyclic(a, b, 300));
        returns(|| ring.mul_prepared(a, &ring.prepare(b, 400)?));
        let (prepared, out) = (ring.prepare(b, 400).unwrap(), vec![9; 798]);
        returns(|| ring.mul_prepared(a, &prepared));
        changes(&out, |out| ring.mul_into(out, a, b, &mut Scratch::new()));
        changes(&out, |out| {
            ring.square_into(&mut out[1..], b, &mut Scratch::new())
        });
        changes(&out, |out| {
            ring.mul_prepared_into(out, a, &prepared, &mut Scratch::new())
        });
        changes(&out, |out| {
            ring.mul_part_into(
                &mut out[..256],
                Part::Cyclic(256),
                a,
                b,
                &mut Scratch::new(),
            )
        });
    }
    returns(|| mul(a, b, 251));
    let signed: Vec<i64> = a.iter().map(|&x| i64::from(x) - (1 << 31)).collect();
    returns(|| convolve(&signed, &signed[1..]));
    returns(|| convolve(&signed, &signed[..3]));
}

#[test]
fn matrices() {
    let ring = ring();
    let before = Matrix::from_fn(2, 2, |i, _| vec![9; 1 + 1000 * i]);
    for (n, len, corner) in [(8, 2, 2), (2, 300, 300), (3, 20, 2000)] {
        let a = Matrix::from_fn(n, n, |i, j| {
            words(if i + j == 0 { corner } else { len }, (i * n + j) as u64)
        });
        returns(|| ring.mul_matrices(&a, &a));
        changes(&before, |out| {
            ring.mul_matrices_into(out, &a, &a, &mut Scratch::new())
        });
    }
}

#[test]
fn sums_and_calculus() {
    let ring = ring();
    for len in [9, 400] {
        let [a, b] = &operands(len);
        returns(|| ring.add(b, a));
        returns(|| ring.sub(a, a));
        returns(|| ring.neg(a));
        returns(|| ring.derivative(a));
        returns(|| ring.integral(a));
        returns(|| ring.taylor_shift(a, 5));
        returns(|| ring.compose(&a[..6], b));
    }
    let (small, a) = (Ring::new(7_u32).unwrap(), words(70, 1));
    returns(|| small.taylor_shift(&a, 5));
}

#[test]
fn series() {
    let ring = ring();
    for len in [9, 600] {
        let [mut a, mut b] = operands(len);
        (a[0], b[0]) = (1, 0);
        returns(|| ring.inv_series(&a, len));
        returns(|| ring.div_series(&b, &a, len));
        returns(|| ring.div_series(&b, &a[..5], len));
        returns(|| ring.log_series(&a, len));
        returns(|| ring.exp_series(&b, len));
        returns(|| ring.sqrt_series(&a, len));
        returns(|| ring.pow_series(&b, 3, len));
        returns(|| ring.pow_series(&a, 1 << 70, len));
        returns(|| ring.compose_series(&a, &b, len.min(70)));
    }
}

#[test]
fn divisions_and_remainder_sequences() {
    let ring = ring();
    for len in [9, 300] {
        let ([a, b], long) = (&operands(len), &words(3 * len, 3));
        returns(|| ring.div_rem(long, a));
        returns(|| ring.div_rem(long, &a[..3]));
        returns(|| ring.gcd(a, b));
        returns(|| ring.extended_gcd(a, b));
        returns(|| ring.resultant(a, b));
        returns(|| ring.subresultants(a, &b[..8]));
        returns(|| ring.principal_subresultants(a, b));
        returns(|| ring.shortest_recurrence(a));
        returns(|| ring.recurrence_term(a, b, &[9999]));
    }
    // These meet zero divisors.
    let composite = Ring::new(360_u32).unwrap();
    let [a, b] = &operands(7);
    returns(|| composite.resultant(a, b));
    returns(|| composite.gcd(&[0, 0, 1], &[1, 6, 2]));
    returns(|| composite.extended_gcd(&[0, 0, 1], &[1, 6, 2]));
}

#[test]
fn a_gcd_that_takes_the_half_gcd() {
    let ring = Ring::new(u64::from(PRIME)).unwrap();
    let common = words(1030, 3);
    let [a, b] = [1, 2].map(|seed| ring.mul(&common, &words(9, seed)).unwrap());
    returns(|| ring.gcd(&a, &b));
}

#[test]
fn trees() {
    let ring = ring();
    for len in [9, 300] {
        let [f, points] = &[1, 2].map(|seed| words::<u32>(len, seed));
        returns(|| ring.evaluate_many(f, points));
        returns(|| ring.interpolate(points, f));
        returns(|| ProductTree::from_points(&ring, points)?.evaluate(f));
        returns(|| ProductTree::from_points(&ring, points)?.interpolate(f));
        let moduli: Vec<_> = points.chunks(len / 3).collect();
        let remainders: Vec<_> = f.chunks(len / 3).collect();
        let new = || ProductTree::from_moduli(&ring, &moduli);
        returns(|| new()?.remainders(f));
        let expected = new().unwrap().chinese_remainder(&remainders).unwrap();
        // What a tree keeps from a refused first call must not spoil the second.
        returns(|| {
            let tree = new()?;
            tree.chinese_remainder(&remainders).inspect_err(|_| {
                assert!(tree.chinese_remainder(&remainders).unwrap() == expected);
            })
        });
    }
}

#[test]
fn quotient_rings() {
    let ring = ring();
    for len in [9, 300] {
        let ([f, a], long) = (&operands(len), &words(3 * len, 3));
        let mut sparse = vec![0; len];
        (sparse[0], sparse[len - 1]) = (3, 1);
        for f in [f, &sparse] {
            returns(|| QuotientRing::new(&ring, f)?.reduce(long));
            let residues = QuotientRing::new(&ring, f).unwrap();
            returns(|| residues.mul(a, long));
            returns(|| residues.pow(a, &[0x35]));
            returns(|| residues.inv(a));
            returns(|| residues.compose(&long[..9], a));
        }
    }
}

#[test]
fn factors() {
    for ring in [2, 17, PRIME].map(|prime| Ring::new(prime).unwrap()) {
        let lines = ProductTree::from_points(&ring, &[0, 1, 1, 5, 7, 7]).unwrap();
        let f = &ring.mul(lines.product(), &words(9, 1)).unwrap();
        returns(|| ring.roots(f));
        returns(|| ring.factor(f));
        returns(|| ring.factor_square_free(f));
        let (_, factors) = ring.factor(f).unwrap();
        returns(|| ring.is_irreducible(&factors[factors.len() - 1].0));
    }
}

#[test]
fn owned_polynomials() {
    let [a, b] = &operands(12).map(|f| Poly::new(&ring(), f));
    returns(|| a.div_rem(b));
    returns(|| a.gcd(b));
    returns(|| a.extended_gcd(b));
    returns(|| a.resultant(b));
    returns(|| a.integral());
    returns(|| a.taylor_shift(5));
    returns(|| a.compose(b));
    returns(|| a.pow_mod(&[99], b));
    returns(|| a.inv_mod(b));
    returns(|| a.roots());
    returns(|| a.factor());
    returns(|| a.factor_square_free());
    returns(|| a.is_irreducible());
}

#[test]
fn integer_polynomials() {
    let limbs = words::<u64>(900, 1);
    for (count, len, outlier) in [(5, 1, 1), (200, 1, 1), (60, 4, 4), (30, 1, 300)] {
        let entries = limbs.chunks(len).take(count);
        let mut a: Vec<_> = entries.map(|c| Entry::new(c[0] % 2 == 1, c)).collect();
        a[3] = Entry::new(true, &limbs[..outlier]);
        returns(|| IntegerRing::new().mul(&a, &a[1..]));
    }
}

/// Each of these would take its memory in blocks that are granted, and so fail only at the end.
#[test]
fn a_job_that_cannot_be_held_asks_for_all_its_memory_first() {
    let ring = Ring::new(998_244_353_u64).unwrap();
    let [a, b] = [1, 2].map(|seed| words::<u64>(2500, seed));
    let long = [vec![0], words(1 << 18, 3)].concat();
    crate::allocator::refusing_above(16 << 20, || {
        let errors = [
            ring.subresultants(&a, &b).err(),
            ring.compose(&a, &b).err(),
            ring.compose_series(&long, &long, 1 << 18).err(),
            ProductTree::from_points(&ring, &long).err(),
        ];
        for error in errors {
            assert!(
                matches!(error, Some(modsimd_poly::Error::OutOfMemory { .. })),
                "{error:?}"
            );
        }
        // The subresultants of equal operands vanish, and take no memory.
        assert!(
            ring.subresultants(&a, &a)
                .unwrap()
                .iter()
                .all(Vec::is_empty)
        );
    });
}
