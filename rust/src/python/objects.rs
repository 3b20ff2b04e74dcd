//! Items as Python objects.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyString, PyTuple};

use crate::items::{Format, Items, for_each_element};

/// The next item, as the view of its format yields it.
#[inline]
pub fn next<'py>(py: Python<'py>, items: &mut Items) -> PyResult<Option<Bound<'py, PyAny>>> {
    let item = match items.format() {
        Format::Flips | Format::FlipLines => {
            return items.step().map(|flip| flip.into_bound_py_any(py)).transpose();
        }
        Format::Swaps => {
            let holds_zero = items.limbs()[0] & 1 == 1;
            let swap = items.step().map(|flip| if holds_zero { (0, flip) } else { (flip, 0) });
            return swap.map(|swap| swap.into_bound_py_any(py)).transpose();
        }
        Format::Subsets | Format::SubsetLines => subset(py, items.limbs())?,
        Format::Masks => mask(py, items.limbs())?,
        _ => bits(py, items.row())?,
    };
    Ok(items.step().map(|_| item))
}

fn subset<'py>(py: Python<'py>, limbs: &[u64]) -> PyResult<Bound<'py, PyAny>> {
    let mut elements = Vec::new();
    for_each_element(limbs, |element| elements.push(element));
    Ok(PyTuple::new(py, elements)?.into_any())
}

fn mask<'py>(py: Python<'py>, limbs: &[u64]) -> PyResult<Bound<'py, PyAny>> {
    if let [limb] = limbs {
        return limb.into_bound_py_any(py);
    }
    let bytes: Vec<u8> = limbs.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    py.get_type::<PyInt>().call_method1("from_bytes", (PyBytes::new(py, &bytes), "little"))
}

fn bits<'py>(py: Python<'py>, row: &[u8]) -> PyResult<Bound<'py, PyAny>> {
    let digits: Vec<u8> = row.iter().map(|bit| b'0' | bit).collect();
    Ok(PyString::from_bytes(py, &digits)?.into_any())
}
