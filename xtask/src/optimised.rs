//! The optimised build of the libraries and their tests, which several commands share.

use std::path::{Path, PathBuf};
use std::process::Stdio;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use xshell::Cmd;

use crate::workspace;

/// The example of `modsimd-simd` that prints the detected instruction set.
const PROBE: &str = "best_isa";

pub struct Build {
    /// The rlib of each library crate.
    pub libraries: Vec<Artifact>,
    /// The rlib of each other crate, under its name and version.
    pub dependencies: Vec<Artifact>,
    pub tests: Vec<Artifact>,
    /// Prints the instruction set that it detects on the CPU that runs it.
    pub probe: PathBuf,
}

pub struct Artifact {
    pub package: String,
    pub path: PathBuf,
}

/// Builds with `cargo`, a command that may carry the environment of another target.
pub fn build(cargo: Cmd) -> Result<Build> {
    // `cargo test --example` would replace the example's `main` by a test harness.
    let cargo = cargo
        .args(["build", "--release", "--all-features", "--lib", "--tests"])
        .args([
            "--example",
            PROBE,
            "--message-format=json-render-diagnostics",
        ])
        .args(workspace::library_arguments());
    let mut libraries = Vec::new();
    let mut dependencies = Vec::new();
    let mut tests = Vec::new();
    let mut probe = None;
    for message in messages(cargo)? {
        let folder = message.manifest_path.parent().and_then(Path::file_name);
        let package = folder.context("a bad manifest path")?.display().to_string();
        let is_ours = workspace::LIBRARIES.contains(&package.as_str());
        let mut files = message.filenames.into_iter();
        let rlib = files.find(|path| path.extension().is_some_and(|end| end == "rlib"));
        match (message.executable, rlib) {
            (Some(path), _) if message.target.name == PROBE => probe = Some(path),
            (Some(path), _) => tests.push(Artifact { package, path }),
            (None, Some(path)) if is_ours => libraries.push(Artifact { package, path }),
            (None, Some(path)) => dependencies.push(Artifact { package, path }),
            (None, None) => {}
        }
    }
    tests.sort_by(|a, b| (&a.package, &a.path).cmp(&(&b.package, &b.path)));
    Ok(Build {
        libraries,
        dependencies,
        tests,
        probe: probe.context("Cargo did not build the probe")?,
    })
}

#[derive(Deserialize)]
struct Message {
    manifest_path: PathBuf,
    target: Target,
    filenames: Vec<PathBuf>,
    executable: Option<PathBuf>,
}

#[derive(Deserialize)]
struct Target {
    name: String,
}

/// Runs Cargo, and keeps its messages about artifacts.
fn messages(cargo: Cmd) -> Result<Vec<Message>> {
    let mut cargo = std::process::Command::from(cargo);
    let output = cargo.stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the release build failed");
    let lines = str::from_utf8(&output.stdout)?.lines();
    Ok(lines
        .filter_map(|line| serde_json::from_str(line).ok())
        .collect())
}
