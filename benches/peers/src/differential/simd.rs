//! Slices and word matrices, against wide arithmetic and FLINT.

use modsimd_core::Word;
use modsimd_simd::{FloatLane, IntLane, Lane, MontgomerySlices, Scratch, Slices, Transpose};

use super::{Check, Draw, assert_same, narrow};
use crate::flint;

pub(super) const CHECKS: &[Check] = &[
    (
        "slices-words",
        1024,
        at_any_width!(integer_slices: u8 u16 u32 u64),
    ),
    ("slices-reduce", 1024, at_any_width!(reduce: u8 u16 u32 u64)),
    ("slices-float", 1024, at_any_width!(float_slices: f32 f64)),
    (
        "slices-montgomery",
        1024,
        at_any_width!(montgomery: u8 u16 u32 u64),
    ),
    (
        "word-matrices",
        1024,
        at_any_width!(matrices: u8 u16 u32 u64),
    ),
    ("transpose", 1024, at_any_width!(transpose: u8 u16 u32 u64)),
];

/// Slices at any level, and their largest residue. The modulus is at times `2^n`.
fn slices<W: IntLane>(draw: &mut Draw) -> (Slices<W>, u64) {
    let (slices, max) = if draw.one_in(16) {
        (Slices::wrapping(), W::MAX.to_u64())
    } else {
        let p = draw.modulus(W::BITS);
        (Slices::new(W::from_u64(p)).unwrap(), p - 1)
    };
    (slices.with_isa(draw.isa()), max)
}

fn wrapping_dot<'a>(a: &[u64], b: impl Iterator<Item = &'a u64>) -> u64 {
    let products = a.iter().zip(b).map(|(x, &y)| x.wrapping_mul(y));
    products.fold(0, u64::wrapping_add)
}

fn integer_slices<W: IntLane>(draw: &mut Draw) {
    let (slices, max) = slices::<W>(draw);
    arithmetic(draw, &slices, max, narrow);
}

fn reduce<W: IntLane>(draw: &mut Draw) {
    let (slices, max) = slices::<W>(draw);
    let len = draw.len(600);
    let [low, high] = [(); 2].map(|()| narrow::<W>(&draw.words(len, W::MAX.to_u64())));
    let residue = |low: W, high: W| {
        W::from_u128((high.to_u128() << W::BITS | low.to_u128()) % (u128::from(max) + 1))
    };

    let (mut out, mut acc) = (vec![W::ONE; len], low.clone());
    slices.reduce_into(&mut out, &low);
    slices.reduce_assign(&mut acc);
    let expected: Vec<W> = low.iter().map(|&x| residue(x, W::ZERO)).collect();
    assert_same(&out, &expected, format_args!("reduce_into, {slices:?}"));
    assert_same(&acc, &expected, format_args!("reduce_assign, {slices:?}"));

    acc.copy_from_slice(&low);
    slices.reduce_wide_into(&mut out, &low, &high);
    slices.reduce_wide_assign(&mut acc, &high);
    let expected: Vec<W> = (0..len).map(|i| residue(low[i], high[i])).collect();
    assert_same(
        &out,
        &expected,
        format_args!("reduce_wide_into, {slices:?}"),
    );
    assert_same(
        &acc,
        &expected,
        format_args!("reduce_wide_assign, {slices:?}"),
    );
}

fn float_slices<F: FloatLane>(draw: &mut Draw) {
    let p = draw.modulus(if size_of::<F>() == 4 { 21 } else { 50 });
    let slices = Slices::<F>::for_floats(Word::from_u64(p))
        .unwrap()
        .with_isa(draw.isa());
    let floats = |values: &[u64]| -> Vec<F> {
        values
            .iter()
            .map(|&x| F::from_word(Word::from_u64(x)))
            .collect()
    };
    arithmetic(draw, &slices, p - 1, floats);

    let len = draw.len(600);
    let values = draw.residues(len, p);
    let (words, expected) = (narrow(&values), floats(&values));
    let case = format_args!("there and back, {slices:?}");
    let (mut encoded, mut decoded) = (vec![F::default(); len], vec![Word::ONE; len]);
    slices.encode_into(&mut encoded, &words);
    assert_same(&encoded, &expected, case);
    slices.decode_into(&mut decoded, &encoded);
    assert_same(&decoded, &words, case);
    let in_place = slices.encode_assign(&mut decoded);
    assert_same(in_place, &expected, case);
    assert_same(slices.decode_assign(in_place), &words, case);
}

/// Every element-wise operation, into an output and in place, and the dot product.
fn arithmetic<T: Lane>(draw: &mut Draw, s: &Slices<T>, max: u64, lanes: impl Fn(&[u64]) -> Vec<T>) {
    type Operation<'a, T> = &'a dyn Fn(&mut [T]);
    let len = draw.len(3000);
    let [a0, b0, c0] = [(); 3].map(|()| draw.words(len, max));
    let y0 = draw.words(1, max);
    let p = u128::from(max) + 1;
    let (a, b, c, y) = (&lanes(&a0), &lanes(&b0), &lanes(&c0), lanes(&y0)[0]);

    // `assign` starts from `a`, and `into` from leftovers.
    let check =
        |name: &str, wide: fn([u128; 5]) -> u128, into: Operation<T>, assign: Operation<T>| {
            let exact =
                |i: usize| wide([a0[i].into(), b0[i].into(), c0[i].into(), y0[0].into(), p]) % p;
            let expected = lanes(&(0..len).map(|i| exact(i) as u64).collect::<Vec<_>>());
            for (form, operation, mut out) in
                [("into", into, c.clone()), ("assign", assign, a.clone())]
            {
                operation(&mut out);
                assert_same(&out, &expected, format_args!("{name}_{form}, {s:?}"));
            }
        };
    check("add", |[a, b, ..]| a + b, &|o| s.add_into(o, a, b), &|o| {
        s.add_assign(o, b)
    });
    check(
        "sub",
        |[a, b, .., p]| a + p - b,
        &|o| s.sub_into(o, a, b),
        &|o| s.sub_assign(o, b),
    );
    check("neg", |[a, .., p]| p - a, &|o| s.neg_into(o, a), &|o| {
        s.neg_assign(o)
    });
    check("mul", |[a, b, ..]| a * b, &|o| s.mul_into(o, a, b), &|o| {
        s.mul_assign(o, b)
    });
    check(
        "scale",
        |[a, .., y, _]| a * y,
        &|o| s.scale_into(o, a, y),
        &|o| s.scale_assign(o, y),
    );
    check(
        "mul_add",
        |[a, b, c, ..]| a + b * c,
        &|o| s.mul_add_into(o, a, b, c),
        &|o| s.mul_add_assign(o, b, c),
    );
    check(
        "scale_add",
        |[a, b, _, y, _]| a + b * y,
        &|o| s.scale_add_into(o, a, b, y),
        &|o| s.scale_add_assign(o, b, y),
    );
    let dot = match max.checked_add(1) {
        Some(p) => flint::Nmod::new(p).dot(&a0, &b0),
        None => wrapping_dot(&a0, b0.iter()),
    };
    assert_same(
        &[s.dot(a, b)],
        &lanes(&[dot]),
        format_args!("dot of {len}, {s:?}"),
    );
}

fn montgomery<W: IntLane>(draw: &mut Draw) {
    let (p, len) = (draw.modulus(W::BITS) | 1, draw.len(600));
    let plain = Slices::new(W::from_u64(p)).unwrap().with_isa(draw.isa());
    let slices = MontgomerySlices::new(plain).unwrap();
    let [a, b] = [(); 2].map(|()| draw.residues(len, p));
    let (mut out, mut factor) = (narrow(&a), narrow(&a));
    slices.encode_assign(&mut out);
    slices.encode_into(&mut factor, &narrow(&b));
    if draw.one_in(2) {
        slices.mul_assign(&mut out, &factor);
        slices.decode_assign(&mut out);
    } else {
        let mut product = vec![W::ONE; len];
        slices.mul_into(&mut product, &out, &factor);
        slices.decode_into(&mut out, &product);
    }
    let product = |(&a, &b)| (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
    let expected: Vec<u64> = a.iter().zip(&b).map(product).collect();
    assert_same(&out, &narrow(&expected), format_args!("{slices:?}"));
}

fn matrices<W: IntLane>(draw: &mut Draw) {
    let (slices, max) = slices::<W>(draw);
    let shape @ [rows, inner, cols] = [150, 1500, 300].map(|long| draw.len_by_class(12, long));
    let [a, b] = [rows * inner, inner * cols].map(|len| draw.words(len, max));
    let (x, y) = (narrow(&a), narrow(&b));
    let mut out = vec![W::ONE; rows * cols];
    if draw.one_in(2) {
        out = slices.mul_matrices(shape, &x, &y).unwrap();
    } else {
        slices
            .mul_matrices_into(&mut out, shape, &x, &y, &mut Scratch::new())
            .unwrap();
    }
    let expected = if let Some(p) = max.checked_add(1) {
        let mut product = flint::Mat::zero(rows, cols, p);
        product.set_mul(
            &flint::Mat::new(rows, inner, &a, p),
            &flint::Mat::new(inner, cols, &b, p),
        );
        product.entries()
    } else {
        let entry = |k: usize| {
            let column = b.iter().skip(k % cols).step_by(cols);
            wrapping_dot(&a[k / cols * inner..][..inner], column)
        };
        (0..rows * cols).map(entry).collect()
    };
    assert_same(
        &out,
        &narrow(&expected),
        format_args!("{shape:?}, {slices:?}"),
    );
}

fn transpose<W: IntLane>(draw: &mut Draw) {
    let (rows, cols) = (draw.len(400), draw.len(400));
    let transpose = Transpose::new(rows, cols).with_isa(draw.isa());
    // Narrow words must repeat, but not with a power of two as their period.
    let period = W::MAX.to_u64() - 4;
    let numbered = |place: usize| W::from_u64(place as u64 % period + 1);
    let input: Vec<W> = (0..rows * cols).map(numbered).collect();
    let expected: Vec<W> = (0..rows * cols)
        .map(|k| numbered(k % rows * cols + k / rows))
        .collect();
    let mut out = vec![W::ZERO; rows * cols];
    transpose.apply_into(&mut out, &input).unwrap();
    assert_same(&out, &expected, format_args!("{transpose:?}"));
}
