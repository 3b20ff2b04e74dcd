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
//! let gaps = Weights::gaps(5, &[3, 1, 4, 1, 5])?;
//! let fairest = Scores::new(&splits, &gaps, Backend::detect())?.argmin()?;
//! assert_eq!(splits.get(fairest), Some(0b00101));
//! assert_eq!(Scores::new(&splits, &gaps, Backend::detect())?.count(None, Some(2))?, 4);
//! # Ok::<(), middlelevels::Error>(())
//! ```
//!
//! | modules | job |
//! | --- | --- |
//! | `weights`, `grid`, `terms` | make the input whole numbers, and define and bound the scores |
//! | `rows`, `gains` | walk block 0, and tabulate what a flip changes |
//! | `kernel`, `sinks`, `vector`, `avx2` | add that up in the lanes, whose types are in `number` |
//! | `scores`, `writer` | the stream of scores |
//! | `search`, `worker`, `best` | count scores or keep the best, on several threads |
//! | `scanner`, `sieve`, `watcher` | find the scores in an `interval`, in narrow lanes if they can |

#[cfg(target_arch = "x86_64")]
mod avx2;
mod best;
mod gains;
mod grid;
mod interval;
mod kernel;
mod number;
mod rows;
mod scanner;
mod scores;
mod search;
mod sieve;
mod sinks;
mod terms;
mod vector;
mod watcher;
mod weights;
mod worker;
mod writer;

pub use grid::Weight;
pub use number::Number;
pub use scores::Scores;
pub use weights::Weights;
#[cfg(feature = "python")]
pub(crate) use {
    grid::Limit,
    number::Form,
    search::{LEAST_PART, Question, Search, Sharing},
};

use std::ops::{Bound, RangeBounds};

use self::rows::Rows;
use crate::{Backend, Error};

/// A split is a mask of 64 bits.
pub const MAX_ITEMS: usize = 64;

/// The divisions of some items into halves, or a run of them.
///
/// With n = (items − 1) / 2 and m = 2n+1, split i·m + j is combination j·block + 2i of
/// [`Cycle::new`](crate::Cycle::new). The first half holds item 0 if the number of items is even, and
/// is the smaller if it is odd.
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

    /// The split at this position: bit e is set if item e is in the first half. It is found as
    /// by [`Self::slice`].
    pub fn get(&self, position: u64) -> Option<u64> {
        let Self { items, row, lane, size } = self.slice(position..);
        (size > 0).then(|| rows::half(items, row, lane))
    }

    /// The splits in this range, as far as there are any.
    ///
    /// Up to 50 items this jumps to the first, by the [shipped checkpoints](crate::index::SHIPPED).
    /// Above that it walks there, at two flips a row.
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
        let mut rows = Rows::new(self.lanes(), self.row, Backend::detect());
        rows.skip((self.lane as u64 + start) / lanes);
        let (lane, size) =
            ((self.lane as u64 + start) % lanes, end.clamp(start, self.size) - start);
        Self { row: rows.row(), lane: lane as usize, size, ..*self }
    }

    pub(crate) fn lanes(&self) -> usize {
        (self.items - 1) | 1
    }

    /// Where the split after the last lies: how many rows on from the first, and in which lane.
    fn end(&self) -> (u64, usize) {
        let (end, lanes) = (self.lane as u64 + self.size, self.lanes() as u64);
        (end / lanes, (end % lanes) as usize)
    }
}

/// 2n+1: the items that move. Of an even number, item 0 stays in the first half.
fn lanes(items: usize) -> Result<usize, Error> {
    if (2..=MAX_ITEMS).contains(&items) { Ok((items - 1) | 1) } else { Err(Error::Items(items)) }
}
