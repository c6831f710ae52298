//! How a product reads its operands.

/// A run of coefficients, in the type in which their owner keeps them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words<'a> {
    /// Unsigned, of 32 bits.
    U32(&'a [u32]),
    /// Unsigned, of 64 bits.
    U64(&'a [u64]),
    /// Signed, of 64 bits.
    I64(&'a [i64]),
}

impl Words<'_> {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::U32(words) => words.len(),
            Self::U64(words) => words.len(),
            Self::I64(words) => words.len(),
        }
    }
}

/// An operand of a product: a sequence of coefficients, lowest degree
/// first, that is read in short runs, in any order, and once for each prime.
pub trait Load: Sync {
    /// The number of coefficients.
    fn len(&self) -> usize;

    /// Exactly the coefficients from `start` to `start + buffer.len()`, borrowed from `self` or
    /// written to `buffer`.
    fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a>;

    /// Whether the operand is the negative of its words.
    fn is_negated(&self) -> bool {
        false
    }

    /// Whether there is no coefficient.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

macro_rules! slices {
    ($($word:ty => $variant:ident),*) => {$(
        impl Load for &[$word] {
            fn len(&self) -> usize {
                <[$word]>::len(self)
            }

            fn words<'a>(&'a self, start: usize, buffer: &'a mut [u64]) -> Words<'a> {
                Words::$variant(&self[start..][..buffer.len()])
            }
        }
    )*};
}

slices!(u32 => U32, u64 => U64, i64 => I64);
