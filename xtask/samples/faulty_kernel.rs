//! A kernel whose helper is not inlined. `cargo xtask check-kernels` must find its calls.

use modsimd_simd::{Isa, Kernel, Simd, Vector};

struct Faulty<'a>(&'a mut [f64]);

impl Kernel for Faulty<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        helper(simd, self.0);
    }
}

#[inline(never)]
fn helper<S: Simd>(simd: S, values: &mut [f64]) {
    let x = Vector::load(simd, values);
    (x * x).store(values);
    values[0] = values[0].mul_add(values[1], 0.5).floor();
}

pub fn run(values: &mut [f64]) {
    Isa::best().run(Faulty(values));
}
