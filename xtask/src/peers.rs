//! `cargo xtask peers`: Cargo in `benches/peers`, with each peer's best build.

use std::path::{Path, PathBuf};

use anyhow::Result;
use xshell::{Cmd, Shell, cmd};

use crate::debian::{self, Package};
use crate::workspace;

pub const FOLDER: &str = "benches/peers";

/// The variables that configure the builds of GMP and FLINT, and the files that they name.
const TUNING: [(&str, &str); 2] = [
    ("CONFIG_SITE", "tuning/config.site"),
    ("MAKEFILES", "tuning/flint.mk"),
];

/// Variables that would replace the flags which the peers choose for this CPU.
const OVERRIDES: [&str; 3] = ["CC", "CFLAGS", "CPPFLAGS"];

const PACKAGES: &[Package] = &[
    Package::Program("g++", "g++"),
    Package::Program("make", "make"),
    Package::Program("m4", "m4"),
    Package::Program("autoconf", "autoconf"),
    Package::Program("automake", "automake"),
    Package::Program("libtool", "libtoolize"),
    Package::File("libntl-dev", "/usr/include/NTL/lzz_pX.h"),
    Package::File("libfftw3-dev", "/usr/include/fftw3.h"),
    Package::File(
        "libopenblas-serial-dev",
        "/usr/share/doc/libopenblas-serial-dev",
    ),
];

#[derive(clap::Args)]
pub struct Options {
    /// Installs missing system packages, on Debian and Ubuntu
    #[arg(long)]
    install: bool,
    /// Cargo's arguments. Always pass --release: each profile builds FLINT anew
    #[arg(required = true, trailing_var_arg = true, allow_hyphen_values = true)]
    arguments: Vec<String>,
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    debian::require(sh, PACKAGES, options.install)?;
    let _inside = sh.push_dir(FOLDER);
    Ok(cargo(sh)?.args(options.arguments).run()?)
}

/// Builds one of the package's programs, and returns the command that runs it.
pub fn program<'a>(sh: &'a Shell, name: &str, arguments: &[String]) -> Result<Cmd<'a>> {
    let _inside = sh.push_dir(FOLDER);
    cargo(sh)?
        .args(["build", "--release", "--bin", name])
        .args(arguments)
        .run()?;
    built_program(sh, name)
}

/// The command that runs a program which is already built with the peers.
pub fn built_program<'a>(sh: &'a Shell, name: &str) -> Result<Cmd<'a>> {
    const KERNEL: &str = "OPENBLAS_CORETYPE";
    let cpu = describe_cpu(&sh.read_file("/proc/cpuinfo")?);
    let kernel = blas_kernel(&cpu).filter(|_| sh.var_os(KERNEL).is_none());
    let program = sh.cmd(target()?.join("release").join(name));
    Ok(program.envs(kernel.map(|kernel| (KERNEL, kernel))))
}

/// The best kernel of OpenBLAS that this CPU can run. OpenBLAS itself goes by the model number, and
/// may take a kernel without AVX on a CPU that is newer than it is.
fn blas_kernel(cpu: &str) -> Option<&'static str> {
    let kernels = [
        ("SkylakeX", "avx512f avx512vl avx512dq avx512bw"),
        ("Zen", "avx2 fma AuthenticAMD"),
        ("Haswell", "avx2 fma"),
    ];
    let has = |need: &str| cpu.split_whitespace().any(|word| word == need);
    let best = (kernels.into_iter()).find(|(_, needs)| needs.split(' ').all(has));
    best.map(|(name, _)| name)
}

/// Cargo, in the environment that the peers need.
pub fn cargo(sh: &Shell) -> Result<Cmd<'_>> {
    debian::require(sh, PACKAGES, false)?;
    let target = target()?;
    clear_if_stale(sh, &target, &fingerprint(sh)?)?;
    let folder = workspace::root().join(FOLDER);
    let cargo = cmd!(sh, "cargo")
        .envs(TUNING.map(|(name, file)| (name, folder.join(file))))
        // GMP's crate would otherwise keep a copy of its own, which outlives a change of CPU.
        .env("GMP_MPFR_SYS_CACHE", target.join("gmp"))
        .env("CARGO_TARGET_DIR", target);
    Ok(OVERRIDES.into_iter().fold(cargo, Cmd::env_remove))
}

/// In the user's cache, so that a machine builds FLINT once.
pub fn target() -> Result<PathBuf> {
    Ok(workspace::cache()?.join("peers"))
}

/// The inputs of the peers' build that Cargo does not track: the CPU, the C compiler, and the
/// settings without their comments.
fn fingerprint(sh: &Shell) -> Result<String> {
    let mut text = describe_cpu(&sh.read_file("/proc/cpuinfo")?);
    text += &cmd!(sh, "gcc --version").read()?;
    for (_, file) in TUNING {
        let settings = sh.read_file(workspace::root().join(FOLDER).join(file))?;
        let lines = settings.split_inclusive('\n');
        text.extend(lines.filter(|line| !line.trim_start().starts_with('#')));
    }
    Ok(text)
}

/// The lines of `/proc/cpuinfo` that give the first core's model and features.
fn describe_cpu(info: &str) -> String {
    const KEYS: [&str; 6] = [
        "vendor_id",
        "cpu family",
        "model",
        "flags",
        "CPU part",
        "Features",
    ];
    let first_core = info.split("\n\n").next().unwrap_or_default();
    let lines = first_core.split_inclusive('\n');
    lines
        .filter(|line| KEYS.iter().any(|key| line.starts_with(key)))
        .collect()
}

/// Empties `target` unless it was built under the same `fingerprint`.
fn clear_if_stale(sh: &Shell, target: &Path, fingerprint: &str) -> Result<()> {
    let stamp = target.join("built-for.txt");
    if sh.read_file(&stamp).is_ok_and(|old| old == fingerprint) {
        return Ok(());
    }
    eprintln!("Building GMP and FLINT for this CPU takes about 10 minutes on two cores.");
    sh.remove_path(target)?;
    Ok(sh.write_file(stamp, fingerprint)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_blas_kernel_follows_the_features() {
        let wide = "GenuineIntel avx2 fma avx512f avx512dq avx512bw avx512vl";
        assert_eq!(blas_kernel(wide), Some("SkylakeX"));
        assert_eq!(
            blas_kernel("GenuineIntel avx2 fma avx512f"),
            Some("Haswell")
        );
        assert_eq!(blas_kernel("AuthenticAMD avx2 fma"), Some("Zen"));
        assert_eq!(blas_kernel("AuthenticAMD avx2 fma4"), None);
    }

    #[test]
    fn a_build_is_kept_only_for_the_same_cpu() {
        let sh = Shell::new().unwrap();
        let folder = sh.create_temp_dir().unwrap();
        let target = folder.path().join("peers");
        let library = target.join("libflint.a");
        let cpu = |mhz, flags| describe_cpu(&format!("cpu MHz\t: {mhz}\nflags\t: {flags}\n\n"));

        clear_if_stale(&sh, &target, &cpu(2600, "avx2 avx512f")).unwrap();
        sh.write_file(&library, "").unwrap();
        clear_if_stale(&sh, &target, &cpu(3700, "avx2 avx512f")).unwrap();
        assert!(library.exists());
        clear_if_stale(&sh, &target, &cpu(3700, "avx2")).unwrap();
        assert!(!library.exists());
    }
}
