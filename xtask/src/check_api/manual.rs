//! The pages of the manual that rustdoc renders, in each crate's documentation-only module `manual`.
//!
//! Rustdoc checks no link to a file, and a link that is right in the repository is dead in its output.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::Shell;

use super::listing::between;
use crate::workspace::{self, LIBRARIES};

/// Fails if a relative link on such a page, or on a crate's front page, leads to no file in `docs`.
pub fn check_links(sh: &Shell, docs: &Path) -> Result<()> {
    let mut pages = Vec::new();
    for folder in LIBRARIES.map(|name| docs.join(name.replace('-', "_"))) {
        pages.push(folder.join("index.html"));
        if sh.path_exists(folder.join("manual")) {
            pages.extend(workspace::files(sh, &folder.join("manual"), "html")?);
        }
    }
    ensure!(
        pages.len() > LIBRARIES.len(),
        "no page of the manual is rendered"
    );

    let mut dead = String::new();
    for page in &pages {
        let html = sh.read_file(page)?;
        let text = between(&html, "top-doc\"", "</main>").next();
        let text = text.with_context(|| format!("{} has no text", page.display()))?;
        for link in between(text, "href=\"", "\"") {
            let file = link.split('#').next().unwrap_or_default();
            if !(file.contains("://") || file.is_empty() || page.with_file_name(file).exists()) {
                dead += &format!("\n{}: {link}", page.strip_prefix(docs)?.display());
            }
        }
    }
    ensure!(
        dead.is_empty(),
        "dead links in the rendered docs; write a link between pages in reference style, \
        with a label from docs/rustdoc-links.txt:{dead}"
    );
    println!("The links of {} rendered pages lead to files.", pages.len());
    Ok(())
}
