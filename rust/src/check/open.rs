//! Stage 1: the bytes of the input, in a buffer that can look any way ahead.
//!
//! Containers and encodings are opened before this, in Python.

use std::fmt;
use std::io::{self, Read};

/// The bytes that one read may bring: many, but few enough to stay in the cache. The fuzzer's
/// short inputs must fill the buffer too.
const CAPACITY: usize = if cfg!(fuzzing) { SMALL_CAPACITY } else { 1 << 18 };
const SMALL_CAPACITY: usize = 1 << 8;

pub struct Input<'a> {
    source: &'a mut dyn Read,
    /// The room that is kept for one read.
    capacity: usize,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_finished: bool,
    /// The bytes that were passed so far.
    pub consumed: u64,
}

impl<'a> Input<'a> {
    pub fn new(source: &'a mut dyn Read) -> Self {
        let buffer = Vec::new();
        Self {
            source,
            capacity: CAPACITY,
            buffer,
            start: 0,
            end: 0,
            is_finished: false,
            consumed: 0,
        }
    }

    /// As [`Input::new`], for a source that is not worth a large buffer.
    pub fn of_few_bytes(source: &'a mut dyn Read) -> Self {
        Self { capacity: SMALL_CAPACITY, ..Self::new(source) }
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
        let held = self.end - self.start;
        if self.buffer.len() - self.end < self.capacity {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, held);
            // The buffer grows with what has come, so a far look at a short input costs little.
            let wanted = 2 * held.min(count) + self.capacity;
            self.buffer.resize(self.buffer.len().max(wanted), 0);
        }
        let read = self.source.read(&mut self.buffer[self.end..])?;
        self.end += read;
        self.is_finished = read == 0;
        Ok(())
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
        self.consumed += count as u64;
    }

    /// Put other bytes in the place of those that are buffered.
    pub fn replace(&mut self, bytes: Vec<u8>) {
        (self.start, self.end) = (0, bytes.len());
        self.buffer = bytes;
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("consumed", &self.consumed).finish_non_exhaustive()
    }
}
