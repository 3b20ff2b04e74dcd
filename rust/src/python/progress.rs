//! How far a view has come, as its user sees it.
//!
//! A signal's handler can run in the middle of a call that has made items and not yet given them.
//! It sees the view as it was before that call, and so does everyone after an error.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use super::stream::{Place, Stream};

/// Noting a place takes O(n) time, so it waits for this many items, and as many for each 2^16 of n.
const BETWEEN_NOTES: u64 = 1 << 24;

pub struct Progress {
    pub stream: Stream,
    /// The position after the last item.
    goal: Py<PyAny>,
    /// During a bulk call, the items that remain for all that the user has seen.
    pub shown: Option<u64>,
    /// A place not far before that.
    note: Place,
}

impl Progress {
    pub fn new(stream: Stream, start: Place, position: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self {
            goal: position.add(stream.remaining())?.unbind(),
            stream,
            shown: None,
            note: start,
        })
    }

    /// Refuses to move a view under a call that has been interrupted.
    #[inline(always)]
    pub fn check_idle(&self) -> PyResult<()> {
        match self.shown {
            None => Ok(()),
            Some(_) => Err(PyRuntimeError::new_err(
                "this view is in the middle of a call; a signal's handler may read or copy it, but not move it",
            )),
        }
    }

    /// Shows the stream as it stands, until further notice.
    pub fn show(&mut self) -> PyResult<()> {
        let n = if let Place::Cycle(cycle, _) = &self.note { cycle.n() as u64 } else { 0 };
        if self.note.remaining() - self.stream.remaining() > BETWEEN_NOTES * (1 + (n >> 16)) {
            self.note = self.stream.place()?;
        }
        self.shown = Some(self.stream.remaining());
        Ok(())
    }

    /// Takes the stream back to what is shown.
    pub fn undo(&mut self) -> PyResult<()> {
        if self.remaining() != self.stream.remaining() {
            self.note.walk_to(self.remaining())?;
            self.stream.move_to(&self.note);
        }
        Ok(())
    }

    pub fn remaining(&self) -> u64 {
        self.shown.unwrap_or_else(|| self.stream.remaining())
    }

    pub fn position<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        self.goal.bind(py).sub(self.remaining())
    }

    pub fn place(&mut self) -> PyResult<&Place> {
        if self.remaining() == self.stream.remaining() {
            self.note = self.stream.place()?;
        } else {
            self.note.walk_to(self.remaining())?;
        }
        Ok(&self.note)
    }
}
