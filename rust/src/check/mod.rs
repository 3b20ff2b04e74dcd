//! The checker of listings. It shares no code with the engine.
//!
//! `read` turns text or an array into items, `listing` turns items of every form into flips, and
//! `walk` follows the flips and judges them. A combination is a `Vec<u8>` of zeros and ones.

mod bits;
mod block;
mod guess;
mod history;
mod lines;
mod listing;
mod ranked;
mod read;
mod seen;
mod spool;
mod verdict;
mod walk;

pub use block::prove_block;
pub use read::{Choice, Known, check_array, check_array_as, check_text, check_text_as};
pub use seen::largest_n;
use verdict::refuse;
pub use verdict::{Error, Fault, Kind, Result, Verdict};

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
    fn known_n(&self) -> Option<usize> {
        self.start.as_deref().map(bits::n_of).or(self.n)
    }
}
