//! What the Rust peers can be asked. Both sides of the shared library compile this file.

/// Work on the operands `a` and `b`, with a modulus where one applies.
///
/// tfhe-ntt takes lengths that are powers of two, from 32, and 32-bit words if the prime fits.
///
/// If `b` is `[width, blowup, shift]`, a task of Plonky3 is instead `coset_lde_batch` of the matrix
/// `a`, and its result has the rows in bit-reversed order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum Task {
    /// The negacyclic transform of `a`, in place, in bit-reversed order.
    TfheForward,
    /// Its inverse, unscaled.
    TfheInverse,
    /// The product of `a` and `b` modulo x^n + 1.
    TfheNegacyclic,
    /// `a[i] = a[i] / n`, a product by a fixed multiplicand.
    TfheNormalize,
    /// `a[i] = a[i] * b[i] / n`.
    TfheMulNormalize,
    /// `out[i] += a[i] * b[i]`, from zero.
    TfheMulAccumulate,
    /// The cyclic transform of one column by `RecursiveDft`, in bit-reversed order. BabyBear only.
    Plonky3Recursive,
    /// The same by `Radix2DitParallel`, for BabyBear and Goldilocks.
    Plonky3Parallel,
    /// The same by `Radix2DFTSmallBatch`, in natural order.
    Plonky3SmallBatch,
    /// The same by `Radix2Bowers`, in natural order.
    Plonky3Bowers,
    /// The forward complex transform of `a`, which holds the bits of real and imaginary parts.
    RustFft,
    /// The product of two `Natural`s, in `a.len() + b.len()` limbs. It allocates its result.
    MalachiteMul,
    /// The product of two `BigUint`s, likewise.
    NumBigintMul,
    /// Other work on `Natural`s. The result is the limbs of each number in turn, or bytes of text.
    Malachite(IntegerWork),
    /// The same on `BigUint`s.
    NumBigint(IntegerWork),
}

/// Work on integers beyond the product.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(u32)]
pub enum IntegerWork {
    /// The quotient and remainder of `a` by `b`.
    DivRem,
    /// The square root of `a`, and its remainder.
    SqrtRem,
    /// The decimal digits of `a`.
    ToDecimal,
    /// `a` from its decimal digits.
    FromDecimal,
    /// The gcd of `a` and `b`.
    Gcd,
    /// A power of `a`. `b` holds a larger modulus of as many limbs, and then the exponent.
    PowMod,
}
