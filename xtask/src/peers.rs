//! `cargo xtask peers`: Cargo in `benches/peers`, with each peer's best build.

use std::path::PathBuf;

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Package};
use crate::workspace;

const FOLDER: &str = "benches/peers";

const PACKAGES: &[Package] = &[
    Package::Program("g++", "g++"),
    Package::Program("make", "make"),
    Package::Program("m4", "m4"),
    Package::Program("autoconf", "autoconf"),
    Package::Program("automake", "automake"),
    Package::Program("libtool", "libtoolize"),
    Package::File("libntl-dev", "/usr/include/NTL/lzz_pX.h"),
    Package::File("libfftw3-dev", "/usr/include/fftw3.h"),
];

/// The first family of AMD processors, Zen 5, that GMP 6.3 and GCC 12 do not know.
const UNKNOWN_AMD_FAMILY: u32 = 0x1a;

#[derive(clap::Args)]
pub struct Options {
    /// Installs missing system packages, on Debian and Ubuntu
    #[arg(long)]
    install: bool,
    /// Cargo's arguments. Always pass --release: each profile builds FLINT anew
    #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    debian::require(sh, PACKAGES, options.install)?;
    let _inside = sh.push_dir(FOLDER);
    Ok(cargo(sh)?.args(options.arguments).run()?)
}

/// Builds one of the package's programs, and returns the command that runs it.
pub fn program<'a>(sh: &'a Shell, name: &str, feature: Option<&str>) -> Result<Cmd<'a>> {
    debian::require(sh, PACKAGES, false)?;
    let _inside = sh.push_dir(FOLDER);
    cargo(sh)?
        .args(["build", "--release", "--bin", name])
        .args(feature.map(|feature| format!("--features={feature}")))
        .run()?;
    let program = target()?.join("release").join(name);
    Ok(sh.cmd(program).envs(environment()))
}

fn cargo(sh: &Shell) -> Result<Cmd<'_>> {
    let target = target()?;
    if !target.exists() {
        eprintln!("The first build of GMP and FLINT takes about 15 minutes on two cores.");
    }
    Ok(cmd!(sh, "cargo")
        .env("CARGO_TARGET_DIR", target)
        .envs(environment()))
}

/// In the user's cache, so that a machine builds FLINT once.
fn target() -> Result<PathBuf> {
    Ok(workspace::cache()?.join("peers"))
}

/// Nothing, unless the CPU is too new for the peers to find their fast code by themselves.
///
/// There FLINT's `configure` drops AVX2 and `fft_small` unless the compiler enables them, GCC 12
/// fails on one file of FLINT unless it tunes generically, and GMP runs its generic loops unless it
/// is told to see a CPU that it knows.
fn environment() -> Vec<(&'static str, &'static str)> {
    if amd_family().is_none_or(|family| family < UNKNOWN_AMD_FAMILY) {
        return Vec::new();
    }
    vec![
        ("CC", "gcc -march=native -mtune=generic -DWANT_FAKE_CPUID=1"),
        ("GMP_CPU_TYPE", "zen"),
    ]
}

fn amd_family() -> Option<u32> {
    let info = std::fs::read_to_string("/proc/cpuinfo").ok()?;
    let line = info.lines().find(|line| line.starts_with("cpu family"))?;
    let family = line.split_once(':')?.1.trim().parse().ok()?;
    info.contains("AuthenticAMD").then_some(family)
}
