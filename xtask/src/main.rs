//! The development commands of modsimd, one module each: `cargo xtask --help`.

mod bench_tables;
mod check_api;
mod check_imports;
mod check_kernels;
mod check_packages;
mod check_release;
mod check_targets;
mod debian;
mod optimised;
mod peers;
mod released;
mod soak;
mod test_isa;
mod tune;
mod valgrind;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

/// The development commands of modsimd.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Measures the paper's tables and the speed targets on this machine
    #[command(disable_help_flag = true)]
    BenchTables(bench_tables::Options),
    /// Measures where one algorithm overtakes another, beside the current thresholds
    Tune(tune::Options),
    /// Runs the libraries' tests on a CPU of each instruction set, and on 32 bits
    TestIsa(test_isa::Options),
    /// Checks that the release kernels call no intrinsic, `fma` or `floor`
    CheckKernels(check_kernels::Options),
    /// Builds the docs without a warning, and compares the public interface with every release and with its listing
    CheckApi(check_api::Options),
    /// Runs the released examples, and the snippets of the released manuals, on today's code
    CheckRelease(check_release::Options),
    /// Packages the five crates, and builds a program on them outside the checkout
    CheckPackages(check_packages::Options),
    /// Compiles the libraries for Windows and Apple silicon, and runs them in WebAssembly under Node
    CheckTargets(check_targets::Options),
    /// Checks that no crate has an import cycle, or an import that its layers forbid
    CheckImports,
    /// Runs seeded differential tests of every operation against FLINT, GMP and other peers
    Soak(soak::Options),
    /// Runs the tests of the kernels under valgrind
    Valgrind(valgrind::Options),
    /// Runs Cargo in benches/peers, in the environment that the peers need: `peers test --release`
    Peers(peers::Options),
}

fn run(command: Command) -> Result<()> {
    let sh = workspace::shell()?;
    match command {
        Command::BenchTables(options) => bench_tables::run(&sh, options),
        Command::Tune(options) => tune::run(&sh, options),
        Command::TestIsa(options) => test_isa::run(&sh, options),
        Command::CheckKernels(options) => check_kernels::run(&sh, options),
        Command::CheckApi(options) => check_api::run(&sh, options),
        Command::CheckRelease(options) => check_release::run(&sh, options),
        Command::CheckPackages(options) => check_packages::run(&sh, options),
        Command::CheckTargets(options) => check_targets::run(&sh, options),
        Command::CheckImports => check_imports::run(&sh),
        Command::Soak(options) => soak::run(&sh, options),
        Command::Valgrind(options) => valgrind::run(&sh, options),
        Command::Peers(options) => peers::run(&sh, options),
    }
}

fn main() -> ExitCode {
    match run(Command::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
