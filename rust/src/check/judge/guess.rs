//! What flips say about their n, their start and the number that they count from.
//!
//! Flips set and clear a bit by turns. So the step at which a position is first flipped gives its
//! bit in the start, and the flips of one position fall on even and odd steps by turns.

use crate::check::bits::{MASK_N, cycle_size, n_of};
use crate::check::options::MAX_N;

/// The largest flip of any listing.
pub const MAX_FLIP: u32 = 2 * MAX_N as u32 + 1;

/// All that is needed to follow flips.
#[derive(Clone, Debug, PartialEq, Eq)]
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

#[derive(Clone, Copy, Debug, Default)]
struct Position {
    /// How often it was flipped.
    count: u64,
    /// Whether the last time was an odd step.
    was_odd: bool,
}

/// The first flip of a position.
#[derive(Clone, Copy, Debug)]
struct First {
    flip: u32,
    is_odd: bool,
}

#[derive(Debug, Default)]
pub struct Guess {
    positions: Vec<Position>,
    /// In the order of their steps.
    firsts: Vec<First>,
    len: u64,
    /// How often a position was flipped twice running in the same direction.
    conflicts: u64,
    /// A guess at n never shrinks: steps were judged by it.
    least_n: usize,
}

impl Guess {
    pub fn at_least(least_n: usize) -> Self {
        Self { least_n, ..Self::default() }
    }

    pub fn observe(&mut self, flips: &[u32]) {
        let top = flips.iter().fold(0, |top, &flip| top.max(flip)) as usize;
        self.positions.resize(self.positions.len().max(top + 1), Position::default());
        let mut odd = self.len % 2 == 1;
        for &flip in flips {
            let Position { count, was_odd } = &mut self.positions[flip as usize];
            if *count == 0 {
                self.firsts.push(First { flip, is_odd: odd });
            } else if *was_odd == odd {
                self.conflicts += 1;
            }
            (*count, *was_odd, odd) = (*count + 1, odd, !odd);
        }
        self.len += flips.len() as u64;
    }

    fn count(&self, flip: usize) -> u64 {
        self.positions.get(flip).map_or(0, |position| position.count)
    }

    /// The base, where one end of the positions of this n is met more often than the other.
    fn base_for(&self, n: usize) -> Option<u32> {
        let (lowest, highest) = (self.count(0), self.count(2 * n + 1));
        (lowest != highest).then_some(u32::from(lowest < highest))
    }

    /// How many positions are first flipped in the direction that this start allows.
    pub fn fit(&self, start: &[u8], base: u32) -> usize {
        let agrees = |&&First { flip, is_odd }: &&First| {
            let position = (flip + 1 - base) as usize;
            position > 0 && start.get(position).is_some_and(|&bit| (bit == start[0]) == is_odd)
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
        let (n, base) = match n.or_else(|| self.n_by_count().filter(|_| ended)) {
            Some(n) => (n, base.or(self.base_for(n)).unwrap_or(1)),
            None => self.size(star, ended),
        };
        self.least_n = n;
        const OPEN: u8 = 2;
        let (mut start, mut left) = (vec![OPEN; 2 * n + 2], [n + 1; 2]);
        let wish = |it: &First| ((it.flip + 1 - base) as usize, star ^ u8::from(!it.is_odd));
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

    /// The n whose cycle has as many flips, if they cannot be the beginning of a larger one: they
    /// name too few positions for that, or are unsound. Most of them must be positions of this n.
    fn n_by_count(&self) -> Option<usize> {
        let n = (1..=MASK_N).find(|&n| cycle_size(n) >= self.len)?;
        let within: u64 = (0..=2 * n + 1).map(|flip| self.count(flip)).sum();
        let is_no_beginning = self.firsts.len() <= 2 * n + 1 || self.conflicts > 0;
        (cycle_size(n) == self.len && is_no_beginning && 2 * within > self.len).then_some(n)
    }

    /// n and the base, by the range of the flips.
    fn size(&self, star: u8, ended: bool) -> (usize, u32) {
        let mut met = (0..self.positions.len()).rev().filter(|&flip| self.count(flip) > 0);
        let (mut top, below) = (met.next().unwrap_or(1), met.next().unwrap_or(1));
        // In a listing that is wrong anyway, a lone flip beyond all others is the mistake.
        // Five flips are too few to tell a cycle at n = 1 from a beginning at n = 2.
        let is_whole = |top: usize| {
            ended && self.len.abs_diff(cycle_size(top / 2)) <= 1 && self.len >= cycle_size(1)
        };
        let is_wrong = |top| is_whole(top) || self.conflicts > 0 && self.len >= 4 * top as u64;
        let is_stray = |flip, top| self.count(flip) == 1 && top >= 2 && is_wrong(top);
        if is_stray(top, below) && (below % 2 == 1) == (self.count(0) == 0) {
            top = below;
        }
        let base = u32::from(self.count(0) == 0 || (top % 2 == 1 && is_stray(0, top)));
        let mut n = (top + 1 - base as usize) / 2;
        if self.conflicts == 0 && self.len.abs_diff(cycle_size(n)) > 1 {
            // A sound beginning may need more ones or zeros than its positions have room for.
            let is_one = |first: &&First| first.is_odd == (star == 1);
            let ones = self.firsts.iter().filter(is_one).count() + usize::from(star);
            n = n.max(ones.max(self.firsts.len() + 1 - ones) - 1);
        }
        (n.max(self.least_n).clamp(1, MAX_N), base)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn n_by_count(flips: &[u32]) -> Option<usize> {
        let mut guess = Guess::default();
        guess.observe(flips);
        guess.n_by_count()
    }

    #[test]
    fn the_count_gives_n_unless_the_flips_may_begin_a_larger_one() {
        assert_eq!(n_by_count(&[2, 4, 3, 2, 4, 3]), Some(1));
        assert_eq!(n_by_count(&[1, 3, 1, 5, 7, 2]), Some(1));
        assert_eq!(n_by_count(&[1, 3, 2, 1, 5, 4]), None);
    }
}
