//! A system modulo at most `2^30`, in runs of eight unknowns. Vectors sum the contributions of the
//! earlier runs. Scalar code sums those within a run, in fixed point, which spares a reduction for each.
//!
//! # Bounds
//! Words hold `r / p` modulo 1 in units of `2^-64`, never too low. Its product by `p` then has `r` as
//! its high word, if the excess is below `2^64 / p`. A folded sum is below `2^63`, so its fraction is
//! off by less than `p / 2 + 1`. Seven residues times fractions that are off by `17 / 16` add less
//! than `7.5p`. That is at most `2^33 + 1` in all.

use std::ops::Range;

use modsimd_simd::internal::FloatUse;
use modsimd_simd::{IntLane, Kernel, Simd, Vector};

use crate::system::{MOST_TERMS, System, Weights};
use crate::words::base::BaseRing;
use crate::words::scalar::{STACK_WORDS, convert, on_stack};
use crate::words::sums::narrow::{NarrowSums, WIDTH};
use crate::words::sums::wide::Reducer;

/// The terms that are found on words between two steps on vectors.
const RUN: usize = WIDTH / 2;
const _: () = assert!(4 * MOST_TERMS + 2 * WIDTH <= STACK_WORDS);

#[inline]
pub(super) fn serves<W: IntLane>(base: &BaseRing<W>) -> bool {
    W::BITS <= 16 || base.reducer.bits <= 30
}

/// Copies the system to the stack in ascending order, so that one kernel serves all words.
#[inline(never)]
pub(super) fn solve<W: IntLane>(system: &mut System<W>, base: &BaseRing<W>) {
    let count = system.unknowns.len();
    let len = count + system.rest.len();
    let order = system.taps.len();
    let padded_len = len.next_multiple_of(WIDTH);
    on_stack(padded_len + count + order + 2 * WIDTH, |space| {
        let (a, space) = space.split_at_mut(padded_len);
        let (x, taps) = space.split_at_mut(count);
        copy(&mut a[..count], system.unknowns, system.is_reversed);
        copy(&mut a[count..len], system.rest, true);
        copy(&mut taps[WIDTH..][..order], system.taps, system.is_reversed);
        let weight = match system.weights {
            Weights::Same(weight) => Some(weight.to_u64() as u32),
            Weights::Each(weights) => {
                convert(x, weights);
                None
            }
        };
        base.isa.run(StackSystem {
            a,
            len,
            x,
            taps,
            weight,
            reducer: &base.reducer,
        });
        copy(system.unknowns, x, system.is_reversed);
        copy(system.rest, &a[count..len], true);
    });
}

/// Converts a slice into one of the same length.
#[inline(always)]
fn copy<T: IntLane, W: IntLane>(to: &mut [T], from: &[W], is_reversed: bool) {
    if !is_reversed {
        return convert(to, from);
    }
    for (to, from) in to.iter_mut().zip(from.iter().rev()) {
        *to = T::from_u64(from.to_u64());
    }
}

/// A system on the stack.
struct StackSystem<'a> {
    /// Whole blocks, of which `len` coefficients count. Those past the unknowns become the remainder.
    a: &'a mut [u32],
    len: usize,
    x: &'a mut [u32],
    /// `b[1..]`, with [`WIDTH`] zeros on either side.
    taps: &'a [u32],
    /// Without it, `x` starts as the weights.
    weight: Option<u32>,
    reducer: &'a Reducer,
}

impl Kernel for StackSystem<'_> {
    type Output = ();

    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) {
        let folded = self.reducer.folded.as_ref().expect("the residues fit");
        let fractions = Fractions::new(&self);
        let order = self.taps.len() - 2 * WIDTH;
        let count = self.x.len();
        for k in (0..self.len).step_by(WIDTH) {
            let mut block = NarrowSums::new(simd, folded);
            // The terms from `start` to `end` are known, and not yet in the block.
            let mut end = k.min(count);
            let mut start = k.saturating_sub(order).min(end);
            loop {
                if start < end {
                    let taps = &self.taps[WIDTH + k - end..][..end - start + WIDTH];
                    block.add(&self.x[start..end], taps);
                }
                if end == count {
                    break;
                }
                (start, end) = (end, count.min(end + RUN));
                fractions.solve(&mut self, start..end, &block.sums());
                if end == self.len.min(k + WIDTH) {
                    break;
                }
            }
            if end < self.len.min(k + WIDTH) {
                let p = Vector::splat(simd, fractions.p as u32);
                let a = self.a[k..k + WIDTH].chunks_exact_mut(Vector::<u32, S>::LANES);
                for (i, a) in a.enumerate() {
                    (Vector::load(simd, a) + p - block.residues(i))
                        .reduce_once(p)
                        .store(a);
                }
            }
        }
    }
}

struct Fractions {
    p: u64,
    /// `1 / p` and `-w / p`, in units of `2^-128`. If the weights vary, this `w` is 1.
    one: u128,
    scale: u128,
    /// `-w·b[j] / p` for the taps that reach within a run.
    near: [u64; RUN - 1],
}

impl Fractions {
    #[inline(always)]
    fn new(system: &StackSystem) -> Self {
        let p = system.reducer.modulus.get();
        let one = system.reducer.reciprocal;
        let scale = one.wrapping_mul((p - system.weight.map_or(1, u64::from)).into());
        let mut near = [0; RUN - 1];
        for (near, &tap) in near.iter_mut().zip(&system.taps[WIDTH..WIDTH + RUN]) {
            *near = Self::times(scale, tap.into());
        }
        Self {
            p,
            one,
            scale,
            near,
        }
    }

    #[inline(always)]
    fn times(fraction: u128, x: u64) -> u64 {
        ((fraction.wrapping_mul(x.into()) >> 64) as u64).wrapping_add(1)
    }

    #[inline(always)]
    fn residue(&self, fraction: u64) -> u64 {
        ((u128::from(fraction) * u128::from(self.p)) >> 64) as u64
    }

    /// Finds the terms of a run, given what the earlier runs add to the even and the odd ones of its block.
    #[inline(always)]
    fn solve(&self, system: &mut StackSystem, run: Range<usize>, sums: &[[u64; RUN]; 2]) {
        let first = run.start / RUN % 2 * (RUN / 2);
        let a = &system.a[run.start..][..RUN];
        let x = &mut system.x[run];
        let mut found = [0_u64; RUN];
        // Written out, since the compiler would put each short sum on vectors and so triple its latency.
        macro_rules! terms {
            ($($i:literal: $($j:literal)*;)*) => {$(
                let Some(x_i) = x.get_mut($i) else { return };
                let sum = sums[$i % 2][first + $i / 2] + self.p - u64::from(a[$i]);
                let fraction = Self::times(self.scale, sum)
                    $(.wrapping_add(found[$j].wrapping_mul(self.near[$i - $j - 1])))*;
                found[$i] = self.residue(fraction);
                if system.weight.is_none() {
                    let weight = Self::times(self.one, (*x_i).into());
                    found[$i] = self.residue(found[$i].wrapping_mul(weight));
                }
                *x_i = found[$i] as u32;
            )*};
        }
        terms! {
            0: ;
            1: 0;
            2: 0 1;
            3: 0 1 2;
            4: 0 1 2 3;
            5: 0 1 2 3 4;
            6: 0 1 2 3 4 5;
            7: 0 1 2 3 4 5 6;
        }
    }
}
