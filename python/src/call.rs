//! Calls into the library: without the GIL, with its errors as Python's, and with no panic crossing over.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use eedf::Error;
use eedf::advice::Advice;
use eedf::input::{Setting, Value};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long Ctrl-C may have to wait.
pub const SLICE: Duration = Duration::from_millis(50);

/// A remedy as keyword arguments.
pub fn worded(advice: &Advice) -> String {
    let keyword = |setting: &Setting| match setting.value() {
        Value::Switch(is_on) => format!("{}={}", setting.name(), if is_on { "True" } else { "False" }),
        Value::Number(number) => format!("{}={number}", setting.name()),
        Value::Text(text) => format!("{}={text:?}", setting.name()),
    };
    advice.worded(|settings| settings.iter().map(keyword).collect::<Vec<_>>().join(", "))
}

/// A `ValueError`. One about a file is also the `OSError` that `open` would raise.
pub fn exception(error: Error) -> PyErr {
    match &error {
        Error::Unsettled(advice) => PyValueError::new_err(worded(advice)),
        Error::File { path, source } => Python::attach(|py| {
            let arguments = (source.raw_os_error(), error.to_string(), path.as_os_str());
            let made =
                py.import("eedf._common").and_then(|module| module.call_method1("file_error", arguments));
            made.map_or_else(|failure| failure, PyErr::from_value)
        }),
        _ => PyValueError::new_err(error.to_string()),
    }
}

/// A count in the type that the library takes.
pub fn narrow<T: TryFrom<u64>>(name: &str, count: u64) -> PyResult<T> {
    count.try_into().map_err(|_| PyValueError::new_err(format!("{name} is too large, got {count}")))
}

/// The outcome of some work, or the payload of its panic. Neither needs the interpreter.
type Outcome<T> = std::thread::Result<eedf::Result<T>>;

fn guarded<T>(work: impl FnOnce() -> eedf::Result<T>) -> Outcome<T> {
    catch_unwind(AssertUnwindSafe(work))
}

fn raised<T>(outcome: Outcome<T>) -> PyResult<T> {
    let panicked = |payload: Box<dyn std::any::Any + Send>| {
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        PyRuntimeError::new_err(format!("a bug in eedf: {}", message.unwrap_or("no message")))
    };
    outcome.map_err(panicked)?.map_err(exception)
}

/// Threads for one call. The global pool would not survive a fork, which `multiprocessing` makes.
pub fn pool() -> PyResult<ThreadPool> {
    // Deep enough for the recursion of GMP's largest products.
    const STACK: usize = 16 << 20;
    ThreadPoolBuilder::new()
        .stack_size(STACK)
        .exit_handler(|_| eedf::precise::free_thread_caches())
        .build()
        .map_err(|error| PyRuntimeError::new_err(error.to_string()))
}

/// Work that ends within a moment.
pub fn briefly<T: Send>(py: Python<'_>, work: impl FnOnce() -> eedf::Result<T> + Send) -> PyResult<T> {
    raised(py.detach(|| guarded(work)))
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
                Ok(outcome) => return raised(outcome),
                Err(RecvTimeoutError::Timeout) => Python::attach(|py| py.check_signals())?,
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(PyRuntimeError::new_err("the worker has stopped"));
                }
            }
        }
    })
}

const _: () = assert!(cfg!(panic = "unwind"), "a panic must unwind to be caught");
