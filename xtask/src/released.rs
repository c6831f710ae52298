//! The releases, read from the history.

use std::fmt;
use std::path::Path;

use anyhow::{Context, Result};
use xshell::{Shell, cmd};

use crate::workspace;

/// Every release that must keep working, oldest first. A new one needs only its line here.
pub const RELEASES: &[Release] = &[
    Release::new("0.1.0", "e83176b64a96032c62f3ee13f3adac67cc42da12"),
    Release::new("0.1.0", "fe6d903ded4e82c9256fbfb17619d50e133d975c"),
];

/// The release that the benchmarks compare with.
pub const LATEST: &Release = &RELEASES[RELEASES.len() - 1];

const ADVICE: &str = "cannot read a release from the history; \
    in a shallow clone, run `git fetch --unshallow`";

/// Displays as its abbreviated commit, since two releases may share a version.
pub struct Release {
    pub version: &'static str,
    commit: &'static str,
}

impl Release {
    const fn new(version: &'static str, commit: &'static str) -> Self {
        Self { version, commit }
    }

    /// The paths of the files under `folders`.
    pub fn list(&self, sh: &Shell, folders: &[&str]) -> Result<Vec<String>> {
        let _inside = sh.push_dir(workspace::root());
        let commit = self.commit;
        let list = cmd!(sh, "git ls-tree -r --name-only {commit} {folders...}");
        let paths = list.read().context(ADVICE)?;
        Ok(paths.lines().map(String::from).collect())
    }

    /// The text of a file.
    pub fn read(&self, sh: &Shell, path: &str) -> Result<String> {
        let _inside = sh.push_dir(workspace::root());
        let commit = self.commit;
        let text = cmd!(sh, "git show {commit}:{path}").read();
        Ok(text.context(ADVICE)? + "\n")
    }

    /// Writes the files under `folders` into `tree`, unless they are there already.
    pub fn unpack(&self, sh: &Shell, folders: &[&str], tree: &Path) -> Result<()> {
        let stamp = tree.join("commit.txt");
        let state = format!("{} {folders:?}", self.commit);
        if sh.read_file(&stamp).is_ok_and(|old| old == state) {
            return Ok(());
        }
        sh.remove_path(tree)?;
        for path in self.list(sh, folders)? {
            sh.write_file(tree.join(&path), self.read(sh, &path)?)?;
        }
        Ok(sh.write_file(stamp, state)?)
    }
}

impl fmt::Display for Release {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.commit[..7])
    }
}
