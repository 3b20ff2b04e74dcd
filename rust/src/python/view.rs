//! The iterator under every view.

use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyRuntimeError, PyTypeError, PyValueError};
use pyo3::ffi;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple, PyType};

use super::cycle::PyCycle;
use super::exclusive::Exclusive;
use super::objects::Objects;
use super::progress::Progress;
use super::splits::{PyWeights, Scored, splits_at};
use super::stream::{Place, Stream};
use super::{backend, signals};
use crate::Options;
use crate::items::Format;

/// A search looks at this many scores between two chances to stop.
const SEARCHED: u64 = 1 << 20;

/// A stream of items. The classes of `middlelevels.views` add arrays, jumps and pickling.
#[pyclass(frozen, subclass, module = "middlelevels._native")]
pub struct View(Exclusive<Option<Progress>>);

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
        // A loop in C, such as `sum`, never looks for Ctrl-C itself.
        if self.0.is_due(py) {
            py.check_signals()?;
        }
        self.0.with(
            py,
            #[inline(always)]
            |progress| {
                let Some(progress) = progress else { return Ok(None) };
                progress.check_idle()?;
                progress.stream.next(py)
            },
        )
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
        let stream = Stream::Cycle(Objects::new(py, &cycle.0, count, format, options));
        self.begin(py, Progress::new(stream, Place::Cycle(cycle.0.clone(), count), position)?)
    }

    /// The same for splits. With `halves`, masks are yielded as pairs of tuples of `items`.
    #[expect(clippy::too_many_arguments)]
    fn _begin_splits(
        &self,
        items: Bound<'_, PyTuple>,
        place: (String, usize),
        position: &Bound<'_, PyInt>,
        count: u64,
        weights: &PyWeights,
        halves: bool,
        portable: bool,
    ) -> PyResult<()> {
        let splits = splits_at(items.len(), &place.0, place.1, count)?;
        let scored =
            Scored::new(weights, &splits, halves.then(|| items.unbind()), backend(portable))?;
        self.begin(
            position.py(),
            Progress::new(Stream::Splits(scored), Place::Splits(splits), position)?,
        )
    }

    /// Writes items to an array of the view's layout, and returns how many.
    fn _fill(&self, py: Python<'_>, out: &Bound<'_, PyAny>) -> PyResult<usize> {
        let layout = self.with(py, |progress| progress.stream.layout())?;
        Ok(self.write(py, &layout.admit(out)?)? / layout.item_bytes())
    }

    /// Writes items to any buffer, and returns the number of bytes.
    fn _write(&self, py: Python<'_>, out: &Bound<'_, PyAny>) -> PyResult<usize> {
        self.write(py, &PyUntypedBuffer::get(out)?)
    }

    fn _walk(&self, py: Python<'_>, count: u64) -> PyResult<()> {
        let goal = self._remaining(py)?.saturating_sub(count);
        self.bulk(py, true, |stream, proceed| {
            stream.skip_to(goal, proceed);
            Ok(stream.remaining() == goal)
        })
    }

    /// Uses up `count` scores. Gives a key of the first extreme one, which is less the more extreme it
    /// is, and how many came before it.
    fn _search(&self, py: Python<'_>, count: u64, greatest: bool) -> PyResult<(i64, u64)> {
        let (count, mut done, mut best) =
            (count.min(self._remaining(py)?), 0, (i64::MAX, u64::MAX));
        self.bulk(py, true, |stream, proceed| {
            let Stream::Splits(Scored { scores, .. }) = stream else {
                return Err(PyTypeError::new_err("only scores can be searched"));
            };
            while done < count && proceed() {
                let portion = SEARCHED.min(count - done);
                let (key, before) = scores.extreme(portion, greatest)?;
                (best, done) = (best.min((key, done + before)), done + portion);
            }
            Ok(done == count)
        })?;
        Ok(best)
    }

    fn _remaining(&self, py: Python<'_>) -> PyResult<u64> {
        self.with(py, |progress| Ok(progress.remaining()))
    }

    fn _item_bytes(&self, py: Python<'_>) -> PyResult<usize> {
        self.with(py, |progress| Ok(progress.stream.room().0))
    }

    /// The type of the arrays, and the length of their rows if they have any.
    fn _layout(&self, py: Python<'_>) -> PyResult<(String, Option<usize>)> {
        let layout = self.with(py, |progress| progress.stream.layout())?;
        Ok((format!("{}{}", layout.kind, layout.bytes), layout.row))
    }

    /// The place of the next item, and its position.
    fn _where<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let (place, position) =
            self.with(py, |progress| Ok((progress.place()?.clone(), progress.position(py)?)))?;
        Ok((place.to_python(py)?, position))
    }

    /// How many items this view has given or skipped.
    #[getter]
    fn position<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.with(py, |progress| progress.position(py))
    }
}

impl View {
    fn begin(&self, py: Python<'_>, new: Progress) -> PyResult<()> {
        let old = self.0.with(py, |progress| {
            progress.as_ref().map_or(Ok(()), Progress::check_idle)?;
            Ok(progress.replace(new))
        });
        old.map(drop)
    }

    fn with<R>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut Progress) -> PyResult<R>,
    ) -> PyResult<R> {
        let no_cycle = || PyValueError::new_err("this view has no cycle");
        self.0.with(py, |progress| work(progress.as_mut().ok_or_else(no_cycle)?))
    }

    fn write(&self, py: Python<'_>, out: &PyUntypedBuffer) -> PyResult<usize> {
        let (item, alignment) = self.with(py, |progress| Ok(progress.stream.room()))?;
        let length = out.len_bytes() / item * item;
        if length == 0 {
            return Ok(0);
        }
        if out.readonly()
            || !out.is_c_contiguous()
            || !out.buf_ptr().addr().is_multiple_of(alignment)
        {
            return Err(PyValueError::new_err("out must be writable, contiguous and aligned"));
        }
        // SAFETY: the buffer is writable and contiguous, and `out` keeps it from being freed or
        // resized. As with NumPy's own `out`, the caller keeps other threads away from it.
        let bytes = unsafe { std::slice::from_raw_parts_mut(out.buf_ptr().cast(), length) };
        let mut written = 0;
        self.bulk(py, false, |stream, proceed| {
            written += stream.fill(&mut bytes[written..], proceed);
            Ok(stream.remaining() == 0 || length - written < item)
        })?;
        Ok(written)
    }

    /// Does rounds of `work` without the GIL until it says that it is done. Between them the view is
    /// free for a signal's handler, which sees each round only if the items are `used_up` by it.
    fn bulk(
        &self,
        py: Python<'_>,
        used_up: bool,
        mut work: impl FnMut(&mut Stream, &mut dyn FnMut() -> bool) -> PyResult<bool> + Send,
    ) -> PyResult<()> {
        self.with(py, |progress| progress.check_idle().and_then(|()| progress.show()))?;
        let mut rounds = || loop {
            let done = self.with(py, |progress| {
                let stream = &mut progress.stream;
                let done = py.detach(|| work(stream, &mut signals::until_next_check()))?;
                if used_up {
                    progress.show()?;
                }
                Ok(done)
            })?;
            if done {
                // Left to the interpreter, a handler would run with the items made and not given.
                return py.check_signals();
            }
            signals::check(py)?;
        };
        let outcome = rounds();
        self.with(py, |progress| {
            let undone = if outcome.is_err() { progress.undo() } else { Ok(()) };
            progress.shown = None;
            outcome.and(undone)
        })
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
        // SAFETY: the caller holds the GIL, even if the interpreter is shutting down.
        unsafe { Python::attach_unchecked(|py| error.restore(py)) };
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
