//! The streaming engine.
//!
//! The cycle is a depth-first tour of the spanning tree that stays about 4n steps in each plane
//! tree. So each tree is analysed once, as a few bit masks, and its flips are written a vector at a
//! time:
//!
//! - `tree`, `subtrees`, `rotation`, `candidates` and `leaves` find a tree's children, on `bits`;
//! - `climb` finds a run of parents in the time that their flips take;
//! - `descent` tours them in either direction, and gives legs, from one crossing to the next;
//! - `emission` turns a leg into flips, from tables on `pages`, and
//!   `tour` drives the two and applies `switches`;
//! - `widened` copies flips to a wider type, `replay` keeps block 0 to make the others from, and
//!   `flips` is the iterator over all this;
//! - `scout` follows the descent without writing flips.

mod backend;
mod bits;
mod candidates;
mod climb;
mod descent;
mod emission;
mod flips;
mod lane;
mod leaves;
mod pages;
mod replay;
mod rotation;
pub(crate) mod scout;
#[cfg(feature = "stages")]
pub mod stages;
mod subtrees;
mod switches;
mod tour;
mod tree;
mod widened;

pub use backend::Backend;
pub(crate) use bits::Limbs;
pub(crate) use descent::Mark;
pub use flips::{Flips, Options};
pub use lane::Lane;
pub(crate) use lane::Residue;

use crate::Combination;

/// An endless stream of flips, which comes in portions of its own choosing.
pub trait Source<L>: Send + Sync {
    /// The least length that `pour` takes.
    fn room(&self) -> usize;

    /// Writes the next flips to the front of `out`, in bounded time, and returns how many: perhaps
    /// none. What lies behind them may be overwritten too.
    fn pour(&mut self, out: &mut [L]) -> usize;

    /// The combination that the next flip leaves.
    fn current(&self) -> Combination;
}
