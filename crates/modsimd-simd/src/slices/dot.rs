//! Dot products with delayed reduction: exact sums in vectors, reduced once every 4096 terms.

use crate::backend::float_state::FloatUse;
use crate::isa::Isa;
use crate::lane::{IntLane, Lane, kind};
use crate::lanewise::numeric::{from_words, to_words};
use crate::level::Level;
use crate::simd::{Kernel, Simd};
use crate::vector::Vector;
use modsimd_core::{Float, Modulus, ProductSum, Word};
use std::marker::PhantomData;

/// The terms in a run. Every sum below holds that many, even with all lanes added together.
pub(crate) const RUN: usize = 1 << 12;

/// The dot products of `b` with each of `rows`, which hold residues or, if `ANY_WORDS`, any words.
#[inline(always)]
pub(crate) fn dots<T: Lane, const ROWS: usize, const ANY_WORDS: bool>(
    isa: Isa,
    modulus: &Modulus<T::Bits>,
    rows: [&[T]; ROWS],
    b: &[T],
) -> [T::Bits; ROWS] {
    let mut totals = [T::Bits::ZERO; ROWS];
    for (index, b) in b.chunks(RUN).enumerate() {
        let rows = rows.map(|row| &row[index * RUN..]);
        let parts = isa.run(Dots::<T, ROWS, ANY_WORDS> { modulus, rows, b });
        for (total, part) in totals.iter_mut().zip(parts) {
            *total = modulus.add(*total, part);
        }
    }
    totals
}

/// The dot products of one run, which is as long as `b`.
struct Dots<'a, T: Lane, const ROWS: usize, const ANY_WORDS: bool> {
    modulus: &'a Modulus<T::Bits>,
    rows: [&'a [T]; ROWS],
    b: &'a [T],
}

impl<T: Lane, const ROWS: usize, const ANY_WORDS: bool> Kernel for Dots<'_, T, ROWS, ANY_WORDS> {
    type Output = [T::Bits; ROWS];
    const FLOAT_USE: FloatUse = match T::KIND {
        kind::U64 | kind::F32 | kind::F64 => FloatUse::Finite,
        _ => FloatUse::Never,
    };

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let bits = 64 - self.modulus.max_residue().to_u64().leading_zeros();
        if const { matches!(S::LEVEL, Level::Portable) } {
            self.scalar()
        } else if const { size_of::<T>() < 4 } {
            self.sum(
                Words16::<T::Bits, S>(HalfSums::zero(simd), HalfSums::zero(simd), PhantomData),
                simd,
            )
        } else if const { size_of::<T>() == 4 } {
            if bits <= 30 {
                self.sum(Words32::<S, true>(HalfSums::zero(simd)), simd)
            } else {
                self.sum(Words32::<S, false>(HalfSums::zero(simd)), simd)
            }
        } else if const { S::HAS_FMA } && bits <= Words52::<S>::BITS {
            self.sum(Words52([[Vector::zero(simd); 2]; GROUP], 0), simd)
        } else {
            self.scalar()
        }
    }
}

/// The vectors taken at a time, which hides the latency of the sums.
const GROUP: usize = 4;

impl<T: Lane, const ROWS: usize, const ANY_WORDS: bool> Dots<'_, T, ROWS, ANY_WORDS> {
    #[inline(always)]
    fn sum<S: Simd, U: Accumulator<S>>(self, empty: U, simd: S) -> [T::Bits; ROWS] {
        let lanes = Vector::<T, S>::LANES;
        let mut pending = Pending {
            rows: self.rows,
            b: self.b,
            sums: [empty; ROWS],
            bits_seen: Vector::zero(simd),
        };
        for row in &mut pending.rows {
            *row = &row[..self.b.len()];
        }
        while pending.b.len() >= GROUP * lanes {
            pending.add::<GROUP, ANY_WORDS>(lanes, true);
        }
        while pending.b.len() >= lanes {
            pending.add::<1, ANY_WORDS>(lanes, true);
        }
        if !pending.b.is_empty() {
            pending.add::<1, ANY_WORDS>(pending.b.len(), false);
        }
        if const { ANY_WORDS && U::BITS < T::Bits::BITS } && pending.has_seen_excess() {
            return self.scalar();
        }
        let mut residues = [T::Bits::ZERO; ROWS];
        for (residue, sums) in residues.iter_mut().zip(pending.sums) {
            // The total is below 2^12 · 2^2n, so it has at most four words.
            let (total, bits) = (sums.total(), T::Bits::BITS);
            let word = |i: u32| T::Bits::from_u128(total >> (i * bits));
            let words = (12 + 2 * bits).div_ceil(bits).min(128 / bits);
            *residue = (0..words - 1).rev().fold(word(words - 1), |high, i| {
                self.modulus.reduce_wide(word(i), high)
            });
        }
        residues
    }

    #[inline(never)]
    fn scalar(self) -> [T::Bits; ROWS] {
        self.rows.map(|row| {
            let mut sum = ProductSum::default();
            for (&a, &b) in row.iter().zip(self.b) {
                sum.add_product(word(a), word(b));
            }
            sum.reduce(self.modulus)
        })
    }
}

/// The terms that are left, and the sums of the earlier ones.
struct Pending<'a, T, U, S: Simd, const ROWS: usize> {
    rows: [&'a [T]; ROWS],
    b: &'a [T],
    sums: [U; ROWS],
    /// The bitwise OR of all operands. Where nothing reads it, it is compiled away.
    bits_seen: Vector<u64, S>,
}

impl<T: Lane, U: Accumulator<S>, S: Simd, const ROWS: usize> Pending<'_, T, U, S, ROWS> {
    /// Whether some operand had more bits than the sums are exact for.
    #[inline(always)]
    fn has_seen_excess(&self) -> bool {
        let largest = T::Bits::from_u64(u64::MAX >> (64 - U::BITS));
        let largest = Vector::splat(self.bits_seen.simd(), largest);
        largest.less(self.bits_seen.cast()).any()
    }

    /// Takes `N` vectors of `len` terms.
    #[inline(always)]
    fn add<const N: usize, const ANY_WORDS: bool>(&mut self, len: usize, is_whole: bool) {
        let simd = self.bits_seen.simd();
        let b = take::<T, S, N>(simd, &mut self.b, len, is_whole);
        for b in b {
            self.bits_seen |= b.cast();
        }
        let mut pairs = [[[Vector::zero(simd); 2]; N]; ROWS];
        for (pairs, row) in pairs.iter_mut().zip(&mut self.rows) {
            let a = take::<T, S, N>(simd, row, len, is_whole);
            for i in 0..N {
                self.bits_seen |= a[i].cast();
                pairs[i] = [words(a[i]), words(b[i])];
            }
        }
        // As doubles, such words could raise an exception.
        if const { ANY_WORDS && U::IN_DOUBLES } && self.has_seen_excess() {
            return;
        }
        for (sums, pairs) in self.sums.iter_mut().zip(pairs) {
            sums.add(pairs);
        }
    }
}

/// Takes `N` vectors of `len` terms from the start of `terms`.
#[inline(always)]
fn take<T: Lane, S: Simd, const N: usize>(
    simd: S,
    terms: &mut &[T],
    len: usize,
    is_whole: bool,
) -> [Vector<T, S>; N] {
    let taken;
    (taken, *terms) = terms.split_at(N * len);
    let mut vectors = [Vector::zero(simd); N];
    for (i, x) in vectors.iter_mut().enumerate() {
        let terms = &taken[i * len..];
        *x = if is_whole {
            Vector::load(simd, terms)
        } else {
            Vector::load_partial(simd, terms)
        };
    }
    vectors
}

/// Exact sums of products. The operands come as the bits of their words.
trait Accumulator<S: Simd>: Copy {
    /// The sums are exact for operands of up to this many bits.
    const BITS: u32;
    /// Whether the products are taken in floating point.
    const IN_DOUBLES: bool = false;

    /// Adds the products of up to [`GROUP`] pairs of vectors.
    fn add<const N: usize>(&mut self, pairs: [[Vector<u64, S>; 2]; N]);
    fn total(self) -> u128;
}

/// For 8 and 16 bits: two sums of 16-bit pieces.
#[derive(Clone, Copy)]
struct Words16<W, S: Simd>(HalfSums<u32, S>, HalfSums<u32, S>, PhantomData<W>);

impl<W: Word, S: Simd> Accumulator<S> for Words16<W, S> {
    const BITS: u32 = W::BITS;

    #[inline(always)]
    fn add<const N: usize>(&mut self, pairs: [[Vector<u64, S>; 2]; N]) {
        for [a, b] in pairs {
            let (a, b, low) = (
                a.cast::<u16>(),
                b.cast::<u16>(),
                Vector::splat(a.simd(), 0xff),
            );
            // The products of the even and the odd bytes, or the low and the high words.
            let (first, second) = match W::BITS {
                8 => ((a & low) * (b & low), (a >> 8) * (b >> 8)),
                _ => (a * b, a.mul_high(b)),
            };
            self.0.add(first.cast());
            self.1.add(second.cast());
        }
    }

    #[inline(always)]
    fn total(self) -> u128 {
        let ((a, b), (c, d)) = (self.0.totals(), self.1.totals());
        u128::from(a + b + ((c + d) << if W::BITS == 8 { 0 } else { 16 }))
    }
}

/// For 32 bits. With two spare bits, the eight products of a group fit one lane.
#[derive(Clone, Copy)]
struct Words32<S: Simd, const SPARE: bool>(HalfSums<u64, S>);

impl<S: Simd, const SPARE: bool> Accumulator<S> for Words32<S, SPARE> {
    const BITS: u32 = if SPARE { 30 } else { 32 };

    #[inline(always)]
    fn add<const N: usize>(&mut self, pairs: [[Vector<u64, S>; 2]; N]) {
        let mut group = Vector::zero(pairs[0][0].simd());
        for [a, b] in pairs {
            let (even, odd) = (
                a.mul_low_halves(b),
                odd_lanes(a).mul_low_halves(odd_lanes(b)),
            );
            if SPARE {
                group += even + odd;
            } else {
                self.0.add(even);
                self.0.add(odd);
            }
        }
        self.0.add(group);
    }

    #[inline(always)]
    fn total(self) -> u128 {
        let (low, high) = self.0.totals();
        u128::from(low) + (u128::from(high) << 32)
    }
}

/// For 52 bits with IFMA and 50 with FMA: sums of low and high parts, and the vectors added.
#[derive(Clone, Copy)]
struct Words52<S: Simd>([[Vector<u64, S>; 2]; GROUP], u64);

/// Adding it rounds a product below `2^100` to a multiple of `2^50`, held in the low bits.
const HIGH_BIAS: f64 = (1_u128 << 102) as f64;
/// Adding it moves a signed integer into the low bits.
const LOW_BIAS: f64 = 1.5 * f64::INTEGER_BIAS;

impl<S: Simd> Accumulator<S> for Words52<S> {
    const BITS: u32 = if S::HAS_IFMA { 52 } else { 50 };
    const IN_DOUBLES: bool = !S::HAS_IFMA;

    #[inline(always)]
    fn add<const N: usize>(&mut self, pairs: [[Vector<u64, S>; 2]; N]) {
        self.1 += N as u64;
        for (i, [a, b]) in pairs.into_iter().enumerate() {
            if S::HAS_IFMA {
                let [low, high] = self.0[i];
                self.0[i] = [low.add_mul_low52(a, b), high.add_mul_high52(a, b)];
            } else if S::HAS_FMA {
                let (simd, a, b) = (a.simd(), from_words::<f64, S>(a), from_words(b));
                let high = a.mul_add(b, Vector::splat(simd, HIGH_BIAS));
                let low = a.mul_add(b, Vector::splat(simd, HIGH_BIAS + LOW_BIAS) - high);
                self.0[0] = [self.0[0][0] + low.cast(), self.0[0][1] + high.cast()];
            }
        }
    }

    #[inline(always)]
    fn total(self) -> u128 {
        let [a, b, c, d] = self.0;
        let low = add_lanes(a[0] + b[0] + c[0] + d[0]);
        let high = add_lanes(a[1] + b[1] + c[1] + d[1]);
        if S::HAS_IFMA {
            return u128::from(low) + (u128::from(high) << 52);
        }
        let terms = self.1 * Vector::<u64, S>::LANES as u64;
        let unbiased = |sum: u64, bias: f64| sum.wrapping_sub(terms.wrapping_mul(bias.to_bits()));
        (u128::from(unbiased(high, HIGH_BIAS)) << 50)
            .wrapping_add_signed((unbiased(low, LOW_BIAS) as i64).into())
    }
}

/// Sums of the low and of the high halves of lanes, at the cost of one shift.
#[derive(Clone, Copy)]
struct HalfSums<D: IntLane, S: Simd> {
    wrapped: Vector<D, S>,
    high: Vector<D, S>,
}

impl<D: IntLane, S: Simd> HalfSums<D, S> {
    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self {
            wrapped: Vector::zero(simd),
            high: Vector::zero(simd),
        }
    }

    #[inline(always)]
    fn add(&mut self, x: Vector<D, S>) {
        self.wrapped += x;
        self.high += x >> (D::BITS / 2);
    }

    #[inline(always)]
    fn totals(self) -> (u64, u64) {
        (
            add_lanes(self.wrapped - (self.high << (D::BITS / 2))),
            add_lanes(self.high),
        )
    }
}

/// Moves the high halves down by a shuffle, which unlike a shift is free with a load.
#[inline(always)]
fn odd_lanes<S: Simd>(x: Vector<u64, S>) -> Vector<u64, S> {
    x.join_high_halves(x).cast()
}

#[inline(always)]
fn add_lanes<D: IntLane, S: Simd>(x: Vector<D, S>) -> u64 {
    x.lanes()
        .iter()
        .fold(D::ZERO, |sum, &lane| sum.wrapping_add(lane))
        .to_u64()
}

/// The bits of the words that the lanes stand for.
#[inline(always)]
fn words<T: Lane, S: Simd>(x: Vector<T, S>) -> Vector<u64, S> {
    match T::KIND {
        kind::F32 => to_words(x.cast::<f32>()).cast(),
        kind::F64 => to_words(x.cast::<f64>()).cast(),
        _ => x.cast(),
    }
}

#[inline(always)]
fn word<T: Lane>(x: T) -> T::Bits {
    T::Bits::from_u64(match T::KIND {
        kind::F32 => f32::from_bits(x.to_pattern() as u32).to_word().into(),
        kind::F64 => f64::from_bits(x.to_pattern()).to_word(),
        _ => x.to_pattern(),
    })
}
