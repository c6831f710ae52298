//! System packages: finds the missing ones, and names or installs them on Debian and Ubuntu.

use std::env;
use std::path::Path;

use anyhow::{Result, bail};
use xshell::{Cmd, Shell, cmd};

/// A Debian package, and how to tell on any system that it is there.
#[derive(Clone, Copy)]
pub enum Package {
    /// The package, and a program on the `PATH`.
    Program(&'static str, &'static str),
    /// The package, and a file.
    File(&'static str, &'static str),
}

impl Package {
    fn name(self) -> &'static str {
        let (Self::Program(name, _) | Self::File(name, _)) = self;
        name
    }

    fn is_installed(self) -> bool {
        match self {
            Self::Program(_, program) => has_program(program),
            Self::File(_, path) => Path::new(path).exists(),
        }
    }
}

pub fn has_program(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

/// Installs the missing packages if `install` allows, and otherwise fails with the command to do so.
pub fn require(sh: &Shell, packages: &[Package], install: bool) -> Result<()> {
    let missing = packages.iter().filter(|package| !package.is_installed());
    let missing: Vec<&str> = missing.map(|package| package.name()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    if !install {
        bail!(
            "missing system packages; on Debian or Ubuntu: sudo apt-get install {}",
            missing.join(" ")
        );
    }
    apt_get(sh)?.arg("update").run()?;
    let options = ["install", "--yes", "--no-install-recommends"];
    Ok(apt_get(sh)?.args(options).args(missing).run()?)
}

fn apt_get(sh: &Shell) -> Result<Cmd<'_>> {
    if !has_program("apt-get") {
        bail!("--install needs apt-get; run without it to see what is missing");
    }
    let sudo = (cmd!(sh, "id -u").read()? != "0").then_some("sudo");
    Ok(cmd!(
        sh,
        "env {sudo...} env DEBIAN_FRONTEND=noninteractive apt-get -qq"
    ))
}
