//! Kernels, and the tokens that prove an instruction set to them.

use crate::backend::float_state::FloatUse;
use crate::backend::primitives::Primitives;
use crate::level::Level;
use std::fmt::Debug;

/// A computation written once and compiled for every instruction set.
///
/// Mark `run`, and every function and closure under it that touches a vector, `#[inline(always)]`.
/// Code that is not inlined stays correct, but each vector operation in it becomes a call.
///
/// On x86 and AArch64, a kernel's float arithmetic rounds to nearest whatever mode the thread is in.
///
/// ```
/// use modsimd_simd::{Isa, Kernel, Simd, Vector};
///
/// struct Double<'a>(&'a mut [u32]);
///
/// impl Kernel for Double<'_> {
///     type Output = ();
///
///     #[inline(always)]
///     fn run<S: Simd>(self, simd: S) {
///         for chunk in self.0.chunks_mut(Vector::<u32, S>::LANES) {
///             let x = Vector::load_partial(simd, chunk);
///             (x + x).store_partial(chunk);
///         }
///     }
/// }
///
/// let mut values = [1, 2, 3, 4, 5];
/// Isa::best().run(Double(&mut values));
/// assert_eq!(values, [2, 4, 6, 8, 10]);
/// ```
pub trait Kernel {
    /// What the computation returns.
    type Output;

    /// What is checked of the thread's floating-point state before the kernel runs. The default keeps
    /// every result right, and costs four instructions.
    #[doc(hidden)]
    const FLOAT_USE: FloatUse = FloatUse::Finite;

    /// Computes on the instruction set that `simd` proves.
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A zero-sized proof that the CPU runs one instruction set.
///
/// The trait is sealed, and the items of its private supertraits are not part of the interface.
pub trait Simd: Primitives + Debug + Send + Sync + 'static {
    /// The instruction set.
    const LEVEL: Level;
    /// Whether [`Vector::mul_add`](crate::Vector::mul_add) and its kin are one instruction.
    const HAS_FMA: bool;
    /// Whether [`Vector::add_mul_low52`](crate::Vector::add_mul_low52) and its kin are one instruction.
    const HAS_IFMA: bool;
    /// The number of vector registers, for sizing register blocks.
    const REGISTERS: usize;

    /// Runs `kernel` on this instruction set: the way back in from a recursion or another thread.
    fn run<K: Kernel>(self, kernel: K) -> K::Output;
}
