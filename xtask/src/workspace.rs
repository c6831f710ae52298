//! Where things are: the checkout, its build folder, and the user's cache.

use std::env;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use xshell::Shell;

/// The five library crates, each after those that it depends on.
pub const LIBRARIES: [&str; 5] = [
    "modsimd-core",
    "modsimd-simd",
    "modsimd-fft",
    "modsimd-bigint",
    "modsimd-poly",
];

/// A shell at the root of the checkout.
pub fn shell() -> Result<Shell> {
    let sh = Shell::new()?;
    sh.change_dir(root());
    Ok(sh)
}

pub fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().expect("xtask is inside the checkout")
}

pub fn target() -> PathBuf {
    root().join(env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()))
}

/// The user's cache, for slow builds and downloads that every checkout shares.
pub fn cache() -> Result<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME").filter(|path| !path.is_empty());
    let default = || Some(env::home_dir()?.join(".cache"));
    let cache = chosen.map(PathBuf::from).or_else(default);
    Ok(cache
        .context("no home folder: set XDG_CACHE_HOME")?
        .join("modsimd"))
}

/// An empty folder under the build folder, for one command's files.
pub fn scratch(sh: &Shell, name: &str) -> Result<PathBuf> {
    let folder = target().join("xtask").join(name);
    sh.remove_path(&folder)?;
    Ok(sh.create_dir(folder)?)
}

/// Writes a file unless it holds `text` already, since Cargo rebuilds whatever is newer. Returns
/// whether it wrote.
pub fn update_file(sh: &Shell, path: &Path, text: &str) -> Result<bool> {
    let is_stale = !sh.read_file(path).is_ok_and(|old| old == text);
    if is_stale {
        sh.write_file(path, text)?;
    }
    Ok(is_stale)
}

/// Cargo's arguments that select the library crates.
pub fn library_arguments() -> impl Iterator<Item = &'static str> {
    LIBRARIES.into_iter().flat_map(|name| ["--package", name])
}

/// The flag that gives `rustc` the rlib of a package.
pub fn extern_flag(package: &str, rlib: &Path) -> String {
    format!("--extern={}={}", package.replace('-', "_"), rlib.display())
}

/// The files with `extension` under `folder`, at any depth.
pub fn files(sh: &Shell, folder: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for path in sh.read_dir(folder)? {
        if path.is_dir() {
            found.extend(files(sh, &path, extension)?);
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    Ok(found)
}
