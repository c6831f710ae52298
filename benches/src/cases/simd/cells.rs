//! The loops that Tables 1 to 10 time: `a[i] = f(a[i], b[i])` on aligned vectors of 4096 bytes.

use std::fmt::Debug;
use std::sync::atomic::{Ordering, compiler_fence};

use modsimd_core::{Word, is_prime};
use modsimd_simd::{Isa, Kernel, Lane, Level, Simd, Vector};

use crate::{Comparison, Contender, Goal, input};

const BYTES: usize = 4096;
/// The row of plain Rust loops, left to the compiler's vectoriser.
const AUTO: &str = "plain loop, AVX2";
/// An empty cell in the paper's table.
pub(super) const NONE: f64 = f64::NAN;

/// A column: the paper's `n` and `m`, the bits of a word and of the modulus.
pub type Size = (u32, u32);

pub(super) fn columns(sizes: &[Size]) -> impl Iterator<Item = (String, Size)> {
    sizes.iter().map(|&(n, m)| (format!("{n}, {m}"), (n, m)))
}

/// The largest prime of `bits` bits, or past 64 bits an odd number near it.
pub(super) fn modulus<W: Word>(bits: u32) -> W {
    let top = u128::MAX >> (128 - bits);
    let prime = u64::try_from(top)
        .ok()
        .and_then(|top| (2..=top).rev().find(|&p| is_prime(p)));
    W::from_u128(prime.map_or_else(|| top - 158, u128::from))
}

/// Adds a row for each vector level.
pub(super) fn vector_rows<P: Copy + 'static>(
    table: Comparison<P>,
    cell: fn(P, Isa) -> Option<Contender>,
) -> Comparison<P> {
    if cfg!(target_arch = "aarch64") {
        return table.ours_at("NEON", Level::Neon, cell);
    }
    let table = table.ours_at("SSE 4.2", Level::Sse42, cell);
    table
        .ours_at("AVX2", Level::Avx2, cell)
        .ours_at("AVX-512", Level::Avx512, cell)
}

/// Adds the plain loops, and asks that AVX2 be no slower than they are, or than the row `paper`.
pub(super) fn goals<P: Copy + 'static>(
    table: Comparison<P>,
    paper: Option<&str>,
    plain: fn(P, Isa) -> Option<Contender>,
) -> Comparison<P> {
    if cfg!(target_arch = "aarch64") {
        return table;
    }
    let table = table.ours_at(AUTO, Level::Avx2, plain);
    let rivals = paper.into_iter().chain([AUTO]);
    rivals.fold(table, |table, row| {
        table.goal(Goal::each(&[row], 1.0).of("AVX2"))
    })
}

/// Evaluates `$body` with `$word` naming the integer of `$bits` bits, if it is among `$types`.
macro_rules! by_width {
    ($bits:expr, $word:ident in [$($type:ty),*] => $body:expr) => {
        match $bits {
            $(<$type>::BITS => {
                type $word = $type;
                Some($body)
            })*
            _ => None,
        }
    };
}

/// Evaluates `$body` with `$spare` a constant: the spare bits of `$size`, or the most listed.
macro_rules! by_spare {
    ($size:expr, $spare:ident in [$($count:literal),*; $most:literal] => $body:expr) => {
        match $size.0 - $size.1 {
            $($count => {
                const $spare: u32 = $count;
                $body
            })*
            _ => {
                const $spare: u32 = $most;
                $body
            }
        }
    };
}

pub(super) use {by_spare, by_width};

/// An integer or a float that holds one.
pub(super) trait Value: Copy + Debug + 'static {
    fn new(value: u128) -> Self;
    fn get(self) -> u128;
}

macro_rules! values {
    ($($type:ty),*) => {$(
        impl Value for $type {
            fn new(value: u128) -> Self { value as Self }
            fn get(self) -> u128 { self as u128 }
        }
    )*};
}

values!(u8, u16, u32, u64, u128, f32, f64);

/// The two vectors, one after the other.
pub(super) struct Operands<T>(input::Aligned<T>);

impl<T: Value> Operands<T> {
    const LEN: usize = BYTES / size_of::<T>();

    /// Residues, none of them 0, so that repeated products do not die out.
    pub(super) fn below(bound: impl Value) -> Self {
        let values = input::residues(2 * Self::LEN, bound.get() - 1, 1);
        Self(input::aligned(
            &values
                .into_iter()
                .map(|x| T::new(x + 1))
                .collect::<Vec<_>>(),
        ))
    }

    /// Times `run` on the two slices.
    pub(super) fn slices(self, run: impl Fn(&mut [T], &[T]) + 'static) -> Contender {
        let run = move |values: &mut input::Aligned<T>| {
            let (a, b) = values.split_at_mut(Self::LEN);
            run(a, b);
        };
        Contender::new(self.0, run, |values| {
            values.iter().map(|x| x.get()).collect()
        })
        .per(Self::LEN)
    }

    /// One value at a time. The fence emits no instruction, and stops both of LLVM's vectorisers.
    pub(super) fn scalar(self, f: impl Fn(T, T) -> T + Copy + 'static) -> Contender {
        self.slices(move |a, b| {
            let f = f;
            for (a, b) in a
                .as_chunks_mut::<4>()
                .0
                .iter_mut()
                .zip(b.as_chunks::<4>().0)
            {
                for (a, &b) in a.iter_mut().zip(b) {
                    *a = f(*a, b);
                    compiler_fence(Ordering::SeqCst);
                }
            }
        })
    }

    /// A plain loop, compiled with the features of `isa`.
    pub(super) fn plain(self, isa: Isa, f: impl Fn(T, T) -> T + Copy + 'static) -> Contender {
        self.slices(move |a, b| isa.run(PlainLoop(a, b, f)))
    }

    /// A loop over vectors, four at a time.
    pub(super) fn vector(self, isa: Isa, f: impl Lanewise<T>) -> Contender
    where
        T: Lane,
    {
        self.slices(move |a, b| isa.run(VectorLoop(a, b, f)))
    }
}

/// A function of two vectors.
pub(super) trait Lanewise<T: Lane>: Copy + 'static {
    /// Splats its constants, and calls [`vector_loop`].
    fn apply<S: Simd>(&self, simd: S, a: &mut [T], b: &[T]);
}

/// A [`Lanewise`] function, in whose body the scalar `$name` has become a `lanewise::$reduction`.
macro_rules! lanewise_fn {
    ($name:ident: $reduction:ident<$lane:ty $(, $spare:ident)?>, |$x:pat_param, $y:pat_param| $body:expr) => {{
        use modsimd_simd::{Simd, lanewise};
        use super::cells::{Lanewise, vector_loop};

        #[derive(Clone, Copy)]
        struct Function($reduction<$lane $(, $spare)?>);

        impl Lanewise<$lane> for Function {
            #[inline(always)]
            fn apply<S: Simd>(&self, simd: S, a: &mut [$lane], b: &[$lane]) {
                let $name = lanewise::$reduction::splat(simd, &self.0);
                vector_loop(simd, a, b, #[inline(always)] |$x, $y| $body);
            }
        }

        Function($name)
    }};
}

pub(super) use lanewise_fn;

/// `a = f(a, b)`, unrolled four times as the paper's loops are.
#[inline(always)]
pub(super) fn vector_loop<T: Lane, S: Simd>(
    simd: S,
    a: &mut [T],
    b: &[T],
    f: impl Fn(Vector<T, S>, Vector<T, S>) -> Vector<T, S>,
) {
    let lanes = Vector::<T, S>::LANES;
    for (a, b) in a.chunks_exact_mut(4 * lanes).zip(b.chunks_exact(4 * lanes)) {
        macro_rules! steps {
            ($($index:literal)*) => {$(
                f(Vector::load(simd, &a[$index * lanes..]), Vector::load(simd, &b[$index * lanes..]))
                    .store(&mut a[$index * lanes..]);
            )*};
        }
        steps!(0 1 2 3);
    }
}

struct PlainLoop<'a, T, F>(&'a mut [T], &'a [T], F);

impl<T: Copy, F: Fn(T, T) -> T> Kernel for PlainLoop<'_, T, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        if const { matches!(S::LEVEL, Level::Avx2) } {
            plain_loop(self.0, self.1, self.2);
        } else {
            unreachable!("plain loops are compiled for AVX2 only");
        }
    }
}

/// Slices that are arguments are known not to alias.
#[inline(always)]
fn plain_loop<T: Copy>(a: &mut [T], b: &[T], f: impl Fn(T, T) -> T) {
    for (a, &b) in a.iter_mut().zip(b) {
        *a = f(*a, b);
    }
}

struct VectorLoop<'a, T, F>(&'a mut [T], &'a [T], F);

impl<T: Lane, F: Lanewise<T>> Kernel for VectorLoop<'_, T, F> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        if const { matches!(S::LEVEL, Level::Portable) } {
            unreachable!("no row is portable");
        } else {
            self.2.apply(simd, self.0, self.1);
        }
    }
}

/// Evaluates `$body` with `$word` naming the integer of `$bits` bits and `$double` its double.
macro_rules! by_width_with_double {
    ($bits:expr, $word:ident, $double:ident => $body:expr) => {
        by_width_with_double!(@ $bits, $word, $double, $body, u8 u16, u16 u32, u32 u64, u64 u128)
    };
    (@ $bits:expr, $word:ident, $double:ident, $body:expr, $($narrow:ident $wide:ident),*) => {
        match $bits {
            $($narrow::BITS => {
                type $word = $narrow;
                type $double = $wide;
                Some($body)
            })*
            _ => None,
        }
    };
}

pub(super) use by_width_with_double;
