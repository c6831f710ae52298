//! Runs test programs, and counts what they say passed.

use std::ops::AddAssign;
use std::time::Instant;

use anyhow::{Result, ensure};
use xshell::{Shell, cmd};

use crate::optimised::Artifact;
use crate::workspace::LIBRARIES;

/// One test program that has ended.
pub struct Run {
    pub package: String,
    pub output: String,
    pub succeeded: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub passed: usize,
    pub failed: usize,
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.passed += other.passed;
        self.failed += other.failed;
    }
}

pub fn run(sh: &Shell, level: &str, runner: &[String], test: &Artifact) -> Result<Run> {
    let (path, start) = (&test.path, Instant::now());
    let output = cmd!(sh, "env {runner...} {path}")
        .ignore_status()
        .output()?;
    let name = path.file_name().unwrap_or_default().display();
    eprintln!(
        "{:>5.0} s  {level}: {} ({name})",
        start.elapsed().as_secs_f64(),
        test.package
    );
    Ok(Run {
        package: test.package.clone(),
        output: String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into(),
        succeeded: output.status.success(),
    })
}

/// Prints the output of each program that failed. It is an error if some crate ran no test.
pub fn sum(runs: &[Run]) -> Result<Tally> {
    let mut total = Tally::default();
    for run in runs {
        let tally = run.tally();
        if tally.failed > 0 {
            eprintln!("A test program of {} failed:\n{}", run.package, run.output);
        }
        total += tally;
    }
    for package in LIBRARIES {
        let ran = |run: &Run| run.package == package && run.tally() != Tally::default();
        ensure!(runs.iter().any(ran), "no test of {package} ran");
    }
    Ok(total)
}

impl Run {
    /// A program that crashes, or ends without its summary, counts as one failure.
    fn tally(&self) -> Tally {
        let summary = self
            .output
            .lines()
            .rfind(|line| line.starts_with("test result:"));
        let count = |suffix: &str| {
            let mut fields = summary?.split([';', '.']);
            fields.find_map(|field| field.strip_suffix(suffix)?.trim().parse::<usize>().ok())
        };
        Tally {
            passed: count("passed").unwrap_or(0),
            failed: count("failed")
                .unwrap_or(1)
                .max(usize::from(!self.succeeded)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ended(package: &str, output: &str, succeeded: bool) -> Run {
        Run {
            package: package.into(),
            output: output.into(),
            succeeded,
        }
    }

    #[test]
    fn crashes_and_silence_count_as_failures() {
        let counts = |output, succeeded| {
            let tally = ended("", output, succeeded).tally();
            (tally.passed, tally.failed)
        };
        let good = "test result: ok. 12 passed; 0 failed; 1 ignored; finished in 0.01s";
        assert_eq!(counts(good, true), (12, 0));
        assert_eq!(counts(good, false), (12, 1));
        assert_eq!(
            counts("test result: FAILED. 3 passed; 2 failed;", false),
            (3, 2)
        );
        assert_eq!(counts("running 4 tests", true), (0, 1));
    }

    #[test]
    fn every_crate_must_run_a_test() {
        let mut runs =
            LIBRARIES.map(|name| ended(name, "test result: ok. 1 passed; 0 failed;", true));
        assert_eq!(sum(&runs).unwrap().passed, 5);
        runs[2].output = "test result: ok. 0 passed; 0 failed;".into();
        assert!(sum(&runs).is_err());
    }
}
