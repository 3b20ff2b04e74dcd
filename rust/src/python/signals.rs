//! Long work without the GIL, which still answers Ctrl-C.

use std::time::{Duration, Instant};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

/// Taking the GIL back can cost a busy interpreter's whole switch interval, so it is done seldom.
const BETWEEN_CHECKS: Duration = Duration::from_millis(40);

/// A Python function that raises if the calling thread's task has been cancelled. Signals reach the
/// main thread alone, and this stops the others.
static CANCELLATION: PyOnceLock<Py<PyAny>> = PyOnceLock::new();

/// Sets the function that long work calls now and then, to learn whether it is still wanted.
#[pyfunction]
pub fn set_cancellation_check(py: Python<'_>, check: Py<PyAny>) {
    CANCELLATION.get_or_init(py, || check);
}

/// Runs `work` without the GIL. Its argument says whether to go on; if it has said no, the reason is
/// raised in place of the result.
pub fn interruptible<R: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut dyn FnMut() -> bool) -> R + Send,
) -> PyResult<R> {
    py.detach(|| {
        let (mut checked, mut outcome) = (Instant::now(), Ok(()));
        let result = work(&mut || {
            if outcome.is_ok() && checked.elapsed() > BETWEEN_CHECKS {
                outcome = Python::attach(|py| {
                    py.check_signals()?;
                    CANCELLATION.get(py).map_or(Ok(()), |check| check.call0(py).map(drop))
                });
                checked = Instant::now();
            }
            outcome.is_ok()
        });
        outcome.map(|()| result)
    })
}
