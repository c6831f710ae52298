//! Sums and schoolbook products of limbs, the loops whose carries a compiler does not keep in flags.

#[cfg(target_arch = "x86_64")]
mod adx;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod tiles;

use crate::isa::Isa;
#[cfg(target_arch = "x86_64")]
use crate::level::Level;

/// Sums, differences and schoolbook products of natural numbers, for one instruction set.
///
/// A number is a slice of 64-bit limbs, least significant first. These are the base cases of
/// `modsimd-bigint`, which is the crate to use for products of any size.
///
/// ```
/// use modsimd_simd::{CarryChains, Isa};
///
/// let chains = CarryChains::new(Isa::best());
/// let mut product = [0; 3];
/// chains.mul_into(&mut product, &[u64::MAX, 1], &[2]);
/// assert_eq!(product, [u64::MAX - 1, 3, 0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CarryChains(Chains);

/// Each variant is made only where the CPU has the features it names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Chains {
    Portable,
    /// BMI2 and ADX.
    #[cfg(target_arch = "x86_64")]
    Adx,
    /// Those, and AVX-512 F, BW, VBMI and IFMA.
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl CarryChains {
    /// The fastest chains that `isa` allows.
    #[inline]
    #[must_use]
    pub fn new(isa: Isa) -> Self {
        Self(match isa.level() {
            // No level proves ADX: Haswell has AVX2 and BMI2 without it.
            #[cfg(target_arch = "x86_64")]
            Level::Avx2 if is_x86_feature_detected!("adx") => Chains::Adx,
            #[cfg(target_arch = "x86_64")]
            Level::Avx512
                if is_x86_feature_detected!("adx") && is_x86_feature_detected!("avx512vbmi") =>
            {
                Chains::Avx512
            }
            _ => Chains::Portable,
        })
    }

    /// Sets `out` to `a + b` and returns the carry.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn add_into(self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.chain::<false>(out, Some(a), b)
    }

    /// Sets `out` to `a - b` and returns the borrow.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn sub_into(self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        self.chain::<true>(out, Some(a), b)
    }

    /// Adds `b` to `acc` and returns the carry.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn add_assign(self, acc: &mut [u64], b: &[u64]) -> bool {
        self.chain::<false>(acc, None, b)
    }

    /// Subtracts `b` from `acc` and returns the borrow.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn sub_assign(self, acc: &mut [u64], b: &[u64]) -> bool {
        self.chain::<true>(acc, None, b)
    }

    /// Sets `out` to `a · b`, in time proportional to the product of the lengths.
    ///
    /// # Panics
    /// Unless `out.len()` is `a.len() + b.len()`.
    pub fn mul_into(self, out: &mut [u64], a: &[u64], b: &[u64]) {
        assert_eq!(out.len(), a.len() + b.len(), "wrong length for the product");
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        match self.0 {
            Chains::Portable => tiles::mul(tiles::Portable, out, long, short),
            #[cfg(target_arch = "x86_64")]
            Chains::Avx512 if avx512::suits_product(long.len(), short.len()) => {
                // SAFETY: the variant proves the AVX-512 features.
                unsafe { avx512::mul(out, long, short) }
            }
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both variants prove BMI2 and ADX.
            Chains::Adx | Chains::Avx512 => unsafe { adx::mul(out, long, short) },
        }
    }

    /// Sets `out` to `a²`, with about half the work of a product.
    ///
    /// # Panics
    /// Unless `out.len()` is `2 * a.len()`.
    pub fn square_into(self, out: &mut [u64], a: &[u64]) {
        assert_eq!(out.len(), 2 * a.len(), "wrong length for the square");
        match self.0 {
            _ if a.len() < tiles::SHORTEST_SQUARE => self.mul_into(out, a, a),
            Chains::Portable => tiles::square(tiles::Portable, out, a),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: the variant proves the AVX-512 features.
            Chains::Avx512 if avx512::suits_square(a.len()) => unsafe { avx512::square(out, a) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: both variants prove BMI2 and ADX.
            Chains::Adx | Chains::Avx512 => unsafe { adx::square(out, a) },
        }
    }

    /// Sets `out` to `a ± b`, where `a` is `out` itself if absent.
    #[inline]
    fn chain<const SUB: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        let len = out.len();
        assert!(
            b.len() == len && a.is_none_or(|a| a.len() == len),
            "the slices differ in length"
        );
        #[cfg(target_arch = "x86_64")]
        if self.0 != Chains::Portable {
            let out = out.as_mut_ptr();
            let a = a.map_or(out.cast_const(), <[u64]>::as_ptr);
            // SAFETY: all three slices have `len` limbs, `a` is `out` or apart from it, and the
            // variant proves the features.
            return unsafe {
                match self.0 {
                    Chains::Avx512 if len >= avx512::SHORTEST_CHAIN => {
                        avx512::chain::<SUB>(out, a, b.as_ptr(), len)
                    }
                    _ => adx::chain::<SUB>(out, a, b.as_ptr(), len),
                }
            };
        }
        let mut carry = false;
        for i in 0..len {
            let x = a.map_or(out[i], |a| a[i]);
            (out[i], carry) = match SUB {
                false => x.carrying_add(b[i], carry),
                true => x.borrowing_sub(b[i], carry),
            };
        }
        carry
    }
}
