//! Inputs that a cheap step must decide. Work is counted through the stop check, and never timed.

use modsimd_poly::{Auto, Multiplier, Ring, Threshold};

use crate::oracle::{Oracle, P30, Random};
use crate::stops::{polling, work};

fn monomial(degree: usize) -> Vec<u64> {
    [vec![0; degree], vec![1]].concat()
}

#[test]
fn a_repeated_factor_ends_the_irreducibility_test() {
    let ring = polling(Ring::new((1_u64 << 61) - 1).unwrap());
    let f = ring
        .square(&ring.add(&monomial(5000), &[5]).unwrap())
        .unwrap();
    let (is_irreducible, words) = work(|| ring.is_irreducible(&f));
    assert!(!is_irreducible && words < 10 * f.len(), "{words}");

    // x^127 + x + 1 is irreducible modulo 2, so its square has no small factor.
    let ring = polling(Ring::new(2).unwrap());
    let root = ring.add(&monomial(127), &[1, 1]).unwrap();
    assert_eq!(ring.is_irreducible(&root), Ok(true));
    assert_eq!(ring.is_irreducible(&ring.square(&root).unwrap()), Ok(false));
}

#[test]
fn roots_modulo_a_small_prime_need_no_long_gcd() {
    let mut random = Random(2);
    for p in [2, 3, 101] {
        let oracle = Oracle::new(p);
        let ring = polling(oracle.ring::<u64>());
        for (len, repeats) in [(70, 3), (70, 90), (20_000, 0), (20_000, 2), (3000, 70)] {
            let mut f = [random.poly(oracle, len), vec![1]].concat();
            (0..repeats).for_each(|i| f = oracle.mul(&[u64::from(i % 3 > 0), 1], &f));
            // Synthetic division by `x - root`, until it leaves a remainder.
            let multiplicity = |root: u64| {
                let mut rest = f.clone();
                let divides = |_: &usize| {
                    (1..rest.len())
                        .rev()
                        .for_each(|i| rest[i - 1] = (rest[i - 1] + rest[i] * root) % p);
                    rest.remove(0) == 0
                };
                (root, (0..).take_while(divides).count())
            };
            let expected: Vec<_> = (0..p).map(multiplicity).filter(|root| root.1 > 0).collect();
            let (roots, words) = work(|| ring.roots(&f));
            assert_eq!(roots, expected);
            if len == 20_000 {
                let frobenius = ring.sub(&monomial(p as usize), &[0, 1]).unwrap();
                let (_, yardstick) = work(|| ring.gcd(&f, &frobenius));
                assert!(words <= 4 * yardstick, "{p}: {words} against {yardstick}");
            }
        }
    }
}

#[test]
fn powers_of_x_are_taken_out_of_a_gcd() {
    let (oracle, mut random) = (Oracle::new(P30), Random(3));
    let ring = polling(oracle.ring());
    let dense = random.poly(oracle, 30_000);
    let shifted = |f: &[u64], zeros| [&vec![0; zeros], f].concat();
    let (gcd, words) = work(|| ring.gcd(&shifted(&dense, 5), &monomial(40_000)));
    assert!(gcd == monomial(5) && words < 3 * dense.len(), "{words}");
    let [a, b] = [[2, 1], [3, 1]].map(|line| oracle.mul(&line, &[7, 1]));
    assert_eq!(
        ring.gcd(&shifted(&a, 90), &shifted(&b, 20)),
        Ok(shifted(&[7, 1], 20))
    );

    // Modulo 4, `x + 2` divides `x^16`, although `x` does not divide it.
    assert_eq!(
        Ring::new(4).unwrap().gcd(&monomial(16), &[2, 1]),
        Ok(vec![2, 1])
    );
}

#[test]
fn cofactors_modulo_a_prime_power_stay_short() {
    let (oracle, mut random) = (Oracle::new(1 << 63), Random(4));
    let ring = polling(oracle.ring::<u64>());
    let [mut a, mut b] = [300, 299].map(|len| random.poly::<u64>(oracle, len));
    // They are coprime modulo 2, where `a = x·b + 1`. Both are led by zero divisors.
    b.extend([1, 6]);
    a.iter_mut().for_each(|x| *x &= !1);
    let a = oracle.add(&oracle.add(&oracle.mul(&b, &[0, 1]), &a), &[1]);
    let ((gcd, s, t), words) = work(|| ring.extended_gcd(&a, &b));
    assert_eq!(gcd, [1]);
    assert_eq!(oracle.add(&oracle.mul(&s, &a), &oracle.mul(&t, &b)), [1]);
    assert!(s.len().max(t.len()) <= a.len() + 64);
    // Cofactors whose degree doubled in each of the six rounds would take far more.
    assert!(words < 300 * a.len(), "{words}");
}

#[test]
fn naming_auto_gives_the_default_ring() {
    let (oracle, mut random) = (Oracle::new(P30), Random(5));
    let [a, b] = [6000, 3000].map(|len| random.poly::<u32>(oracle, len));
    let steps = |ring: Ring<u32>| work(|| polling(ring).div_rem(&a, &b));
    let default = steps(oracle.ring());
    let boxed: Box<dyn Multiplier<u32>> = Box::new(Auto);
    let custom = oracle.ring().with_multiplier(Threshold::new(0, Auto, Auto));
    assert!(steps(custom.clone()).1 != default.1);
    assert!(steps(custom.with_multiplier(Auto)) == default);
    assert!(steps(oracle.ring().with_multiplier(boxed)) == default);
}
