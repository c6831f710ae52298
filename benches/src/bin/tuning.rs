//! Prints each crate's tuning for an instruction set, by default the best, for `cargo xtask tune`.

use modsimd_simd::{Isa, Level, UnknownLevel};

fn main() -> Result<(), UnknownLevel> {
    let level: Level = match std::env::args().nth(1) {
        Some(name) => name.parse()?,
        None => Isa::best().level(),
    };
    println!("The current tuning for {level}, from src/tuning.rs of each crate.\n");
    println!(
        "modsimd-fft: {:#?}",
        modsimd_fft::internal::Tuning::of(level)
    );
    println!("modsimd-bigint: {:#?}", modsimd_bigint::Tuning::of(level));
    println!("modsimd-poly: {:#?}", modsimd_poly::Tuning::of(level));
    Ok(())
}
