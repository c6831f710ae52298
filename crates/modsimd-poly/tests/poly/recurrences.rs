//! Recurrences, against running them and against Berlekamp and Massey's algorithm.

use modsimd_poly::{Coefficient, Error, Ring};

use crate::oracle::{Oracle, P30, P64, Random};

/// `len` terms from `initial` on, for a monic polynomial.
fn run<W: Coefficient>(oracle: Oracle, characteristic: &[W], initial: &[W], len: usize) -> Vec<W> {
    let order = characteristic.len() - 1;
    let mut sequence = initial[..order].to_vec();
    for n in 0..len.saturating_sub(order) {
        let terms = characteristic.iter().zip(&sequence[n..]);
        let sum = terms.fold(W::ZERO, |sum, (&c, &s)| oracle.mul_add(c, s, sum));
        sequence.push(oracle.mul_add(sum, oracle.minus_one(), W::ZERO));
    }
    sequence
}

fn least_order(oracle: Oracle, sequence: &[u32]) -> usize {
    let (mut current, mut last) = (vec![1], vec![1]);
    let mut order = 0;
    for n in 0..sequence.len() {
        last.insert(0, 0);
        let terms = current.iter().zip(sequence[..=n].iter().rev());
        let miss = terms.fold(0, |sum, (&c, &s)| oracle.mul_add(c, s, sum));
        let next = oracle.add_scaled(&current, &last, oracle.mul_add(miss, oracle.minus_one(), 0));
        if miss != 0 && 2 * order <= n {
            order = n + 1 - order;
            last = oracle.add_scaled(&[], &current, oracle.inv(miss));
        }
        current = next;
    }
    order
}

fn check_shortest(oracle: Oracle, sequence: &[u32]) {
    let found = oracle.ring().shortest_recurrence(sequence).unwrap();
    assert_eq!(
        found.len() - 1,
        least_order(oracle, sequence),
        "{sequence:?}"
    );
    assert_eq!(found.last(), Some(&1));
    assert!(run(oracle, &found, sequence, sequence.len()) == sequence);
}

#[test]
fn every_short_sequence_of_bits() {
    for len in 0..10 {
        for bits in 0..1 << len {
            let sequence: Vec<u32> = (0..len).map(|i| bits >> i & 1).collect();
            check_shortest(Oracle(2), &sequence);
        }
    }
}

#[test]
fn long_sequences() {
    let mut random = Random(1);
    for oracle in [2, 3, P30].map(Oracle::new) {
        for (order, len) in [(5, 600), (256, 512), (300, 601), (400, 700)] {
            let characteristic = [random.poly(oracle, order), vec![1]].concat();
            let mut sequence = run(oracle, &characteristic, &random.poly(oracle, order), len);
            check_shortest(oracle, &sequence);
            sequence[len - 3] = oracle.mul_add(1, 1, sequence[len - 3]);
            check_shortest(oracle, &sequence);
        }
    }
}

fn check_terms<W: Coefficient>(oracle: Oracle, order: usize) {
    let mut random = Random(order as u64);
    let monic = [random.poly::<W>(oracle, order), vec![W::ONE]].concat();
    let len = 8 * order.min(100) + 2 * order + 9;
    let sequence = run(oracle, &monic, &random.poly(oracle, order), len);
    let negated = oracle.add_scaled(&[], &monic, oracle.minus_one());
    for index in [0, order / 2, order, 2 * order + 1, len - 2, len - 1] {
        let term = oracle
            .ring()
            .recurrence_term(&negated, &sequence, &[index as u64, 0]);
        assert_eq!(term, Ok(sequence[index]), "{oracle:?}, {order}, {index}");
    }
}

#[test]
fn terms_are_those_of_the_running_recurrence() {
    for order in [0, 1, 2, 5, 20, 21, 64, 255, 256, 257] {
        check_terms::<u32>(Oracle::new(P30), order);
        check_terms::<u64>(Oracle::new(P64), order);
        check_terms::<u8>(Oracle(256), order);
    }
}

#[test]
fn an_index_of_several_limbs() {
    // Fibonacci's numbers have period 1500 modulo 1000.
    let ring = Ring::new(1000_u32).unwrap();
    let fibonacci = |index: &[u64]| ring.recurrence_term(&[999, 999, 1], &[0, 1], index);
    let period_at = 1500 - (u128::MAX % 1500 + 1) as u64;
    assert_eq!(fibonacci(&[period_at + 12, 0, 1]), Ok(144));
    assert_eq!(fibonacci(&[]), Ok(0));
}

#[test]
fn refusals() {
    let ring = Ring::new(10_u32).unwrap();
    assert!(matches!(
        ring.shortest_recurrence(&[1, 1]),
        Err(Error::NotPrime { .. })
    ));
    assert_eq!(
        ring.recurrence_term(&[10], &[], &[5]),
        Err(Error::DivisionByZero)
    );
    let message = |c: &[u32]| ring.recurrence_term(c, &[1], &[5]).unwrap_err().to_string();
    assert!(message(&[1, 2]).contains("leading coefficient 2"));
    assert!(message(&[1, 1, 1]).contains("has length 1, but must have length 2"));
}
