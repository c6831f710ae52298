//! `cargo xtask check-api`: builds the docs, and compares the public interface with that of every
//! release, and with its listing.

mod compatibility;
mod listing;
mod manual;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::released::RELEASES;
use crate::workspace;

const LISTING: &str = "docs/public-api.txt";

#[derive(clap::Args)]
pub struct Options {
    /// Rewrites the listing from the code, unless the code breaks a released interface
    #[arg(long)]
    update: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let docs = build_docs(sh)?;
    manual::check_links(sh, &docs)?;
    let items = listing::read_docs(sh, &docs)?;

    // The released listings come from the history, so that no edit of the checkout changes them.
    for release in RELEASES {
        let released = listing::parse(&release.read(sh, LISTING)?);
        ensure!(!released.is_empty(), "the listing of {release} has no item");
        let breaks = compatibility::breaks(&released, &items);
        ensure!(
            breaks.is_empty(),
            "the interface of release {release} must keep working, but:\n{}",
            breaks.join("\n")
        );
        println!(
            "All {} items of release {release} are kept.",
            released.len()
        );
    }

    let text = listing::print(&items);
    if options.update {
        return Ok(sh.write_file(LISTING, text)?);
    }
    let difference = cmd!(sh, "diff --unified=1 {LISTING} -").stdin(text);
    ensure!(
        difference.quiet().run().is_ok(),
        "the interface differs from {LISTING}; if that is meant, run `cargo xtask check-api --update`"
    );
    println!("The public interface is as {LISTING} lists it.");
    Ok(())
}

/// Runs rustdoc with every feature, fails on any warning, and returns the folder of its output.
fn build_docs(sh: &Shell) -> Result<PathBuf> {
    let docs = workspace::target().join("doc");
    // Rustdoc leaves the pages of removed items behind.
    sh.remove_path(&docs)?;
    cmd!(sh, "cargo doc --no-deps --all-features")
        .args(workspace::library_arguments())
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;
    Ok(docs)
}
