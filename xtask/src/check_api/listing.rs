//! The listing of the public interface.
//!
//! It is read off rustdoc's pages, which stable Rust makes and which show what macros generate.
//! Modules are not listed, so those that exist only in the documentation do not count.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::Shell;

use crate::workspace::LIBRARIES;

const HEADER: &str = "# The public interface. Refresh with `cargo xtask check-api --update`.\n";
const REEXPORT: &str = ", re-exported";
const INDENT: &str = "\n    ";

/// A public type, trait or function.
pub struct Item {
    pub path: String,
    /// Another crate defines the item, so the listing gives only its path.
    pub is_reexport: bool,
    /// The declaration, then the methods under their `impl` lines, then the traits.
    pub lines: Vec<String>,
}

pub fn print(items: &[Item]) -> String {
    let mut listing = String::from(HEADER);
    for item in items {
        if item.is_reexport {
            listing += &format!("\n{}{REEXPORT}\n", item.path);
        } else {
            listing += &format!("\n{}{INDENT}{}\n", item.path, item.lines.join(INDENT));
        }
    }
    listing
}

/// Reads what [`print`] wrote.
pub fn parse(listing: &str) -> Vec<Item> {
    let item = |paragraph: &str| {
        // The declaration of a trait goes on over lines that are indented twice.
        let paragraph = paragraph.trim().replace("\n        ", "\n");
        let mut lines = paragraph.split(INDENT);
        let heading = lines.next().unwrap_or_default();
        Item {
            path: heading.trim_end_matches(REEXPORT).into(),
            is_reexport: heading.ends_with(REEXPORT),
            lines: lines.map(String::from).collect(),
        }
    };
    listing.split("\n\n").skip(1).map(item).collect()
}

/// The items of every library, from rustdoc's output in `docs`.
pub fn read_docs(sh: &Shell, docs: &Path) -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for name in LIBRARIES.map(|name| name.replace('-', "_")) {
        // A crate that is re-exported whole has no page of its own.
        let index = sh.read_file(docs.join(&name).join("index.html"))?;
        items.extend(between(&index, "id=\"reexport.", "\"").map(|path| Item {
            path: format!("{name}::{path}"),
            is_reexport: true,
            lines: Vec::new(),
        }));
        for (path, page) in pages(sh, &docs.join(&name))? {
            // Only an item that the crate defines has a link to its source in the heading.
            let heading = page.split("item-decl").next().unwrap_or_default();
            items.push(Item {
                path: format!("{name}::{path}"),
                is_reexport: !heading.contains(&format!("/src/{name}/")),
                lines: describe(&page)
                    .with_context(|| format!("cannot read the page of {path}"))?,
            });
        }
    }
    Ok(items)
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

/// Each piece of `html` from a `start` to the next `end`.
pub fn between<'a>(html: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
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
