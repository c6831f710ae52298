//! A user's kernel in doubles. Built with no flag but `-O`, it must call neither `fma` nor `floor`.

use modsimd_simd::lanewise::{self, Reduction};
use modsimd_simd::scalar::FloatFull;
use modsimd_simd::{Isa, Kernel, Simd, Vector};

struct Square<'a>(FloatFull<f64>, &'a mut [f64]);

impl Kernel for Square<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let reduction = lanewise::FloatFull::splat(simd, &self.0);
        for chunk in self.1.chunks_mut(Vector::<f64, S>::LANES) {
            let x = Vector::load_partial(simd, chunk);
            reduction.square(x.floor()).store_partial(chunk);
        }
    }
}

pub fn run(reduction: FloatFull<f64>, values: &mut [f64]) {
    Isa::best().run(Square(reduction, values));
}
