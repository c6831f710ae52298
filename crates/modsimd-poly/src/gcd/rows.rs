//! One division without an inverse: `a` becomes `scale · a + (low + high · x) · b`.

use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_core::{Montgomery, Reduction};
use modsimd_simd::{IntLane, Kernel, Simd, Vector};

use crate::base::Base;
use crate::terms::sum_of_products;
use crate::trim::trim;
use crate::tuning::SCALAR_STEP;

/// The way to such divisions for one modulus.
pub(super) struct Rows<'a, W: IntLane> {
    base: &'a Base<W>,
    /// For the moduli that [`Combine`] serves, their reduction and `1 / 2^32`.
    montgomery: Option<(Montgomery<u32, 1>, W)>,
}

impl<'a, W: IntLane> Rows<'a, W> {
    /// For divisors of up to `len` coefficients.
    pub fn new(base: &'a Base<W>, len: usize) -> Self {
        let p = base.modulus.get().to_u64();
        let is_served = W::BITS == 32 && p <= u64::from(u32::MAX / 3) && len > SCALAR_STEP;
        let montgomery = is_served.then(|| Montgomery::new(p as u32).ok()).flatten();
        Self {
            base,
            montgomery: montgomery.map(|r| (r, W::from_u64(r.decode(1).into()))),
        }
    }

    /// The longest divisor for which scaling the dividend is cheaper than an inverse.
    pub fn longest(&self) -> usize {
        if self.montgomery.is_some() {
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
        let Base {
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
        } else if let Some((reduction, shrink)) = self.montgomery.filter(|_| W::BITS == 32) {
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
                factors,
                reduction,
            });
            return modulus.mul(scale, shrink);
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
    factors: [u64; 3],
    reduction: Montgomery<u32, 1>,
}

impl Kernel for Combine<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let lanes = Vector::<u32, S>::LANES;
        let sums = Sums {
            factors: [
                Vector::splat(simd, self.factors[0]),
                Vector::splat(simd, self.factors[1]),
                Vector::splat(simd, self.factors[2]),
            ],
            inverse: Vector::splat(simd, self.reduction.inverse().into()),
            p: Vector::splat(simd, self.reduction.modulus()),
        };
        // The partial vector comes first, since the next division waits for the top coefficients.
        let whole = self.a.len() / lanes * lanes;
        let (a, top) = self.a.split_at_mut(whole);
        let rows = [
            Vector::load_partial(simd, top),
            Vector::load_partial(simd, &self.b[whole + 1..]),
            Vector::load_partial(simd, &self.b[whole..]),
        ];
        sums.of(rows).store_partial(top);
        let b = self.b[1..=whole]
            .chunks_exact(lanes)
            .zip(self.b[..whole].chunks_exact(lanes));
        for (a, (b, below)) in a.chunks_exact_mut(lanes).zip(b) {
            let rows = [
                Vector::load(simd, a),
                Vector::load(simd, b),
                Vector::load(simd, below),
            ];
            sums.of(rows).store(a);
        }
    }
}

struct Sums<S: Simd> {
    factors: [Vector<u64, S>; 3],
    inverse: Vector<u64, S>,
    p: Vector<u32, S>,
}

impl<S: Simd> Sums<S> {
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

    use super::*;

    #[test]
    fn rows_combine_at_the_ends_of_their_range() {
        for (isa, p) in
            Isa::available().flat_map(|isa| [3, u32::MAX / 3, u32::MAX / 3 + 2].map(|p| (isa, p)))
        {
            let base = Base::new(Modulus::new(p).unwrap(), isa);
            for (len, value) in (1..50).flat_map(|len| [(len, 0), (len, p - 1)]) {
                let mut a = vec![value; len];
                let scale = Rows::new(&base, len).combine(&mut a, &vec![value; len], [p - 1; 3]);
                let term = u64::from(scale) * u64::from(value);
                let expected =
                    (0..len as u64).map(|i| (term * (2 + i.min(1)) % u64::from(p)) as u32);
                assert!(scale != 0 && expected.eq(a), "{isa:?}, {p}, {len}");
            }
        }
    }
}
