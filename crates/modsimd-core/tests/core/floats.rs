//! The reductions in floats.

use modsimd_core::{Float, FloatFull, FloatHalf, FloatUpward, Reduction, Word};

use crate::oracle::{check_range, check_ring, moduli, residues};

fn check<R: Reduction>(bits: u32) {
    for p in moduli(bits) {
        check_ring::<R>(p, &residues(p));
    }
    check_range(R::new, bits);
}

#[test]
fn every_form_up_to_its_limit() {
    check::<FloatHalf<f32>>(11);
    check::<FloatHalf<f64>>(26);
    check::<FloatUpward<f32>>(11);
    check::<FloatUpward<f64>>(25);
    check::<FloatFull<f32>>(21);
    check::<FloatFull<f64>>(50);
}

/// A rounded quotient goes wrong first beside a multiple of `p`, at the top of the range.
fn check_multiples<F: Float>(p: u64, bits: u32, reduce: impl Fn(F) -> F) {
    let multiples = (1..40).flat_map(|k| [k * p, ((1 << bits) - k) * p]);
    for x in multiples.flat_map(|x| [x - 1, x, x + p / 2, x + p - 1]) {
        let residue = reduce(F::from_word(Word::from_u64(x))).to_bits();
        assert_eq!(
            residue,
            F::from_word(Word::from_u64(x % p)).to_bits(),
            "{x} mod {p}"
        );
    }
}

#[test]
fn reductions_beside_multiples_of_the_modulus() {
    for p in 1..1 << 11 {
        check_multiples::<f32>(p.into(), 11, |x| FloatHalf::new(p).unwrap().reduce(x));
        check_multiples::<f32>(p.into(), 11, |x| FloatUpward::new(p).unwrap().reduce(x));
    }
    for p in (1..200).chain(moduli(25)) {
        check_multiples::<f64>(p, 25, |x| FloatUpward::new(p).unwrap().reduce(x));
    }
    for p in moduli(26) {
        check_multiples::<f64>(p, 26, |x| FloatHalf::new(p).unwrap().reduce(x));
    }
}

#[test]
fn known_faults() {
    assert_eq!(
        FloatFull::<f32>::new(2_097_151)
            .unwrap()
            .square(2_097_122.0),
        841.0
    );
    let r = FloatFull::<f64>::new((1 << 50) - 1).unwrap();
    assert_eq!(r.square(r.encode((1 << 50) - 30)), 841.0);
    check_ring::<FloatUpward<f64>>(49, &[7]);
    check_ring::<FloatHalf<f64>>(49, &[7]);
    check_ring::<FloatFull<f64>>(49, &[7]);
    check_ring::<FloatFull<f64>>(943_718_401, &[569_978_239, 521_777_120]);
    assert_eq!(r.sub(-0.0, 0.0).to_bits(), 0);
    assert_eq!(r.add(-0.0, -0.0).to_bits(), 0);
}

#[test]
fn reciprocals_from_integers_equal_those_from_a_division() {
    for p in (1..5000).chain(moduli(50)) {
        let reciprocal = FloatFull::<f64>::new(p).unwrap().reciprocal();
        assert_eq!(reciprocal, 1.0 / p as f64, "{p}");
    }
    for p in 1..1 << 21 {
        let reciprocal = FloatFull::<f32>::new(p).unwrap().reciprocal();
        assert_eq!(reciprocal, 1.0 / p as f32, "{p}");
    }
}
