//! Words, slices and word matrices, against wide arithmetic and FLINT.

use modsimd_core::{Modulus, Word};
use modsimd_simd::{FloatLane, IntLane, Lane, MontgomerySlices, Slices, Transpose};

use super::{Check, Draw, assert_same, narrow};
use crate::flint;

pub(super) const CHECKS: &[Check] = &[
    ("words", |draw| at_any_width!(draw, words: u8 u16 u32 u64)),
    ("primes", primes),
    (
        "slices",
        |draw| at_any_width!(draw, integer_slices: u8 u16 u32 u64),
    ),
    (
        "slices-float",
        |draw| at_any_width!(draw, float_slices: f32 f64),
    ),
    (
        "slices-montgomery",
        |draw| at_any_width!(draw, montgomery: u8 u16 u32 u64),
    ),
    (
        "word-matrices",
        |draw| at_any_width!(draw, matrices: u8 u16 u32 u64),
    ),
    ("transpose", |draw| at_any_width!(draw, transpose: u32 u64)),
];

fn modulus<W: Word>(p: u64) -> Modulus<W> {
    Modulus::new(W::from_u64(p)).unwrap()
}

fn words<W: Word>(draw: &mut Draw) {
    let p = draw.modulus(W::BITS);
    let (ours, theirs) = (modulus::<W>(p), flint::Nmod::new(p));
    for x in draw.residues(16, p) {
        let (word, exponent) = (W::from_u64(x), draw.rng().u64(..) >> draw.rng().u32(..64));
        let power = ours.pow(word, exponent.into()).to_u64();
        assert_eq!(power, theirs.pow(x, exponent), "{x}^{exponent} mod {p}");
        let inverse = ours.inv(word).ok().map(W::to_u64);
        assert_eq!(inverse, theirs.inv(x), "1/{x} mod {p}");
    }
}

fn primes(draw: &mut Draw) {
    let semiprime = draw.prime(32) * draw.prime(32);
    let first = draw.modulus(64);
    for n in (first..=first.saturating_add(50)).chain([semiprime]) {
        assert_eq!(modsimd_core::is_prime(n), flint::is_prime(n), "{n}");
    }
    let prime = draw.prime(64);
    assert_eq!(
        modsimd_core::primitive_root(prime).unwrap(),
        flint::primitive_root(prime)
    );
}

fn integer_slices<W: IntLane>(draw: &mut Draw) {
    let p = draw.modulus(W::BITS);
    let slices = Slices::from(modulus::<W>(p)).with_isa(draw.isa());
    arithmetic(draw, &slices, p, narrow);

    let len = draw.len(600);
    let [low, high] = [(); 2].map(|()| draw.words(len, u64::MAX >> (64 - W::BITS)));
    let reduced = |high: &[u64]| {
        let wide = |(&low, &high)| (u128::from(high) << W::BITS | u128::from(low)) % u128::from(p);
        narrow(
            &low.iter()
                .zip(high)
                .map(|pair| wide(pair) as u64)
                .collect::<Vec<_>>(),
        )
    };
    let mut out = vec![W::ONE; len];
    slices.reduce_into(&mut out, &narrow(&low));
    assert_same(
        &out,
        &reduced(&vec![0; len]),
        &format!("reduce, {slices:?}"),
    );
    slices.reduce_wide_into(&mut out, &narrow(&low), &narrow(&high));
    assert_same(&out, &reduced(&high), &format!("reduce_wide, {slices:?}"));
}

fn float_slices<F: FloatLane>(draw: &mut Draw) {
    let p = draw.modulus(if size_of::<F>() == 4 { 21 } else { 50 });
    let slices = Slices::<F>::for_floats(Word::from_u64(p))
        .unwrap()
        .with_isa(draw.isa());
    arithmetic(draw, &slices, p, |values| {
        let (words, mut floats) = (narrow(values), vec![F::default(); values.len()]);
        slices.encode_into(&mut floats, &words);
        let mut decoded = vec![Word::ONE; values.len()];
        slices.decode_into(&mut decoded, &floats);
        assert_same(&decoded, &words, &format!("there and back, {slices:?}"));
        floats
    });
}

/// Every element-wise operation, into an output and in place, and the dot product.
fn arithmetic<T: Lane>(draw: &mut Draw, s: &Slices<T>, p: u64, lanes: impl Fn(&[u64]) -> Vec<T>) {
    type Operation<'a, T> = &'a dyn Fn(&mut [T]);
    let len = draw.len(3000);
    let [a0, b0, c0] = [(); 3].map(|()| draw.residues(len, p));
    let y0 = draw.residues(1, p);
    let (a, b, c, y) = (&lanes(&a0), &lanes(&b0), &lanes(&c0), lanes(&y0)[0]);

    // `assign` starts from `a`, and `into` from leftovers.
    let check =
        |name: &str, wide: fn([u128; 5]) -> u128, into: Operation<T>, assign: Operation<T>| {
            let exact =
                |i: usize| wide([a0[i], b0[i], c0[i], y0[0], p].map(u128::from)) % u128::from(p);
            let expected = lanes(&(0..len).map(|i| exact(i) as u64).collect::<Vec<_>>());
            for (form, operation, mut out) in
                [("into", into, c.clone()), ("assign", assign, a.clone())]
            {
                operation(&mut out);
                assert_same(&out, &expected, &format!("{name}_{form}, {s:?}"));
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
    let dot = flint::Nmod::new(p).dot(&a0, &b0);
    assert_same(
        &[s.dot(a, b)],
        &lanes(&[dot]),
        &format!("dot of {len}, {s:?}"),
    );
}

fn montgomery<W: IntLane>(draw: &mut Draw) {
    let (p, len) = (draw.modulus(W::BITS) | 1, draw.len(600));
    let slices = MontgomerySlices::new(Slices::from(modulus::<W>(p)).with_isa(draw.isa())).unwrap();
    let [a, b] = [(); 2].map(|()| draw.residues(len, p));
    let (mut out, mut factor) = (narrow(&a), narrow(&a));
    slices.encode_assign(&mut out);
    slices.encode_into(&mut factor, &narrow(&b));
    slices.mul_assign(&mut out, &factor);
    slices.decode_assign(&mut out);
    let product = |(&a, &b)| (u128::from(a) * u128::from(b) % u128::from(p)) as u64;
    let expected: Vec<u64> = a.iter().zip(&b).map(product).collect();
    assert_same(&out, &narrow(&expected), &format!("{slices:?}"));
}

fn matrices<W: IntLane>(draw: &mut Draw) {
    let p = draw.modulus(W::BITS);
    let slices = Slices::from(modulus::<W>(p)).with_isa(draw.isa());
    let shape @ [rows, inner, cols] = [draw.len(150), draw.len(1500), draw.len(300)];
    let (a, b) = (
        draw.residues(rows * inner, p),
        draw.residues(inner * cols, p),
    );
    let mut out = vec![W::ONE; rows * cols];
    slices
        .mul_matrices_into(
            &mut out,
            shape,
            &narrow(&a),
            &narrow(&b),
            &mut modsimd_simd::Scratch::new(),
        )
        .unwrap();
    let mut expected = flint::Mat::zero(rows, cols, p);
    expected.set_mul(
        &flint::Mat::new(rows, inner, &a, p),
        &flint::Mat::new(inner, cols, &b, p),
    );
    assert_same(
        &out,
        &narrow(&expected.entries()),
        &format!("{shape:?}, {slices:?}"),
    );
}

fn transpose<W: IntLane>(draw: &mut Draw) {
    let (rows, cols) = (draw.len(400), draw.len(400));
    let transpose = Transpose::new(rows, cols).with_isa(draw.isa());
    let numbered = |place: usize| W::from_u64(place as u64 + 1);
    let input: Vec<W> = (0..rows * cols).map(numbered).collect();
    let expected: Vec<W> = (0..rows * cols)
        .map(|k| numbered(k % rows * cols + k / rows))
        .collect();
    let mut out = vec![W::ZERO; rows * cols];
    transpose.apply_into(&mut out, &input).unwrap();
    assert_same(&out, &expected, &format!("{transpose:?}"));
}
