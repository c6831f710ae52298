//! Measures the paper's tables. `cargo xtask bench-tables` builds and runs this program.

fn main() -> std::process::ExitCode {
    modsimd_benches::harness::main(modsimd_benches::cases::all())
}
