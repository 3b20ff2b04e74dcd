//! A count or a search among splits, as the rounds of one call.

use std::num::NonZero;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::splits::{LEAST_PART, Limit, Question, Scores, Search, Sharing};

/// This many of the best are written between two looks at the clock.
const WRITTEN: usize = 1 << 12;

/// The cores that this process may use, by its affinity and by the quota of its control group.
#[pyfunction]
pub fn usable_cores() -> usize {
    std::thread::available_parallelism().map_or(1, NonZero::get)
}

impl FromPyObject<'_, '_> for Limit {
    type Error = PyErr;

    fn extract(bound: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match bound.cast::<PyFloat>() {
            Ok(float) => Ok(Self::Float(float.value())),
            Err(_) => bound.extract().map(Self::Whole),
        }
    }
}

/// `scores._Effort`: the threads, the least part, and the function that moves a progress bar.
#[derive(FromPyObject)]
pub struct Effort(NonZero<usize>, Option<u64>, Py<PyAny>);

impl Effort {
    pub fn advance(&self, py: Python<'_>, splits: u64) -> PyResult<()> {
        self.2.call1(py, (splits,)).map(drop)
    }
}

/// The caller's arrays for the best scores and their positions.
pub struct Ranks<'a> {
    positions: &'a mut [[u8; 8]],
    scores: &'a mut [[u8; 8]],
    float: bool,
}

impl<'a> Ranks<'a> {
    pub fn new(positions: &'a mut [u8], scores: &'a mut [u8], float: bool) -> PyResult<Self> {
        if positions.len() != scores.len() {
            return Err(PyValueError::new_err("positions and scores must be of one length"));
        }
        Ok(Self { positions: positions.as_chunks_mut().0, scores: scores.as_chunks_mut().0, float })
    }

    pub fn len(&self) -> usize {
        self.positions.len()
    }

    /// Moves one of the best from the search to the arrays, if any is left.
    fn take_from(&mut self, search: &mut Search) -> Option<()> {
        let (rank, position, score) = match self.float {
            true => search.pop::<f64>().map(|(rank, at, score)| (rank, at, score.to_ne_bytes())),
            false => search.pop::<i64>().map(|(rank, at, score)| (rank, at, score.to_ne_bytes())),
        }?;
        (self.positions[rank], self.scores[rank]) = (position.to_ne_bytes(), score);
        Some(())
    }
}

/// The stream moves only in the last round, so an error in any other leaves it as it was.
pub struct Run<'a> {
    question: Question,
    sharing: Sharing,
    ranks: Option<Ranks<'a>>,
    /// It is begun in the first round, when the view is known to be free.
    search: Option<Search>,
    done: u64,
}

impl<'a> Run<'a> {
    pub fn new(question: Question, effort: &Effort, ranks: Option<Ranks<'a>>) -> Self {
        let Effort(threads, least_part, _) = *effort;
        let sharing =
            Sharing { threads: Some(threads), least_part: least_part.unwrap_or(LEAST_PART) };
        Self { question, sharing, ranks, search: None, done: 0 }
    }

    /// Says how many more splits are done, and whether the call is.
    pub fn round(
        &mut self,
        scores: &mut Scores,
        proceed: &mut dyn FnMut() -> bool,
    ) -> PyResult<(u64, bool)> {
        if self.ranks.as_ref().is_some_and(|ranks| ranks.len() as u64 > scores.remaining()) {
            return Err(PyRuntimeError::new_err("another thread has moved this view"));
        }
        let search = match &mut self.search {
            Some(search) => search,
            none => none.insert(scores.search(self.question, self.sharing)?),
        };
        let mut is_over = search.advance();
        if let (true, Some(ranks)) = (is_over, &mut self.ranks) {
            is_over = false;
            while !is_over && proceed() {
                is_over = (0..WRITTEN).any(|_| ranks.take_from(search).is_none());
            }
        }
        if is_over {
            scores.move_to(&search.end());
        }
        let before = std::mem::replace(&mut self.done, search.done());
        Ok((self.done - before, is_over))
    }

    pub fn into_search(self) -> Search {
        self.search.expect("there has been a round")
    }
}
