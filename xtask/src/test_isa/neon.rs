//! Cross-compiles for AArch64, to run under QEMU.

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Missing, Package};
use crate::workspace;

pub const RUNNER: &[&str] = &["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"];

const TARGET: &str = "aarch64-unknown-linux-gnu";
const LINKER: &str = "aarch64-linux-gnu-gcc";
const PACKAGES: &[Package] = &[
    Package::Program("qemu-user", "qemu-aarch64"),
    Package::Program("gcc-aarch64-linux-gnu", LINKER),
    Package::File(
        "libc6-dev-arm64-cross",
        "/usr/aarch64-linux-gnu/lib/libc.so",
    ),
];
const DEBIAN_RUSTC: &str = "/usr/bin/rustc";

/// Cargo, set up to build for AArch64.
pub fn cargo(sh: &Shell, install: bool) -> Result<Cmd<'_>> {
    debian::require(sh, PACKAGES, install)?;
    let cargo = cmd!(sh, "cargo")
        .env("CARGO_BUILD_TARGET", TARGET)
        .env("CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER", LINKER);
    let libraries = cmd!(sh, "rustc --print target-libdir --target {TARGET}").read()?;
    if sh.path_exists(libraries) || install && cmd!(sh, "rustup target add {TARGET}").run().is_ok()
    {
        return Ok(cargo);
    }
    let sysroot = format!("--sysroot={}", debian_sysroot(sh, install)?);
    Ok(cargo
        .env("RUSTC", DEBIAN_RUSTC)
        .env("CARGO_TARGET_DIR", workspace::target().join("debian-rustc"))
        .env("CARGO_ENCODED_RUSTFLAGS", sysroot))
}

/// Where rustup cannot download, Debian has a compiler and its standard library for AArch64.
fn debian_sysroot(sh: &Shell, install: bool) -> Result<String> {
    let sysroot = workspace::cache()?.join("aarch64-sysroot");
    if install {
        debian::require(sh, &[Package::File("rustc-web", DEBIAN_RUSTC)], install)?;
        // The library must have the compiler's own version.
        let query = ["--show", "--showformat=${Version}", "rustc-web"];
        let version = cmd!(sh, "dpkg-query {query...}").read()?;
        let unpacked = debian::unpack(sh, &format!("libstd-rust-web-dev:arm64={version}"))?;
        let library = cmd!(sh, "find {unpacked} -type d -name {TARGET}").read()?;
        sh.remove_path(&sysroot)?;
        let rustlib = sh.create_dir(sysroot.join("lib/rustlib"))?;
        cmd!(sh, "cp -R {library} {rustlib}").run()?;
    } else if !sysroot.exists() {
        return Err(Missing(format!(
            "missing Rust's library: rustup target add {TARGET}"
        ))
        .into());
    }
    Ok(sysroot.display().to_string())
}
