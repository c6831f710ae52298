//! Finds a Rust toolchain that has the standard library of a target: rustup's, or else conda-forge's.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Missing};
use crate::workspace;

pub enum Toolchain {
    /// The one on the `PATH`.
    Own,
    /// A conda environment in the user's cache. A standard library serves only the compiler that
    /// built it, so the environment has its own.
    Conda(PathBuf),
}

impl Toolchain {
    /// Installs the standard library if need be, and fails with [`Missing`] if it cannot be had.
    pub fn find(sh: &Shell, target: &str) -> Result<Self> {
        let prefix = workspace::cache()?.join("conda-rust");
        let conda = Self::Conda(prefix.clone());
        if Self::Own.supports(sh, target) {
            return Ok(Self::Own);
        }
        if conda.supports(sh, target) {
            return Ok(conda);
        }
        if cmd!(sh, "rustup target add {target}").run().is_ok() && Self::Own.supports(sh, target) {
            return Ok(Self::Own);
        }
        if debian::has_program("micromamba")
            && install_from_conda(sh, &prefix, target).is_ok()
            && conda.supports(sh, target)
        {
            return Ok(conda);
        }
        Err(Missing(format!(
            "missing Rust's library: rustup target add {target}"
        ))
        .into())
    }

    fn supports(&self, sh: &Shell, target: &str) -> bool {
        let query = ["--print", "target-libdir", "--target", target];
        let folder = self.command(sh, "rustc").args(query).ignore_stderr().read();
        folder.is_ok_and(|folder| sh.path_exists(folder))
    }

    /// Runs `cargo` or `rustc` of this toolchain.
    pub fn command<'a>(&self, sh: &'a Shell, program: &str) -> Cmd<'a> {
        let Self::Conda(prefix) = self else {
            return sh.cmd(program);
        };
        // The environment also has the linker that its compiler calls.
        let mut path = prefix.join("bin").into_os_string();
        path.push(":");
        path.push(env::var_os("PATH").unwrap_or_default());
        sh.cmd(prefix.join("bin").join(program))
            .env("PATH", path)
            .env("CARGO_TARGET_DIR", self.target_folder())
    }

    /// Cargo's build folder.
    pub fn target_folder(&self) -> PathBuf {
        match self {
            Self::Own => workspace::target(),
            Self::Conda(_) => workspace::target().join("conda-rustc"),
        }
    }

    pub fn origin(&self) -> &'static str {
        match self {
            Self::Own => "this machine's Rust",
            Self::Conda(_) => "conda-forge's Rust",
        }
    }
}

/// The solver picks a version of the compiler for which all the environment's libraries exist.
fn install_from_conda(sh: &Shell, prefix: &Path, target: &str) -> Result<()> {
    let exists = sh.path_exists(prefix.join("conda-meta"));
    let action = if exists { "install" } else { "create" };
    let compiler = concat!("rust>=", env!("CARGO_PKG_RUST_VERSION"));
    let micromamba = cmd!(sh, "micromamba {action} --yes --quiet --prefix {prefix}")
        .args(["--override-channels", "--channel", "conda-forge"])
        .args([compiler, &format!("rust-std-{target}")]);
    Ok(micromamba.run()?)
}
