//! The two ends of a multi-prime product: reducing the caller's words to residues, and Garner's CRT.

use crate::kernels::arithmetic::{Arithmetic, V};
use crate::kernels::twiddles::{Prime, Twiddle};
use crate::kernels::words::Words;
use bytemuck::{Pod, cast_slice};
use modsimd_simd::internal::allocate::LINE;
use modsimd_simd::internal::prefetch_far;
use modsimd_simd::{IntLane, Vector, Word};

const AHEAD_BYTES: usize = 8 << 10;

/// The constants that reduce a word modulo one prime.
#[derive(Clone, Copy)]
pub(crate) struct WordReduction<W> {
    pub one: Twiddle<W>,
    pub two_to_32: Twiddle<W>,
    pub two_to_63: W,
}

impl<W: IntLane> WordReduction<W> {
    pub fn new(prime: &Prime<W>) -> Self {
        let [one, two_to_32, two_to_63] =
            [0, 32, 63].map(|exponent| prime.modulus.pow(W::from_u64(2), exponent));
        Self {
            one: prime.twiddle(one),
            two_to_32: prime.twiddle(two_to_32),
            two_to_63,
        }
    }
}

/// Reduces `words` into as many wide values, then pads them with zeros to a whole vector. The second
/// of `out` gets a copy, unless it is empty. If `reduced`, unsigned words are below the prime.
///
/// A prime in 64-bit lanes must exceed `2^32`.
#[inline(always)]
pub(super) fn load<A: Arithmetic>(
    m: A,
    out: [&mut [A::Word]; 2],
    words: Words<'_>,
    reduction: &WordReduction<A::Word>,
    reduced: bool,
) {
    let (one, two_to_32) = (m.splat(reduction.one), m.splat(reduction.two_to_32));
    let (words, signed) = match words {
        Words::U32(words) => {
            return vectors(
                m,
                out,
                words,
                #[inline(always)]
                |words| match A::Word::BITS {
                    64 => m.enter(widen(m, words)),
                    _ if reduced => m.load(cast_slice(words)),
                    _ => m.mul(m.load(cast_slice(words)), one),
                },
            );
        }
        Words::U64(words) => (words, false),
        Words::I64(words) => (cast_slice(words), true),
    };
    let bias = Vector::splat(m.simd(), 1u64 << 63);
    let reduced_bias = m.enter(Vector::splat(m.simd(), reduction.two_to_63));
    vectors(
        m,
        out,
        words,
        #[inline(always)]
        |words| {
            let flip = if signed { bias } else { m.zero().cast() };
            let first = Vector::load(m.simd(), words) ^ flip;
            let (low, high): (V<A>, V<A>) = if A::Word::BITS == 64 {
                (((first << 32) >> 32).cast(), (first >> 32).cast())
            } else {
                let second = Vector::load(m.simd(), &words[A::LANES / 2..]) ^ flip;
                first.cast().unzip(second.cast())
            };
            if reduced && !signed {
                return if A::Word::BITS == 64 {
                    m.enter(first.cast())
                } else {
                    low
                };
            }
            let low = if A::Word::BITS == 64 {
                m.enter(low)
            } else {
                m.mul(low, one)
            };
            let value = m.add(low, m.mul(m.enter(high), two_to_32));
            if signed {
                m.sub(m.narrow(value), reduced_bias)
            } else {
                value
            }
        },
    );
}

/// [`load`] for arbitrary words as wide as the lanes, which are checked as they are read.
#[inline(always)]
pub(super) fn admit<A: Arithmetic>(m: A, out: [&mut [A::Word]; 2], words: &[A::Word]) {
    vectors_and_rest(
        m,
        out,
        words,
        #[inline(always)]
        |words| m.admit([m.load(words)])[0],
        // Outside a loop, the check's rare branch is so cold that its primitives would stay calls.
        #[inline(always)]
        |words| m.enter_admitted(m.reduce(m.load(words))),
    );
}

#[inline(always)]
fn widen<A: Arithmetic>(m: A, words: &[u32]) -> V<A> {
    Vector::load_repeated(m.simd(), words)
        .zip(m.zero().cast())
        .0
        .cast()
}

/// Stores `convert` of each vector's worth of `words`, the last padded with zeros.
#[inline(always)]
fn vectors<A: Arithmetic, T: Pod>(
    m: A,
    out: [&mut [A::Word]; 2],
    words: &[T],
    convert: impl Fn(&[T]) -> V<A> + Copy,
) {
    vectors_and_rest(m, out, words, convert, convert);
}

/// The same with another conversion for the padded one.
#[inline(always)]
fn vectors_and_rest<A: Arithmetic, T: Pod>(
    _: A,
    [out, copy]: [&mut [A::Word]; 2],
    words: &[T],
    convert: impl Fn(&[T]) -> V<A>,
    convert_rest: impl Fn(&[T]) -> V<A>,
) {
    let (whole, rest) = words.split_at(words.len() / A::LANES * A::LANES);
    let mut copies = copy.chunks_exact_mut(A::LANES);
    for (out, words) in out
        .chunks_exact_mut(A::LANES)
        .zip(whole.chunks_exact(A::LANES))
    {
        fetch_ahead(words);
        fetch_ahead(out);
        let values = convert(words);
        values.store(out);
        if let Some(copy) = copies.next() {
            fetch_ahead(copy);
            values.store(copy);
        }
    }
    if !rest.is_empty() {
        let mut padded = [T::zeroed(); 16];
        padded[..rest.len()].copy_from_slice(rest);
        let values = convert_rest(&padded[..A::LANES]);
        values.store(&mut out[whole.len()..]);
        if let Some(copy) = copies.next() {
            values.store(copy);
        }
    }
}

/// Prefetches explicitly: operands are read in short runs, and the hardware prefetcher loses the
/// stream between them.
#[inline(always)]
fn fetch_ahead<T>(run: &[T]) {
    for line in (0..size_of_val(run)).step_by(LINE) {
        prefetch_far(run.as_ptr().wrapping_byte_add(AHEAD_BYTES + line));
    }
}

/// The mixed-radix digits that the earlier primes gave, and each prime's inverse modulo this one.
#[derive(Clone, Copy)]
pub(crate) struct EarlierDigits<'a, W> {
    pub planes: &'a [W],
    pub plane_len: usize,
    pub inverses: &'a [Twiddle<W>],
}

/// One step of Garner's algorithm: turns the canonical residues into this prime's canonical
/// mixed-radix digits, given the earlier digits. The earlier primes are within this one's narrow
/// range. All slices are whole vectors.
#[inline(always)]
pub(super) fn take_digits<A: Arithmetic>(
    m: A,
    out: &mut [A::Word],
    digits: EarlierDigits<'_, A::Word>,
) {
    // One sweep for each digit, since the products for one value form a dependency chain.
    for (i, &inverse) in digits.inverses.iter().enumerate() {
        let earlier = &digits.planes[i * digits.plane_len..][..out.len()];
        let inverse = m.splat(inverse);
        let is_last = i + 1 == digits.inverses.len();
        for (out, earlier) in out
            .chunks_exact_mut(A::LANES)
            .zip(earlier.chunks_exact(A::LANES))
        {
            fetch_ahead(earlier);
            let x = m.load(out);
            let x = if i == 0 { m.enter(x) } else { x };
            let x = m.mul(m.sub(x, m.enter(m.load(earlier))), inverse);
            if is_last { m.leave_product(x) } else { x }.store(out);
        }
    }
}
