//! `cargo xtask check-imports`: sibling modules import each other in no cycle, and each layer of a
//! crate keeps to what it may use.
//!
//! A folder counts as one module among its siblings. Test modules are ignored. The check reads
//! paths, not types, so it cannot see a method call into a module that the caller never names.

mod cycles;
mod resolve;
mod scan;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use xshell::Shell;

use crate::workspace;
use resolve::Dependency;
use scan::{ModulePath, Modules};

/// A restriction or an exemption for a top-level module of a crate, and for all modules under it.
enum Rule {
    /// It may not use these top-level modules.
    NoModules(&'static [&'static str]),
    /// It may not name these crates or items, under an alias either.
    NoNames(&'static [&'static str]),
    /// Its imports from the rest of the crate count towards no cycle.
    SpansLayers,
}

/// The crate, the module, and the rule.
const RULES: &[(&str, &str, Rule)] = &[
    // It must hold all unsafe code, both below and above `Vector`.
    ("modsimd-simd", "backend", Rule::SpansLayers),
    // The algorithms are generic over the coefficient ring.
    (
        "modsimd-poly",
        "algorithms",
        Rule::NoModules(&["words", "api"]),
    ),
    (
        "modsimd-poly",
        "algorithms",
        Rule::NoNames(&["modsimd_fft", "Vector", "Simd", "Kernel", "IntLane", "Isa"]),
    ),
    ("modsimd-poly", "words", Rule::NoModules(&["api"])),
];

pub fn run(sh: &Shell) -> Result<()> {
    let mut count = 0;
    let mut checked = Vec::new();
    for folder in sh.read_dir("crates")? {
        let name = folder.file_name().unwrap_or_default().display().to_string();
        let modules = scan::modules(&read_sources(sh, &folder.join("src"))?)?;
        let rules = RULES.iter().filter(|rule| rule.0 == name);
        let rules: Vec<_> = rules.map(|(_, module, rule)| (*module, rule)).collect();
        for fault in faults(&modules, &rules) {
            println!("{name}: {fault}");
            count += 1;
        }
        checked.push(name);
    }
    for (name, ..) in RULES {
        ensure!(checked.contains(&name.to_string()), "no crate is {name}");
    }
    ensure!(count == 0, "{count} faults in the imports");
    println!(
        "No import cycle or forbidden import in {} crates.",
        checked.len()
    );
    Ok(())
}

/// The text of each Rust file under `folder`, with its path from there.
fn read_sources(sh: &Shell, folder: &Path) -> Result<Vec<(PathBuf, String)>> {
    let read = |path: &PathBuf| Ok((path.strip_prefix(folder)?.into(), sh.read_file(path)?));
    workspace::files(sh, folder, "rs")?
        .iter()
        .map(read)
        .collect()
}

/// A message for each cycle and each broken rule in one crate.
fn faults(modules: &Modules, rules: &[(&str, &Rule)]) -> Vec<String> {
    let mut dependencies = resolve::dependencies(modules);
    let mut faults = Vec::new();
    for &(module, rule) in rules {
        // A rule must not lapse unnoticed when a module is renamed.
        let others = if let Rule::NoModules(others) = rule {
            *others
        } else {
            &[]
        };
        for &name in others.iter().chain([&module]) {
            if !modules.contains_key(&vec![name.to_string()]) {
                faults.push(format!("a rule names `{name}`, which is no module"));
            }
        }
        let inside = dependencies.iter().filter(|d| is_under(d.from, module));
        faults.extend(
            inside
                .flat_map(|dependency| violations(dependency, module, rule))
                .collect::<BTreeSet<_>>(),
        );
    }
    for &(module, rule) in rules {
        if let Rule::SpansLayers = rule {
            for dependency in dependencies.iter_mut().filter(|d| is_under(d.from, module)) {
                dependency.modules.retain(|to| is_under(to, module));
            }
        }
    }
    faults.extend(cycles::describe(&dependencies));
    faults
}

fn violations(dependency: &Dependency, module: &str, rule: &Rule) -> Vec<String> {
    let forbidden: Vec<&&str> = match rule {
        Rule::NoModules(others) => (others.iter())
            .filter(|other| dependency.modules.iter().any(|to| is_under(to, other)))
            .collect(),
        Rule::NoNames(names) => (names.iter())
            .filter(|&&name| dependency.names.contains(name))
            .collect(),
        Rule::SpansLayers => Vec::new(),
    };
    let place = &dependency.place;
    let describe = |name| format!("{place}: `{module}` may not use `{name}`");
    forbidden.into_iter().map(describe).collect()
}

fn is_under(path: &ModulePath, top: &str) -> bool {
    path.first().is_some_and(|first| first == top)
}
