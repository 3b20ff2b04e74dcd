//! One cycle, with combinations as strings.

use pyo3::prelude::*;

use super::backend;
use super::signals::interruptible;
use crate::audit::{Audit, audit};
use crate::{Cycle, index};

/// The engine's cycle. `middlelevels.Cycle` checks the arguments and words the errors.
#[pyclass(frozen, name = "Cycle", module = "middlelevels._native")]
pub struct PyCycle(pub Cycle);

#[pymethods]
impl PyCycle {
    #[new]
    fn new(n: usize, shift: usize) -> PyResult<Self> {
        Ok(Self(Cycle::new(n)?.with_shift(shift)?))
    }

    fn starting_at(&self, start: &str) -> PyResult<Self> {
        Ok(Self(self.0.with_start(start.parse()?)?))
    }

    fn reversed(&self) -> Self {
        Self(self.0.reversed())
    }

    /// 1, or -1 if the cycle is reversed.
    #[getter]
    fn step(&self) -> i8 {
        if self.0.is_reversed() { -1 } else { 1 }
    }

    #[getter]
    fn n(&self) -> usize {
        self.0.n()
    }

    #[getter]
    fn shift(&self) -> usize {
        self.0.shift()
    }

    #[getter]
    fn inner_shift(&self) -> usize {
        self.0.inner_shift()
    }

    #[getter]
    fn start(&self) -> String {
        self.0.start().to_string()
    }

    #[getter]
    fn switches(&self) -> Vec<usize> {
        self.0.switches()
    }

    fn successor(&self, combination: &str) -> PyResult<String> {
        Ok(self.0.successor(&combination.parse()?)?.to_string())
    }

    fn predecessor(&self, combination: &str) -> PyResult<String> {
        Ok(self.0.predecessor(&combination.parse()?)?.to_string())
    }

    fn after(&self, py: Python<'_>, steps: u64, portable: bool) -> PyResult<String> {
        let found = interruptible(py, |go| index::after(&self.0, steps, backend(portable), go))?;
        Ok(found?.to_string())
    }

    fn before(&self, py: Python<'_>, steps: u64, portable: bool) -> PyResult<String> {
        let found = interruptible(py, |go| index::before(&self.0, steps, backend(portable), go))?;
        Ok(found?.to_string())
    }

    fn distance(
        &self,
        py: Python<'_>,
        target: &str,
        limit: u64,
        portable: bool,
    ) -> PyResult<Option<(usize, i64)>> {
        let (target, backend) = (target.parse()?, backend(portable));
        Ok(interruptible(py, |go| index::distance(&self.0, &target, limit, backend, go))??)
    }

    fn audit(
        &self,
        py: Python<'_>,
        pairs: u64,
        portable: bool,
    ) -> PyResult<(Option<String>, Vec<u64>, Vec<u64>)> {
        let Audit { end, lower, upper } =
            interruptible(py, |go| audit(&self.0, pairs, backend(portable), go))??;
        Ok((end.map(|end| end.to_string()), lower, upper))
    }
}
