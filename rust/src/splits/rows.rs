//! The walk through block 0. Each pair of flips leads from one row of splits to the next.

use crate::index::{Table, combination_at};
use crate::{Backend, Combination, Cycle, Flips, Options};

/// Rows are passed over this many at a time, so that their flips stay in the nearest cache.
const SKIPPED: u64 = 1 << 12;

/// A row is the vertex in its lane 0: bit t is position t+1.
pub struct Rows {
    /// Two items have one split, and no cycle.
    flips: Option<Flips<u8>>,
    backend: Backend,
    portion: Portion,
}

/// Some consecutive rows. Only [`Rows`] makes them, so the kernel can trust their flips.
pub struct Portion {
    lanes: usize,
    first: u64,
    next: u64,
    pairs: Vec<[u8; 2]>,
}

impl Rows {
    pub fn new(lanes: usize, row: u64, backend: Backend) -> Self {
        let flips = cycle_from(lanes, row).map(|cycle| {
            Flips::new(&cycle, u64::MAX, Options { replay_bytes: 0, backend })
                .expect("flips among splits are bytes")
        });
        Self {
            flips,
            backend,
            portion: Portion { lanes, first: row, next: row, pairs: Vec::new() },
        }
    }

    /// The row at which the walk stands.
    pub fn row(&self) -> u64 {
        self.portion.next
    }

    /// The rows that were taken last.
    pub fn portion(&self) -> &Portion {
        &self.portion
    }

    pub fn take(&mut self, count: usize) -> &Portion {
        let portion = &mut self.portion;
        portion.pairs.resize(count, [1, 1]);
        if let Some(flips) = &mut self.flips {
            flips.fill(portion.pairs.as_flattened_mut());
        }
        portion.first = portion.next;
        portion.next = across(portion.first, &portion.pairs, self.backend);
        portion
    }

    /// Passes over `count` rows. It jumps when that is faster than walking.
    pub fn skip(&mut self, mut count: u64) {
        while count > 0 {
            count -= self.approach(count);
        }
    }

    /// Passes over some of the next `count` rows in a short time, and says how many.
    pub fn approach(&mut self, count: u64) -> u64 {
        let (lanes, backend) = (self.portion.lanes, self.backend);
        // A jump walks about one gap of the table, and a row takes two flips.
        let is_far = Table::shipped(lanes / 2).is_some_and(|table| count > table.spacing());
        let Some(cycle) = is_far.then(|| cycle_from(lanes, self.row())).flatten() else {
            return self.take(count.min(SKIPPED) as usize).len() as u64;
        };
        let found = combination_at(&cycle, 2 * count, backend, &mut || true);
        *self = Self::new(lanes, found.expect("the tables are whole").limbs()[0] >> 1, backend);
        count
    }
}

impl Portion {
    pub fn lanes(&self) -> usize {
        self.lanes
    }

    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    pub fn first(&self) -> u64 {
        self.first
    }

    /// The row after the last.
    pub fn next(&self) -> u64 {
        self.next
    }

    /// The flips that leave each row: the position that joins the first half, and the one that
    /// leaves it. Each is from 1 to the number of lanes.
    pub fn pairs(&self) -> &[[u8; 2]] {
        &self.pairs
    }
}

/// The cycle that begins at this row.
fn cycle_from(lanes: usize, row: u64) -> Option<Cycle> {
    let cycle = Cycle::new(lanes / 2).ok()?;
    let bits = (0..=lanes).map(|element| (row << 1 | 1) >> element & 1 == 1).collect();
    let cycle = Combination::new(bits).and_then(|start| cycle.with_start(start));
    Some(cycle.expect("a row is a lower vertex"))
}

/// The row at the other end of these pairs, in either direction.
pub fn across(row: u64, pairs: &[[u8; 2]], backend: Backend) -> u64 {
    let flipped = backend.run(
        #[inline(always)]
        || pairs.as_flattened().iter().fold(0_u64, |flipped, &flip| flipped ^ 1 << flip),
    );
    row ^ flipped >> 1
}

/// A row read from bit `from`, which is at most `lanes`.
#[inline(always)]
pub fn turned(row: u64, from: usize, lanes: usize) -> u64 {
    (row >> from | row << (lanes - from)) & !(!0 << lanes)
}

/// The first half of the split in this lane of a row: bit e is item e.
pub fn half(items: usize, row: u64, lane: usize) -> u64 {
    let lanes = (items - 1) | 1;
    let moving = turned(row, lanes - lane, lanes);
    if items > lanes { moving << 1 | 1 } else { moving }
}
