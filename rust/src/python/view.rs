//! The iterator under the six views.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::buffer::PyBuffer;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyType};

use super::backend;
use super::cycle::PyCycle;
use super::exclusive::Exclusive;
use super::objects::Objects;
use super::signals::interruptible;
use crate::Options;
use crate::items::{Format, Items};

/// A stream of items. The classes of `middlelevels.views` add arrays, jumps and pickling.
#[pyclass(frozen, subclass, module = "middlelevels._native")]
pub struct View(Exclusive<Option<Objects>>);

#[pymethods]
impl View {
    #[new]
    #[pyo3(signature = (*_arguments))]
    fn new(_arguments: &Bound<'_, PyAny>) -> Self {
        Self(Exclusive::new(None))
    }

    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    #[inline(always)]
    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        self.0.with(py, |objects| objects.as_mut().map_or(Ok(None), |objects| objects.next(py)))
    }

    /// Lets `for` loops over this subclass call `__next__` without PyO3's wrapper, which costs more
    /// than a flip does.
    #[classmethod]
    fn _loop_directly(class: &Bound<'_, PyType>) {
        // SAFETY: the class derives from `View`, so `next_directly` gets nothing else.
        unsafe { (*class.as_type_ptr()).tp_iternext = Some(next_directly) };
    }

    /// Makes this the first `count` items of `cycle`, at `position`. Both change in one call, so
    /// that Ctrl-C cannot come between them.
    #[expect(clippy::too_many_arguments)]
    fn _begin(
        &self,
        py: Python<'_>,
        cycle: &PyCycle,
        position: &Bound<'_, PyInt>,
        count: u64,
        format: &str,
        replay_bytes: usize,
        portable: bool,
    ) -> PyResult<()> {
        let (format, options) =
            (parse(format)?, Options { replay_bytes, backend: backend(portable) });
        let goal = position.add(count)?.unbind();
        self.0.with(py, |objects| {
            let items = py.detach(|| Items::new(&cycle.0, count, format, options));
            *objects = Some(Objects::new(py, items, cycle.0.n(), goal));
            Ok(())
        })
    }

    /// Writes items to `out`, and returns the number of bytes.
    fn _write(&self, py: Python<'_>, out: PyBuffer<u8>) -> PyResult<usize> {
        self.with(py, |items| {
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
        self.with(py, |items| interruptible(py, |proceed| items.skip(count, proceed)))
    }

    fn _remaining(&self, py: Python<'_>) -> PyResult<u64> {
        self.with(py, |items| Ok(items.remaining()))
    }

    fn _item_bytes(&self, py: Python<'_>) -> PyResult<usize> {
        self.with(py, |items| Ok(items.item_bytes()))
    }

    /// How many items this view has given or skipped.
    #[getter]
    fn position<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.begun(py, |objects| objects.goal.bind(py).sub(objects.items.remaining()))
    }

    /// The combination of the next item; for flips and swaps, the one that the next flip leaves.
    #[getter]
    fn current(&self, py: Python<'_>) -> PyResult<String> {
        self.with(py, |items| Ok(items.current().to_string()))
    }
}

impl View {
    fn with<R>(&self, py: Python<'_>, work: impl FnOnce(&mut Items) -> PyResult<R>) -> PyResult<R> {
        self.begun(py, |objects| work(&mut objects.items))
    }

    fn begun<R>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Objects) -> PyResult<R>,
    ) -> PyResult<R> {
        let no_cycle = || PyValueError::new_err("this view has no cycle");
        self.0.with(py, |objects| work(objects.as_mut().ok_or_else(no_cycle)?))
    }
}

/// # Safety
/// The caller holds the GIL and a reference to `view`, which is a `View`.
unsafe extern "C" fn next_directly(view: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: the caller's promise.
    let view =
        unsafe { Borrowed::from_ptr(Python::assume_attached(), view).cast_unchecked::<View>() };
    let py = view.py();
    let failed = |error: PyErr| {
        // Errors are rare, and may need the bookkeeping that PyO3's wrapper does.
        Python::attach(|py| error.restore(py));
        std::ptr::null_mut()
    };
    let next = || {
        view.get()
            .__next__(py)
            .map_or_else(failed, |item| item.map_or(std::ptr::null_mut(), Bound::into_ptr))
    };
    catch_unwind(AssertUnwindSafe(next))
        .unwrap_or_else(|_| failed(PyRuntimeError::new_err("the engine has failed")))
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
