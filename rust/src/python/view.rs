//! The iterator under the six views.

use std::sync::{Mutex, MutexGuard};

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use super::cycle::PyCycle;
use super::signals::interruptible;
use super::{backend, objects};
use crate::Options;
use crate::items::{Format, Items};

/// A stream of items. The classes of `middlelevels.views` add arrays, jumps and pickling.
#[pyclass(frozen, subclass, module = "middlelevels._native")]
pub struct View(Mutex<Option<Items>>);

#[pymethods]
impl View {
    #[new]
    #[pyo3(signature = (*_arguments))]
    fn new(_arguments: &Bound<'_, PyAny>) -> Self {
        Self(Mutex::new(None))
    }

    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.with(|items| objects::next(py, items))
    }

    /// Makes this the first `count` items of `cycle`.
    fn _begin(
        &self,
        py: Python<'_>,
        cycle: &PyCycle,
        count: u64,
        format: &str,
        replay_bytes: usize,
        portable: bool,
    ) -> PyResult<()> {
        let (format, options) =
            (parse(format)?, Options { replay_bytes, backend: backend(portable) });
        let mut items = self.lock()?;
        *items = Some(py.detach(|| Items::new(&cycle.0, count, format, options)));
        Ok(())
    }

    /// Writes items to `out`, and returns the number of bytes.
    fn _write(&self, py: Python<'_>, out: PyBuffer<u8>) -> PyResult<usize> {
        self.with(|items| {
            if out.readonly() || !out.is_c_contiguous() {
                return Err(PyValueError::new_err("out must be writable and contiguous"));
            }
            if !out.buf_ptr().addr().is_multiple_of(items.alignment()) {
                return Err(PyValueError::new_err(
                    "out must be aligned for its type, as numpy.empty makes it",
                ));
            }
            // SAFETY: the buffer is writable and contiguous, and `out` keeps it from being freed or
            // resized. As with NumPy's own `out`, the caller keeps other threads away from it.
            let bytes =
                unsafe { std::slice::from_raw_parts_mut(out.buf_ptr().cast(), out.len_bytes()) };
            interruptible(py, |proceed| items.fill(bytes, proceed))
        })
    }

    fn _walk(&self, py: Python<'_>, count: u64) -> PyResult<()> {
        self.with(|items| interruptible(py, |proceed| items.skip(count, proceed)))
    }

    fn _remaining(&self) -> PyResult<u64> {
        self.with(|items| Ok(items.remaining()))
    }

    fn _item_bytes(&self) -> PyResult<usize> {
        self.with(|items| Ok(items.item_bytes()))
    }

    /// The combination of the next item; for flips and swaps, the one that the next flip leaves.
    #[getter]
    fn current(&self) -> PyResult<String> {
        self.with(|items| Ok(items.current().to_string()))
    }
}

impl View {
    #[inline]
    fn lock(&self) -> PyResult<MutexGuard<'_, Option<Items>>> {
        self.0.try_lock().map_err(|_| {
            PyRuntimeError::new_err(
                "this view is in use by another thread; give each thread its own",
            )
        })
    }

    #[inline]
    fn with<R>(&self, work: impl FnOnce(&mut Items) -> PyResult<R>) -> PyResult<R> {
        work(self.lock()?.as_mut().ok_or_else(|| PyValueError::new_err("this view has no cycle"))?)
    }
}

fn parse(format: &str) -> PyResult<Format> {
    Ok(match format {
        "flips" => Format::Flips,
        "swaps" => Format::Swaps,
        "subsets" => Format::Subsets,
        "combinations" => Format::Combinations,
        "vertices" => Format::Vertices,
        "masks" => Format::Masks,
        "lines of flips" => Format::FlipLines,
        "lines of subsets" => Format::SubsetLines,
        "lines of combinations" => Format::CombinationLines,
        "lines of vertices" => Format::VertexLines,
        _ => {
            return Err(PyValueError::new_err(format!("no format is called {format:?}")));
        }
    })
}
