//! How a product reads its operands.

use crate::kernels::words::Words;
use bytemuck::{cast_slice, cast_slice_mut};
use modsimd_simd::IntLane;
use std::ops::Range;

/// An operand of a product: a sequence of coefficients, lowest degree
/// first, that is read in short runs, in any order, and once for each prime.
pub trait Load: Sync {
    /// The number of coefficients.
    fn len(&self) -> usize;

    /// Exactly the coefficients from `start` to `start + buffer.len()`, borrowed from `self` or
    /// written to `buffer`.
    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a>;

    /// All the coefficients, if they are stored as words. A reader then needs no buffer.
    fn borrowed(&self) -> Option<Words<'_>> {
        None
    }

    /// Whether the operand is the negative of its words.
    fn is_negated(&self) -> bool {
        false
    }

    /// For each word, whether the coefficient is its negative. With this sign-magnitude form, a
    /// signed coefficient can use all 64 bits.
    fn signs(&self) -> Option<&[bool]> {
        None
    }

    /// Whether there is no coefficient.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// The second operand of a product. `T` holds the transform of one that is reused.
#[allow(missing_debug_implementations, reason = "an operand need not print")]
pub enum Second<'a, T: ?Sized> {
    /// The first operand again: a square saves one transform.
    Same,
    /// An operand that is not yet transformed.
    Fresh(&'a dyn Load),
    /// An operand whose transform is cached.
    Kept(&'a T),
}

impl<'a, T: ?Sized> Second<'a, T> {
    /// The same operand, with another view of its cached transform.
    #[inline]
    pub(super) fn map<U: ?Sized>(self, view: impl FnOnce(&'a T) -> &'a U) -> Second<'a, U> {
        match self {
            Self::Same => Second::Same,
            Self::Fresh(operand) => Second::Fresh(operand),
            Self::Kept(transform) => Second::Kept(view(transform)),
        }
    }
}

impl<T: ?Sized> Clone for Second<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T: ?Sized> Copy for Second<'_, T> {}

impl<W: IntLane> Load for &[W] {
    fn len(&self) -> usize {
        <[W]>::len(self)
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        let run = &self[start..][..buffer.len()];
        if let Some(words) = self.borrowed() {
            return words.run(start, run.len());
        }
        let widened: &mut [u32] = &mut cast_slice_mut(buffer)[..run.len()];
        for (to, from) in widened.iter_mut().zip(run) {
            *to = from.to_u64() as u32;
        }
        Words::U32(widened)
    }

    fn borrowed(&self) -> Option<Words<'_>> {
        match W::BITS {
            64 => Some(Words::U64(cast_slice(self))),
            32 => Some(Words::U32(cast_slice(self))),
            _ => None,
        }
    }
}

/// The range of `words` that remains once the zeros at both ends are trimmed.
#[inline]
pub fn live<W: IntLane>(words: &[W]) -> Range<usize> {
    match (words.first(), words.last()) {
        (Some(&first), Some(&last)) if first != W::ZERO && last != W::ZERO => 0..words.len(),
        _ => search_live(words),
    }
}

/// Skips long runs of zeros a block at a time, which the compiler vectorises.
#[inline(never)]
fn search_live<W: IntLane>(words: &[W]) -> Range<usize> {
    const BLOCK: usize = 32;
    let is_zero =
        |block: &&[W; BLOCK]| block.iter().fold(W::ZERO, |any, &word| any | word) == W::ZERO;
    let top = words.len()
        - BLOCK
            * words
                .as_rchunks()
                .1
                .iter()
                .rev()
                .take_while(is_zero)
                .count();
    let end = words[..top]
        .iter()
        .rposition(|&word| word != W::ZERO)
        .map_or(0, |last| last + 1);
    let bottom = BLOCK
        * words[..end]
            .as_chunks()
            .0
            .iter()
            .take_while(is_zero)
            .count();
    bottom
        + words[bottom..end]
            .iter()
            .take_while(|&&word| word == W::ZERO)
            .count()..end
}

/// Signed words as an operand.
#[derive(Clone, Copy, Debug)]
pub struct Signed<'a>(pub &'a [i64]);

impl Load for Signed<'_> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        Words::I64(&self.0[start..][..buffer.len()])
    }
}

/// The coefficients of an operand from `start`.
pub(super) struct Piece<'a> {
    operand: &'a dyn Load,
    pub start: usize,
    len: usize,
}

impl<'a> Piece<'a> {
    /// Cuts `operand` into pieces of `len` coefficients, the last perhaps shorter.
    pub fn all(operand: &'a dyn Load, len: usize) -> impl Iterator<Item = Self> {
        let end = operand.len();
        (0..end).step_by(len.max(1)).map(move |start| Self {
            operand,
            start,
            len: len.min(end - start),
        })
    }
}

impl Load for Piece<'_> {
    fn len(&self) -> usize {
        self.len
    }

    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
        self.operand.words(self.start + start, buffer)
    }

    fn borrowed(&self) -> Option<Words<'_>> {
        Some(self.operand.borrowed()?.run(self.start, self.len))
    }

    fn is_negated(&self) -> bool {
        self.operand.is_negated()
    }

    fn signs(&self) -> Option<&[bool]> {
        Some(&self.operand.signs()?[self.start..][..self.len])
    }
}
