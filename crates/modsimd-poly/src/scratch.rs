//! Working memory.

/// Working memory for the `_into` forms. It grows on first use and is then reused; one value
/// serves any ring and any size.
#[derive(Debug, Default)]
pub struct Scratch {
    pub(crate) buffers: Vec<Vec<u64>>,
}

impl Scratch {
    /// Empty scratch, which holds no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    pub(crate) fn pooled() -> Self {
        Self::default()
    }
}
