//! Working memory.

/// Working memory for the `_into` forms. It grows on first use and is then reused; one value
/// serves any ring and any size.
#[derive(Debug, Default)]
pub struct Scratch {
    pub(crate) buffers: Vec<Vec<u64>>,
    /// The short operand of a lopsided product.
    spectrum: modsimd_fft::Prepared,
    transforms: Option<modsimd_fft::Scratch>,
    is_pooled: bool,
}

impl Scratch {
    /// Empty scratch, which holds no memory yet.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// Scratch for one call. It borrows from the shared pool, but only if a transform is run.
    #[inline]
    pub(crate) fn pooled() -> Self {
        Self {
            is_pooled: true,
            ..Self::default()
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
