//! Runs the differential checks for a while. `cargo xtask soak` builds and runs this.

use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use lexopt::prelude::*;
use modsimd_peers::differential::{self, BATCH, Check, Class};

const REPORT_EVERY: Duration = Duration::from_secs(30);

fn main() -> ExitCode {
    match parse().and_then(|(tallies, seed, duration)| soak(tallies, seed, duration)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// What one check has done in one class.
struct Tally {
    check: Check,
    class: Class,
    rounds: u64,
    cases: u64,
    time: Duration,
}

impl Tally {
    /// Runs one long case, or the check's share of a batch of short ones.
    fn run_round(&mut self, first_seed: u64) -> Result<(), String> {
        let (_, weight, _) = self.check;
        let (first, count) = match self.class {
            Class::Short => (
                (first_seed / BATCH + self.rounds).wrapping_mul(BATCH),
                weight,
            ),
            Class::Long => (first_seed.wrapping_add(self.rounds), 1),
        };
        self.rounds += 1;
        self.run(first, count)
    }

    fn run(&mut self, first_seed: u64, count: u64) -> Result<(), String> {
        let start = Instant::now();
        for seed in (0..count).map(|offset| first_seed + offset) {
            differential::run(self.check, self.class, seed)?;
            self.cases += 1;
        }
        self.time += start.elapsed();
        Ok(())
    }
}

/// Runs every check on the first seed whatever the duration, and then whole rounds of one class.
fn soak(mut tallies: Vec<Tally>, seed: u64, duration: Duration) -> Result<(), Box<dyn Error>> {
    println!("From seed {seed}");
    let (start, mut next_report) = (Instant::now(), REPORT_EVERY);
    let mut outcome = tallies.iter_mut().try_for_each(|tally| tally.run(seed, 1));
    // The rounds start in the next batch, so that no case is counted twice.
    let seed = seed.wrapping_add(BATCH);
    while outcome.is_ok() && start.elapsed() < duration {
        let class = class_behind(&tallies);
        let mut round = tallies.iter_mut().filter(|tally| tally.class == class);
        outcome = round.try_for_each(|tally| tally.run_round(seed));
        if start.elapsed() > next_report {
            eprintln!("{:>6} s, {}", start.elapsed().as_secs(), counts(&tallies));
            next_report += REPORT_EVERY;
        }
    }
    outcome.map_err(|error| format!("after {}, {error}", counts(&tallies)))?;
    println!("{:<32}{:>12}{:>12}", "Check", "Cases", "µs a case");
    for Tally {
        check,
        class,
        cases,
        time,
        ..
    } in &tallies
    {
        let (name, mean) = (
            format!("{class}/{}", check.0),
            1e6 * time.as_secs_f64() / *cases as f64,
        );
        println!("{name:<32}{cases:>12}{mean:>12.1}");
    }
    println!(
        "{} in {} s, and no difference",
        counts(&tallies),
        start.elapsed().as_secs()
    );
    Ok(())
}

fn of_class(tallies: &[Tally], class: Class) -> impl Iterator<Item = &Tally> {
    tallies.iter().filter(move |tally| tally.class == class)
}

/// Of the classes that run, the one that has had the least time.
fn class_behind(tallies: &[Tally]) -> Class {
    let runs = |&class: &Class| of_class(tallies, class).next().is_some();
    let time =
        |&class: &Class| -> Duration { of_class(tallies, class).map(|tally| tally.time).sum() };
    Class::ALL
        .into_iter()
        .filter(runs)
        .min_by_key(time)
        .expect("a check is selected")
}

fn counts(tallies: &[Tally]) -> String {
    let [short, long]: [u64; 2] =
        Class::ALL.map(|class| of_class(tallies, class).map(|tally| tally.cases).sum());
    format!("{short} short and {long} long cases")
}

fn parse() -> Result<(Vec<Tally>, u64, Duration), Box<dyn Error>> {
    let (mut prefix, mut seed, mut minutes) = (String::new(), fastrand::u64(..), 1.0);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("minutes") => minutes = parser.value()?.parse()?,
            Long("seed") => seed = parser.value()?.parse()?,
            Long("check") => prefix = parser.value()?.string()?,
            _ => return Err(argument.unexpected().into()),
        }
    }
    let mut tallies = Vec::new();
    for class in Class::ALL {
        let new = |check| Tally {
            check,
            class,
            rounds: 0,
            cases: 0,
            time: Duration::ZERO,
        };
        tallies.extend(differential::select(class, &prefix).into_iter().map(new));
    }
    if tallies.is_empty() {
        let names: Vec<_> = differential::all().iter().map(|check| check.0).collect();
        return Err(format!("no such check; they are {}", names.join(", ")).into());
    }
    Ok((tallies, seed, Duration::try_from_secs_f64(60.0 * minutes)?))
}
