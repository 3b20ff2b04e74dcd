//! Cuts and tables of checkpoints.

use std::borrow::Cow;

use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use super::backend;
use super::cycle::PyCycle;
use super::signals::interruptible;
use crate::index::{Cuts, Piece, Table};

/// Where the block of one n is cut into pieces.
#[pyclass(frozen, name = "Cuts", module = "middlelevels._native")]
pub struct PyCuts(Cuts);

#[pymethods]
impl PyCuts {
    #[new]
    fn new(py: Python<'_>, n: usize, draws: usize) -> PyResult<Self> {
        Ok(Self(interruptible(py, |go| Cuts::draw(n, draws, go))??))
    }

    fn __len__(&self) -> usize {
        self.0.count()
    }

    fn combination(&self, cycle: &PyCycle, cut: usize) -> PyResult<String> {
        Ok(self.0.combination(&cycle.0, self.admit(cut)?).to_string())
    }

    fn piece(
        &self,
        py: Python<'_>,
        cut: usize,
        spacing: u64,
        portable: bool,
    ) -> PyResult<(usize, u64, usize, Vec<u8>)> {
        let cut = self.admit(cut)?;
        let Piece { end, steps, turn, checkpoints } =
            interruptible(py, |go| self.0.piece(cut, spacing, backend(portable), go))??;
        Ok((end, steps, turn, checkpoints))
    }
}

impl PyCuts {
    fn admit(&self, cut: usize) -> PyResult<usize> {
        if cut < self.0.count() { Ok(cut) } else { Err(PyIndexError::new_err("no such cut")) }
    }
}

/// Checkpoints along the block of one n.
#[pyclass(frozen, name = "Table", module = "middlelevels._native")]
pub struct PyTable(Cow<'static, Table>);

#[pymethods]
impl PyTable {
    #[new]
    fn new(n: usize, pieces: Vec<(u64, usize, PyBackedBytes)>) -> PyResult<Self> {
        let pieces = pieces.iter().map(|(steps, turn, bytes)| (*steps, *turn, &**bytes));
        Ok(Self(Cow::Owned(Table::new(n, pieces)?)))
    }

    /// The table that comes with the package, if there is one for this n.
    #[staticmethod]
    fn shipped(n: usize) -> Option<Self> {
        Table::shipped(n).map(Cow::Borrowed).map(Self)
    }

    #[getter]
    fn spacing(&self) -> u64 {
        self.0.spacing()
    }

    fn __len__(&self) -> usize {
        self.0.count()
    }

    fn memory(&self) -> usize {
        self.0.memory()
    }

    fn to_bytes(&self) -> Vec<u8> {
        self.0.to_bytes()
    }

    fn combination(
        &self,
        py: Python<'_>,
        cycle: &PyCycle,
        position: u64,
        portable: bool,
    ) -> PyResult<String> {
        let backend = backend(portable);
        Ok(interruptible(py, |go| self.0.combination(&cycle.0, position, backend, go))??
            .to_string())
    }

    fn position(
        &self,
        py: Python<'_>,
        cycle: &PyCycle,
        combination: &str,
        portable: bool,
    ) -> PyResult<u64> {
        let (combination, backend) = (combination.parse()?, backend(portable));
        Ok(interruptible(py, |go| self.0.position(&cycle.0, &combination, backend, go))??)
    }
}
