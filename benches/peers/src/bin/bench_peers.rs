//! Measures modsimd beside its peers. `cargo xtask bench-tables --peers` builds and runs this.

fn main() -> std::process::ExitCode {
    modsimd_benches::harness::main(modsimd_peers::cases::all())
}
