//! Weights of splits, and scores as Python objects.

use pyo3::IntoPyObjectExt;
use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::layout::{Layout, with_number};
use crate::Backend;
use crate::splits::{Number, Scores, Splits, Weight, Weights};

/// No more than about this many bytes are written between two chances to stop.
const PORTION: usize = 1 << 20;

/// What a view of splits adds up, and the arrays that it gives.
#[pyclass(frozen, name = "Weights", module = "middlelevels._native")]
pub struct PyWeights {
    weights: Weights,
    layout: Layout,
}

#[pymethods]
impl PyWeights {
    /// `name` is that of the method of `Splits`. All but masks have `numbers`, an array of `int64` or
    /// `float64`.
    #[new]
    fn new(
        items: usize,
        name: &str,
        numbers: Option<&Bound<'_, PyAny>>,
        precision: f64,
        kind: char,
        bytes: usize,
    ) -> PyResult<Self> {
        /// The weights, and whether they came in two dimensions.
        fn of<W: Weight + Element>(
            items: usize,
            name: &str,
            numbers: &Bound<'_, PyAny>,
        ) -> PyResult<(Weights, bool)> {
            let make = match name {
                "sums" => Weights::sums,
                "gaps" => Weights::gaps,
                "cuts" => Weights::cuts,
                _ => return Err(PyValueError::new_err(format!("no score is called {name:?}"))),
            };
            let buffer = PyBuffer::<W>::get(numbers)?;
            Ok((make(items, &buffer.to_vec(numbers.py())?)?, buffer.dimensions() > 1))
        }
        let (weights, is_table) = match numbers {
            None => (Weights::masks(items)?, false),
            Some(numbers) if PyBuffer::<i64>::get(numbers).is_ok() => {
                of::<i64>(items, name, numbers)?
            }
            Some(numbers) => of::<f64>(items, name, numbers)?,
        };
        let row = (is_table && name == "sums").then_some(weights.columns());
        Ok(Self { weights: weights.with_precision(precision), layout: Layout { kind, bytes, row } })
    }

    /// Whether the type holds every score exactly.
    fn fit(&self) -> bool {
        with_number!(self.layout, O => self.weights.fit::<O>(), false)
    }
}

/// A stream of scores, with its form in Python.
pub struct Scored {
    pub scores: Scores,
    pub layout: Layout,
}

impl Scored {
    pub fn new(weights: &PyWeights, splits: &Splits, backend: Backend) -> PyResult<Self> {
        if !weights.fit() {
            return Err(PyValueError::new_err("this type might not hold every score exactly"));
        }
        let scores = Scores::new(splits, &weights.weights, backend)?;
        Ok(Self { scores, layout: weights.layout })
    }

    /// As `Items::fill`.
    pub fn fill(&mut self, out: &mut [u8], proceed: &mut dyn FnMut() -> bool) -> usize {
        let (item, mut written) = (self.layout.item_bytes(), 0);
        for portion in out.chunks_mut(PORTION.next_multiple_of(item)) {
            if self.scores.remaining() == 0 || !proceed() {
                break;
            }
            written += item * self.scores.write(portion, self.layout.form(), false);
        }
        written
    }

    /// With `items`, a mask is yielded as its two halves.
    pub fn next<'py>(
        &mut self,
        py: Python<'py>,
        items: Option<&Py<PyTuple>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        if self.scores.remaining() == 0 {
            return Ok(None);
        }
        match (self.layout.kind, items) {
            (_, Some(items)) => {
                let mut mask = [0_u64];
                self.scores.write_one(&mut mask);
                let half = |mask: u64| {
                    let inside =
                        items.bind(py).iter().enumerate().filter(|(e, _)| mask >> e & 1 == 1);
                    PyTuple::new(py, inside.map(|(_, item)| item).collect::<Vec<_>>())
                };
                (half(mask[0])?, half(!mask[0])?).into_bound_py_any(py)
            }
            ('i', _) => self.numbers::<i64>(py),
            ('u', _) => self.numbers::<u64>(py),
            _ => self.numbers::<f64>(py),
        }
        .map(Some)
    }

    fn numbers<'py, O: Number + IntoPyObject<'py>>(
        &mut self,
        py: Python<'py>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let Some(columns) = self.layout.row else {
            let mut score = [O::zeroed()];
            self.scores.write_one(&mut score);
            return score[0].into_bound_py_any(py);
        };
        let mut score = vec![O::zeroed(); columns];
        self.scores.write_one(&mut score);
        Ok(PyTuple::new(py, score)?.into_any())
    }
}

/// The run of `size` splits from this lane of a row, which is a combination string.
pub fn splits_at(items: usize, row: &str, lane: usize, size: u64) -> PyResult<Splits> {
    let all = Splits::new(items)?;
    let ones = row.bytes().filter(|&bit| bit == b'1').count();
    if !row.starts_with('1')
        || row.len() != all.lanes() + 1
        || 2 * ones != row.len()
        || lane >= all.lanes()
    {
        return Err(PyValueError::new_err("this is no place among the splits"));
    }
    let row = row.bytes().skip(1).rfold(0, |row, bit| row << 1 | u64::from(bit == b'1'));
    Ok(Splits { row, lane, size, ..all })
}

/// The row and the lane that [`splits_at`] takes.
pub fn place_of(splits: &Splits) -> (String, usize) {
    let bit = |element: usize| if (splits.row << 1 | 1) >> element & 1 == 1 { '1' } else { '0' };
    ((0..=splits.lanes()).map(bit).collect(), splits.lane)
}
