//! Runs the differential checks for a while. `cargo xtask soak` builds and runs this.

use std::error::Error;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use lexopt::prelude::*;
use modsimd_peers::differential::{self, Check};

const REPORT_EVERY: Duration = Duration::from_secs(30);

fn main() -> ExitCode {
    match parse().and_then(|(checks, seed, duration)| soak(&checks, seed, duration)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// Runs every check on each seed in turn, and on the first seed whatever the duration.
fn soak(checks: &[Check], first_seed: u64, duration: Duration) -> Result<(), Box<dyn Error>> {
    println!("{} checks, from seed {first_seed}", checks.len());
    let (start, mut next_report) = (Instant::now(), REPORT_EVERY);
    let (mut seed, mut cases) = (first_seed, 0u64);
    while cases == 0 || start.elapsed() < duration {
        for &check in checks {
            let after = |error| format!("after {cases} good cases, {error}");
            differential::run(check, seed).map_err(after)?;
            cases += 1;
        }
        seed = seed.wrapping_add(1);
        if start.elapsed() > next_report {
            eprintln!("{:>6} s, {cases} cases", start.elapsed().as_secs());
            next_report += REPORT_EVERY;
        }
    }
    println!(
        "{cases} cases in {} s, and no difference",
        start.elapsed().as_secs()
    );
    Ok(())
}

fn parse() -> Result<(Vec<Check>, u64, Duration), Box<dyn Error>> {
    let (mut checks, mut seed, mut minutes) = (differential::all(), fastrand::u64(..), 1.0);
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("minutes") => minutes = parser.value()?.parse()?,
            Long("seed") => seed = parser.value()?.parse()?,
            Long("check") => {
                let prefix = parser.value()?.string()?;
                checks.retain(|(name, _)| name.starts_with(&prefix));
            }
            _ => return Err(argument.unexpected().into()),
        }
    }
    if checks.is_empty() {
        let names: Vec<_> = differential::all().iter().map(|check| check.0).collect();
        return Err(format!("no such check; they are {}", names.join(", ")).into());
    }
    Ok((checks, seed, Duration::try_from_secs_f64(60.0 * minutes)?))
}
