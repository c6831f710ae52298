//! Decides whether code that was written for the released interface still compiles.
//!
//! An item is split into statements of two kinds. What it offers, such as a method or a
//! variant, may only grow. What it demands, such as a method that implementors must write, may only
//! shrink. Statements are compared as text, so a bound that others imply still counts as new.

use std::collections::BTreeSet;

use super::listing::Item;

/// Supertraits that no other crate can implement. A sealed trait may gain required members.
const SEALS: [&str; 7] = [
    "Sealed",
    "Layout",
    "Primitives",
    "Select",
    "Parts",
    "Lane",
    "IntLane",
];

/// One line for each way in which `today` breaks `released`.
pub fn breaks(released: &[Item], today: &[Item]) -> Vec<String> {
    let mut breaks = Vec::new();
    for item in released {
        let path = &item.path;
        let Some(kept) = today.iter().find(|other| other.path == *path) else {
            breaks.push(format!("{path} is gone"));
            continue;
        };
        // A re-exported item is judged in the crate that defines it.
        if item.is_reexport {
            continue;
        }
        let old = Terms::of(item);
        let new = Terms::of(kept);
        let lost = old.offers.difference(&new.offers);
        breaks.extend(lost.map(|term| format!("{path} has lost or changed `{term}`")));
        let gained = new.demands.difference(&old.demands);
        breaks.extend(gained.map(|term| format!("{path} now imposes `{term}`")));
        for (implementation, bound) in new.bounds.difference(&old.bounds) {
            if old.offers.contains(implementation) {
                breaks.push(format!(
                    "{path} now imposes `{bound}` on `{implementation}`"
                ));
            }
        }
    }
    breaks
}

#[derive(Default)]
struct Terms {
    offers: BTreeSet<String>,
    demands: BTreeSet<String>,
    /// An offered trait implementation, and one thing that it demands of its parameters.
    bounds: BTreeSet<(String, String)>,
}

impl Terms {
    fn of(item: &Item) -> Self {
        let mut terms = Self::default();
        let Some((declaration, members)) = item.lines.split_first() else {
            return terms;
        };
        if declaration.contains("pub trait ") {
            terms.add_trait(declaration);
        } else {
            terms.add_declaration("", declaration);
        }
        let mut block = "";
        for line in members {
            if line.contains("!Send") || line.contains("!Sync") {
                terms.demands.insert(line.clone());
            } else if !line.starts_with("impl") {
                terms.add_declaration(&format!("{block}: "), line);
            } else if line.contains(" for ") {
                terms.add_implementation(line);
            } else {
                block = line;
            }
        }
        terms
    }

    /// Only a non-exhaustive type or variant may gain members, so only its members count singly.
    fn add_declaration(&mut self, context: &str, text: &str) {
        match split_body(text) {
            Some((head, body)) if head.starts_with("#[non_exhaustive]") => {
                let context = format!("{context}{head} ");
                for member in split(body, ",") {
                    self.add_declaration(&context, member);
                }
                self.offers.insert(context.trim_end().into());
            }
            _ => {
                let text = without_parameter_names(text);
                // A `const fn` also offers the plain `fn`.
                let plain = text.replace("const fn ", "fn ");
                (self.offers).extend([text, plain].map(|text| format!("{context}{text}")));
            }
        }
    }

    /// Takes a line such as `impl<'a, W: Debug + Word> Debug for Context<'a, W>`.
    fn add_implementation(&mut self, line: &str) {
        let head = split(line, " ")[0];
        let generics = head.strip_prefix("impl<").and_then(|g| g.strip_suffix('>'));
        let mut implementation = format!("impl{}", &line[head.len()..]);
        let mut bounds = Vec::new();
        for parameter in split(generics.unwrap_or_default(), ",") {
            if let Some((name, list)) = parameter.split_once(": ") {
                bounds.extend(
                    split(list, " + ")
                        .iter()
                        .map(|bound| format!("{name}: {bound}")),
                );
            } else if parameter.starts_with('\'') && implementation.matches(parameter).count() == 1
            {
                implementation = implementation.replace(parameter, "'_");
            }
        }
        (self.bounds).extend(
            bounds
                .into_iter()
                .map(|bound| (implementation.clone(), bound)),
        );
        self.offers.insert(implementation);
    }

    fn add_trait(&mut self, declaration: &str) {
        let lines = declaration.lines().map(str::trim);
        let code: Vec<&str> = lines.filter(|line| !line.starts_with("//")).collect();
        let code = code.join(" ").replace(" { ... }", " = provided;");
        let (head, body) = split_body(&code).unwrap_or((&code, ""));
        let parts = split(head, ": ");
        let supertraits = split(head[parts[0].len()..].trim_start_matches(':'), " + ");

        let mut required: Vec<String> = supertraits.iter().map(|&name| name.into()).collect();
        for member in split(body, ";") {
            let member = without_parameter_names(member);
            if let [signature, _default] = split(&member, " = ")[..] {
                self.offers.insert(signature.into());
            } else {
                required.push(member);
            }
        }
        let is_seal = |name: &&str| SEALS.contains(&name.split('<').next().unwrap_or(name));
        if !supertraits.iter().any(is_seal) {
            self.offers.insert("implementations in other crates".into());
            self.demands.extend(required.iter().cloned());
        }
        self.offers.extend(required);
        self.offers.insert(parts[0].into());
    }
}

/// The text before the braces that end `text`, and the text inside them.
fn split_body(text: &str) -> Option<(&str, &str)> {
    let (head, rest) = text.split_once(" {")?;
    Some((head, rest.strip_suffix('}')?))
}

/// Callers never write the name of a function's parameter.
fn without_parameter_names(text: &str) -> String {
    let is_outermost = |&(index, depth): &(usize, usize), bracket| {
        depth == 0 && text[index..].starts_with(bracket)
    };
    let open = depths(text).find(|place| is_outermost(place, '('));
    let close = depths(text).find(|place| is_outermost(place, ')'));
    let (Some((open, _)), Some((close, _)), true) = (open, close, text.contains("fn ")) else {
        return text.into();
    };
    let parameters = split(&text[open + 1..close], ",").into_iter();
    let types: Vec<&str> = parameters.filter_map(|p| split(p, ": ").pop()).collect();
    format!("{}{}{}", &text[..=open], types.join(", "), &text[close..])
}

/// The non-empty, trimmed pieces between those `separator`s that stand in no brackets.
fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (index, depth) in depths(text) {
        if depth == 0 && index >= start && text[index..].starts_with(separator) {
            pieces.push(text[start..index].trim());
            start = index + separator.len();
        }
    }
    pieces.push(text[start..].trim());
    pieces.retain(|piece| !piece.is_empty());
    pieces
}

/// The place of each character, and the number of brackets around it.
fn depths(text: &str) -> impl Iterator<Item = (usize, usize)> {
    let mut depth = 0_usize;
    text.char_indices().map(move |(index, character)| {
        let is_arrow = text[..index].ends_with('-');
        if ")]}>".contains(character) && !is_arrow {
            depth = depth.saturating_sub(1);
        }
        let around = depth;
        depth += usize::from("([{<".contains(character));
        (index, around)
    })
}

#[cfg(test)]
mod tests {
    use super::super::listing::parse;
    use super::*;

    const RELEASED: &str = "\
# A header.

a::Isa, re-exported

a::Error
    #[non_exhaustive] pub enum Error { Zero, #[non_exhaustive] Long { len: usize, }, Pair { x: u8, }, }
    impl Clone for Error

a::Order
    pub enum Order { Up, Down, }

a::Ring
    pub struct Ring<W> { /* private fields */ }
    impl<W: Word> Ring<W>
    pub const fn new(p: W) -> Self
    pub fn map<F: Fn(W) -> W>(&self, f: F, [rows, cols]: [usize; 2]) -> Vec<W>
    impl<'a, W: Debug + Word> Add<&'a W> for Ring<W>
    impl<W> !Sync for Ring<W>

a::Open
    pub trait Open<W: Word>: Send { type Output;
        // Required method
        fn mul(&self, shape: [usize; 3]) -> W;
        // Provided method
        fn square(&self) -> W { ... } }

a::Closed
    pub trait Closed: Sealed + Copy { const BITS: u32; }
";

    fn after(from: &str, to: &str) -> Vec<String> {
        assert_eq!(RELEASED.matches(from).count(), 1, "{from}");
        breaks(&parse(RELEASED), &parse(&RELEASED.replace(from, to)))
    }

    #[test]
    fn additions_pass() {
        for (from, to) in [
            ("# A header.", "\na::new\n    pub fn new()"),
            ("Zero,", "One(u8, u8), Zero,"),
            ("len: usize,", "limit: usize, len: usize,"),
            ("impl Clone", "impl Copy for Error\n    impl Clone"),
            (
                "-> Self\n",
                "-> Self\n    impl Ring<u8>\n    pub fn f()\n    impl<W: Word> Ring<W>\n",
            ),
            ("'a, W: Debug + Word> Add<&'a W>", "W: Word> Add<&'_ W>"),
            (
                "W: Debug + Word>",
                "W: Word> Neg for Ring<W>\n    impl<'a, W: Debug>",
            ),
            ("pub fn map", "pub const fn map"),
            ("[rows, cols]:", "shape:"),
            ("    impl<W> !Sync for Ring<W>\n", ""),
            (
                "{ ... } }",
                "{ ... }\n        fn cube(&self) -> W { ... } }",
            ),
            ("3]) -> W;", "3]) -> W { ... }"),
            ("Copy { const", "Copy + FromStr { type Wide; const"),
        ] {
            assert_eq!(after(from, to), [""; 0], "{to}");
        }
    }

    #[test]
    fn removals_and_changes_are_named() {
        for (from, to, expected) in [
            ("a::Isa,", "a::Level,", "a::Isa is gone"),
            ("a::Order\n", "a::Sort\n", "a::Order is gone"),
            ("Zero, ", "", "pub enum Error Zero`"),
            ("len: usize", "len: u64", "Long len: usize`"),
            ("x: u8,", "x: u8, y: u8,", "Pair { x: u8, }`"),
            ("Down,", "Down, Across,", "`pub enum Order { Up, Down, }`"),
            ("    impl Clone for Error\n", "", "`impl Clone for Error`"),
            (
                "impl<W: Word> Ring",
                "impl<W: Lane> Ring",
                "fn new(W) -> Self`",
            ),
            ("const fn new", "fn new", "const fn new(W)"),
            (
                "[usize; 2]",
                "[usize; 1]",
                "(&self, F, [usize; 2]) -> Vec<W>`",
            ),
            ("(&self, f", "(&mut self, f", "fn map"),
            ("-> Vec<W>", "-> Box<[W]>", "fn map"),
            (
                "Debug + Word>",
                "Debug + Lane>",
                "imposes `W: Lane` on `impl Add",
            ),
            ("Add<&'a W>", "Add<W>", "`impl Add<&'_ W> for Ring<W>`"),
            ("!Sync", "!Send", "imposes `impl<W> !Send for Ring<W>`"),
            (
                "type Output;",
                "type Output; type Input;",
                "imposes `type Input`",
            ),
            ("W { ... }", "W;", "imposes `fn square(&self) -> W`"),
            (": Send {", ": Send + Sync {", "imposes `Sync`"),
            (
                ": Send {",
                ": Send + Sealed {",
                "`implementations in other crates`",
            ),
            (" + Copy {", " {", "a::Closed has lost or changed `Copy`"),
            ("BITS: u32", "BITS: usize", "`const BITS: u32`"),
        ] {
            let found = after(from, to);
            assert!(
                found.iter().any(|line| line.contains(expected)),
                "{to}: {found:?}"
            );
        }
    }
}
