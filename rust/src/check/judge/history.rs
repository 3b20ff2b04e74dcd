//! The flips so far. A mark says that a place was met; only the history can say when.
//!
//! Flips that repeat block 0 with a shift are counted and not stored, which also finds the shift.

use std::io;

use super::spool::{PIECE, Spool};
use crate::check::bits::block_size;

#[derive(Debug)]
pub struct History {
    positions: usize,
    block_size: u64,
    len: u64,
    /// Block 0, until a flip follows it and it moves to `block`.
    head: Spool,
    block: Vec<u8>,
    shift: usize,
    /// How many flips after block 0 keep to the pattern.
    matched: u64,
    /// Everything from the first flip that does not.
    tail: Option<Spool>,
    poll: fn() -> io::Result<()>,
}

/// `flip + shift`, written in 1..=positions. Only an n with a small block gets here, so it fits.
#[inline]
fn shifted(flip: u8, shift: u8, positions: u8) -> u32 {
    let sum = flip + shift;
    u32::from(if sum > positions { sum - positions } else { sum })
}

impl History {
    pub fn new(n: usize, poll: fn() -> io::Result<()>) -> Self {
        let (positions, block_size, head, block) = (2 * n + 1, block_size(n), Spool::new(), vec![]);
        Self { positions, block_size, len: 0, head, block, shift: 0, matched: 0, tail: None, poll }
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// The shift from each block to the next, if all flips so far keep to one.
    pub fn shift(&self) -> Option<usize> {
        (self.matched > 0 && self.tail.is_none()).then_some(self.shift)
    }

    pub fn push(&mut self, flips: &[u32]) -> io::Result<()> {
        let room = self.block_size.saturating_sub(self.len);
        let (early, mut late) = flips.split_at(room.min(flips.len() as u64) as usize);
        self.len += flips.len() as u64;
        match self.positions > u8::MAX.into() {
            true => self.head.extend(early.iter().flat_map(|flip| flip.to_le_bytes()))?,
            false => self.head.extend(early.iter().map(|&flip| flip as u8))?,
        }
        if self.block.is_empty() && !late.is_empty() {
            self.load_block(late[0] as usize)?;
        }
        while self.tail.is_none() && !late.is_empty() {
            let (pattern, shift) = self.pattern(self.block_size + self.matched, late.len() as u64);
            let (positions, wanted) = (self.positions as u8, pattern.len());
            let pairs = pattern.iter().zip(late);
            let same = |(&old, &new): (&u8, &u32)| shifted(old, shift, positions) == new;
            // The first test has no early exit, so that it is vectorised.
            let count = match pairs.clone().fold(true, |all, pair| all & same(pair)) {
                true => wanted,
                false => pairs.take_while(|&pair| same(pair)).count(),
            };
            (self.matched, late) = (self.matched + count as u64, &late[count..]);
            self.tail = (count < wanted).then(Spool::new);
        }
        self.tail.iter_mut().try_for_each(|tail| tail.extend(late.iter().map(|&flip| flip as u8)))
    }

    fn load_block(&mut self, next: usize) -> io::Result<()> {
        self.block.try_reserve_exact(self.block_size as usize)?;
        std::mem::replace(&mut self.head, Spool::new()).replay(|piece| {
            self.block.extend_from_slice(piece);
            (self.poll)().map(|()| true)
        })?;
        self.shift = (next + self.positions - usize::from(self.block[0])) % self.positions;
        Ok(())
    }

    /// Up to `most` flips of block 0, and their shift, that predict those from this index on.
    fn pattern(&self, index: u64, most: u64) -> (&[u8], u8) {
        let (blocks, within) = (index / self.block_size, index % self.block_size);
        let end = self.block_size.min(within + most);
        let shift = blocks as usize * self.shift % self.positions;
        (&self.block[within as usize..end as usize], shift as u8)
    }

    /// Give all flips to `visit`, in pieces, while it answers true; tell whether it always did.
    pub fn replay(&self, mut visit: impl FnMut(&[u32]) -> bool) -> io::Result<bool> {
        let mut flips = Vec::new();
        let mut give = |bytes: &[u8], shift: u8| -> io::Result<bool> {
            (self.poll)()?;
            flips.clear();
            match u8::try_from(self.positions) {
                Ok(top) => flips.extend(bytes.iter().map(|&flip| shifted(flip, shift, top))),
                _ => flips.extend(bytes.as_chunks().0.iter().map(|&le| u32::from_le_bytes(le))),
            }
            Ok(visit(&flips))
        };
        let mut going = self.head.replay(|piece| give(piece, 0))?;
        let (mut at, end) = (0, self.block.len() as u64 + self.matched);
        while going && at < end {
            let (piece, shift) = self.pattern(at, (end - at).min(PIECE));
            (going, at) = (give(piece, shift)?, at + piece.len() as u64);
        }
        self.tail.as_ref().filter(|_| going).map_or(Ok(going), |it| it.replay(|it| give(it, 0)))
    }

    /// The first index at which the walk from `start` stood at `target`.
    pub fn find(&self, start: &[u8], target: &[u8]) -> io::Result<Option<u64>> {
        let mut differs: Vec<bool> = start.iter().zip(target).map(|(a, b)| a != b).collect();
        let (mut distance, mut index) = (differs[1..].iter().filter(|&&it| it).count(), 0);
        let mut step = |&flip: &u32| {
            let differs = &mut differs[flip as usize];
            (distance, index) = (distance + 1 - 2 * usize::from(*differs), index + 1);
            *differs = !*differs;
            distance > 0
        };
        if start != target {
            self.replay(|flips| flips.iter().all(&mut step))?;
        }
        Ok((distance == 0).then_some(index))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_replay_gives_what_was_pushed() {
        let mut random = fastrand::Rng::with_seed(2);
        // The last two go through the temporary file.
        for (n, regular, len) in
            [(3, 70, 70), (3, 37, 70), (12, 900_000, 6_000_000), (200, 0, 1_500_000)]
        {
            let (m, block) = (2 * n as u32 + 1, block_size(n) as usize);
            let mut flips: Vec<u32> = Vec::new();
            for at in 0usize..len {
                flips.push(match at.checked_sub(block) {
                    Some(before) => (flips[before] + u32::from(at < regular)) % m + 1,
                    None => random.u32(1..=m),
                });
            }
            let mut history = History::new(n, || Ok(()));
            for piece in flips.chunks(len / 9) {
                history.push(piece).unwrap();
                assert!(!history.replay(|_| false).unwrap());
            }
            let mut again = Vec::new();
            let whole = history.replay(|piece| {
                again.extend_from_slice(piece);
                true
            });
            assert!(whole.unwrap() && again == flips);
            assert_eq!(history.shift(), (regular == len).then_some(2));
        }
    }
}
