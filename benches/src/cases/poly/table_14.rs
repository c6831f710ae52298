//! Table 14: the polynomial product.

use modsimd_poly::{Kronecker, Level, Ring};

use super::{PRIME, product};
use crate::{Comparison, Unit, sizes};

/// The table, without its peers.
pub fn table() -> Comparison {
    let ring = |isa| Ring::new(PRIME).unwrap().with_isa(isa);
    let title = "Polynomial product for degrees < d modulo 469762049";
    Comparison::table(14, title, Unit::Milliseconds)
        .sizes("d", sizes::powers(8..=20))
        .ours("modsimd", move |len, isa| {
            product::contender(ring(isa), len)
        })
        .ours_at("AVX2", Level::Avx2, move |len, isa| {
            product::contender(ring(isa), len)
        })
        .ours("Kronecker", move |len, isa| {
            product::contender(ring(isa).with_multiplier(Kronecker::new()), len)
        })
        .paper("NTL", &NTL)
        .paper("FLINT", &FLINT)
        .paper("Kronecker", &KRONECKER)
        .paper("Mathemagix", &MATHEMAGIX)
        .note(
            "Our Kronecker row multiplies its integers with modsimd-bigint, the paper's with GMP.",
        )
}

const NTL: [f64; 13] = [
    0.059, 0.18, 0.24, 0.52, 1.1, 2.4, 5.2, 11., 23., 49., 100., 250., 580.,
];
const FLINT: [f64; 13] = [
    0.017, 0.043, 0.11, 0.29, 0.71, 1.8, 4.6, 11., 22., 48., 110., 290., 610.,
];
const KRONECKER: [f64; 13] = [
    0.031, 0.076, 0.19, 0.46, 1.2, 2.6, 5.8, 12., 30., 60., 140., 310., 680.,
];
const MATHEMAGIX: [f64; 13] = [
    0.0068, 0.013, 0.026, 0.054, 0.11, 0.24, 0.51, 1.1, 2.5, 5.4, 12., 26., 60.,
];
