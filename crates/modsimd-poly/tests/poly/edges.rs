//! Series, division, gcd, quotient rings and recurrences at the edges of moduli, values and lengths.

use std::fmt::Debug;

use modsimd_poly::{Coefficient, Error, QuotientRing, Ring};

use crate::oracle::{Oracle, P30, P64, Random, at, trim};

/// Calls `$check` in the narrowest word for moduli beside the limit of some kernel.
macro_rules! for_edge_moduli {
    ($check:ident) => {
        [2, 251, 256].map(Oracle).into_iter().for_each($check::<u8>);
        $check::<u16>(Oracle(65_521));
        for modulus in [
            (1 << 30) - 35,
            1 << 30,
            (1 << 30) + 3,
            (1 << 31) + 11,
            (1 << 32) - 5,
            (1 << 32) - 1,
            1 << 32,
        ] {
            $check::<u32>(Oracle(modulus));
        }
        for modulus in [
            (1 << 30) - 35,
            1 << 32,
            (1 << 32) + 1,
            (1 << 61) - 1,
            1 << 62,
            1 << 63,
            (1 << 63) + 1,
            P64.into(),
            1 << 64,
        ] {
            $check::<u64>(Oracle(modulus));
        }
    };
}

/// Every short length, and those beside the ends of blocks.
fn lens() -> impl Iterator<Item = usize> {
    [1..=40, 63..=65, 127..=130, 255..=258, 300..=300]
        .into_iter()
        .flatten()
}

fn gcd(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { gcd(b, a % b) }
}

fn cut<W: Coefficient>(a: &[W], len: usize) -> Vec<W> {
    (0..len).map(|i| at(a, i)).collect()
}

/// Multiplies coefficient `i` by `i`.
fn theta<W: Coefficient>(oracle: Oracle, a: &[W]) -> Vec<W> {
    let term = |(i, &x)| oracle.mul_add(x, W::from_u64(i), W::ZERO);
    (0..).zip(a).map(term).collect()
}

/// The coefficients of an operand. Those at its ends are units.
#[derive(Clone, Copy, Debug)]
enum Fill {
    Any,
    /// All `p - 1`.
    Largest,
    /// The same between two ones, so that they stay when the operand is made monic.
    LargestInside,
    /// All 1, which is `p - 1` once negated.
    Ones,
}

const EXTREMES: [Fill; 3] = [Fill::Largest, Fill::LargestInside, Fill::Ones];

/// One modulus on every level.
struct Trial<W: Coefficient> {
    oracle: Oracle,
    rings: Vec<Ring<W>>,
    random: Random,
}

/// The start of a remainder sequence that was built from its end.
struct Pair<W> {
    a: Vec<W>,
    b: Vec<W>,
    gcd: Vec<W>,
    resultant: W,
}

impl<W: Coefficient> Trial<W> {
    fn new(oracle: Oracle) -> Self {
        Self {
            oracle,
            rings: oracle.rings().collect(),
            random: Random(oracle.0 as u64),
        }
    }

    /// The result of `call`, which must be the same on every level.
    #[track_caller]
    fn agreed<T: PartialEq + Debug>(&self, call: impl Fn(&Ring<W>) -> Result<T, Error>) -> T {
        let first = call(&self.rings[0]);
        for ring in &self.rings[1..] {
            assert_eq!(call(ring), first, "{ring:?}");
        }
        first.unwrap_or_else(|error| panic!("{:?}: {error}", self.oracle))
    }

    fn unit(&mut self) -> W {
        loop {
            let x = u128::from(self.random.word()) % self.oracle.0;
            if gcd(x, self.oracle.0) == 1 {
                return W::from_u128(x);
            }
        }
    }

    fn operand(&mut self, fill: Fill, len: usize) -> Vec<W> {
        let largest = self.oracle.minus_one();
        let (mut f, ends) = match fill {
            Fill::Any => (
                self.random.poly(self.oracle, len),
                [self.unit(), self.unit()],
            ),
            Fill::Largest => (vec![largest; len], [largest; 2]),
            Fill::LargestInside => (vec![largest; len], [W::ONE; 2]),
            Fill::Ones => (vec![W::ONE; len], [W::ONE; 2]),
        };
        if len > 0 {
            [f[0], f[len - 1]] = ends;
        }
        f
    }

    /// A result to find again: random beside a random operand, and otherwise all `p - 1`.
    fn result(&mut self, fill: Fill, len: usize) -> Vec<W> {
        match fill {
            Fill::Any => self.operand(fill, len),
            _ => self.operand(Fill::Largest, len),
        }
    }

    /// For each length: two long second operands, a middling and a short one.
    fn for_each_shape(&mut self, check: fn(&mut Self, Fill, usize, usize)) {
        for len in lens() {
            let short = [1, 2, 3, 7, 8, 9, 15, 16, 17][self.random.below(9)];
            let middling = 1 + self.random.below(len);
            let mut fills = [Fill::Any, EXTREMES[(len + 1) % 3]];
            fills.rotate_left(self.random.below(2));
            check(self, Fill::Any, len, len + 1);
            check(self, EXTREMES[len % 3], len, len);
            check(self, fills[0], len, middling);
            check(self, fills[1], len, short);
        }
    }

    /// Whether the reduced series `x` of `len` terms gives `product` when multiplied by `factor`.
    fn solves(&self, x: &[W], factor: &[W], product: &[W], len: usize) -> bool {
        x.len() == len
            && x.iter().all(|x| x.to_u128() < self.oracle.0)
            && cut(&self.oracle.mul(x, factor), len) == cut(product, len)
    }

    fn check_quotients(&mut self, fill: Fill, len: usize, b_len: usize) {
        let case = (self.oracle, fill, len, b_len);
        let (b, quotient) = (self.operand(fill, b_len), self.result(fill, len));
        let a = self.oracle.mul(&quotient, &b);
        let found = self.agreed(|ring| ring.div_series(&a, &b, len));
        assert!(found == quotient, "{case:?}");
        let inverse = self.agreed(|ring| ring.inv_series(&b, len));
        assert!(self.solves(&inverse, &b, &[W::ONE], len), "{case:?}");
    }

    fn check_log_and_exp(&mut self, fill: Fill, len: usize, a_len: usize) {
        let (oracle, case) = (self.oracle, (self.oracle, fill, len, a_len));
        let mut f = self.operand(fill, a_len.min(len));
        let mut a = f.clone();
        (f[0], a[0]) = (W::ONE, W::ZERO);
        if let Some(prime) = (2..len as u64).find(|&n| oracle.0.is_multiple_of(n.into())) {
            let ring = &self.rings[0];
            for result in [ring.log_series(&f, len), ring.exp_series(&a, len)] {
                assert!(
                    matches!(result, Err(Error::IntegerNotInvertible { integer, .. }) if integer == prime),
                    "{case:?}"
                );
            }
            return;
        }
        let is_exp = |f: &[W], a: &[W]| {
            (f[0], a[0]) == (W::ONE, W::ZERO)
                && a.iter().all(|x| x.to_u128() < oracle.0)
                && self.solves(f, &theta(oracle, a), &theta(oracle, f), len)
        };
        let (log, exp) = (
            self.agreed(|ring| ring.log_series(&f, len)),
            self.agreed(|ring| ring.exp_series(&a, len)),
        );
        let f = cut(&f, len);
        assert!(log.len() == len && is_exp(&f, &log), "{case:?}");
        assert!(is_exp(&exp, &a), "{case:?}");
        if !matches!(fill, Fill::Any) {
            let again = self.agreed(|ring| ring.exp_series(&log, len));
            assert!(again == f, "{case:?}");
        }
    }

    fn check_division(&mut self, fill: Fill, q_len: usize, b_len: usize) {
        let b = self.operand(fill, b_len);
        let (q, r) = (self.result(fill, q_len), self.result(fill, b_len - 1));
        let a = self.oracle.add(&self.oracle.mul(&q, &b), &r);
        let found = self.agreed(|ring| ring.div_rem(&a, &b));
        let case = (self.oracle, fill, q_len, b_len);
        assert!(found == (q, r), "{case:?}");
    }

    /// One more division, by `res(a, b) = ± lead(b)^(deg a - deg r) · res(b, r)`.
    fn step(&mut self, pair: &mut Pair<W>, fill: Fill, degree: usize) {
        let (oracle, Pair { a, b, .. }) = (self.oracle, &*pair);
        let next = oracle.add(&oracle.mul(&self.operand(fill, degree + 1), a), b);
        let is_negated = next.len().is_multiple_of(2) && a.len().is_multiple_of(2);
        pair.resultant = std::iter::repeat_n(a[a.len() - 1], next.len() - b.len().max(1))
            .chain(is_negated.then(|| oracle.minus_one()))
            .fold(pair.resultant, |x, y| oracle.mul_add(x, y, W::ZERO));
        pair.b = std::mem::replace(&mut pair.a, next);
    }

    /// A pair of `len > gcd_len` coefficients. Half its quotients have degree 1, and the others at
    /// most `most`. All are led by units, so any modulus serves.
    fn pair(&mut self, fill: Fill, len: usize, gcd_len: usize, most: usize) -> Pair<W> {
        let mut gcd = self.operand(fill, gcd_len);
        gcd[gcd_len - 1] = W::ONE;
        let mut pair = Pair {
            a: self.oracle.mul(&gcd, &self.operand(fill, 1)),
            b: Vec::new(),
            gcd,
            resultant: W::from_u64((gcd_len == 1).into()),
        };
        self.grow(&mut pair, fill, len, most);
        pair
    }

    fn grow(&mut self, pair: &mut Pair<W>, fill: Fill, len: usize, most: usize) {
        while pair.a.len() < len {
            let degree = 1 + self.random.below(2) * self.random.below(most);
            self.step(pair, fill, degree.min(len - pair.a.len()));
        }
    }

    fn check_gcd(
        &self,
        Pair {
            a,
            b,
            gcd,
            resultant,
        }: &Pair<W>,
    ) {
        let case = (self.oracle, a.len(), b.len());
        assert!(self.agreed(|ring| ring.gcd(a, b)) == *gcd, "{case:?}");
        let found = self.agreed(|ring| ring.resultant(a, b));
        assert_eq!(found, *resultant, "{case:?}");
    }

    fn check_cofactors(&self, Pair { a, b, gcd, .. }: &Pair<W>) {
        let (oracle, case) = (self.oracle, (self.oracle, a.len(), b.len()));
        let (g, s, t) = self.agreed(|ring| ring.extended_gcd(a, b));
        let combination = oracle.add(&oracle.mul(&s, a), &oracle.mul(&t, b));
        assert!(g == *gcd && combination == g, "{case:?}");
        let is_least = |x: &[W], other: &[W]| {
            x.len() <= (other.len() - g.len()).max(1) && oracle.add(x, &[]) == x
        };
        assert!(is_least(&s, b) && is_least(&t, a), "{case:?}");
    }
}

#[test]
fn inverses_and_quotients_of_series() {
    fn check<W: Coefficient>(oracle: Oracle) {
        Trial::<W>::new(oracle).for_each_shape(Trial::check_quotients);
    }
    for_edge_moduli!(check);
}

#[test]
fn logarithms_and_exponentials() {
    fn check<W: Coefficient>(oracle: Oracle) {
        Trial::<W>::new(oracle).for_each_shape(Trial::check_log_and_exp);
    }
    for_edge_moduli!(check);
}

#[test]
fn divisions() {
    fn check<W: Coefficient>(oracle: Oracle) {
        let mut trial = Trial::<W>::new(oracle);
        trial.for_each_shape(Trial::check_division);
        for len in lens() {
            let fill = [Fill::Any, EXTREMES[len % 3]][len % 2];
            trial.check_division(fill, len, 301);
            trial.check_division(fill, 1 + len % 5, len);
        }
    }
    for_edge_moduli!(check);
}

fn check_sequences<W: Coefficient>(oracle: Oracle) {
    let mut trial = Trial::<W>::new(oracle);
    for len in lens().skip(1) {
        let gcd_len = [1, 1, 1 + trial.random.below(len - 1)][len % 3];
        let fill = [Fill::Any, Fill::Any, Fill::Any, Fill::Largest][trial.random.below(4)];
        // Now and then the second operand is far shorter than the first, or just as long.
        let top = [1, 1, 0, trial.random.below(len - gcd_len)][trial.random.below(4)];
        let top = top.min(len - gcd_len - 1);
        let mut pair = trial.pair(fill, len - top, gcd_len, 4);
        trial.step(&mut pair, fill, top);
        trial.check_gcd(&pair);
        trial.check_cofactors(&pair);
    }
}

#[test]
fn gcds_and_resultants() {
    for_edge_moduli!(check_sequences);
}

#[test]
fn gcds_and_resultants_for_tiny_moduli() {
    for oracle in (2..=13).map(Oracle) {
        check_sequences::<u8>(oracle);
        check_sequences::<u16>(oracle);
    }
}

/// These are `(1 - x^m) / (x - 1)`, whose gcd follows that of the lengths.
#[test]
fn gcds_of_operands_that_are_all_largest() {
    fn check<W: Coefficient>(oracle: Oracle) {
        let mut trial = Trial::<W>::new(oracle);
        for m in lens() {
            let n = 1 + trial.random.below(m);
            let common = gcd(m as u128, n as u128) as usize;
            let sign = [W::ONE, oracle.minus_one()][(m + n) % 2];
            let pair = Pair {
                a: trial.operand(Fill::Largest, m),
                b: trial.operand(Fill::Largest, n),
                gcd: vec![W::ONE; common],
                resultant: if common == 1 { sign } else { W::ZERO },
            };
            trial.check_gcd(&pair);
            trial.check_cofactors(&pair);
        }
    }
    for_edge_moduli!(check);
}

/// Cofactors split their descent past 512 bytes, and a gcd takes one from 8192 bytes.
#[test]
fn the_half_gcd_on_narrow_words() {
    fn check<W: Coefficient>(prime: u128) {
        let mut trial = Trial::<W>::new(Oracle(prime));
        let [base, half] = [512, 8192].map(|bytes| bytes / size_of::<W>());
        for (len, gcd_len) in [(base + 2, 1), (2 * base + 90, 20)] {
            let pair = trial.pair(Fill::Any, len, gcd_len, 5);
            trial.check_cofactors(&pair);
        }
        // Long quotients are quick to build. The descent meets only the short ones on top.
        let mut pair = trial.pair(Fill::Any, half - 20, 1, 900);
        trial.grow(&mut pair, Fill::Any, half + base + 40, 16);
        trial.check_gcd(&pair);
    }
    check::<u8>(3);
    check::<u8>(251);
    check::<u16>(13);
    check::<u16>(65_521);
}

/// Products, and then operands, grow past the longest transform of the prime.
fn check_across_roots(prime: u128, powers: &[usize]) {
    let mut trial = Trial::<u32>::new(Oracle(prime));
    for len in powers.iter().flat_map(|&n| n - 1..=n + 1) {
        trial.check_quotients(Fill::Any, len, len);
        trial.check_log_and_exp(Fill::Any, len, len);
        trial.check_division(Fill::Any, len, len + 1);
        let pair = trial.pair(Fill::Any, len + 1, 1, len / 30);
        trial.check_gcd(&pair);
        trial.check_cofactors(&pair);
    }
}

#[test]
fn lengths_across_the_roots_of_small_primes() {
    check_across_roots(257, &[128, 256, 512]);
    check_across_roots(641, &[64, 128, 256]);
    check_across_roots(12_289, &[2048]);
}

#[test]
#[ignore = "slow"]
fn longer_lengths_across_the_roots_of_12289() {
    check_across_roots(12_289, &[4096, 8192]);
}

/// A long operand and one of 100 coefficients, as divisor and as quotient.
fn check_lopsided(len: usize) {
    for oracle in [P30, (1 << 32) + 1].map(Oracle::new) {
        let mut trial = Trial::<u64>::new(oracle);
        trial.check_quotients(Fill::Any, len, 100);
        trial.check_division(Fill::Any, len, 100);
        trial.check_division(Fill::Any, 100, len);
        let mut pair = trial.pair(Fill::Any, 100, 1, 2);
        trial.step(&mut pair, Fill::Any, len);
        trial.check_gcd(&pair);
        trial.check_cofactors(&pair);
    }
}

#[test]
fn lopsided_operands() {
    check_lopsided(1 << 12);
}

#[test]
#[ignore = "slow"]
fn very_lopsided_operands() {
    check_lopsided(1 << 19);
}

#[test]
fn quotients_with_long_runs_of_zeros() {
    for oracle in [2, P30, 1 << 32].map(Oracle::new) {
        let mut trial = Trial::<u32>::new(oracle);
        for n in [7, 16, 47, 48, 64, 255, 256, 257, 1024, 5000] {
            let mut q = vec![0; n + 1];
            (q[0], q[n]) = (1, 1);
            let sparse = [vec![1], vec![0; 69], vec![1]].concat();
            for b in [vec![1, 1], sparse, trial.operand(Fill::Any, 20)] {
                let a = oracle.mul(&q, &b);
                let found = trial.agreed(|ring| ring.div_rem(&a, &b));
                assert!(found == (q.clone(), vec![]), "{oracle:?}, {n}");
                let found = trial.agreed(|ring| ring.div_series(&a, &b, n + 99));
                assert!(found == cut(&q, n + 99), "{oracle:?}, {n}");
            }
        }
    }
}

#[test]
fn square_roots_just_past_three_blocks() {
    for oracle in [3, 257, P30, (1 << 32) + 1, P64].map(Oracle::new) {
        let mut trial = Trial::<u64>::new(oracle);
        for len in [96, 97, 192, 193, 384, 385] {
            let mut a = trial.operand(Fill::Any, len);
            a[0] = 1;
            let root = trial.agreed(|ring| ring.sqrt_series(&a, len));
            let is_root = root[0] == 1 && trial.solves(&root, &root, &a, len);
            assert!(is_root, "{oracle:?}, {len}");
        }
    }
}

/// Modulo 9 this is `(3 + x)²`, although its lowest term has an odd degree.
#[test]
fn a_square_modulo_a_composite_is_not_denied() {
    let result = Ring::new(9_u8).unwrap().sqrt_series(&[0, 6, 1], 3);
    assert!(matches!(result, Err(Error::NotPrime { .. })), "{result:?}");
}

#[test]
fn a_quotient_of_series_too_long_for_memory_is_an_error() {
    let ring = Oracle::new(P30).ring::<u32>();
    for len in [
        usize::MAX / 4,
        usize::MAX / 2 + 1,
        usize::MAX - 1,
        usize::MAX,
    ] {
        for (a, b) in [(0, 1), (1, 1), (1, 2), (300, 300)] {
            let result = ring.div_series(&vec![1; a], &vec![1; b], len);
            assert!(matches!(result, Err(Error::OutOfMemory { .. })), "{len}");
        }
    }
}

#[test]
fn quotient_rings() {
    fn check<W: Coefficient>(oracle: Oracle) {
        let mut trial = Trial::<W>::new(oracle);
        for degree in [1, 2, 9, 33, 130] {
            for fill in [Fill::Any, Fill::LargestInside] {
                let mut f = trial.operand(fill, degree + 1);
                f[degree] = W::ONE;
                let (a, long) = (trial.result(fill, degree), trial.result(fill, 3 * degree));
                let mul = |x: &[W], y: &[W]| oracle.rem(&oracle.mul(x, y), &f);
                let horner = |value: Vec<W>, &c| oracle.add(&mul(&value, &a), &[c]);
                let expected = [
                    oracle.rem(&long, &f),
                    mul(&a, &long),
                    mul(&mul(&a, &a), &a),
                    long[..3].iter().rev().fold(Vec::new(), horner),
                ];
                let found = trial.agreed(|ring| {
                    let residues = QuotientRing::new(ring, &f)?;
                    Ok([
                        residues.reduce(&long)?,
                        residues.mul(&a, &long)?,
                        residues.pow(&a, &[3])?,
                        residues.compose(&long[..3], &a)?,
                    ])
                });
                assert!(found == expected, "{oracle:?}, {fill:?}, {degree}");
            }
        }
    }
    for_edge_moduli!(check);
}

#[test]
fn inverses_of_all_residues_modulo_small_composites() {
    for modulus in [4, 6, 9, 12] {
        let oracle = Oracle(modulus.into());
        let all: Vec<Vec<u8>> = (0..modulus * modulus)
            .map(|i| trim(vec![i % modulus, i / modulus]))
            .collect();
        for f in [[1, 1, 1], [0, 0, 1], [2, 3, 1]] {
            let residues = QuotientRing::new(&oracle.ring(), &f).unwrap();
            for a in &all {
                // With x² = -f[1]·x - f[0].
                let is_inverse = |b: &&Vec<u8>| {
                    let product = oracle.mul(a, b);
                    let top = oracle.mul_add(at(&product, 2), oracle.minus_one(), 0);
                    oracle.add_scaled(&product, &f, top) == [1]
                };
                let expected = all.iter().find(is_inverse);
                let found = residues.inv(a);
                assert_eq!(found.as_ref().ok(), expected, "{a:?}, {f:?}, {modulus}");
            }
        }
    }
}

#[test]
fn inverses_of_residues_led_by_a_zero_divisor() {
    let odd = (1 << 63) + 1;
    for (modulus, factor) in [((1 << 32) + 1, 641), (odd, odd / 3), (1 << 64, 2)] {
        let oracle = Oracle(modulus);
        let mut trial = Trial::<u64>::new(oracle);
        for len in [3, 10, 70] {
            let Pair { a: f, b, .. } = trial.pair(Fill::Any, len, 1, 1);
            // `b` is a unit, and stays one modulo each prime that divides the factor.
            let noise = trial.operand(Fill::Any, len + 5);
            let a = oracle.add_scaled(&b, &noise, factor as u64);
            let inverse = trial.agreed(|ring| QuotientRing::new(ring, &f)?.inv(&a));
            let excess = oracle.add(&oracle.mul(&a, &inverse), &[oracle.minus_one()]);
            let (quotient, _) = trial.agreed(|ring| ring.div_rem(&excess, &f));
            assert!(inverse.len() < len && oracle.mul(&quotient, &f) == excess);
            let multiple = oracle.mul(&b, &[factor as u64]);
            let residues = QuotientRing::new(&oracle.ring(), &f).unwrap();
            assert!(residues.inv(&multiple).is_err(), "{oracle:?}, {len}");
        }
    }
}

#[test]
fn recurrences_that_are_all_largest() {
    fn check<W: Coefficient>(oracle: Oracle) {
        let trial = Trial::<W>::new(oracle);
        let largest = oracle.minus_one::<W>();
        for order in [1, 2, 8, 17, 20, 21, 40, 65] {
            // Any `order + 1` terms in a row sum to zero, so that is a period.
            let (mut c, mut terms) = (vec![largest; order + 1], vec![largest; order]);
            let period = order as u64 + 1;
            let last = W::from_u128(order as u128 % oracle.0);
            for (index, expected) in [(1000 * period - 1, last), (1000 * period, largest)] {
                let found = trial.agreed(|ring| ring.recurrence_term(&c, &terms, &[index]));
                assert_eq!(found, expected, "{oracle:?}, {order}");
            }
            // Each term is the sum of those before it.
            c[order] = W::ONE;
            for i in 0..=200 - order {
                terms.push(oracle.evaluate(&terms[i..], W::ONE));
            }
            let found = trial.agreed(|ring| ring.recurrence_term(&c, &terms, &[200]));
            assert_eq!(found, terms[200], "{oracle:?}, {order}");
        }
    }
    for_edge_moduli!(check);
    for oracle in [2, (1 << 30) + 3, (1 << 32) - 5, P64].map(Oracle::new) {
        let (trial, largest) = (Trial::<u64>::new(oracle), oracle.minus_one());
        for len in [2, 17, 300] {
            let found = trial.agreed(|ring| ring.shortest_recurrence(&vec![largest; len]));
            assert_eq!(found, [largest, 1]);
        }
    }
}

#[test]
fn everything_is_zero_modulo_one() {
    fn check<W: Coefficient>() {
        for ring in Oracle(1).rings::<W>() {
            for len in [0, 1, 3, 70] {
                let [a, f] = [len, len + 1].map(|len| Random(1).words::<W>(len));
                for index in [&[][..], &[1], &[5, 7]] {
                    assert_eq!(ring.recurrence_term(&f, &a, index), Ok(W::ZERO));
                }
                assert_eq!(ring.extended_gcd(&a, &f), Ok((vec![], vec![], vec![])));
                assert_eq!(ring.div_series(&a, &f, len), Ok(vec![W::ZERO; len]));
                assert_eq!(ring.div_rem(&a, &f), Err(Error::DivisionByZero));
                let error = QuotientRing::new(&ring, &f).err();
                assert_eq!(error, Some(Error::DivisionByZero));
            }
        }
    }
    check::<u8>();
    check::<u64>();
}
