//! Multi-precision addition and schoolbook multiplication: the carry chains that a compiler does not
//! keep in the flags.

// The assembly holds pointers and counts in 64-bit registers, so x32 takes the portable loops.
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod adx;
#[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
mod avx512;
mod rows;
mod short;
mod tiles;

use crate::isa::Isa;
use crate::level::Level;

/// Sums, differences and schoolbook products of natural numbers, for one instruction set.
///
/// A number is a slice of 64-bit limbs, least significant first. These are the base cases of
/// `modsimd-bigint`, which is the crate to use for products of any size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct CarryChains {
    /// Whether sums may use x86-64 assembly.
    adc: bool,
    /// True only if the CPU has BMI2 and ADX.
    adx: bool,
    /// True only if it has BMI2, and AVX-512 F, BW, VBMI and IFMA.
    avx512: bool,
}

impl CarryChains {
    /// The fastest chains that `isa` allows.
    #[inline]
    #[must_use]
    pub fn new(isa: Isa) -> Self {
        let level = isa.level();
        let (adx, avx512) = cfg_select! {
            all(target_arch = "x86_64", target_pointer_width = "64") => (
                level.includes(Level::Avx2) && adx::is_available(),
                level == Level::Avx512 && is_x86_feature_detected!("avx512vbmi"),
            ),
            _ => (false, false),
        };
        Self {
            adc: level.includes(Level::Sse42),
            adx,
            avx512,
        }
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
        if self.try_mul_short(out, a, b) {
            return;
        }
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.avx512 && avx512::suits_product(long.len(), short.len()) {
            // SAFETY: the flag proves the features.
            return unsafe { avx512::mul(out, long, short) };
        } else if self.adx {
            // SAFETY: likewise.
            return unsafe { adx::mul(out, long, short) };
        }
        tiles::mul(tiles::Portable, out, long, short);
    }

    /// [`mul_into`](Self::mul_into) if both operands have from 1 to 8 limbs. Tells whether they have.
    ///
    /// # Panics
    /// If they have, and `out` is shorter than their product.
    #[inline(always)]
    pub fn try_mul_short(self, out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
        static PORTABLE: short::ProductTable = short::ProductTable::of::<tiles::Portable>();
        let products = cfg_select! {
            all(target_arch = "x86_64", target_pointer_width = "64") => if self.adx { &adx::SHORT } else { &PORTABLE },
            _ => &PORTABLE,
        };
        // SAFETY: the flag proves the features.
        unsafe { products.try_mul(out, a, b) }
    }

    /// Sets `out` to `a²`, with about half the work of a product.
    ///
    /// # Panics
    /// Unless `out.len()` is `2 * a.len()`.
    pub fn square_into(self, out: &mut [u64], a: &[u64]) {
        assert_eq!(out.len(), 2 * a.len(), "wrong length for the square");
        if a.len() < tiles::SHORTEST_SQUARE {
            return self.mul_into(out, a, a);
        }
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.avx512 && avx512::suits_square(a.len()) {
            // SAFETY: the flag proves the features.
            return unsafe { avx512::square(out, a) };
        } else if self.adx {
            // SAFETY: likewise.
            return unsafe { adx::square(out, a) };
        }
        tiles::square(tiles::Portable, out, a);
    }

    /// Adds `a · factor` to `acc` and returns the limb that is carried.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn add_mul(self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        self.row::<false>(acc, a, factor)
    }

    /// Subtracts `a · factor` from `acc` and returns the limb that is borrowed.
    ///
    /// # Panics
    /// If the lengths differ.
    #[inline]
    pub fn sub_mul(self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        self.row::<true>(acc, a, factor)
    }

    /// Montgomery's reduction. Sets `out` to `(wide + q · modulus) / 2^(64n)` for the least `q` that
    /// leaves no remainder, and returns the carry. `wide` is overwritten. `inverse` must be
    /// `-1 / modulus` modulo `2^64`.
    ///
    /// # Panics
    /// Unless `out` and `modulus` have the same number `n` of limbs, and `wide` twice as many.
    pub fn reduce_into(
        self,
        out: &mut [u64],
        wide: &mut [u64],
        modulus: &[u64],
        inverse: u64,
    ) -> bool {
        assert_eq!(wide.len(), 2 * modulus.len(), "wrong length to reduce");
        self.clear_low_half(wide, modulus, inverse);
        let (low, high) = wide.split_at(modulus.len());
        self.add_into(out, low, high)
    }

    #[inline]
    fn clear_low_half(self, wide: &mut [u64], modulus: &[u64], inverse: u64) {
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.adx {
            // SAFETY: the flag proves the features.
            return unsafe { adx::clear_low_half(wide, modulus, inverse) };
        }
        rows::clear_low_half(tiles::Portable, wide, modulus, inverse);
    }

    /// Sets `acc` to `acc ± a · factor`.
    #[inline]
    fn row<const SUB: bool>(self, acc: &mut [u64], a: &[u64], factor: u64) -> u64 {
        assert!(acc.len() == a.len(), "the slices differ in length");
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.adx {
            // SAFETY: the flag proves the features.
            return unsafe { adx::add_mul::<SUB>(acc, a, factor) };
        }
        rows::add_mul::<SUB>(tiles::Portable, acc, a, factor)
    }

    /// Sets `out` to `a ± b`, where `a` is `out` itself if absent.
    #[inline]
    fn chain<const SUB: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        let len = out.len();
        assert!(
            b.len() == len && a.is_none_or(|a| a.len() == len),
            "the slices differ in length"
        );
        #[cfg(all(target_arch = "x86_64", target_pointer_width = "64"))]
        if self.adc {
            let out = out.as_mut_ptr();
            let a = a.map_or(out.cast_const(), <[u64]>::as_ptr);
            // SAFETY: all three slices have `len` limbs, `a` is `out` or apart from it, and the
            // flag proves the features.
            return unsafe {
                match self.avx512 {
                    true if len >= avx512::SHORTEST_CHAIN => {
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
