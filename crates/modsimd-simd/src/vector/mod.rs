//! One vector type for every lane and instruction set.

mod operators;

use crate::lane::{FloatLane, IntLane, Lane};
use crate::simd::Simd;
use bytemuck::{bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};
use std::fmt;

/// A register of `T` lanes on the instruction set `S`.
///
/// Integer lanes are unsigned and wrap. Float lanes round to nearest. Slices need no alignment.
///
/// ```
/// use modsimd_simd::{Isa, Kernel, Simd, Vector};
///
/// struct Sum<'a>(&'a [u32]);
///
/// impl Kernel for Sum<'_> {
///     type Output = u32;
///
///     #[inline(always)]
///     fn run<S: Simd>(self, simd: S) -> u32 {
///         let mut sums = Vector::zero(simd);
///         for chunk in self.0.chunks(Vector::<u32, S>::LANES) {
///             sums += Vector::load_partial(simd, chunk);
///         }
///         sums.lanes().iter().sum()
///     }
/// }
///
/// assert_eq!(Isa::best().run(Sum(&[3; 100])), 300);
/// ```
#[derive(Clone, Copy)]
// The token is empty, so this has the layout of the register, on which `backend::streams` relies.
#[repr(C)]
pub struct Vector<T: Lane, S: Simd> {
    simd: S,
    register: S::Register<T>,
}

/// One truth value for each lane of a [`Vector<T, S>`]. Masks combine with `&`, `|` and `!`.
#[derive(Clone, Copy)]
pub struct Mask<T: Lane, S: Simd>(S, S::Mask<T>);

impl<T: Lane, S: Simd> Vector<T, S> {
    /// The number of lanes: a power of two from 2 to 64.
    pub const LANES: usize = size_of::<S::Register<T>>() / size_of::<T>();

    #[inline(always)]
    fn with<U: Lane>(self, register: S::Register<U>) -> Vector<U, S> {
        Vector {
            simd: self.simd,
            register,
        }
    }

    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(simd: S, value: T) -> Self {
        Self {
            simd,
            register: simd.splat(value),
        }
    }

    /// Zero in every lane.
    #[inline(always)]
    pub fn zero(simd: S) -> Self {
        Self::splat(simd, T::from_pattern(0))
    }

    /// The first [`LANES`](Self::LANES) values.
    ///
    /// # Panics
    /// If there are fewer.
    #[inline(always)]
    pub fn load(simd: S, values: &[T]) -> Self {
        Self {
            simd,
            register: pod_read_unaligned(cast_slice(&values[..Self::LANES])),
        }
    }

    /// As many values as there are or as fit, then zeros.
    #[inline(always)]
    pub fn load_partial(simd: S, values: &[T]) -> Self {
        Self {
            simd,
            register: simd.load_partial::<T>(cast_slice(values)),
        }
    }

    /// Copies of `values`, one after another.
    ///
    /// # Panics
    /// If their number does not divide [`LANES`](Self::LANES).
    #[inline(always)]
    pub fn load_repeated(simd: S, values: &[T]) -> Self {
        assert!(
            Self::LANES.is_multiple_of(values.len()),
            "the values do not tile a vector"
        );
        let bytes: &[u8] = cast_slice(values);
        match bytes.len() {
            1 => Vector::splat(simd, bytes[0]).cast(),
            2 => Vector::splat(simd, pod_read_unaligned::<u16>(bytes)).cast(),
            4 => Vector::splat(simd, pod_read_unaligned::<u32>(bytes)).cast(),
            8 => Vector::splat(simd, pod_read_unaligned::<u64>(bytes)).cast(),
            _ => Self {
                simd,
                register: simd.repeat::<T>(bytes),
            },
        }
    }

    /// Overwrites the first [`LANES`](Self::LANES) values.
    ///
    /// # Panics
    /// If there are fewer.
    #[inline(always)]
    pub fn store(self, values: &mut [T]) {
        cast_slice_mut(&mut values[..Self::LANES]).copy_from_slice(bytes_of(&self.register));
    }

    /// Overwrites as many values as there are or as the vector holds.
    #[inline(always)]
    pub fn store_partial(self, values: &mut [T]) {
        self.simd
            .store_partial::<T>(self.register, cast_slice_mut(values));
    }

    /// The lanes, in order.
    #[inline(always)]
    pub fn lanes(&self) -> &[T] {
        cast_slice(bytes_of(&self.register))
    }

    /// The token that this vector was made with.
    #[inline(always)]
    pub fn simd(self) -> S {
        self.simd
    }

    /// The same bits as lanes of another type. The low part of a wide lane is the first narrow one.
    #[inline(always)]
    pub fn cast<U: Lane>(self) -> Vector<U, S> {
        self.with(bytemuck::cast(self.register))
    }

    /// Where `self < other`.
    #[inline(always)]
    pub fn less(self, other: Self) -> Mask<T, S> {
        Mask(
            self.simd,
            self.simd.less::<T>(self.register, other.register),
        )
    }

    /// Where `self == other`.
    #[inline(always)]
    pub fn equal(self, other: Self) -> Mask<T, S> {
        Mask(
            self.simd,
            self.simd.equal::<T>(self.register, other.register),
        )
    }

    /// Interleaves `a0 a1 ..` and `b0 b1 ..` into `a0 b0 a1 b1 ..`, which fills two vectors.
    #[inline(always)]
    pub fn zip(self, other: Self) -> (Self, Self) {
        let [first, second] = self.simd.zip::<T>(self.register, other.register);
        (self.with(first), self.with(second))
    }

    /// The even and the odd lanes of `self` followed by `other`: the inverse of [`zip`](Self::zip).
    #[inline(always)]
    pub fn unzip(self, other: Self) -> (Self, Self) {
        let [even, odd] = self.simd.unzip::<T>(self.register, other.register);
        (self.with(even), self.with(odd))
    }
}

impl<T: IntLane, S: Simd> Vector<T, S> {
    /// The smaller of each pair of lanes.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        self.with(self.simd.min::<T>(self.register, other.register))
    }

    /// The larger of each pair of lanes.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(self.simd.max::<T>(self.register, other.register))
    }

    /// The high half of each whole product; `*` gives the low half.
    #[inline(always)]
    pub fn mul_high(self, other: Self) -> Self {
        self.with(self.simd.mul_high::<T>(self.register, other.register))
    }

    /// Subtracts `bound` from the lanes that reach it.
    ///
    /// # Bounds
    /// Needs `self < 2 bound <= 2^n`. Returns values below `bound`.
    #[inline(always)]
    pub fn reduce_once(self, bound: Self) -> Self {
        (self - bound).unless_negative(self)
    }

    /// `self` where its top bit is clear, and `larger` elsewhere. A back end may take the minimum
    /// instead, so the caller must make sure that both agree.
    #[inline(always)]
    pub(crate) fn unless_negative(self, larger: Self) -> Self {
        self.with(
            self.simd
                .unless_negative::<T>(self.register, larger.register),
        )
    }
}

impl<S: Simd> Vector<u64, S> {
    /// The whole product of the low 32 bits of each pair of lanes.
    #[inline(always)]
    pub fn mul_low_halves(self, other: Self) -> Self {
        self.with(self.simd.mul_low_halves(self.register, other.register))
    }

    /// The low halves of `self` in the even lanes, and those of `odd` in the odd lanes.
    #[inline(always)]
    pub fn join_low_halves(self, odd: Self) -> Vector<u32, S> {
        self.with(self.simd.join_low_halves(self.register, odd.register))
    }

    /// The high halves of `self` in the even lanes, and those of `odd` in the odd lanes.
    #[inline(always)]
    pub fn join_high_halves(self, odd: Self) -> Vector<u32, S> {
        self.with(self.simd.join_high_halves(self.register, odd.register))
    }

    /// [`zip`](Self::zip) within each block of 128 bits: one cheap shuffle for each result.
    #[doc(hidden)]
    #[inline(always)]
    pub fn zip_in_blocks(self, other: Self) -> (Self, Self) {
        let [first, second] = self.simd.zip_in_blocks(self.register, other.register);
        (self.with(first), self.with(second))
    }

    /// [`unzip`](Self::unzip) of whole blocks of 128 bits: one shuffle for each result.
    #[doc(hidden)]
    #[inline(always)]
    pub fn unzip_blocks(self, other: Self) -> (Self, Self) {
        let [even, odd] = self.simd.unzip_blocks(self.register, other.register);
        (self.with(even), self.with(odd))
    }

    /// Adds bits 0 to 51 of the product of the low 52 bits of `a` and `b`.
    ///
    /// Exact on every instruction set, and fast where [`Simd::HAS_IFMA`].
    #[inline(always)]
    pub fn add_mul_low52(self, a: Self, b: Self) -> Self {
        self.with(
            self.simd
                .add_mul_low52(self.register, a.register, b.register),
        )
    }

    /// Adds bits 52 to 103 of the product of the low 52 bits of `a` and `b`.
    ///
    /// Exact on every instruction set, and fast where [`Simd::HAS_IFMA`].
    #[inline(always)]
    pub fn add_mul_high52(self, a: Self, b: Self) -> Self {
        self.with(
            self.simd
                .add_mul_high52(self.register, a.register, b.register),
        )
    }
}

impl<T: FloatLane, S: Simd> Vector<T, S> {
    /// `self * factor + addend`, rounded once.
    ///
    /// Where [`Simd::HAS_FMA`] it is one instruction, and a negated operand costs nothing. Elsewhere
    /// it calls the system's `fma` for each lane, which is slow, and rounds only as well as that does.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.with(
            self.simd
                .mul_add::<T>(self.register, factor.register, addend.register),
        )
    }

    /// Rounds down to an integer.
    #[inline(always)]
    pub fn floor(self) -> Self {
        self.with(self.simd.floor::<T>(self.register))
    }

    /// Rounds to the nearest integer, ties to even.
    #[inline(always)]
    pub fn round(self) -> Self {
        self.with(self.simd.round::<T>(self.register))
    }
}

impl<T: Lane, S: Simd> Mask<T, S> {
    /// The lanes of `yes` where the mask is true, and those of `no` elsewhere.
    #[inline(always)]
    pub fn select(self, yes: Vector<T, S>, no: Vector<T, S>) -> Vector<T, S> {
        yes.with(yes.simd.select::<T>(self.1, yes.register, no.register))
    }

    /// Whether the mask is true in some lane.
    #[doc(hidden)]
    #[inline(always)]
    pub fn any(self) -> bool {
        self.0.mask_any::<T>(self.1)
    }
}

impl<T: Lane, S: Simd> fmt::Debug for Vector<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.lanes().fmt(f)
    }
}

impl<T: Lane, S: Simd> fmt::Debug for Mask<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mask").finish_non_exhaustive()
    }
}
