//! The settings that every operation reads. Each operation adds its methods in its own folder.

use crate::algorithm::{Algorithm, MatrixAlgorithm};
use modsimd_simd::Isa;
use modsimd_simd::internal::{CarryChains, Stop};
use std::fmt;

/// The ring of integers, with every operation of this crate as a method. It holds only settings, so
/// it is free to make and copy.
///
/// ```
/// use modsimd_bigint::{Integers, Scratch};
///
/// let (integers, mut scratch) = (Integers::new(), Scratch::new());
/// let mut product = [0; 3];
/// integers.mul_into(&mut product, &[u64::MAX, 1], &[2], &mut scratch)?;
/// assert_eq!(product, [u64::MAX - 1, 3, 0]);
/// # Ok::<(), modsimd_bigint::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Integers {
    pub(crate) isa: Isa,
    pub(crate) chains: CarryChains,
    pub(crate) algorithm: Algorithm,
    pub(crate) matrix_algorithm: MatrixAlgorithm,
    pub(crate) stop: Stop,
}

impl Integers {
    /// The best instruction set, and the fastest algorithm for each size.
    #[inline]
    pub fn new() -> Self {
        let isa = Isa::best();
        Self {
            isa,
            chains: CarryChains::new(isa),
            algorithm: Algorithm::Auto,
            matrix_algorithm: MatrixAlgorithm::Auto,
            stop: Stop::NEVER,
        }
    }

    /// Chooses the instruction set. Results do not depend on it.
    #[must_use]
    pub fn with_isa(self, isa: Isa) -> Self {
        Self {
            isa,
            chains: CarryChains::new(isa),
            ..self
        }
    }

    /// Chooses the algorithm for products of integers.
    #[must_use]
    pub fn with_algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Chooses the algorithm for products of matrices.
    #[must_use]
    pub fn with_matrix_algorithm(self, matrix_algorithm: MatrixAlgorithm) -> Self {
        Self {
            matrix_algorithm,
            ..self
        }
    }

    /// Makes every call of more than one product poll `stop`, and return [`Error::Stopped`] when it
    /// says so. A [`Divisor`] or [`ProductTree`] inherits it. The `_into` calls run to their end.
    ///
    /// [`Error::Stopped`]: crate::Error::Stopped
    /// [`Divisor`]: crate::Divisor
    /// [`ProductTree`]: crate::ProductTree
    #[doc(hidden)]
    #[must_use]
    pub fn with_stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }
}

impl Default for Integers {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Integers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Integers")
            .field("isa", &self.isa)
            .field("algorithm", &self.algorithm)
            .field("matrix_algorithm", &self.matrix_algorithm)
            .finish()
    }
}
