//! The correction steps that follow an estimated quotient or root. Random operands hardly ever reach
//! some of them, so each records that it ran, and the tests check that all were covered.

/// A correction step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Correction {
    OneLimbQuotientLow,
    TwoLimbQuotientLow,
    SchoolbookSaturated,
    SchoolbookHigh,
    BurnikelZieglerSaturated,
    BurnikelZieglerHigh,
    BurnikelZieglerHighTwice,
    BarrettLow,
    RootSaturated,
    RootHigh,
    RootLow,
    EuclidKeptAboveFloor,
    FractionWrapped,
}

impl Correction {
    /// Notes that the step is taken. Outside the tests this does nothing.
    #[inline(always)]
    pub fn note(self) {
        #[cfg(test)]
        NOTED.set(NOTED.get() | 1 << self as u32);
    }

    /// Whether this thread has taken the step.
    #[cfg(test)]
    pub fn was_noted(self) -> bool {
        NOTED.get() >> self as u32 & 1 == 1
    }
}

#[cfg(test)]
thread_local! {
    static NOTED: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}
