//! The PyO3 layer: it converts arguments and errors, and nothing else.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::construction::arithmetic::catalan_factors;
use crate::{Backend, Error};

mod check;
mod cycle;
mod exclusive;
mod index;
mod layout;
mod objects;
mod progress;
mod search;
mod signals;
mod splits;
mod stream;
mod view;

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        PyValueError::new_err(error.to_string())
    }
}

fn backend(portable: bool) -> Backend {
    if portable { Backend::PORTABLE } else { Backend::detect() }
}

/// The name of the fastest back end that this CPU has.
#[pyfunction]
fn fastest_backend() -> &'static str {
    Backend::detect().name()
}

/// The prime powers whose product is the Catalan number of n.
#[pyfunction(name = "catalan_factors")]
fn py_catalan_factors(n: usize) -> Vec<usize> {
    catalan_factors(n).filter(|&factor| factor > 1).collect()
}

/// It needs no GIL: a view or a checker is behind a lock of its own, and all else is immutable.
#[pymodule(gil_used = false)]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_N", crate::MAX_N)?;
    module.add("MAX_ITEMS", crate::splits::MAX_ITEMS)?;
    module.add("MAX_CUT_N", crate::index::MAX_CUT_N)?;
    module.add("MAX_SHIPPED_N", *crate::index::SHIPPED.end())?;
    module.add_function(wrap_pyfunction!(fastest_backend, module)?)?;
    module.add_function(wrap_pyfunction!(py_catalan_factors, module)?)?;
    module.add_function(wrap_pyfunction!(signals::set_cancellation_check, module)?)?;
    module.add_function(wrap_pyfunction!(search::usable_cores, module)?)?;
    module.add_class::<cycle::PyCycle>()?;
    module.add_class::<index::PyCuts>()?;
    module.add_class::<index::PyTable>()?;
    module.add_class::<splits::PyWeights>()?;
    module.add_class::<view::View>()?;

    let checker = PyModule::new(module.py(), "check")?;
    check::register(&checker)?;
    module.add_submodule(&checker)?;
    // Without this entry a native submodule is an attribute only, and cannot be imported.
    let modules = module.py().import("sys")?.getattr("modules")?;
    modules.set_item("middlelevels._native.check", checker)
}
