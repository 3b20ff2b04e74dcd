//! A buffer that can look any way ahead.

use std::io::{self, Read};

const CAPACITY: usize = 1 << 18;

pub struct Input<R> {
    source: R,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_finished: bool,
    pub consumed: u64,
}

impl<R: Read> Input<R> {
    pub fn new(source: R) -> Self {
        Self { source, buffer: Vec::new(), start: 0, end: 0, is_finished: false, consumed: 0 }
    }

    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The next bytes: fewer than `count` only at the end.
    #[inline]
    pub fn at_least(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.end - self.start < count && !self.is_finished {
            self.fill(count)?;
        }
        Ok(self.buffered())
    }

    #[cold]
    fn fill(&mut self, count: usize) -> io::Result<()> {
        if self.buffer.len() < self.start + count + CAPACITY {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
            self.buffer.resize(self.buffer.len().max(2 * count + CAPACITY), 0);
        }
        let read = self.source.read(&mut self.buffer[self.end..])?;
        (self.end, self.is_finished) = (self.end + read, read == 0);
        Ok(())
    }

    pub fn consume(&mut self, count: usize) {
        (self.start, self.consumed) = (self.start + count, self.consumed + count as u64);
    }
}
