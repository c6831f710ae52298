//! One piece of work, set up and ready to be timed.

use std::any::Any;
use std::hint::black_box;
use std::time::Instant;

/// Work on one input, with its plans built and its buffers allocated.
pub struct Contender {
    work: Box<dyn Work>,
    items: usize,
    is_comparable: bool,
    _guard: Option<Box<dyn Any>>,
}

impl Contender {
    /// Times `run` on `state`. After the first run, `result` reads what must equal the other rows'.
    pub fn new<S: 'static, W: Into<u128>>(
        state: S,
        run: impl FnMut(&mut S) + 'static,
        result: impl Fn(&S) -> Vec<W> + 'static,
    ) -> Self {
        Self::from_parts(state, run, move |state| {
            Outcome::Exact(result(state).into_iter().map(W::into).collect())
        })
    }

    /// Times a call that returns its result, allocation included.
    pub fn returning<W: Copy + Into<u128> + 'static>(
        mut call: impl FnMut() -> Vec<W> + 'static,
    ) -> Self {
        let run = move |last: &mut Vec<W>| {
            // Freed first, as in a loop that drops each result.
            *last = Vec::new();
            *last = call();
        };
        Self::new(Vec::new(), run, Vec::clone)
    }

    /// As [`new`](Self::new), for a result that agrees with the others up to rounding errors.
    pub fn approximate<S: 'static>(
        state: S,
        run: impl FnMut(&mut S) + 'static,
        result: impl Fn(&S) -> Vec<f64> + 'static,
    ) -> Self {
        Self::from_parts(state, run, move |state| Outcome::Rounded(result(state)))
    }

    /// Times work whose result no other row computes.
    pub fn unchecked(mut run: impl FnMut() + 'static) -> Self {
        Self::from_parts((), move |()| run(), |()| Outcome::Unchecked)
    }

    /// Times work that has its own loop.
    pub fn from_work(work: impl Work + 'static) -> Self {
        Self {
            work: Box::new(work),
            items: 1,
            is_comparable: true,
            _guard: None,
        }
    }

    /// Divides the time of a run by `items`, to report it per element.
    pub fn per(mut self, items: usize) -> Self {
        self.items = items;
        self
    }

    /// Marks work on another input than the other rows', so that the results are not compared.
    pub fn incomparable(mut self) -> Self {
        self.is_comparable = false;
        self
    }

    /// Keeps `guard` alive as long as the work.
    pub fn holding(mut self, guard: impl Any) -> Self {
        self._guard = Some(Box::new(guard));
        self
    }

    /// Runs the work `runs` times.
    pub fn repeat(&mut self, runs: u64) {
        self.work.repeat(runs);
    }

    /// Runs the work `runs` times, and returns the seconds that this took.
    pub fn time(&mut self, runs: u64) -> f64 {
        let start = Instant::now();
        self.repeat(runs);
        start.elapsed().as_secs_f64()
    }

    /// The number of elements that share the time of a run.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The result of the last run.
    pub fn outcome(&self) -> Outcome {
        if self.is_comparable {
            self.work.outcome()
        } else {
            Outcome::Unchecked
        }
    }

    fn from_parts<S: 'static>(
        state: S,
        run: impl FnMut(&mut S) + 'static,
        outcome: impl Fn(&S) -> Outcome + 'static,
    ) -> Self {
        Self::from_work((state, run, outcome))
    }
}

/// What a contender computed.
pub enum Outcome {
    /// Words that equal those of the other rows.
    Exact(Vec<u128>),
    /// Reals that equal those of the other rows up to rounding errors.
    Rounded(Vec<f64>),
    /// Nothing that another row computes.
    Unchecked,
}

impl Outcome {
    pub(super) fn agrees_with(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Exact(a), Self::Exact(b)) => a == b,
            (Self::Rounded(a), Self::Rounded(b)) => {
                let tolerance = 1e-12 * a.iter().fold(0.0, |max, x| x.abs().max(max));
                a.len() == b.len() && a.iter().zip(b).all(|(x, y)| (x - y).abs() <= tolerance)
            }
            _ => false,
        }
    }
}

/// The loop is inside the trait object, so that a run of a few nanoseconds pays no dynamic call.
pub trait Work {
    /// Does the work `runs` times.
    fn repeat(&mut self, runs: u64);
    /// The result of the last run.
    fn outcome(&self) -> Outcome;
}

impl<S, R: FnMut(&mut S), O: Fn(&S) -> Outcome> Work for (S, R, O) {
    fn repeat(&mut self, runs: u64) {
        for _ in 0..runs {
            let (state, run, _) = black_box(&mut *self);
            run(state);
        }
    }

    fn outcome(&self) -> Outcome {
        (self.2)(&self.0)
    }
}
