//! Batches of transforms, extensions and the values of spectra, against FLINT's evaluations.

use modsimd_fft::{CosetLde, Direction, Ntt, NttRing, Order, Scratch, TransformWord};

use super::fft::most_layers;
use super::{Check, Draw, assert_same, narrow};
use crate::flint::{Nmod, Poly};

pub(super) const CHECKS: &[Check] = &[
    ("ntt-batches", 512, at_any_width!(batches: u16 u32 u64)),
    ("ntt-extension", 256, at_any_width!(extension: u16 u32 u64)),
    ("ntt-spectra", 512, at_any_width!(spectra: u16 u32 u64)),
];

/// The exponent of the root whose value stands at `index`, in a transform of `len` points.
fn exponent(index: usize, len: usize, order: Order, is_negacyclic: bool) -> u64 {
    let layers = len.next_power_of_two().ilog2();
    let k = match order {
        Order::Natural => index as u64,
        _ => (index as u64).reverse_bits().unbounded_shr(64 - layers),
    };
    if is_negacyclic { 2 * k + 1 } else { k }
}

fn evaluate(coefficients: &[u64], points: &[u64], p: u64) -> Vec<u64> {
    let mut values = vec![0; points.len()];
    Poly::new(coefficients, p).evaluate_into(&mut values, points);
    values
}

/// The matrix with these columns, stored by rows.
fn by_rows(columns: &[Vec<u64>]) -> Vec<u64> {
    let row = |i| columns.iter().map(move |column: &Vec<u64>| column[i]);
    (0..columns[0].len()).flat_map(row).collect()
}

/// At times adds to each residue the largest multiple of `p` that fits the word.
fn unreduced<W: TransformWord>(draw: &mut Draw, values: &[u64], p: u64) -> Vec<W> {
    if draw.one_in(3) {
        let raise = |&x: &u64| W::from_u64(x + (W::MAX.to_u64() - x) / p * p);
        return values.iter().map(raise).collect();
    }
    narrow(values)
}

/// Several sequences, one after another or as columns, in every direction.
fn batches<W: TransformWord>(draw: &mut Draw) {
    let is_negacyclic = draw.one_in(3);
    let order = draw.pick(&[Order::BitReversed, Order::BitReversed, Order::Natural]);
    let mut len = draw.len_by_class(16, 1 << 10).max(1);
    let padded = len.next_power_of_two();
    if is_negacyclic || order == Order::Natural {
        len = padded;
    }
    let p = draw.transform_prime(W::BITS, padded.ilog2() + u32::from(is_negacyclic));
    let new = if is_negacyclic {
        Ntt::negacyclic
    } else {
        Ntt::new
    };
    let ntt = new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let ntt = ntt.with_order(order).unwrap();

    let field = Nmod::new(p);
    let point = |i| field.pow(ntt.root().to_u64(), exponent(i, len, order, is_negacyclic));
    let points: Vec<u64> = (0..len).map(point).collect();
    let count = draw.len_by_class(5, 40).max(1);
    let sequences: Vec<_> = (0..count).map(|_| draw.residues(len, p)).collect();
    let values: Vec<_> = sequences.iter().map(|f| evaluate(f, &points, p)).collect();
    let are_columns = draw.one_in(2);
    let [mut coefficients, values] =
        [sequences, values].map(|x| if are_columns { by_rows(&x) } else { x.concat() });

    let direction = draw.pick(&[
        Direction::Forward,
        Direction::Inverse,
        Direction::InverseUnscaled,
    ]);
    if direction == Direction::InverseUnscaled {
        field.scale_assign(&mut coefficients, padded as u64 % p);
    }
    let (input, expected) = match direction {
        Direction::Forward => (coefficients, values),
        _ => (values, coefficients),
    };
    let (mut data, mut scratch) = (unreduced::<W>(draw, &input, p), Scratch::new());
    if are_columns {
        ntt.transform_vectors(direction, &mut data, count, &mut scratch)
            .unwrap();
    } else {
        ntt.transform_many(direction, &mut data, &mut scratch)
            .unwrap();
    }
    assert_same(
        &data,
        &narrow(&expected),
        format_args!("{direction:?} of {count}, {ntt:?}"),
    );
}

fn extension<W: TransformWord>(draw: &mut Draw) {
    let blowup = 1_usize << draw.rng().u32(..=3);
    let len = draw
        .len_by_class(32 / blowup, 2048 / blowup)
        .next_power_of_two();
    let rows = len * blowup;
    let p = draw.transform_prime(W::BITS, rows.ilog2());
    let shift = draw.word((p - 1).into()) as u64;
    let order = draw.pick(&[Order::BitReversed, Order::Natural]);
    let lde = CosetLde::new(W::from_u64(p), len, blowup, W::from_u64(shift)).unwrap();
    let lde = lde.with_order(order).with_isa(draw.isa()).unwrap();

    let field = Nmod::new(p);
    let power = |exponent| field.pow(lde.root().to_u64(), exponent);
    let subgroup: Vec<u64> = (0..rows as u64).step_by(blowup).map(power).collect();
    let mut coset: Vec<u64> = (0..rows)
        .map(|i| power(exponent(i, rows, order, false)))
        .collect();
    field.scale_assign(&mut coset, shift);
    let width = draw.len_by_class(5, 40).max(1);
    let columns: Vec<_> = (0..width).map(|_| draw.residues(len, p)).collect();
    let [input, expected] = [subgroup, coset].map(|points| {
        by_rows(&Vec::from_iter(
            columns.iter().map(|f| evaluate(f, &points, p)),
        ))
    });

    let input = unreduced::<W>(draw, &input, p);
    let mut out = vec![W::MAX; expected.len()];
    if draw.one_in(2) {
        out = lde.extend(&input, width).unwrap();
    } else {
        lde.extend_into(&mut out, &input, width, &mut Scratch::new())
            .unwrap();
    }
    assert_same(
        &out,
        &narrow(&expected),
        format_args!("width {width}, {lde:?}"),
    );
}

/// From coefficients to the values of a spectrum, and from FLINT's values back.
fn spectra<W: TransformWord>(draw: &mut Draw) {
    let most = most_layers::<W>(draw).min(13);
    let (layers, is_negacyclic) = (draw.rng().u32(1..most), draw.rng().bool());
    let (len, twos) = (1 << layers, layers + u32::from(is_negacyclic));
    let p = draw.transform_prime(W::BITS, twos - 1);
    let new = if is_negacyclic {
        NttRing::negacyclic
    } else {
        NttRing::cyclic
    };
    let ring = new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let case = format_args!("{ring:?}");

    // Without the last layer's roots, the even and the odd coefficients are evaluated apart.
    let parts = if (p - 1).trailing_zeros() >= twos {
        1
    } else {
        2
    };
    let (field, count) = (Nmod::new(p), len / parts);
    let point = |i| {
        field.pow(
            ring.root().to_u64(),
            exponent(i, count, Order::BitReversed, is_negacyclic),
        )
    };
    let points: Vec<u64> = (0..count).map(point).collect();
    let columns: Vec<_> = (0..parts).map(|_| draw.residues(count, p)).collect();
    let coefficients = by_rows(&columns);
    let values = by_rows(&Vec::from_iter(
        columns.iter().map(|f| evaluate(f, &points, p)),
    ));

    let mut spectrum = ring.zero().unwrap();
    assert_same(&ring.values(&spectrum).unwrap(), &vec![W::ZERO; len], case);
    ring.forward_into(&mut spectrum, &unreduced(draw, &coefficients, p))
        .unwrap();
    assert_same(&ring.values(&spectrum).unwrap(), &narrow(&values), case);
    let spectrum = ring.spectrum(&unreduced(draw, &values, p)).unwrap();
    let mut out = vec![W::MAX; len];
    ring.inverse_into(&mut out, &spectrum, &mut Scratch::new())
        .unwrap();
    assert_same(&out, &narrow(&coefficients), case);
}
