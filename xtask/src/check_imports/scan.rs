//! Collects the paths in a crate's source. It works on tokens and not on a syntax tree, so that it
//! also sees inside macros and under every `cfg`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// A module's path from the crate root, which is the empty path.
pub type ModulePath = Vec<String>;
pub type Modules = BTreeMap<ModulePath, Module>;

/// The segments of a path as written. A leading `::` gives an empty first segment.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    /// Every path in the module, even a lone identifier, with its line.
    pub paths: Vec<(Segments, usize)>,
    /// The name that each `use` binds, and its path.
    pub imports: Vec<(String, Segments)>,
    /// The paths that are imported with `*`.
    pub globs: Vec<Segments>,
    /// The names of the items that the module defines.
    pub items: BTreeSet<String>,
}

const ITEM_KEYWORDS: [&str; 8] = [
    "const", "enum", "fn", "static", "struct", "trait", "type", "union",
];

/// Every module but the tests, given each file's path under `src` and its text.
pub fn modules(files: &[(PathBuf, String)]) -> Result<Modules> {
    let mut scanner = Scanner::default();
    for (file, text) in files {
        let stream = text.parse();
        let stream = stream.map_err(|error| anyhow!("{}: {error}", file.display()))?;
        scanner.scan_module(&module_of(file), file, stream);
    }
    let Scanner { mut modules, tests } = scanner;
    modules.retain(|path, _| !tests.iter().any(|test| path.starts_with(test)));
    Ok(modules)
}

fn module_of(file: &Path) -> ModulePath {
    let stem = file.with_extension("");
    let mut path: ModulePath = stem.iter().map(|part| part.display().to_string()).collect();
    if path == ["lib"] || stem.ends_with("mod") {
        path.pop();
    }
    path
}

#[derive(Default)]
struct Scanner {
    modules: Modules,
    /// The modules under `#[cfg(test)]`.
    tests: Vec<ModulePath>,
}

impl Scanner {
    fn scan_module(&mut self, path: &ModulePath, file: &Path, stream: TokenStream) {
        let tokens = Vec::from_iter(stream);
        let mut module = Module {
            file: file.into(),
            items: item_names(&tokens),
            ..Module::default()
        };
        self.scan(path, &mut module, &tokens);
        self.modules.insert(path.clone(), module);
    }

    fn scan(&mut self, path: &ModulePath, module: &mut Module, mut tokens: &[TokenTree]) {
        let mut is_test = false;
        while let [first, rest @ ..] = tokens {
            tokens = match (first, rest) {
                (TokenTree::Ident(word), [TokenTree::Ident(name), body, rest @ ..])
                    if word == "mod" =>
                {
                    let child = [&path[..], &[name.to_string()]].concat();
                    if let TokenTree::Group(body) = body {
                        self.scan_module(&child, &module.file, body.stream());
                    }
                    self.tests
                        .extend(std::mem::take(&mut is_test).then_some(child));
                    rest
                }
                // `use<..>` is a bound, not an import.
                (TokenTree::Ident(word), [next, ..]) if word == "use" && !is_punct(next, '<') => {
                    let len = rest.iter().take_while(|t| !is_punct(t, ';')).count();
                    module.add_use_tree(&[], &rest[..len]);
                    &rest[len..]
                }
                (TokenTree::Group(group), _) => {
                    match group.delimiter() {
                        Delimiter::Bracket => is_test |= is_test_attribute(&group.stream()),
                        Delimiter::Brace => is_test = false,
                        _ => {}
                    }
                    self.scan(path, module, &Vec::from_iter(group.stream()));
                    rest
                }
                _ => match split_path(tokens) {
                    (segments, _) if segments.is_empty() => {
                        is_test &= !is_punct(first, ';');
                        rest
                    }
                    (segments, rest) => {
                        module.paths.push((segments, first.span().start().line));
                        rest
                    }
                },
            };
        }
    }
}

impl Module {
    /// Adds a tree such as `a::{self, b as c, d::*}`, which stands inside braces after `prefix`.
    fn add_use_tree(&mut self, prefix: &[String], tree: &[TokenTree]) {
        // A macro writes `$crate`.
        let tree = &tree[tree.iter().take_while(|t| is_punct(t, '$')).count()..];
        let Some(first) = tree.first() else { return };
        let (mut segments, rest) = split_path(tree);
        if segments == ["self"] && !prefix.is_empty() {
            segments.clear();
        }
        let path = [prefix, &segments].concat();
        match rest {
            [.., TokenTree::Group(branches)] => {
                let branches = Vec::from_iter(branches.stream());
                for branch in branches.split(|token| is_punct(token, ',')) {
                    self.add_use_tree(&path, branch);
                }
                return;
            }
            [.., last] if is_punct(last, '*') => self.globs.push(path.clone()),
            [.., alias] => self.imports.push((alias.to_string(), path.clone())),
            [] => self
                .imports
                .extend(path.last().map(|name| (name.clone(), path.clone()))),
        }
        self.paths.push((path, first.span().start().line));
    }
}

/// The path at the start of `tokens`, which is empty if there is none, and the tokens after it.
fn split_path(mut tokens: &[TokenTree]) -> (Segments, &[TokenTree]) {
    let mut segments = Vec::new();
    if let [TokenTree::Ident(first), rest @ ..] = tokens {
        segments.push(first.to_string());
        tokens = rest;
    }
    while let [TokenTree::Punct(a), b, TokenTree::Ident(segment), rest @ ..] = tokens
        && (a.as_char(), a.spacing()) == (':', Spacing::Joint)
        && is_punct(b, ':')
    {
        if segments.is_empty() {
            segments.push(String::new());
        }
        segments.push(segment.to_string());
        tokens = rest;
    }
    (segments, tokens)
}

fn item_names(tokens: &[TokenTree]) -> BTreeSet<String> {
    let name = |pair: &[TokenTree]| match pair {
        [TokenTree::Ident(word), TokenTree::Ident(name)] => {
            let is_item = ITEM_KEYWORDS.iter().any(|keyword| word == keyword);
            is_item.then(|| name.to_string())
        }
        _ => None,
    };
    tokens.windows(2).filter_map(name).collect()
}

fn is_test_attribute(attribute: &TokenStream) -> bool {
    let text = attribute.to_string().replace(' ', "");
    text == "cfg(test)" || text.starts_with("cfg(all(test,")
}

fn is_punct(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == character)
}
