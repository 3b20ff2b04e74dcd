//! A lock that costs no atomic exchange, for state that is reached once for every item.

use std::cell::{Cell, UnsafeCell};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pub struct Exclusive<T> {
    busy: Cell<bool>,
    asked: Cell<u8>,
    value: UnsafeCell<T>,
}

// SAFETY: the cells are touched only with the GIL, which the module asks for even where it is
// optional, and `busy` lets one caller at a time get at the value.
unsafe impl<T: Send> Sync for Exclusive<T> {}

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self { busy: Cell::new(false), asked: Cell::new(0), value: UnsafeCell::new(value) }
    }

    /// True once in 256 times.
    #[inline(always)]
    pub fn is_due(&self, _: Python<'_>) -> bool {
        self.asked.replace(self.asked.get().wrapping_add(1)) == u8::MAX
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
