//! Operands on their way from lists and NumPy arrays into the library.
//!
//! The library works only on copies, which no other thread can change under it.

use bytemuck::cast_slice;
use modsimd_simd::internal::allocate::{copied, zeroed};
use modsimd_simd::{IntLane, Isa, Kernel, Modulus, Simd};
use numpy::{
    Element, PyArrayDescrMethods, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArray,
    PyUntypedArrayMethods, dtype,
};
use pyo3::exceptions::{PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList};

use crate::error::Result;
use crate::results::{Object, array};

/// A borrow of a contiguous array of `int64` or `uint64`, of any shape.
///
/// It must end before the GIL is released: if another thread then resized the array or set its type,
/// ending the borrow would abort. So each method that copies the words consumes it.
pub enum Words<'py> {
    Signed(PyReadonlyArrayDyn<'py, i64>),
    Unsigned(PyReadonlyArrayDyn<'py, u64>),
}

impl<'py> FromPyObject<'_, 'py> for Words<'py> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Ok(match array.cast::<PyArrayDyn<i64>>() {
            Ok(signed) => Self::Signed(signed.try_readonly()?),
            Err(_) => Self::Unsigned(array.cast::<PyArrayDyn<u64>>()?.try_readonly()?),
        })
    }
}

impl Words<'_> {
    /// The words, without regard to their signs.
    pub fn bits(&self) -> PyResult<&[u64]> {
        Ok(match self {
            Self::Signed(array) => cast_slice(array.as_slice()?),
            Self::Unsigned(array) => array.as_slice()?,
        })
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Signed(array) => array.shape(),
            Self::Unsigned(array) => array.shape(),
        }
    }

    fn is_signed(&self) -> bool {
        matches!(self, Self::Signed(_))
    }

    /// The least `n` for which all values lie in `-2^n..2^n`.
    pub fn magnitude_bits(&self) -> PyResult<u32> {
        let (words, is_signed) = (self.bits()?, self.is_signed());
        let seen = vectorised(
            #[inline(always)]
            || {
                let magnitude = |&word| word ^ sign_mask(word, is_signed);
                words.iter().map(magnitude).fold(0, |seen, x| seen | x)
            },
        );
        Ok(u64::BITS - seen.leading_zeros())
    }

    /// Fills `out` with words that are congruent to these. They may be unreduced.
    pub fn copy_into<W: IntLane>(self, out: &mut [W], modulus: Modulus<W>) -> PyResult<()> {
        let (words, is_signed) = (self.bits()?, self.is_signed());
        let max_residue = modulus.max_residue().to_u64();

        // Most input fits `W` once the modulus is added to its negative values.
        let seen = vectorised(
            #[inline(always)]
            || {
                let mut seen = 0;
                for (out, &word) in out.iter_mut().zip(words) {
                    let lift = max_residue.wrapping_add(1) & sign_mask(word, is_signed);
                    *out = W::from_u64(word.wrapping_add(lift));
                    seen |= word.wrapping_add(lift);
                }
                seen
            },
        );
        let may_be_negative = sign_mask(seen, is_signed) != 0 && max_residue >> 63 == 0;
        if seen <= W::MAX.to_u64() && !may_be_negative {
            return Ok(());
        }

        let modulus = Modulus::from_max_residue(max_residue);
        for (out, &word) in out.iter_mut().zip(words) {
            *out = W::from_u64(if sign_mask(word, is_signed) == 0 {
                modulus.reduce(word)
            } else {
                modulus.neg(modulus.reduce(word.wrapping_neg()))
            });
        }
        Ok(())
    }

    /// As [`copy_into`](Self::copy_into), into a new vector.
    pub fn copied<W: IntLane>(self, modulus: Modulus<W>) -> Result<Vec<W>> {
        let mut copy = zeroed(self.bits()?.len())?;
        self.copy_into(&mut copy, modulus)?;
        Ok(copy)
    }

    /// A copy of the values, if `i64` holds them.
    pub fn into_signed(self) -> Result<Option<Vec<i64>>> {
        if !self.is_signed() && self.magnitude_bits()? == u64::BITS {
            return Ok(None);
        }
        Ok(Some(copied(cast_slice(self.bits()?))?))
    }
}

/// All ones if `word` stands for a negative value, and otherwise 0.
#[inline(always)]
fn sign_mask(word: u64, is_signed: bool) -> u64 {
    (word >> 63 & u64::from(is_signed)).wrapping_neg()
}

/// Compiles a plain loop for each instruction set, and runs it on the best.
fn vectorised<T>(body: impl FnOnce() -> T) -> T {
    struct Loop<F>(F);
    impl<T, F: FnOnce() -> T> Kernel for Loop<F> {
        type Output = T;

        #[inline(always)]
        fn run<S: Simd>(self, _: S) -> T {
            self.0()
        }
    }
    Isa::best().run(Loop(body))
}

/// The items as an array of `int64` or else `uint64`, if they are plain integers that one of those holds.
#[pyfunction]
pub fn list_to_words(items: &Bound<PyList>) -> Result<Option<Object>> {
    match list_to_array(items, |item| item.extract::<i64>())? {
        None => list_to_array(items, |item| item.extract::<u64>()),
        signed => Ok(signed),
    }
}

fn list_to_array<'py, T: Element>(
    items: &Bound<'py, PyList>,
    extract: impl Fn(&Bound<PyAny>) -> PyResult<T>,
) -> Result<Option<Object>> {
    let (py, len) = (items.py(), items.len());
    let mut plain_type = py.get_type::<PyInt>();
    let is_plain = |item: &Bound<'py, PyAny>| {
        if item.get_type_ptr() == plain_type.as_type_ptr() {
            return true;
        }
        plain_type = item.get_type();
        // `__index__` ignores the mask of an array, and depends on NumPy's version for its `bool`.
        !(item.is_instance_of::<PyUntypedArray>() || plain_type.is(dtype::<bool>(py).typeobj()))
    };

    let (mut count, mut raised) = (0, None);
    let words = items.iter().take_while(is_plain).map_while(|item| {
        let word = extract(&item).map_err(|error| raised = Some(error)).ok()?;
        count += 1;
        Some(word)
    });
    let words = array(py, &[len], words)?;
    let is_misfit = |error: &PyErr| {
        error.is_instance_of::<PyOverflowError>(py) || error.is_instance_of::<PyTypeError>(py)
    };
    match raised {
        Some(error) if !is_misfit(&error) => Err(error.into()),
        _ => Ok((count == len).then_some(words)),
    }
}
