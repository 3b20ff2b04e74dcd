//! Checkpoints along one block of the inner cycle, which serve every shift and start.

use rustc_hash::FxHashMap;

use super::{MAX_CUT_N, STRIDE, after, before, blocks_between, check};
use crate::construction::arithmetic::block_size;
use crate::construction::{Direction, Frame, LEAST_GLUED_N};
use crate::walk::scout::{SmallScout, way_into};
use crate::{Backend, Combination, Cycle, Error};

/// At `offset` the tour is about to enter the tree `name`, with its frame at `slot`.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    pub offset: u64,
    pub name: u64,
    pub slot: usize,
}

impl Checkpoint {
    const BYTES: usize = 17;

    pub fn to_bytes(self) -> impl Iterator<Item = u8> {
        [self.offset, self.name].into_iter().flat_map(u64::to_le_bytes).chain([self.slot as u8])
    }

    fn from_bytes(bytes: &[u8; Self::BYTES]) -> Self {
        let number = |at: usize| u64::from_le_bytes(std::array::from_fn(|i| bytes[at + i]));
        Self { offset: number(0), name: number(8), slot: bytes[16].into() }
    }
}

/// Positions in the cycles of one n. They count from the table's own origin, not from a start, in
/// the direction of the cycle that is asked about.
#[derive(Clone)]
pub struct Table {
    n: usize,
    block_size: u64,
    checkpoints: Vec<Checkpoint>,
    numbers: FxHashMap<u64, u32>,
    longest_gap: u64,
}

impl Table {
    /// The table of pieces that follow one another round the block. Each comes as the `steps`,
    /// `turn` and `checkpoints` of a [`Piece`](super::Piece).
    pub fn new<'a>(
        n: usize,
        pieces: impl IntoIterator<Item = (u64, usize, &'a [u8])>,
    ) -> Result<Self, Error> {
        let block_size = block_size(n).filter(|_| (LEAST_GLUED_N..=MAX_CUT_N).contains(&n));
        let (block_size, modulus) = (block_size.ok_or(Error::Uncut(n))?, 2 * n + 1);
        let (mut checkpoints, mut offset, mut slot) = (Vec::new(), 0_u64, 0);
        for (steps, turn, bytes) in pieces {
            let (records, []) = bytes.as_chunks() else {
                return Err(Error::Table("one is cut short"));
            };
            checkpoints.extend(records.iter().map(Checkpoint::from_bytes).map(|local| {
                Checkpoint {
                    offset: offset.saturating_add(local.offset),
                    slot: (slot + local.slot) % modulus,
                    ..local
                }
            }));
            (offset, slot) = (offset.saturating_add(steps), (slot + turn % modulus) % modulus);
        }
        let offsets = || checkpoints.iter().map(|checkpoint| checkpoint.offset).chain([block_size]);
        if offset != block_size
            || offsets().next() != Some(0)
            || !offsets().is_sorted_by(|a, b| a < b)
        {
            return Err(Error::Table("they do not run once through the block"));
        }
        let longest_gap = offsets().zip(offsets().skip(1)).map(|(a, b)| b - a).max().unwrap_or(0);
        let numbers = checkpoints.iter().map(|checkpoint| checkpoint.name).zip(0..).collect();
        checkpoints.shrink_to_fit();
        Ok(Self { n, block_size, checkpoints, numbers, longest_gap })
    }

    /// The checkpoints as those of a single piece: 17 bytes each, little-endian.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.checkpoints.iter().flat_map(|checkpoint| checkpoint.to_bytes()).collect()
    }

    /// The number of checkpoints.
    pub fn count(&self) -> usize {
        self.checkpoints.len()
    }

    /// The mean number of steps between checkpoints, which is about what a look-up walks.
    pub fn spacing(&self) -> u64 {
        self.block_size / self.count() as u64
    }

    /// About how many bytes the table takes in memory.
    pub fn memory(&self) -> usize {
        let entry = size_of::<(u64, u32)>() + 1;
        size_of_val(&self.checkpoints[..]) + self.numbers.capacity() * 8 / 7 * entry
    }

    /// The combination of `cycle` at this position.
    pub fn combination(
        &self,
        cycle: &Cycle,
        position: u64,
        backend: Backend,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<Combination, Error> {
        self.admit(cycle)?;
        if cycle.is_reversed() {
            return self.combination(&cycle.reversed(), self.opposite(position), backend, proceed);
        }
        let modulus = cycle.modulus();
        let (block, offset) =
            (position / self.block_size % modulus as u64, position % self.block_size);
        let nearest = self.nearest(offset, cycle.inner().lambda);
        let tree = way_into(nearest.name, self.n).ok_or(Error::Table("one is no plane tree"))?;
        let slot = (nearest.slot + block as usize * cycle.inner().lambda) % modulus;
        let start = cycle.combination_of(&Frame { tree, slot, upper: false }.vertex());
        let walk = if nearest.offset <= offset { after } else { before };
        walk(&cycle.with_start(start)?, offset.abs_diff(nearest.offset), backend, proceed)
    }

    /// The position of a combination of `cycle`.
    pub fn position(
        &self,
        cycle: &Cycle,
        combination: &Combination,
        backend: Backend,
        proceed: &mut dyn FnMut() -> bool,
    ) -> Result<u64, Error> {
        self.admit(cycle)?;
        if cycle.is_reversed() {
            let forward = self.position(&cycle.reversed(), combination, backend, proceed)?;
            return Ok(self.opposite(forward));
        }
        let (lead, frame) = cycle.inner().settle(cycle.vertex_of(combination)?, Direction::Forward);
        let mut scout = SmallScout::new(cycle.inner(), &frame, backend);
        while scout.steps <= self.longest_gap {
            let pause = scout.steps + STRIDE;
            let name =
                scout.enter(|name, steps| steps >= pause || self.numbers.contains_key(&name));
            if let Some(&number) = self.numbers.get(&name) {
                let Checkpoint { offset, slot, .. } = self.checkpoints[number as usize];
                let block = blocks_between(cycle, slot, scout.slot) as u64;
                let walked = scout.steps + lead.len() as u64;
                return Ok((block * self.block_size + offset + self.opposite(walked)) % self.size());
            }
            check(proceed)?;
        }
        Err(Error::Table("the cycle does not meet them"))
    }

    /// The checkpoint on either side of `offset` that is nearer. After the last comes the first of
    /// the next block, which adds `lambda` to every slot.
    fn nearest(&self, offset: u64, lambda: usize) -> Checkpoint {
        let passed = self.checkpoints.partition_point(|at| at.offset <= offset);
        let (first, earlier) = (self.checkpoints[0], self.checkpoints[passed - 1]);
        let next_first = Checkpoint { offset: self.block_size, slot: first.slot + lambda, ..first };
        let later = self.checkpoints.get(passed).copied().unwrap_or(next_first);
        if later.offset - offset < offset - earlier.offset { later } else { earlier }
    }

    /// The same position, counted the other way round the cycle.
    fn opposite(&self, position: u64) -> u64 {
        (self.size() - position % self.size()) % self.size()
    }

    /// The number of combinations in a cycle.
    pub(super) fn size(&self) -> u64 {
        self.block_size * (2 * self.n as u64 + 1)
    }

    fn admit(&self, cycle: &Cycle) -> Result<(), Error> {
        if cycle.n() == self.n { Ok(()) } else { Err(Error::Table("they are for another n")) }
    }
}
