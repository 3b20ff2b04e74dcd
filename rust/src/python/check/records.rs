//! Python objects as the rows of a listing.

use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{
    PyBytes, PyFloat, PyFrozenSet, PyInt, PyIterator, PyList, PyMapping, PySet, PyString, PyTuple,
};

use crate::check::{self, MAX_N, Record, Records};

/// The bits of the widest combination.
const MAX_ENTRIES: usize = 2 * MAX_N + 2;
/// After so many entries, other threads and the handlers of signals get their turn.
const ENTRIES_PER_TURN: usize = 1 << 18;
/// A cell may be a list of lists, as an edge of two subsets is.
const MAX_DEPTH: usize = 2;

/// What each object of the iterable is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// An item: a number, a string, or a collection of those.
    Item,
    /// A row of cells under named columns.
    Fields,
    /// A row of a sheet, which may be empty.
    SheetRow,
}

#[derive(Debug)]
pub struct Objects<'py> {
    iterator: Bound<'py, PyIterator>,
    shape: Shape,
    /// The index of the object that is being read, and its entries so far.
    index: u64,
    entries: usize,
    entries_in_turn: usize,
}

impl Records for Objects<'_> {
    fn next(&mut self, record: &mut Record) -> check::Result<bool> {
        self.fill(record).map_err(|error| io::Error::other(error).into())
    }
}

impl<'py> Objects<'py> {
    pub fn new(objects: &Bound<'py, PyAny>, shape: Shape) -> PyResult<Self> {
        Ok(Self { iterator: objects.try_iter()?, shape, index: 0, entries: 0, entries_in_turn: 0 })
    }

    fn fill(&mut self, record: &mut Record) -> PyResult<bool> {
        self.entries_in_turn += 1 + std::mem::take(&mut self.entries);
        if self.entries_in_turn >= ENTRIES_PER_TURN {
            self.entries_in_turn = 0;
            self.iterator.py().detach(std::thread::yield_now);
            self.iterator.py().check_signals()?;
        }
        let Some(object) = self.iterator.next().transpose()? else { return Ok(false) };
        match self.shape {
            Shape::Item => self.item(&object, record)?,
            Shape::Fields | Shape::SheetRow => self.cells(&object, record)?,
        }
        self.index += 1;
        Ok(true)
    }

    fn item(&mut self, item: &Bound<'py, PyAny>, record: &mut Record) -> PyResult<()> {
        self.value(item, record, 1)?;
        if record.is_blank() {
            return Err(PyValueError::new_err(format!("item {} is empty", self.index)));
        }
        Ok(())
    }

    fn cells(&mut self, row: &Bound<'py, PyAny>, record: &mut Record) -> PyResult<()> {
        for (column, cell) in row.try_iter()?.enumerate() {
            if column > 0 {
                record.next_column();
            }
            self.value(&cell?, record, MAX_DEPTH)?;
        }
        if self.shape == Shape::Fields && record.is_blank() {
            record.open();
            record.close();
        }
        Ok(())
    }

    /// Add a number, a text, or a collection with at most `depth` levels.
    #[inline]
    fn value(
        &mut self,
        value: &Bound<'py, PyAny>,
        record: &mut Record,
        depth: usize,
    ) -> PyResult<()> {
        self.entries += 1;
        if self.entries > MAX_ENTRIES + 1 {
            let message = format!("item {} has over {MAX_ENTRIES} entries", self.index);
            return Err(PyValueError::new_err(format!("{message}: n is at most {MAX_N}")));
        }
        if value.is_exact_instance_of::<PyInt>()
            && let Ok(number) = value.extract()
        {
            record.number(number);
            return Ok(());
        }
        self.other_value(without_numpy(value)?.as_ref().unwrap_or(value), record, depth)
    }

    fn other_value(
        &mut self,
        value: &Bound<'py, PyAny>,
        record: &mut Record,
        depth: usize,
    ) -> PyResult<()> {
        if let Ok(text) = value.cast::<PyString>() {
            self.text(&text.to_string_lossy(), record);
        } else if let Ok(bytes) = value.cast::<PyBytes>() {
            self.text(&String::from_utf8_lossy(bytes.as_bytes()), record);
        } else if let Some(entries) = entries(value)? {
            if depth == 0 {
                return self.no_number(value, record);
            }
            record.open();
            for entry in entries {
                self.value(&entry?, record, depth - 1)?;
            }
            record.close();
        } else if let Some(number) = whole_number(value) {
            record.number(number);
        } else if value.is_instance_of::<PyInt>() && value.gt(0)? {
            // A very large int may be a string of bits. Python refuses to spell the largest.
            match value.str() {
                Ok(digits) => record.text(&digits.to_string_lossy()),
                Err(_) => record.number(u64::MAX),
            }
        } else {
            self.no_number(value, record)?;
        }
        Ok(())
    }

    fn text(&self, text: &str, record: &mut Record) {
        if self.shape == Shape::Fields { record.field(text) } else { record.text(text) }
    }

    /// In a table it may stand in a column that is set aside.
    fn no_number(&self, value: &Bound<'py, PyAny>, record: &mut Record) -> PyResult<()> {
        const MAX_SHOWN: usize = 40;
        let text = if self.shape == Shape::Item { value.repr() } else { value.str() };
        let text = text.map_or("it".into(), |it| {
            String::from_iter(it.to_string_lossy().chars().take(MAX_SHOWN))
        });
        if self.shape == Shape::Item {
            let message = format!("item {}: {text} is not a whole number from 0 up", self.index);
            return Err(PyValueError::new_err(message));
        }
        record.other(&text);
        Ok(())
    }
}

/// The entries of a collection, in their order; those of a set sorted.
fn entries<'py>(value: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyIterator>>> {
    let py = value.py();
    if value.is_instance_of::<PyTuple>() || value.is_instance_of::<PyList>() {
        return value.try_iter().map(Some);
    } else if value.is_instance_of::<PyInt>() || value.is_instance_of::<PyFloat>() {
        return Ok(None);
    } else if value.is_instance_of::<PySet>() || value.is_instance_of::<PyFrozenSet>() {
        let list = PyList::new(py, value.try_iter()?.collect::<PyResult<Vec<_>>>()?)?;
        // What cannot be sorted holds something other than numbers, and is refused for that.
        list.sort().ok();
        return list.try_iter().map(Some);
    } else if !value.hasattr("__iter__")? || value.cast::<PyMapping>().is_ok() {
        return Ok(None);
    }
    value.try_iter().map(Some)
}

/// A NumPy array as a list, which gives its entries much faster, or a NumPy scalar as Python's own.
fn without_numpy<'py>(value: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
    if value.is_instance_of::<PyTuple>()
        || value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyString>()
    {
        return Ok(None);
    }
    value.getattr_opt("tolist")?.map(|tolist| tolist.call0()).transpose()
}

/// The value of an int, a boolean or a whole float.
fn whole_number(value: &Bound<'_, PyAny>) -> Option<u64> {
    if value.is_instance_of::<PyInt>() {
        return value.extract().ok();
    }
    let is_index = !value.is_instance_of::<PyFloat>();
    is_index.then(|| value.extract().ok()).flatten().or_else(|| {
        let real: f64 = value.extract().ok()?;
        (real >= 0.0 && real.fract() == 0.0).then_some(real as u64)
    })
}
