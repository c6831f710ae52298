//! Every algorithm over primes above `2^64`, against its definition.
//!
//! The word rings are tested through the public interface. These tests show that the algorithms need
//! nothing but [`PolyOps`].

mod plain;

use plain::{Plain, Wide};

use crate::algorithms::quotient::divisor::PolyDivisor;
use crate::algorithms::recurrence::{berlekamp_massey, bostan_mori};
use crate::algorithms::tree::subproducts::SubproductTree;
use crate::algorithms::tree::{crt, multipoint};
use crate::algorithms::{calculus, composition, division, factor, gcd, quotient, series};
use crate::error::Error;
use crate::ops::PolyOps;
use crate::trim::trimmed;

const ZERO: Wide = Wide(0);
const ONE: Wide = Wide(1);

/// The definitions, by schoolbook products alone. Polynomials are trimmed, and series are not.
impl Plain {
    fn plus(&self, a: &[Wide], b: &[Wide]) -> Vec<Wide> {
        let at = |f: &[Wide], i| f.get(i).copied().unwrap_or(ZERO);
        let sum: Vec<_> = (0..a.len().max(b.len()))
            .map(|i| self.add(at(a, i), at(b, i)))
            .collect();
        trimmed(&sum).to_vec()
    }

    fn times_series(&self, a: &[Wide], b: &[Wide], len: usize) -> Vec<Wide> {
        let mut product = self.times(a, b);
        product.resize(len, ZERO);
        product
    }

    fn value(&self, f: &[Wide], x: Wide) -> Wide {
        f.iter()
            .rev()
            .fold(ZERO, |value, &c| self.add(self.mul(value, x), c))
    }

    /// `f(g)` by Horner's rule, with `reduce` after each step.
    fn horner(&self, f: &[Wide], g: &[Wide], reduce: impl Fn(&[Wide]) -> Vec<Wide>) -> Vec<Wide> {
        (f.iter().rev()).fold(Vec::new(), |value, &c| {
            reduce(&self.plus(&self.times(&value, g), &[c]))
        })
    }

    fn modulo(&self, a: &[Wide], monic: &[Wide]) -> Vec<Wide> {
        let mut a = trimmed(a).to_vec();
        while a.len() >= monic.len() {
            let multiple = self.times(monic, &[self.neg(a[a.len() - 1])]);
            a = self.plus(&a, &[vec![ZERO; a.len() - monic.len()], multiple].concat());
        }
        a
    }

    fn slope(&self, f: &[Wide]) -> Vec<Wide> {
        (1..)
            .zip(&f[1..])
            .map(|(i, &c)| self.mul(Wide(i), c))
            .collect()
    }

    fn with_roots(&self, roots: &[Wide]) -> Vec<Wide> {
        roots
            .iter()
            .fold(vec![ONE], |f, &root| self.times(&f, &[self.neg(root), ONE]))
    }

    /// `(x + c)² - z` for some `z` that fails Euler's criterion.
    fn irreducible_quadratic(&self) -> Vec<Wide> {
        let z = self
            .random(99)
            .into_iter()
            .find(|&z| self.pow(z, self.p / 2) != ONE);
        let line = self.random_monic(1);
        self.plus(&self.times(&line, &line), &[self.neg(z.unwrap())])
    }
}

#[test]
fn series_satisfy_their_equations() {
    for ring in &mut Plain::all() {
        for len in [1, 2, 5, 9, 40, 150] {
            let [a, b] = [ring.random(len), ring.random(len)];
            let one = ring.times_series(&[ONE], &[ONE], len);
            let inverse = series::quotient::inv(ring, &b, len).unwrap();
            assert_eq!(ring.times_series(&inverse, &b, len), one);
            let ratio = series::quotient::div(ring, &a, &b, len).unwrap();
            assert_eq!(ring.times_series(&ratio, &b, len), a);

            let square = ring.times_series(&a, &a, len);
            let root = series::sqrt::sqrt(ring, &square, len).unwrap();
            assert_eq!(ring.times_series(&root, &root, len), square);
            assert_eq!(root[0], a[0].min(ring.neg(a[0])));

            let g = [&[ZERO], &a[1..]].concat();
            let exp = series::exponential::exp(ring, &g, len).unwrap();
            assert_eq!(exp[0], ONE);
            assert_eq!(
                ring.slope(&exp),
                ring.times_series(&ring.slope(&g), &exp, len - 1)
            );
            assert_eq!(series::exponential::log(ring, &exp, len), Ok(g));

            // Below x^p, the Frobenius map leaves only the constant term.
            let fourth = ring.times_series(&square, &square, len);
            assert_eq!(series::power::pow(ring, &a, 4, len).as_ref(), Ok(&fourth));
            let power = series::power::pow(ring, &a, ring.p + 4, len).unwrap();
            assert_eq!(power, ring.times(&fourth, &a[..1]));
        }
        let z = ring
            .random(99)
            .into_iter()
            .find(|&z| ring.pow(z, ring.p / 2) != ONE);
        let refused = series::sqrt::sqrt(ring, &[z.unwrap()], 1);
        assert_eq!(refused, Err(Error::NotASquare { degree: 0 }));
    }
}

#[test]
fn compositions_agree_with_horner() {
    for ring in &mut Plain::all() {
        for (f_degree, g_degree) in [(0, 3), (9, 0), (5, 1), (60, 1), (11, 4)] {
            let [f, g] = [ring.random_monic(f_degree), ring.random(g_degree + 1)];
            let expected = ring.horner(&f, &g, <[Wide]>::to_vec);
            assert_eq!(composition::compose(ring, &f, &g), Ok(expected));
            assert_eq!(calculus::derivative(ring, &f), Ok(ring.slope(&f)));
        }
        for len in [7, 140] {
            let f = ring.random(len);
            let integral = calculus::integral(ring, &f).unwrap();
            assert_eq!(ring.slope(&integral), f);
        }
    }
    for (ring, len) in Plain::all().iter_mut().zip([101, 20, 9]) {
        let [f, g] = [ring.random(len), [vec![ZERO], ring.random(5)].concat()];
        let expected = ring.horner(&f, &g, |value| ring.times_series(value, &[ONE], len));
        assert_eq!(
            series::composition::compose(ring, &f, &g, len),
            Ok(expected)
        );
    }
}

#[test]
fn division_and_gcds_satisfy_their_identities() {
    for ring in &mut Plain::all() {
        for (m, n, common) in [(1, 1, 0), (3, 2, 1), (30, 7, 0), (21, 20, 9), (40, 33, 2)] {
            let [q, b, r] = [ring.random_monic(m), ring.random(n + 1), ring.random(n)];
            let a = ring.plus(&ring.times(&q, &b), &r);
            assert_eq!(division::div_rem(ring, &a, &b), Ok([q.clone(), r]));

            let g = ring.random_monic(common);
            let [x, y] = [ring.times(&q, &g), ring.times(&b, &g)];
            assert_eq!(gcd::gcd(ring, &x, &y).as_ref(), Ok(&g));
            let [found, s, t] = gcd::extended_gcd(ring, &y, &x).unwrap();
            assert_eq!(ring.plus(&ring.times(&s, &y), &ring.times(&t, &x)), g);
            assert!(found == g && s.len() <= m && t.len() <= n);

            // The resultant of a monic polynomial is the product of the other's values at its roots.
            let roots = ring.random(m);
            let f = ring.with_roots(&roots);
            let resultant = roots
                .iter()
                .fold(ONE, |r, &x| ring.mul(r, ring.value(&b, x)));
            assert_eq!(gcd::resultant(ring, &f, &b), Ok(resultant));
            let all = gcd::subresultants::all(ring, &f, &b).unwrap();
            let leads = all.iter().map(|s| s[s.len() - 1]).collect();
            assert_eq!(all[0], [resultant]);
            assert_eq!(gcd::subresultants::principal(ring, &f, &b), Ok(leads));
        }
    }
}

#[test]
fn trees_evaluate_interpolate_and_combine() {
    for ring in &mut Plain::all() {
        for len in [1, 5, 12, 70] {
            let [f, points] = [ring.random(len), ring.random(len)];
            let values: Vec<_> = points.iter().map(|&x| ring.value(&f, x)).collect();
            assert_eq!(
                multipoint::evaluate(ring, &f, &points).as_ref(),
                Ok(&values)
            );
            assert_eq!(multipoint::interpolate(ring, &points, &values), Ok(f));
        }
        let moduli = [33, 34, 1, 7, 2].map(|degree| ring.random_monic(degree));
        let f = ring.random(77);
        let tree =
            SubproductTree::from_moduli(ring, &moduli.each_ref().map(Vec::as_slice)).unwrap();
        let remainders = moduli.map(|modulus| ring.modulo(&f, &modulus));
        assert_eq!(tree.remainders(ring, &f), Ok(remainders.concat()));
        let inverses = crt::cofactor_inverses(ring, &tree).unwrap();
        let remainders = remainders.each_ref().map(Vec::as_slice);
        assert_eq!(crt::combine(ring, &tree, &inverses, &remainders), Ok(f));
    }
}

#[test]
fn quotient_rings_agree_with_long_division() {
    for ring in &mut Plain::all() {
        let sparse = [ring.random(2), vec![ZERO; 22], vec![ONE]].concat();
        for f in [
            ring.random_monic(1),
            ring.random_monic(8),
            ring.random_monic(13),
            sparse,
        ] {
            let divisor = &PolyDivisor::new(ring, &f).unwrap();
            let [a, b] = [ring.random(f.len() - 1), ring.random(3 * f.len())];
            let product = ring.modulo(&ring.times(&a, &b), &f);
            assert_eq!(quotient::mul(ring, divisor, &a, &b), Ok(product));
            let inverse = quotient::inv(ring, divisor, &a).unwrap();
            assert_eq!(ring.modulo(&ring.times(&a, &inverse), &f), [ONE]);
            let power = (0..23).fold(vec![ONE], |power, _| {
                ring.modulo(&ring.times(&power, &a), &f)
            });
            assert_eq!(quotient::pow(ring, divisor, &a, &[23, 0]), Ok(power));
            let composed = ring.horner(&b, &a, |value| ring.modulo(value, &f));
            assert_eq!(quotient::compose(ring, divisor, &b, &a), Ok(composed));
        }
    }
}

#[test]
fn recurrences_agree_with_their_sequences() {
    for ring in &mut Plain::all() {
        for order in [1, 6, 21, 32] {
            let f = ring.random_monic(order);
            let mut terms = ring.random(order);
            while terms.len() <= 300 {
                terms.push(ring.neg(ring.dot(&f[..order], &terms[terms.len() - order..])));
            }
            let found = berlekamp_massey::minimal_polynomial(ring, &terms[..2 * order + 1]);
            assert_eq!(found.as_ref(), Ok(&f));
            for n in [0, 77, 300] {
                assert_eq!(
                    bostan_mori::nth_term(ring, &f, &terms, &[n as u64]),
                    Ok(terms[n])
                );
            }
        }
    }
}

#[test]
fn factoring_finds_the_factors_that_were_multiplied() {
    for ring in &mut Plain::all() {
        let mut roots = ring.random(5);
        roots.sort();
        let mut factors: Vec<_> = roots.iter().map(|&x| (ring.with_roots(&[x]), 1)).collect();
        factors[0].1 = 3;
        let expected: Vec<_> = roots.iter().zip(&factors).map(|(&x, f)| (x, f.1)).collect();
        factors.extend([1, 1, 2].map(|times| (ring.irreducible_quadratic(), times)));
        // `x³ - z` is irreducible if `z` is no cube.
        if ring.p % 3 == 1 {
            let z = ring
                .random(99)
                .into_iter()
                .find(|&z| ring.pow(z, ring.p / 3) != ONE);
            factors.push((vec![ring.neg(z.unwrap()), ZERO, ZERO, ONE], 1));
        }
        factors.sort_by_key(|(f, _)| (f.len(), f.clone()));
        let product = |ring: &Plain, keep: &dyn Fn(usize) -> usize| {
            let copies = factors.iter().flat_map(|(f, times)| vec![f; keep(*times)]);
            copies.fold(vec![ONE], |product, f| ring.times(&product, f))
        };

        let f = product(ring, &|times| times);
        assert_eq!(factor::roots(ring, &f), Ok(expected));
        assert_eq!(factor::factor(ring, &f).as_ref(), Ok(&factors));
        let parts = (1..=3)
            .map(|i| (product(ring, &|times| usize::from(times == i)), i))
            .collect();
        assert_eq!(factor::factor_square_free(ring, &f), Ok(parts));

        let [.., (second, _), (last, _)] = &factors[..] else {
            unreachable!()
        };
        assert_eq!(factor::irreducible::is_irreducible(ring, last), Ok(true));
        let reducible = ring.times(second, last);
        assert_eq!(
            factor::irreducible::is_irreducible(ring, &reducible),
            Ok(false)
        );
    }
}
