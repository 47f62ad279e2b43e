//! Calls into the library: without the GIL, with its errors as `ValueError`, and with no panic crossing over.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long Ctrl-C may have to wait.
pub const SLICE: Duration = Duration::from_millis(50);

pub fn value_error(error: eedf::Error) -> PyErr {
    PyValueError::new_err(error.to_string())
}

/// A count in the type that the library takes.
pub fn narrow<T: TryFrom<u64>>(name: &str, count: u64) -> PyResult<T> {
    count.try_into().map_err(|_| PyValueError::new_err(format!("{name} is too large, got {count}")))
}

fn guarded<T>(work: impl FnOnce() -> eedf::Result<T>) -> PyResult<T> {
    let panicked = |payload: Box<dyn std::any::Any + Send>| {
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        PyRuntimeError::new_err(format!("a bug in eedf: {}", message.unwrap_or("no message")))
    };
    catch_unwind(AssertUnwindSafe(work)).map_err(panicked)?.map_err(value_error)
}

/// Threads for one call. The global pool would not survive a fork, which `multiprocessing` makes.
pub fn pool() -> PyResult<ThreadPool> {
    // Deep enough for the recursion of GMP's largest products.
    const STACK: usize = 16 << 20;
    ThreadPoolBuilder::new()
        .stack_size(STACK)
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))
}

/// Work that ends within a moment.
pub fn briefly<T: Send>(py: Python<'_>, work: impl FnOnce() -> eedf::Result<T> + Send) -> PyResult<T> {
    py.detach(|| guarded(work))
}

/// Work that may take long and cannot be cut up. After Ctrl-C it runs to its end in the background, unheeded.
pub fn patiently<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> eedf::Result<T> + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = channel();
    let pool = pool()?;
    pool.spawn(move || _ = sender.send(guarded(work)));
    py.detach(move || {
        loop {
            match receiver.recv_timeout(SLICE) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the worker has stopped"));
                }
            }
        }
    })
}

const _: () = assert!(cfg!(panic = "unwind"), "a panic must unwind to be caught");
