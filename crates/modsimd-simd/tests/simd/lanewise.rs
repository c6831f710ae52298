//! The lane-wise reductions, with one modulus and with one for each lane.

use crate::oracle::{Residue, assert_lanes, lanes, moduli, residues};
use modsimd_simd::lanewise::{self, ProductSum, Reduction};
use modsimd_simd::scalar;
use modsimd_simd::{IntLane, Isa, Kernel, Lane, Simd, Vector, Word};

/// A lane-wise function of two vectors, on every level.
trait Subject {
    type Lane: Residue;
    type Scalar;
    /// The constants for the modulus `p` and the second operand `y`, if `p` is served.
    fn scalar(p: u128, y: u128) -> Option<Self::Scalar>;
    /// Whether the second operand is part of the constants.
    const IS_FACTOR: bool = false;
    fn apply<S: Simd>(
        scalars: &[Self::Scalar],
        x: Vector<Self::Lane, S>,
        y: Vector<Self::Lane, S>,
    ) -> Results<Self::Lane, S>;
    /// The true values of the results.
    fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS];
}

const RESULTS: usize = 5;
type Results<T, S> = [Vector<T, S>; RESULTS];

struct Apply<'a, R: Subject>(&'a [R::Scalar], &'a [R::Lane], &'a [R::Lane]);

impl<R: Subject> Kernel for Apply<'_, R> {
    type Output = [Vec<R::Lane>; RESULTS];

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let (mut results, lanes) = (Self::Output::default(), Vector::<R::Lane, S>::LANES);
        for (x, y) in self.1.chunks(lanes).zip(self.2.chunks(lanes)) {
            let vectors = R::apply(self.0, Vector::load(simd, x), Vector::load(simd, y));
            results
                .iter_mut()
                .zip(vectors)
                .for_each(|(all, one)| all.extend(one.lanes()));
        }
        results
    }
}

/// Lane `i` works modulo `moduli[i % moduli.len()]`, and there are one or two.
fn check<R: Subject>(moduli: &[u128], x: &[u128], y: &[u128]) {
    let scalars = moduli.iter().zip(y).map(|(&p, &y)| R::scalar(p, y));
    let Some(scalars) = scalars.collect::<Option<Vec<_>>>() else {
        return;
    };
    let operands = |i: usize| {
        (
            moduli[i % moduli.len()],
            x[i],
            y[if R::IS_FACTOR { i % moduli.len() } else { i }],
        )
    };
    let expected: Vec<_> = (0..x.len())
        .map(operands)
        .map(|(p, x, y)| R::expected(p, x, y))
        .collect();
    for isa in Isa::available() {
        for (k, actual) in isa
            .run(Apply::<R>(&scalars, &lanes(x), &lanes(y)))
            .iter()
            .enumerate()
        {
            let case = || {
                format!(
                    "result {k} of {} mod {moduli:?} on {isa}",
                    std::any::type_name::<R>()
                )
            };
            assert_eq!(actual.len(), x.len());
            assert_lanes(actual, |i| expected[i][k], case);
        }
    }
}

fn check_edges<R: Subject>(bits: u32) {
    let moduli = moduli(bits);
    let largest = moduli[moduli.len() - 1];
    assert!(R::scalar(largest, 0).is_some(), "{largest} is refused");
    for (seed, (&p, &other)) in (0..).zip(moduli.iter().zip(moduli.iter().rev())) {
        check::<R>(&[p], &residues(p, 192, seed), &residues(p, 192, !seed));
        let mixed = |seed| -> Vec<_> {
            let pairs = residues(p, 32, seed)
                .into_iter()
                .zip(residues(other, 32, seed));
            pairs.flat_map(<[u128; 2]>::from).collect()
        };
        check::<R>(&[p, other], &mixed(seed), &mixed(!seed));
    }
}

fn check_every_pair<R: Subject>() {
    for p in 1..256 {
        let x: Vec<_> = (0..p).cycle().take(256).collect();
        (0..p).for_each(|y| check::<R>(&[p], &x, &[y; 256]));
    }
}

#[inline(always)]
fn build<S: Simd, R: Reduction<S>>(simd: S, scalars: &[R::Scalar]) -> R {
    if let [scalar] = scalars {
        R::splat(simd, scalar)
    } else {
        R::per_lane(simd, scalars)
    }
}

#[inline(always)]
fn ring<S: Simd, R: Reduction<S>>(
    r: &R,
    x: Vector<R::Lane, S>,
    y: Vector<R::Lane, S>,
    last: Vector<R::Lane, S>,
) -> Results<R::Lane, S> {
    [r.add(x, y), r.sub(x, y), r.neg(x), r.mul(x, y), last]
}

fn ring_values(p: u128, x: u128, y: u128, last: u128) -> [u128; RESULTS] {
    [
        (x + y) % p,
        (x + p - y) % p,
        (p - x) % p,
        x * y % p,
        last % p,
    ]
}

/// The rings whose last result is a square.
macro_rules! plain_rings {
    ($(impl[$($generics:tt)*] $scalar:ty => $lanewise:ty, $lane:ty;)*) => {$(
        impl<$($generics)*> Subject for $scalar {
            type Lane = $lane;
            type Scalar = Self;

            fn scalar(p: u128, _: u128) -> Option<Self> {
                Self::new(Word::from_u128(p)).ok()
            }

            #[inline(always)]
            fn apply<S: Simd>(scalars: &[Self], x: Vector<$lane, S>, y: Vector<$lane, S>) -> Results<$lane, S> {
                let r: $lanewise = build(x.simd(), scalars);
                ring(&r, x, y, r.square(x))
            }

            fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS] {
                ring_values(p, x, y, x * x)
            }
        }
    )*};
}

plain_rings! {
    impl[T: IntLane + Residue] scalar::BarrettHalf<T> => lanewise::BarrettHalf<T, S>, T;
    impl[F: modsimd_simd::FloatLane + Residue] scalar::FloatHalf<F> => lanewise::FloatHalf<F, S>, F;
    impl[F: modsimd_simd::FloatLane + Residue] scalar::FloatUpward<F> => lanewise::FloatUpward<F, S>, F;
    impl[F: modsimd_simd::FloatLane + Residue] scalar::FloatFull<F> => lanewise::FloatFull<F, S>, F;
}

struct Bits50;

impl Subject for Bits50 {
    type Lane = u64;
    type Scalar = scalar::FloatFull<f64>;

    fn scalar(p: u128, _: u128) -> Option<Self::Scalar> {
        scalar::FloatFull::new(p as u64).ok()
    }

    #[inline(always)]
    fn apply<S: Simd>(
        scalars: &[Self::Scalar],
        x: Vector<u64, S>,
        y: Vector<u64, S>,
    ) -> Results<u64, S> {
        let floats: lanewise::FloatFull<f64, S> = build(x.simd(), scalars);
        let square = floats.decode(floats.square(floats.encode(x)));
        ring(
            &build::<S, lanewise::Bits50<S>>(x.simd(), scalars),
            x,
            y,
            square,
        )
    }

    fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS] {
        ring_values(p, x, y, x * x)
    }
}

/// The last result is a sum of two products that reaches the top of the range of `reduce_wide`.
impl<T: IntLane + Residue, const SPARE: u32> Subject for scalar::Barrett<T, SPARE> {
    type Lane = T;
    type Scalar = Self;

    fn scalar(p: u128, _: u128) -> Option<Self> {
        Self::new(T::from_u128(p)).ok()
    }

    #[inline(always)]
    fn apply<S: Simd>(scalars: &[Self], x: Vector<T, S>, y: Vector<T, S>) -> Results<T, S> {
        let r: lanewise::Barrett<T, S, SPARE> = build(x.simd(), scalars);
        let (mut sum, top) = (
            ProductSum::zero(x.simd()),
            Vector::splat(x.simd(), T::MAX >> SPARE),
        );
        sum.add_product(x, top);
        sum.add_product(top - y, Vector::splat(x.simd(), T::ONE));
        let (low, high) = sum.words();
        ring(&r, x, y, r.reduce_wide(low, high))
    }

    fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS] {
        ring_values(p, x, y, (x + 1) * (T::MAX >> SPARE).to_u128() - y)
    }
}

impl<T: IntLane + Residue, const SPARE: u32> Subject for scalar::Montgomery<T, SPARE> {
    type Lane = T;
    type Scalar = Self;

    fn scalar(p: u128, _: u128) -> Option<Self> {
        Self::new(T::from_u128(p)).ok()
    }

    #[inline(always)]
    fn apply<S: Simd>(scalars: &[Self], x: Vector<T, S>, y: Vector<T, S>) -> Results<T, S> {
        let r: lanewise::Montgomery<T, S, SPARE> = build(x.simd(), scalars);
        let encoded = r.encode(x);
        [
            r.add(x, y),
            r.sub(x, y),
            encoded,
            r.mul(encoded, y),
            r.decode(encoded),
        ]
    }

    fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS] {
        [
            (x + y) % p,
            (x + p - y) % p,
            (x << T::BITS) % p,
            x * y % p,
            x,
        ]
    }
}

/// The first result is for a reduced word, the others for one whose bits `$flip` are flipped.
macro_rules! factors {
    ($(impl[$($generics:tt)*] $scalar:ty => $lanewise:ty, $flip:expr;)*) => {$(
        impl<T: IntLane + Residue, $($generics)*> Subject for $scalar {
            type Lane = T;
            type Scalar = Self;
            const IS_FACTOR: bool = true;

            fn scalar(p: u128, y: u128) -> Option<Self> {
                Self::new(T::from_u128(y), T::from_u128(p)).ok()
            }

            #[inline(always)]
            fn apply<S: Simd>(scalars: &[Self], x: Vector<T, S>, _: Vector<T, S>) -> Results<T, S> {
                let factor = match scalars {
                    [scalar] => <$lanewise>::splat(x.simd(), scalar),
                    _ => <$lanewise>::per_lane(x.simd(), scalars),
                };
                let mut results = [factor.mul(x ^ Vector::splat(x.simd(), $flip)); RESULTS];
                results[0] = factor.mul(x);
                results
            }

            fn expected(p: u128, x: u128, y: u128) -> [u128; RESULTS] {
                std::array::from_fn(|k| (if k == 0 { x } else { x ^ $flip.to_u128() }) * y % p)
            }
        }
    )*};
}

factors! {
    impl[const SPARE: u32] scalar::Factor<T, SPARE> => lanewise::Factor<T, S, SPARE>, T::MAX;
    impl[] scalar::FactorHalf<T> => lanewise::FactorHalf<T, S>, T::ZERO;
}

fn check_words<T: IntLane + Residue>() {
    check_edges::<scalar::Barrett<T, 0>>(T::BITS);
    check_edges::<scalar::Barrett<T, 1>>(T::BITS - 1);
    check_edges::<scalar::Barrett<T, 2>>(T::BITS - 2);
    check_edges::<scalar::BarrettHalf<T>>(T::BITS / 2 - 1);
    check_edges::<scalar::Montgomery<T, 0>>(T::BITS);
    check_edges::<scalar::Montgomery<T, 1>>(T::BITS - 1);
    check_edges::<scalar::Factor<T, 0>>(T::BITS);
    check_edges::<scalar::Factor<T, 1>>(T::BITS - 1);
    check_edges::<scalar::FactorHalf<T>>(T::BITS / 2);
}

#[test]
fn words() {
    check_words::<u8>();
    check_words::<u16>();
    check_words::<u32>();
    check_words::<u64>();
    check_edges::<Bits50>(50);
}

#[test]
fn floats() {
    check_edges::<scalar::FloatHalf<f32>>(11);
    check_edges::<scalar::FloatHalf<f64>>(26);
    check_edges::<scalar::FloatUpward<f32>>(11);
    check_edges::<scalar::FloatUpward<f64>>(25);
    check_edges::<scalar::FloatFull<f32>>(21);
    check_edges::<scalar::FloatFull<f64>>(50);
}

#[test]
fn generic_code_encodes_and_decodes() {
    fn cubes<S: Simd, R: Reduction<S>>(simd: S, scalar: Result<R::Scalar, scalar::Error>) {
        let r = R::splat(simd, &scalar.unwrap());
        let words: Vec<<R::Lane as Lane>::Bits> = (0..64).map(Word::from_u64).collect();
        let x = r.encode(Vector::load(simd, &words));
        for (i, cube) in (0_u64..).zip(r.decode(r.mul(r.square(x), x)).lanes()) {
            assert_eq!(
                cube.to_u64(),
                i.pow(3) % 101,
                "{}",
                std::any::type_name::<R>()
            );
        }
    }

    struct Cubes;

    impl Kernel for Cubes {
        type Output = ();

        fn run<S: Simd>(self, simd: S) {
            cubes::<S, lanewise::Barrett<u8, S, 1>>(simd, scalar::Barrett::new(101));
            cubes::<S, lanewise::BarrettHalf<u16, S>>(simd, scalar::BarrettHalf::new(101));
            cubes::<S, lanewise::Montgomery<u32, S, 1>>(simd, scalar::Montgomery::new(101));
            cubes::<S, lanewise::FloatHalf<f32, S>>(simd, scalar::FloatHalf::new(101));
            cubes::<S, lanewise::Bits50<S>>(simd, scalar::FloatFull::new(101));
        }
    }

    Isa::available().for_each(|isa| isa.run(Cubes));
}

#[test]
#[ignore = "slow"]
fn eight_bits_exhaustively() {
    check_every_pair::<scalar::Barrett<u8, 0>>();
    check_every_pair::<scalar::Barrett<u8, 1>>();
    check_every_pair::<scalar::Barrett<u8, 2>>();
    check_every_pair::<scalar::BarrettHalf<u8>>();
    check_every_pair::<scalar::Montgomery<u8, 0>>();
    check_every_pair::<scalar::Montgomery<u8, 1>>();
    check_every_pair::<scalar::Factor<u8, 0>>();
    check_every_pair::<scalar::Factor<u8, 1>>();
    check_every_pair::<scalar::FactorHalf<u8>>();
}

/// Products on which the paper's listings or other libraries go wrong, and those of the largest
/// residues, in each lane in turn.
#[test]
fn known_faults_in_each_lane() {
    fn in_each_lane<R: Subject>(p: u128, x: u128, y: u128) {
        assert!(R::scalar(p, y).is_some(), "{p} is refused");
        let lanes = 64 / size_of::<R::Lane>();
        let alone = |value| {
            (0..lanes * lanes)
                .map(|i| if i % (lanes + 1) == 0 { value } else { 0 })
                .collect::<Vec<_>>()
        };
        check::<R>(&[p], &alone(x), &alone(y));
    }
    in_each_lane::<scalar::Barrett<u8, 2>>(6, 3, 2);
    in_each_lane::<scalar::Barrett<u8, 0>>(241, 235, 238);
    in_each_lane::<scalar::Barrett<u16, 0>>(60051, 59993, 59867);
    in_each_lane::<scalar::Barrett<u32, 2>>(998_244_353, 998_244_352, 998_244_352);
    in_each_lane::<scalar::Barrett<u32, 1>>(2_147_483_645, 2_108_706_245, 2_092_889_478);
    in_each_lane::<scalar::Barrett<u32, 1>>(0x7fe0_1001, 0x6e63_593a, 0x6e63_593a);
    in_each_lane::<scalar::Barrett<u32, 0>>(4_294_967_291, 4_294_967_290, 4_294_967_290);
    in_each_lane::<scalar::FloatUpward<f64>>(49, 7, 7);
    in_each_lane::<scalar::FloatFull<f64>>(943_718_401, 569_978_239, 521_777_120);

    fn in_words<T: IntLane + Residue, const SPARE: u32>(p: u128) {
        in_each_lane::<scalar::Barrett<T, SPARE>>(p, p - 1, p - 2);
        in_each_lane::<scalar::Montgomery<T, SPARE>>(p, p - 1, p - 2);
        in_each_lane::<scalar::Factor<T, SPARE>>(p, p - 1, p - 2);
    }
    fn at_width<T: IntLane + Residue>() {
        let (full, half) = ((1 << T::BITS) - 5, (1 << (T::BITS / 2)) - 1);
        in_words::<T, 0>(full);
        in_words::<T, 1>(full / 2);
        in_each_lane::<scalar::FactorHalf<T>>(half, half - 1, half - 2);
    }
    at_width::<u8>();
    at_width::<u16>();
    at_width::<u32>();
    at_width::<u64>();
    let (p, x, y) = (
        4_503_599_627_370_486,
        3_780_255_914_740_878,
        3_724_197_286_470_134,
    );
    in_each_lane::<scalar::Barrett<u64, 2>>(p, x, y);
    let p = (1 << 50) - 1;
    in_each_lane::<Bits50>(p, p - 29, p - 29);
    let p = 2_097_151;
    in_each_lane::<scalar::FloatFull<f32>>(p, p - 29, p - 29);
    in_each_lane::<scalar::FloatHalf<f32>>(2047, 2046, 2045);
    in_each_lane::<scalar::FloatUpward<f32>>(49, 7, 7);
}
