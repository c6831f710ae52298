//! Measures every cell of a benchmark, and summarises the rounds as times, ratios and verdicts.

use std::ops::RangeInclusive;

use modsimd_simd::Isa;

use super::comparison::{Benchmark, Row, Runs, Source};
use super::goal::{Goal, RELEASE};
use super::report::{Crossover, Ratio, Ratios, Report, Role, Times, Verdict};
use super::statistics::{geometric_mean, median, quartiles};
use super::{machine, measure};

/// Which cells to measure, and how.
pub(super) struct Settings {
    pub(super) isa: Isa,
    pub(super) full: bool,
    pub(super) sizes: Option<RangeInclusive<usize>>,
    /// One in this many of the chosen columns is measured.
    pub(super) stride: usize,
    pub(super) skipped_rows: Vec<String>,
    pub(super) skips_peers: bool,
    pub(super) patience: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            isa: Isa::best(),
            full: false,
            sizes: None,
            stride: 1,
            skipped_rows: Vec::new(),
            skips_peers: false,
            patience: 1,
        }
    }
}

impl Settings {
    fn skips(&self, row: &Row<usize>) -> bool {
        (self.skips_peers && row.role == Role::Peer)
            || self.skipped_rows.iter().any(|part| row.name.contains(part))
    }
}

/// The rounds of the measured columns of a benchmark.
pub(super) struct Samples<'a> {
    benchmark: &'a Benchmark,
    isa: Isa,
    columns: Vec<Column>,
    hertz: Vec<f64>,
}

struct Column {
    index: usize,
    /// For each row, its time in each round; empty for an empty cell.
    times: Vec<Vec<f64>>,
}

impl<'a> Samples<'a> {
    /// Measures the chosen columns, and calls `progress` with the label of each beforehand.
    pub(super) fn measure(
        benchmark: &'a Benchmark,
        settings: &Settings,
        progress: impl Fn(&str),
    ) -> Result<Self, String> {
        let mut samples = Self {
            benchmark,
            isa: settings.isa,
            columns: Vec::new(),
            hertz: vec![machine::clock()],
        };
        let columns = benchmark.columns.iter().enumerate();
        let chosen = columns.filter(|(_, column)| match (&settings.sizes, column.size) {
            (Some(sizes), Some(size)) => sizes.contains(&size),
            _ => settings.full || !column.is_long,
        });
        for (index, column) in chosen.step_by(settings.stride) {
            progress(&column.label);
            let located = |error| format!("{}, {}: {error}", benchmark.heading(), column.label);
            samples.measure_column(index, settings).map_err(located)?;
        }
        Ok(samples)
    }

    fn measure_column(&mut self, index: usize, settings: &Settings) -> Result<(), String> {
        let rows = &self.benchmark.rows;
        let (mut places, mut contenders) = (Vec::new(), Vec::new());
        for (place, row) in rows.iter().enumerate() {
            let mut twins = self.benchmark.twins.iter();
            let is_orphan = twins.any(|(ours, twin)| *twin == place && !places.contains(ours));
            if let Source::Timed(runs, setup) = &row.source
                && !settings.skips(row)
                && !is_orphan
                && let Some(contender) = runs.isa(self.isa).and_then(|isa| setup(index, isa))
            {
                places.push(place);
                contenders.push((row.name.as_str(), contender));
            }
        }
        let rounds = measure::column(&mut contenders, self.benchmark.unit, settings.patience)?;

        let mut times = vec![Vec::new(); rows.len()];
        for (place, measured) in places.into_iter().zip(rounds.times) {
            times[place] = measured;
        }
        for (row, times) in rows.iter().zip(&mut times) {
            if let Source::Printed(figures) = &row.source
                && let Some(&figure) = figures.get(index).filter(|figure| !figure.is_nan())
            {
                *times = vec![figure; rounds.hertz.len()];
            }
        }
        self.columns.push(Column { index, times });
        self.hertz.extend(rounds.hertz);
        Ok(())
    }

    pub(super) fn report(&self) -> Report {
        let benchmark = self.benchmark;
        let columns = || self.columns.iter().map(|c| &benchmark.columns[c.index]);
        let goals = benchmark.goals.iter();
        Report {
            name: benchmark.name.clone(),
            title: benchmark.title.clone(),
            kind: benchmark.kind,
            unit: benchmark.unit,
            cpu: machine::cpu_name(),
            isa: self.isa.level().to_string(),
            gigahertz: median(self.hertz.iter().copied()) / 1e9,
            axis: benchmark.axis.clone(),
            labels: columns().map(|column| column.label.clone()).collect(),
            sizes: columns().map(|column| column.size).collect(),
            rows: (0..benchmark.rows.len()).map(|r| self.times(r)).collect(),
            ratios: self.all_ratios(),
            verdicts: goals.map(|(goal, at)| self.verdict(goal, at)).collect(),
            paper: self.paper(),
            crossover: self.crossover(),
            notes: benchmark.notes.clone(),
        }
    }

    fn times(&self, row: usize) -> Times {
        let cell = |column: &Column| {
            let times = &column.times[row];
            (!times.is_empty()).then(|| median(times.iter().copied()))
        };
        Times {
            name: self.benchmark.rows[row].name.clone(),
            role: self.benchmark.rows[row].role,
            cells: self.columns.iter().map(cell).collect(),
        }
    }

    /// The ratios to the release and to each peer, then those that the goals add.
    fn all_ratios(&self) -> Vec<Ratios> {
        let rows = &self.benchmark.rows;
        let twins = self.benchmark.twins.iter();
        let twins = twins.map(|&(ours, _)| Goal::mean(&[RELEASE], 1.0).of(&rows[ours].name));
        let peers = rows.iter().filter(|row| row.role == Role::Peer);
        let peers = peers.map(|row| Goal::mean(&[&row.name], 1.0));
        let goals = self.benchmark.goals.iter().map(|(goal, _)| goal.clone());
        let mut all: Vec<Ratios> = Vec::new();
        for new in (twins.chain(peers).chain(goals)).filter_map(|goal| self.ratios(&goal)) {
            if !(all.iter()).any(|old| old.ours == new.ours && old.against == new.against) {
                all.push(new);
            }
        }
        all
    }

    /// `None` if no column has both sides.
    fn ratios(&self, goal: &Goal) -> Option<Ratios> {
        let rows = &self.benchmark.rows;
        let ours = (0..rows.len()).find(|&row| match &goal.ours {
            Some(name) => rows[row].name == *name,
            None => {
                rows[row].role == Role::Ours
                    && self.columns.iter().any(|c| !c.times[row].is_empty())
            }
        })?;
        let find = |name: &String| match name.as_str() {
            RELEASE => self.benchmark.release_of(ours),
            _ => rows.iter().position(|row| row.name == *name),
        };
        let against: Vec<usize> = goal.against.iter().map(find).collect::<Option<_>>()?;
        let names: Vec<String> = against.iter().map(|&row| rows[row].name.clone()).collect();
        let cell = |column: &Column| {
            (against.iter())
                .filter_map(|&row| paired_ratio(&column.times[row], &column.times[ours]))
                .min_by(|a, b| a.median.total_cmp(&b.median))
        };
        let cells: Vec<_> = self.columns.iter().map(cell).collect();
        Some(Ratios {
            ours: rows[ours].name.clone(),
            against: fastest_of(&names),
            mean: geometric_mean(cells.iter().flatten().map(|ratio| ratio.median))?,
            cells,
        })
    }

    /// The paper's best time over our best, without our rows above the chosen instruction set.
    fn paper(&self) -> Option<f64> {
        let is_above = |row: &Row<usize>| {
            let mut above = Isa::available().skip_while(|&isa| isa != self.isa).skip(1);
            matches!(row.source, Source::Timed(Runs::At(level), _) if above.any(|isa| isa.level() == level))
        };
        let best = |column: &Column, role: Role| {
            let rows = self.benchmark.rows.iter().zip(&column.times);
            rows.filter(|(row, times)| row.role == role && !is_above(row) && !times.is_empty())
                .map(|(_, times)| median(times.iter().copied()))
                .min_by(f64::total_cmp)
        };
        let ratio = |column| Some(best(column, Role::Paper)? / best(column, Role::Ours)?);
        geometric_mean(self.columns.iter().filter_map(ratio))
    }

    /// The threshold that minimises the geometric mean of the times, which is robust against one
    /// noisy column.
    fn crossover(&self) -> Option<Crossover> {
        let in_force = self.benchmark.threshold.as_ref()?(self.isa);
        let names: Vec<&str> = self.benchmark.rows.iter().map(|row| &*row.name).collect();
        let (last, others) = names.split_last()?;
        let ratios = self.ratios(&Goal::mean(others, 1.0).of(last))?;
        let (mut saving, mut best, mut measured) = (0.0, 0.0, None);
        for (column, ratio) in self.columns.iter().zip(ratios.cells).rev() {
            saving += ratio.map_or(0.0, |ratio| ratio.median.ln());
            if saving > best {
                (best, measured) = (saving, self.benchmark.columns[column.index].size);
            }
        }
        Some(Crossover { measured, in_force })
    }

    fn verdict(&self, goal: &Goal, indices: &[usize]) -> Verdict {
        let mut claim = fastest_of(&goal.against);
        let mut cells: Vec<(&str, f64)> = Vec::new();
        if let Some(ratios) = self.ratios(goal) {
            claim += &format!(" / {}", ratios.ours);
            for (column, ratio) in self.columns.iter().zip(ratios.cells) {
                if let Some(ratio) = ratio.filter(|_| indices.contains(&column.index)) {
                    cells.push((&self.benchmark.columns[column.index].label, ratio.median));
                }
            }
        }
        let worst = cells.iter().min_by(|a, b| a.1.total_cmp(&b.1));
        claim += &match (&cells[..], worst) {
            ([(only, _)], _) => format!(", at {only}"),
            (_, Some((label, _))) if goal.at_every_size => format!(", at worst ({label})"),
            ([(first, _), .., (last, _)], _) => format!(", mean from {first} to {last}"),
            _ => String::new(),
        };
        if !cells.is_empty() && cells.len() < indices.len() {
            claim += &format!(", {} of {} columns", cells.len(), indices.len());
        }
        let measured = if goal.at_every_size {
            worst.map(|&(_, ratio)| ratio)
        } else {
            geometric_mean(cells.iter().map(|&(_, ratio)| ratio))
        };
        Verdict {
            claim,
            goal: goal.ratio,
            measured,
        }
    }
}

fn paired_ratio(theirs: &[f64], ours: &[f64]) -> Option<Ratio> {
    if theirs.is_empty() || ours.is_empty() {
        return None;
    }
    let [low, median, high] = quartiles(theirs.iter().zip(ours).map(|(t, o)| t / o));
    Some(Ratio { low, median, high })
}

fn fastest_of(names: &[String]) -> String {
    match names {
        [only] => only.clone(),
        _ => format!("min({})", names.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::harness::{Comparison, Unit};

    #[test]
    fn a_crossover_passes_over_a_lone_early_win() {
        let benchmark = Comparison::crossover("", "", |_| Some(7))
            .sizes("n", [1, 2, 3, 4, 5])
            .paper("before", &[1.0; 5])
            .paper("after", &[2.0, 0.9, 1.3, 0.9, 0.5])
            .into();
        let samples = Samples::measure(&benchmark, &Settings::default(), |_| {}).unwrap();
        let crossover = samples.report().crossover.unwrap();
        assert_eq!((crossover.measured, crossover.in_force), (Some(4), Some(7)));
    }

    #[test]
    fn goals_are_judged_against_the_fastest_row_of_each_column() {
        let benchmark = Comparison::table(1, "", Unit::Seconds)
            .sizes("n", [1, 2, 3])
            .paper("ours", &[1.0, 2.0, 1.0])
            .paper("a", &[2.0, 32.0, f64::NAN])
            .paper("b", &[3.0, 16.0, f64::NAN])
            .goal(Goal::mean(&["paper: a", "paper: b"], 1.0).of("paper: ours"))
            .goal(Goal::each(&["paper: b"], 1.0).of("paper: ours"))
            .goal_where(|n| n > 1, Goal::each(&["paper: a"], 1.0).of("paper: ours"))
            .goal_where(|n| n > 2, Goal::each(&["paper: a"], 1.0).of("paper: ours"))
            .into();
        let samples = Samples::measure(&benchmark, &Settings::default(), |_| {}).unwrap();
        let verdicts = samples.report().verdicts.into_iter();
        let measured: Vec<_> = verdicts.map(|v| v.measured.map(f64::round)).collect();
        assert_eq!(measured, [Some(4.0), Some(3.0), Some(16.0), None]);
    }
}
