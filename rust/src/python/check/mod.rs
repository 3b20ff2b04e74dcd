//! The checker, as `middlelevels._native.check`.

mod chunks;
mod records;

use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::check::{self, Choice, Error, Fault, Known, Options, Reader, Sheet, Unit, Verdict};
use chunks::Chunks;
use records::{Objects, Shape};

/// What a check is told, read from the attributes of a Python object.
#[derive(Debug, FromPyObject)]
struct Settings<'py> {
    n: Option<usize>,
    start: Option<String>,
    memory: u64,
    keep_up_to: Option<usize>,
    form: Option<String>,
    column: Option<String>,
    /// Called with the plan in words, also if the listing is refused afterwards.
    explain: Option<Bound<'py, PyAny>>,
}

impl<'py> Settings<'py> {
    fn options(&self) -> Options {
        Options {
            n: self.n,
            start: self.start.as_ref().map(|text| text.bytes().map(|digit| digit & 1).collect()),
            memory: self.memory,
            keep_up_to: self.keep_up_to,
            poll: || Python::attach(|py| py.check_signals()).map_err(io::Error::other),
        }
    }

    /// Run a check of an input whose rows are called by `unit`, and give the verdict's fields.
    fn run(
        &self,
        py: Python<'py>,
        unit: Unit,
        job: impl FnOnce(&mut Reader<'_>) -> check::Result<Verdict>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let form = self.form.as_deref().map(form).transpose()?;
        let (choice, options) = (Choice { form, column: self.column.clone() }, self.options());
        let mut reader = Reader::new(&choice, &options).counting(unit);
        let outcome = job(&mut reader);
        if let (Some(explain), Some(plan)) = (&self.explain, reader.plan()) {
            explain.call1((plan.describe(unit),))?;
        }
        fields(py, outcome.map_err(|error| exception(error, unit))?)
    }
}

fn form(name: &str) -> PyResult<Known> {
    match name {
        "combinations" | "vertices" => Ok(Known::Bits),
        "subsets" => Ok(Known::Subsets),
        "masks" => Ok(Known::Masks),
        "flips" => Ok(Known::Flips),
        "any flips" => Ok(Known::AnyFlips),
        "swaps" => Ok(Known::Swaps),
        _ => Err(PyValueError::new_err(format!("unknown form {name:?}"))),
    }
}

fn exception(error: Error, unit: Unit) -> PyErr {
    match error {
        Error::Refused { .. } => PyValueError::new_err(error.describe(unit)),
        Error::Io(error) => error.into(),
    }
}

fn fault_fields(py: Python<'_>, fault: Fault) -> PyResult<Bound<'_, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("kind", fault.kind.name())?;
    fields.set_item("index", fault.index)?;
    fields.set_item("reason", fault.reason)?;
    fields.set_item("line", fault.line)?;
    fields.set_item("earlier", fault.earlier)?;
    fields.set_item("earlier_line", fault.earlier_line)?;
    fields.set_item("combination", fault.combination)?;
    Ok(fields)
}

fn fields(py: Python<'_>, verdict: Verdict) -> PyResult<Bound<'_, PyDict>> {
    let fields = PyDict::new(py);
    fields.set_item("n", verdict.n)?;
    fields.set_item("steps", verdict.steps)?;
    fields.set_item("shift", verdict.shift)?;
    fields.set_item("implied", verdict.implied)?;
    fields.set_item("fault", verdict.fault.map(|fault| fault_fields(py, fault)).transpose()?)?;
    fields.set_item("notes", verdict.notes)?;
    let bytes =
        |(start, flips): (Vec<u8>, Vec<u8>)| (PyBytes::new(py, &start), PyBytes::new(py, &flips));
    fields.set_item("cycle", verdict.cycle.map(bytes))?;
    Ok(fields)
}

#[pyfunction]
fn check_text<'py>(
    chunks: &Bound<'py, PyAny>,
    settings: Settings<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, mut text) = (chunks.py(), Chunks::new(chunks)?);
    settings.run(py, Unit::Line, |reader| py.detach(|| reader.text(&mut text, false)))
}

#[pyfunction]
fn check_array<'py>(
    chunks: &Bound<'py, PyAny>,
    size: usize,
    columns: usize,
    known: Option<&str>,
    settings: Settings<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let (py, mut data, known) = (chunks.py(), Chunks::new(chunks)?, known.map(form).transpose()?);
    settings
        .run(py, Unit::Item, |reader| py.detach(|| reader.array(&mut data, size, columns, known)))
}

#[pyfunction]
fn check_items<'py>(
    items: &Bound<'py, PyAny>,
    settings: Settings<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let mut objects = Objects::new(items, Shape::Item)?;
    settings.run(items.py(), Unit::Item, |reader| reader.records(&mut objects, None))
}

#[pyfunction]
fn check_table<'py>(
    rows: &Bound<'py, PyAny>,
    names: Option<Vec<String>>,
    remarks: Vec<String>,
    settings: Settings<'py>,
) -> PyResult<Bound<'py, PyDict>> {
    let (shape, unit) = match names {
        Some(_) => (Shape::Fields, Unit::Row),
        None => (Shape::SheetRow, Unit::Line),
    };
    let (mut objects, sheet) = (Objects::new(rows, shape)?, Sheet { names, remarks });
    settings.run(rows.py(), unit, |reader| reader.records(&mut objects, Some(&sheet)))
}

#[pyfunction]
fn prove_block<'py>(
    chunks: &Bound<'py, PyAny>,
    settings: Settings<'py>,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let (py, flips, options) = (chunks.py(), Chunks::new(chunks)?, settings.options());
    let outcome = py.detach(|| check::prove_block(flips, &options));
    let verdict = outcome.map_err(|error| exception(error, Unit::Item))?;
    verdict.map(|verdict| fields(py, verdict)).transpose()
}

#[pyfunction]
fn largest_n(memory: u64) -> (usize, usize) {
    check::largest_n(memory)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(largest_n, module)?)?;
    module.add_function(wrap_pyfunction!(check_text, module)?)?;
    module.add_function(wrap_pyfunction!(check_array, module)?)?;
    module.add_function(wrap_pyfunction!(check_items, module)?)?;
    module.add_function(wrap_pyfunction!(check_table, module)?)?;
    module.add_function(wrap_pyfunction!(prove_block, module)?)
}
