//! Vectors and the lane-wise reductions inside a kernel, against wide arithmetic.

use modsimd_core::{self as scalar, Float, Word};
use modsimd_simd::lanewise::{
    Barrett, BarrettHalf, Bits50, Factor, FactorHalf, FloatFull, FloatHalf, FloatUpward,
    Montgomery, ProductSum, Reduction,
};
use modsimd_simd::{FloatLane, IntLane, Kernel, Lane, Simd, Vector};

use super::scalar::float_bits;
use super::{Check, Draw, assert_same, narrow};

/// A check that runs a generic one as a kernel, at any level and at one of the listed types.
macro_rules! in_any_kernel {
    ($check:ident: $($lane:ty)*) => {
        |draw| draw.pick(&[$({
            struct Run<'a>(&'a mut Draw);
            impl Kernel for Run<'_> {
                type Output = ();
                #[inline(always)]
                fn run<S: Simd>(self, simd: S) {
                    for _ in 0..self.0.by_class(1, 20) {
                        $check::<$lane, S>(simd, self.0);
                    }
                }
            }
            (|draw| draw.isa().run(Run(draw))) as fn(&mut Draw)
        }),*])(draw)
    };
}

pub(super) const CHECKS: &[Check] = &[
    ("vectors", 1024, in_any_kernel!(integers: u8 u16 u32 u64)),
    ("vectors-moves", 1024, in_any_kernel!(moves: u8 u16 u32 u64)),
    ("vectors-halves", 1024, in_any_kernel!(halves: u64)),
    ("vectors-float", 1024, in_any_kernel!(floats: f32 f64)),
    ("lanewise", 1024, in_any_kernel!(reductions: u8 u16 u32 u64)),
    (
        "lanewise-float",
        1024,
        in_any_kernel!(float_reductions: f32 f64),
    ),
];

/// Two operands and a modulus for each lane.
struct Lanes {
    x: Vec<u64>,
    y: Vec<u64>,
    /// Lane `i` has modulus `i % moduli.len()`.
    moduli: Vec<u64>,
}

impl Lanes {
    /// Any words up to `max`, with no modulus.
    fn words(draw: &mut Draw, len: usize, max: u64) -> Self {
        let [x, y] = [(); 2].map(|()| draw.words(len, max));
        Self {
            x,
            y,
            moduli: Vec::new(),
        }
    }

    /// Residues modulo one or several numbers of up to `bits` bits.
    fn residues(draw: &mut Draw, len: usize, bits: u32, is_odd: bool) -> Self {
        let count = draw.pick(&[1, 1, 2, 3]);
        let modulus = |_| draw.wide_modulus(bits) as u64 | u64::from(is_odd);
        let moduli: Vec<u64> = (0..count).map(modulus).collect();
        let mut residue = |i: usize| draw.word((moduli[i % count] - 1).into()) as u64;
        let [x, y] = [(); 2].map(|()| (0..len).map(&mut residue).collect());
        Self { x, y, moduli }
    }

    #[inline(always)]
    fn load<T: IntLane, S: Simd>(&self, simd: S) -> (Vector<T, S>, Vector<T, S>) {
        (
            Vector::load(simd, &narrow(&self.x)),
            Vector::load(simd, &narrow(&self.y)),
        )
    }

    fn scalars<R: scalar::Reduction>(&self) -> Vec<R> {
        self.moduli
            .iter()
            .map(|&p| R::new(Word::from_u64(p)).unwrap())
            .collect()
    }

    /// Compares with `exact(x, y, p)`, reduced modulo `p`. With no modulus, `p` is `2^n`.
    #[inline(never)]
    fn assert<T: IntLane>(&self, name: &str, ours: &[T], exact: &dyn Fn(u128, u128, u128) -> u128) {
        let Self { x, y, moduli } = self;
        for (i, ours) in ours.iter().enumerate() {
            let p = if moduli.is_empty() {
                1 << T::BITS
            } else {
                moduli[i % moduli.len()].into()
            };
            let expected = exact(x[i].into(), y[i].into(), p) % p;
            assert_eq!(
                ours.to_u128(),
                expected,
                "{name} of {} and {} modulo {p}",
                x[i],
                y[i]
            );
        }
    }
}

#[inline(always)]
fn integers<T: IntLane, S: Simd>(simd: S, draw: &mut Draw) {
    let lanes = Lanes::words(draw, Vector::<T, S>::LANES, T::MAX.to_u64());
    let (a, b) = lanes.load::<T, S>(simd);
    let shift = draw.rng().u32(..T::BITS);
    let (less, equal) = (a.less(b), a.equal(b));
    let (yes, no) = (Vector::splat(simd, T::ONE), Vector::zero(simd));
    let bound = draw.word(T::MAX.to_u128() / 2) + 1;
    let below_twice = a.min(Vector::splat(simd, T::from_u128(2 * bound - 1)));
    let reduced = below_twice.reduce_once(Vector::splat(simd, T::from_u128(bound)));
    let (ours, exact): (_, &dyn Fn(u128, u128, u128) -> u128) = match draw.rng().u8(..15) {
        0 => (a + b, &|x, y, _| x + y),
        1 => (a - b, &|x, y, p| x + p - y),
        2 => (a * b, &|x, y, _| x * y),
        3 => (a.mul_high(b), &|x, y, p| x * y / p),
        4 => (a & b, &|x, y, _| x & y),
        5 => (a | b, &|x, y, _| x | y),
        6 => (a ^ b, &|x, y, _| x ^ y),
        7 => (a << shift, &|x, _, _| x << shift),
        8 => (a >> shift, &|x, _, _| x >> shift),
        9 => (a.min(b), &|x, y, _| x.min(y)),
        10 => (a.max(b), &|x, y, _| x.max(y)),
        11 => (reduced, &|x, _, _| x.min(2 * bound - 1) % bound),
        12 => (less.select(yes, no), &|x, y, _| (x < y).into()),
        13 => ((less | equal).select(yes, no), &|x, y, _| (x <= y).into()),
        _ => ((!less & !equal).select(yes, no), &|x, y, _| (x > y).into()),
    };
    lanes.assert("an operation", ours.lanes(), exact);
}

/// Loads, stores, shuffles and casts.
#[inline(always)]
fn moves<T: IntLane, S: Simd>(simd: S, draw: &mut Draw) {
    let len = Vector::<T, S>::LANES;
    let values = narrow::<T>(&draw.words(2 * len, T::MAX.to_u64()));
    let (a, b) = (
        Vector::load(simd, &values),
        Vector::load(simd, &values[len..]),
    );
    let assert = |ours: &[T], exact: &dyn Fn(usize) -> T| {
        assert_same(
            ours,
            &(0..ours.len()).map(exact).collect::<Vec<_>>(),
            S::LEVEL,
        );
    };
    let mut out = vec![T::ONE; 2 * len];
    let count = draw.rng().usize(..=len + 1);
    match draw.rng().u8(..4) {
        0 => {
            let (low, high) = a.zip(b);
            low.store(&mut out);
            high.store(&mut out[len..]);
            assert(&out, &|i| values[i % 2 * len + i / 2]);
        }
        1 => {
            let (even, odd) = a.unzip(b);
            assert(even.lanes(), &|i| values[2 * i]);
            assert(odd.lanes(), &|i| values[2 * i + 1]);
        }
        2 => {
            let partial = Vector::load_partial(simd, &values[..count]);
            assert(partial.lanes(), &|i| {
                if i < count { values[i] } else { T::ZERO }
            });
            a.store_partial(&mut out[..count]);
            assert(&out, &|i| {
                if i < count.min(len) {
                    values[i]
                } else {
                    T::ONE
                }
            });
        }
        _ => {
            let period = 1 << draw.rng().u32(..=len.ilog2());
            assert(
                Vector::load_repeated(simd, &values[..period]).lanes(),
                &|i| values[i % period],
            );
            let bytes = values[..len]
                .iter()
                .flat_map(|x| x.to_u64().to_le_bytes().into_iter().take(size_of::<T>()));
            assert_same(a.cast::<u8>().lanes(), &bytes.collect::<Vec<_>>(), S::LEVEL);
        }
    }
}

/// What only lanes of 64 bits have.
#[inline(always)]
fn halves<T: IntLane, S: Simd>(simd: S, draw: &mut Draw) {
    const LOW: u128 = (1 << 32) - 1;
    const BITS_52: u128 = (1 << 52) - 1;
    let len = Vector::<T, S>::LANES;
    let lanes = Lanes::words(draw, len, u64::MAX);
    let (a, b) = lanes.load::<u64, S>(simd);
    lanes.assert("mul_low_halves", a.mul_low_halves(b).lanes(), &|x, y, _| {
        (x & LOW) * (y & LOW)
    });
    let joined = a.join_low_halves(b).cast::<u64>();
    lanes.assert("join_low_halves", joined.lanes(), &|x, y, _| {
        x & LOW | y << 32
    });
    let joined = a.join_high_halves(b).cast::<u64>();
    lanes.assert("join_high_halves", joined.lanes(), &|x, y, _| {
        x >> 32 | y & !LOW
    });
    let product = |x: u128, y: u128| (x & BITS_52) * (y & BITS_52);
    lanes.assert(
        "add_mul_low52",
        a.add_mul_low52(a, b).lanes(),
        &|x, y, _| x + (product(x, y) & BITS_52),
    );
    lanes.assert(
        "add_mul_high52",
        b.add_mul_high52(a, b).lanes(),
        &|x, y, _| y + (product(x, y) >> 52),
    );
    reduction::<S, Bits50<S>>(simd, &Lanes::residues(draw, len, 50, false));
}

/// The operands are quarters, small enough that every result is exact.
#[inline(always)]
fn floats<F: FloatLane + From<f32>, S: Simd>(simd: S, draw: &mut Draw) {
    let len = Vector::<F, S>::LANES;
    let quarter = |word: u64| (word as f32 - 2048.0) / 4.0;
    let [x, y] = [(); 2].map(|()| Vec::from_iter(draw.words(len, 4096).into_iter().map(quarter)));
    let [wide_x, wide_y] = [&x, &y].map(|x| Vec::from_iter(x.iter().map(|&x| F::from(x))));
    let (a, b) = (Vector::load(simd, &wide_x), Vector::load(simd, &wide_y));
    let (ours, exact): (_, fn(f32, f32) -> f32) = match draw.rng().u8(..9) {
        0 => (a + b, |x, y| x + y),
        1 => (a - b, |x, y| x - y),
        2 => (a * b, |x, y| x * y),
        3 => (-a, |x, _| -x),
        4 => (a.mul_add(b, a), |x, y| x * y + x),
        5 => (a.floor(), |x, _| x.floor()),
        6 => (a.round(), |x, _| x.round_ties_even()),
        7 => (a.less(b).select(a, b), f32::min),
        _ => (a.equal(b).select(-a, b), |x, y| if x == y { -x } else { y }),
    };
    let expected: Vec<F> = (0..len).map(|i| exact(x[i], y[i]).into()).collect();
    assert_same(
        ours.lanes(),
        &expected,
        format_args!("{x:?} and {y:?} on {}", S::LEVEL),
    );
}

/// Checks the operations of the trait, and returns the reduction for those of its own.
#[inline(always)]
fn reduction<S: Simd, R: Reduction<S, Scalar: scalar::Reduction>>(simd: S, lanes: &Lanes) -> R {
    let r = match &lanes.scalars()[..] {
        [scalar] => R::splat(simd, scalar),
        scalars => R::per_lane(simd, scalars),
    };
    let (x, y) = lanes.load::<<R::Lane as Lane>::Bits, S>(simd);
    let (a, b) = (r.encode(x), r.encode(y));
    lanes.assert("add", r.decode(r.add(a, b)).lanes(), &|x, y, _| x + y);
    lanes.assert("sub", r.decode(r.sub(a, b)).lanes(), &|x, y, p| x + p - y);
    lanes.assert("neg", r.decode(r.neg(a)).lanes(), &|x, _, p| p - x);
    lanes.assert("mul", r.decode(r.mul(a, b)).lanes(), &|x, y, _| x * y);
    lanes.assert("square", r.decode(r.square(a)).lanes(), &|x, _, _| x * x);
    r
}

#[inline(always)]
fn reductions<T: IntLane, S: Simd>(simd: S, draw: &mut Draw) {
    let len = Vector::<T, S>::LANES;
    match draw.rng().u8(..9) {
        0 => barrett::<T, S, 0>(simd, draw),
        1 => barrett::<T, S, 1>(simd, draw),
        2 => barrett::<T, S, 2>(simd, draw),
        3 => montgomery::<T, S, 0>(simd, draw),
        4 => montgomery::<T, S, 1>(simd, draw),
        5 => factor::<T, S, 0>(simd, draw),
        6 => factor::<T, S, 1>(simd, draw),
        7 => {
            let lanes = Lanes::residues(draw, len, T::BITS / 2 - 1, false);
            reduction::<S, BarrettHalf<T, S>>(simd, &lanes);
        }
        _ => {
            let lanes = Lanes::residues(draw, len, T::BITS / 2, false);
            let y = T::from_u128(draw.word(T::MAX.to_u128()));
            let new = |&p: &u64| scalar::FactorHalf::new(y, T::from_u64(p)).unwrap();
            let factor = match &Vec::from_iter(lanes.moduli.iter().map(new))[..] {
                [scalar] => FactorHalf::splat(simd, scalar),
                scalars => FactorHalf::per_lane(simd, scalars),
            };
            let product = factor.mul(lanes.load(simd).0);
            lanes.assert("FactorHalf", product.lanes(), &|x, _, _| x * y.to_u128());
        }
    }
}

/// A modulus with one more spare bit leaves room for a sum of two products.
#[inline(always)]
fn barrett<T: IntLane, S: Simd, const SPARE: u32>(simd: S, draw: &mut Draw) {
    let doubling = draw.rng().u32(..2);
    let lanes = Lanes::residues(
        draw,
        Vector::<T, S>::LANES,
        T::BITS - SPARE - doubling,
        false,
    );
    let r = reduction::<S, Barrett<T, S, SPARE>>(simd, &lanes);
    let (a, b) = lanes.load(simd);
    let mut sum = ProductSum::zero(simd);
    for _ in 0..=doubling {
        sum.add_product(a, b);
    }
    let (low, high) = sum.words();
    lanes.assert(
        "reduce_wide",
        r.reduce_wide(low, high).lanes(),
        &|x, y, _| (x * y) << doubling,
    );
}

#[inline(always)]
fn montgomery<T: IntLane, S: Simd, const SPARE: u32>(simd: S, draw: &mut Draw) {
    let lanes = Lanes::residues(draw, Vector::<T, S>::LANES, T::BITS - SPARE, true);
    let r = reduction::<S, Montgomery<T, S, SPARE>>(simd, &lanes);
    let low = T::from_u128(draw.word(T::MAX.to_u128()));
    // Encoding multiplies by the 2^n that the reduction divides by.
    let ours = r.encode(r.reduce_wide(Vector::splat(simd, low), lanes.load(simd).0));
    lanes.assert("reduce_wide", ours.lanes(), &|high, _, _| {
        high << T::BITS | low.to_u128()
    });
}

#[inline(always)]
fn factor<T: IntLane, S: Simd, const SPARE: u32>(simd: S, draw: &mut Draw) {
    let len = Vector::<T, S>::LANES;
    let mut lanes = Lanes::residues(draw, len, T::BITS - SPARE, false);
    lanes.x = draw.words(len, T::MAX.to_u64());
    let y = T::from_u128(draw.word(T::MAX.to_u128()));
    let new = |&p: &u64| scalar::Factor::<T, SPARE>::new(y, T::from_u64(p)).unwrap();
    let factor = match &Vec::from_iter(lanes.moduli.iter().map(new))[..] {
        [scalar] => Factor::splat(simd, scalar),
        scalars => Factor::per_lane(simd, scalars),
    };
    let product = factor.mul(lanes.load(simd).0);
    lanes.assert("Factor", product.lanes(), &|x, _, _| x * y.to_u128());
}

#[inline(always)]
fn float_reductions<F: FloatLane, S: Simd>(simd: S, draw: &mut Draw) {
    let kind = draw.rng().usize(..3);
    let bits = float_bits::<F>()[kind];
    let lanes = Lanes::residues(draw, Vector::<F, S>::LANES, bits, false);
    if kind == 2 {
        reduction::<S, FloatFull<F, S>>(simd, &lanes);
        return;
    }
    let wide = |&x: &u64| <F as Float>::from_word(Word::from_u64(((x + 1) << bits) - 1));
    let wide = Vector::load(simd, &Vec::from_iter(lanes.x.iter().map(wide)));
    let ours = if kind == 0 {
        let r = reduction::<S, FloatHalf<F, S>>(simd, &lanes);
        r.decode(r.reduce(wide))
    } else {
        let r = reduction::<S, FloatUpward<F, S>>(simd, &lanes);
        r.decode(r.reduce(wide))
    };
    lanes.assert("reduce", ours.lanes(), &|x, _, _| ((x + 1) << bits) - 1);
}
