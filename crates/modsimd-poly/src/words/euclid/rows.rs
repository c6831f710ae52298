//! One pseudo-division with a quotient of degree at most 1: `a` becomes `scale · a + (low + high · x) · b`.

use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_core::{Factor, Montgomery, Reduction};
use modsimd_simd::internal::FloatUse;
use modsimd_simd::{IntLane, Kernel, Simd, Vector, lanewise};

use crate::trim::trim;
use crate::tuning::SCALAR_STEP;
use crate::words::base::BaseRing;
use crate::words::scalar::sum_of_products;

/// The kernels for such divisions, chosen for one modulus.
pub(super) struct Rows<'a, W: IntLane> {
    base: &'a BaseRing<W>,
    /// For the moduli that [`Combine`] serves, their reduction and `1 / 2^32`.
    montgomery: Option<(Montgomery<u32, 1>, W)>,
    /// For the moduli that [`CombineTiny`] serves, the factor 1.
    tiny: Option<Factor<W, 1>>,
}

impl<'a, W: IntLane> Rows<'a, W> {
    /// For divisors of up to `len` coefficients.
    pub fn new(base: &'a BaseRing<W>, len: usize) -> Self {
        let p = base.modulus.get().to_u64();
        let is_served = W::BITS == 32 && p <= u64::from(u32::MAX / 3) && len > SCALAR_STEP;
        let montgomery = is_served.then(|| Montgomery::new(p as u32).ok()).flatten();
        let max = base.modulus.max_residue().to_u128();
        let is_tiny = W::BITS <= 16 && 3 * max * max <= W::MAX.to_u128();
        Self {
            base,
            tiny: is_tiny
                .then(|| Factor::with_modulus(W::ONE, &base.modulus).ok())
                .flatten(),
            montgomery: montgomery.map(|r| (r, W::from_u64(r.decode(1).into()))),
        }
    }

    /// The longest divisor for which scaling the dividend is cheaper than an inverse.
    pub fn longest(&self) -> usize {
        if self.montgomery.is_some() || self.tiny.is_some() {
            return usize::MAX;
        }
        // The inverse of a byte takes only a few machine divisions.
        let bits = W::BITS - self.base.modulus.max_residue().leading_zeros();
        SCALAR_STEP.max(self.base.tuning.scaled_per_bit * bits.saturating_sub(8) as usize)
    }

    /// Replaces `a` by the remainder of `scale · a`, and returns the scale. Either `b` is a
    /// constant, or the quotient has at most two coefficients.
    #[inline]
    pub fn scaled_remainder(&self, a: &mut Vec<W>, b: &[W]) -> W {
        let modulus = &self.base.modulus;
        let degree = b.len() - 1;
        let lead = b[degree];
        let mut scale = lead;
        if degree > 0 {
            let top = modulus.neg(a[a.len() - 1]);
            let mut factors = [lead, top, W::ZERO];
            if a.len() > b.len() {
                let low = [
                    (modulus.neg(a[degree]), lead),
                    (a[degree + 1], b[degree - 1]),
                ];
                factors = [
                    modulus.square(lead),
                    sum_of_products(modulus, low),
                    modulus.mul(top, lead),
                ];
            }
            scale = self.combine(&mut a[..degree], &b[..degree], factors);
        }
        a.truncate(degree);
        trim(a);
        scale
    }

    /// The formula above on slices of one length, up to a constant. Returns the factor of `a`.
    #[inline]
    fn combine(&self, a: &mut [W], b: &[W], factors: [W; 3]) -> W {
        let BaseRing {
            modulus,
            slices,
            isa,
            ..
        } = self.base;
        let [scale, low, high] = factors;
        if a.len() < SCALAR_STEP {
            let mut below = W::ZERO;
            for (x, &y) in a.iter_mut().zip(b) {
                *x = sum_of_products(modulus, [(*x, scale), (y, low), (below, high)]);
                below = y;
            }
        } else if let Some((reduction, shrink)) = self.montgomery.as_ref().filter(|_| W::BITS == 32)
        {
            let factors = factors.map(W::to_u64);
            // The kernel reads the coefficient below each one, so the lowest is done here.
            let lowest = factors[0] * a[0].to_u64() + factors[1] * b[0].to_u64();
            a[0] = W::from_u64(
                reduction
                    .reduce_wide(lowest as u32, (lowest >> 32) as u32)
                    .into(),
            );
            isa.run(Combine {
                a: cast_slice_mut(&mut a[1..]),
                b: cast_slice(b),
                factors: &factors,
                reduction,
            });
            return modulus.mul(scale, *shrink);
        } else if const { W::BITS <= 16 }
            && let Some(one) = self.tiny
        {
            a[0] = one.mul(scale * a[0] + low * b[0]);
            isa.run(CombineTiny {
                a: &mut a[1..],
                b,
                factors,
                one,
            });
        } else {
            slices.scale_assign(a, scale);
            slices.scale_add_assign(a, b, low);
            slices.scale_add_assign(&mut a[1..], &b[..b.len() - 1], high);
        }
        scale
    }
}

/// `a[i]` becomes the sum of `a[i]`, `b[i + 1]` and `b[i]`, each times its factor, over `2^32`.
///
/// # Bounds
/// Needs an odd `p` with `3p < 2^32`, so that a sum of three products is below `p · 2^32` and one
/// Montgomery reduction serves. Takes and returns values in `[0, p)`.
struct Combine<'a> {
    a: &'a mut [u32],
    b: &'a [u32],
    /// These two are borrowed. Values in the kernel itself would be read by wider loads than the stores
    /// that have just written them, and so miss store forwarding.
    factors: &'a [u64; 3],
    reduction: &'a Montgomery<u32, 1>,
}

impl Kernel for Combine<'_> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let sums = RowSums {
            factors: [
                Vector::splat(simd, self.factors[0]),
                Vector::splat(simd, self.factors[1]),
                Vector::splat(simd, self.factors[2]),
            ],
            inverse: Vector::splat(simd, self.reduction.inverse().into()),
            p: Vector::splat(simd, self.reduction.modulus()),
        };
        each_vector(
            simd,
            self.a,
            self.b,
            #[inline(always)]
            |rows| sums.of(rows),
        );
    }
}

/// The same sums, not divided, for moduli so small that they fit a word.
///
/// # Bounds
/// Needs `3(p - 1)² < 2^n`. Takes and returns values in `[0, p)`.
struct CombineTiny<'a, W> {
    a: &'a mut [W],
    b: &'a [W],
    factors: [W; 3],
    /// A product by it reduces any word.
    one: Factor<W, 1>,
}

impl<W: IntLane> Kernel for CombineTiny<'_, W> {
    type Output = ();
    const FLOAT_USE: FloatUse = FloatUse::Never;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let one = lanewise::Factor::splat(simd, &self.one);
        let scale = Vector::splat(simd, self.factors[0]);
        let low = Vector::splat(simd, self.factors[1]);
        let high = Vector::splat(simd, self.factors[2]);
        each_vector(
            simd,
            self.a,
            self.b,
            #[inline(always)]
            |[x, y, z]| one.mul(x * scale + y * low + z * high),
        );
    }
}

/// Replaces `a[i]` by `combine([a[i], b[i + 1], b[i]])`.
#[inline(always)]
fn each_vector<W: IntLane, S: Simd>(
    simd: S,
    a: &mut [W],
    b: &[W],
    combine: impl Fn([Vector<W, S>; 3]) -> Vector<W, S>,
) {
    let lanes = Vector::<W, S>::LANES;
    // The partial vector comes first, since the next division waits for the top coefficients.
    let whole = a.len() / lanes * lanes;
    let (a, top) = a.split_at_mut(whole);
    let rows = [
        Vector::load_partial(simd, top),
        Vector::load_partial(simd, &b[whole + 1..]),
        Vector::load_partial(simd, &b[whole..]),
    ];
    combine(rows).store_partial(top);
    let b = b[1..=whole]
        .chunks_exact(lanes)
        .zip(b[..whole].chunks_exact(lanes));
    for (a, (b, below)) in a.chunks_exact_mut(lanes).zip(b) {
        let rows = [
            Vector::load(simd, a),
            Vector::load(simd, b),
            Vector::load(simd, below),
        ];
        combine(rows).store(a);
    }
}

struct RowSums<S: Simd> {
    factors: [Vector<u64, S>; 3],
    inverse: Vector<u64, S>,
    p: Vector<u32, S>,
}

impl<S: Simd> RowSums<S> {
    #[inline(always)]
    fn of(&self, [x, y, z]: [Vector<u32, S>; 3]) -> Vector<u32, S> {
        let [x, y, z]: [Vector<u64, S>; 3] = [x.cast(), y.cast(), z.cast()];
        let even = self.of_low_halves([x, y, z]);
        let odd = self.of_low_halves([x >> 32, y >> 32, z >> 32]);
        (even.join_high_halves(odd) + self.p).reduce_once(self.p)
    }

    /// The high half of each lane is the result, in `(-p, p)`.
    #[inline(always)]
    fn of_low_halves(&self, [x, y, z]: [Vector<u64, S>; 3]) -> Vector<u64, S> {
        let [scale, low, high] = self.factors;
        let sum = x.mul_low_halves(scale) + y.mul_low_halves(low) + z.mul_low_halves(high);
        sum - sum
            .mul_low_halves(self.inverse)
            .mul_low_halves(self.p.cast())
    }
}

#[cfg(test)]
mod tests {
    use modsimd_core::Modulus;
    use modsimd_simd::Isa;
    use modsimd_simd::internal::Stop;

    use super::*;

    fn check<W: IntLane>(p: W) {
        let max = p - W::ONE;
        for isa in Isa::available() {
            let base = BaseRing::new(Modulus::new(p).unwrap(), isa, Stop::NEVER);
            for (len, value) in (1..70).flat_map(|len| [(len, W::ZERO), (len, max)]) {
                let mut a = vec![value; len];
                let scale = Rows::new(&base, len).combine(&mut a, &vec![value; len], [max; 3]);
                let term = scale.to_u128() * value.to_u128();
                let sum = |i: u128| W::from_u128(term * (2 + i.min(1)) % p.to_u128());
                assert!(
                    scale != W::ZERO && (0..len as u128).map(sum).eq(a),
                    "{isa:?}, {p}, {len}"
                );
            }
        }
    }

    #[test]
    fn rows_combine_at_the_ends_of_their_range() {
        [3, u32::MAX / 3, u32::MAX / 3 + 2]
            .into_iter()
            .for_each(check);
        [2_u8, 10, 11].into_iter().for_each(check);
        [148_u16, 149].into_iter().for_each(check);
    }
}
