//! The NTT, and the rings modulo x^n ± 1 that it multiplies in.

use modsimd_fft::{Direction, Order, TransformWord};
use modsimd_simd::{Modulus, Scratch, Word};
use pyo3::prelude::*;

use crate::by_word::{ByWord, by_word};
use crate::error::Result;
use crate::operands::Words;
use crate::results::{Object, residue_array};
use crate::run::run;

type Fallible<T> = std::result::Result<T, modsimd_fft::Error>;

#[pyclass(frozen, module = "modsimd._native")]
pub struct Ntt(ByWord<modsimd_fft::Ntt<u32>, modsimd_fft::Ntt<u64>>);

#[pymethods]
impl Ntt {
    /// The root, if there is one, is reduced.
    #[new]
    fn new(
        py: Python,
        len: usize,
        prime: u64,
        negacyclic: bool,
        bit_reversed: bool,
        root: Option<u64>,
    ) -> Result<Self> {
        let order = if bit_reversed {
            Order::BitReversed
        } else {
            Order::Natural
        };
        let plan = run(py, len, || match u32::try_from(prime) {
            Ok(prime) => ntt(len, prime, negacyclic, order, root).map(ByWord::U32),
            Err(_) => ntt(len, prime, negacyclic, order, root).map(ByWord::U64),
        })?;
        Ok(Self(plan))
    }

    fn root(&self) -> u64 {
        by_word!(&self.0, ntt => ntt.root().to_u64())
    }

    /// Transforms each of the consecutive sequences in `data`.
    fn transform(&self, py: Python, data: Words, is_inverse: bool) -> Result<Object> {
        let direction = if is_inverse {
            Direction::Inverse
        } else {
            Direction::Forward
        };
        by_word!(&self.0, ntt => compute(py, ntt.prime(), data, |mut data| {
            ntt.transform_many(direction, &mut data, &mut Scratch::pooled())?;
            Ok(data)
        }))
    }
}

fn ntt<W: TransformWord>(
    len: usize,
    prime: W,
    negacyclic: bool,
    order: Order,
    root: Option<u64>,
) -> Fallible<modsimd_fft::Ntt<W>> {
    let ntt = if negacyclic {
        modsimd_fft::Ntt::negacyclic(prime, len)?
    } else {
        modsimd_fft::Ntt::new(prime, len)?
    };
    match root {
        Some(root) => ntt.with_root(W::from_u64(root))?.with_order(order),
        None => ntt.with_order(order),
    }
}

#[pyclass(frozen, module = "modsimd._native")]
pub struct NttRing(ByWord<modsimd_fft::NttRing<u32>, modsimd_fft::NttRing<u64>>);

#[pymethods]
impl NttRing {
    #[new]
    fn new(py: Python, len: usize, prime: u64, negacyclic: bool) -> Result<Self> {
        let ring = run(py, len, || match u32::try_from(prime) {
            Ok(prime) => ring(len, prime, negacyclic).map(ByWord::U32),
            Err(_) => ring(len, prime, negacyclic).map(ByWord::U64),
        })?;
        Ok(Self(ring))
    }

    fn root(&self) -> u64 {
        by_word!(&self.0, ring => ring.root().to_u64())
    }

    fn forward(&self, py: Python, a: Words) -> Result<Object> {
        by_word!(&self.0, ring => {
            compute(py, ring.prime(), a, |a| ring.values(&ring.forward(&a)?))
        })
    }

    fn inverse(&self, py: Python, a: Words) -> Result<Object> {
        by_word!(&self.0, ring => {
            compute(py, ring.prime(), a, |a| ring.inverse(&ring.spectrum(&a)?))
        })
    }

    fn mul(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        by_word!(&self.0, ring => {
            let b = b.copied(modulus(ring.prime()))?;
            compute(py, ring.prime(), a, |a| ring.mul(&a, &b))
        })
    }

    fn mul_spectra(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        by_word!(&self.0, ring => {
            let b = b.copied(modulus(ring.prime()))?;
            compute(py, ring.prime(), a, |a| {
                let mut product = ring.spectrum(&a)?;
                ring.mul_assign(&mut product, &ring.spectrum(&b)?)?;
                ring.values(&product)
            })
        })
    }
}

fn ring<W: TransformWord>(
    len: usize,
    prime: W,
    negacyclic: bool,
) -> Fallible<modsimd_fft::NttRing<W>> {
    if negacyclic {
        modsimd_fft::NttRing::negacyclic(prime, len)
    } else {
        modsimd_fft::NttRing::cyclic(prime, len)
    }
}

fn modulus<W: TransformWord>(prime: W) -> Modulus<W> {
    Modulus::from_max_residue(prime - W::ONE)
}

/// Runs `work` on a copy of `data`, and returns its result as an array of the same shape.
fn compute<W: TransformWord>(
    py: Python,
    prime: W,
    data: Words,
    work: impl FnOnce(Vec<W>) -> Fallible<Vec<W>> + Send,
) -> Result<Object> {
    let modulus = modulus(prime);
    let (mut shape, ndim) = ([0; 2], data.shape().len());
    shape[..ndim].copy_from_slice(data.shape());
    let data = data.copied(modulus)?;
    let result = run(py, data.len(), || work(data))?;
    residue_array(py, &shape[..ndim], &result, modulus)
}
