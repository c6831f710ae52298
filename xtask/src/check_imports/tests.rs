//! Small crates with planted faults.

use super::*;

fn check(files: &[(&str, &str)], rules: &[(&str, &Rule)]) -> Vec<String> {
    let files = files.iter().map(|&(path, text)| (path.into(), text.into()));
    faults(&scan::modules(&files.collect::<Vec<_>>()).unwrap(), rules)
}

/// The first line of each fault.
fn headings(files: &[(&str, &str)], rules: &[(&str, &Rule)]) -> Vec<String> {
    let heading = |fault: &String| fault.lines().next().unwrap().into();
    check(files, rules).iter().map(heading).collect()
}

/// The faults of a crate in which `a` imports `b`, and `b` has the given text.
fn with_b(text: &str) -> Vec<String> {
    let root = "mod a; mod b; mod c;
        pub use a::{Exported, Exported as Renamed, a}; pub use a::globbed::*;
        use a::inner as shortcut; pub use c::*; pub use std::fmt::Debug; pub struct Own;";
    let files = [
        ("lib.rs", root),
        (
            "a/mod.rs",
            "use crate::b::B; pub struct Exported; pub fn a() {}",
        ),
        ("a/inner.rs", "pub fn f() {}"),
        ("a/globbed.rs", "pub struct Globbed;"),
        ("b.rs", text),
        ("c.rs", "pub use super::c::*; pub struct Harmless;"),
    ];
    headings(&files, &[])
}

#[test]
fn every_form_of_import_closes_a_cycle() {
    for text in [
        "use crate::a;",
        "use crate::a::Exported;",
        "use super::a::inner::f as g;",
        "use crate::{c::Harmless, a::{self, inner::{f}}};",
        "use {std::fmt, super::{a::*}};",
        "pub(crate) use self::super::a::Exported;",
        "fn g() { crate::a::inner::f(); }",
        "fn g() { if true { use super::a::inner; } }",
        "fn g(x:crate::a::Exported) {}",
        "fn g() -> impl Sized + use<> { <super::a::Exported>::new() }",
        "fn g() { vec![super::a::inner::f::<u8>()]; }",
        "macro_rules! m { () => { $crate::a::inner::f() } }",
        "macro_rules! m { () => { use $crate::{a::Exported}; } }",
        "mod nested { use super::super::a::Exported; }",
        "use crate::Exported;",
        "use super::Renamed;",
        "use crate::Globbed;",
        "fn g() { crate::shortcut::f(); }",
        "use crate as root; fn g(_: root::Exported) {}",
        "use super::*; fn g(_: Exported) {}",
        "#[cfg(not(test))] mod real { use crate::a; }",
        "#[cfg(test)] fn helper() {} mod real { use crate::a; }",
        "#[cfg(test)] use std::fmt; mod real { use crate::a; }",
        "#[cfg(test)] mod tests {} use crate::a;",
    ] {
        assert_eq!(with_b(text), ["import cycle of a, b"], "{text}");
    }
}

#[test]
fn what_imports_nothing_closes_no_cycle() {
    for text in [
        "// use crate::a;\n/* crate::a /* nested */ crate::a */",
        "/// See [`crate::a`].\nconst S: [&str; 2] = [\"crate::a\", r#\"\" crate::a\"#];",
        "use crate::{Debug, Harmless, Own};",
        "use other::a::Exported; use ::a::inner;",
        "fn g(a: u8) -> u8 { a }",
        "use super::*; fn g(_: Own) {}",
        "use super::*; struct Exported; fn g(_: Exported) {}",
        "#[cfg(test)] mod tests { use crate::a; }",
        "#[cfg(all(test, unix))] #[allow(unused)] pub(crate) mod checks { use crate::a; }",
    ] {
        assert_eq!(with_b(text), [""; 0], "{text}");
    }
}

#[test]
fn a_cycle_is_reported_in_its_own_folder_with_its_imports() {
    let files = [
        ("lib.rs", "mod top; #[cfg(test)] mod tests;"),
        ("tests/x.rs", "use super::y;"),
        ("tests/y.rs", "use super::x;"),
        ("top.rs", "pub use x::X;"),
        ("top/x.rs", "use super::y::Y; use super::leaf;"),
        ("top/y/mod.rs", ""),
        ("top/y/deep.rs", "\nuse crate::top::z::Z;"),
        ("top/z.rs", "use super::X;"),
        ("top/leaf.rs", ""),
        ("top/user.rs", "use super::{x, y, z};"),
    ];
    let expected = "import cycle of top::x, top::y, top::z
    src/top/x.rs:1: top::x uses top::y
    src/top/y/deep.rs:2: top::y uses top::z
    src/top/z.rs:1: top::z uses top::x";
    assert_eq!(check(&files, &[]), [expected]);
}

#[test]
fn a_folder_that_spans_layers_is_still_checked_inside() {
    let files = [
        ("lib.rs", ""),
        ("vector.rs", "use crate::backend::low;"),
        ("backend/mod.rs", ""),
        ("backend/low.rs", "use super::high;"),
        ("backend/high.rs", "use super::low; use crate::vector;"),
    ];
    let inner = "import cycle of backend::high, backend::low";
    assert_eq!(
        headings(&files, &[]),
        ["import cycle of backend, vector", inner]
    );
    assert_eq!(
        headings(&files, &[("backend", &Rule::SpansLayers)]),
        [inner]
    );
}

#[test]
fn forbidden_modules_and_names_are_found_behind_re_exports() {
    let rules = [
        ("generic", &Rule::NoModules(&["words"])),
        ("generic", &Rule::NoNames(&["fft", "Isa"])),
    ];
    for (text, forbidden) in [
        ("use crate::ops::Ops; // Isa", None),
        ("#[cfg(test)] mod tests { use crate::words::Isa; }", None),
        ("use crate::words;", Some("words")),
        ("use crate::ops::Word;", Some("words")),
        ("fn f() { ::fft::run(); }", Some("fft")),
        ("use crate::FftError;", Some("fft")),
        ("fn f<T: simd::Isa>() {}", Some("Isa")),
        ("fn f(_: crate::Cpu) {}", Some("Isa")),
    ] {
        let files = [
            (
                "lib.rs",
                "pub use {fft::Error as FftError, simd::Isa as Cpu};",
            ),
            ("generic/mod.rs", ""),
            ("generic/gcd.rs", text),
            ("ops.rs", "pub trait Ops {} pub use crate::words::Word;"),
            ("words.rs", "use simd::Isa; pub struct Word;"),
        ];
        let message = |name| format!("src/generic/gcd.rs:1: `generic` may not use `{name}`");
        assert_eq!(
            check(&files, &rules),
            Vec::from_iter(forbidden.map(message)),
            "{text}"
        );
    }
}

#[test]
fn a_rule_on_a_missing_module_fails() {
    let faults = check(&[("lib.rs", "")], &[("a", &Rule::NoModules(&["b"]))]);
    let message = |name| format!("a rule names `{name}`, which is no module");
    assert_eq!(faults, ["b", "a"].map(message));
}
