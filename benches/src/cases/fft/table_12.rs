//! Table 12: the transform modulo a 50-bit prime.

use modsimd_fft::Level;

use super::transforms::{PRIME_50, forward};
use crate::{Comparison, Unit, sizes};

/// The table without peers.
pub fn table() -> Comparison {
    let row = |len, isa| forward(PRIME_50, len, isa);
    Comparison::table(
        12,
        "FFT of size n over Z/1108307720798209Z",
        Unit::Microseconds,
    )
    .sizes("n", sizes::powers(8..=20))
    .ours("modsimd", row)
    .ours_at("AVX2", Level::Avx2, row)
    .paper(
        "NTL",
        &[
            2.2, 4.5, 9.8, 21., 51., 110., 250., 540., 1200., 2400., 5300., 12000., 30000.,
        ],
    )
    .paper(
        "Mathemagix",
        &[
            1.2, 2.5, 5.6, 12., 26., 57., 120., 270., 580., 1200., 2600., 6100., 15000.,
        ],
    )
}
