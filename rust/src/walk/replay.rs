//! Block replay: each block is the one before plus the shift, so only the first is worked out.

use super::pages::prefer_huge_pages;
use super::{Backend, Lane, Source};
use crate::construction::arithmetic::product;
use crate::{Combination, Cycle};

/// The combination is noted about this often, so that `current` has little to walk.
const NOTE_EVERY: usize = 1 << 15;

/// How many bytes ahead the block is asked for, as it seldom fits the nearer caches.
#[cfg(target_arch = "x86_64")]
const FETCH_AHEAD: usize = 2048;

pub struct Replay<L> {
    source: Box<dyn Source<L>>,
    backend: Backend,
    modulus: usize,
    shift: usize,
    block_size: usize,
    /// The first block, as far as it has come.
    block: Vec<L>,
    notes: Vec<(usize, Combination)>,
    /// The block that is being played, modulo 2n+1, and the place in it.
    round: usize,
    at: usize,
}

impl<L: Lane> Replay<L> {
    /// `source` with replay if a block fits in `budget` bytes and in memory, and else as it is.
    pub fn over(
        source: Box<dyn Source<L>>,
        cycle: &Cycle,
        budget: usize,
        backend: Backend,
    ) -> Box<dyn Source<L>> {
        let size = cycle.block_size().and_then(|size| usize::try_from(size).ok());
        let mut block = Vec::new();
        match size.filter(|&size| size <= budget / size_of::<L>()) {
            Some(block_size) if block.try_reserve_exact(block_size).is_ok() => {
                prefer_huge_pages(block.spare_capacity_mut());
                let (modulus, shift) = (cycle.modulus(), cycle.shift());
                let notes = vec![(0, source.current())];
                Box::new(Self {
                    source,
                    backend,
                    modulus,
                    shift,
                    block_size,
                    block,
                    notes,
                    round: 0,
                    at: 0,
                })
            }
            _ => source,
        }
    }

    fn record(&mut self, out: &mut [L]) -> usize {
        let count = self.source.pour(out).min(self.block_size - self.at);
        self.block.extend_from_slice(&out[..count]);
        let due = self.notes.last().map_or(0, |(at, _)| at + NOTE_EVERY);
        if (due..self.block_size).contains(&self.block.len()) {
            self.notes.push((self.block.len(), self.source.current()));
        }
        count
    }

    fn play(&self, out: &mut [L]) -> usize {
        let block = &self.block[self.at..];
        let less = L::narrow(product(self.round, self.modulus - self.shift, self.modulus));
        let modulus = L::narrow(self.modulus);
        self.backend.run(
            #[inline(always)]
            || shifted(block, less, modulus, out),
        );
        block.len().min(out.len())
    }
}

#[inline(always)]
fn shifted<L: Lane>(block: &[L], less: L, modulus: L, out: &mut [L]) {
    let count = block.len().min(out.len());
    let (lines, rest) = block[..count].as_chunks::<64>();
    let (out_lines, out_rest) = out[..count].as_chunks_mut::<64>();
    for (out, line) in out_lines.iter_mut().zip(lines) {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 CPU has this instruction, and it may be given any address.
        unsafe {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            _mm_prefetch::<_MM_HINT_T0>(line.as_ptr().cast::<i8>().wrapping_add(FETCH_AHEAD));
        }
        let mut line = *line;
        line.iter_mut().for_each(|flip| *flip = flip.minus(less, modulus));
        *out = line;
    }
    for (out, flip) in out_rest.iter_mut().zip(rest) {
        *out = flip.minus(less, modulus);
    }
}

impl<L: Lane> Source<L> for Replay<L> {
    fn room(&self) -> usize {
        self.source.room()
    }

    fn pour(&mut self, out: &mut [L]) -> usize {
        let recording = self.block.len() < self.block_size;
        let count = if recording { self.record(out) } else { self.play(out) };
        self.at += count;
        if self.at == self.block_size {
            (self.round, self.at) = ((self.round + 1) % self.modulus, 0);
        }
        count
    }

    fn current(&self) -> Combination {
        let (from, noted) = &self.notes[self.notes.partition_point(|&(at, _)| at <= self.at) - 1];
        let mut combination = noted.clone();
        self.block[*from..self.at].iter().for_each(|flip| combination.flip(flip.widen()));
        combination.rotate(self.round * self.shift);
        combination
    }
}
