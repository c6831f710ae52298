//! Calls that reach every use of floats in the five crates. Each job returns all its results as words.

use modsimd_bigint::{Divisor, Entry, Integers, MatrixAlgorithm};
use modsimd_core::{FloatFull, root_of_unity};
use modsimd_fft::{CosetLde, Direction, Ntt, NttRing};
use modsimd_poly::{IntegerRing, Isa, Matrix, MultiPrime, Ring, Scratch, Transform};
use modsimd_simd::lanewise::{Bits50, Reduction};
use modsimd_simd::{Kernel, Simd, Slices, Vector};

pub type Job = fn(Isa) -> Vec<u64>;

pub const JOBS: [(&str, Job); 11] = [
    ("slices", slices),
    ("a user's kernel", users_kernel),
    ("word matrices", word_matrices),
    ("NTTs", ntts),
    ("lengths that fill no vector", ragged_lengths),
    ("polynomial products", polynomial_products),
    ("polynomial algorithms", polynomial_algorithms),
    ("polynomial matrices", polynomial_matrices),
    ("integer products", integer_products),
    ("integer algorithms", integer_algorithms),
    ("integer matrices", integer_matrices),
];

/// An NTT prime of 50 bits.
const P50: u64 = 1_125_625_028_935_681;

const SIGNALLING_NAN: u64 = 0x7ff0_0000_0000_0001;

/// Seeded words. One in four is a signalling NaN, an infinity, a huge or a subnormal double.
fn words(len: usize, seed: u64) -> Vec<u64> {
    let word = |i: u64| {
        let x = (i + (seed << 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ x >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let awkward = [SIGNALLING_NAN, 0xfff << 52, 0x7fe << 52, 1];
        *awkward.get((x >> 60) as usize).unwrap_or(&x)
    };
    (1..=len as u64).map(word).collect()
}

fn residues(len: usize, seed: u64, p: u64) -> Vec<u64> {
    words(len, seed).iter().map(|x| x % p).collect()
}

/// Leaves signalling NaNs in `scratch`, and in the scratch that the next call without any gets.
fn soil(scratch: &mut Scratch) -> &mut Scratch {
    const LEN: usize = 1 << 14;
    Scratch::pooled().take(LEN).unwrap().fill(SIGNALLING_NAN);
    scratch.take(LEN).unwrap().fill(SIGNALLING_NAN);
    scratch.lease(LEN).unwrap().split().0.fill(SIGNALLING_NAN);
    scratch
}

fn slices(isa: Isa) -> Vec<u64> {
    let mut results = Vec::new();
    for p in [49, (1 << 25) - 39, 1 << 40, P50, (1 << 50) - 1] {
        let (a, mut b) = (residues(203, 1, p), residues(203, 2, p));
        // Sums that cancel give -0 when rounding downwards.
        b[..9].copy_from_slice(&a[..9]);
        let (slices, mut acc) = (Slices::new(p).unwrap().with_isa(isa), a.clone());
        slices.mul_add_assign(&mut acc, &a, &b);
        slices.scale_add_assign(&mut acc, &b, p / 3);
        results.extend(acc.into_iter().chain([slices.dot(&a, &b)]));

        let slices = Slices::<f64>::for_floats(p).unwrap().with_isa(isa);
        let (mut a, mut b) = (a, b);
        let (a, b) = (slices.encode_assign(&mut a), slices.encode_assign(&mut b));
        slices.sub_assign(a, b);
        slices.mul_assign(a, b);
        slices.add_assign(a, b);
        results.extend(a.iter().chain([&slices.dot(a, b)]).map(|x| x.to_bits()));
    }
    results
}

fn users_kernel(isa: Isa) -> Vec<u64> {
    struct Square<'a>(FloatFull<f64>, &'a mut [u64]);

    impl Kernel for Square<'_> {
        type Output = ();

        #[inline(always)]
        fn run<S: Simd>(self, simd: S) {
            let r = Bits50::splat(simd, &self.0);
            for chunk in self.1.chunks_mut(Vector::<u64, S>::LANES) {
                r.square(Vector::load_partial(simd, chunk))
                    .store_partial(chunk);
            }
        }
    }

    let mut values = residues(500, 1, P50);
    isa.run(Square(FloatFull::new(P50).unwrap(), &mut values));
    values
}

fn word_matrices(isa: Isa) -> Vec<u64> {
    let mut results = Vec::new();
    let slices = Slices::new(P50).unwrap().with_isa(isa);
    for shape @ [rows, inner, cols] in [[9, 15, 7], [5, 70, 1], [1, 9, 300], [30, 30, 30]] {
        for p in [P50, u64::MAX] {
            let (a, b) = (residues(rows * inner, 1, p), residues(inner * cols, 2, p));
            results.extend(slices.mul_matrices(shape, &a, &b).unwrap());
        }
    }
    results
}

fn ntts(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    for len in [2, 16, 1024] {
        let ntt = Ntt::new(P50, len).unwrap().with_isa(isa).unwrap();
        assert_eq!(Ok(ntt.root()), root_of_unity(len as u64, P50));
        for (direction, width) in [(Direction::Forward, 1), (Direction::Inverse, 3)] {
            let mut data = words(len * width, 1);
            (ntt.transform_vectors(direction, &mut data, width, soil(&mut scratch))).unwrap();
            results.extend(data);
        }
        let ring = NttRing::negacyclic(P50, len).unwrap().with_isa(isa);
        results.extend(ring.unwrap().mul(&words(len, 2), &words(len, 3)).unwrap());
        let extension = CosetLde::new(P50, len, 2, 7).unwrap().with_isa(isa);
        results.extend(extension.unwrap().extend(&words(3 * len, 4), 3).unwrap());
    }
    results
}

/// Truncated transforms, whose last vectors and cache lines are only partly in use.
fn ragged_lengths(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    let own_prime = Ring::new(P50).unwrap().with_isa(isa);
    let several_primes = Ring::new(u64::MAX).unwrap().with_isa(isa);
    let rings = [
        own_prime.with_multiplier(Transform),
        several_primes.with_multiplier(MultiPrime),
    ];
    let integers = Integers::new()
        .with_isa(isa)
        .with_matrix_algorithm(MatrixAlgorithm::Transform);
    for len in (1..20).chain([33, 35, 47, 67, 90, 131]) {
        let ntt = Ntt::new(P50, len).unwrap().with_isa(isa).unwrap();
        for width in [1, 2, 5] {
            for direction in [Direction::Forward, Direction::Inverse] {
                let mut data = words(len * width, 1);
                (ntt.transform_vectors(direction, &mut data, width, soil(&mut scratch))).unwrap();
                results.extend(data);
            }
        }
        let a = words(9 * len, 2);
        for ring in &rings {
            for [a_len, b_len] in [[len, len], [9 * len, len]] {
                let mut product = vec![0; a_len + b_len - 1];
                (ring.mul_into(&mut product, &a[..a_len], &a[..b_len], soil(&mut scratch)))
                    .unwrap();
                results.extend(product);
            }
        }
        let a: Vec<_> = a.chunks(len).map(|x| Entry::new(false, x)).collect();
        let mut out = modsimd_bigint::Matrix::default();
        (integers.mul_matrices_into(&mut out, [3; 3], &a, &a, soil(&mut scratch))).unwrap();
        results.extend(out.entries().flat_map(Entry::magnitude));
    }
    results
}

fn polynomial_products(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    // Each way to cut coefficients for the floating-point FFT, one NTT prime, and several.
    for p in [3, 65_521, 1_000_000_007, P50, (1 << 61) - 1] {
        let ring = Ring::new(p).unwrap().with_isa(isa);
        // Lengths that fill a transform, that exceed one slightly, and that are cut into pieces.
        for [a_len, b_len] in [[200, 200], [515, 515], [700, 600], [3000, 300]] {
            let (a, b) = (residues(a_len, 1, p), words(b_len, 2));
            let mut product = vec![0; a_len + b_len - 1];
            ring.mul_into(&mut product, &a, &b, soil(&mut scratch))
                .unwrap();
            results.extend(product);
        }
        let prepared = ring.prepare(&words(400, 3), 400).unwrap();
        results.extend(ring.mul_prepared(&words(400, 4), &prepared).unwrap());
    }
    let limbs = words(600, 5);
    let entries: Vec<_> = limbs.chunks(2).map(|x| Entry::new(true, x)).collect();
    let product = IntegerRing::new()
        .with_isa(isa)
        .mul(&entries, &entries[1..]);
    results.extend(product.unwrap().coefficients().flat_map(Entry::magnitude));
    results
}

fn polynomial_algorithms(isa: Isa) -> Vec<u64> {
    let mut results = Vec::new();
    for p in [1_000_000_007, P50] {
        let ring = Ring::new(p).unwrap().with_isa(isa);
        let (a, b) = (words(1500, 1), words(700, 2));
        soil(&mut Scratch::new());
        let (quotient, remainder) = ring.div_rem(&a, &b).unwrap();
        let (gcd, s, t) = ring.extended_gcd(&a, &b).unwrap();
        let values = ring.evaluate_many(&b, &a[..300]).unwrap();
        let roots = ring.roots(&a[..24]).unwrap();
        results.extend([quotient, remainder, gcd, s, t, values].concat());
        results.extend(roots.iter().map(|root| root.0));
    }
    results
}

fn polynomial_matrices(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    for (p, len) in [(1_000_000_007, 3), (P50, 70), ((1 << 61) - 1, 37)] {
        let entry = |i: usize, j: usize| words(len * ((i + j) % 3), (5 * i + j) as u64);
        let (a, mut out) = (Matrix::from_fn(5, 5, entry), Matrix::from_fn(5, 5, entry));
        let ring = Ring::new(p).unwrap().with_isa(isa);
        (ring.mul_matrices_into(&mut out, &a, &a, soil(&mut scratch))).unwrap();
        results.extend(out.entries().concat());
    }
    results
}

fn integer_products(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    let integers = Integers::new().with_isa(isa);
    for [a_len, b_len] in [[322, 308], [513, 513], [700, 700], [4000, 400]] {
        let (a, b) = (words(a_len, 1), words(b_len, 2));
        let mut product = vec![0; a_len + b_len];
        (integers.mul_into(&mut product, &a, &b, soil(&mut scratch))).unwrap();
        results.extend(product);
    }
    results
}

fn integer_algorithms(isa: Isa) -> Vec<u64> {
    let integers = Integers::new().with_isa(isa);
    let (a, b) = (words(3000, 1), words(1400, 2));
    soil(&mut Scratch::new());
    let (quotient, remainder) = integers.div_rem(&a, &b).unwrap();
    let text = integers.to_str_radix(&a, 10).unwrap();
    let mut results = [
        quotient,
        remainder,
        Divisor::new(&integers, &b).unwrap().rem(&a).unwrap(),
        (integers.extended_gcd(&a, &b).unwrap().cofactors()[0].magnitude()).to_vec(),
        integers.pow(&[3], 50_000).unwrap(),
        integers.pow_mod(&a, &[11], &b).unwrap(),
        integers.from_str_radix(&text[1..], 10).unwrap(),
    ]
    .concat();
    results.extend(text.bytes().map(u64::from));
    for square in [&[0, 1 << 62], &[u64::MAX; 2], &a[..4], &a[..9], &a[..]] {
        let (root, remainder) = integers.sqrt_rem(square).unwrap();
        results.extend(root.into_iter().chain(remainder));
    }
    assert!(integers.pow(&b, u64::MAX).is_err());
    results
}

fn integer_matrices(isa: Isa) -> Vec<u64> {
    let (mut results, mut scratch) = (Vec::new(), Scratch::new());
    for len in [3, 45] {
        let limbs = words(25 * len, 1);
        let a: Vec<_> = (limbs.chunks(len).map(|x| Entry::new(x[0] % 2 == 1, x))).collect();
        for algorithm in [MatrixAlgorithm::Auto, MatrixAlgorithm::Transform] {
            let integers = Integers::new().with_matrix_algorithm(algorithm);
            let mut out = modsimd_bigint::Matrix::default();
            (integers.with_isa(isa))
                .mul_matrices_into(&mut out, [5; 3], &a, &a, soil(&mut scratch))
                .unwrap();
            results.extend(out.entries().flat_map(Entry::magnitude));
        }
    }
    results
}

/// Products that are long enough to be shared among threads, and some that stay on one.
#[cfg(feature = "rayon")]
pub fn long_products(isa: Isa) -> Vec<u64> {
    const LEN: usize = 1 << 16;
    let ring = NttRing::cyclic(P50, LEN).unwrap().with_isa(isa).unwrap();
    let shared = ring.mul(&words(LEN, 1), &words(LEN, 2)).unwrap();
    [shared, integer_products(isa)].concat()
}
