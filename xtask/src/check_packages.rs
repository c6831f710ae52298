//! `cargo xtask check-packages`: the crates package, and a program outside the checkout uses them.

use std::collections::BTreeSet;
use std::path::Path;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::released::RELEASES;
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
    let patch = unpack(sh, outside)?;
    let from_packages = |requirement: &str| dependencies(&format!("{requirement:?}")) + &patch;
    let mut sources = vec![("the packages", from_packages(VERSION))];
    let mut profiles = vec!["dev"];
    if !options.quick {
        sources.push(("the last commit, by git URL", git_dependencies()));
        profiles.push("release");
    }

    let program = sh.create_dir(outside.join("program/src"))?;
    sh.copy_file("xtask/samples/outside_program.rs", program.join("main.rs"))?;
    let _inside = sh.push_dir(outside.join("program"));
    let _target = sh.push_env("CARGO_TARGET_DIR", outside.join("target"));
    // Nothing reads the debug information, which is slow to generate for inlined kernels.
    let _debug = sh.push_env("CARGO_PROFILE_DEV_DEBUG", "false");
    for requirement in released_requirements() {
        write_manifest(sh, &from_packages(requirement))?;
        check_resolution(sh)
            .with_context(|| format!("a manifest that asks for \"{requirement}\" fails"))?;
        println!("A manifest that asks for \"{requirement}\" gets {VERSION}.");
    }
    for (source, dependencies) in sources {
        write_manifest(sh, &dependencies)?;
        for profile in &profiles {
            let start = Instant::now();
            cmd!(sh, "cargo run --quiet --profile {profile}").run()?;
            let seconds = start.elapsed().as_secs();
            println!("From {source}, profile {profile}: built and ran in {seconds} s.");
        }
    }
    Ok(())
}

/// What users of the releases have in their manifests: each version, with and without its last part.
fn released_requirements() -> BTreeSet<&'static str> {
    let versions = RELEASES.iter().map(|release| release.version);
    let shortened = (versions.clone()).filter_map(|version| Some(version.rsplit_once('.')?.0));
    versions.chain(shortened).collect()
}

/// Cargo only warns of a patch that does not match, and takes the registry's version if there is one.
fn check_resolution(sh: &Shell) -> Result<()> {
    let tree = cmd!(sh, "cargo tree --quiet --prefix none").read()?;
    for name in LIBRARIES {
        let package = format!("{name} v{VERSION}");
        ensure!(tree.contains(&package), "{package} is not used:\n{tree}");
    }
    Ok(())
}

fn write_manifest(sh: &Shell, dependencies: &str) -> Result<()> {
    let package = "[package]\nname = \"outside\"\nedition = \"2024\"\n";
    Ok(sh.write_file("Cargo.toml", format!("{package}{dependencies}"))?)
}

/// Unpacks the archives, and returns the manifest section that substitutes them for the registry's.
fn unpack(sh: &Shell, folder: &Path) -> Result<String> {
    let mut lines = String::from("[patch.crates-io]\n");
    for name in LIBRARIES {
        let archive = workspace::target().join(format!("package/{name}-{VERSION}.crate"));
        cmd!(sh, "tar -xf {archive} -C {folder}").quiet().run()?;
        check_includes(sh, &folder.join(format!("{name}-{VERSION}")))?;
        lines += &format!("{name}.path = \"../{name}-{VERSION}\"\n");
    }
    Ok(lines)
}

/// Only rustdoc reads the included pages of the manual, so no build shows that a package lacks one.
fn check_includes(sh: &Shell, package: &Path) -> Result<()> {
    for source in workspace::files(sh, &package.join("src"), "rs")? {
        for rest in sh.read_file(&source)?.split("include_str!(\"").skip(1) {
            let file = rest.split('"').next().unwrap_or_default();
            let is_packaged = source.with_file_name(file).is_file();
            ensure!(
                is_packaged,
                "{} includes {file}, which is not packaged",
                source.display()
            );
        }
    }
    Ok(())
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
