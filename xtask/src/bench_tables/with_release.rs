//! Builds `benches/released.rs`, which holds today's cases twice: on today's libraries, and on those
//! of the latest release.
//!
//! The released crates are unpacked under the build folder. Copies of the manifests of `benches`
//! and `benches/peers` go into that tree, where their relative paths lead to the released crates,
//! while their sources stay in the checkout.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::peers;
use crate::released::LATEST;
use crate::workspace::{self, LIBRARIES, update_file};

const PROGRAM: &str = "bench-released";

/// Builds the program with `features`, a list with commas, and returns the command that runs it.
pub fn program<'a>(sh: &'a Shell, with_peers: bool, features: &str) -> Result<Cmd<'a>> {
    cargo(sh, "build", with_peers, features)?.run()?;
    if with_peers {
        return peers::built_program(sh, PROGRAM);
    }
    Ok(sh.cmd(workspace::target().join("release").join(PROGRAM)))
}

/// Generates the program's package, and returns Cargo's `subcommand` on it.
pub fn cargo<'a>(
    sh: &'a Shell,
    subcommand: &str,
    with_peers: bool,
    features: &str,
) -> Result<Cmd<'a>> {
    let folder = workspace::target().join("xtask/with-release");
    let tree = folder.join("tree");
    LATEST.unpack(sh, &["crates"], &tree)?;
    let crates = LIBRARIES.map(|name| format!("crates/{name}/Cargo.toml"));
    for path in crates.iter().map(String::as_str).chain(["Cargo.toml"]) {
        let manifest = adapt(&LATEST.read(sh, path)?, &tree);
        update_file(sh, &tree.join(path), &manifest)?;
    }
    copy_package(sh, "benches", &tree)?;
    copy_package(sh, peers::FOLDER, &tree)?;

    let package = folder.join(if with_peers { "peers" } else { "alone" });
    let manifest = write_program(sh, &package, &tree, with_peers, features)?;
    let cargo = if with_peers {
        peers::cargo(sh)?
    } else {
        cmd!(sh, "cargo").env("CARGO_TARGET_DIR", workspace::target())
    };
    let cargo = cargo.args([subcommand, "--release", "--manifest-path"]);
    Ok(cargo.arg(manifest))
}

/// Rewrites a manifest for its place in `tree`.
fn adapt(manifest: &str, tree: &Path) -> String {
    // Cargo accepts two packages of one name only if their versions differ.
    let manifest = manifest.replace(&format!("\"={}\"", LATEST.version), "\"=0.0.0\"");
    let renumber = |line| match str::starts_with(line, "version = ") {
        true => "version = \"0.0.0\"\n",
        false => line,
    };
    let manifest: String = manifest.split_inclusive('\n').map(renumber).collect();
    // A package would otherwise inherit from the workspace of the checkout around the tree.
    let inherited = "\nversion.workspace = true";
    manifest.replace(inherited, &format!("\nworkspace = {tree:?}{inherited}"))
}

/// Puts a package into `tree` that compiles the library of today's `folder` with `cfg(released)`.
fn copy_package(sh: &Shell, folder: &str, tree: &Path) -> Result<()> {
    let today = workspace::root().join(folder);
    let kept = ["[package]", "[workspace]", "[features]", "[dependencies]"];
    let manifest = sections(&sh.read_file(today.join("Cargo.toml"))?, &kept);
    let manifest = format!(
        "{}\n[lib]\npath = {:?}\n\n[lints.rust]\nunused = \"allow\"\nunexpected_cfgs = \"allow\"\n",
        adapt(&manifest, tree),
        today.join("src/lib.rs")
    );
    update_file(sh, &tree.join(folder).join("Cargo.toml"), &manifest)?;
    write_build_script(sh, &tree.join(folder), "rustc-cfg=released")
}

/// Returns the path of the manifest.
fn write_program(
    sh: &Shell,
    package: &Path,
    tree: &Path,
    with_peers: bool,
    features: &str,
) -> Result<PathBuf> {
    let root = workspace::root();
    let source = root.join("benches/released.rs");
    let default: &[&str] = if with_peers { &["peers"] } else { &[] };
    let mut manifest = format!(
        "[package]\nname = \"{PROGRAM}\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [[bin]]\nname = \"{PROGRAM}\"\npath = {source:?}\n\n\
         [lints.clippy]\nprint_literal = \"allow\"\n\n\
         [features]\ndefault = {default:?}\npeers = []\n\n[dependencies]\n"
    );
    let mut depend = |name: &str, folder: &str, features: &[&str]| {
        for (side, base) in [("modsimd", root), ("released", tree)] {
            manifest += &format!(
                "{side}-{name} = {{ package = \"modsimd-{name}\", path = {:?}, \
                 default-features = false, features = {features:?} }}\n",
                base.join(folder)
            );
        }
    };
    let features: Vec<&str> = features.split(',').collect();
    let model = if with_peers {
        depend("benches", "benches", &[]);
        depend("peers", peers::FOLDER, &features);
        // The peers' build script gives this path only to the programs of its own package.
        let native = peers::target()?.join("native/release");
        let rpath = format!("rustc-link-arg=-Wl,-rpath,{}", native.display());
        write_build_script(sh, package, &rpath)?;
        root.join(peers::FOLDER)
    } else {
        depend("benches", "benches", &features);
        root.into()
    };

    // With the same profiles and versions as without the release, FLINT is not built again.
    manifest += &sections(
        &sh.read_file(model.join("Cargo.toml"))?,
        &["[profile.release"],
    );
    let lock = sh.read_file(model.join("Cargo.lock"))?;
    if update_file(sh, &package.join("model.lock"), &lock)? {
        sh.write_file(package.join("Cargo.lock"), lock)?;
    }
    update_file(sh, &package.join("Cargo.toml"), &manifest)?;
    Ok(package.join("Cargo.toml"))
}

fn write_build_script(sh: &Shell, package: &Path, instruction: &str) -> Result<()> {
    let lines = format!("cargo::rerun-if-changed=build.rs\ncargo::{instruction}");
    let script = format!("fn main() {{\n    println!(\"{{}}\", {lines:?});\n}}\n");
    update_file(sh, &package.join("build.rs"), &script).map(drop)
}

/// The sections of a manifest whose headings start with one of `headings`.
fn sections(manifest: &str, headings: &[&str]) -> String {
    let mut is_kept = false;
    let lines = manifest.split_inclusive('\n').filter(|line| {
        if line.starts_with('[') {
            is_kept = headings.iter().any(|heading| line.starts_with(heading));
        }
        is_kept
    });
    lines.collect()
}
