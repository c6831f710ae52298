//! Cross-compiles for another architecture.

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Missing, Package};
use crate::workspace;

/// What it takes to build for one architecture. Programs are linked statically, so that they run,
/// and can start themselves again, with no library of that architecture installed.
pub struct Target {
    triple: &'static str,
    debian_architecture: &'static str,
    linker: &'static str,
    flags: &'static [&'static str],
    packages: &'static [Package],
}

pub const AARCH64: Target = Target {
    triple: "aarch64-unknown-linux-gnu",
    debian_architecture: "arm64",
    linker: "aarch64-linux-gnu-gcc",
    flags: &[],
    packages: &[
        Package::Program("qemu-user", "qemu-aarch64"),
        Package::Program("gcc-aarch64-linux-gnu", "aarch64-linux-gnu-gcc"),
        Package::File("libc6-dev-arm64-cross", "/usr/aarch64-linux-gnu/lib/libc.a"),
    ],
};

pub const I686: Target = Target {
    triple: "i686-unknown-linux-gnu",
    debian_architecture: "i386",
    linker: "i686-linux-gnu-gcc",
    // Rust's own baseline for this target. Debian lowers it to a CPU without SSE2.
    flags: &["-Ctarget-cpu=pentium4"],
    packages: &[
        Package::Program("qemu-user", "qemu-i386"),
        Package::Program("gcc-i686-linux-gnu", "i686-linux-gnu-gcc"),
        Package::File("libc6-dev-i386-cross", "/usr/i686-linux-gnu/lib/libc.a"),
    ],
};

const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

/// The variables with which Cargo builds for a [`Target`].
pub struct Toolchain(Vec<(&'static str, String)>);

impl Toolchain {
    /// The one for this machine itself.
    pub const HOST: Self = Self(Vec::new());

    pub fn cargo<'a>(&self, sh: &'a Shell) -> Cmd<'a> {
        cmd!(sh, "cargo").envs(self.0.iter().cloned())
    }
}

impl Target {
    /// Finds the tools, and fetches the missing ones if `install` allows.
    pub fn toolchain(&self, sh: &Shell, install: bool) -> Result<Toolchain> {
        debian::require(sh, self.packages, install)?;
        let triple = self.triple;
        let mut variables = vec![("CARGO_BUILD_TARGET", triple.into())];
        let mut flags = vec![
            format!("-Clinker={}", self.linker),
            "-Ctarget-feature=+crt-static".into(),
        ];
        flags.extend(self.flags.iter().map(|&flag| flag.into()));

        let libraries = cmd!(sh, "rustc --print target-libdir --target {triple}").read()?;
        let add = cmd!(sh, "rustup target add {triple}").ignore_stderr();
        if !(sh.path_exists(libraries) || install && add.run().is_ok()) {
            flags.push(format!("--sysroot={}", self.debian_sysroot(sh, install)?));
            let target = workspace::target().join("debian-rustc");
            variables.push(("CARGO_TARGET_DIR", target.display().to_string()));
            variables.push(("RUSTC", DEBIAN_RUSTC.into()));
        }
        variables.push(("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f")));
        Ok(Toolchain(variables))
    }

    /// Where rustup cannot download, Debian has a compiler and its standard libraries.
    fn debian_sysroot(&self, sh: &Shell, install: bool) -> Result<String> {
        let triple = self.triple;
        let missing = || {
            Missing(format!(
                "missing Rust's library: rustup target add {triple}"
            ))
        };
        if !install && !sh.path_exists(DEBIAN_RUSTC) {
            return Err(missing().into());
        }
        debian::require(sh, &[Package::File("rustc-web", DEBIAN_RUSTC)], install)?;
        // The library must have the compiler's own version.
        let query = ["--show", "--showformat=${Version}", "rustc-web"];
        let version = cmd!(sh, "dpkg-query {query...}").read();
        let version = version.map_err(|_| missing())?;
        let sysroot = workspace::cache()?.join("sysroots").join(&version);
        let rustlib = sysroot.join("lib/rustlib");
        if !rustlib.join(triple).exists() {
            if !install {
                return Err(missing().into());
            }
            let architecture = self.debian_architecture;
            let package = format!("libstd-rust-web-dev:{architecture}={version}");
            let unpacked = debian::unpack(sh, &package)?;
            let library = cmd!(sh, "find {unpacked} -type d -name {triple}").read()?;
            sh.create_dir(&rustlib)?;
            cmd!(sh, "mv {library} {rustlib}").run()?;
        }
        Ok(sysroot.display().to_string())
    }
}
