//! `cargo xtask bench-tables`: builds the measuring program of `benches`, and runs it.

use std::env;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::{peers, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// The measuring program reads these, and describes them under --help
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let mut arguments = options.arguments;
    let program = if take_flag(&mut arguments, "--peers") {
        peers::bench_program(sh, &[])?
    } else {
        cmd!(sh, "cargo build --release --package modsimd-benches").run()?;
        sh.cmd(workspace::target().join("release/bench-tables"))
    };
    // Paths in the arguments are relative to where the user stands.
    let status = std::process::Command::from(program.args(arguments))
        .current_dir(env::current_dir()?)
        .status()?;
    ensure!(status.success(), "bench-tables ended with {status}");
    Ok(())
}

fn take_flag(arguments: &mut Vec<String>, flag: &str) -> bool {
    let len = arguments.len();
    arguments.retain(|argument| argument != flag);
    arguments.len() < len
}
