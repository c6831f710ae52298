//! `cargo xtask check-release`: code written for any release still builds, and gives its results.
//!
//! The released examples and manuals are compiled directly against the optimised libraries that the
//! other checks share, so no library is built again. What several releases share is checked once.

use std::collections::HashSet;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::bench_tables::with_release;
use crate::optimised::{self, Build};
use crate::released::{RELEASES, Release};
use crate::workspace;

/// For each example, a command line after `$ `, and lines that it must print.
const TRANSCRIPT: &str = "xtask/samples/released_examples.txt";

/// The other crates that the examples and the manuals name, and the start of each one's version.
const DEPENDENCIES: [(&str, &str); 2] = [("num-bigint", "0.5."), ("rayon", "1.")];

#[derive(clap::Args)]
pub struct Options {
    /// Checks instead that `bench-tables --released --peers` compiles
    #[arg(long)]
    benches: bool,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    if options.benches {
        let clippy = with_release::cargo(sh, "clippy", true, "default,threads")?;
        return Ok(clippy.args(["--", "-D", "warnings"]).run()?);
    }
    let flags = compiler_flags(&optimised::build(cmd!(sh, "cargo"))?)?;
    let transcript = sh.read_file(TRANSCRIPT)?;
    let pages = released_files(sh, |path| path.ends_with(".md"))?;
    let examples = released_files(sh, |path| path.contains("/examples/"))?;
    let _inside = sh.push_dir(workspace::scratch(sh, "check-release")?);
    check_manuals(sh, &pages, &flags)?;
    check_examples(sh, &examples, &flags, &transcript)
}

fn compiler_flags(build: &Build) -> Result<Vec<String>> {
    let folder = workspace::target().join("release/deps");
    let mut flags = vec![
        "--edition=2024".into(),
        format!("-Ldependency={}", folder.display()),
    ];
    for (name, version) in DEPENDENCIES {
        let package = format!("{name}-{version}");
        let rlib = (build.dependencies.iter()).find(|rlib| rlib.package.starts_with(&package));
        let rlib = rlib.with_context(|| format!("{package}* was not built"))?;
        flags.push(workspace::extern_flag(name, &rlib.path));
    }
    let libraries = build.libraries.iter();
    flags.extend(libraries.map(|rlib| workspace::extern_flag(&rlib.package, &rlib.path)));
    Ok(flags)
}

struct File {
    release: &'static Release,
    path: String,
    text: String,
}

impl File {
    fn stem(&self) -> &str {
        let stem = Path::new(&self.path).file_stem();
        stem.and_then(|stem| stem.to_str()).unwrap_or_default()
    }

    /// An identifier that no other file has.
    fn module(&self) -> String {
        let name = format!("{}_{}", self.path, self.release);
        name.replace(['/', '-', '.'], "_").to_lowercase()
    }
}

/// The selected files of every release, except those that an earlier release had unchanged.
fn released_files(sh: &Shell, is_selected: fn(&str) -> bool) -> Result<Vec<File>> {
    let mut files: Vec<File> = Vec::new();
    for release in RELEASES {
        let paths = release.list(sh, &["README.md", "crates", "docs"])?;
        for path in paths.into_iter().filter(|path| is_selected(path)) {
            let text = release.read(sh, &path)?;
            if files.iter().all(|file| file.text != text) {
                files.push(File {
                    release,
                    path,
                    text,
                });
            }
        }
    }
    Ok(files)
}

/// Runs each distinct snippet as a doctest. The snippets assert their own results.
fn check_manuals(sh: &Shell, pages: &[File], flags: &[String]) -> Result<()> {
    let mut seen = HashSet::new();
    let mut source = String::new();
    for page in pages {
        let blocks = page.text.split("```rust\n").skip(1);
        let snippets = blocks.filter_map(|block| block.split("```").next());
        let new = snippets.filter(|&snippet| seen.insert(snippet));
        let docs: String = new.map(|code| format!("```\n{code}```\n\n")).collect();
        source += &format!("#[doc = {docs:?}]\nmod {} {{}}\n", page.module());
    }
    sh.write_file("manual.rs", source)?;
    let rustdoc = cmd!(sh, "rustdoc --test manual.rs {flags...}");
    let output = rustdoc.ignore_status().read()?;
    let count = seen.len();
    ensure!(
        count > 0 && output.contains(&format!("ok. {count} passed; 0 failed")),
        "not all {count} snippets of the released manuals pass:\n{output}"
    );
    println!("The {count} snippets of the released manuals pass.");
    Ok(())
}

fn check_examples(sh: &Shell, examples: &[File], flags: &[String], transcript: &str) -> Result<()> {
    build_examples(sh, examples, flags)?;
    let program = sh.current_dir().join("examples");
    for example in examples {
        let (name, release) = (example.stem(), example.release);
        let find = |key: &str| {
            let mut runs = transcript.split("\n$ ");
            runs.find(|run| run.split_whitespace().next() == Some(key))
        };
        let run = find(&format!("{name}@{release}")).or_else(|| find(name));
        let mut lines = run
            .with_context(|| format!("{TRANSCRIPT} lacks {name}"))?
            .lines();
        let arguments = lines.next().unwrap_or_default().split(' ').skip(1);
        let output = cmd!(sh, "{program} {arguments...}")
            .env("EXAMPLE", example.module())
            .output();
        let output = output.with_context(|| format!("the example {name} of {release} fails"))?;
        let output = String::from_utf8_lossy(&output.stdout);
        for line in lines.filter(|line| !line.is_empty()) {
            ensure!(
                output.lines().any(|printed| printed == line),
                "the example {name} of {release} no longer prints `{line}`:\n{output}"
            );
        }
    }
    let count = examples.len();
    println!("The {count} released examples give their results.");
    Ok(())
}

/// Compiles the examples as modules of one program, so that their generic code is compiled once.
/// The variable `EXAMPLE` names the module to run.
fn build_examples(sh: &Shell, examples: &[File], flags: &[String]) -> Result<()> {
    const ENTRY: &str =
        "pub fn run() -> std::process::ExitCode { std::process::Termination::report(main()) }";
    let mut modules = String::new();
    let mut arms = String::new();
    for example in examples {
        let module = example.module();
        sh.write_file(format!("{module}.rs"), example.text.clone() + ENTRY)?;
        modules += &format!("mod {module};\n");
        arms += &format!("\"{module}\" => {module}::run(),\n");
    }
    let choice = format!("match env(\"EXAMPLE\").unwrap().as_str() {{\n{arms}_ => panic!(),\n}}");
    let main =
        format!("use std::env::var as env;\nfn main() -> std::process::ExitCode {{\n{choice}\n}}");
    sh.write_file("examples.rs", modules + &main)?;
    let rustc = cmd!(sh, "rustc -Copt-level=1 examples.rs {flags...}").quiet();
    rustc.run().context("the released examples do not build")
}
