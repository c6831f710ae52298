//! Scalar loops on words, for work too short for vectors.

use modsimd_core::{Modulus, ProductSum};
use modsimd_simd::IntLane;

/// Copies residues to words of another width, as far as both slices reach.
#[inline(always)]
pub(super) fn convert<T: IntLane, W: IntLane>(to: &mut [T], from: &[W]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = T::from_u64(from.to_u64());
    }
}

/// The most words that [`on_stack`] lends.
pub(super) const STACK_WORDS: usize = 1152;

/// Lends `len` zeros on the stack. Three sizes keep a short call from clearing a long array.
#[inline(always)]
pub(super) fn on_stack<T: IntLane, R>(len: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
    let (mut short, mut middle, mut long);
    let zeros: &mut [T] = if len <= 80 {
        short = [T::ZERO; 80];
        &mut short
    } else if len <= 320 {
        middle = [T::ZERO; 320];
        &mut middle
    } else {
        long = [T::ZERO; STACK_WORDS];
        &mut long
    };
    work(&mut zeros[..len])
}

/// The sum of the products of a few hundred pairs at most, with one reduction.
#[inline(always)]
pub(super) fn sum_of_products<W: IntLane>(
    modulus: &Modulus<W>,
    pairs: impl IntoIterator<Item = (W, W)>,
) -> W {
    let pairs = pairs.into_iter();
    if W::BITS == 64 {
        let mut sum = ProductSum::default();
        pairs.for_each(|(x, y)| sum.add_product(x, y));
        return sum.reduce(modulus);
    }
    let products = pairs.map(|(x, y)| x.to_u64() * y.to_u64());
    let sum: u128 = if W::BITS == 32 {
        products.map(u128::from).sum()
    } else {
        products.sum::<u64>().into()
    };
    let word = |i: u32| W::from_u128(sum >> (i * W::BITS));
    if sum >> (2 * W::BITS) == 0 {
        return modulus.reduce_wide(word(0), word(1));
    }
    let top = if W::BITS == 8 {
        modulus.reduce_wide(word(2), word(3))
    } else {
        word(2)
    };
    modulus.reduce_wide(word(0), modulus.reduce_wide(word(1), top))
}

/// The middle coefficient of the product of two short polynomials of one length.
#[inline(always)]
pub(super) fn middle_term<W: IntLane>(modulus: &Modulus<W>, a: &[W], b: &[W]) -> W {
    sum_of_products(modulus, a.iter().copied().zip(b.iter().rev().copied()))
}

/// Overwrites `out` with the residues of 1, 2, 3 and so on.
pub(super) fn count_from_one<W: IntLane>(modulus: &Modulus<W>, out: &mut [W]) {
    let period = usize::try_from(modulus.max_residue().to_u128() + 1).unwrap_or(usize::MAX);
    for cycle in out.chunks_mut(period) {
        for (count, x) in (1..).zip(cycle.iter_mut()) {
            *x = W::from_u64(count);
        }
        if let Some(last) = cycle.get_mut(period - 1) {
            *last = W::ZERO;
        }
    }
}

/// `1/1, 1/2` and so on, each from an earlier one.
///
/// If `p = q·i + r`, then `1/i = -q/r`. The least `i` without an inverse divides `p`, so its `r` is 0.
#[inline]
pub(super) fn invert_integers<W: IntLane>(modulus: &Modulus<W>, out: &mut [W]) -> Option<()> {
    let p = modulus.get();
    out[0] = W::ONE;
    for i in 2..=out.len() {
        out[i - 1] = if i % 2 == 0 && p & W::ONE == W::ONE {
            // Dividing by 2 needs no hardware division.
            let twice = out[i / 2 - 1];
            (twice >> 1) + (twice & W::ONE) * ((p >> 1) + W::ONE)
        } else {
            let integer = W::from_u64(i as u64);
            let rest = ((p % integer).to_u64() as usize).checked_sub(1)?;
            modulus.mul(p - p / integer, out[rest])
        };
    }
    Some(())
}
