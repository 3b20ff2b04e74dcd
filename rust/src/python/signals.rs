//! Long work without the GIL, which still answers Ctrl-C.

use std::time::{Duration, Instant};

use once_cell::race::OnceBox;
use pyo3::prelude::*;

/// Taking the GIL back can cost a busy interpreter's whole switch interval, so it is done seldom.
const BETWEEN_CHECKS: Duration = Duration::from_millis(40);

/// A Python function that raises if the calling thread's task has been cancelled. Signals reach the
/// main thread alone, and this stops the others.
static CANCELLATION: OnceBox<Py<PyAny>> = OnceBox::new();

/// Sets the function that long work calls now and then, to learn whether it is still wanted.
#[pyfunction]
pub fn set_cancellation_check(check: Py<PyAny>) {
    CANCELLATION.get_or_init(|| Box::new(check));
}

/// Runs the handlers of signals, and raises if the work is no longer wanted.
pub fn check(py: Python<'_>) -> PyResult<()> {
    py.check_signals()?;
    CANCELLATION.get().map_or(Ok(()), |check| check.call0(py).map(drop))
}

/// A function that says yes until it is time to [`check`].
pub fn until_next_check() -> impl FnMut() -> bool {
    // The first answer is always yes, so that work goes on however slow the machine is.
    let mut began = None;
    move || match began {
        None => began.replace(Instant::now()).is_none(),
        Some(began) => began.elapsed() < BETWEEN_CHECKS,
    }
}

/// Runs `work` without the GIL. Its argument says whether to go on; if it has said no, the reason is
/// raised in place of the result.
pub fn interruptible<R: Send>(
    py: Python<'_>,
    work: impl FnOnce(&mut dyn FnMut() -> bool) -> R + Send,
) -> PyResult<R> {
    py.detach(|| {
        let (mut early, mut outcome) = (until_next_check(), Ok(()));
        let result = work(&mut || {
            if outcome.is_ok() && !early() {
                // A daemon thread can outlive the interpreter. It then works on until the exit.
                outcome = Python::try_attach(check).unwrap_or(Ok(()));
                early = until_next_check();
            }
            outcome.is_ok()
        });
        outcome.map(|()| result)
    })
}
