//! Pointwise products of complex spectra.

use super::passes::RowKernel;
use super::row::Row;
use modsimd_simd::Simd;
use num_complex::Complex64;

/// The buffers of the digit sequences in one product. Those at the end may be empty.
pub(crate) type Planes<'a> = [&'a mut [Complex64]; 4];

/// Where the second operand of a product is.
#[derive(Clone, Copy)]
pub(crate) enum SecondPlanes<'a> {
    /// It is the first operand again.
    Same,
    /// In the planes after the first operand's, after their first pass.
    Fresh,
    /// In these cached spectra.
    Kept([&'a [Complex64]; 2]),
}

/// Multiplies operands that are split into low and high halves: a product of two linear polynomials
/// at each point. The first operand is in the first two planes, and the product replaces the first
/// three.
pub(super) struct MulHalves<'a, 'p> {
    pub planes: &'a mut Planes<'p>,
    pub factor: SecondPlanes<'a>,
}

impl RowKernel for MulHalves<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let [low, middle, high, last] = self.planes;
        let low = low.as_chunks_mut::<L>().0;
        let middle = &mut middle.as_chunks_mut::<L>().0[..low.len()];
        let high = &mut high.as_chunks_mut::<L>().0[..low.len()];
        for i in 0..low.len() {
            let a = [Row::load(simd, &low[i]), Row::load(simd, &middle[i])];
            let b = match self.factor {
                SecondPlanes::Same => a,
                SecondPlanes::Fresh => [Row::load(simd, &high[i]), Row::load(simd, &last[i * L..])],
                SecondPlanes::Kept([b0, b1]) => {
                    [Row::load(simd, &b0[i * L..]), Row::load(simd, &b1[i * L..])]
                }
            };
            (a[0] * b[0]).store(&mut low[i]);
            (a[0] * b[1] + a[1] * b[0]).store(&mut middle[i]);
            (a[1] * b[1]).store(&mut high[i]);
        }
    }
}

/// `sum += sign · a · b`. The sign is 1 or -1.
pub(crate) struct MulAdd<'a> {
    pub sum: &'a mut [Complex64],
    pub sign: f64,
    pub a: &'a [Complex64],
    pub b: &'a [Complex64],
}

impl RowKernel for MulAdd<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const L: usize>(self, simd: S) {
        let sum = self.sum.as_chunks_mut::<L>().0;
        let a = &self.a.as_chunks::<L>().0[..sum.len()];
        let b = &self.b.as_chunks::<L>().0[..sum.len()];
        for i in 0..sum.len() {
            let term = Row::load(simd, &a[i]) * Row::load(simd, &b[i]);
            Row::load(simd, &sum[i])
                .add_scaled(term, self.sign)
                .store(&mut sum[i]);
        }
    }
}
