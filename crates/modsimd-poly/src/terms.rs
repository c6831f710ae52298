//! Work on the coefficients themselves that several operations share.

use modsimd_core::{Modulus, ProductSum};
use modsimd_simd::IntLane;
use modsimd_simd::internal::allocate::zeroed;

use crate::base::Base;
use crate::error::Error;

/// The most values that are inverted on words rather than vectors.
const SCALAR_INVERSES: usize = 12;

/// Copies residues to words of another width, as far as both slices reach.
#[inline(always)]
pub(crate) fn convert<T: IntLane, W: IntLane>(to: &mut [T], from: &[W]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = T::from_u64(from.to_u64());
    }
}

/// The most words that [`on_stack`] lends.
pub(crate) const STACK_WORDS: usize = 1152;

/// Lends `len` zeros. Short work notices both an allocation and the clearing of a long array.
#[inline(always)]
pub(crate) fn on_stack<T: IntLane, R>(len: usize, work: impl FnOnce(&mut [T]) -> R) -> R {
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
pub(crate) fn sum_of_products<W: IntLane>(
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
pub(crate) fn middle_term<W: IntLane>(modulus: &Modulus<W>, a: &[W], b: &[W]) -> W {
    sum_of_products(modulus, a.iter().copied().zip(b.iter().rev().copied()))
}

/// `1, x, x²` and so on, `len` of them.
pub(crate) fn powers<W: IntLane>(base: &Base<W>, x: W, len: usize) -> Result<Vec<W>, Error> {
    let mut powers = zeroed(len)?;
    if let Some(first) = powers.first_mut() {
        *first = base.modulus.one();
    }
    let mut known = 1;
    let mut factor = x;
    while known < len {
        let (old, new) = powers.split_at_mut(known);
        let count = new.len().min(known);
        base.slices
            .scale_into(&mut new[..count], &old[..count], factor);
        factor = base.modulus.square(factor);
        known += count;
    }
    Ok(powers)
}

/// The inverse of each value, or `None` if one has none. It takes one inversion, and three
/// products for each value.
pub(crate) fn inverses<W: IntLane>(base: &Base<W>, values: &[W]) -> Result<Option<Vec<W>>, Error> {
    let mut inverses = zeroed(values.len())?;
    Ok(invert_each(base, &mut inverses, values)?.map(|()| inverses))
}

/// [`inverses`] into `out`.
pub(crate) fn invert_each<W: IntLane>(
    base: &Base<W>,
    out: &mut [W],
    values: &[W],
) -> Result<Option<()>, Error> {
    // Each level of pairs takes half the room of the last, rounded up.
    let levels = (values.len() / SCALAR_INVERSES + 1).ilog2() as usize + 1;
    let mut spare = zeroed(if values.len() > SCALAR_INVERSES {
        values.len() + levels
    } else {
        0
    })?;
    Ok(invert_into(base, out, values, &mut spare))
}

/// [`inverses`] with `spare` memory, for which twice the values is always enough. It inverts the
/// products of pairs, and then takes `1/x = y/(xy)` and `1/y = x/(xy)`.
pub(crate) fn invert_into<W: IntLane>(
    base: &Base<W>,
    out: &mut [W],
    values: &[W],
    spare: &mut [W],
) -> Option<()> {
    let modulus = &base.modulus;
    if values.len() <= SCALAR_INVERSES {
        // 1/v[i] = (v[0]···v[i-1]) / (v[0]···v[i]).
        let mut product = modulus.one();
        for (out, &value) in out.iter_mut().zip(values) {
            *out = product;
            product = modulus.mul(product, value);
        }
        let mut inverse = modulus.inv(product).ok()?;
        for (out, &value) in out.iter_mut().zip(values).rev() {
            *out = modulus.mul(*out, inverse);
            inverse = modulus.mul(inverse, value);
        }
        return Some(());
    }
    // The middle one of an odd number of values is paired with 1.
    let pairs = values.len() / 2;
    let (low, high) = values.split_at(values.len() - pairs);
    let (out_low, out_high) = out.split_at_mut(low.len());
    let (products, spare) = spare.split_at_mut(low.len());
    products[low.len() - 1] = low[low.len() - 1];
    base.slices
        .mul_into(&mut products[..pairs], &low[..pairs], high);
    invert_into(base, out_low, products, spare)?;
    base.slices
        .mul_into(out_high, &out_low[..pairs], &low[..pairs]);
    base.slices.mul_assign(&mut out_low[..pairs], high);
    Some(())
}
