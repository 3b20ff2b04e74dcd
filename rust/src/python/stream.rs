//! What a view runs through: the items of a cycle, or the scores of splits.

use std::sync::OnceLock;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::layout::Layout;
use super::objects::Objects;
use super::splits::{Scored, place_of};
use crate::splits::Splits;
use crate::{Cycle, Error, index};

/// Splits are passed over this many at a time.
const PORTION: u64 = 1 << 24;

pub enum Stream {
    Cycle(Objects),
    Splits(Scored),
}

/// Enough to begin a stream again: where it stands, and how many items remain.
#[derive(Clone)]
pub enum Place {
    Cycle(Cycle, u64),
    Splits(Splits),
}

impl Stream {
    /// `items` are those that a view of halves yields.
    #[inline(always)]
    pub fn next<'py>(
        &mut self,
        py: Python<'py>,
        items: &OnceLock<Py<PyTuple>>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        match self {
            Self::Cycle(objects) => objects.next(py),
            Self::Splits(scored) => scored.next(py, items.get()),
        }
    }

    pub fn scored(&mut self) -> PyResult<&mut Scored> {
        match self {
            Self::Cycle(_) => Err(PyTypeError::new_err("only a view of splits has scores")),
            Self::Splits(scored) => Ok(scored),
        }
    }

    pub fn remaining(&self) -> u64 {
        match self {
            Self::Cycle(objects) => objects.items.remaining(),
            Self::Splits(scored) => scored.scores.remaining(),
        }
    }

    pub fn layout(&self) -> PyResult<Layout> {
        match self {
            Self::Cycle(objects) => objects.layout(),
            Self::Splits(scored) => Ok(scored.layout),
        }
    }

    /// The room that an item needs, and what that must be aligned to.
    pub fn room(&self) -> (usize, usize) {
        match self {
            Self::Cycle(objects) => (objects.items.item_bytes(), objects.items.alignment()),
            Self::Splits(scored) => (scored.layout.item_bytes(), scored.layout.bytes),
        }
    }

    pub fn fill(&mut self, out: &mut [u8], proceed: &mut dyn FnMut() -> bool) -> usize {
        match self {
            Self::Cycle(objects) => objects.items.fill(out, proceed),
            Self::Splits(scored) => scored.fill(out, proceed),
        }
    }

    /// Passes over items until `goal` remain, or `proceed` says no.
    pub fn skip_to(&mut self, goal: u64, proceed: &mut dyn FnMut() -> bool) {
        match self {
            Self::Cycle(Objects { items, .. }) => items.skip(items.remaining() - goal, proceed),
            Self::Splits(Scored { scores, .. }) => {
                while scores.remaining() > goal && proceed() {
                    scores.skip((scores.remaining() - goal).min(PORTION));
                }
            }
        }
    }

    pub fn place(&self) -> Result<Place, Error> {
        Ok(match self {
            Self::Cycle(Objects { items, cycle, .. }) => {
                Place::Cycle(cycle.with_start(items.current())?, items.remaining())
            }
            Self::Splits(scored) => Place::Splits(scored.scores.rest()),
        })
    }

    pub fn move_to(&mut self, place: &Place) {
        match (self, place) {
            (Self::Cycle(objects), Place::Cycle(cycle, count)) => objects.move_to(cycle, *count),
            (Self::Splits(scored), Place::Splits(splits)) => scored.scores.move_to(splits),
            _ => unreachable!("a stream moves among its own places"),
        }
    }
}

impl Place {
    pub fn remaining(&self) -> u64 {
        match self {
            Self::Cycle(_, remaining) => *remaining,
            Self::Splits(splits) => splits.size(),
        }
    }

    /// Walks on until `goal` items remain.
    pub fn walk_to(&mut self, goal: u64) -> Result<(), Error> {
        let steps = self.remaining() - goal;
        *self = match self {
            _ if steps == 0 => return Ok(()),
            Self::Cycle(cycle, _) => {
                let start = index::after(cycle, steps, crate::Backend::detect(), &mut || true)?;
                Self::Cycle(cycle.with_start(start)?, goal)
            }
            Self::Splits(splits) => Self::Splits(splits.slice(steps..)),
        };
        Ok(())
    }

    /// A combination string; for splits, that of the row, and the lane.
    pub fn to_python<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Cycle(cycle, _) => cycle.start().to_string().into_bound_py_any(py),
            Self::Splits(splits) => place_of(splits).into_bound_py_any(py),
        }
    }
}
