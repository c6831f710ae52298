//! `cargo xtask check-targets`: the libraries compile for Windows and Apple silicon, and compute the
//! right results in WebAssembly.

mod toolchain;

use std::time::Instant;

use anyhow::{Result, ensure};
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Missing, Package};
use crate::workspace::{self, LIBRARIES};
use toolchain::Toolchain;

const WASM: &str = "wasm32-unknown-unknown";
const TARGETS: [&str; 3] = ["x86_64-pc-windows-msvc", "aarch64-apple-darwin", WASM];

/// The module's source, and the script that loads it and checks its results.
const PROGRAM: &str = "xtask/samples/wasm_program.rs";
const DRIVER: &str = "xtask/samples/wasm_driver.mjs";

#[derive(clap::Args)]
pub struct Options {
    /// The targets to check [default: all]
    #[arg(value_parser = TARGETS)]
    targets: Vec<String>,
    /// Installs Node if it is missing, on Debian and Ubuntu
    #[arg(long)]
    install: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let mut table = format!("\n{:<25}{:<9}{:>8}\n", "target", "result", "seconds");
    let mut failures = 0;
    for target in TARGETS {
        if !options.targets.is_empty() && !options.targets.contains(&target.into()) {
            continue;
        }
        let start = Instant::now();
        let (result, remark) = match check(sh, target, options.install) {
            Ok(remark) => ("passed", remark),
            Err(error) if error.is::<Missing>() => ("skipped", error.to_string()),
            Err(error) => {
                failures += 1;
                ("failed", format!("{error:#}"))
            }
        };
        let seconds = start.elapsed().as_secs();
        table += &format!("{target:<25}{result:<9}{seconds:>8}  {remark}\n");
    }
    print!("{table}");
    ensure!(failures == 0, "{failures} of the targets failed");
    Ok(())
}

/// Returns what was done.
fn check(sh: &Shell, target: &str, install: bool) -> Result<String> {
    let toolchain = Toolchain::find(sh, target)?;
    let done = if target == WASM {
        run_under_node(sh, &toolchain, install)?
    } else {
        cargo(sh, &toolchain, "check", target).run()?;
        "compiled".into()
    };
    Ok(format!("{done}, with {}", toolchain.origin()))
}

fn run_under_node(sh: &Shell, toolchain: &Toolchain, install: bool) -> Result<String> {
    cargo(sh, toolchain, "build", WASM).run()?;
    let rlibs = toolchain.target_folder().join(WASM).join("debug");
    let externs = LIBRARIES.map(|name| {
        let rlib = format!("lib{}.rlib", name.replace('-', "_"));
        workspace::extern_flag(name, &rlibs.join(rlib))
    });
    // The procedural macros are built for the host.
    let folders = [
        rlibs.join("deps"),
        toolchain.target_folder().join("debug/deps"),
    ];
    let search = folders.map(|folder| format!("-Ldependency={}", folder.display()));
    let module = workspace::scratch(sh, "check-targets")?.join("program.wasm");
    (toolchain.command(sh, "rustc"))
        .args([
            PROGRAM,
            "--edition=2024",
            "--crate-type=cdylib",
            "--target",
            WASM,
        ])
        .args(search.iter().chain(&externs))
        .arg("-o")
        .arg(&module)
        .quiet()
        .run()?;

    debian::require(sh, &[Package::Program("nodejs", "node")], install)?;
    Ok(cmd!(sh, "node {DRIVER} {module}").read()?)
}

/// Cargo's `subcommand` on the libraries with all their features, unoptimised as in a user's debug
/// build.
fn cargo<'a>(sh: &'a Shell, toolchain: &Toolchain, subcommand: &str, target: &str) -> Cmd<'a> {
    (toolchain.command(sh, "cargo"))
        .args([subcommand, "--locked", "--all-features", "--target", target])
        .args(workspace::library_arguments())
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        // Code for one platform tends to leave dead code on the others.
        .env("CARGO_ENCODED_RUSTFLAGS", "-Dunused")
}
