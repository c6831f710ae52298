//! Kronecker segmentation: an integer as a polynomial in `2^bits`.

use modsimd_fft::internal::{Load, Words};

/// The coefficients that `limbs` has in base `2^bits`, for `bits` from 1 to 64.
#[derive(Clone, Copy)]
pub(crate) struct Chunks<'a> {
    pub limbs: &'a [u64],
    pub bits: u32,
    pub is_negated: bool,
}

impl<'a> Chunks<'a> {
    pub fn new(limbs: &'a [u64], bits: u32) -> Self {
        Self {
            limbs,
            bits,
            is_negated: false,
        }
    }

    /// The number of limbs that hold `count` chunks.
    pub fn limbs(count: usize, bits: u32) -> usize {
        (count as u64 * u64::from(bits)).div_ceil(64) as usize
    }

    /// The number of chunks in `limbs` limbs, or `usize::MAX` if that overflows.
    pub fn count(limbs: usize, bits: u32) -> usize {
        match (bits, (limbs as u64).checked_mul(64)) {
            (64, _) => limbs,
            (_, Some(total)) => total.div_ceil(bits.into()).try_into().unwrap_or(usize::MAX),
            (_, None) => usize::MAX,
        }
    }
}

impl Load for Chunks<'_> {
    fn len(&self) -> usize {
        Self::count(self.limbs.len(), self.bits)
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        if self.bits == 64 {
            return Words::U64(&self.limbs[start..][..buffer.len()]);
        }
        let limb = |index: usize| self.limbs.get(index).map_or(0, |&limb| u128::from(limb));
        let mask = (1 << self.bits) - 1;
        let mut position = start as u64 * u64::from(self.bits);
        for chunk in buffer.iter_mut() {
            let index = (position / 64) as usize;
            *chunk = ((limb(index) | limb(index + 1) << 64) >> (position % 64)) as u64 & mask;
            position += u64::from(self.bits);
        }
        Words::U64(buffer)
    }

    fn borrowed(&self) -> Option<Words<'_>> {
        (self.bits == 64).then_some(Words::U64(self.limbs))
    }

    fn is_negated(&self) -> bool {
        self.is_negated
    }
}
