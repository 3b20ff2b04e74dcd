//! A lock that costs no atomic exchange, for state that is reached once for every item.

use std::cell::{Cell, UnsafeCell};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pub struct Exclusive<T> {
    busy: Cell<bool>,
    value: UnsafeCell<T>,
}

// SAFETY: `busy` is touched only with the GIL, which the module asks for even where it is optional,
// and it lets one caller at a time get at the value.
unsafe impl<T: Send> Sync for Exclusive<T> {}

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self { busy: Cell::new(false), value: UnsafeCell::new(value) }
    }

    /// `work` may let go of the GIL; whoever comes meanwhile gets an error. After a panic, all do.
    #[inline(always)]
    pub fn with<R>(&self, _: Python<'_>, work: impl FnOnce(&mut T) -> PyResult<R>) -> PyResult<R> {
        if self.busy.replace(true) {
            let message = "this view is in use by another thread; give each thread its own";
            return Err(PyRuntimeError::new_err(message));
        }
        // SAFETY: `busy` was false, so there is no other reference, and none is made until it is
        // false again.
        let result = work(unsafe { &mut *self.value.get() });
        self.busy.set(false);
        result
    }
}
