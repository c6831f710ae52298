//! A bound on the ratio of other rows' time to ours.

/// In a [`Goal`], the judged row as the latest release runs it. For a row that the release cannot
/// run, it is the first row that it can. Only `--released` measures such a goal.
pub const RELEASE: &str = "release";

/// A mean ratio to the release below this is more than noise.
pub(super) const NO_SLOWER: f64 = 0.97;

/// The least ratio that one of our rows should reach against the fastest of some other rows.
///
/// One of those may be [`RELEASE`].
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) ours: Option<String>,
    pub(super) against: Vec<String>,
    pub(super) ratio: f64,
    pub(super) at_every_size: bool,
}

impl Goal {
    /// The geometric mean of the ratios to the fastest of the rows `against` is at least `ratio`.
    pub fn mean(against: &[&str], ratio: f64) -> Self {
        Self {
            ours: None,
            against: against.iter().map(|&name| name.into()).collect(),
            ratio,
            at_every_size: false,
        }
    }

    /// At every size, the ratio to the fastest of the rows `against` is at least `ratio`.
    pub fn each(against: &[&str], ratio: f64) -> Self {
        Self {
            at_every_size: true,
            ..Self::mean(against, ratio)
        }
    }

    /// In the mean, the row is as fast as in the latest release, up to noise.
    pub fn no_slower_than_release() -> Self {
        Self::mean(&[RELEASE], NO_SLOWER)
    }

    /// Judges the row of this name, not the first of ours.
    pub fn of(mut self, row: &str) -> Self {
        self.ours = Some(row.into());
        self
    }
}
