//! The slice kernels.

use crate::oracle::{self, Residue, assert_lanes, float_bits, lanes, moduli, residues};
use modsimd_simd::scalar::Error;
use modsimd_simd::{FloatLane, IntLane, Isa, Modulus, MontgomerySlices, Slices, Word};
use quickcheck::{Gen, QuickCheck};

type Operation<'a, T> = &'a dyn Fn(&mut [T]);

/// On every level, modulo `p`, which may be `2^n`.
pub fn word_slices<W: IntLane>(p: u128) -> impl Iterator<Item = Slices<W>> {
    let slices = Slices::from(Modulus::from_max_residue(W::from_u128(p - 1)));
    Isa::available().map(move |isa| slices.with_isa(isa))
}

fn float_slices<F: FloatLane>(p: u128) -> impl Iterator<Item = Slices<F>> {
    let slices = Slices::for_floats(Word::from_u128(p)).unwrap();
    Isa::available().map(move |isa| slices.with_isa(isa))
}

/// Runs `operation` on a copy of `start`, off any alignment and between guards.
fn check<T: Residue>(
    slices: &Slices<T>,
    name: &str,
    start: &[T],
    operation: Operation<T>,
    expected: &dyn Fn(usize) -> u128,
) {
    let guard = [T::new(0x55)];
    let mut buffer = [&guard, start, &guard].concat();
    operation(&mut buffer[1..=start.len()]);
    let expected = |i: usize| {
        if (1..=start.len()).contains(&i) {
            expected(i - 1)
        } else {
            0x55
        }
    };
    assert_lanes(&buffer, expected, || {
        format!("{name} of {}, {slices:?}", start.len())
    });
}

fn check_ring<T: Residue>(s: &Slices<T>, p: u128, [a, b, c]: [&[u128]; 3]) {
    let (x, y, z) = (&lanes::<T>(a), &lanes::<T>(b), &lanes::<T>(c));
    let factor = b.first().copied().unwrap_or(0);
    let k = T::new(factor);
    let both = |name,
                start,
                into: Operation<T>,
                assign: Operation<T>,
                expected: &dyn Fn(usize) -> u128| {
        check(s, name, &vec![T::new(77); a.len()], into, &|i| {
            expected(i) % p
        });
        check(s, name, start, assign, &|i| expected(i) % p);
    };
    both(
        "add",
        x,
        &|o| s.add_into(o, x, y),
        &|o| s.add_assign(o, y),
        &|i| a[i] + b[i],
    );
    both(
        "sub",
        x,
        &|o| s.sub_into(o, x, y),
        &|o| s.sub_assign(o, y),
        &|i| a[i] + p - b[i],
    );
    both(
        "neg",
        x,
        &|o| s.neg_into(o, x),
        &|o| s.neg_assign(o),
        &|i| p - a[i],
    );
    both(
        "mul",
        x,
        &|o| s.mul_into(o, x, y),
        &|o| s.mul_assign(o, y),
        &|i| a[i] * b[i],
    );
    both(
        "scale",
        x,
        &|o| s.scale_into(o, x, k),
        &|o| s.scale_assign(o, k),
        &|i| a[i] * factor,
    );
    both(
        "mul_add",
        z,
        &|o| s.mul_add_into(o, z, x, y),
        &|o| s.mul_add_assign(o, x, y),
        &|i| c[i] + a[i] * b[i],
    );
    both(
        "scale_add",
        z,
        &|o| s.scale_add_into(o, z, x, k),
        &|o| s.scale_add_assign(o, x, k),
        &|i| c[i] + a[i] * factor,
    );
    check_dot(s, p, a, b);
}

fn check_dot<T: Residue>(s: &Slices<T>, p: u128, a: &[u128], b: &[u128]) {
    let expected = |_| oracle::dot(a.iter().copied(), b.iter().copied(), p);
    assert_lanes(&[s.dot(&lanes(a), &lanes(b))], expected, || {
        format!("dot of {}, {s:?}", a.len())
    });
}

fn check_words<W: IntLane + Residue>(p: u128, len: usize, seed: u128) {
    let [a, b, c] = &[0, 1, 2].map(|i| residues(p, len, seed ^ i));
    let [low, high] = &[3, 4].map(|i| residues(1 << W::BITS, len, seed ^ i));
    let [x, y, l, h] = &[a, b, low, high].map(|values| lanes::<W>(values));
    for s in &word_slices::<W>(p).collect::<Vec<_>>() {
        check_ring(s, p, [a, b, c]);
        let wide = |i: usize| (low[i] | high[i] << W::BITS) % p;
        check(s, "reduce", h, &|o| s.reduce_into(o, l), &|i| low[i] % p);
        check(s, "reduce", l, &|o| s.reduce_assign(o), &|i| low[i] % p);
        check(s, "reduce_wide", x, &|o| s.reduce_wide_into(o, l, h), &wide);
        check(s, "reduce_wide", l, &|o| s.reduce_wide_assign(o, h), &wide);

        if p.is_multiple_of(2) {
            assert_eq!(MontgomerySlices::new(*s).unwrap_err(), Error::EvenModulus);
            continue;
        }
        let m = MontgomerySlices::new(*s).unwrap();
        let form = |i: usize| (a[i] << W::BITS) % p;
        let encoded = &lanes::<W>(&(0..len).map(form).collect::<Vec<_>>());
        check(s, "encode", l, &|o| m.encode_into(o, x), &form);
        check(s, "encode", x, &|o| m.encode_assign(o), &form);
        check(s, "decode", l, &|o| m.decode_into(o, encoded), &|i| a[i]);
        check(s, "decode", encoded, &|o| m.decode_assign(o), &|i| a[i]);
        check(s, "Montgomery", l, &|o| m.mul_into(o, encoded, y), &|i| {
            a[i] * b[i] % p
        });
        check(s, "Montgomery", encoded, &|o| m.mul_assign(o, y), &|i| {
            a[i] * b[i] % p
        });
    }
}

fn check_floats<F: FloatLane + Residue>(p: u128, len: usize, seed: u128) {
    let [a, b, c] = &[0, 1, 2].map(|i| residues(p, len, seed ^ i));
    let words: Vec<F::Bits> = a.iter().map(|&x| Word::from_u128(x)).collect();
    for s in &float_slices::<F>(p).collect::<Vec<_>>() {
        check_ring(s, p, [a, b, c]);
        check(
            s,
            "encode",
            &lanes(b),
            &|o| s.encode_into(o, &words),
            &|i| a[i],
        );
        let mut decoded = vec![F::Bits::MAX; len];
        s.decode_into(&mut decoded, &lanes(a));
        assert_eq!(decoded, words);
        let floats = s.encode_assign(&mut decoded);
        assert_lanes(floats, |i| a[i], || format!("encode in place, {s:?}"));
        assert_eq!(s.decode_assign(floats), words);
    }
}

/// Takes a modulus, a length and a seed.
type Check = fn(u128, usize, u128);

/// For each lane type: its check, the bits of its moduli, and whether `2^bits` is one.
fn every_type() -> [(Check, u32, bool); 6] {
    [
        (check_words::<u8>, 8, true),
        (check_words::<u16>, 16, true),
        (check_words::<u32>, 32, true),
        (check_words::<u64>, 64, true),
        (check_floats::<f32>, float_bits::<f32>(), false),
        (check_floats::<f64>, float_bits::<f64>(), false),
    ]
}

#[test]
fn edge_moduli() {
    for (check, bits, wraps) in every_type() {
        for p in moduli(bits).into_iter().chain(wraps.then_some(1 << bits)) {
            check(p, 131, p);
        }
    }
}

#[test]
fn every_length_up_to_four_vectors_and_one() {
    for (check, bits, _) in every_type() {
        for len in 0..=4 * 512 / bits.next_power_of_two() as usize + 1 {
            check(
                (1 << (bits - [0, 1, 2, bits / 4][len % 4])) - 3,
                len,
                len as u128,
            );
        }
    }
}

#[test]
fn random_moduli() {
    fn property(p: u64, shift: u8, len: u8, seed: u64) {
        for (check, bits, _) in every_type() {
            let p = p >> (64 - bits + u32::from(shift) % bits);
            check(p.max(1).into(), usize::from(len % 80), seed.into());
        }
    }
    let mut runner = QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 2014))
        .tests(40);
    runner.quickcheck(property as fn(u64, u8, u8, u64));
}

#[test]
#[ignore = "slow"]
fn eight_bits_exhaustively() {
    for p in 1..=256 {
        let a: Vec<_> = (0..p).collect();
        for slices in word_slices::<u8>(p) {
            (0..p).for_each(|y| check_ring(&slices, p, [&a, &vec![y; a.len()], &a]));
        }
    }
}

#[test]
fn sums_of_extreme_products() {
    fn check<T: Residue>(slices: impl Iterator<Item = Slices<T>>, p: u128) {
        for s in slices {
            for x in [p - 1, p / 2, p.div_ceil(2)].map(|x| x % p) {
                let values = [T::new(x); 4096 * 2 + 3];
                for len in (1..=70).chain([4096, values.len()]) {
                    let (dot, expected) = (
                        s.dot(&values[..len], &values[..len]),
                        x * x % p * len as u128 % p,
                    );
                    assert_lanes(&[dot], |_| expected, || format!("{len} of {x}², {s:?}"));
                }
            }
        }
    }
    for offset in [0, 1] {
        let p = |bits: u32| (1 << bits) - offset;
        check(word_slices::<u8>(p(8)), p(8));
        check(word_slices::<u16>(p(16)), p(16));
        [30, 31, 32]
            .map(p)
            .into_iter()
            .for_each(|p| check(word_slices::<u32>(p), p));
        [50, 51, 52, 53, 64]
            .map(p)
            .into_iter()
            .for_each(|p| check(word_slices::<u64>(p), p));
    }
    check(float_slices::<f32>(2_097_151), 2_097_151);
    check(float_slices::<f64>((1 << 50) - 1), (1 << 50) - 1);
}

/// The quotient of a 50-bit factor comes from floats, and is at its worst for the largest operands.
#[test]
fn large_factors_at_fifty_bits() {
    for p in oracle::random(50)
        .take(40)
        .map(|x| (1 << 50) - 1 - (x >> 18))
    {
        let a: Vec<_> = oracle::random(p)
            .take(32)
            .map(|x| p - 1 - (x >> 20))
            .collect();
        for (s, &y) in word_slices::<u64>(p).flat_map(|s| a[..8].iter().map(move |y| (s, y))) {
            let x = &lanes::<u64>(&a);
            check(&s, "scale", x, &|o| s.scale_assign(o, y as u64), &|i| {
                a[i] * y % p
            });
            check(&s, "mul", x, &|o| s.mul_assign(o, &[y as u64; 32]), &|i| {
                a[i] * y % p
            });
        }
    }
}

/// Inputs on which other libraries have gone wrong, in every lane and in the tail.
#[test]
fn known_faults() {
    fn product<T: Residue>(
        slices: impl Iterator<Item = Slices<T>>,
        p: u128,
        x: u128,
        y: u128,
        expected: u128,
    ) {
        assert_eq!(x * y % p, expected);
        slices.for_each(|s| check_ring(&s, p, [&[x; 37], &[y; 37], &[p - 1; 37]]));
    }
    let p = 0x7fe0_1001;
    product(
        word_slices::<u32>(p),
        p,
        0x6e63_593a,
        0x6e63_593a,
        364_272_609,
    );
    let p = 4_026_531_840;
    product(word_slices::<u32>(p), p, p - 1, p - 2, 2);
    let p = 4_503_599_627_370_486;
    product(
        word_slices::<u64>(p),
        p,
        3_780_255_914_740_878,
        3_724_197_286_470_134,
        229_641_522_601_752,
    );
    let p = 2_097_151;
    product(float_slices::<f32>(p), p, p - 29, p - 29, 841);
    let p = (1 << 50) - 1;
    product(float_slices::<f64>(p), p, p - 29, p - 29, 841);
    product(float_slices::<f64>(49), 49, 7, 7, 0);

    for (s, len) in
        word_slices::<u64>(1_099_511_480_321).flat_map(|s| (0..=33).map(move |len| (s, len)))
    {
        check(
            &s,
            "reduce",
            &vec![124_498_721_298_790; len],
            &|o| s.reduce_assign(o),
            &|_| 253_924_022_517,
        );
    }
    for s in float_slices::<f64>(7) {
        check(
            &s,
            "sub",
            &[-0.0; 9],
            &|o| s.sub_assign(o, &[0.0; 9]),
            &|_| 0,
        );
        check(
            &s,
            "add",
            &[-0.0; 9],
            &|o| s.add_assign(o, &[0.0; 9]),
            &|_| 0,
        );
    }
}

#[test]
fn floats_refuse_a_modulus_past_their_range() {
    for (error, first) in [
        (Slices::<f32>::for_floats(1 << 21).unwrap_err(), 1 << 21),
        (Slices::<f64>::for_floats(1 << 50).unwrap_err(), 1 << 50),
    ] {
        assert!(
            matches!(error, Error::ModulusTooLarge { modulus, limit, .. } if (modulus, limit) == (first, first - 1)),
            "{error:?}"
        );
    }
    assert_eq!(
        Slices::<f64>::for_floats(0).unwrap_err(),
        Error::ZeroModulus
    );
}

#[test]
fn unequal_lengths_panic_before_anything_is_written() {
    let s = Slices::new(7_u32).unwrap();
    let operations: [Operation<u32>; 5] = [
        &|o| s.add_assign(o, &[1; 4]),
        &|o| s.mul_add_assign(o, &[1; 3], &[1; 2]),
        &|o| s.scale_into(o, &[], 1),
        &|o| s.reduce_wide_into(o, &[1; 3], &[1; 2]),
        &|o| o[0] = s.dot(&[1; 3], &[1; 2]),
    ];
    for operation in operations {
        let mut out = [5; 3];
        let panic = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| operation(&mut out)));
        assert!(
            panic
                .unwrap_err()
                .downcast::<String>()
                .unwrap()
                .contains("differ in length")
        );
        assert_eq!(out, [5; 3]);
    }
}

#[test]
#[cfg(debug_assertions)]
#[should_panic = "not reduced modulo 7"]
fn debug_builds_refuse_an_unreduced_operand() {
    Slices::new(7_u32).unwrap().neg_assign(&mut [7]);
}
