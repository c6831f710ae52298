//! System packages: finds the missing ones, and names or installs them on Debian and Ubuntu.

use std::path::{Path, PathBuf};
use std::{env, fmt};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::workspace;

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

/// Something that this machine lacks, with the way to get it.
#[derive(Debug)]
pub struct Missing(pub String);

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Missing {}

/// Installs the missing packages if `install` allows, and otherwise fails with the command to do so.
pub fn require(sh: &Shell, packages: &[Package], install: bool) -> Result<()> {
    let missing = packages.iter().filter(|package| !package.is_installed());
    let missing: Vec<&str> = missing.map(|package| package.name()).collect();
    if missing.is_empty() {
        return Ok(());
    }
    if !install || !has_program("apt-get") {
        let command = format!("sudo apt-get install {}", missing.join(" "));
        return Err(Missing(format!("missing packages; on Debian or Ubuntu: {command}")).into());
    }
    update(sh)?;
    let install = as_root(sh)?.args(["apt-get", "-qq", "install", "--no-install-recommends"]);
    Ok(install.args(missing).run()?)
}

pub fn update(sh: &Shell) -> Result<()> {
    Ok(as_root(sh)?.args(["apt-get", "-qq", "update"]).run()?)
}

/// Unpacks `package`, or `package:architecture=version`, without installing it. Returns the folder.
pub fn unpack(sh: &Shell, package: &str) -> Result<PathBuf> {
    if let Some(architecture) = package.split([':', '=']).nth(1) {
        as_root(sh)?
            .args(["dpkg", "--add-architecture", architecture])
            .run()?;
        update(sh)?;
    }
    let folder = workspace::scratch(sh, "deb")?;
    let _inside = sh.push_dir(&folder);
    cmd!(sh, "apt-get -qq download {package}").run()?;
    let archives = sh.read_dir(".")?;
    cmd!(sh, "dpkg-deb --extract {archives...} .").run()?;
    Ok(folder)
}

fn as_root(sh: &Shell) -> Result<Cmd<'_>> {
    let sudo = (cmd!(sh, "id -u").read()? != "0").then_some("sudo");
    Ok(cmd!(sh, "env {sudo...} env DEBIAN_FRONTEND=noninteractive"))
}
