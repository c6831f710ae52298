//! Transforms beside tfhe-ntt, FLINT, NTL, Plonky3, FFTW and RustFFT.

mod complex;
mod extension;
mod transforms;

use modsimd_benches::Benchmark;

/// The comparisons of `modsimd-fft` with its peers.
pub fn all() -> Vec<Benchmark> {
    let mut all = transforms::all();
    all.extend(extension::all());
    all.extend(complex::all());
    all
}
