//! The public plan of a fast Fourier transform (FFT) over complex `f64`.

mod passes;
mod tables;

use crate::error::Error;
use crate::plans::direction::Direction;
use modsimd_simd::Isa;
use modsimd_simd::Scratch;
use modsimd_simd::internal::allocate::{Shared, shared};
use modsimd_simd::internal::with_default_floats;
use num_complex::Complex64;
use passes::{FftKernel, QueryShape};
use std::fmt;
use tables::FftTables;

/// The fast Fourier transform (FFT) of one power-of-two length over complex `f64`, in place and in
/// natural order.
///
/// The forward transform is `X[k] = Σ x[j]·e^(-2πijk/n)`, as in FFTW and RustFFT. On random values
/// its relative error in the Euclidean norm is typically below `ε·√log₂n`, with `ε = 2^-53`. That is
/// not a bound: single inputs exceed it, most often short ones. The last bits depend on the
/// instruction set, but not on the rounding mode. A plan holds about 20 bytes a point, and uses 16 more of [`Scratch`].
///
/// ```
/// use modsimd_fft::{Complex64, ComplexFft};
///
/// let fft = ComplexFft::new(4)?;
/// let mut values = [1.0, 2.0, 3.0, 4.0].map(Complex64::from);
/// fft.forward(&mut values)?;
/// assert!((values[1] - Complex64::new(-2.0, 2.0)).norm() < 1e-15);
/// fft.inverse(&mut values)?;
/// assert!((values[3] - 4.0).norm() < 1e-15);
/// # Ok::<(), modsimd_fft::Error>(())
/// ```
#[derive(Clone)]
#[doc(alias("DFT", "fftw_plan"))]
pub struct ComplexFft {
    len: usize,
    /// `len`, or the shortest length that the kernel serves.
    padded_len: usize,
    isa: Isa,
    tables: Shared<FftTables>,
}

impl ComplexFft {
    /// The longest transform.
    pub const MAX_LEN: usize = 1 << 31;

    /// A plan for `len` points.
    ///
    /// # Errors
    /// If `len` is not a power of two up to [`MAX_LEN`](Self::MAX_LEN), or an allocation fails.
    #[doc(alias("fftw_plan_dft_1d"))]
    pub fn new(len: usize) -> Result<Self, Error> {
        Error::check_power_of_two("the length of a complex FFT", len)?;
        Error::check_at_most(len, Self::MAX_LEN)?;
        Self::build(len, Isa::best())
    }

    /// The same transform on another instruction set.
    ///
    /// # Errors
    /// If an allocation fails: the tables depend on the vector width.
    pub fn with_isa(self, isa: Isa) -> Result<Self, Error> {
        if isa == self.isa {
            Ok(self)
        } else {
            Self::build(self.len, isa)
        }
    }

    /// The instruction set.
    pub fn isa(&self) -> Isa {
        self.isa
    }

    fn build(len: usize, isa: Isa) -> Result<Self, Error> {
        let shape = isa.run(QueryShape);
        // The shortest transform that fills the first and the last pass.
        let padded_len = len.max(shape.lanes * shape.radix);
        let tables = shared(with_default_floats(|| FftTables::new(padded_len, shape))?)?;
        Ok(Self {
            len,
            padded_len,
            isa,
            tables,
        })
    }

    /// The number of points.
    #[expect(clippy::len_without_is_empty, reason = "a plan is never empty")]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Replaces `values` by their transform.
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    #[doc(alias("fft"))]
    pub fn forward(&self, values: &mut [Complex64]) -> Result<(), Error> {
        self.transform(Direction::Forward, values, &mut Scratch::pooled())
    }

    /// Undoes [`forward`](Self::forward).
    ///
    /// # Errors
    /// As [`transform`](Self::transform).
    #[doc(alias("ifft"))]
    pub fn inverse(&self, values: &mut [Complex64]) -> Result<(), Error> {
        self.transform(Direction::Inverse, values, &mut Scratch::pooled())
    }

    /// Transforms `values` in any direction, with the caller's scratch.
    ///
    /// # Errors
    /// If their number is not [`len`](Self::len), or an allocation fails. They are then unchanged.
    #[doc(alias("fftw_execute_dft"))]
    pub fn transform(
        &self,
        direction: Direction,
        values: &mut [Complex64],
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        Error::check_len("the data", values.len(), self.len)?;
        let (tables, work) = (&*self.tables, scratch.take(self.padded_len)?);
        let (sign, scale) = match direction {
            Direction::Forward => (1.0, 1.0),
            Direction::Inverse => (-1.0, 1.0 / self.len as f64),
            Direction::InverseUnscaled => (-1.0, 1.0),
        };
        let mut transform = |data: &mut [Complex64]| {
            self.isa.run(FftKernel {
                tables,
                data,
                work,
                sign,
                scale,
            });
        };
        if self.len == self.padded_len {
            transform(values);
        } else {
            // Interleaving zeros with the input only repeats its DFT.
            let padded = &mut [Complex64::ZERO; 64][..self.padded_len];
            let spread = padded.iter_mut().step_by(self.padded_len / self.len);
            spread.zip(&*values).for_each(|(to, from)| *to = *from);
            transform(padded);
            values.copy_from_slice(&padded[..self.len]);
        }
        Ok(())
    }
}

impl fmt::Debug for ComplexFft {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ComplexFft")
            .field("len", &self.len)
            .field("isa", &self.isa)
            .finish_non_exhaustive()
    }
}
