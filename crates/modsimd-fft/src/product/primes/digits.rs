//! A product's coefficients in Garner's mixed-radix form: `d0 + p0 (d1 + p1 (d2 + ..))`, for the
//! primes `p0`, `p1`, ...

use super::scheme::PrimeScheme;
use crate::kernels::passes::TransformWord;
use bytemuck::cast_slice;
use modsimd_simd::{Simd, Vector};

#[derive(Clone, Copy)]
pub(super) struct Digits<'a, D> {
    pub scheme: &'a PrimeScheme,
    planes: &'a [D],
}

impl<'a, D: TransformWord> Digits<'a, D> {
    pub fn new(scheme: &'a PrimeScheme, planes: &'a [u8]) -> Self {
        Self {
            scheme,
            planes: cast_slice(planes),
        }
    }

    /// `len` digits of each prime from coefficient `start`. They may pass the end by under a vector.
    #[inline(always)]
    pub fn planes<const COUNT: usize>(&self, start: usize, len: usize) -> [&'a [D]; COUNT] {
        let mut planes = [&self.planes[..0]; COUNT];
        for (index, plane) in planes.iter_mut().enumerate() {
            *plane = &self.planes[index * self.scheme.plane_len + start..][..len];
        }
        planes
    }

    /// If values may be negative, the largest last digit of one that is not.
    #[inline(always)]
    pub fn sign_limit(&self) -> Option<u64> {
        let last = self.scheme.primes()[self.scheme.primes().len() - 1];
        self.scheme.request.has_signed_product().then_some(last / 2)
    }
}

/// Calls the method with the number of primes as its constant, so that loops over them unroll.
macro_rules! with_count {
    ($self:ident.$method:ident$(::<$simd:ident>)?($($argument:expr),*)) => {
        match $self.digits.scheme.primes().len() {
            1 => $self.$method::<$($simd,)? 1>($($argument),*),
            2 => $self.$method::<$($simd,)? 2>($($argument),*),
            3 => $self.$method::<$($simd,)? 3>($($argument),*),
            4 => $self.$method::<$($simd,)? 4>($($argument),*),
            _ => $self.$method::<$($simd,)? 5>($($argument),*),
        }
    };
}
pub(super) use with_count;

/// A vector of digits in 64-bit lanes.
#[inline(always)]
pub(super) fn load_wide<D: TransformWord, S: Simd>(simd: S, digits: &[D]) -> Vector<u64, S> {
    let digits = &digits[..Vector::<u64, S>::LANES];
    match D::BITS {
        32 => Vector::<u32, S>::load_repeated(simd, cast_slice(digits))
            .zip(Vector::zero(simd))
            .0
            .cast(),
        _ => Vector::load(simd, cast_slice(digits)),
    }
}
