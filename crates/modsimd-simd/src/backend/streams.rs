//! The loop of an element-wise operation, whose inputs may be its output.
//!
//! References cannot alias, so safe code would need a copy of each loop for work in place.

use crate::lane::Lane;
use crate::simd::Simd;
use crate::vector::Vector;
use std::marker::PhantomData;
use std::slice::{from_raw_parts, from_raw_parts_mut};

/// An output slice and three inputs of the same length.
///
/// Each pointer is valid for `len` values during `'a`, and only `out` is written. No reference into
/// them outlives the method that makes it. Pass it by reference: a copy made with wide loads stalls
/// on the narrow stores that built it.
pub(crate) struct Streams<'a, T> {
    out: *mut T,
    inputs: [*const T; 3],
    len: usize,
    borrow: PhantomData<&'a mut [T]>,
}

impl<'a, T: Lane> Streams<'a, T> {
    /// An input that is `None` reads the output's old values.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn new(out: &'a mut [T], inputs: [Option<&'a [T]>; 3]) -> Self {
        let (len, out) = (out.len(), out.as_mut_ptr());
        let mut pointers = [out.cast_const(); 3];
        for (pointer, input) in pointers.iter_mut().zip(inputs) {
            if let Some(input) = input {
                assert_same_length(len, input.len());
                *pointer = input.as_ptr();
            }
        }
        Self {
            out,
            inputs: pointers,
            len,
            borrow: PhantomData,
        }
    }

    /// The same bits as lanes of another type.
    ///
    /// # Panics
    /// If their widths differ.
    #[inline(always)]
    pub(crate) fn cast<U: Lane>(&self) -> Streams<'_, U> {
        assert!(size_of::<T>() == size_of::<U>() && align_of::<T>() == align_of::<U>());
        let [a, b, c] = self.inputs;
        let inputs = [a.cast(), b.cast(), c.cast()];
        Streams {
            out: self.out.cast(),
            inputs,
            len: self.len,
            borrow: PhantomData,
        }
    }

    /// Writes `f` of the inputs to the output, a vector at a time. `f` must work lane by lane.
    /// The loop is unrolled `UNROLL` times.
    #[inline(always)]
    pub(crate) fn map<S: Simd, const UNROLL: usize>(
        &self,
        simd: S,
        f: impl Fn([Vector<T, S>; 3]) -> Vector<T, S>,
    ) {
        // A local copy stays in registers, whatever the loop writes.
        let streams = self.cast::<T>();

        let lanes = Vector::<T, S>::LANES;
        // The last vector may overlap the one before, so it is computed before anything is written.
        let last = self.len.checked_sub(lanes);
        let tail = f(match last {
            // SAFETY: `last + lanes` is `len`.
            Some(last) => unsafe { streams.load(simd, last) },
            None => self.load_partial(simd),
        });
        let Some(last) = last else {
            // SAFETY: `out` is valid for `len` values, and no other reference to them is alive.
            return tail.store_partial(unsafe { from_raw_parts_mut(self.out, self.len) });
        };
        let mut at = 0;
        while const { UNROLL > 1 } && at + (UNROLL - 1) * lanes < last {
            for _ in 0..UNROLL {
                // SAFETY: `at + lanes < last + lanes`, which is `len`.
                unsafe { streams.store(at, f(streams.load(simd, at))) };
                at += lanes;
            }
        }
        while at < last {
            // SAFETY: `at + lanes < last + lanes`, which is `len`.
            unsafe { streams.store(at, f(streams.load(simd, at))) };
            at += lanes;
        }
        // SAFETY: `last + lanes` is `len`.
        unsafe { streams.store(last, tail) };
    }

    /// Writes `f` of the inputs to the output, a value at a time.
    #[inline(always)]
    pub(crate) fn map_scalar(&self, f: impl Fn([T; 3]) -> T) {
        let (out, [a, b, c]) = (self.out, self.inputs);
        for at in 0..self.len {
            // SAFETY: `at` is below `len`.
            unsafe { *out.add(at) = f([*a.add(at), *b.add(at), *c.add(at)]) };
        }
    }

    #[inline(always)]
    fn load_partial<S: Simd>(&self, simd: S) -> [Vector<T, S>; 3] {
        let ([a, b, c], len) = (self.inputs, self.len);
        // SAFETY: each input is valid for `len` values, and nothing is written meanwhile.
        let [a, b, c] = unsafe {
            [
                from_raw_parts(a, len),
                from_raw_parts(b, len),
                from_raw_parts(c, len),
            ]
        };
        [
            Vector::load_partial(simd, a),
            Vector::load_partial(simd, b),
            Vector::load_partial(simd, c),
        ]
    }

    /// # Safety
    /// `at + LANES <= len`.
    #[inline(always)]
    unsafe fn load<S: Simd>(&self, _: S, at: usize) -> [Vector<T, S>; 3] {
        let [a, b, c] = self.inputs;
        // SAFETY: the range is inside each input. A vector is the bytes of its lanes, any of which
        // are valid, and an empty token, of which we hold one.
        let read =
            |input: *const T| unsafe { input.add(at).cast::<Vector<T, S>>().read_unaligned() };
        [read(a), read(b), read(c)]
    }

    /// # Safety
    /// `at + LANES <= len`.
    #[inline(always)]
    unsafe fn store<S: Simd>(&self, at: usize, vector: Vector<T, S>) {
        // SAFETY: the range is inside the output, and a vector is the bytes of its lanes.
        unsafe {
            self.out
                .add(at)
                .cast::<Vector<T, S>>()
                .write_unaligned(vector)
        }
    }
}

#[inline(always)]
#[track_caller]
pub(crate) fn assert_same_length(a: usize, b: usize) {
    assert!(a == b, "the slices differ in length: {a} and {b}");
}

/// [`Streams::map`] with a closure that is sure to be inlined, and so keeps the kernel's features.
macro_rules! map {
    ($simd:expr, $streams:expr, |$inputs:pat_param| $body:expr) => {
        map!($simd, $streams, unroll 1, |$inputs| $body)
    };
    ($simd:expr, $streams:expr, unroll $unroll:literal, |$inputs:pat_param| $body:expr) => {
        $streams.map::<_, $unroll>($simd, #[inline(always)] |$inputs| $body)
    };
}

pub(crate) use map;
