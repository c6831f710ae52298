//! Residues on their way from NumPy's arrays into the library, and back.
//!
//! The library works only on copies, which no other thread can change under it.

use bytemuck::{cast_slice, cast_vec};
use modsimd_simd::internal::allocate::{collected, copied, with_capacity, zeroed};
use modsimd_simd::{IntLane, Modulus};
use numpy::{IntoPyArray, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;

use crate::error::Result;

pub type Object = Py<PyAny>;

/// Something for one modulus, in the smaller of two words that holds its residues.
pub enum ByWord<A, B> {
    U32(A),
    U64(B),
}

/// Evaluates the same expression for either case of a [`ByWord`].
macro_rules! by_word {
    ($value:expr, $name:ident => $body:expr) => {
        match $value {
            $crate::arrays::ByWord::U32($name) => $body,
            $crate::arrays::ByWord::U64($name) => $body,
        }
    };
}
pub(crate) use by_word;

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

    /// Fills `out` with words that are congruent to these. They may be unreduced.
    pub fn copy_into<W: IntLane>(self, out: &mut [W], modulus: Modulus<W>) -> PyResult<()> {
        let words = self.bits()?;
        let sign_bit = u64::from(matches!(self, Self::Signed(_))) << 63;

        // Most input fits `W` as it is, and this loop is vectorised.
        let mut seen = 0;
        for (out, &word) in out.iter_mut().zip(words) {
            *out = W::from_u64(word);
            seen |= word;
        }
        if seen <= W::MAX.to_u64() && seen & sign_bit == 0 {
            return Ok(());
        }

        let modulus = Modulus::from_max_residue(modulus.max_residue().to_u64());
        for (out, &word) in out.iter_mut().zip(words) {
            *out = W::from_u64(if word & sign_bit == 0 {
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

    /// A copy of the words, read as signed.
    pub fn into_signed(self) -> Result<Vec<i64>> {
        Ok(copied(cast_slice(self.bits()?))?)
    }
}

/// An array of residues: `int64` if that holds all those of the modulus, and otherwise `uint64`.
pub fn residue_array<W: IntLane>(
    py: Python,
    residues: &[W],
    modulus: Modulus<W>,
) -> Result<Object> {
    let words: Vec<u64> = collected(residues.iter().map(|residue| residue.to_u64()))?;
    Ok(if i64::try_from(modulus.max_residue().to_u64()).is_ok() {
        cast_vec::<u64, i64>(words)
            .into_pyarray(py)
            .into_any()
            .unbind()
    } else {
        words.into_pyarray(py).into_any().unbind()
    })
}

/// A result of the library, in which each vector of residues becomes an array.
pub trait ToPython<W: IntLane> {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object>;
}

impl<W: IntLane> ToPython<W> for Vec<W> {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object> {
        residue_array(py, self, modulus)
    }
}

/// A sequence of results, which becomes a list.
pub struct List<T>(pub Vec<T>);

impl<W: IntLane, T: ToPython<W>> ToPython<W> for List<T> {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object> {
        let mut items = with_capacity(self.0.len())?;
        for item in &self.0 {
            items.push(item.to_python(py, modulus)?);
        }
        Ok(PyList::new(py, items)?.into_any().unbind())
    }
}

impl<W: IntLane, A: ToPython<W>, B: ToPython<W>> ToPython<W> for (A, B) {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object> {
        let first = self.0.to_python(py, modulus)?;
        let second = self.1.to_python(py, modulus)?;
        Ok((first, second).into_py_any(py)?)
    }
}

macro_rules! scalars {
    ($($scalar:ty),*) => {$(
        impl<W: IntLane> ToPython<W> for $scalar {
            fn to_python(&self, py: Python, _: Modulus<W>) -> Result<Object> {
                Ok(self.into_py_any(py)?)
            }
        }
    )*};
}
scalars!(bool, u32, u64, usize);
