//! The checker, as `middlelevels._native.check`. Input comes as an iterator of `bytes`.

use std::io::{self, Read};

use pyo3::create_exception;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict, PyIterator};

use crate::check::{self, Choice, Error, Fault, Known, Options, Verdict};

create_exception!(check, Refused, PyValueError, "Unreadable input: (line or None, cause).");

/// The bytes of a Python iterator, for a reader that does not hold the GIL.
struct Chunks {
    iterator: Py<PyIterator>,
    chunk: Option<PyBackedBytes>,
    used: usize,
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.chunk.as_ref().is_none_or(|chunk| chunk.len() == self.used) {
            let next = Python::attach(|py| -> PyResult<_> {
                self.chunk = None;
                py.check_signals()?;
                let item = self.iterator.bind(py).clone().next();
                item.map(|item| Ok(item?.extract()?)).transpose()
            });
            (self.chunk, self.used) = (next.map_err(io::Error::other)?, 0);
            if self.chunk.is_none() {
                return Ok(0);
            }
        }
        let count = (&self.chunk.as_deref().unwrap_or_default()[self.used..]).read(buffer)?;
        self.used += count;
        Ok(count)
    }
}

/// The fields of `Options` and `Choice`, as a tuple: n, start, memory, keep_up_to, form, column.
#[derive(FromPyObject)]
struct Settings(Option<usize>, Option<String>, u64, Option<usize>, Option<String>, Option<String>);

impl Settings {
    fn choice(&self) -> PyResult<Choice> {
        Ok(Choice { form: self.4.as_deref().map(form).transpose()?, column: self.5.clone() })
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

impl From<Settings> for Options {
    fn from(Settings(n, start, memory, keep_up_to, ..): Settings) -> Self {
        Self {
            n,
            start: start.map(|text| text.bytes().map(|digit| digit & 1).collect()),
            memory,
            keep_up_to,
            poll: || Python::attach(|py| py.check_signals()).map_err(io::Error::other),
        }
    }
}

fn run<T: Send>(
    chunks: &Bound<'_, PyAny>,
    settings: Settings,
    job: impl Send + FnOnce(Chunks, &Options) -> check::Result<T>,
) -> PyResult<T> {
    let source = Chunks { iterator: chunks.try_iter()?.unbind(), chunk: None, used: 0 };
    let outcome = chunks.py().detach(|| job(source, &settings.into()));
    outcome.map_err(|error| match error {
        Error::Refused { line, cause } => Refused::new_err((line, cause)),
        Error::Io(error) => error.into(),
    })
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
    bare: bool,
    settings: Settings,
) -> PyResult<Bound<'py, PyDict>> {
    let choice = settings.choice()?;
    let verdict =
        run(chunks, settings, |text, options| check::check_text_as(text, bare, &choice, options))?;
    fields(chunks.py(), verdict)
}

#[pyfunction]
fn check_array<'py>(
    chunks: &Bound<'py, PyAny>,
    size: usize,
    columns: usize,
    known: Option<&str>,
    settings: Settings,
) -> PyResult<Bound<'py, PyDict>> {
    let (known, choice) = (known.map(form).transpose()?, settings.choice()?);
    let verdict = run(chunks, settings, |data, options| match known {
        Some(_) => check::check_array(data, size, columns, known, options),
        None => check::check_array_as(data, size, columns, &choice, options),
    })?;
    fields(chunks.py(), verdict)
}

#[pyfunction]
fn prove_block<'py>(
    chunks: &Bound<'py, PyAny>,
    settings: Settings,
) -> PyResult<Option<Bound<'py, PyDict>>> {
    let verdict = run(chunks, settings, check::prove_block)?;
    verdict.map(|verdict| fields(chunks.py(), verdict)).transpose()
}

#[pyfunction]
fn largest_n(memory: u64) -> (usize, usize) {
    check::largest_n(memory)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(largest_n, module)?)?;
    module.add("Refused", module.py().get_type::<Refused>())?;
    module.add_function(wrap_pyfunction!(check_text, module)?)?;
    module.add_function(wrap_pyfunction!(check_array, module)?)?;
    module.add_function(wrap_pyfunction!(prove_block, module)?)
}
