//! Compiles the C and C++ shims, and the Rust peers with the flags that suit them.

use std::env;
use std::path::PathBuf;
use std::process::Command;

fn main() {
    println!("cargo::rerun-if-changed=shims");
    cc::Build::new()
        .file("shims/flint.c")
        .include(variable("DEP_FLINT_INCLUDE_DIR"))
        .include(variable("DEP_GMP_INCLUDE_DIR"))
        .flag_if_supported("-march=native")
        .warnings(false)
        .compile("flint_shim");
    cc::Build::new()
        .cpp(true)
        .file("shims/ntl.cpp")
        .warnings(false)
        .compile("ntl_shim");
    println!("cargo::rustc-link-lib=ntl");
    println!("cargo::rustc-link-lib=fftw3");
    println!("cargo::rustc-link-lib=openblas");
    build_native();
}

/// Plonky3 is vectorised only with `target-cpu=native`, which modsimd must not get. Cargo has no
/// flags per package, so the Rust peers are a shared library from a Cargo run of their own.
fn build_native() {
    for input in ["src", "Cargo.toml", "Cargo.lock"] {
        println!("cargo::rerun-if-changed=native/{input}");
    }
    // Beside the profile's folder, so that every feature set and clippy share one build.
    let out = variable("OUT_DIR");
    let target = out
        .ancestors()
        .nth(4)
        .expect("a target folder")
        .join("native");
    let status = Command::new(variable("CARGO"))
        .args(["build", "--release", "--manifest-path", "native/Cargo.toml"])
        .env("CARGO_TARGET_DIR", &target)
        .env("CARGO_ENCODED_RUSTFLAGS", "-Ctarget-cpu=native")
        .env_remove("RUSTC_WORKSPACE_WRAPPER")
        .status()
        .expect("cargo runs");
    assert!(status.success(), "the Rust peers did not build");
    let folder = target.join("release");
    println!("cargo::rustc-link-search=native={}", folder.display());
    println!("cargo::rustc-link-lib=dylib=native_peers");
    println!("cargo::rustc-link-arg=-Wl,-rpath,{}", folder.display());
}

fn variable(name: &str) -> PathBuf {
    env::var_os(name).expect(name).into()
}
