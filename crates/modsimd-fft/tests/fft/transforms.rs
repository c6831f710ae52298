//! `Ntt` against the definition.

use crate::oracle::{self, extremes, horner, mirror, pow, residues};
use modsimd_core::{is_prime, primitive_root};
use modsimd_fft::internal::{Primes, Recipe, Request};
use modsimd_fft::{
    CosetLde, Direction, Error, Isa, Ntt, NttRing, Order, Scratch, Split, SplitNtt, TransformWord,
    release_caches,
};

pub const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// Calls a generic function with a prime for each arithmetic.
macro_rules! for_each_arithmetic {
    ($check:ident) => {
        $check(12289u16);
        $check(61441u16);
        $check(998244353u32);
        $check(2013265921u32);
        $check(4293918721u32);
        $check(1108307720798209u64);
        $check(4611686018425815041u64);
        $check(18446744073707716609u64);
        $check(crate::transforms::GOLDILOCKS);
    };
}

pub(crate) use for_each_arithmetic;

pub fn plans<W: TransformWord>(plan: &Ntt<W>) -> impl Iterator<Item = Ntt<W>> {
    Isa::available().map(|isa| plan.clone().with_isa(isa).unwrap())
}

/// Checks each direction on its own, on every instruction set.
#[track_caller]
fn check<W: TransformWord>(plan: &Ntt<W>, coefficients: &[W], values: &[W]) {
    for ntt in plans(plan) {
        let mut data = coefficients.to_vec();
        ntt.forward(&mut data).unwrap();
        assert!(data == values, "forward {ntt:?}");
        ntt.inverse(&mut data).unwrap();
        assert!(data == coefficients, "inverse {ntt:?}");
    }
}

#[test]
fn every_length_to_300_is_the_naive_transform() {
    fn lengths<W: TransformWord>(p: W) {
        // The value at each point gains one term from each length to the next.
        let (all, prime) = (residues(300, p, 3), p.to_u64());
        let root = Ntt::new(p, 512).unwrap().root().to_u64();
        let points: Vec<u64> = (0..300).map(|i| pow(root, mirror(i, 512), prime)).collect();
        let (mut values, mut powers) = (vec![W::ZERO; 300], vec![1; 300]);
        for len in 1..=300 {
            for ((value, power), &point) in values.iter_mut().zip(&mut powers).zip(&points) {
                let term = oracle::mul(all[len - 1].to_u64(), *power, prime);
                *value = W::from_u128((value.to_u128() + u128::from(term)) % p.to_u128());
                *power = oracle::mul(*power, point, prime);
            }
            check(&Ntt::new(p, len).unwrap(), &all[..len], &values[..len]);
        }
    }
    for_each_arithmetic!(lengths);
}

/// Checks sampled values by Horner's rule, and that the inverse is right apart from the forward.
fn sample<W: TransformWord>(p: W, input: &[W]) {
    let (len, prime) = (input.len(), p.to_u64());
    let plan = Ntt::new(p, len).unwrap();
    let (mut values, mut coefficients) = (input.to_vec(), input.to_vec());
    plan.forward(&mut values).unwrap();
    plan.inverse(&mut coefficients).unwrap();
    for i in [
        0,
        len - 1,
        len / 2,
        oracle::random(len as u64).next().unwrap() as usize % len,
    ] {
        let point = pow(plan.root().to_u64(), mirror(i, len), prime);
        assert_eq!(values[i], horner(input, point, prime), "{plan:?} at {i}");
        assert_eq!(
            input[i],
            horner(&coefficients, point, prime),
            "{plan:?} at {i}"
        );
    }
    assert!(values.iter().chain(&coefficients).all(|&x| x < p));
    check(&plan, input, &values);
    check(&plan, &coefficients, input);
}

#[test]
fn long_transforms_match_horner() {
    fn lengths<W: TransformWord>(p: W) {
        for len in [1023, 2049, 4096, 8193, 16384, 21845] {
            if p.to_u64() >> 16 > 0 || len <= 4096 {
                sample(p, &residues(len, p, 5));
            }
        }
    }
    for_each_arithmetic!(lengths);
}

#[test]
#[ignore = "slow"]
fn very_long_transforms_match_horner() {
    for len in [1 << 20, (1 << 19) + 1, 3 << 18, 699_050] {
        sample(469762049u32, &residues(len, 469762049, 5));
        sample(1108307720798209u64, &residues(len, 1108307720798209, 5));
        sample(GOLDILOCKS, &residues(len, GOLDILOCKS, 5));
    }
}

/// The nearest primes on each side of `2^bits` that have `2^10` roots of unity.
pub fn primes_around(bits: u32) -> [u64; 2] {
    [-1024, 1024].map(|step: i64| {
        (1..)
            .map(|k| ((1u64 << bits) + 1).wrapping_add_signed(k * step))
            .find(|&p| is_prime(p))
            .unwrap()
    })
}

#[test]
fn lazy_ranges_hold_at_their_ends() {
    fn ends<W: TransformWord>(bits: u32) {
        for p in primes_around(bits).map(W::from_u64) {
            for len in [1024, 683, 513] {
                extremes(len, p).iter().for_each(|input| sample(p, input));
            }
            let ntt = Ntt::new(p, 128).unwrap();
            for input in extremes(128, p) {
                check(&ntt, &input, &oracle::transform(&input, ntt.root(), p));
            }
        }
    }
    ends::<u16>(14);
    [30, 31].into_iter().for_each(ends::<u32>);
    [50, 62, 63].into_iter().for_each(ends::<u64>);
}

#[test]
fn small_primes_serve_their_whole_power_of_two_in_every_word() {
    fn whole<W: TransformWord>() {
        for (p, longest) in [
            (2, 1),
            (3, 2),
            (17, 16),
            (257, 256),
            (641, 128),
            (7681, 512),
        ] {
            let prime = W::from_u64(p);
            for len in [longest - 1, longest].into_iter().filter(|&len| len > 0) {
                let (ntt, input) = (Ntt::new(prime, len).unwrap(), residues(len, prime, 2));
                check(&ntt, &input, &oracle::transform(&input, ntt.root(), prime));
            }
            let error = Ntt::new(prime, longest + 1).unwrap_err();
            assert!(
                matches!(error, Error::TooFewRoots { longest: most, .. } if most == longest as u64)
            );
        }
    }
    whole::<u16>();
    whole::<u32>();
    whole::<u64>();
}

#[test]
fn the_default_root_comes_from_the_least_primitive_root() {
    for p in [17, 2013265921, GOLDILOCKS] {
        assert_eq!(
            Ntt::new(p, 13).unwrap().root(),
            pow(primitive_root(p).unwrap(), (p - 1) / 16, p)
        );
    }
}

#[test]
fn natural_order_and_a_chosen_root() {
    let p = 998244353u32;
    for len in [1, 2, 8, 128, 256, 512, 1024] {
        let (ntt, input) = (Ntt::new(p, len).unwrap(), residues(len, p, 4));
        let root = pow(ntt.root().into(), 5, p.into());
        let values: Vec<u32> = (0..len)
            .map(|i| horner(&input, pow(root, i as u64, p.into()), p.into()))
            .collect();
        check(
            &ntt.with_root(root as u32)
                .unwrap()
                .with_order(Order::Natural)
                .unwrap(),
            &input,
            &values,
        );
    }
}

#[test]
fn negacyclic_values_are_at_the_odd_powers() {
    fn odd_powers<W: TransformWord>(p: W) {
        for len in [1, 2, 4, 16, 32, 64, 256] {
            let (ntt, input, prime) = (
                Ntt::negacyclic(p, len).unwrap(),
                residues(len, p, 6),
                p.to_u64(),
            );
            let value = |i| {
                horner(
                    &input,
                    pow(ntt.root().to_u64(), 2 * mirror(i, len) + 1, prime),
                    prime,
                )
            };
            check(&ntt, &input, &(0..len).map(value).collect::<Vec<_>>());
        }
    }
    for_each_arithmetic!(odd_powers);
    let (ml_dsa, mut x) = (
        Ntt::negacyclic(8380417u32, 256)
            .unwrap()
            .with_root(1753)
            .unwrap(),
        [0; 256],
    );
    x[1] = 1;
    ml_dsa.forward(&mut x).unwrap();
    assert_eq!(x[..2], [1753, 8380417 - 1753]);
}

#[test]
fn vectors_are_transformed_by_columns_with_dirty_scratch() {
    fn columns<W: TransformWord>(p: W) {
        let mut scratch = Scratch::new();
        for (len, width) in [
            (1, 3),
            (2, 64),
            (5, 2),
            (16, 3),
            (11, 8),
            (37, 4),
            (64, 2),
            (7, 48),
            (6, 70),
            (3, 2100),
        ] {
            let (plan, input) = (Ntt::new(p, len).unwrap(), residues(len * width, p, 8));
            let column = |j: usize| {
                input[j..]
                    .iter()
                    .step_by(width)
                    .copied()
                    .collect::<Vec<_>>()
            };
            let columns: Vec<_> = (0..width)
                .map(|j| oracle::transform(&column(j), plan.root(), p))
                .collect();
            let values: Vec<W> = (0..len * width)
                .map(|i| columns[i % width][i / width])
                .collect();
            for ntt in plans(&plan) {
                let mut data = input.clone();
                ntt.transform_vectors(Direction::Forward, &mut data, width, &mut scratch)
                    .unwrap();
                assert!(data == values, "{ntt:?}, width {width}");
                ntt.transform_vectors(Direction::Inverse, &mut data, width, &mut scratch)
                    .unwrap();
                assert!(data == input, "{ntt:?}, width {width}");
            }
        }
    }
    for_each_arithmetic!(columns);
}

#[test]
fn many_transforms_and_the_unscaled_inverse() {
    let (p, mut scratch) = (12289u16, Scratch::new());
    let (ntt, input) = (Ntt::new(p, 24).unwrap(), residues(72, p, 9));
    let mut data = input.clone();
    ntt.transform_many(Direction::Forward, &mut data, &mut scratch)
        .unwrap();
    assert_eq!(data[48..], oracle::transform(&input[48..], ntt.root(), p));
    ntt.transform_many(Direction::InverseUnscaled, &mut data, &mut scratch)
        .unwrap();
    assert!(
        data.iter()
            .zip(&input)
            .all(|(&x, &y)| u32::from(x) == 32 * u32::from(y) % 12289)
    );
}

#[test]
fn many_short_sequences_are_each_transformed_as_if_alone() {
    fn lengths<W: TransformWord>(p: W) {
        let mut scratch = Scratch::new();
        for (len, count) in [
            (2, 2100),
            (3, 33),
            (4, 37),
            (8, 32),
            (16, 67),
            (32, 40),
            (45, 35),
        ] {
            let mut kinds = vec![Ntt::new(p, len).unwrap()];
            kinds.extend(Ntt::negacyclic(p, len).and_then(|ntt| ntt.with_order(Order::Natural)));
            for plan in kinds {
                let input = residues(len * count, p, 10);
                let mut values = input.clone();
                values
                    .chunks_mut(len)
                    .for_each(|sequence| plan.forward(sequence).unwrap());
                for ntt in plans(&plan) {
                    let mut data = input.clone();
                    ntt.transform_many(Direction::Forward, &mut data, &mut scratch)
                        .unwrap();
                    assert!(data == values, "{ntt:?}");
                    ntt.transform_many(Direction::Inverse, &mut data, &mut scratch)
                        .unwrap();
                    assert!(data == input, "{ntt:?}");
                }
            }
        }
    }
    for_each_arithmetic!(lengths);
}

#[test]
fn errors_name_their_cause() {
    let cause = |error: Error| error.to_string();
    assert_eq!(
        cause(Ntt::new(7u32, 6).unwrap_err()),
        "the length, 6, is too long for the prime 7: transforms are radix-2, so it is rounded up to 8, \
         which needs a root of unity of order 8, and 8 does not divide 7 - 1; the longest that fits is 2"
    );
    assert!(cause(Ntt::negacyclic(17u32, 16).unwrap_err()).contains("32 does not divide 17 - 1"));
    assert!(cause(Ntt::negacyclic(2u32, 1).unwrap_err()).contains("2 does not divide 2 - 1"));
    assert!(cause(NttRing::cyclic(17u32, 64).unwrap_err()).contains("32 does not divide 17 - 1"));
    assert!(
        cause(NttRing::negacyclic(3329u32, 512).unwrap_err())
            .contains("512 does not divide 3329 - 1")
    );
    let ntt = Ntt::new(17u32, 4).unwrap();
    let no_width = ntt.transform_vectors(Direction::Forward, &mut [], 0, &mut Scratch::new());
    assert!(cause(no_width.unwrap_err()).contains("the width is 0"));

    let truncated = Ntt::new(97u32, 6).unwrap();
    let ragged = ntt.transform_many(Direction::Forward, &mut [0; 7], &mut Scratch::new());
    let product = Request::new(9, 9, u64::MAX).with_primes(Primes::Modulus);
    for (error, words) in [
        (
            ragged.err(),
            "has length 7, but must have a multiple of the plan's length, 4",
        ),
        // 36 has order 6.
        (
            truncated.clone().with_root(36).err(),
            "the order is the length rounded up to a power of two",
        ),
        (
            truncated.with_order(Order::Natural).err(),
            "in natural order, 6, is not a power of two",
        ),
        (
            CosetLde::new(17u32, 4, 3, 1).err(),
            "the blowup factor, 3, is not a power of two",
        ),
        (
            CosetLde::new(17u32, 8, 4, 1).err(),
            "the length times the blowup factor, 32, is too long",
        ),
        (
            CosetLde::new(17u32, 4, 1 << (usize::BITS - 1), 1).err(),
            "or more is past the limit",
        ),
        (
            SplitNtt::new(&ntt, Split::Width(3)).err(),
            "the width of the split, 3, is not",
        ),
        (Recipe::new(&product).err(), "2^64 is not prime"),
        (Ntt::new(0u64, 4).err(), "0 is not prime"),
    ] {
        let message = cause(error.unwrap());
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn bad_plans_and_slices_are_refused() {
    for modulus in [0, 1, 65, (1 << 32) + 1] {
        assert!(
            matches!(Ntt::new(modulus, 4).unwrap_err(), Error::NotPrime { modulus: found_modulus, .. } if found_modulus == modulus)
        );
    }
    assert_eq!(Ntt::new(17u32, 0).unwrap_err(), Error::ZeroLength);
    assert!(matches!(
        Ntt::negacyclic(17u32, 6).unwrap_err(),
        Error::NotPowerOfTwo { len: 6, .. }
    ));
    assert!(matches!(
        Ntt::negacyclic(17u32, 16).unwrap_err(),
        Error::TooFewRoots {
            prime: 17,
            len: 16,
            longest: 8,
            ..
        }
    ));
    #[cfg(target_pointer_width = "32")]
    assert!(matches!(
        Ntt::new(GOLDILOCKS, usize::MAX),
        Err(Error::TooLong { .. })
    ));
    #[cfg(target_pointer_width = "64")]
    assert!(matches!(
        Ntt::new(GOLDILOCKS, usize::MAX),
        Err(Error::TooFewRoots { .. })
    ));
    #[cfg(target_pointer_width = "64")]
    assert!(matches!(
        Ntt::new(4179340454199820289u64, 1 << 56),
        Err(Error::OutOfMemory { .. })
    ));

    let ntt = Ntt::new(17u32, 8).unwrap();
    for root in [0, 1, 3, 4] {
        assert!(
            matches!(ntt.clone().with_root(root).unwrap_err(), Error::WrongRoot { root: found_root, order: 8, example: 9, .. } if found_root == root.into())
        );
    }
    assert!(matches!(
        Ntt::new(17u32, 7)
            .unwrap()
            .with_order(Order::Natural)
            .unwrap_err(),
        Error::NotPowerOfTwo { len: 7, .. }
    ));
    for found in [7, 9, 16] {
        let mut data = vec![1; found];
        assert!(
            matches!(ntt.forward(&mut data), Err(Error::WrongLength { expected: 8, found: found_found, .. }) if found_found == found)
        );
        assert!(
            matches!(ntt.inverse(&mut data), Err(Error::WrongLength { expected: 8, found: found_found, .. }) if found_found == found)
        );
        assert_eq!(data, vec![1; found]);
    }
    let ragged = ntt.transform_many(Direction::Forward, &mut [1; 9], &mut Scratch::new());
    assert!(matches!(
        ragged,
        Err(Error::WrongLength {
            expected: 16,
            found: 9,
            ..
        })
    ));
}

/// One thread's part of the race below: a prime that no other test uses, and growing lengths.
fn grow_tables(thread: usize) {
    let p = 754974721u32;
    // The last is long enough to fork.
    for len in (4..13).chain([16]).map(|k| (1 << k) + thread) {
        let (ntt, input) = (Ntt::new(p, len).unwrap(), residues(len, p, thread as u64));
        let mut data = input.clone();
        ntt.forward(&mut data).unwrap();
        assert_eq!(
            data[len - 1],
            horner(
                &input,
                pow(ntt.root().into(), mirror(len - 1, len), p.into()),
                p.into()
            )
        );
        if len % 5 == 0 {
            release_caches();
        }
        ntt.inverse(&mut data).unwrap();
        assert_eq!(data, input);
    }
}

#[test]
fn threads_share_a_cold_cache() {
    std::thread::scope(|scope| {
        (0..8).for_each(|thread| _ = scope.spawn(move || grow_tables(thread)))
    });
    #[cfg(feature = "rayon")]
    rayon::scope(|scope| (0..8).for_each(|thread| scope.spawn(move |_| grow_tables(thread))));
}
