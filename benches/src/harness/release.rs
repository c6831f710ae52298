//! Our released version as a contender.
//!
//! `benches/released.rs` links two copies of this crate, one on today's libraries and one on the
//! released ones. They share no type, so rows, columns and levels pass between them by name.

use modsimd_simd::Isa;

use super::comparison::{Benchmark, Row, Source};
use super::contender::Contender;
use super::goal::RELEASE;
use super::report::Role;

/// Sets a row up, given the label of a column and the name of a level.
type SetupByName = Box<dyn Fn(&str, &str) -> Option<Contender>>;

impl Benchmark {
    /// The name and the set-up of each row of ours.
    pub fn into_our_rows(self) -> Vec<(String, SetupByName)> {
        let mut rows: Vec<(String, SetupByName)> = Vec::new();
        for row in self.rows {
            let (Role::Ours, Source::Timed(_, setup)) = (row.role, row.source) else {
                continue;
            };
            let labels: Vec<String> = self.columns.iter().map(|c| c.label.clone()).collect();
            let by_name = move |label: &str, level: &str| {
                let column = labels.iter().position(|other| other == label)?;
                setup(column, Isa::new(level.parse().ok()?).ok()?)
            };
            rows.push((row.name, Box::new(by_name)));
        }
        rows
    }

    /// Adds a twin of our row `name`, which runs in the same columns and at the same level.
    pub fn add_release(
        &mut self,
        name: &str,
        setup: impl Fn(&str, &str) -> Option<Contender> + 'static,
    ) {
        let Some(ours) = self.rows.iter().position(|row| row.name == name) else {
            return;
        };
        let Source::Timed(runs, _) = self.rows[ours].source else {
            return;
        };
        let name = if self.twins.is_empty() {
            RELEASE.into()
        } else {
            format!("{RELEASE} of {name}")
        };
        let labels: Vec<String> = self.columns.iter().map(|c| c.label.clone()).collect();
        let by_index = move |column: usize, isa: Isa| setup(&labels[column], &isa.to_string());
        self.twins.push((ours, self.rows.len()));
        self.rows.push(Row {
            name,
            role: Role::Release,
            source: Source::Timed(runs, Box::new(by_index)),
        });
    }

    /// The row that [`RELEASE`] stands for in a goal on the row `ours`.
    pub(super) fn release_of(&self, ours: usize) -> Option<usize> {
        let own = self.twins.iter().find(|twins| twins.0 == ours);
        own.or(self.twins.first()).map(|twins| twins.1)
    }
}

#[cfg(test)]
mod tests {
    use super::super::samples::{Samples, Settings};
    use super::*;
    use crate::{Comparison, Goal, Unit};

    /// Each row returns its size and its level, and the second adds `error` to the size.
    fn target(sizes: &[usize], error: u64) -> Benchmark {
        let row = |n, isa: Isa| Contender::returning(move || vec![n, isa.level() as u64]);
        Comparison::target("t", "", Unit::Seconds)
            .sizes("n", sizes.iter().copied())
            .ours("a", move |n, isa| row(n as u64, isa))
            .ours("b", move |n, isa| row(n as u64 + error, isa))
            .goal(Goal::mean(&[RELEASE], 1.0).of("b"))
            .into()
    }

    fn paired(mut today: Benchmark, released: Benchmark) -> Benchmark {
        for (name, setup) in released.into_our_rows() {
            today.add_release(&name, setup);
        }
        today
    }

    #[test]
    fn a_twin_runs_the_same_column_at_the_chosen_level() {
        let settings = Settings {
            isa: Isa::portable(),
            ..Settings::default()
        };
        let measure =
            |benchmark| Samples::measure(&benchmark, &settings, |_| {}).map(|s| s.report());

        let alone = measure(target(&[1, 2], 0)).unwrap();
        assert_eq!(alone.verdicts[0].measured, None);

        let report = measure(paired(target(&[1, 2], 0), target(&[2], 0))).unwrap();
        let pairs = report.ratios.iter().map(|r| (&*r.against, &*r.ours));
        assert!(pairs.eq([("release", "a"), ("release of b", "b")]));
        assert!(
            report.ratios[0]
                .cells
                .iter()
                .map(Option::is_some)
                .eq([false, true])
        );
        assert_eq!(report.verdicts[0].measured, Some(report.ratios[1].mean));

        let error = measure(paired(target(&[1], 0), target(&[1], 1))).err();
        assert_eq!(error.unwrap(), "t, 1: `release of b` and `a` disagree");
    }
}
