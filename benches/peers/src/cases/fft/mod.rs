//! Transforms beside tfhe-ntt, FLINT, NTL, Plonky3, FFTW and RustFFT.

mod complex;
mod transforms;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-fft` with its peers.
pub fn all() -> Vec<Benchmark> {
    transforms::all()
        .into_iter()
        .chain(complex::all())
        .collect()
}
