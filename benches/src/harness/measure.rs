//! Checks and times the contenders of one column.

use super::contender::{Contender, Outcome};
use super::machine;
use super::report::Unit;

/// Seconds that a contender runs in one round, unless one run takes longer.
const ROUND: f64 = 500e-6;
/// Seconds after which a column stops adding rounds.
const COLUMN: f64 = 0.15;
const FEWEST_ROUNDS: usize = 3;
const MOST_ROUNDS: usize = 15;
/// A run shorter than this is sensitive to the caches that the previous contender left behind.
const CACHE_SENSITIVE: f64 = 2e-3;
/// A warm run longer than this is timed once, and its time is used for every round.
const TIMED_ONCE: f64 = 2.0;
/// A first run longer than this is not repeated: its page faults are negligible.
const TIMED_COLD: f64 = 15.0;

/// The rounds of one column.
pub(super) struct Rounds {
    /// For each contender, its time in each round.
    pub(super) times: Vec<Vec<f64>>,
    /// The core clock beside each round.
    pub(super) hertz: Vec<f64>,
}

/// Times named contenders in alternation, unless two of them disagree. `patience` multiplies the
/// number of rounds.
pub(super) fn column(
    contenders: &mut [(&str, Contender)],
    unit: Unit,
    patience: usize,
) -> Result<Rounds, String> {
    let first_runs = check(contenders)?;
    let paces: Vec<Pace> = (contenders.iter_mut().zip(first_runs))
        .map(|((_, contender), first_run)| Pace::find(contender, first_run))
        .collect();
    let round: f64 = paces.iter().map(Pace::cost).sum();
    let count = (((COLUMN / round) as usize).clamp(FEWEST_ROUNDS, MOST_ROUNDS) * patience) | 1;

    let mut rounds = Rounds {
        times: vec![Vec::new(); contenders.len()],
        hertz: Vec::new(),
    };
    let mut order: Vec<usize> = (0..contenders.len()).collect();
    for _ in 0..count {
        let hertz = machine::clock();
        for &index in &order {
            let contender = &mut contenders[index].1;
            let seconds = paces[index].sample(contender) / contender.items() as f64;
            rounds.times[index].push(seconds * unit.per_second(hertz));
        }
        rounds.hertz.push(hertz);
        order.reverse();
    }
    Ok(rounds)
}

/// Runs each contender once and compares the results. Returns the times of those runs.
fn check(contenders: &mut [(&str, Contender)]) -> Result<Vec<f64>, String> {
    let mut reference: Option<(&str, Outcome)> = None;
    let mut times = Vec::new();
    for (name, contender) in contenders {
        times.push(contender.time(1));
        match (contender.outcome(), &reference) {
            (Outcome::Unchecked, _) => {}
            (outcome, None) => reference = Some((name, outcome)),
            (outcome, Some((_, expected))) if outcome.agrees_with(expected) => {}
            (_, Some((first, _))) => return Err(format!("`{name}` and `{first}` disagree")),
        }
    }
    Ok(times)
}

/// How one contender fills a round.
enum Pace {
    Once { seconds: f64 },
    Repeated { runs: u64, seconds: f64 },
}

impl Pace {
    fn find(contender: &mut Contender, first_run: f64) -> Self {
        if first_run > TIMED_COLD {
            return Self::Once { seconds: first_run };
        }
        let mut runs = 1;
        loop {
            let seconds = contender.time(runs);
            if seconds > TIMED_ONCE {
                return Self::Once {
                    seconds: seconds / runs as f64,
                };
            }
            if seconds > ROUND / 2.0 {
                return Self::Repeated { runs, seconds };
            }
            runs *= 2;
        }
    }

    fn cost(&self) -> f64 {
        match *self {
            Self::Once { .. } => 0.0,
            Self::Repeated { seconds, .. } => seconds,
        }
    }

    /// The seconds of one run.
    fn sample(&self, contender: &mut Contender) -> f64 {
        match *self {
            Self::Once { seconds } => seconds,
            Self::Repeated { runs, seconds } => {
                if seconds < CACHE_SENSITIVE {
                    contender.time(runs.div_ceil(8));
                }
                contender.time(runs) / runs as f64
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn contenders_that_disagree_are_not_timed() {
        let giving = |value: u64| Contender::returning(move || vec![1, value]);
        let mut contenders = [("a", giving(2)), ("b", giving(2)), ("c", giving(3))];
        assert!(column(&mut contenders[..2], Unit::Seconds, 1).is_ok());
        let error = column(&mut contenders, Unit::Seconds, 1).err();
        assert_eq!(error.as_deref(), Some("`c` and `a` disagree"));
    }

    #[test]
    fn rounded_results_may_differ_by_rounding_only() {
        let rounded = |x| Outcome::Rounded(vec![1.0, x]);
        assert!(rounded(0.5).agrees_with(&rounded(0.5 + 1e-15)));
        assert!(!rounded(0.5).agrees_with(&rounded(0.5 + 1e-9)));
        assert!(!rounded(0.5).agrees_with(&rounded(f64::NAN)));
    }
}
