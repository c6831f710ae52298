//! `cargo xtask check-release`: what users wrote for the release still builds, and gives its results.
//!
//! The released examples and manual are compiled straight against the optimised libraries that the
//! other checks share, so no library is built again.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use xshell::{Shell, cmd};

use crate::bench_tables::with_release;
use crate::optimised::{self, Build};
use crate::{released, workspace};

/// For each example, a command line after `$ `, and lines that the release printed for it.
const TRANSCRIPT: &str = "xtask/samples/released_examples.txt";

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
    let paths = released::list(sh, &["README.md", "crates", "docs"])?;
    let _inside = sh.push_dir(workspace::scratch(sh, "check-release")?);
    check_manual(sh, &paths, &flags)?;
    check_examples(sh, &paths, &flags, &transcript)
}

fn compiler_flags(build: &Build) -> Result<Vec<String>> {
    let dependencies = workspace::target().join("release/deps");
    let mut flags = vec![
        "--edition=2024".into(),
        format!("-Ldependency={}", dependencies.display()),
    ];
    // The release spoke of two versions of num-bigint, and its examples use this one.
    let mut others = build.dependencies.iter();
    let num_bigint = others.find(|rlib| rlib.package.starts_with("num-bigint-0.5"));
    let num_bigint = num_bigint.context("num-bigint 0.5 was not built")?;
    flags.push(format!("--extern=num_bigint={}", num_bigint.path.display()));
    for library in &build.libraries {
        let name = library.package.replace('-', "_");
        flags.push(format!("--extern={name}={}", library.path.display()));
    }
    Ok(flags)
}

/// Runs the snippets of every page as doctests. They assert their own results.
fn check_manual(sh: &Shell, paths: &[String], flags: &[String]) -> Result<()> {
    let mut source = String::new();
    let mut snippets = 0;
    for path in paths.iter().filter(|path| path.ends_with(".md")) {
        let page = released::read(sh, path)?;
        snippets += page.matches("```rust\n").count();
        sh.write_file(path, page)?;
        let module = path.replace(['/', '-', '.'], "_").to_lowercase();
        source += &format!("#[doc = include_str!({path:?})]\nmod {module} {{}}\n");
    }
    sh.write_file("manual.rs", source)?;
    let rustdoc = cmd!(sh, "rustdoc --test manual.rs {flags...}");
    let output = rustdoc.ignore_status().read()?;
    ensure!(
        snippets > 0 && output.contains(&format!("ok. {snippets} passed; 0 failed")),
        "not all {snippets} snippets of the released manual pass:\n{output}"
    );
    println!("The {snippets} snippets of the released manual pass.");
    Ok(())
}

/// Compiles the examples as modules of one program, so that their generic code is compiled once.
fn check_examples(sh: &Shell, paths: &[String], flags: &[String], transcript: &str) -> Result<()> {
    const ENTRY: &str =
        "pub fn run() -> std::process::ExitCode { std::process::Termination::report(main()) }";
    let mut modules = String::new();
    let mut arms = String::new();
    let mut names = Vec::new();
    for path in paths.iter().filter(|path| path.contains("/examples/")) {
        let name = Path::new(path).file_stem().unwrap_or_default().display();
        sh.write_file(format!("{name}.rs"), released::read(sh, path)? + ENTRY)?;
        modules += &format!("mod {name};\n");
        arms += &format!("\"{name}\" => {name}::run(),\n");
        names.push(name.to_string());
    }
    let choice = format!("match env(\"EXAMPLE\").unwrap().as_str() {{\n{arms}_ => panic!(),\n}}");
    let main =
        format!("use std::env::var as env;\nfn main() -> std::process::ExitCode {{\n{choice}\n}}");
    sh.write_file("examples.rs", modules + &main)?;
    let rustc = cmd!(sh, "rustc -Copt-level=1 examples.rs {flags...}");
    rustc
        .quiet()
        .run()
        .context("the released examples do not build")?;

    let program = sh.current_dir().join("examples");
    for name in &names {
        let mut runs = transcript.split("\n$ ");
        let run = runs.find(|run| run.split_whitespace().next() == Some(name));
        let mut lines = run
            .with_context(|| format!("{TRANSCRIPT} lacks {name}"))?
            .lines();
        let arguments = lines.next().unwrap_or_default().split(' ').skip(1);
        let output = cmd!(sh, "{program} {arguments...}")
            .env("EXAMPLE", name)
            .output();
        let output = output.with_context(|| format!("the released example {name} fails"))?;
        let output = String::from_utf8_lossy(&output.stdout);
        for line in lines.filter(|line| !line.is_empty()) {
            ensure!(
                output.lines().any(|printed| printed == line),
                "the released example {name} no longer prints `{line}`:\n{output}"
            );
        }
    }
    println!("The {} released examples give their results.", names.len());
    Ok(())
}
