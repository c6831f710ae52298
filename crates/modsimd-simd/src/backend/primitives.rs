//! What a back end must provide. [`Vector`](crate::Vector) documents each operation.

use crate::lane::{FloatLane, IntLane, Lane, kind};
use bytemuck::{
    Pod, Zeroable, bytes_of, bytes_of_mut, cast, cast_slice, cast_slice_mut, pod_read_unaligned,
};

/// Shorthand for the signatures below.
type Reg<P, T> = <P as Primitives>::Register<T>;

/// The operations of one instruction set. No other crate can name it, which seals
/// [`Simd`](crate::Simd); its methods are not part of the public interface.
#[doc(hidden)]
pub trait Primitives: Copy {
    type Register<T: Lane>: Pod + Send + Sync;
    /// A register whose lanes are all ones or zero, unless the `mask_` methods are overridden.
    type Mask<T: Lane>: Pod + Send + Sync;

    fn splat<T: Lane>(self, value: T) -> Reg<Self, T>;
    fn add<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn sub<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn mul<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn and<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn or<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn xor<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn less<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Self::Mask<T>;
    fn equal<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Self::Mask<T>;
    fn select<T: Lane>(
        self,
        mask: Self::Mask<T>,
        yes: Reg<Self, T>,
        no: Reg<Self, T>,
    ) -> Reg<Self, T>;
    fn zip<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> [Reg<Self, T>; 2];
    fn unzip<T: Lane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> [Reg<Self, T>; 2];

    fn min<T: IntLane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn max<T: IntLane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;
    fn shl<T: IntLane>(self, a: Reg<Self, T>, count: u32) -> Reg<Self, T>;
    fn shr<T: IntLane>(self, a: Reg<Self, T>, count: u32) -> Reg<Self, T>;
    fn mul_high<T: IntLane>(self, a: Reg<Self, T>, b: Reg<Self, T>) -> Reg<Self, T>;

    fn mul_low_halves(self, a: Reg<Self, u64>, b: Reg<Self, u64>) -> Reg<Self, u64>;
    fn join_low_halves(self, even: Reg<Self, u64>, odd: Reg<Self, u64>) -> Reg<Self, u32>;
    fn join_high_halves(self, even: Reg<Self, u64>, odd: Reg<Self, u64>) -> Reg<Self, u32>;

    fn floor<T: FloatLane>(self, a: Reg<Self, T>) -> Reg<Self, T>;
    fn round<T: FloatLane>(self, a: Reg<Self, T>) -> Reg<Self, T>;

    #[inline(always)]
    fn mask_and<T: Lane>(self, a: Self::Mask<T>, b: Self::Mask<T>) -> Self::Mask<T> {
        cast(self.and::<T>(cast(a), cast(b)))
    }

    #[inline(always)]
    fn mask_or<T: Lane>(self, a: Self::Mask<T>, b: Self::Mask<T>) -> Self::Mask<T> {
        cast(self.or::<T>(cast(a), cast(b)))
    }

    #[inline(always)]
    fn mask_not<T: Lane>(self, a: Self::Mask<T>) -> Self::Mask<T> {
        cast(self.xor::<u64>(cast(a), self.splat(u64::MAX)))
    }

    /// As written, for registers of 128 bits.
    #[inline(always)]
    fn mask_any<T: Lane>(self, a: Self::Mask<T>) -> bool {
        cast::<_, u128>(a) != 0
    }

    #[inline(always)]
    fn unless_negative<T: IntLane>(self, a: Reg<Self, T>, larger: Reg<Self, T>) -> Reg<Self, T> {
        self.min::<T>(a, larger)
    }

    /// The system's `fma`, for the levels without the instruction.
    #[inline]
    fn mul_add<T: FloatLane>(
        self,
        a: Reg<Self, T>,
        b: Reg<Self, T>,
        c: Reg<Self, T>,
    ) -> Reg<Self, T> {
        fn each<F: Pod, R: Pod>(mut a: R, b: R, c: R, fused: fn(F, F, F) -> F) -> R {
            let operands = cast_slice(bytes_of(&b))
                .iter()
                .zip(cast_slice(bytes_of(&c)));
            for (a, (&b, &c)) in cast_slice_mut(bytes_of_mut(&mut a))
                .iter_mut()
                .zip(operands)
            {
                *a = fused(*a, b, c);
            }
            a
        }
        match T::KIND {
            kind::F32 => each(a, b, c, f32::mul_add),
            _ => each(a, b, c, f64::mul_add),
        }
    }

    #[inline(always)]
    fn add_mul_low52(
        self,
        sum: Reg<Self, u64>,
        a: Reg<Self, u64>,
        b: Reg<Self, u64>,
    ) -> Reg<Self, u64> {
        let low = self.and::<u64>(self.mul::<u64>(a, b), self.splat(u64::MAX >> 12));
        self.add::<u64>(sum, low)
    }

    #[inline(always)]
    fn add_mul_high52(
        self,
        sum: Reg<Self, u64>,
        a: Reg<Self, u64>,
        b: Reg<Self, u64>,
    ) -> Reg<Self, u64> {
        let b = self.and::<u64>(b, self.splat(u64::MAX >> 12));
        self.add::<u64>(sum, self.mul_high::<u64>(self.shl::<u64>(a, 12), b))
    }

    /// Zips within each block of 128 bits. This serves registers of one block.
    #[inline(always)]
    fn zip_in_blocks(self, a: Reg<Self, u64>, b: Reg<Self, u64>) -> [Reg<Self, u64>; 2] {
        self.zip::<u64>(a, b)
    }

    /// Unzips whole blocks of 128 bits. This serves registers of one block.
    #[inline(always)]
    fn unzip_blocks(self, a: Reg<Self, u64>, b: Reg<Self, u64>) -> [Reg<Self, u64>; 2] {
        [a, b]
    }

    /// Fills a register with copies of `block`: a power of two of bytes, from 16 to the register's size.
    #[inline(always)]
    fn repeat<T: Lane>(self, block: &[u8]) -> Reg<Self, T> {
        pod_read_unaligned(block)
    }

    #[inline(always)]
    fn load_partial<T: Lane>(self, bytes: &[u8]) -> Reg<Self, T> {
        copy_prefix_in(bytes)
    }

    #[inline(always)]
    fn store_partial<T: Lane>(self, register: Reg<Self, T>, bytes: &mut [u8]) {
        copy_prefix_out(register, bytes);
    }
}

/// A partial load through memory, for lanes that have no masked one.
#[inline(always)]
pub(super) fn copy_prefix_in<R: Pod>(bytes: &[u8]) -> R {
    let mut register = Zeroable::zeroed();
    let target = bytes_of_mut(&mut register);
    let len = bytes.len().min(target.len());
    target[..len].copy_from_slice(&bytes[..len]);
    register
}

/// A partial store through memory.
#[inline(always)]
pub(super) fn copy_prefix_out<R: Pod>(register: R, bytes: &mut [u8]) {
    let source = bytes_of(&register);
    let len = bytes.len().min(source.len());
    bytes[..len].copy_from_slice(&source[..len]);
}

/// Declares a level's token, which safe code cannot make.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! token {
    ($name:ident) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            /// # Safety
            /// The CPU must run this level.
            #[inline(always)]
            pub(crate) unsafe fn new_unchecked() -> Self {
                Self(())
            }
        }
    };
}

/// Turns each function into a method of a token. The body is compiled as safe code with
/// `$features`, so the compiler rejects an intrinsic of a higher level.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! primitives {
    ($features:tt; $(
        fn $name:ident $(<$lane:ident: $class:path>)? ($($arg:ident: $type:ty),*) $(-> $output:ty)? $body:block
    )*) => {$(
        #[inline(always)]
        fn $name $(<$lane: $class>)? (self, $($arg: $type),*) $(-> $output)? {
            #[inline]
            #[target_feature(enable = $features)]
            #[allow(clippy::extra_unused_type_parameters)]
            fn $name $(<$lane: $class>)? ($($arg: $type),*) $(-> $output)? $body
            // SAFETY: `self` proves its level, whose features in `dispatch.rs` include `$features`.
            unsafe { $name $(::<$lane>)? ($($arg),*) }
        }
    )*};
}

#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use {primitives, token};
