//! Algorithm 1 against the definition of the transform.

use crate::oracle::{self, residues};
use crate::transforms::{for_each_arithmetic, plans};
use modsimd_fft::{Error, Ntt, Order, Split, SplitNtt, TransformWord};

#[track_caller]
fn check<W: TransformWord>(plan: &Ntt<W>, split: Split, coefficients: &[W], values: &[W]) {
    for ntt in plans(plan) {
        let (split, mut data) = (SplitNtt::new(&ntt, split).unwrap(), coefficients.to_vec());
        split.forward(&mut data).unwrap();
        assert!(data == values, "forward {split:?}");
        split.inverse(&mut data).unwrap();
        assert!(data == coefficients, "inverse {split:?}");
    }
}

#[test]
fn every_width_gives_the_naive_transform() {
    fn widths<W: TransformWord>(p: W) {
        for len in [1, 6, 7, 64, 96, 176] {
            let (ntt, input) = (Ntt::new(p, len).unwrap(), residues(len, p, 1));
            let values = oracle::transform(&input, ntt.root(), p);
            let given = (0..=len.trailing_zeros()).map(|k| Split::Width(1 << k));
            for split in given.chain([Split::Auto, Split::VectorWidth, Split::SquareRoot]) {
                check(&ntt, split, &input, &values);
            }
        }
    }
    for_each_arithmetic!(widths);
}

#[test]
fn long_negacyclic_and_natural_transforms_match_the_plain_plan() {
    let p = 469762049u32;
    let natural = Ntt::new(p, 512).and_then(|ntt| ntt.with_order(Order::Natural));
    for ntt in [Ntt::new(p, 11 << 10), Ntt::negacyclic(p, 2048), natural].map(Result::unwrap) {
        let input = residues(ntt.len(), p, 2);
        let mut values = input.clone();
        ntt.forward(&mut values).unwrap();
        check(&ntt, Split::Auto, &input, &values);
    }
}

#[test]
fn a_width_must_be_a_power_of_two_that_divides_the_length() {
    let split =
        |width| SplitNtt::new(&Ntt::new(17u32, 6).unwrap(), Split::Width(width)).unwrap_err();
    assert_eq!(split(0), Error::ZeroLength);
    assert!(matches!(split(3), Error::NotPowerOfTwo { len: 3, .. }));
    assert!(matches!(
        split(4),
        Error::UnevenSplit {
            width: 4,
            len: 6,
            padded: 8,
            ..
        }
    ));
}
