//! The iterator under every view.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple, PyType};
use pyo3::{PyTraverseError, PyVisit, ffi};

use super::cycle::PyCycle;
use super::exclusive::Exclusive;
use super::objects::Objects;
use super::progress::Progress;
use super::search::{Effort, Ranks, Run};
use super::splits::{PyWeights, Scored, place_of, splits_at};
use super::stream::{Place, Stream};
use super::{backend, signals};
use crate::Options;
use crate::items::Format;
use crate::splits::{Limit, Question, Search};

/// Works on a stream while its argument says yes, and says whether the work is done.
type Round<'a> = dyn FnMut(&mut Stream, &mut dyn FnMut() -> bool) -> PyResult<bool> + Send + 'a;

/// A stream of items. The classes of `middlelevels.views` add arrays, jumps and pickling.
#[pyclass(frozen, subclass, module = "middlelevels._native")]
pub struct View {
    progress: Exclusive<Option<Progress>>,
    /// The items that a view of halves yields. They stand outside `progress` so that the garbage
    /// collector can see them while a call has that.
    items: OnceLock<Py<PyTuple>>,
}

#[pymethods]
impl View {
    #[new]
    #[pyo3(signature = (*_arguments))]
    fn new(_arguments: &Bound<'_, PyAny>) -> Self {
        Self { progress: Exclusive::new(None), items: OnceLock::new() }
    }

    /// A cycle of references is broken at one of the items, as it is for a tuple.
    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(self.items.get())
    }

    fn __iter__(slf: Bound<'_, Self>) -> Bound<'_, Self> {
        slf
    }

    #[inline(always)]
    fn __next__<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        // A loop in C, such as `sum`, never looks for Ctrl-C itself.
        if self.progress.is_due() {
            py.check_signals()?;
        }
        self.progress.with(
            py,
            #[inline(always)]
            |progress| {
                let Some(progress) = progress else { return Ok(None) };
                progress.check_idle()?;
                progress.stream.next(py, &self.items)
            },
        )
    }

    /// Lets `for` loops over this subclass call `__next__` without PyO3's wrapper, which costs more
    /// than a flip does.
    #[classmethod]
    fn _loop_directly(class: &Bound<'_, PyType>) {
        // SAFETY: the class derives from `View`, so `next_directly` gets nothing else. This is called
        // while the class is being made, when it has no instance through which to read the slot.
        unsafe { (*class.as_type_ptr()).tp_iternext = Some(next_directly) };
    }

    /// Calls `task`, and refuses other threads until it returns.
    fn _alone<'py>(&self, task: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        self.progress.claim(task.py(), || task.call0())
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
        let scored = Scored::new(weights, &splits, backend(portable))?;
        if halves && !self.items.get_or_init(|| items.clone().unbind()).is(&items) {
            return Err(PyValueError::new_err("a view keeps the items that it began with"));
        }
        self.begin(
            position.py(),
            Progress::new(Stream::Splits(scored), Place::Splits(splits), position)?,
        )
    }

    /// Writes items to an array of the view's layout, and returns how many.
    fn _fill(&self, py: Python<'_>, out: &Bound<'_, PyAny>) -> PyResult<usize> {
        let layout = self.with(py, |progress| progress.stream.layout())?;
        Ok(self.write(py, layout.admit(out)?)? / layout.item_bytes())
    }

    /// Writes scores to an array that has a row for each column, and returns for how many splits.
    fn _fill_columns(&self, py: Python<'_>, out: &Bound<'_, PyAny>) -> PyResult<usize> {
        let form = self.with(py, |progress| progress.stream.layout())?.form();
        let (mut out, mut count) = (PyUntypedBuffer::get(out)?, 0);
        let bytes = bytes_of(&mut out, form.bytes)?;
        self.bulk(py, false, &|| Ok(()), &mut |stream, _| {
            count = stream.scored()?.scores.write(bytes, form, true);
            Ok(true)
        })?;
        Ok(count)
    }

    /// Writes items to any buffer, and returns the number of bytes.
    fn _write(&self, py: Python<'_>, out: &Bound<'_, PyAny>) -> PyResult<usize> {
        self.write(py, PyUntypedBuffer::get(out)?)
    }

    fn _walk(&self, py: Python<'_>, count: u64) -> PyResult<()> {
        let mut goal = None;
        self.bulk(py, true, &|| Ok(()), &mut |stream, proceed| {
            let goal = *goal.get_or_insert(stream.remaining().saturating_sub(count));
            stream.skip_to(goal, proceed);
            Ok(stream.remaining() == goal)
        })
    }

    /// Uses up the scores, and gives how many lie within the bounds.
    fn _count_between(
        &self,
        py: Python<'_>,
        at_least: Option<Limit>,
        at_most: Option<Limit>,
        effort: Effort,
    ) -> PyResult<u64> {
        let question = Question::Count { at_least, at_most };
        Ok(self.search(py, question, &effort, None)?.count())
    }

    /// Uses up the scores, and fills two buffers of 8-byte numbers with the best and their positions,
    /// which count from the next item. Gives places from which those can be reached.
    fn _find_best(
        &self,
        positions: &Bound<'_, PyAny>,
        scores: &Bound<'_, PyAny>,
        greatest: bool,
        effort: Effort,
    ) -> PyResult<Vec<(u64, (String, usize))>> {
        let py = positions.py();
        let (mut positions, mut scores) =
            (PyUntypedBuffer::get(positions)?, PyUntypedBuffer::get(scores)?);
        let float = self.with(py, |progress| progress.stream.layout())?.form().float;
        let ranks = Ranks::new(bytes_of(&mut positions, 8)?, bytes_of(&mut scores, 8)?, float)?;
        let question = Question::Best { count: ranks.len(), greatest };
        let search = self.search(py, question, &effort, Some(ranks))?;
        Ok(search.landmarks().map(|(position, splits)| (position, place_of(&splits))).collect())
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
        let old = self.progress.with(py, |progress| {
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
        self.progress.with(py, |progress| work(progress.as_mut().ok_or_else(no_cycle)?))
    }

    fn write(&self, py: Python<'_>, mut out: PyUntypedBuffer) -> PyResult<usize> {
        let (item, alignment) = self.with(py, |progress| Ok(progress.stream.room()))?;
        let length = out.len_bytes() / item * item;
        if length == 0 {
            return Ok(0);
        }
        let bytes = &mut bytes_of(&mut out, alignment)?[..length];
        let mut written = 0;
        self.bulk(py, false, &|| Ok(()), &mut |stream, proceed| {
            written += stream.fill(&mut bytes[written..], proceed);
            Ok(stream.remaining() == 0 || length - written < item)
        })?;
        Ok(written)
    }

    /// Answers a question, writes the best to `ranks` if there are any, and moves to the end.
    fn search(
        &self,
        py: Python<'_>,
        question: Question,
        effort: &Effort,
        ranks: Option<Ranks>,
    ) -> PyResult<Search> {
        let (mut run, untold) = (Run::new(question, effort, ranks), AtomicU64::new(0));
        let tell = || effort.advance(py, untold.swap(0, Ordering::Relaxed));
        self.bulk(py, false, &tell, &mut |stream, proceed| {
            let (splits, is_over) = run.round(&mut stream.scored()?.scores, proceed)?;
            untold.store(splits, Ordering::Relaxed);
            Ok(is_over)
        })?;
        Ok(run.into_search())
    }

    /// Does rounds of `work` without the GIL until it says that it is done, and calls `after_each`.
    /// Between rounds the view is free for a signal's handler, which sees each round only if the items
    /// are `used_up` by it.
    fn bulk(
        &self,
        py: Python<'_>,
        used_up: bool,
        after_each: &dyn Fn() -> PyResult<()>,
        work: &mut Round,
    ) -> PyResult<()> {
        let mut rounds = || loop {
            let done = self.with(py, |progress| {
                let stream = &mut progress.stream;
                let done = py.detach(|| work(stream, &mut signals::until_next_check()))?;
                if used_up {
                    progress.show()?;
                }
                Ok(done)
            })?;
            after_each()?;
            if done {
                // Left to the interpreter, a handler would run with the items made and not given.
                return py.check_signals();
            }
            signals::check(py)?;
        };
        self.progress.claim(py, || {
            self.with(py, |progress| progress.check_idle().and_then(|()| progress.show()))?;
            let outcome = rounds();
            self.with(py, |progress| {
                let undone = if outcome.is_err() { progress.undo() } else { Ok(()) };
                progress.shown = None;
                outcome.and(undone)
            })
        })
    }
}

/// The memory of a buffer that is to be written.
fn bytes_of(out: &mut PyUntypedBuffer, alignment: usize) -> PyResult<&mut [u8]> {
    if out.len_bytes() == 0 {
        return Ok(&mut []);
    }
    if out.readonly() || !out.is_c_contiguous() || !out.buf_ptr().addr().is_multiple_of(alignment) {
        return Err(PyValueError::new_err("out must be writable, contiguous and aligned"));
    }
    // SAFETY: the buffer is writable and contiguous, and `out` keeps it from being freed or resized.
    // As with NumPy's own `out`, the caller keeps other threads away from it.
    Ok(unsafe { std::slice::from_raw_parts_mut(out.buf_ptr().cast(), out.len_bytes()) })
}

/// # Safety
/// The caller is attached to the interpreter, and holds a reference to `view`, which is a `View`.
unsafe extern "C" fn next_directly(view: *mut ffi::PyObject) -> *mut ffi::PyObject {
    // SAFETY: the caller's promise.
    let view =
        unsafe { Borrowed::from_ptr(Python::assume_attached(), view).cast_unchecked::<View>() };
    let py = view.py();
    let failed = |error: PyErr| {
        // Errors are rare, and may need the bookkeeping that PyO3's wrapper does.
        // SAFETY: the caller is attached, even if the interpreter is shutting down.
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
