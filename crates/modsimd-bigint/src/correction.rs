//! The steps that mend an estimate. Random operands hardly ever reach some of them, so each one
//! reports to the tests, which check that they have reached them all.

/// A step that mends an estimate.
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
