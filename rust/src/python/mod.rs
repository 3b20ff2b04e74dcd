//! The PyO3 layer: it converts arguments and errors, and nothing else.

use pyo3::prelude::*;

mod check;

#[pymodule]
fn _native(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    let checker = PyModule::new(module.py(), "check")?;
    check::register(&checker)?;
    module.add_submodule(&checker)?;
    // Without this entry a native submodule is an attribute only, and cannot be imported.
    let modules = module.py().import("sys")?.getattr("modules")?;
    modules.set_item("middlelevels._native.check", checker)
}
