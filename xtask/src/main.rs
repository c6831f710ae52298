//! The development commands of modsimd, one module each: `cargo xtask --help`.

mod bench_tables;
mod debian;
mod peers;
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
    /// Runs Cargo in benches/peers, in the environment that the peers need: `peers test --release`
    Peers(peers::Options),
}

fn run(command: Command) -> Result<()> {
    let sh = workspace::shell()?;
    match command {
        Command::BenchTables(options) => bench_tables::run(&sh, options),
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
