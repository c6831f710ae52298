//! `cargo xtask tune`: prints the current thresholds, and measures the crossovers of
//! `benches/src/cases/crossovers.rs`.

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::bench_tables;

#[derive(clap::Args)]
pub struct Options {
    /// The instruction set [default: the best of this CPU]
    #[arg(long, value_name = "ISA")]
    isa: Option<String>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    cmd!(
        sh,
        "cargo run --release --package modsimd-benches --bin tuning"
    )
    .args(&options.isa)
    .run()?;
    let mut arguments = vec!["--crossovers".into()];
    arguments.extend(options.isa.map(|level| format!("--isa={level}")));
    bench_tables::run(sh, bench_tables::Options { arguments })
}
