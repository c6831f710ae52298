//! `cargo xtask test-isa`: the libraries' tests, optimised, on a CPU of each instruction set,
//! and on a 32-bit target.

mod bochs;
mod cross;
mod tally;

use std::env::consts::{ARCH, OS};
use std::path::Path;
use std::thread;
use std::time::Instant;

use anyhow::{Result, ensure};
use clap::ValueEnum;
use xshell::{Shell, cmd};

use crate::debian::{self, Missing, Package};
use crate::optimised::{self, Build};
use crate::workspace;
use cross::Toolchain;
use tally::Tally;

const QEMU_X86: Package = Package::Program("qemu-user", "qemu-x86_64");
const NO_AVX512: &str = "this CPU lacks it; `cargo xtask test-isa --install avx512` runs Bochs";

#[derive(clap::Args)]
pub struct Options {
    /// The instruction sets to test [default: all, but avx512 only if this CPU or Intel SDE can run it]
    #[arg(value_name = "ISA")]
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
    /// The portable code with 32-bit pointers
    I686,
}

impl Level {
    fn name(self) -> String {
        let value = self.to_possible_value().expect("no level is hidden");
        value.get_name().into()
    }

    /// What the library must detect.
    fn detected(self) -> String {
        match self {
            Self::I686 => Self::Portable.name(),
            _ => self.name(),
        }
    }

    /// QEMU's CPUs that must be found to have this level. The tests run on the first; the others
    /// have some of the next level's features, but not all.
    fn qemu_models(self) -> &'static [&'static str] {
        match self {
            Self::Portable => &["qemu64"],
            Self::Sse42 => &["Nehalem", "SandyBridge", "Haswell,-fma"],
            // Without the features that QEMU lacks, of which it would warn for every thread.
            Self::Avx2 => &["Haswell,-pcid,-x2apic,-tsc-deadline,-hle,-invpcid,-rtm"],
            Self::Avx512 | Self::Neon | Self::I686 => &[],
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

/// How the tests of one level ended.
enum Outcome {
    /// The counts, and the machine.
    Ran(Tally, String),
    /// Left out by choice, which is no failure.
    Waived,
    Stopped(anyhow::Error),
}

pub fn run(sh: &Shell, options: Options) -> Result<()> {
    let levels = match options.levels.as_slice() {
        [] => Level::value_variants(),
        chosen => chosen,
    };
    // Only one installation can run at a time. The levels then build and run side by side.
    let setups: Vec<_> = (levels.iter().map(|&level| prepare(sh, level, &options))).collect();
    let outcomes: Vec<(Outcome, u64)> = thread::scope(|scope| {
        let start = |(&level, setup)| {
            scope.spawn(move || {
                let start = Instant::now();
                let outcome = test_level(level, setup).unwrap_or_else(Outcome::Stopped);
                (outcome, start.elapsed().as_secs())
            })
        };
        let threads: Vec<_> = levels.iter().zip(setups).map(start).collect();
        threads
            .into_iter()
            .map(|t| t.join().expect("no panic"))
            .collect()
    });
    report(levels, outcomes)
}

/// Prints each level's outcome and seconds, and fails unless each passed or was waived.
fn report(levels: &[Level], outcomes: Vec<(Outcome, u64)>) -> Result<()> {
    let mut table = format!(
        "\n{:<10}{:<9}{:>5}{:>9}  on\n",
        "ISA", "result", "tests", "seconds"
    );
    let mut total = Tally::default();
    let mut faults = 0;
    for (level, (outcome, seconds)) in levels.iter().zip(outcomes) {
        let none = Tally::default();
        let (result, tally, remark) = match &outcome {
            Outcome::Ran(tally, on) if tally.failed == 0 => ("passed", *tally, on.clone()),
            Outcome::Ran(tally, on) => ("failed", *tally, format!("{} on {on}", tally.failed)),
            Outcome::Waived => ("skipped", none, NO_AVX512.into()),
            Outcome::Stopped(error) if error.is::<Missing>() => {
                ("skipped", none, error.to_string())
            }
            Outcome::Stopped(error) => ("failed", none, format!("{error:#}")),
        };
        let name = level.name();
        table += &format!(
            "{name:<10}{result:<9}{:>5}{seconds:>9}  {remark}\n",
            tally.passed
        );
        faults += usize::from(result != "passed" && !matches!(outcome, Outcome::Waived));
        total += tally;
    }
    print!("{} passed, {} failed\n{table}", total.passed, total.failed);
    ensure!(
        faults == 0,
        "{faults} of {} instruction sets did not pass",
        levels.len()
    );
    Ok(())
}

/// What builds a level's tests and what runs them, or `None` if the level is left out.
type Setup = Option<(Toolchain, Machine)>;

fn prepare(sh: &Shell, level: Level, options: &Options) -> Result<Setup> {
    let here = |machine| Ok(Some((Toolchain::HOST, machine)));
    if level == Level::Neon && ARCH == "aarch64" {
        return here(Machine::runner(&[]));
    }
    if (ARCH, OS) != ("x86_64", "linux") {
        return Err(Missing("the emulators need Linux on x86-64".into()).into());
    }
    match level {
        Level::Portable | Level::Sse42 | Level::Avx2 => {
            debian::require(sh, &[QEMU_X86], options.install)?;
            here(Machine::Runner(qemu(level.qemu_models()[0])))
        }
        Level::Avx512 => {
            // The probe needs a build, so skip it when --bochs decides anyway.
            let has_avx512 = !options.bochs && detect_here(sh)? == level.name();
            match avx512_route(options, has_avx512, debian::has_program("sde64")) {
                Avx512Route::ThisCpu => here(Machine::runner(&[])),
                Avx512Route::Sde => here(Machine::runner(&["sde64", "-icx", "--"])),
                Avx512Route::Bochs => {
                    bochs::require(sh, options.install)?;
                    here(Machine::Bochs)
                }
                Avx512Route::Skipped => Ok(None),
            }
        }
        Level::Neon => {
            let toolchain = cross::AARCH64.toolchain(sh, options.install)?;
            Ok(Some((toolchain, Machine::runner(&["qemu-aarch64"]))))
        }
        Level::I686 => {
            let toolchain = cross::I686.toolchain(sh, options.install)?;
            // Not every kernel runs 32-bit programs. Their loader shows whether this one does.
            let loader = cmd!(sh, "/usr/i686-linux-gnu/lib/ld-linux.so.2 --version");
            let runner: &[&str] = if loader.output().is_ok() {
                &[]
            } else {
                &["qemu-i386"]
            };
            Ok(Some((toolchain, Machine::runner(runner))))
        }
    }
}

/// Where the tests of AVX-512 run.
#[derive(Debug, PartialEq)]
enum Avx512Route {
    ThisCpu,
    Sde,
    Bochs,
    Skipped,
}

fn avx512_route(options: &Options, has_avx512: bool, has_sde: bool) -> Avx512Route {
    if options.bochs {
        Avx512Route::Bochs
    } else if has_avx512 {
        Avx512Route::ThisCpu
    } else if has_sde {
        Avx512Route::Sde
    } else if options.levels.is_empty() {
        // Bochs is too slow for every run, so it runs only on request.
        Avx512Route::Skipped
    } else {
        Avx512Route::Bochs
    }
}

fn test_level(level: Level, setup: Result<Setup>) -> Result<Outcome> {
    let Some((toolchain, machine)) = setup? else {
        return Ok(Outcome::Waived);
    };
    let sh = workspace::shell()?;
    let build = optimised::build(toolchain.cargo(&sh))?;
    let tally = run_tests(&sh, level, &build, &machine)?;
    Ok(Outcome::Ran(tally, machine.name()))
}

fn run_tests(sh: &Shell, level: Level, build: &Build, machine: &Machine) -> Result<Tally> {
    let expect = |detected: &str, cpu: &str| {
        let name = level.detected();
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
            let runs = build
                .tests
                .iter()
                .map(|test| tally::run(sh, &level.name(), runner, test));
            runs.collect::<Result<_>>()?
        }
        Machine::Bochs => bochs::run(build, |detected| expect(detected, "Bochs"))?,
    };
    tally::sum(&runs)
}

fn qemu(model: &str) -> Vec<String> {
    ["qemu-x86_64", "-cpu", model].map(String::from).into()
}

fn detect_here(sh: &Shell) -> Result<String> {
    detect(sh, &[], &optimised::build(cmd!(sh, "cargo"))?.probe)
}

fn detect(sh: &Shell, runner: &[String], probe: &Path) -> Result<String> {
    // QEMU warns of each feature of the model that it lacks.
    Ok(cmd!(sh, "env {runner...} {probe}").ignore_stderr().read()?)
}

#[cfg(test)]
mod tests {
    use super::Avx512Route::{Bochs, Sde, Skipped, ThisCpu};
    use super::*;

    /// The routes on a machine with AVX-512 and SDE, with AVX-512 alone, with SDE alone, and with neither.
    fn routes(levels: &[Level], bochs: bool) -> [Avx512Route; 4] {
        let options = Options {
            levels: levels.into(),
            install: false,
            bochs,
        };
        [(true, true), (true, false), (false, true), (false, false)]
            .map(|(has_avx512, has_sde)| avx512_route(&options, has_avx512, has_sde))
    }

    #[test]
    fn a_run_of_all_levels_skips_avx512_rather_than_boot_bochs() {
        assert_eq!(routes(&[], false), [ThisCpu, ThisCpu, Sde, Skipped]);
    }

    #[test]
    fn avx512_by_name_falls_back_on_bochs() {
        assert_eq!(
            routes(&[Level::Avx512], false),
            [ThisCpu, ThisCpu, Sde, Bochs]
        );
    }

    #[test]
    fn the_bochs_flag_overrides_every_other_route() {
        for levels in [&[][..], &[Level::Avx512]] {
            assert_eq!(routes(levels, true), [Bochs, Bochs, Bochs, Bochs]);
        }
    }
}
