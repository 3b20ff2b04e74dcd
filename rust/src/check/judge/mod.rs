//! Stage 5: from items to a `Verdict`.
//!
//! `listing` turns items of every form into flips, and `guess` works out what flips leave unsaid.
//! `walk` follows the flips, with the marks of `seen` and the record of `history`.

mod block;
mod guess;
mod history;
mod lines;
mod listing;
mod ranked;
mod seen;
mod spool;
mod walk;

pub use block::prove_block;
pub use guess::MAX_FLIP;
pub use listing::{FlipHints, Listing};
pub use seen::largest_n;
pub use walk::Judgement;
