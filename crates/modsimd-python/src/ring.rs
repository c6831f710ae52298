//! Polynomials modulo a word.

use modsimd_poly::{Coefficient, QuotientRing};
use modsimd_simd::{Scratch, Word};
use pyo3::prelude::*;

use crate::by_word::{AnyModulus, ByWord, by_word};
use crate::error::Result;
use crate::interrupt::STOP;
use crate::naturals::limbs;
use crate::operands::Words;
use crate::results::{List, Object, ToPython, residue_array};
use crate::run::{run, run_detached};

#[pyclass(frozen, module = "modsimd._native")]
pub struct Ring(ByWord<modsimd_poly::Ring<u32>, modsimd_poly::Ring<u64>>);

/// Copies the operands named after the ring, and evaluates the body through `run` or `run_detached`.
/// Its size is that of the operands, and any further words given.
macro_rules! compute {
    ($self:ident, $py:ident, $words:expr, |$ring:ident $(, $operand:ident)*| $run:ident($work:expr)) => {
        by_word!(&$self.0, $ring => {
            $(let $operand = &$operand.copied($ring.modulus())?;)*
            let words = usize::saturating_add($words, 0 $(+ $operand.len())*);
            $run($py, words, $work)?.to_python($py, $ring.modulus())
        })
    };
}

#[pymethods]
impl Ring {
    /// The modulus is one more than `max_residue`, so that it may be `2^64`.
    #[new]
    fn new(max_residue: u64) -> Self {
        Self(match AnyModulus::from_max_residue(max_residue) {
            ByWord::U32(modulus) => ByWord::U32(modsimd_poly::Ring::from(modulus).with_stop(STOP)),
            ByWord::U64(modulus) => ByWord::U64(modsimd_poly::Ring::from(modulus).with_stop(STOP)),
        })
    }

    /// The product, or the square if there is no `b`.
    fn mul(&self, py: Python, a: Words, b: Option<Words>) -> Result<Object> {
        by_word!(&self.0, ring => {
            let memory = &mut Scratch::pooled();
            let product = mul(py, ring, a, b, memory)?;
            residue_array(py, &[product.len()], product, ring.modulus())
        })
    }

    /// `a` reduced, and without leading zeros.
    fn normalize(&self, py: Python, a: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a| run(|| ring.add(a, &[])))
    }

    fn add(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, b| run(|| ring.add(a, b)))
    }

    fn sub(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, b| run(|| ring.sub(a, b)))
    }

    fn div_rem(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, b| run(|| ring.div_rem(a, b)))
    }

    fn gcd(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, b| run(|| ring.gcd(a, b)))
    }

    fn extended_gcd(&self, py: Python, a: Words, b: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, b| run(|| {
            ring.extended_gcd(a, b).map(|(g, s, t)| (g, (s, t)))
        }))
    }

    fn derivative(&self, py: Python, f: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, f| run(|| ring.derivative(f)))
    }

    fn compose(&self, py: Python, f: Words, g: Words) -> Result<Object> {
        let words = f.bits()?.len().saturating_mul(g.bits()?.len());
        compute!(self, py, words, |ring, f, g| run(|| ring.compose(f, g)))
    }

    /// The value at a reduced point.
    fn evaluate(&self, py: Python, f: Words, point: u64) -> Result<Object> {
        compute!(self, py, 0, |ring, f| run(|| {
            PyResult::Ok(ring.evaluate(f, Word::from_u64(point)))
        }))
    }

    fn evaluate_many(&self, py: Python, f: Words, xs: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, f, xs| run(|| ring.evaluate_many(f, xs)))
    }

    fn interpolate(&self, py: Python, xs: Words, ys: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, xs, ys| run(|| ring.interpolate(xs, ys)))
    }

    fn inv_series(&self, py: Python, a: Words, len: usize) -> Result<Object> {
        compute!(self, py, len, |ring, a| run(|| ring.inv_series(a, len)))
    }

    fn log_series(&self, py: Python, a: Words, len: usize) -> Result<Object> {
        compute!(self, py, len, |ring, a| run(|| ring.log_series(a, len)))
    }

    fn exp_series(&self, py: Python, a: Words, len: usize) -> Result<Object> {
        compute!(self, py, len, |ring, a| run(|| ring.exp_series(a, len)))
    }

    fn sqrt_series(&self, py: Python, a: Words, len: usize) -> Result<Object> {
        compute!(self, py, len, |ring, a| run(|| ring.sqrt_series(a, len)))
    }

    fn inv_mod(&self, py: Python, a: Words, f: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, a, f| run(|| {
            QuotientRing::new(ring, f)?.inv(a)
        }))
    }

    fn pow_mod(&self, py: Python, a: Words, exponent: &[u8], f: Words) -> Result<Object> {
        let exponent = limbs(exponent)?;
        compute!(self, py, 0, |ring, a, f| run_detached(|| {
            QuotientRing::new(ring, f)?.pow(a, &exponent)
        }))
    }

    fn roots(&self, py: Python, f: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, f| run_detached(|| {
            ring.roots(f).map(List)
        }))
    }

    fn factor(&self, py: Python, f: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, f| run_detached(|| {
            let factored = ring.factor(f);
            factored.map(|(leading, factors)| (leading, List(factors)))
        }))
    }

    fn is_irreducible(&self, py: Python, f: Words) -> Result<Object> {
        compute!(self, py, 0, |ring, f| run_detached(|| {
            ring.is_irreducible(f)
        }))
    }
}

/// A product is so quick that fresh pages for its copies would show, so they lie in `memory`.
pub fn mul<'a, W: Coefficient>(
    py: Python,
    ring: &modsimd_poly::Ring<W>,
    a: Words,
    b: Option<Words>,
    memory: &'a mut Scratch,
) -> Result<&'a [W]> {
    let a_len = a.bits()?.len();
    let b_len = b.as_ref().unwrap_or(&a).bits()?.len();
    if a_len == 0 || b_len == 0 {
        return Ok(&[]);
    }
    let len = a_len + b_len - 1;

    let (product, operands) = memory.take(len + a_len + b_len)?.split_at_mut(len);
    let (a_copy, b_copy) = operands.split_at_mut(a_len);
    a.copy_into(a_copy, ring.modulus())?;
    let is_square = b.is_none();
    if let Some(b) = b {
        b.copy_into(b_copy, ring.modulus())?;
    }
    run(py, len, || {
        let scratch = &mut Scratch::pooled();
        if is_square {
            ring.square_into(product, a_copy, scratch)
        } else {
            ring.mul_into(product, a_copy, b_copy, scratch)
        }
    })?;
    Ok(product)
}
