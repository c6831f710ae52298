//! Working memory.

use std::any::Any;
use std::fmt;

/// Working memory for the `_into` forms. It grows on first use and is then reused; one value
/// serves any ring and any size.
#[derive(Default)]
pub struct Scratch {
    pub(crate) buffers: Vec<Vec<u64>>,
    pub(crate) integers: modsimd_bigint::Scratch,
    /// The short operand of a lopsided product.
    spectrum: modsimd_fft::Prepared,
    transforms: Option<modsimd_fft::Scratch>,
    /// The entries of a matrix that was overwritten, of any word, and their size in bytes.
    entries: Option<(Box<dyn Any + Send + Sync>, usize)>,
    is_pooled: bool,
}

impl Scratch {
    /// Empty scratch, which holds no memory yet.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The memory held.
    pub fn bytes(&self) -> usize {
        let buffers = self.buffers.iter().map(|buffer| 8 * buffer.capacity());
        let transforms = self.transforms.iter().map(modsimd_fft::Scratch::bytes);
        let entries = self.entries.iter().map(|&(_, bytes)| bytes);
        buffers.chain(transforms).chain(entries).sum::<usize>()
            + self.spectrum.bytes()
            + self.integers.bytes()
    }

    /// Scratch for one call. It borrows from the shared pool, but only if a transform is run.
    #[inline]
    pub(crate) fn pooled() -> Self {
        Self {
            is_pooled: true,
            ..Self::default()
        }
    }

    pub(crate) fn take_entries<W: Any>(&mut self) -> Vec<Vec<W>> {
        let entries = self
            .entries
            .take()
            .and_then(|(entries, _)| entries.downcast().ok());
        entries.map_or_else(Vec::new, |entries| *entries)
    }

    pub(crate) fn keep_entries<W: Any + Send + Sync>(&mut self, entries: Vec<Vec<W>>) {
        let bytes = entries
            .iter()
            .map(|entry| entry.capacity() * size_of::<W>())
            .sum();
        if bytes > 0 {
            self.entries = Some((Box::new(entries), bytes));
        }
    }

    #[inline]
    pub(crate) fn for_transforms(
        &mut self,
    ) -> (&mut modsimd_fft::Scratch, &mut modsimd_fft::Prepared) {
        let new = match self.is_pooled {
            true => modsimd_fft::Scratch::cached,
            false => modsimd_fft::Scratch::new,
        };
        (self.transforms.get_or_insert_with(new), &mut self.spectrum)
    }
}

impl fmt::Debug for Scratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch")
            .field("bytes", &self.bytes())
            .finish()
    }
}
