//! `cargo xtask valgrind`: the optimised tests under memcheck. Valgrind has no AVX-512.

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::debian::{self, Package};
use crate::optimised;

#[derive(clap::Args)]
pub struct Options {
    /// The crates whose tests run. All unsafe code is in the default one
    #[arg(default_value = "modsimd-simd")]
    packages: Vec<String>,
    /// Installs valgrind if it is missing, on Debian and Ubuntu
    #[arg(long)]
    install: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    debian::require(
        sh,
        &[Package::Program("valgrind", "valgrind")],
        options.install,
    )?;
    let build = optimised::build(cmd!(sh, "cargo"))?;
    // By default memcheck forgives an aligned vector load that runs past its allocation.
    let flags = ["--quiet", "--error-exitcode=1", "--partial-loads-ok=no"];
    for package in &options.packages {
        let tests = build.tests.iter().filter(|test| test.package == *package);
        let paths: Vec<_> = tests.map(|test| &test.path).collect();
        ensure!(!paths.is_empty(), "`{package}` is no library crate");
        for path in paths {
            cmd!(sh, "valgrind {flags...} {path} --quiet")
                .env("MODSIMD_UNDER_VALGRIND", "1")
                .run()?;
        }
    }
    Ok(())
}
