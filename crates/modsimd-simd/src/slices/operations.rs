//! The public operations on slices.

use super::compiled;
use super::plan::{Operation, Plan, Sum};
use crate::backend::streams::{Streams, assert_same_length};
use crate::isa::Isa;
use crate::lane::{FloatLane, IntLane, Lane, kind};
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_core::{Error, Modulus, Word};
use std::fmt;

/// Element-wise arithmetic on slices of residues, of any length and alignment.
///
/// `T` is a word of 8 to 64 bits, or a float that holds integers. An `_into` form overwrites its
/// first argument, and an `_assign` form also reads it as its first operand. No element-wise
/// operation allocates. On x86 and AArch64, results do not depend on the rounding mode.
///
/// ```
/// use modsimd_simd::Slices;
///
/// let slices = Slices::new(97_u32)?;
/// let mut values = [100, 200, 300];
/// slices.reduce_assign(&mut values);
/// slices.scale_add_assign(&mut values, &[1, 2, 3], 50);
/// assert_eq!(values, [53, 9, 62]);
/// assert_eq!(slices.dot(&values, &[1, 1, 1]), 27);
/// # Ok::<(), modsimd_simd::scalar::Error>(())
/// ```
///
/// # Panics
/// Every method panics if its slices differ in length, before it writes anything.
///
/// Operands must be below the modulus, except where a method takes any word. Debug builds panic on
/// one that is not; release builds give a meaningless value in its place.
#[doc(alias("nmod_vec", "vec_zz_p"))]
#[derive(Clone, Copy)]
pub struct Slices<T: Lane> {
    plan: Plan<T>,
    isa: Isa,
}

impl<T: Lane> Slices<T> {
    /// The same arithmetic on another instruction set.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self { isa, ..self }
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }

    /// The modulus.
    pub fn modulus(&self) -> Modulus<T::Bits> {
        self.plan.modulus
    }

    /// [`modulus`](Self::modulus) without the copy, whose cost shows in the shortest calls.
    pub(crate) fn modulus_ref(&self) -> &Modulus<T::Bits> {
        &self.plan.modulus
    }

    /// `out = a + b`.
    #[doc(alias("_nmod_vec_add"))]
    #[track_caller]
    pub fn add_into(&self, out: &mut [T], a: &[T], b: &[T]) {
        self.apply(Operation::Sum(Sum::Add), out, [Some(a), Some(b)]);
    }

    /// `acc += b`.
    #[track_caller]
    pub fn add_assign(&self, acc: &mut [T], b: &[T]) {
        self.apply(Operation::Sum(Sum::Add), acc, [None, Some(b)]);
    }

    /// `out = a - b`.
    #[doc(alias("_nmod_vec_sub"))]
    #[track_caller]
    pub fn sub_into(&self, out: &mut [T], a: &[T], b: &[T]) {
        self.apply(Operation::Sum(Sum::Sub), out, [Some(a), Some(b)]);
    }

    /// `acc -= b`.
    #[track_caller]
    pub fn sub_assign(&self, acc: &mut [T], b: &[T]) {
        self.apply(Operation::Sum(Sum::Sub), acc, [None, Some(b)]);
    }

    /// `out = -a`.
    #[doc(alias("_nmod_vec_neg"))]
    #[track_caller]
    pub fn neg_into(&self, out: &mut [T], a: &[T]) {
        self.apply(Operation::Sum(Sum::Neg), out, [Some(a)]);
    }

    /// `acc = -acc`.
    #[track_caller]
    pub fn neg_assign(&self, acc: &mut [T]) {
        self.apply(Operation::Sum(Sum::Neg), acc, [None]);
    }

    /// `out = a · b`.
    #[track_caller]
    pub fn mul_into(&self, out: &mut [T], a: &[T], b: &[T]) {
        self.apply(
            Operation::Mul { accumulates: false },
            out,
            [Some(a), Some(b)],
        );
    }

    /// `acc *= b`.
    #[track_caller]
    pub fn mul_assign(&self, acc: &mut [T], b: &[T]) {
        self.apply(Operation::Mul { accumulates: false }, acc, [None, Some(b)]);
    }

    /// `out = addend + a · b`.
    #[track_caller]
    pub fn mul_add_into(&self, out: &mut [T], addend: &[T], a: &[T], b: &[T]) {
        self.apply(
            Operation::Mul { accumulates: true },
            out,
            [Some(a), Some(b), Some(addend)],
        );
    }

    /// `acc += a · b`.
    #[track_caller]
    pub fn mul_add_assign(&self, acc: &mut [T], a: &[T], b: &[T]) {
        self.apply(
            Operation::Mul { accumulates: true },
            acc,
            [Some(a), Some(b), None],
        );
    }

    /// `out = a · y`.
    #[doc(alias("_nmod_vec_scalar_mul_nmod"))]
    #[track_caller]
    pub fn scale_into(&self, out: &mut [T], a: &[T], y: T) {
        self.apply(self.scaling(y, false), out, [Some(a)]);
    }

    /// `acc *= y`.
    #[track_caller]
    pub fn scale_assign(&self, acc: &mut [T], y: T) {
        self.apply(self.scaling(y, false), acc, [None]);
    }

    /// `out = addend + a · y`.
    #[track_caller]
    pub fn scale_add_into(&self, out: &mut [T], addend: &[T], a: &[T], y: T) {
        self.apply(self.scaling(y, true), out, [Some(a), Some(a), Some(addend)]);
    }

    /// `acc += a · y`.
    #[doc(alias("_nmod_vec_scalar_addmul_nmod", "axpy"))]
    #[track_caller]
    pub fn scale_add_assign(&self, acc: &mut [T], a: &[T], y: T) {
        self.apply(self.scaling(y, true), acc, [Some(a), Some(a), None]);
    }

    /// The sum of `a[i] · b[i]`.
    ///
    /// # Panics
    /// If the lengths differ.
    #[doc(alias("_nmod_vec_dot", "InnerProduct"))]
    #[track_caller]
    pub fn dot(&self, a: &[T], b: &[T]) -> T {
        assert_same_length(a.len(), b.len());
        self.debug_check(a);
        self.debug_check(b);
        compiled::dot(self.isa, &self.plan, a, b)
    }

    /// Panics in debug builds if a value is not a residue.
    #[inline(always)]
    #[track_caller]
    pub(super) fn debug_check(&self, values: &[T]) {
        let max = self.modulus().max_residue().to_u64();
        let is_residue = |x: f64| 0.0 <= x && x <= max as f64 && x as u64 as f64 == x;
        debug_assert!(
            values
                .iter()
                .map(|x| x.to_pattern())
                .all(|bits| match T::KIND {
                    kind::F32 => is_residue(f32::from_bits(bits as u32).into()),
                    kind::F64 => is_residue(f64::from_bits(bits)),
                    _ => bits <= max,
                }),
            "an operand is not reduced modulo {}",
            self.modulus()
        );
    }

    #[inline(always)]
    #[track_caller]
    fn scaling(&self, y: T, accumulates: bool) -> Operation<T> {
        self.debug_check(&[y]);
        Operation::Scale {
            y,
            accumulates,
            is_reduced: true,
        }
    }

    /// Runs an operation on residues. An input that is `None` is the output's old values.
    #[inline(always)]
    #[track_caller]
    fn apply<const N: usize>(
        &self,
        operation: Operation<T>,
        out: &mut [T],
        inputs: [Option<&[T]>; N],
    ) {
        for input in inputs {
            self.debug_check(input.unwrap_or(out));
        }
        self.apply_to_any(operation, out, inputs);
    }

    #[inline(always)]
    #[track_caller]
    fn apply_to_any<const N: usize>(
        &self,
        operation: Operation<T>,
        out: &mut [T],
        inputs: [Option<&[T]>; N],
    ) {
        let inputs = std::array::from_fn(|i| inputs[i.min(N - 1)]);
        compiled::apply(self.isa, &self.plan, operation, &Streams::new(out, inputs));
    }
}

impl<W: IntLane> From<Modulus<W>> for Slices<W> {
    fn from(modulus: Modulus<W>) -> Self {
        Self {
            plan: Plan::for_words(modulus),
            isa: Isa::best(),
        }
    }
}

impl<W: IntLane> Slices<W> {
    /// Arithmetic on words modulo `modulus`, on the best instruction set.
    ///
    /// # Errors
    /// If `modulus` is 0.
    pub fn new(modulus: W) -> Result<Self, Error> {
        Modulus::new(modulus).map(Self::from)
    }

    /// Arithmetic modulo `2^n`, where `n` is the width of `W`.
    pub fn wrapping() -> Self {
        Self::from(Modulus::wrapping())
    }

    /// The residues of any words.
    #[doc(alias("_nmod_vec_reduce"))]
    #[track_caller]
    pub fn reduce_into(&self, out: &mut [W], a: &[W]) {
        self.apply_to_any(
            Self::any_scaling(self.modulus().one(), false),
            out,
            [Some(a)],
        );
    }

    /// Replaces any words by their residues.
    pub fn reduce_assign(&self, acc: &mut [W]) {
        self.apply_to_any(Self::any_scaling(self.modulus().one(), false), acc, [None]);
    }

    /// The residues of any double words `low + high · 2^n`.
    ///
    /// # Panics
    /// If the lengths differ.
    #[track_caller]
    pub fn reduce_wide_into(&self, out: &mut [W], low: &[W], high: &[W]) {
        assert_same_length(low.len(), high.len());
        self.reduce_into(out, low);
        self.add_high_words(out, high);
    }

    /// Replaces `low` by the residues of any double words `low + high · 2^n`.
    ///
    /// # Panics
    /// If the lengths differ.
    #[track_caller]
    pub fn reduce_wide_assign(&self, low: &mut [W], high: &[W]) {
        assert_same_length(low.len(), high.len());
        self.reduce_assign(low);
        self.add_high_words(low, high);
    }

    fn add_high_words(&self, acc: &mut [W], high: &[W]) {
        let radix = self.modulus().reduce_wide(W::ZERO, W::ONE);
        self.apply_to_any(
            Self::any_scaling(radix, true),
            acc,
            [Some(high), Some(high), None],
        );
    }

    fn any_scaling(y: W, accumulates: bool) -> Operation<W> {
        Operation::Scale {
            y,
            accumulates,
            is_reduced: false,
        }
    }
}

impl<F: FloatLane> Slices<F> {
    /// Arithmetic on floats modulo `p`, on the best instruction set.
    ///
    /// ```
    /// let slices = modsimd_simd::Slices::<f64>::for_floats(49)?;
    /// let mut values = [7.0, 8.0];
    /// slices.scale_assign(&mut values, 7.0);
    /// assert_eq!(values, [0.0, 7.0]);
    /// # Ok::<(), modsimd_simd::scalar::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `p` is 0, or has more than 21 bits for `f32` or 50 for `f64`.
    pub fn for_floats(p: F::Bits) -> Result<Self, Error> {
        Ok(Self {
            plan: Plan::for_floats(p)?,
            isa: Isa::best(),
        })
    }

    /// The residues `words`, as floats.
    ///
    /// # Panics
    /// If the lengths differ.
    #[track_caller]
    pub fn encode_into(&self, out: &mut [F], words: &[F::Bits]) {
        self.debug_check_words(words);
        self.apply_to_any(Operation::FromWords, out, [Some(cast_slice(words))]);
    }

    /// Turns the residues `words` into floats, in place.
    #[track_caller]
    pub fn encode_assign<'a>(&self, words: &'a mut [F::Bits]) -> &'a mut [F] {
        self.debug_check_words(words);
        let floats = cast_slice_mut(words);
        self.apply_to_any(Operation::FromWords, floats, [None]);
        floats
    }

    /// The residues `floats`, as words.
    #[track_caller]
    pub fn decode_into(&self, out: &mut [F::Bits], floats: &[F]) {
        self.apply(Operation::ToWords, cast_slice_mut(out), [Some(floats)]);
    }

    /// Turns the residues `floats` into words, in place.
    #[track_caller]
    pub fn decode_assign<'a>(&self, floats: &'a mut [F]) -> &'a mut [F::Bits] {
        self.apply(Operation::ToWords, floats, [None]);
        cast_slice_mut(floats)
    }

    #[track_caller]
    fn debug_check_words(&self, words: &[F::Bits]) {
        debug_assert!(
            words.iter().all(|&x| x < self.modulus().get()),
            "an operand is not reduced modulo {}",
            self.modulus()
        );
    }
}

impl<T: Lane> fmt::Debug for Slices<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Slices")
            .field("modulus", &self.modulus())
            .field("isa", &self.isa)
            .finish()
    }
}
