//! Each primitive of each back end against scalar arithmetic.

use modsimd_simd::{IntLane, Isa, Kernel, Lane, Level, Simd, Vector};

/// 64 words that differ between neighbours, a quarter of them at the edges of any width.
fn words(seed: u64) -> impl Iterator<Item = u64> {
    (0..64).map(move |i| {
        let x = (seed * 64 + i + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let x = (x ^ (x >> 29)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let edges = [
            0,
            1,
            u64::MAX,
            u64::MAX - 1,
            1 << 7,
            1 << 15,
            1 << 31,
            1 << 63,
        ];
        if x >> 62 == 0 {
            edges[(x >> 40) as usize % 8]
        } else {
            x ^ (x >> 32)
        }
    })
}

#[track_caller]
fn check<T: Lane, S: Simd>(vector: Vector<T, S>, lane: impl Fn(usize) -> T) {
    let expected: Vec<T> = (0..Vector::<T, S>::LANES).map(lane).collect();
    assert_eq!(vector.lanes(), expected, "{}", S::LEVEL);
}

fn moves<T: Lane, S: Simd>(simd: S, a: &[T], b: &[T]) {
    let (x, y, lanes) = (
        Vector::load(simd, a),
        Vector::load(simd, b),
        Vector::<T, S>::LANES,
    );
    check(x.less(y).select(x, y), |i| {
        if a[i] < b[i] { a[i] } else { b[i] }
    });
    check(x.equal(y).select(Vector::splat(simd, a[1]), y), |i| {
        if a[i] == b[i] { a[1] } else { b[i] }
    });
    let zero = Vector::zero(simd);
    let (mut both, mut either) = (x.less(y), x.less(y));
    both &= zero.less(x);
    either |= zero.less(x);
    let pick = |i: usize, is_set| if is_set { a[i] } else { b[i] };
    check(both.select(x, y), |i| {
        pick(i, a[i] < b[i] && a[i] > T::zeroed())
    });
    check(either.select(x, y), |i| {
        pick(i, a[i] < b[i] || a[i] > T::zeroed())
    });
    check((!x.less(y)).select(x, y), |i| pick(i, a[i] >= b[i]));
    assert_eq!(x.less(y).any(), (0..lanes).any(|i| a[i] < b[i]));
    assert_eq!((!x.equal(y)).any(), (0..lanes).any(|i| a[i] != b[i]));
    assert!(!(x.less(x) | !(x.equal(x) | !x.equal(x))).any());
    let (first, second) = x.zip(y);
    check(first, |i| [a, b][i % 2][i / 2]);
    check(second, |i| [a, b][i % 2][(lanes + i) / 2]);
    check(first.unzip(second).0, |i| a[i]);
    check(first.unzip(second).1, |i| b[i]);
    for len in 0..=lanes {
        check(Vector::load_partial(simd, &a[..len]), |i| {
            if i < len { a[i] } else { T::zeroed() }
        });
        let mut target = b.to_vec();
        x.store_partial(&mut target[..len]);
        assert_eq!(target, [&a[..len], &b[len..]].concat());
        if len.is_power_of_two() {
            check(Vector::load_repeated(simd, &a[..len]), |i| a[i % len]);
        }
    }
}

fn integers<T: IntLane, S: Simd>(simd: S, seed: u64) {
    let [a, b] = [seed, seed + 1].map(|seed| words(seed).map(T::from_u64).collect::<Vec<_>>());
    let (x, y, count) = (
        Vector::load(simd, &a),
        Vector::load(simd, &b),
        seed as u32 % T::BITS,
    );
    moves(simd, &a, &b);
    check(x + y, |i| a[i].wrapping_add(b[i]));
    check(x - y, |i| a[i].wrapping_sub(b[i]));
    check(x * y, |i| a[i].wrapping_mul(b[i]));
    check(x.mul_high(y), |i| {
        T::from_u128((a[i].to_u128() * b[i].to_u128()) >> T::BITS)
    });
    check(x & y, |i| a[i] & b[i]);
    check(x | y, |i| a[i] | b[i]);
    check(x ^ y, |i| a[i] ^ b[i]);
    check(x.min(y), |i| a[i].min(b[i]));
    check(x.max(y), |i| a[i].max(b[i]));
    check(x << count, |i| a[i] << count);
    check(x >> count, |i| a[i] >> count);
    macro_rules! assignments {
        ($($assign:tt $operator:tt $operand:ident),*) => {$(
            let mut z = x;
            z $assign $operand;
            assert_eq!(z.lanes(), (x $operator $operand).lanes(), stringify!($assign));
        )*};
    }
    assignments!(+= + y, -= - y, *= * y, &= & y, |= | y, ^= ^ y, <<= << count, >>= >> count);
    let half = T::ONE << (T::BITS - 1);
    check(x.reduce_once(Vector::splat(simd, half)), |i| a[i] % half);
}

fn halves<S: Simd>(simd: S, seed: u64) {
    let [a, b] = [seed, seed + 1].map(|seed| words(seed).collect::<Vec<_>>());
    let (x, y) = (Vector::load(simd, &a), Vector::load(simd, &b));
    let product =
        |i: usize, bits: u32| u128::from(a[i] % (1 << bits)) * u128::from(b[i] % (1 << bits));
    check(x.mul_low_halves(y), |i| product(i, 32) as u64);
    check(x.join_low_halves(y), |i| [&a, &b][i % 2][i / 2] as u32);
    check(x.join_high_halves(y), |i| {
        ([&a, &b][i % 2][i / 2] >> 32) as u32
    });
    check(y.add_mul_low52(x, y), |i| {
        b[i].wrapping_add(product(i, 52) as u64 % (1 << 52))
    });
    check(y.add_mul_high52(x, y), |i| {
        b[i].wrapping_add((product(i, 52) >> 52) as u64)
    });
}

macro_rules! floats {
    ($float:ty, $simd:ident, $seed:ident) => {
        let float = |x: u64| (x as i64 >> (x % 61)) as $float / 4.0;
        let [a, b] = [$seed, $seed + 1].map(|seed| words(seed).map(float).collect::<Vec<_>>());
        let (x, y) = (Vector::load($simd, &a), Vector::load($simd, &b));
        moves($simd, &a, &b);
        check(x + y, |i| a[i] + b[i]);
        check(x - y, |i| a[i] - b[i]);
        check(x.mul_add(y, -(x * y)), |i| {
            a[i].mul_add(b[i], -(a[i] * b[i]))
        });
        check(x.floor(), |i| a[i].floor());
        check(x.round(), |i| a[i].round_ties_even());
    };
}

struct Conformance(u64);

impl Kernel for Conformance {
    type Output = Level;

    fn run<S: Simd>(self, simd: S) -> Level {
        let seed = self.0;
        integers::<u8, S>(simd, seed);
        integers::<u16, S>(simd, seed);
        integers::<u32, S>(simd, seed);
        integers::<u64, S>(simd, seed);
        halves(simd, seed);
        floats!(f32, simd, seed);
        floats!(f64, simd, seed);
        S::LEVEL
    }
}

#[test]
fn primitives_match_scalar_arithmetic() {
    for isa in Isa::available() {
        for seed in 0..128 {
            assert_eq!(isa.run(Conformance(seed)), isa.level());
        }
    }
}

/// AVX2 takes another path where a whole vector would reach the next page.
#[test]
fn partial_moves_at_the_end_of_a_page() {
    fn moves<T: IntLane, S: Simd>(simd: S) {
        let (page, lanes) = (4096 / size_of::<T>(), Vector::<T, S>::LANES);
        let mut buffer = vec![T::MAX; 3 * page];
        let end = 2 * page - buffer.as_ptr().addr() % 4096 / size_of::<T>();
        let values: Vec<T> = (1..=64).map(T::from_u64).collect();
        let x = Vector::load(simd, &values);
        for len in 0..=lanes {
            x.store_partial(&mut buffer[end - len..end]);
            let (before, after) = (vec![T::MAX; lanes + 1 - len], vec![T::MAX; lanes]);
            let expected = [&before, &values[..len], &after].concat();
            assert_eq!(
                buffer[end - lanes - 1..end + lanes],
                expected,
                "{}",
                S::LEVEL
            );
            check(Vector::load_partial(simd, &buffer[end - len..end]), |i| {
                if i < len { values[i] } else { T::ZERO }
            });
        }
        // No page is mapped at the address of an empty vector.
        let mut empty = Vec::new();
        x.store_partial(&mut empty);
        check(Vector::load_partial(simd, &empty), |_| T::ZERO);
    }

    struct Moves;

    impl Kernel for Moves {
        type Output = ();

        fn run<S: Simd>(self, simd: S) {
            moves::<u8, S>(simd);
            moves::<u32, S>(simd);
            moves::<u64, S>(simd);
        }
    }

    Isa::available().for_each(|isa| isa.run(Moves));
}

#[test]
fn levels_describe_their_back_ends() {
    struct Describe;

    impl Kernel for Describe {
        type Output = (bool, bool, usize);

        fn run<S: Simd>(self, _: S) -> Self::Output {
            (S::HAS_FMA, S::HAS_IFMA, Vector::<u8, S>::LANES)
        }
    }

    for isa in Isa::available() {
        let level = isa.level();
        assert_eq!(
            (level.has_fma(), level.has_ifma(), level.vector_bytes()),
            isa.run(Describe),
            "{level}"
        );
    }
}

#[test]
fn a_level_of_another_architecture_is_refused() {
    let foreign = if cfg!(target_arch = "aarch64") {
        Level::Avx2
    } else {
        Level::Neon
    };
    let message = Isa::new(foreign).unwrap_err().to_string();
    assert!(message.contains(foreign.name()) && message.contains(Isa::best().level().name()));
}

#[test]
fn level_names_are_read_back() {
    for &level in Level::ALL {
        assert_eq!(level.to_string().to_uppercase().parse(), Ok(level));
    }
    assert!(
        "avx3"
            .parse::<Level>()
            .unwrap_err()
            .to_string()
            .contains("avx3")
    );
}
