//! The description of a table or a target: columns, rows and goals.

use modsimd_simd::{Isa, Level};

use super::contender::Contender;
use super::goal::{Goal, RELEASE};
use super::report::{Kind, Role, Unit};
use crate::sizes;

/// A table or a target whose columns are described by a `P`, most often a length.
///
/// A row is a function from a column to a [`Contender`], or to `None` for an empty cell.
pub struct Comparison<P = usize> {
    benchmark: Benchmark,
    parameters: Vec<P>,
    rows: Vec<Row<P>>,
    goals: Vec<(Goal, Filter<P>)>,
}

type Threshold = Box<dyn Fn(Isa) -> Option<usize>>;
type Filter<P> = Box<dyn Fn(P) -> bool>;
type Setup<P> = Box<dyn Fn(P, Isa) -> Option<Contender>>;

/// A finished [`Comparison`], whose rows and goals know columns by their index.
pub struct Benchmark {
    pub(super) name: String,
    pub(super) title: String,
    pub(super) kind: Kind,
    pub(super) unit: Unit,
    pub(super) axis: String,
    pub(super) notes: Vec<String>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row<usize>>,
    pub(super) goals: Vec<(Goal, Vec<usize>)>,
    pub(super) threshold: Option<Threshold>,
    /// The index of a row of ours, and that of the same row run by the release.
    pub(super) twins: Vec<(usize, usize)>,
}

pub(super) struct Column {
    pub(super) label: String,
    pub(super) size: Option<usize>,
    pub(super) is_long: bool,
}

pub(super) struct Row<P> {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) source: Source<P>,
}

pub(super) enum Source<P> {
    Timed(Runs, Setup<P>),
    Printed(Vec<f64>),
}

/// The instruction set of a timed row.
#[derive(Clone, Copy)]
pub(super) enum Runs {
    AsChosen,
    OnlyAtBest,
    At(Level),
}

impl Runs {
    /// `None` if the row cannot run on this CPU, or not with the `chosen` instruction set.
    pub(super) fn isa(self, chosen: Isa) -> Option<Isa> {
        match self {
            Self::AsChosen => Some(chosen),
            Self::OnlyAtBest => (chosen == Isa::best()).then_some(chosen),
            Self::At(level) => Isa::new(level).ok(),
        }
    }
}

impl Comparison<usize> {
    /// Starts a search for the size from which the last row beats all the others, for
    /// `cargo xtask tune`. `in_force` gives the size from which the library takes that algorithm.
    pub fn crossover(
        name: &str,
        title: &str,
        in_force: impl Fn(Isa) -> Option<usize> + 'static,
    ) -> Self {
        let mut comparison = Self::new(Kind::Crossover, name.into(), title, Unit::Microseconds);
        comparison.benchmark.threshold = Some(Box::new(in_force));
        comparison
    }

    /// Adds a column for each size; `axis` says what a size counts.
    pub fn sizes(mut self, axis: &str, sizes: impl IntoIterator<Item = usize>) -> Self {
        self.benchmark.axis = axis.into();
        for size in sizes {
            self.push_column(sizes::label(size), Some(size), false, size);
        }
        self
    }

    /// Adds columns that only `--full` or `--sizes` measures.
    pub fn long_sizes(mut self, sizes: impl IntoIterator<Item = usize>) -> Self {
        for size in sizes {
            self.push_column(sizes::label(size), Some(size), true, size);
        }
        self
    }
}

impl<P: Copy + 'static> Comparison<P> {
    /// Starts the paper's table of this number.
    pub fn table(number: u32, title: &str, unit: Unit) -> Self {
        Self::new(Kind::Table, number.to_string(), title, unit)
    }

    /// Starts a speed target. `--target` selects by any prefix of the name that ends before a `-`.
    pub fn target(name: &str, title: &str, unit: Unit) -> Self {
        Self::new(Kind::Target, name.into(), title, unit)
    }

    /// Adds labelled columns, for a comparison that does not run over sizes.
    pub fn columns<L: Into<String>>(
        mut self,
        axis: &str,
        columns: impl IntoIterator<Item = (L, P)>,
    ) -> Self {
        self.benchmark.axis = axis.into();
        for (label, parameter) in columns {
            self.push_column(label.into(), None, false, parameter);
        }
        self
    }

    /// Adds a row of ours on the instruction set of `--isa`. Ratios are to our first row that ran.
    pub fn ours<C: Into<Option<Contender>>>(
        self,
        name: &str,
        setup: impl Fn(P, Isa) -> C + 'static,
    ) -> Self {
        self.timed(name, Role::Ours, Runs::AsChosen, setup)
    }

    /// Adds a row of ours on a fixed instruction set, which is skipped on a CPU without it.
    pub fn ours_at<C: Into<Option<Contender>>>(
        self,
        name: &str,
        level: Level,
        setup: impl Fn(P, Isa) -> C + 'static,
    ) -> Self {
        self.timed(name, Role::Ours, Runs::At(level), setup)
    }

    /// Adds a row of ours that always takes the best instruction set, so a lower `--isa` skips it.
    pub fn one_call<C: Into<Option<Contender>>>(
        self,
        name: &str,
        setup: impl Fn(P) -> C + 'static,
    ) -> Self {
        self.timed(name, Role::Ours, Runs::OnlyAtBest, move |p, _| setup(p))
    }

    /// Adds a row for another library, whose ratio is shown even if no goal names it.
    pub fn peer<C: Into<Option<Contender>>>(
        self,
        name: &str,
        setup: impl Fn(P) -> C + 'static,
    ) -> Self {
        self.timed(name, Role::Peer, Runs::AsChosen, move |p, _| setup(p))
    }

    /// Adds the paper's figures as the row `paper: NAME`, one per column; NaN is an empty cell.
    pub fn paper(self, name: &str, figures: &[f64]) -> Self {
        self.printed(name, Role::Paper, figures)
    }

    /// The same for figures that are not times, and so are compared with none.
    pub fn parameter(self, name: &str, figures: &[f64]) -> Self {
        self.printed(name, Role::Parameter, figures)
    }

    fn printed(mut self, name: &str, role: Role, figures: &[f64]) -> Self {
        self.rows.push(Row {
            name: format!("paper: {name}"),
            role,
            source: Source::Printed(figures.into()),
        });
        self
    }

    /// Adds a goal over all columns.
    pub fn goal(self, goal: Goal) -> Self {
        self.goal_where(|_| true, goal)
    }

    /// Adds a goal over the columns that `applies` accepts.
    pub fn goal_where(mut self, applies: impl Fn(P) -> bool + 'static, goal: Goal) -> Self {
        self.goals.push((goal, Box::new(applies)));
        self
    }

    /// Adds a line under the figures, such as what a peer leaves unreduced, unscaled or permuted.
    pub fn note(mut self, note: &str) -> Self {
        self.benchmark.notes.push(note.into());
        self
    }

    fn new(kind: Kind, name: String, title: &str, unit: Unit) -> Self {
        Self {
            benchmark: Benchmark {
                name,
                title: title.into(),
                kind,
                unit,
                axis: String::new(),
                notes: Vec::new(),
                columns: Vec::new(),
                rows: Vec::new(),
                goals: Vec::new(),
                threshold: None,
                twins: Vec::new(),
            },
            parameters: Vec::new(),
            rows: Vec::new(),
            goals: Vec::new(),
        }
    }

    fn push_column(&mut self, label: String, size: Option<usize>, is_long: bool, parameter: P) {
        self.parameters.push(parameter);
        self.benchmark.columns.push(Column {
            label,
            size,
            is_long,
        });
    }

    fn timed<C: Into<Option<Contender>>>(
        mut self,
        name: &str,
        role: Role,
        runs: Runs,
        setup: impl Fn(P, Isa) -> C + 'static,
    ) -> Self {
        self.rows.push(Row {
            name: name.into(),
            role,
            source: Source::Timed(runs, Box::new(move |p, isa| setup(p, isa).into())),
        });
        self
    }
}

impl<P: Copy + 'static> From<Comparison<P>> for Benchmark {
    fn from(comparison: Comparison<P>) -> Self {
        let (mut benchmark, parameters) = (comparison.benchmark, comparison.parameters);
        for Row { name, role, source } in comparison.rows {
            let source = match source {
                Source::Printed(figures) => Source::Printed(figures),
                Source::Timed(runs, setup) => {
                    let parameters = parameters.clone();
                    let by_index = move |column: usize, isa| setup(parameters[column], isa);
                    Source::Timed(runs, Box::new(by_index))
                }
            };
            benchmark.rows.push(Row { name, role, source });
        }
        for (goal, applies) in comparison.goals {
            for name in goal.against.iter().chain(&goal.ours) {
                let is_known =
                    name == RELEASE || benchmark.rows.iter().any(|row| row.name == *name);
                assert!(is_known, "{} has no row `{name}`", benchmark.name);
            }
            let columns = (0..parameters.len()).filter(|&column| applies(parameters[column]));
            benchmark.goals.push((goal, columns.collect()));
        }
        benchmark
    }
}

impl Benchmark {
    /// `Table 11`, or the name of a target.
    pub fn heading(&self) -> String {
        self.kind.heading(&self.name)
    }

    /// Calls `visit` with the row, the column and the set-up of each timed cell but the long ones.
    pub fn for_each_cell(&self, mut visit: impl FnMut(&str, &str, &dyn Fn() -> Option<Contender>)) {
        for row in &self.rows {
            let Source::Timed(runs, setup) = &row.source else {
                continue;
            };
            let Some(isa) = runs.isa(Isa::best()) else {
                continue;
            };
            for (index, column) in self.columns.iter().enumerate() {
                if !column.is_long {
                    visit(&row.name, &column.label, &|| setup(index, isa));
                }
            }
        }
    }
}
