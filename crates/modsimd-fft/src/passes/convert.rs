//! The two ends of a product: from the caller's words to residues, and from residues to digits.

use crate::arithmetic::{Arithmetic, V};
use crate::load::Words;
use crate::twiddles::{Prime, Twiddle};
use bytemuck::{Pod, cast_slice};
use modsimd_simd::{IntLane, Vector, Word};

/// The constants that reduce a word modulo one prime.
#[derive(Clone, Copy)]
pub(crate) struct Reduction<W> {
    /// Whether unsigned words are known to be below the prime.
    pub reduced: bool,
    pub one: Twiddle<W>,
    pub two_to_32: Twiddle<W>,
    pub two_to_63: W,
}

impl<W: IntLane> Reduction<W> {
    pub fn new(prime: &Prime<W>) -> Self {
        let [one, two_to_32, two_to_63] =
            [0, 32, 63].map(|exponent| prime.modulus.pow(W::from_u64(2), exponent));
        Self {
            reduced: false,
            one: prime.twiddle(one),
            two_to_32: prime.twiddle(two_to_32),
            two_to_63,
        }
    }
}

/// Reduces `words` into as many wide values, then pads `out` with zeros to a whole vector.
///
/// A prime in 64-bit lanes must exceed `2^32`.
#[inline(always)]
pub(super) fn load<A: Arithmetic>(
    m: A,
    out: &mut [A::Word],
    words: Words<'_>,
    reduction: &Reduction<A::Word>,
) {
    let (one, two_to_32) = (m.splat(reduction.one), m.splat(reduction.two_to_32));
    let reduced = reduction.reduced;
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
    _: A,
    out: &mut [A::Word],
    words: &[T],
    convert: impl Fn(&[T]) -> V<A>,
) {
    let (whole, rest) = words.split_at(words.len() / A::LANES * A::LANES);
    for (out, words) in out
        .chunks_exact_mut(A::LANES)
        .zip(whole.chunks_exact(A::LANES))
    {
        convert(words).store(out);
    }
    if !rest.is_empty() {
        let mut padded = [T::zeroed(); 16];
        padded[..rest.len()].copy_from_slice(rest);
        convert(&padded[..A::LANES]).store(&mut out[whole.len()..]);
    }
}

/// The mixed-radix digits that an earlier prime gave, and that prime's inverse modulo this one.
#[derive(Clone, Copy)]
pub(crate) struct Digit<'a, W> {
    pub values: &'a [W],
    pub inverse: Twiddle<W>,
}

/// Garner's step: scales the wide `values`, or `out` itself, takes the earlier digits off, and leaves
/// this prime's canonical digit. The earlier primes are within this one's narrow range. All are whole vectors.
#[inline(always)]
pub(super) fn store<A: Arithmetic>(
    m: A,
    out: &mut [A::Word],
    values: Option<&[A::Word]>,
    scale: Twiddle<A::Word>,
    digits: &[Digit<'_, A::Word>],
) {
    let scale = m.splat(scale);
    for (i, out) in out.chunks_exact_mut(A::LANES).enumerate() {
        let values = values.map_or(&*out, |values| &values[i * A::LANES..]);
        let mut x = m.mul(m.load(values), scale);
        for digit in digits {
            let earlier = m.enter(m.load(&digit.values[i * A::LANES..]));
            x = m.mul(m.sub(x, earlier), m.splat(digit.inverse));
        }
        m.leave(x).store(out);
    }
}
