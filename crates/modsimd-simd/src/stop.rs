//! Cancellation of long calls, for language bindings that must answer an interrupt.

use std::hash::{Hash, Hasher};

/// A callback that a long call polls before each product, and each step of a quadratic loop.
///
/// It gets the size of that step in words, so that it can put off an expensive check until enough
/// work has been done, and returns true to cancel. Only the thread that made the call polls.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stop(Option<fn(usize) -> bool>);

/// The call was cancelled by its [`Stop`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

impl Stop {
    /// Lets every call run to its end.
    pub const NEVER: Self = Self(None);

    /// Cancels a call as soon as `should_stop` returns true.
    pub const fn new(should_stop: fn(usize) -> bool) -> Self {
        Self(Some(should_stop))
    }

    /// Asks whether to go on with a step on so many `words`.
    ///
    /// # Errors
    /// If the callback says to stop.
    #[inline]
    pub fn check(self, words: usize) -> Result<(), Stopped> {
        match self.0 {
            Some(should_stop) if should_stop(words) => Err(Stopped),
            _ => Ok(()),
        }
    }
}

/// A callback changes no result, so plans that differ only in it are equal.
impl PartialEq for Stop {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Stop {}

impl Hash for Stop {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}
