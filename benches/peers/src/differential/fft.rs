//! Transforms and convolutions, against FLINT, tfhe-ntt, Plonky3 and RustFFT.

use modsimd_core::Modulus;
use modsimd_fft::internal::{Coefficients, Convolution, Recipe, Request, Second};
use modsimd_fft::{
    Complex64, ComplexFft, Direction, Isa, Level, Ntt, NttRing, Order, Scratch, Split, SplitNtt,
    TransformWord,
};

use super::{Check, Draw, assert_same, narrow};
use crate::flint;
use crate::native::{Job, Task};

pub(super) const CHECKS: &[Check] = &[
    ("ntt-truncated", 512, at_any_width!(truncated: u16 u32 u64)),
    ("ntt-tfhe", 512, at_any_width!(tfhe_products: u16 u32 u64)),
    ("ntt-plonky3-baby-bear", 1024, |draw| {
        plonky3::<u32>(draw, 2013265921)
    }),
    ("ntt-plonky3-goldilocks", 1024, |draw| {
        plonky3::<u64>(draw, 0xffff_ffff_0000_0001)
    }),
    ("ntt-split", 512, at_any_width!(split: u16 u32 u64)),
    ("ntt-ring", 512, at_any_width!(ring: u16 u32 u64)),
    ("complex", 1024, complex),
    ("convolution", 1024, convolution),
    ("convolution-doubles", 256, doubles),
];

/// The longest transform, as a power of two, for which primes of this width abound.
pub(super) fn most_layers<W: TransformWord>(draw: &Draw) -> u32 {
    draw.by_class(6, if W::BITS == 16 { 11 } else { 17 })
}

/// Sampled values of the forward transform, and the inverse of arbitrary values.
fn truncated<W: TransformWord>(draw: &mut Draw) {
    let len = draw.len(1 << most_layers::<W>(draw)).max(1);
    let layers = len.next_power_of_two().ilog2();
    let p = draw.transform_prime(W::BITS, layers);
    let ntt = Ntt::new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let case = format_args!("{ntt:?}");

    // A plan must outlive the cache that its tables came from.
    if draw.by_class(false, true) && draw.one_in(64) {
        modsimd_fft::release_caches();
    }

    let coefficients = draw.residues(len, p);
    let mut values = narrow(&coefficients);
    ntt.forward(&mut values).unwrap();
    let mut indices = vec![0, len - 1];
    indices.extend((0..draw.by_class(2, 10)).map(|_| draw.rng().usize(..len)));
    let mirrored = |index: usize| (index as u64).reverse_bits().unbounded_shr(64 - layers);
    let point = |&index: &usize| flint::Nmod::new(p).pow(ntt.root().to_u64(), mirrored(index));
    let points: Vec<u64> = indices.iter().map(point).collect();
    let mut expected = vec![0; points.len()];
    flint::Poly::new(&coefficients, p).evaluate_into(&mut expected, &points);
    let sampled: Vec<W> = indices.iter().map(|&index| values[index]).collect();
    assert_same(&sampled, &narrow(&expected), case);
    ntt.inverse(&mut values).unwrap();
    assert_same(&values, &narrow(&coefficients), case);

    // The patterns now meet the inverse first.
    ntt.inverse(&mut values).unwrap();
    ntt.forward(&mut values).unwrap();
    assert_same(&values, &narrow(&coefficients), case);
}

/// A negacyclic product, by hand from the transform and through the pipeline.
fn tfhe_products<W: TransformWord>(draw: &mut Draw) {
    let most = most_layers::<W>(draw);
    let layers = draw.rng().u32(5..most);
    let (len, p, isa) = (
        1 << layers,
        draw.transform_prime(W::BITS, layers + 1),
        draw.isa(),
    );
    // With IFMA, tfhe-ntt 0.7.1 multiplies wrongly modulo some 51-bit primes, such as
    // 1700585641984001. `ring` checks those against FLINT.
    if p.ilog2() + 1 == 51 {
        return ring::<W>(draw);
    }
    let [a, b] = [(); 2].map(|()| draw.residues(len, p));
    let expected = narrow::<W>(&peer(Task::TfheNegacyclic, p, &a, &b));

    let ntt = Ntt::negacyclic(W::from_u64(p), len)
        .unwrap()
        .with_isa(isa)
        .unwrap();
    let modulus = Modulus::new(W::from_u64(p)).unwrap();
    let [mut out, mut factor] = [narrow(&a), narrow(&b)];
    ntt.forward(&mut out).unwrap();
    ntt.forward(&mut factor).unwrap();
    out.iter_mut()
        .zip(factor)
        .for_each(|(x, y)| *x = modulus.mul(*x, y));
    ntt.inverse(&mut out).unwrap();
    assert_same(&out, &expected, format_args!("{ntt:?}"));

    let request = Request::new(len, len, p - 1)
        .modulo(p)
        .negacyclic(len)
        .with_isa(isa);
    let (convolution, mut scratch) = (
        Convolution::new(&Recipe::new(&request).unwrap()).unwrap(),
        Scratch::new(),
    );
    let product = convolution
        .mul(&&a[..], Second::Fresh(&&b[..]), &mut scratch)
        .unwrap();
    out.fill(W::ONE);
    product.reduce_into(&mut out, 0, &modulus);
    assert_same(&out, &expected, format_args!("{request:?}"));
}

/// With Plonky3's root, every value is the same, in either order.
fn plonky3<W: TransformWord>(draw: &mut Draw, p: u64) {
    let most = draw.by_class(5, 16);
    let len = 1 << draw.rng().u32(1..=most);
    let mut x = vec![0; len];
    x[1] = 1;
    let root = peer(Task::Plonky3Bowers, p, &x, &[])[1];
    let (order, task) = draw.pick(&[
        (Order::Natural, Task::Plonky3Bowers),
        (Order::BitReversed, Task::Plonky3Parallel),
    ]);
    let ntt = Ntt::new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let ntt = ntt
        .with_root(W::from_u64(root))
        .unwrap()
        .with_order(order)
        .unwrap();

    let coefficients = draw.residues(len, p);
    let mut values = narrow(&coefficients);
    ntt.forward(&mut values).unwrap();
    assert_same(
        &values,
        &narrow(&peer(task, p, &coefficients, &[])),
        format_args!("{ntt:?}"),
    );
    ntt.inverse(&mut values).unwrap();
    assert_same(&values, &narrow(&coefficients), format_args!("{ntt:?}"));
}

/// Algorithm 1 against the plain transform, which `truncated` checks.
fn split<W: TransformWord>(draw: &mut Draw) {
    let len = draw.len(1 << most_layers::<W>(draw)).max(1);
    let width = 1 << draw.rng().u32(..=len.ilog2());
    let len = len.next_multiple_of(width);
    let p = draw.transform_prime(W::BITS, len.next_power_of_two().ilog2());
    let ntt = Ntt::new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let rule = draw.pick(&[Split::Auto, Split::VectorWidth, Split::SquareRoot]);
    let rule = draw.pick(&[rule, Split::Width(width)]);
    let split = SplitNtt::new(&ntt, rule).unwrap();
    let case = format_args!("{rule:?}, {ntt:?}");

    let coefficients = narrow::<W>(&draw.residues(len, p));
    let (mut values, mut expected) = (coefficients.clone(), coefficients.clone());
    split.forward(&mut values).unwrap();
    ntt.forward(&mut expected).unwrap();
    assert_same(&values, &expected, case);
    split.inverse(&mut values).unwrap();
    assert_same(&values, &coefficients, case);
    let mut scratch = Scratch::new();
    split
        .transform(Direction::InverseUnscaled, &mut values, &mut scratch)
        .unwrap();
    expected.copy_from_slice(&coefficients);
    ntt.transform(Direction::InverseUnscaled, &mut expected, &mut scratch)
        .unwrap();
    assert_same(&values, &expected, case);
}

/// `ab + ba + a - b` through spectra, and `ab` in one call, with or without the last layer's roots.
fn ring<W: TransformWord>(draw: &mut Draw) {
    let most = most_layers::<W>(draw);
    let (layers, is_negacyclic) = (draw.rng().u32(2..most), draw.rng().bool());
    let len = 1 << layers;
    let p = draw.transform_prime(W::BITS, layers + u32::from(is_negacyclic) - 1);
    let new = if is_negacyclic {
        NttRing::negacyclic
    } else {
        NttRing::cyclic
    };
    let ring = new(W::from_u64(p), len)
        .unwrap()
        .with_isa(draw.isa())
        .unwrap();
    let [a, b] = [(); 2].map(|()| draw.residues(len, p));

    let mut whole = flint::Poly::zero(p);
    whole.set_mul(&flint::Poly::new(&a, p), &flint::Poly::new(&b, p));
    let (whole, modulus) = (whole.padded(2 * len), Modulus::new(p).unwrap());
    let wrap = if is_negacyclic {
        Modulus::sub
    } else {
        Modulus::add
    };
    let product: Vec<u64> = (0..len)
        .map(|i| wrap(&modulus, whole[i], whole[len + i]))
        .collect();
    let mut ours = vec![W::MAX; len];
    if draw.one_in(2) {
        ours = ring.mul(&narrow(&a), &narrow(&b)).unwrap();
    } else {
        ring.mul_into(&mut ours, &narrow(&a), &narrow(&b), &mut Scratch::new())
            .unwrap();
    }
    assert_same(&ours, &narrow(&product), format_args!("{ring:?}"));

    let [x, y] = [&a, &b].map(|operand| ring.forward(&narrow(operand)).unwrap());
    let mut sum = x.clone();
    ring.mul_assign(&mut sum, &y).unwrap();
    ring.mul_add_assign(&mut sum, &y, &x).unwrap();
    ring.add_assign(&mut sum, &x).unwrap();
    ring.sub_assign(&mut sum, &y).unwrap();
    let term = |i: usize| modulus.add(modulus.mul(2, product[i]), modulus.sub(a[i], b[i]));
    let expected: Vec<u64> = (0..len).map(term).collect();
    assert_same(
        &ring.inverse(&sum).unwrap(),
        &narrow(&expected),
        format_args!("{ring:?}"),
    );
}

/// Against RustFFT, and back, within a few rounding errors in the Euclidean norm.
fn complex(draw: &mut Draw) {
    let most = draw.by_class(5, 17);
    let len = 1 << draw.rng().u32(..=most);
    let fft = ComplexFft::new(len).unwrap().with_isa(draw.isa()).unwrap();
    let bits: Vec<u64> = (draw.words(2 * len, 1 << 40).iter())
        .map(|&x| (x as f64).to_bits())
        .collect();
    let complexes = |bits: &[u64]| -> Vec<Complex64> {
        let parts = bits
            .chunks(2)
            .map(|pair| [pair[0], pair[1]].map(f64::from_bits));
        parts.map(|[re, im]| Complex64::new(re, im)).collect()
    };
    let assert_close = |ours: &[Complex64], oracle: &[Complex64]| {
        let error: f64 = ours
            .iter()
            .zip(oracle)
            .map(|(x, y)| (x - y).norm_sqr())
            .sum();
        let size: f64 = oracle.iter().map(Complex64::norm_sqr).sum();
        assert!(error.sqrt() <= 2e-15 * size.sqrt(), "{fft:?}");
    };
    let mut values = complexes(&bits);
    fft.forward(&mut values).unwrap();
    assert_close(&values, &complexes(&peer(Task::RustFft, 0, &bits, &[])));
    if draw.one_in(2) {
        fft.inverse(&mut values).unwrap();
    } else {
        fft.transform(Direction::InverseUnscaled, &mut values, &mut Scratch::new())
            .unwrap();
        values.iter_mut().for_each(|x| *x /= len as f64);
    }
    assert_close(&values, &complexes(&bits));
}

/// The pipeline alone, at the short lengths too that the crates above keep from it.
fn convolution(draw: &mut Draw) {
    let (p, a_len, b_len) = (draw.modulus(64), draw.len(1 << 15), draw.len(1 << 15));
    let (a, b) = (
        draw.residues(a_len.max(1), p),
        draw.residues(b_len.max(1), p),
    );
    let request = Request::new(a.len(), b.len(), p - 1)
        .modulo(p)
        .sums(1)
        .with_isa(draw.isa());
    let (convolution, mut scratch) = (
        Convolution::new(&Recipe::new(&request).unwrap()).unwrap(),
        Scratch::new(),
    );
    let product = match draw.rng().bool() {
        true => convolution.mul(&&a[..], Second::Fresh(&&b[..]), &mut scratch),
        false => {
            let prepared = convolution.forward(&&b[..], &mut Scratch::new()).unwrap();
            convolution.mul(&&a[..], Second::Kept(&prepared), &mut scratch)
        }
    };
    let mut out = vec![1; a.len() + b.len() - 1];
    product
        .unwrap()
        .reduce_into(&mut out, 0, &Modulus::new(p).unwrap());
    let mut expected = flint::Poly::zero(p);
    expected.set_mul(&flint::Poly::new(&a, p), &flint::Poly::new(&b, p));
    assert_same(
        &out,
        &expected.padded(out.len()),
        format_args!("{request:?}"),
    );
}

/// A window of a product that the planner gives to complex doubles, if some level has them.
fn doubles(draw: &mut Draw) {
    let has_doubles = |isa: &Isa| matches!(isa.level(), Level::Avx2 | Level::Avx512);
    let levels: Vec<Isa> = Isa::available().filter(has_doubles).collect();
    if levels.is_empty() {
        return convolution(draw);
    }
    let isa = draw.pick(&levels);
    let mut attempt = |_| {
        let p = draw.modulus(32);
        // The planner keeps the shortest products from doubles.
        let a_len = draw.len_by_class(1 << 9, 1 << 17).max(1);
        let b_len = draw.rng().usize(a_len.div_ceil(4)..=a_len);
        let whole = a_len + b_len - 1;
        let start = draw.pick(&[0, 0, b_len - 1]);
        let end = draw.pick(&[whole, whole, a_len]);
        let request = Request::new(a_len, b_len, p - 1).modulo(p).with_isa(isa);
        let recipe = Recipe::new(&request.window(start, end - start)).unwrap();
        let is_in_doubles = recipe.primes().is_empty() && recipe.pieces() == [1, 1];
        is_in_doubles.then_some((recipe, p, [a_len, b_len], start..end))
    };
    let (recipe, p, lens, window) = (0..10_000)
        .find_map(&mut attempt)
        .expect("the planner takes doubles");
    let [a, b] = lens.map(|len| draw.residues(len, p));
    let mut out = vec![1; window.len()];
    let modulus = Modulus::new(p).unwrap();
    let second = Second::Fresh(&&b[..]);
    let mut read = |_, product: Coefficients<'_>| product.reduce_into(&mut out, 0, &modulus);
    recipe
        .run(&&a[..], second, &mut Scratch::new(), &mut read)
        .unwrap();
    let mut expected = flint::Poly::zero(p);
    expected.set_mul(&flint::Poly::new(&a, p), &flint::Poly::new(&b, p));
    assert_same(
        &out,
        &expected.padded(a.len() + b.len())[window],
        format_args!("{recipe:?}"),
    );
}

fn peer(task: Task, prime: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut job = Job::new(task, prime, a, b).expect("the peer serves this prime");
    job.run();
    job.result()
}
