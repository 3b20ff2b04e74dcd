//! The checker of listings. It shares no code with the engine.
//!
//! A listing passes through five stages, and each imports only what comes before it:
//!
//! ```text
//! bytes → open → unwrap → Table → plan → Plan → decode → items → judge → Verdict
//! ```
//!
//! `reader` joins them. The shape of the input decides how it is read, and the verdict has no say
//! in that. Every note and refusal is worded in `words`. A combination is a `Vec<u8>` of zeros and
//! ones.

mod bits;
mod decode;
mod error;
mod judge;
mod open;
mod options;
mod plan;
mod reader;
mod table;
mod tally;
#[cfg(test)]
mod testing;
mod unwrap;
mod verdict;
mod words;

pub use error::{Error, Result};
pub use judge::{largest_n, prove_block};
pub use options::{Choice, Known, MAX_N, Options};
pub use plan::Plan;
pub use reader::{Reader, check_array, check_array_as, check_text, check_text_as};
pub use unwrap::{Record, Records, Sheet};
pub use verdict::{Fault, Kind, Verdict};
pub use words::Unit;
