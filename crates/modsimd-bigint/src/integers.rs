//! Products with a chosen instruction set and algorithm, errors, and the caller's memory.

use crate::error::Error;
use crate::karatsuba::Karatsuba;
use crate::plan::{Algorithm, MatrixAlgorithm, Plan};
use crate::transform::{Segmentation, Transform};
use modsimd_fft::internal::zeroed_result;
use modsimd_simd::internal::CarryChains;
use modsimd_simd::internal::allocate::zeroed;
use modsimd_simd::{Isa, Scratch};
use std::{fmt, ptr};

/// The ring of integers: it multiplies them, and matrices of them. It holds only settings, so it is free to make and copy.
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
    /// The bytes that a matrix product leaves for one of its terms.
    pub(crate) budget: usize,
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
            budget: usize::MAX,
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

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }

    /// How operands of these many limbs would be multiplied. This builds and allocates nothing.
    ///
    /// ```
    /// use modsimd_bigint::{Integers, Plan};
    ///
    /// assert_eq!(Integers::new().plan(4, 4)?, Plan::Schoolbook);
    /// assert!(Integers::new().plan(usize::MAX, 1).is_err());
    /// # Ok::<(), modsimd_bigint::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the product is longer than [`MAX_LEN`](crate::MAX_LEN), or than the chosen algorithm serves.
    #[inline]
    pub fn plan(&self, a_len: usize, b_len: usize) -> Result<Plan, Error> {
        self.algorithm.plan(
            self.isa,
            [a_len.max(b_len), a_len.min(b_len)],
            false,
            self.budget,
        )
    }

    /// The product `a · b`, in `a.len() + b.len()` limbs. The same slice twice is squared.
    ///
    /// # Errors
    /// As [`plan`](Self::plan), or if memory cannot be had.
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Result<Vec<u64>, Error> {
        let operands = Operands::new(a, b);
        let plan = self.plan_for(operands);
        let plan = plan.as_ref().map_err(|error| error.clone())?;
        let mut out = zeroed_result(a.len() + b.len())?;
        match *plan {
            Plan::Schoolbook => self.schoolbook(&mut out, operands),
            Plan::Karatsuba { from } => self.karatsuba(
                from,
                &mut out,
                operands,
                &mut zeroed(operands.karatsuba_len())?,
            ),
            Plan::Transform(ref cut) => {
                self.transform(cut, &mut out, operands, &mut Scratch::pooled())?
            }
        }
        Ok(out)
    }

    /// The square `a²`, in `2 * a.len()` limbs.
    ///
    /// # Errors
    /// As [`mul`](Self::mul).
    pub fn square(&self, a: &[u64]) -> Result<Vec<u64>, Error> {
        self.mul(a, a)
    }

    /// Sets `out` to `a · b`. A repeated call with the same `scratch` allocates nothing.
    ///
    /// # Errors
    /// As [`mul`](Self::mul), or unless `out.len()` is `a.len() + b.len()`. `out` is then unchanged.
    pub fn mul_into(
        &self,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the output", out.len(), a.len() + b.len())?;
        let operands = Operands::new(a, b);
        // The plan is matched in place: moving it would cost a third of a product of eight limbs.
        match self.plan_for(operands) {
            Ok(Plan::Schoolbook) => self.schoolbook(out, operands),
            Ok(Plan::Karatsuba { from }) => {
                self.karatsuba(from, out, operands, scratch.take(operands.karatsuba_len())?)
            }
            Ok(Plan::Transform(ref cut)) => self.transform(cut, out, operands, scratch)?,
            Err(error) => return Err(error),
        }
        Ok(())
    }

    /// Sets `out` to `a²`.
    ///
    /// # Errors
    /// As [`mul_into`](Self::mul_into).
    pub fn square_into(
        &self,
        out: &mut [u64],
        a: &[u64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        self.mul_into(out, a, a, scratch)
    }

    #[inline(always)]
    fn plan_for(
        &self,
        Operands {
            long,
            short,
            is_square,
        }: Operands,
    ) -> Result<Plan, Error> {
        self.algorithm
            .plan(self.isa, [long.len(), short.len()], is_square, self.budget)
    }

    #[inline]
    fn schoolbook(
        &self,
        out: &mut [u64],
        Operands {
            long,
            short,
            is_square,
        }: Operands,
    ) {
        match is_square {
            true => self.chains.square_into(out, long),
            false => self.chains.mul_into(out, long, short),
        }
    }

    fn karatsuba(&self, from: usize, out: &mut [u64], operands: Operands, scratch: &mut [u64]) {
        let Operands {
            long,
            short,
            is_square,
        } = operands;
        let karatsuba = Karatsuba {
            chains: self.chains,
            from,
        };
        match is_square {
            true => karatsuba.square(out, long, scratch),
            false => karatsuba.mul(out, long, short, scratch),
        }
    }

    #[inline(never)]
    fn transform(
        &self,
        segmentation: &Segmentation,
        out: &mut [u64],
        operands: Operands,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let transform = Transform {
            chains: self.chains,
            segmentation: *segmentation,
        };
        transform.mul(out, operands.long, operands.short, scratch)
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

#[derive(Clone, Copy)]
struct Operands<'a> {
    long: &'a [u64],
    short: &'a [u64],
    is_square: bool,
}

impl<'a> Operands<'a> {
    fn karatsuba_len(&self) -> usize {
        Karatsuba::scratch_len(self.long.len(), self.short.len())
    }

    #[inline]
    fn new(a: &'a [u64], b: &'a [u64]) -> Self {
        let (long, short) = if a.len() < b.len() { (b, a) } else { (a, b) };
        Self {
            long,
            short,
            is_square: ptr::eq(a, b),
        }
    }
}
