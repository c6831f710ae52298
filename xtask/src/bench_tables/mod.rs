//! `cargo xtask bench-tables`: builds the measuring program of `benches`, and runs it.

mod plot;
pub mod with_release;

use std::env;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::{peers, workspace};

#[derive(clap::Args)]
pub struct Options {
    /// The measuring program reads these, and describes them under --help
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    pub arguments: Vec<String>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let mut arguments = options.arguments;
    let charts = take_value(&mut arguments, "--plot")?;
    let mut json = take_value(&mut arguments, "--json")?;
    if charts.is_some() && json.is_none() {
        let file = workspace::scratch(sh, "bench-tables")?.join("figures.json");
        json = Some(file.display().to_string());
    }
    arguments.extend(json.iter().map(|file| format!("--json={file}")));

    let with_peers = take_flag(&mut arguments, "--peers");
    let with_release = take_flag(&mut arguments, "--released");
    let mut features = take_value(&mut arguments, "--features")?.unwrap_or("default".into());
    if take_flag(&mut arguments, "--threads") {
        ensure!(with_peers, "--threads needs --peers");
        features += ",threads";
    }
    let is_brief = arguments.iter().any(|argument| argument == "--brief");
    ensure!(with_release || !is_brief, "--brief needs --released");

    let selection = [
        "--no-default-features".into(),
        format!("--features={features}"),
    ];
    let program = if with_release {
        with_release::program(sh, with_peers, &features)?
    } else if with_peers {
        peers::program(sh, "bench-peers", &selection)?
    } else {
        cmd!(sh, "cargo build --release --package modsimd-benches")
            .args(selection)
            .run()?;
        sh.cmd(workspace::target().join("release/bench-tables"))
    };
    // Paths in the arguments are relative to the user's working directory.
    let status = Command::from(program.args(arguments))
        .current_dir(env::current_dir()?)
        .status()?;
    ensure!(status.success(), "bench-tables ended with {status}");

    match charts.zip(json) {
        Some((charts, json)) => plot::draw_all(Path::new(&json), Path::new(&charts)),
        None => Ok(()),
    }
}

fn take_flag(arguments: &mut Vec<String>, flag: &str) -> bool {
    let len = arguments.len();
    arguments.retain(|argument| argument != flag);
    arguments.len() < len
}

/// Removes `option VALUE` or `option=VALUE`.
fn take_value(arguments: &mut Vec<String>, option: &str) -> Result<Option<String>> {
    let is_option = |argument: &String| argument.split('=').next() == Some(option);
    let Some(index) = arguments.iter().position(is_option) else {
        return Ok(None);
    };
    let value = match arguments.remove(index).split_once('=') {
        Some((_, value)) => Some(value.into()),
        None => (index < arguments.len()).then(|| arguments.remove(index)),
    };
    value
        .map(Some)
        .with_context(|| format!("{option} needs a value"))
}
