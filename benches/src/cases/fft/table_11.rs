//! Table 11: the transform modulo a 30-bit prime.

use modsimd_fft::{Level, Split};

use super::transforms::{PRIME_30, forward, split};
use crate::{Comparison, Unit, sizes};

/// The table without peers.
pub fn table() -> Comparison {
    let row = |len, isa| forward(PRIME_30, len, isa);
    Comparison::table(11, "FFT of size n over Z/469762049Z", Unit::Microseconds)
        .sizes("n", sizes::powers(8..=20))
        .ours("modsimd", row)
        .ours("Algorithm 1, vector width", |len, isa| split(PRIME_30, len, isa, Split::VectorWidth))
        .ours("Algorithm 1, square root", |len, isa| split(PRIME_30, len, isa, Split::SquareRoot))
        .ours_at("Portable", Level::Portable, row)
        .ours_at("SSE4.2", Level::Sse42, row)
        .ours_at("AVX2", Level::Avx2, row)
        .paper("Scalar", &[3.0, 6.7, 15., 33., 73., 160., 340., 730., 1600., 3300., 7100., 15000., 32000.])
        .paper("SSE", &[1.0, 2.2, 4.8, 11., 22., 48., 110., 220., 470., 1100., 2200., 4700., 11000.])
        .paper("AVX", &[0.64, 1.4, 2.9, 6.4, 14., 30., 64., 140., 290., 630., 1400., 3000., 6800.])
        .note("Portable is the scalar source; the compiler may vectorise it with the baseline instructions.")
}
