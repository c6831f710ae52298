//! What every lane-wise reduction offers, and how its constants reach the lanes.

use crate::lane::Lane;
use crate::simd::Simd;
use crate::vector::Vector;

/// The most lanes in a vector.
const MOST_LANES: usize = 64;

/// One way to compute modulo `p` in every lane.
///
/// The operations take and return elements: the results of [`encode`](Self::encode) and of one
/// another.
pub trait Reduction<S: Simd>: Copy {
    /// The type of the lanes.
    type Lane: Lane;
    /// The scalar reduction that holds the constants of one lane.
    type Scalar;

    /// The same modulus in every lane.
    fn splat(simd: S, scalar: &Self::Scalar) -> Self;

    /// The modulus of `scalars[i % scalars.len()]` in lane `i` (Remark 6). Their sizes may differ.
    ///
    /// # Panics
    /// If `scalars` is empty.
    fn per_lane(simd: S, scalars: &[Self::Scalar]) -> Self;

    /// The elements that stand for residues below `p`.
    fn encode(&self, x: Vector<<Self::Lane as Lane>::Bits, S>) -> Vector<Self::Lane, S>;
    /// The residues below `p` that elements stand for.
    fn decode(&self, x: Vector<Self::Lane, S>) -> Vector<<Self::Lane as Lane>::Bits, S>;
    /// `x + y`.
    fn add(&self, x: Vector<Self::Lane, S>, y: Vector<Self::Lane, S>) -> Vector<Self::Lane, S>;
    /// `x - y`.
    fn sub(&self, x: Vector<Self::Lane, S>, y: Vector<Self::Lane, S>) -> Vector<Self::Lane, S>;
    /// `x · y`.
    fn mul(&self, x: Vector<Self::Lane, S>, y: Vector<Self::Lane, S>) -> Vector<Self::Lane, S>;

    /// `-x`.
    #[inline(always)]
    fn neg(&self, x: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
        self.sub(Vector::zero(x.simd()), x)
    }

    /// `x²`.
    #[inline(always)]
    fn square(&self, x: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
        self.mul(x, x)
    }
}

/// The scalar reductions behind the lanes of a vector: one for all, or a slice to cycle through.
pub(super) trait Scalars<R>: Copy {
    /// The reduction, if it is known at compile time that the lanes share one.
    fn shared(&self) -> Option<&R>;
    /// One constant of each lane's reduction.
    fn gather<T: Lane, S: Simd>(self, simd: S, constant: impl Fn(&R) -> T) -> Vector<T, S>;
}

impl<R> Scalars<R> for &R {
    #[inline(always)]
    fn shared(&self) -> Option<&R> {
        Some(self)
    }

    #[inline(always)]
    fn gather<T: Lane, S: Simd>(self, simd: S, constant: impl Fn(&R) -> T) -> Vector<T, S> {
        Vector::splat(simd, constant(self))
    }
}

impl<R> Scalars<R> for &[R] {
    #[inline(always)]
    fn shared(&self) -> Option<&R> {
        None
    }

    #[inline(always)]
    fn gather<T: Lane, S: Simd>(self, simd: S, constant: impl Fn(&R) -> T) -> Vector<T, S> {
        assert!(!self.is_empty(), "no modulus for the lanes");
        let mut lanes = [T::zeroed(); MOST_LANES];
        for (lane, scalar) in lanes[..Vector::<T, S>::LANES]
            .iter_mut()
            .zip(self.iter().cycle())
        {
            *lane = constant(scalar);
        }
        Vector::load(simd, &lanes)
    }
}

/// The part of [`Reduction`] that reads the same for every type with a `build` and a field `p`.
macro_rules! constructors_and_sums {
    ($add:expr, $sub:expr) => {
        #[inline(always)]
        fn splat(simd: S, scalar: &Self::Scalar) -> Self {
            Self::build(simd, scalar)
        }

        #[inline(always)]
        fn per_lane(simd: S, scalars: &[Self::Scalar]) -> Self {
            Self::build(simd, scalars)
        }

        #[inline(always)]
        fn add(&self, x: Vector<Self::Lane, S>, y: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
            $add(x, y, self.p)
        }

        #[inline(always)]
        fn sub(&self, x: Vector<Self::Lane, S>, y: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
            $sub(x, y, self.p)
        }
    };
}

/// The conversions of a [`Reduction`] whose elements are the residues themselves.
macro_rules! plain_residues {
    () => {
        #[inline(always)]
        fn encode(&self, x: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
            x
        }

        #[inline(always)]
        fn decode(&self, x: Vector<Self::Lane, S>) -> Vector<Self::Lane, S> {
            x
        }
    };
}

pub(super) use {constructors_and_sums, plain_residues};
