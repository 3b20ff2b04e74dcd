//! A score for every division of up to 64 items into halves.
//!
//! The 2n+1 blocks of the cycle are rotations of each other, so one walk of block 0 drives 2n+1
//! vector lanes. Each pair of its flips leads to a *row* of splits, one in each lane.
//!
//! ```
//! use middlelevels::Backend;
//! use middlelevels::splits::{Scores, Splits, Weights};
//!
//! let splits = Splits::new(5)?;
//! let weights = Weights::sums(5, &[3, 1, 4, 1, 5])?;
//! let mut sums = [0_i64; 4];
//! Scores::new(&splits, &weights, Backend::detect())?.fill(&mut sums)?;
//! assert_eq!(sums, [6, 8, 4, 5]);
//!
//! let least = Scores::new(&splits, &weights, Backend::detect())?.argmin()?;
//! assert_eq!(splits.get(least), Some(0b01010));
//! # Ok::<(), middlelevels::Error>(())
//! ```
//!
//! - `weights` makes the input whole numbers and bounds the scores, and `number` has their types;
//! - `gains` tabulates what a flip changes, and `kernel` and `avx2` add that up along the lanes;
//! - `scores` is the stream over all this.

#[cfg(target_arch = "x86_64")]
mod avx2;
mod gains;
mod kernel;
mod number;
mod scores;
mod weights;

pub use number::Number;
pub use scores::Scores;
pub use weights::{Weight, Weights};

use std::ops::{Bound, RangeBounds};

use crate::{Backend, Combination, Cycle, Error, Flips, Options};

/// A split is a mask of 64 bits.
pub const MAX_ITEMS: usize = 64;

/// The divisions of N items into halves, or a run of them.
///
/// With n = (N − 1) / 2 and m = 2n+1, split i·m + j is combination j·block + 2i of [`Cycle::new`].
/// The first half holds item 0 if N is even, and is the smaller if N is odd.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Splits {
    pub(crate) items: usize,
    /// The vertex in lane 0 of the first row: bit t is position t+1.
    pub(crate) row: u64,
    /// The lane of the first split.
    pub(crate) lane: usize,
    pub(crate) size: u64,
}

impl Splits {
    /// All splits of 2 to 64 items.
    pub fn new(items: usize) -> Result<Self, Error> {
        let (n, lanes) = (lanes(items)? / 2, lanes(items)?);
        let size = num_integer::binomial(lanes as u64, n as u64);
        Ok(Self { items, row: ((1 << n) - 1) << (n + 1), lane: 0, size })
    }

    /// The number of items.
    pub fn items(&self) -> usize {
        self.items
    }

    /// The number of splits.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The split at this position: bit e is set if item e is in the first half. Walks there.
    pub fn get(&self, position: u64) -> Option<u64> {
        let Self { items, row, lane, size } = self.slice(position..);
        let turned = turned(row, self.lanes() - lane, self.lanes());
        (size > 0).then_some(if items % 2 == 0 { turned << 1 | 1 } else { turned })
    }

    /// The splits in this range, as far as there are any. Walks to the first, at two flips a row.
    pub fn slice(&self, range: impl RangeBounds<u64>) -> Self {
        let start = match range.start_bound() {
            Bound::Included(&start) => start,
            Bound::Excluded(&start) => start.saturating_add(1),
            Bound::Unbounded => 0,
        };
        let end = match range.end_bound() {
            Bound::Included(&end) => end.saturating_add(1),
            Bound::Excluded(&end) => end,
            Bound::Unbounded => u64::MAX,
        };
        let (start, lanes) = (start.min(self.size), self.lanes() as u64);
        let mut rows = Rows::new(self, Backend::detect());
        rows.skip((self.lane as u64 + start) / lanes);
        let (lane, size) =
            ((self.lane as u64 + start) % lanes, end.clamp(start, self.size) - start);
        Self { row: rows.row, lane: lane as usize, size, ..*self }
    }

    pub(crate) fn lanes(&self) -> usize {
        (self.items - 1) | 1
    }
}

/// 2n+1: the items that move. Of an even number, item 0 stays in the first half.
fn lanes(items: usize) -> Result<usize, Error> {
    if (2..=MAX_ITEMS).contains(&items) { Ok((items - 1) | 1) } else { Err(Error::Items(items)) }
}

/// A row read from bit `from`, which is at most `lanes`.
#[inline(always)]
fn turned(row: u64, from: usize, lanes: usize) -> u64 {
    (row >> from | row << (lanes - from)) & !(!0 << lanes)
}

/// Block 0, two flips at a time: the position that joins the first half, and the one that leaves.
struct Rows {
    /// Two items have one split, and no cycle.
    flips: Option<Flips<u8>>,
    /// The vertex before the pairs that are still to be applied.
    row: u64,
}

impl Rows {
    fn new(splits: &Splits, backend: Backend) -> Self {
        let (row, lanes) = (splits.row, splits.lanes());
        let flips = Cycle::new(lanes / 2).ok().map(|cycle| {
            let bits = (0..=lanes).map(|element| (row << 1 | 1) >> element & 1 == 1).collect();
            let cycle = Combination::new(bits).and_then(|start| cycle.with_start(start));
            cycle
                .and_then(|cycle| {
                    Flips::new(&cycle, u64::MAX, Options { replay_bytes: 0, backend })
                })
                .expect("a row is a lower vertex, and its flips are bytes")
        });
        Self { flips, row }
    }

    /// The next pairs. Whoever takes them moves `row` on.
    fn fill(&mut self, pairs: &mut [[u8; 2]]) {
        match &mut self.flips {
            Some(flips) => _ = flips.fill(pairs.as_flattened_mut()),
            None => pairs.fill([1, 1]),
        }
    }

    fn skip(&mut self, mut count: u64) {
        let mut pairs = [[0; 2]; 2048];
        while count > 0 {
            let pairs = &mut pairs[..count.min(2048) as usize];
            self.fill(pairs);
            self.row = across(self.row, pairs);
            count -= pairs.len() as u64;
        }
    }
}

/// The row at the other end of these pairs, in either direction.
fn across(row: u64, pairs: &[[u8; 2]]) -> u64 {
    pairs.as_flattened().iter().fold(row, |row, flip| row ^ 1 << (flip - 1))
}
