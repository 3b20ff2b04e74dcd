//! What a caller can say about a listing.

use super::bits::n_of;

/// The largest n of a listing.
pub const MAX_N: usize = 1_000_000;

/// What the caller knows about a listing, and what its check may use.
#[derive(Clone, Debug)]
pub struct Options {
    /// The n of the listing; `start` implies it.
    pub n: Option<usize>,
    /// The first combination, as 2n+2 zeros and ones, n+1 of each.
    pub start: Option<Vec<u8>>,
    /// The bytes that the marks of what was seen may take.
    pub memory: u64,
    /// Give back the flips of a valid cycle, and refuse a listing whose n is above this.
    pub keep_up_to: Option<usize>,
    /// Called during long work that reads no input; an error from it ends the check.
    pub poll: fn() -> std::io::Result<()>,
}

impl Default for Options {
    fn default() -> Self {
        Self { n: None, start: None, memory: 1 << 30, keep_up_to: None, poll: || Ok(()) }
    }
}

impl Options {
    pub(super) fn known_n(&self) -> Option<usize> {
        self.start.as_deref().map(n_of).or(self.n)
    }
}

/// What an array holds, where its source says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    /// Positions from 1.
    Flips,
    /// Positions from 0 or 1.
    AnyFlips,
    /// Pairs of the element removed and the element added.
    Swaps,
    /// Rows of zeros and ones.
    Bits,
    /// Rows of elements from 0.
    Subsets,
    /// Bit i is element i.
    Masks,
}

/// The part of a plan that the caller names.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Choice {
    /// What the items are, in any spelling and counted from 0 or 1.
    pub form: Option<Known>,
    /// Where they stand: a column's name, its number from 1, or a range such as `2-5`.
    pub column: Option<String>,
}
