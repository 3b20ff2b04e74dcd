//! The iterator over a cycle's flips.

use std::iter::FusedIterator;

use super::replay::Replay;
use super::{Backend, Lane, Source, tour};
use crate::{Combination, Cycle, Error};

/// Flips are made about this many at a time for a caller that takes few.
const BUFFERED: usize = 2048;

/// No more than about this many are made between two chances to stop.
const PORTION: usize = 1 << 16;

/// How the flips are made. No option changes them.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// The most memory that an iterator may take to keep its first block and replay it.
    pub replay_bytes: usize,
    /// The instructions to use.
    pub backend: Backend,
}

impl Default for Options {
    /// Replay within 128 MiB, which is up to n = 16, on the fastest back end.
    fn default() -> Self {
        Self { replay_bytes: 128 << 20, backend: Backend::detect() }
    }
}

/// The flips of a cycle, from 1 to 2n+1. [`Flips::fill`] is the fast way to get them.
pub struct Flips<L> {
    source: Box<dyn Source<L>>,
    /// `buffer[next..end]` has been made and not yet given out.
    buffer: Vec<L>,
    next: usize,
    end: usize,
    remaining: u64,
}

impl<L: Lane> Flips<L> {
    /// The first `count` flips of `cycle`. Past its size they go round again.
    pub fn new(cycle: &Cycle, count: u64, options: Options) -> Result<Self, Error> {
        if cycle.modulus() > L::MAX {
            return Err(Error::Lane(cycle.modulus()));
        }
        let (lead, mut source) = tour::begin::<L>(cycle, options.backend);
        if cycle.block_size().is_some_and(|block_size| count / 2 >= block_size) {
            source = Replay::over(source, cycle, options.replay_bytes, options.backend);
        }
        let mut buffer = vec![L::default(); source.room() + BUFFERED];
        buffer[..lead.len()].copy_from_slice(&lead);
        Ok(Self { source, buffer, next: 0, end: lead.len(), remaining: count })
    }

    /// How many flips are still to come.
    pub fn remaining(&self) -> u64 {
        self.remaining
    }

    /// The combination that the next flip leaves.
    pub fn current(&self) -> Combination {
        let mut combination = self.source.current();
        for flip in self.buffer[self.next..self.end].iter().rev() {
            combination.flip(flip.widen());
        }
        combination
    }

    /// Writes the next flips to `out`, and returns how many: fewer than it holds only at the end.
    pub fn fill(&mut self, out: &mut [L]) -> usize {
        let wanted = self.at_most(out.len());
        let mut written = 0;
        while written < wanted {
            written += self.fill_some(&mut out[written..wanted]);
        }
        written
    }

    /// Like `fill`, but returns after a bounded amount of work, perhaps with no flips yet.
    pub(crate) fn fill_some(&mut self, out: &mut [L]) -> usize {
        let (wanted, room) = (self.at_most(out.len()), self.source.room());
        if self.next == self.end && wanted >= room {
            let count = self.source.pour(&mut out[..wanted.min(room + PORTION)]);
            self.remaining -= count as u64;
            return count;
        }
        let flips = self.take_some(wanted);
        out[..flips.len()].copy_from_slice(flips);
        flips.len()
    }

    /// Up to `most` of the next flips, after a bounded amount of work: perhaps none yet.
    #[inline]
    pub(crate) fn take_some(&mut self, most: usize) -> &[L] {
        let most = self.at_most(most);
        if self.next == self.end && most > 0 {
            self.refill();
        }
        let count = most.min(self.end - self.next);
        self.next += count;
        self.remaining -= count as u64;
        &self.buffer[self.next - count..self.next]
    }

    #[inline(never)]
    fn refill(&mut self) {
        (self.next, self.end) = (0, self.source.pour(&mut self.buffer));
    }

    #[inline]
    fn at_most(&self, count: usize) -> usize {
        self.remaining.min(count as u64) as usize
    }
}

impl<L: Lane> Iterator for Flips<L> {
    type Item = L;

    #[inline]
    fn next(&mut self) -> Option<L> {
        self.remaining = self.remaining.checked_sub(1)?;
        while self.next == self.end {
            self.refill();
        }
        self.next += 1;
        Some(self.buffer[self.next - 1])
    }

    fn nth(&mut self, mut skipped: usize) -> Option<L> {
        while skipped > 0 && self.remaining > 0 {
            skipped -= self.take_some(skipped).len();
        }
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let exact = usize::try_from(self.remaining).ok();
        (exact.unwrap_or(usize::MAX), exact)
    }
}

impl<L: Lane> FusedIterator for Flips<L> {}
