//! `cargo xtask test-isa`: the libraries' tests, optimised, on a CPU of each level.

mod bochs;
mod neon;
mod tally;

use std::env::consts::{ARCH, OS};
use std::path::Path;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::debian::{self, Package};
use crate::release::{self, Build};
use tally::Tally;

const QEMU_X86: Package = Package::Program("qemu-user", "qemu-x86_64");

#[derive(clap::Args)]
pub struct Options {
    /// The levels to test [default: all five]
    levels: Vec<Level>,
    /// Fetches missing emulators and cross tools, on Debian and Ubuntu
    #[arg(long)]
    install: bool,
    /// Runs AVX-512 under Bochs even if this CPU or Intel SDE could run it
    #[arg(long)]
    bochs: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Level {
    Portable,
    #[value(name = "sse4.2", alias = "sse42")]
    Sse42,
    Avx2,
    #[value(alias = "avx-512")]
    Avx512,
    Neon,
}

impl Level {
    /// As the library prints it.
    fn name(self) -> String {
        let value = self.to_possible_value().expect("no level is hidden");
        value.get_name().into()
    }

    /// QEMU's CPUs that must be found to have this level. The tests run on the first; the others
    /// have some of the next level's features, but not all.
    fn qemu_models(self) -> &'static [&'static str] {
        match self {
            Self::Portable => &["qemu64"],
            Self::Sse42 => &["Nehalem", "SandyBridge", "Haswell,-fma"],
            // Without the features that QEMU lacks, of which it would warn for every thread.
            Self::Avx2 => &["Haswell,-pcid,-x2apic,-tsc-deadline,-hle,-invpcid,-rtm"],
            Self::Avx512 | Self::Neon => &[],
        }
    }
}

/// What runs a level's programs.
enum Machine {
    /// The words that go before a program on the command line; none for this CPU.
    Runner(Vec<String>),
    Bochs,
}

impl Machine {
    fn runner(words: &[&str]) -> Self {
        Self::Runner(words.iter().map(|&word| word.into()).collect())
    }

    fn name(&self) -> String {
        match self {
            Self::Runner(words) if words.is_empty() => "this CPU".into(),
            Self::Runner(words) => words.join(" "),
            Self::Bochs => "Bochs, Tiger Lake".into(),
        }
    }
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let levels = match options.levels.as_slice() {
        [] => Level::value_variants(),
        chosen => chosen,
    };
    let mut table = format!(
        "\n{:<10}{:<9}{:>5}{:>9}  on\n",
        "level", "result", "tests", "seconds"
    );
    let (mut passed, mut total) = (0, Tally::default());
    for &level in levels {
        eprintln!("== {}", level.name());
        let start = Instant::now();
        let (result, tally, remark) = test_level(sh, level, &options);
        let (name, count, seconds) = (level.name(), tally.passed, start.elapsed().as_secs());
        table += &format!("{name:<10}{result:<9}{count:>5}{seconds:>9}  {remark}\n");
        passed += usize::from(result == "passed");
        total += tally;
    }
    print!("{} passed, {} failed\n{table}", total.passed, total.failed);
    ensure!(
        passed == levels.len(),
        "only {passed} of {} levels passed",
        levels.len()
    );
    Ok(())
}

/// The word for the table, the counts, and the machine or what went wrong.
fn test_level(sh: &Shell, level: Level, options: &Options) -> (&'static str, Tally, String) {
    let (build, machine) = match prepare(sh, level, options) {
        Ok(prepared) => prepared,
        Err(error) if error.is::<debian::Missing>() => {
            return ("skipped", Tally::default(), error.to_string());
        }
        Err(error) => return ("failed", Tally::default(), format!("{error:#}")),
    };
    match run_tests(sh, level, &build, &machine) {
        Ok(tally) if tally.failed == 0 => ("passed", tally, machine.name()),
        Ok(tally) => (
            "failed",
            tally,
            format!("{} failed on {}", tally.failed, machine.name()),
        ),
        Err(error) => ("failed", Tally::default(), format!("{error:#}")),
    }
}

fn prepare(sh: &Shell, level: Level, options: &Options) -> Result<(Build, Machine)> {
    let build_here = || release::build(cmd!(sh, "cargo"));
    if level == Level::Neon && ARCH == "aarch64" {
        return Ok((build_here()?, Machine::runner(&[])));
    }
    if (ARCH, OS) != ("x86_64", "linux") {
        return Err(debian::Missing("the emulators need Linux on x86-64".into()).into());
    }
    match level {
        Level::Neon => {
            let build = release::build(neon::cargo(sh, options.install)?)?;
            Ok((build, Machine::runner(neon::RUNNER)))
        }
        Level::Avx512 => {
            let build = build_here()?;
            if !options.bochs && detect(sh, &[], &build.probe)? == level.name() {
                return Ok((build, Machine::runner(&[])));
            }
            if !options.bochs && debian::has_program("sde64") {
                return Ok((build, Machine::runner(&["sde64", "-icx", "--"])));
            }
            bochs::require(sh, options.install)?;
            Ok((build, Machine::Bochs))
        }
        _ => {
            debian::require(sh, &[QEMU_X86], options.install)?;
            Ok((build_here()?, Machine::Runner(qemu(level.qemu_models()[0]))))
        }
    }
}

fn run_tests(sh: &Shell, level: Level, build: &Build, machine: &Machine) -> Result<Tally> {
    let expect = |detected: &str, cpu: &str| {
        let name = level.name();
        ensure!(
            detected == name,
            "{cpu} was detected as `{detected}`, not {name}"
        );
        Ok(())
    };
    for model in level.qemu_models().iter().skip(1) {
        expect(&detect(sh, &qemu(model), &build.probe)?, model)?;
    }
    let runs = match machine {
        Machine::Runner(runner) => {
            expect(&detect(sh, runner, &build.probe)?, &machine.name())?;
            let runs = build.tests.iter().map(|test| tally::run(sh, runner, test));
            runs.collect::<Result<_>>()?
        }
        Machine::Bochs => bochs::run(build, |detected| expect(detected, "Bochs"))?,
    };
    tally::sum(&runs)
}

fn qemu(model: &str) -> Vec<String> {
    ["qemu-x86_64", "-cpu", model].map(String::from).into()
}

fn detect(sh: &Shell, runner: &[String], probe: &Path) -> Result<String> {
    // QEMU warns of each feature of the model that it lacks.
    Ok(cmd!(sh, "env {runner...} {probe}").ignore_stderr().read()?)
}
