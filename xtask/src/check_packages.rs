//! `cargo xtask check-packages`: the crates package, and a program outside the checkout uses them.

use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use xshell::{Shell, cmd};

use crate::workspace::{self, LIBRARIES};

const VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(clap::Args)]
pub struct Options {
    /// Builds the program only from the packages, and only in debug
    #[arg(long)]
    quick: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    // The program's build verifies the packages, so Cargo need not build them too.
    let package = cmd!(sh, "cargo package --allow-dirty --no-verify --all-features");
    package.args(workspace::library_arguments()).run()?;

    let outside = sh.create_temp_dir()?;
    let outside = outside.path();
    let mut sources = vec![("the packages", unpack(sh, outside)?)];
    let mut profiles = vec!["dev"];
    if !options.quick {
        sources.push(("the last commit, by git URL", git_dependencies()));
        profiles.push("release");
    }

    let program = sh.create_dir(outside.join("program/src"))?;
    sh.copy_file("xtask/samples/outside_program.rs", program.join("main.rs"))?;
    let _inside = sh.push_dir(outside.join("program"));
    let _target = sh.push_env("CARGO_TARGET_DIR", outside.join("target"));
    for (source, dependencies) in sources {
        let package = "[package]\nname = \"outside\"\nedition = \"2024\"\n";
        sh.write_file("Cargo.toml", format!("{package}{dependencies}"))?;
        for profile in &profiles {
            let start = Instant::now();
            cmd!(sh, "cargo run --quiet --profile {profile}").run()?;
            let seconds = start.elapsed().as_secs();
            println!("From {source}, profile {profile}: built and ran in {seconds} s.");
        }
    }
    Ok(())
}

/// Unpacks the archives, and returns the manifest's lines that stand them in for a registry.
fn unpack(sh: &Shell, folder: &Path) -> Result<String> {
    let mut lines = dependencies(&format!("{VERSION:?}")) + "[patch.crates-io]\n";
    for name in LIBRARIES {
        let archive = workspace::target().join(format!("package/{name}-{VERSION}.crate"));
        cmd!(sh, "tar -xf {archive} -C {folder}").quiet().run()?;
        lines += &format!("{name}.path = \"../{name}-{VERSION}\"\n");
    }
    Ok(lines)
}

fn git_dependencies() -> String {
    dependencies(&format!(
        "{{ git = 'file://{}' }}",
        workspace::root().display()
    ))
}

fn dependencies(source: &str) -> String {
    format!("[dependencies]\nmodsimd-bigint = {source}\nmodsimd-poly = {source}\n")
}
