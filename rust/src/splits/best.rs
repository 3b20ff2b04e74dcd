//! The best few scores so far.

use std::collections::BinaryHeap;

use super::interval::Interval;
use crate::Error;

/// A score and its position. The lesser of two is the better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    /// How far the score is from the best that its range allows.
    distance: u64,
    position: u64,
}

/// Which scores are the better.
#[derive(Clone, Copy)]
pub struct Ranking {
    pub range: Interval,
    pub greatest: bool,
}

impl Ranking {
    pub fn entry(self, score: i128, position: u64) -> Entry {
        let distance = if self.greatest { self.range.high - score } else { score - self.range.low };
        Entry { distance: distance as u64, position }
    }

    /// The scores that might beat `bar`, at positions from `start` on.
    pub fn beating(self, bar: Option<Entry>, start: u64) -> Interval {
        let Some(bar) = bar else { return self.range };
        // Of equal scores the first wins, and the bar may have come from another thread's part.
        let last = self.score(i128::from(bar.distance) - i128::from(bar.position < start));
        match self.greatest {
            true => Interval { low: last, ..self.range },
            false => Interval { high: last, ..self.range },
        }
    }

    fn score(self, distance: i128) -> i128 {
        if self.greatest { self.range.high - distance } else { self.range.low + distance }
    }
}

/// All threads share one of these, so memory does not grow with their number.
pub struct Best {
    ranking: Ranking,
    wanted: usize,
    /// The worst is on top.
    heap: BinaryHeap<Entry>,
}

impl Best {
    pub fn new(ranking: Ranking, wanted: usize) -> Result<Self, Error> {
        let mut heap = BinaryHeap::new();
        let too_many = Error::Weights("so many scores do not fit in memory");
        heap.try_reserve_exact(wanted).or(Err(too_many))?;
        Ok(Self { ranking, wanted, heap })
    }

    pub fn len(&self) -> usize {
        self.heap.len()
    }

    /// What an entry must beat, once there are enough.
    pub fn bar(&self) -> Option<Entry> {
        self.heap.peek().copied().filter(|_| self.heap.len() == self.wanted)
    }

    /// Says whether the entry is kept, for now.
    pub fn offer(&mut self, entry: Entry) -> bool {
        if self.heap.len() < self.wanted {
            self.heap.push(entry);
            return true;
        }
        let worst = self.heap.peek_mut().filter(|worst| entry < **worst);
        worst.map(|mut worst| *worst = entry).is_some()
    }

    /// Takes out the worst, as its position and its score.
    pub fn pop(&mut self) -> Option<(u64, i128)> {
        // Memory is given back as the caller's arrays fill, a megabyte at a time.
        const SLACK: usize = (1 << 20) / size_of::<Entry>();
        if self.heap.capacity() - self.heap.len() >= SLACK {
            self.heap.shrink_to_fit();
        }
        self.heap.pop().map(|worst| (worst.position, self.ranking.score(worst.distance.into())))
    }
}
