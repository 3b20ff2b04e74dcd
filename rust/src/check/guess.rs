//! What flips say about their n, their start and the number that they count from.
//!
//! Flips set and clear a bit by turns. So the step at which a position is first flipped gives its
//! bit in the start, and the flips of one position fall on even and odd steps by turns.

use super::MAX_N;
use super::bits::{cycle_size, n_of};

/// The largest flip of any listing.
pub const MAX_FLIP: u32 = 2 * MAX_N as u32 + 1;

/// All that is needed to follow flips.
#[derive(Clone, PartialEq, Eq)]
pub struct Frame {
    /// The name of the first position: 0 or 1.
    pub base: u32,
    pub start: Vec<u8>,
}

/// Every frame of a small n.
pub fn frames(n: usize) -> impl Iterator<Item = Frame> {
    let masks = (0..4u64 << (2 * n)).filter(move |mask| mask.count_ones() as usize == n + 1);
    let bits = move |mask: u64| (0..2 * n + 2).map(|at| (mask >> at & 1) as u8).collect();
    let frames = move |base| masks.clone().map(move |mask| Frame { base, start: bits(mask) });
    [1, 0].into_iter().flat_map(frames)
}

#[derive(Default)]
pub struct Guess {
    /// How often each position was flipped, and whether the last time was an odd step.
    positions: Vec<(u64, bool)>,
    /// Each position in the order of first flips, and whether that step was odd.
    firsts: Vec<(u32, bool)>,
    len: u64,
    /// How often a position was flipped twice running in the same direction.
    conflicts: u64,
    /// A guess at n never shrinks: steps were judged by it.
    least_n: usize,
}

impl Guess {
    pub fn observe(&mut self, flips: &[u32]) {
        let top = flips.iter().fold(0, |top, &flip| top.max(flip)) as usize;
        self.positions.resize(self.positions.len().max(top + 1), (0, false));
        let mut odd = self.len % 2 == 1;
        for &flip in flips {
            let (count, was_odd) = &mut self.positions[flip as usize];
            if *count == 0 {
                self.firsts.push((flip, odd));
            } else if *was_odd == odd {
                self.conflicts += 1;
            }
            (*count, *was_odd, odd) = (*count + 1, odd, !odd);
        }
        self.len += flips.len() as u64;
    }

    fn count(&self, flip: usize) -> u64 {
        self.positions.get(flip).map_or(0, |position| position.0)
    }

    /// The base, where one end of the positions of this n is met more often than the other.
    fn base_for(&self, n: usize) -> Option<u32> {
        let (lowest, highest) = (self.count(0), self.count(2 * n + 1));
        (lowest != highest).then_some(u32::from(lowest < highest))
    }

    /// How many positions are first flipped in the direction that this start allows.
    pub fn fit(&self, start: &[u8], base: u32) -> usize {
        let agrees = |&&(flip, odd): &&(u32, bool)| {
            let position = (flip + 1 - base) as usize;
            position > 0 && start.get(position).is_some_and(|&bit| (bit == start[0]) == odd)
        };
        self.firsts.iter().filter(agrees).count()
    }

    /// The frame for a known start.
    pub fn frame_at(&self, start: &[u8], base: Option<u32>) -> Frame {
        let base = base.or(self.base_for(n_of(start)));
        let base = base.unwrap_or_else(|| u32::from(self.fit(start, 1) >= self.fit(start, 0)));
        Frame { base, start: start.to_vec() }
    }

    /// The frame in which the flips go furthest, from a start whose first bit is `star`.
    pub fn frame(&mut self, n: Option<usize>, base: Option<u32>, star: u8, ended: bool) -> Frame {
        let (n, base) = match n {
            Some(n) => (n, base.or(self.base_for(n)).unwrap_or(1)),
            None => self.size(star, ended),
        };
        self.least_n = n;
        const OPEN: u8 = 2;
        let (mut start, mut left) = (vec![OPEN; 2 * n + 2], [n + 1; 2]);
        let wish = |&(flip, odd): &(u32, bool)| ((flip + 1 - base) as usize, star ^ u8::from(!odd));
        let wishes = [(0, star)].into_iter().chain(self.firsts.iter().map(wish));
        for (position, wish) in wishes.chain((0..2 * n + 2).map(|position| (position, 0))) {
            if start.get(position) == Some(&OPEN) {
                let bit = if left[usize::from(wish)] > 0 { wish } else { 1 - wish };
                left[usize::from(bit)] -= 1;
                start[position] = bit;
            }
        }
        Frame { base, start }
    }

    /// n and the base, by the range of the flips.
    fn size(&self, star: u8, ended: bool) -> (usize, u32) {
        let mut met = (0..self.positions.len()).rev().filter(|&flip| self.count(flip) > 0);
        let (mut top, below) = (met.next().unwrap_or(1), met.next().unwrap_or(1));
        // In a listing that is wrong anyway, a lone flip beyond all others is the mistake.
        let is_whole = |top: usize| ended && self.len.abs_diff(cycle_size(top / 2)) <= 1;
        let is_wrong = |top| is_whole(top) || self.conflicts > 0 && self.len >= 4 * top as u64;
        let is_stray = |flip, top| self.count(flip) == 1 && top >= 2 && is_wrong(top);
        if is_stray(top, below) && (below % 2 == 1) == (self.count(0) == 0) {
            top = below;
        }
        let base = u32::from(self.count(0) == 0 || (top % 2 == 1 && is_stray(0, top)));
        let mut n = (top + 1 - base as usize) / 2;
        if self.conflicts == 0 && self.len.abs_diff(cycle_size(n)) > 1 {
            // A sound beginning may need more ones or zeros than its positions have room for.
            let is_one = |first: &&(u32, bool)| first.1 == (star == 1);
            let ones = self.firsts.iter().filter(is_one).count() + usize::from(star);
            n = n.max(ones.max(self.firsts.len() + 1 - ones) - 1);
        }
        (n.max(self.least_n).clamp(1, MAX_N), base)
    }
}
