//! `cargo xtask check-kernels`: no release kernel calls an intrinsic, `fma` or `floor`.
//!
//! A helper that is not inlined leaves its kernel's target features. Its intrinsics then become
//! calls, and its `mul_add` goes to the C library, while every test still passes. Each function has
//! a section of its own in an rlib, so the relocations give the call graph of the machine code.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{self, Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustc_demangle::demangle;
use xshell::{Shell, cmd};

use crate::debian::{self, Package};
use crate::optimised::{self, Build};
use crate::workspace;

/// The functions that enter a kernel are here.
const DISPATCH: &str = "modsimd_simd::backend::dispatch::";
/// The intrinsics, and the back ends' wrappers around them.
const PRIMITIVES: [&str; 2] = ["core::core_arch::", "modsimd_simd::backend::x86::"];
const MATH: [&str; 8] = [
    "fma",
    "floor",
    "ceil",
    "trunc",
    "round",
    "roundeven",
    "rint",
    "nearbyint",
];

/// For each function, by its mangled name, the symbols that it refers to.
type Graph = BTreeMap<String, BTreeSet<String>>;

#[derive(clap::Args)]
pub struct Options {
    /// Optimised rlibs that are already built [default: builds the five libraries]
    rlibs: Vec<PathBuf>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    // AArch64 has NEON, `fma` and `floor` in its baseline, and so has no such fault.
    ensure!(cfg!(target_arch = "x86_64"), "this check is for x86-64");
    debian::require(sh, &[Package::Program("binutils", "readelf")], false)?;
    let mut rlibs = options.rlibs;
    if rlibs.is_empty() {
        let build = optimised::build(cmd!(sh, "cargo"))?;
        check_sample_fails(sh, &build)?;
        rlibs.push(build_sample(sh, &build, "sound_kernel")?);
        rlibs.extend(build.libraries.into_iter().map(|library| library.path));
    }

    let mut graph = Graph::new();
    for rlib in rlibs {
        graph.append(&mut read_graph(sh, &path::absolute(rlib)?)?);
    }
    let kernels = graph.keys().filter(|name| is_entry(name)).count();
    ensure!(kernels > 0, "found no kernel under {DISPATCH}");
    let faults = faults(&graph);
    for (caller, callee) in &faults {
        eprintln!("{caller}\n    calls {callee}");
    }
    ensure!(
        faults.is_empty(),
        "{} calls should have been inlined",
        faults.len()
    );
    println!("{kernels} kernels, and no call to an intrinsic, fma or floor.");
    Ok(())
}

/// Compiles a sample as a user's crate would be, and returns its rlib.
fn build_sample(sh: &Shell, build: &Build, name: &str) -> Result<PathBuf> {
    let mut libraries = build.libraries.iter();
    let simd = libraries.find(|library| library.package == "modsimd-simd");
    let simd = &simd.context("modsimd-simd was not built")?.path;
    let dependencies = workspace::target().join("release/deps");
    let rlib = workspace::scratch(sh, name)?.join("libsample.rlib");
    let sample = format!("xtask/samples/{name}.rs");
    cmd!(sh, "rustc -O --edition 2024 --crate-type rlib {sample} -o {rlib} --extern modsimd_simd={simd} -L {dependencies}").quiet().run()?;
    Ok(rlib)
}

/// Guards against a compiler or a renaming that makes the check blind.
fn check_sample_fails(sh: &Shell, build: &Build) -> Result<()> {
    let faults = faults(&read_graph(sh, &build_sample(sh, build, "faulty_kernel")?)?);
    for expected in ["backend::x86::", "fma", "floor"] {
        let is_found = faults.iter().any(|(_, callee)| callee.contains(expected));
        ensure!(
            is_found,
            "the check misses the call to `{expected}` in its faulty sample"
        );
    }
    Ok(())
}

fn read_graph(sh: &Shell, rlib: &Path) -> Result<Graph> {
    let function = |name: &str| {
        let name = name
            .trim_start_matches(".text.")
            .trim_start_matches("unlikely.");
        // LLVM adds a suffix to a private function that it shares between object files.
        name.split(".llvm.").next().unwrap_or(name).to_owned()
    };
    let (mut graph, mut caller) = (Graph::new(), None);
    for line in cmd!(sh, "readelf --relocs --wide {rlib}").read()?.lines() {
        if line.starts_with("Relocation section") {
            let section = line.split('\'').nth(1).unwrap_or_default();
            caller = section.strip_prefix(".rela.text.").map(function);
            graph.extend(caller.clone().map(|name| (name, BTreeSet::new())));
        } else if let Some(callees) = caller.as_ref().and_then(|name| graph.get_mut(name))
            && let [_, _, kind, _, symbol, ..] = line.split_whitespace().collect::<Vec<_>>()[..]
            && kind.starts_with("R_")
        {
            callees.insert(function(symbol));
        }
    }
    Ok(graph)
}

/// Every call to a primitive, and every call to the C library's math that a kernel can reach.
fn faults(graph: &Graph) -> BTreeSet<(String, String)> {
    let mut reached = BTreeSet::new();
    let mut pending: Vec<&String> = graph.keys().filter(|name| is_entry(name)).collect();
    while let Some(name) = pending.pop() {
        if reached.insert(name) {
            pending.extend(graph.get(name).into_iter().flatten());
        }
    }
    let mut faults = BTreeSet::new();
    for (caller, callees) in graph {
        for callee in callees {
            let is_math = MATH.contains(&callee.strip_suffix('f').unwrap_or(callee));
            if is_primitive(callee) || is_math && reached.contains(caller) {
                faults.insert((readable(caller), readable(callee)));
            }
        }
    }
    faults
}

fn is_entry(symbol: &str) -> bool {
    let name = readable(symbol);
    name.contains(DISPATCH) && name.ends_with("::enter")
}

fn is_primitive(symbol: &str) -> bool {
    let name = readable(symbol);
    !is_entry(symbol) && PRIMITIVES.iter().any(|path| name.contains(path))
}

fn readable(symbol: &str) -> String {
    format!("{:#}", demangle(symbol))
}
