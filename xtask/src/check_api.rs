//! `cargo xtask check-api`: compares the public interface with its listing.
//!
//! The listing is read off rustdoc's pages, which stable Rust makes and which show what macros
//! generate. That run of rustdoc also denies every warning.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::workspace::{self, LIBRARIES};

const LISTING: &str = "docs/public-api.txt";
const HEADER: &str = "# The public interface. Refresh with `cargo xtask check-api --update`.\n";

#[derive(clap::Args)]
pub struct Options {
    /// Rewrites the listing from the code
    #[arg(long)]
    update: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let listing = list(sh)?;
    if options.update {
        return Ok(sh.write_file(LISTING, listing)?);
    }
    let difference = cmd!(sh, "diff --unified=1 {LISTING} -").stdin(listing);
    ensure!(
        difference.quiet().run().is_ok(),
        "the interface differs from {LISTING}; if that is meant, run `cargo xtask check-api --update`"
    );
    println!("The public interface is as {LISTING} lists it.");
    Ok(())
}

fn list(sh: &Shell) -> Result<String> {
    let docs = workspace::target().join("doc");
    // Rustdoc leaves the pages of removed items behind.
    sh.remove_path(&docs)?;
    cmd!(sh, "cargo doc --no-deps --all-features")
        .args(workspace::library_arguments())
        .env("RUSTDOCFLAGS", "-D warnings")
        .run()?;

    let mut listing = String::from(HEADER);
    for name in LIBRARIES.map(|name| name.replace('-', "_")) {
        // A crate that is re-exported whole has no page of its own.
        let index = sh.read_file(docs.join(&name).join("index.html"))?;
        for item in between(&index, "id=\"reexport.", "\"") {
            listing += &format!("\n{name}::{item}, re-exported\n");
        }
        for (path, page) in pages(sh, &docs.join(&name))? {
            // Only an item that the crate defines has a link to its source in the heading.
            let heading = page.split("item-decl").next().unwrap_or_default();
            if !heading.contains(&format!("/src/{name}/")) {
                listing += &format!("\n{name}::{path}, re-exported\n");
                continue;
            }
            let lines =
                describe(&page).with_context(|| format!("cannot read the page of {path}"))?;
            listing += &format!("\n{name}::{path}\n    {}\n", lines.join("\n    "));
        }
    }
    Ok(listing)
}

/// The path and the page of each item of a crate, by path.
fn pages(sh: &Shell, folder: &Path) -> Result<Vec<(String, String)>> {
    let index = sh.read_file(folder.join("all.html"))?;
    let mut pages = Vec::new();
    for list in between(&index, "<ul class=\"all-items\">", "</ul>") {
        for link in between(list, "<a href=\"", "</a>") {
            let (file, path) = link.split_once("\">").context("a link with no text")?;
            pages.push((path.into(), sh.read_file(folder.join(file))?));
        }
    }
    ensure!(!pages.is_empty(), "found no item in {}", folder.display());
    pages.sort();
    Ok(pages)
}

/// An item's declaration, its own methods, its traits, and the auto traits that it lacks.
fn describe(page: &str) -> Option<Vec<String>> {
    let mut declarations = between(page, "<pre class=\"rust item-decl\">", "</pre>");
    let mut declaration = text(declarations.next()?);
    if declaration.contains("pub trait ") {
        declaration = declaration
            .replace(" fn ", "\n        fn ")
            .replace(" // ", "\n        // ");
    }
    let mut lines = vec![declaration];
    let mut traits = Vec::new();
    for section in page.split("<h2 id=\"") {
        let impls = between(section, "<h3 class=\"code-header\">", "</h3>").map(text);
        match section.split('"').next()? {
            "implementations" => {
                let found = between(section, " class=\"code-header\">", "</h");
                lines.extend(found.map(text));
            }
            "trait-implementations" | "foreign-impls" => traits.extend(impls),
            "synthetic-implementations" => {
                let is_lacked = |line: &String| line.contains("!Send") || line.contains("!Sync");
                traits.extend(impls.filter(is_lacked));
            }
            _ => {}
        }
    }
    traits.retain(|line| !line.contains("StructuralPartialEq"));
    traits.sort();
    lines.extend(traits);
    Some(lines)
}

fn between<'a>(html: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    let rests = html.split(start).skip(1);
    rests.filter_map(move |rest| Some(rest.split_once(end)?.0))
}

/// HTML as plain text on one line.
fn text(html: &str) -> String {
    let mut html = html
        .replace("<div", " <div")
        .replace("</div>", " ")
        .replace('ⓘ', "");
    // The button that folds a long declaration.
    while let Some((before, rest)) = html.split_once("<summary") {
        html = format!(
            "{before}{}",
            rest.split_once("</summary>").map_or("", |(_, after)| after)
        );
    }
    let untagged = html
        .split('<')
        .map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    let mut plain: String = untagged.collect();
    for (from, to) in [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&#39;", "'"),
        ("&quot;", "\""),
        ("&amp;", "&"),
    ] {
        plain = plain.replace(from, to);
    }
    let words: Vec<&str> = plain.split_whitespace().collect();
    words.join(" ").replace("( ", "(").replace(", )", ")")
}
