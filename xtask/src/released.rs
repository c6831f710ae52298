//! The released version, read from the history.

use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::workspace;

/// The commit of version 0.1.0.
pub const COMMIT: &str = "e83176b64a96032c62f3ee13f3adac67cc42da12";

const ADVICE: &str = "cannot read the release from the history; \
    in a shallow clone, run `git fetch --unshallow`";

/// The paths of the released files under `folders`.
pub fn list(sh: &Shell, folders: &[&str]) -> Result<Vec<String>> {
    let _inside = sh.push_dir(workspace::root());
    let list = cmd!(sh, "git ls-tree -r --name-only {COMMIT} {folders...}");
    let paths = list.read().context(ADVICE)?;
    Ok(paths.lines().map(String::from).collect())
}

/// The text of a released file.
pub fn read(sh: &Shell, path: &str) -> Result<String> {
    let _inside = sh.push_dir(workspace::root());
    let text = cmd!(sh, "git show {COMMIT}:{path}").read();
    Ok(text.context(ADVICE)? + "\n")
}

/// Writes the released files under `folders` into `tree`, unless they are there already.
pub fn unpack(sh: &Shell, folders: &[&str], tree: &Path) -> Result<()> {
    let stamp = tree.join("commit.txt");
    let state = format!("{COMMIT} {folders:?}");
    if sh.read_file(&stamp).is_ok_and(|old| old == state) {
        return Ok(());
    }
    sh.remove_path(tree)?;
    for path in list(sh, folders)? {
        sh.write_file(tree.join(&path), read(sh, &path)?)?;
    }
    Ok(sh.write_file(stamp, state)?)
}
