//! A lock that refuses instead of waiting, for state that is reached once for every item.

use std::cell::UnsafeCell;
use std::sync::atomic::{AtomicU8, AtomicUsize, Ordering};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// Nobody uses the value, and no thread has claimed it.
const FREE: usize = 0;

/// The bit of the state that is set while there is a reference to the value.
const BUSY: usize = 1;

pub struct Exclusive<T> {
    /// [`FREE`] or the [`this_thread`] of a claim, with or without [`BUSY`]. Any thread may change
    /// it from `FREE`; from any other value, only the thread that stored that.
    state: AtomicUsize,
    asked: AtomicU8,
    value: UnsafeCell<T>,
}

// SAFETY: only the caller that has set `BUSY` gets at the value.
unsafe impl<T: Send> Sync for Exclusive<T> {}

impl<T> Exclusive<T> {
    pub fn new(value: T) -> Self {
        Self { state: AtomicUsize::new(FREE), asked: AtomicU8::new(0), value: value.into() }
    }

    /// True once in 256 times. Threads that race may lose a count, which does no harm.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        let asked = self.asked.load(Ordering::Relaxed).wrapping_add(1);
        self.asked.store(asked, Ordering::Relaxed);
        asked == 0
    }

    /// Does `work` on the value. Whoever comes meanwhile gets an error; after a panic, all do.
    #[inline(always)]
    pub fn with<R>(&self, py: Python<'_>, work: impl FnOnce(&mut T) -> PyResult<R>) -> PyResult<R> {
        let before = if self.take_if_free(py, BUSY) { FREE } else { self.take_if_claimed()? };
        // SAFETY: this call has set `BUSY`, so there is no other reference, and none is made until
        // that is cleared.
        let result = work(unsafe { &mut *self.value.get() });
        self.state.store(before, Ordering::Release);
        result
    }

    /// Keeps other threads out during `work`, which can use `with` any number of times. So a task
    /// of several steps is not refused half way, and nothing changes between its steps.
    pub fn claim<R>(&self, py: Python<'_>, work: impl FnOnce() -> PyResult<R>) -> PyResult<R> {
        let thread = this_thread();
        if self.state.load(Ordering::Relaxed) == thread {
            return work();
        }
        if !self.take_if_free(py, thread) {
            return Err(in_use());
        }
        let result = work();
        // This fails only if a panic has left `BUSY` set, and then it must stay.
        _ = self.state.compare_exchange(thread, FREE, Ordering::Release, Ordering::Relaxed);
        result
    }

    #[inline(always)]
    fn take_if_free(&self, _: Python<'_>, state: usize) -> bool {
        let (success, failure) = (Ordering::Acquire, Ordering::Relaxed);
        if cfg!(Py_GIL_DISABLED) {
            return self.state.compare_exchange(FREE, state, success, failure).is_ok();
        }
        // An atomic exchange costs more than a flip. In a Python that is built with the GIL, the
        // token shows that this thread holds it, so no other comes between the load and the store.
        let is_free = self.state.load(Ordering::Acquire) == FREE;
        if is_free {
            self.state.store(state, Ordering::Relaxed);
        }
        is_free
    }

    /// Sets `BUSY` within this thread's claim, and returns the state before.
    #[cold]
    fn take_if_claimed(&self) -> PyResult<usize> {
        let thread = this_thread();
        if self.state.load(Ordering::Relaxed) != thread {
            return Err(in_use());
        }
        self.state.store(thread | BUSY, Ordering::Relaxed);
        Ok(thread)
    }
}

/// A number that no other living thread has. As the address of a `u16` it is even and not zero.
fn this_thread() -> usize {
    thread_local! {
        static PLACE: u16 = const { 0 };
    }
    PLACE.with(|place| std::ptr::from_ref(place).addr())
}

fn in_use() -> PyErr {
    PyRuntimeError::new_err("this view is in use by another thread; give each thread its own")
}
