//! The bytes of a Python iterator, for a reader that does not hold the GIL.

use std::io::{self, Read};

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyIterator;

#[derive(Debug)]
pub struct Chunks {
    iterator: Py<PyIterator>,
    chunk: Option<PyBackedBytes>,
    used: usize,
}

impl Chunks {
    pub fn new(chunks: &Bound<'_, PyAny>) -> PyResult<Self> {
        Ok(Self { iterator: chunks.try_iter()?.unbind(), chunk: None, used: 0 })
    }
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
