//! Follows each path through imports, re-exports and globs, to the module that defines its item.

use std::collections::BTreeSet;

use super::scan::{ModulePath, Modules};

/// What one path in the source depends on.
pub struct Dependency<'a> {
    /// The module in which the path stands.
    pub from: &'a ModulePath,
    /// Its file and line.
    pub place: String,
    /// The crate's modules that the path leads through.
    pub modules: BTreeSet<ModulePath>,
    /// The segments of the path, and of the imports that it leads through.
    pub names: BTreeSet<String>,
}

pub fn dependencies(modules: &Modules) -> Vec<Dependency<'_>> {
    let mut dependencies = Vec::new();
    for (from, module) in modules {
        for (path, line) in &module.paths {
            let mut trail = Trail::new(modules);
            trail.follow(from, path);
            dependencies.push(Dependency {
                from,
                place: format!("src/{}:{line}", module.file.display()),
                modules: trail.visited,
                names: trail.names,
            });
        }
    }
    dependencies
}

/// The resolution of one path. Rust's namespaces are not told apart, so a name that is both a module
/// and a function leads to both, unless another segment follows it.
#[derive(Clone)]
struct Trail<'a> {
    modules: &'a Modules,
    visited: BTreeSet<ModulePath>,
    names: BTreeSet<String>,
    /// The look-ups in progress. Globs may import each other.
    pending: Vec<(ModulePath, String)>,
}

/// What a name stands for. It is `None` if it is not in scope.
type Meaning = Option<Target>;

enum Target {
    Module(ModulePath),
    /// An item, or anything in another crate.
    Other,
}

impl<'a> Trail<'a> {
    fn new(modules: &'a Modules) -> Self {
        Self {
            modules,
            visited: BTreeSet::new(),
            names: BTreeSet::new(),
            pending: Vec::new(),
        }
    }

    /// Resolves `path` as written in `scope`.
    fn follow(&mut self, scope: &ModulePath, path: &[String]) -> Target {
        self.names.extend(path.iter().cloned());
        let mut module = scope.clone();
        for (index, segment) in path.iter().enumerate() {
            match segment.as_str() {
                "crate" => module.clear(),
                "super" => drop(module.pop()),
                "self" => {}
                name => match self.look_up(&module, name, index + 1 == path.len()) {
                    Some(Target::Module(next)) => module = next,
                    _ => return Target::Other,
                },
            }
            self.visited.insert(module.clone());
        }
        Target::Module(module)
    }

    fn look_up(&mut self, scope: &ModulePath, name: &str, is_last: bool) -> Meaning {
        let child = [&scope[..], &[name.into()]].concat();
        let child = self
            .modules
            .contains_key(&child)
            .then_some(Target::Module(child));
        let key = (scope.clone(), name.to_string());
        if (child.is_some() && !is_last) || self.pending.contains(&key) {
            return child;
        }
        let module = self.modules.get(scope)?;
        self.pending.push(key);
        let mut meaning = child.or(module.items.contains(name).then_some(Target::Other));
        for (_, path) in module.imports.iter().filter(|import| import.0 == name) {
            let target = self.follow(scope, path);
            if !matches!(meaning, Some(Target::Module(_))) {
                meaning = Some(target);
            }
        }
        let mut globs = module.globs.iter();
        let meaning = meaning
            .or_else(|| globs.find_map(|glob| self.look_up_in_glob(scope, glob, name, is_last)));
        self.pending.pop();
        meaning
    }

    /// Leaves no trace unless the glob provides `name`.
    fn look_up_in_glob(
        &mut self,
        scope: &ModulePath,
        glob: &[String],
        name: &str,
        is_last: bool,
    ) -> Meaning {
        let mut attempt = self.clone();
        let Target::Module(source) = attempt.follow(scope, glob) else {
            return None;
        };
        let target = attempt.look_up(&source, name, is_last)?;
        *self = attempt;
        Some(target)
    }
}
