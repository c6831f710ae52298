//! Prints the instruction set that modsimd picks on this CPU.

fn main() {
    println!("{}", modsimd_simd::Isa::best());
}
