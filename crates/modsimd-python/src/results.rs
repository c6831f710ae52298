//! Results on their way from the library into Python objects.

use modsimd_simd::internal::allocate::with_capacity;
use modsimd_simd::{IntLane, Modulus};
use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyTuple};

use crate::error::Result;

pub type Object = Py<PyAny>;

/// Up to this length, one more copy costs less than a call of `numpy.empty`.
const SHORT: usize = 1024;

/// An array of `items`, row by row. NumPy allocates it, so it owns its data and can be resized.
pub fn array<T: Element>(
    py: Python,
    shape: &[usize],
    items: impl Iterator<Item = T>,
) -> Result<Object> {
    static EMPTY: PyOnceLock<Object> = PyOnceLock::new();
    if let &[len @ ..=SHORT] = shape {
        let mut buffer = with_capacity(len)?;
        buffer.extend(items);
        return Ok(PyArray1::from_slice(py, &buffer).into_any().unbind());
    }
    // The constructors of the `numpy` crate panic if memory cannot be had.
    let empty = EMPTY.import(py, "numpy", "empty")?;
    let array = empty.call1((PyTuple::new(py, shape)?, T::get_dtype(py)))?;
    let typed = array.cast::<PyArrayDyn<T>>().map_err(PyErr::from)?;
    let mut borrow = typed.try_readwrite().map_err(PyErr::from)?;
    let slots = borrow.as_slice_mut().map_err(PyErr::from)?.iter_mut();
    slots.zip(items).for_each(|(slot, item)| *slot = item);
    Ok(array.unbind())
}

/// An array of residues: `int64` if that holds all those of the modulus, and otherwise `uint64`.
pub fn residue_array<W: IntLane>(
    py: Python,
    shape: &[usize],
    residues: &[W],
    modulus: Modulus<W>,
) -> Result<Object> {
    let words = residues.iter().map(|residue| residue.to_u64());
    if i64::try_from(modulus.max_residue().to_u64()).is_ok() {
        array(py, shape, words.map(u64::cast_signed))
    } else {
        array(py, shape, words)
    }
}

/// A result of the library, in which each vector of residues becomes an array.
pub trait ToPython<W: IntLane> {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object>;
}

impl<W: IntLane> ToPython<W> for Vec<W> {
    fn to_python(&self, py: Python, modulus: Modulus<W>) -> Result<Object> {
        residue_array(py, &[self.len()], self, modulus)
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
