//! The figures of a run, as `--json` writes them.

use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct Report {
    pub(super) name: String,
    pub(super) title: String,
    pub(super) kind: Kind,
    pub(super) unit: Unit,
    pub(super) cpu: String,
    pub(super) isa: String,
    pub(super) gigahertz: f64,
    pub(super) axis: String,
    pub(super) labels: Vec<String>,
    pub(super) sizes: Vec<Option<usize>>,
    pub(super) rows: Vec<Times>,
    pub(super) ratios: Vec<Ratios>,
    pub(super) verdicts: Vec<Verdict>,
    /// The paper's best time over our best, as a mean over the columns.
    pub(super) paper: Option<f64>,
    pub(super) crossover: Option<Crossover>,
    pub(super) notes: Vec<String>,
}

/// The measured crossover size, and the threshold that the library uses. `None` is never.
#[derive(Serialize, Deserialize)]
pub(super) struct Crossover {
    pub(super) measured: Option<usize>,
    pub(super) in_force: Option<usize>,
}

/// One row's median time in each column.
#[derive(Serialize, Deserialize)]
pub(super) struct Times {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) cells: Vec<Option<f64>>,
}

/// The time of `against` over the time of `ours`, in each column.
#[derive(Serialize, Deserialize)]
pub(super) struct Ratios {
    pub(super) ours: String,
    pub(super) against: String,
    pub(super) cells: Vec<Option<Ratio>>,
    pub(super) mean: f64,
}

/// The median of the rounds' ratios, between their quartiles.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Ratio {
    pub(super) low: f64,
    pub(super) median: f64,
    pub(super) high: f64,
}

/// A goal beside the ratio that was measured for it.
#[derive(Serialize, Deserialize)]
pub(super) struct Verdict {
    pub(super) claim: String,
    pub(super) goal: f64,
    pub(super) measured: Option<f64>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Kind {
    Table,
    Target,
    Crossover,
}

impl Kind {
    pub(super) fn heading(self, name: &str) -> String {
        match self {
            Self::Table => format!("Table {name}"),
            Self::Target | Self::Crossover => name.into(),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) enum Role {
    Ours,
    Release,
    Peer,
    Paper,
    /// Figures of the paper that are not times.
    Parameter,
}

/// The unit in which a comparison shows its times.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Unit {
    /// Core clock cycles, estimated from a chain of dependent multiplies beside each round.
    Cycles,
    /// Nanoseconds.
    Nanoseconds,
    /// Microseconds.
    Microseconds,
    /// Milliseconds.
    Milliseconds,
    /// Seconds.
    Seconds,
}

impl Unit {
    pub(super) fn per_second(self, hertz: f64) -> f64 {
        match self {
            Self::Cycles => hertz,
            Self::Nanoseconds => 1e9,
            Self::Microseconds => 1e6,
            Self::Milliseconds => 1e3,
            Self::Seconds => 1.0,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Cycles => "estimated cycles",
            Self::Nanoseconds => "nanoseconds",
            Self::Microseconds => "microseconds",
            Self::Milliseconds => "milliseconds",
            Self::Seconds => "seconds",
        }
    }
}
