//! The object-safe interface of the passes, implemented for every arithmetic.

use super::convert::{self, EarlierDigits, WordReduction};
use super::matrices::{self, Factors};
use super::sweeps::{self, Map, Step};
use super::{lanes, layers, pointwise};
use crate::kernels::arithmetic::Arithmetic;
use crate::kernels::twiddles::{Table, Twiddle};
use crate::kernels::words::Words;
use modsimd_simd::internal::FloatUse;
use modsimd_simd::internal::Strided;
use modsimd_simd::{Kernel, Simd, Word};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Way {
    Forward,
    Inverse,
}

/// The loops of one arithmetic on one instruction set. Each is documented where it is written.
pub(crate) trait Passes<W>: Send + Sync {
    fn radix2(&self, way: Way, blocks: &mut [W], size: usize, table: &Table<W>, first: usize);
    fn radix4(&self, way: Way, quarters: &mut Strided<'_, W>, table: &Table<W>, first: usize);
    fn first_radix4(&self, way: Way, quarters: &mut Strided<'_, W>, table: &Table<W>, first: usize);
    fn last_radix4(
        &self,
        block: &mut [W],
        table: &Table<W>,
        index: usize,
        scale: Option<[Twiddle<W>; 2]>,
    );
    fn lanes(
        &self,
        way: Way,
        data: &mut [W],
        strides: Range<usize>,
        table: &Table<W>,
        position: usize,
    );
    fn step(&self, step: Step<W>, x: &mut [W], y: &mut [W]);
    fn horner(&self, sum: &mut [W], runs: &[W], stride: usize, w: Twiddle<W>);
    fn map(&self, map: Map<W>, data: &mut [W]);
    fn mul_points(&self, a: &mut [W], b: Option<&[W]>);
    fn mul_leaves(&self, a: &mut [W], b: Option<&[W]>, table: &Table<W>, first: usize);
    fn mul_matrices(&self, out: Strided<'_, W>, factors: Factors<'_, W>, packed: &mut [W]);
    fn load(
        &self,
        out: [&mut [W]; 2],
        words: &Words<'_>,
        reduction: &WordReduction<W>,
        reduced: bool,
    );
    fn admit(&self, out: &mut [W], copy: &mut [W], words: &[W]);
    fn take_digits(&self, out: &mut [W], digits: EarlierDigits<'_, W>);
}

/// Runs a loop with the instruction set's features enabled, given a copy of the arithmetic.
macro_rules! enter {
    ($arithmetic:ident, |$m:ident| $body:expr) => {{
        let task = Task::new(
            $arithmetic,
            #[inline(always)]
            move |$m: A| $body,
        );
        $arithmetic.simd().run(task)
    }};
    // A loop that no plan reaches is not compiled, which saves build time.
    ($arithmetic:ident, if $needed:expr, |$m:ident| $body:expr) => {
        if const { $needed } {
            enter!($arithmetic, |$m| $body)
        } else {
            unreachable!("no plan uses this pass")
        }
    };
}

impl<A: Arithmetic> Passes<A::Word> for A {
    fn radix2(
        &self,
        way: Way,
        blocks: &mut [A::Word],
        size: usize,
        table: &Table<A::Word>,
        first: usize,
    ) {
        match way {
            Way::Forward => enter!(self, |m| layers::radix2::<A, true>(
                m, blocks, size, table, first
            )),
            Way::Inverse => enter!(self, |m| layers::radix2::<A, false>(
                m, blocks, size, table, first
            )),
        }
    }

    fn radix4(
        &self,
        way: Way,
        quarters: &mut Strided<'_, A::Word>,
        table: &Table<A::Word>,
        first: usize,
    ) {
        match way {
            Way::Forward => enter!(self, |m| layers::radix4::<A, true, false>(
                m, quarters, table, first
            )),
            Way::Inverse => enter!(self, |m| layers::radix4::<A, false, false>(
                m, quarters, table, first
            )),
        }
    }

    fn first_radix4(
        &self,
        way: Way,
        quarters: &mut Strided<'_, A::Word>,
        table: &Table<A::Word>,
        first: usize,
    ) {
        match way {
            Way::Forward => enter!(self, |m| layers::radix4::<A, true, true>(
                m, quarters, table, first
            )),
            Way::Inverse => enter!(self, |m| layers::radix4::<A, false, true>(
                m, quarters, table, first
            )),
        }
    }

    fn last_radix4(
        &self,
        block: &mut [A::Word],
        table: &Table<A::Word>,
        index: usize,
        scale: Option<[Twiddle<A::Word>; 2]>,
    ) {
        enter!(self, |m| layers::last_radix4(m, block, table, index, scale));
    }

    fn lanes(
        &self,
        way: Way,
        data: &mut [A::Word],
        strides: Range<usize>,
        table: &Table<A::Word>,
        position: usize,
    ) {
        match way {
            Way::Forward => enter!(self, |m| lanes::run::<A, true>(
                m, data, strides, table, position
            )),
            Way::Inverse => enter!(self, |m| lanes::run::<A, false>(
                m, data, strides, table, position
            )),
        }
    }

    fn step(&self, step: Step<A::Word>, x: &mut [A::Word], y: &mut [A::Word]) {
        enter!(self, |m| sweeps::step(m, step, x, y));
    }

    fn horner(&self, sum: &mut [A::Word], runs: &[A::Word], stride: usize, w: Twiddle<A::Word>) {
        enter!(self, |m| sweeps::horner(m, sum, runs, stride, w));
    }

    fn map(&self, map: Map<A::Word>, data: &mut [A::Word]) {
        enter!(self, |m| sweeps::map(m, map, data));
    }

    fn mul_points(&self, a: &mut [A::Word], b: Option<&[A::Word]>) {
        enter!(self, |m| pointwise::points(m, a, b));
    }

    fn mul_leaves(
        &self,
        a: &mut [A::Word],
        b: Option<&[A::Word]>,
        table: &Table<A::Word>,
        first: usize,
    ) {
        enter!(self, if A::TERMS != usize::MAX, |m| pointwise::leaves(m, a, b, table, first));
    }

    fn mul_matrices(
        &self,
        out: Strided<'_, A::Word>,
        factors: Factors<'_, A::Word>,
        packed: &mut [A::Word],
    ) {
        enter!(self, if A::Word::BITS > 16, |m| matrices::mul(m, out, factors, packed));
    }

    fn load(
        &self,
        out: [&mut [A::Word]; 2],
        words: &Words<'_>,
        reduction: &WordReduction<A::Word>,
        reduced: bool,
    ) {
        enter!(self, if A::Word::BITS > 16, |m| convert::load(m, out, *words, reduction, reduced));
    }

    fn admit(&self, out: &mut [A::Word], copy: &mut [A::Word], words: &[A::Word]) {
        enter!(self, if A::Word::BITS > 16, |m| convert::admit(m, [out, copy], words));
    }

    fn take_digits(&self, out: &mut [A::Word], digits: EarlierDigits<'_, A::Word>) {
        enter!(self, if A::Word::BITS > 16, |m| convert::take_digits(m, out, digits));
    }
}

struct Task<'a, A, F> {
    arithmetic: &'a A,
    body: F,
}

impl<'a, A: Arithmetic, F: FnOnce(A)> Task<'a, A, F> {
    #[inline(always)]
    fn new(arithmetic: &'a A, body: F) -> Self {
        Self { arithmetic, body }
    }
}

impl<A: Arithmetic, F: FnOnce(A)> Kernel for Task<'_, A, F> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Finite.only_if(A::FLOAT);

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        (self.body)(*self.arithmetic);
    }
}
