//! Symmetric middle-levels Gray codes.
//!
//! A [`Cycle`] lists the (n+1)-subsets of 2n+2 elements so that each step swaps element 0 with one
//! other, and so that its 2n+1 blocks are shifted copies of each other.
//!
//! ```
//! use middlelevels::Cycle;
//!
//! let cycle = Cycle::new(2)?;
//! let mut flips = [0_u8; 8];
//! cycle.flips()?.fill(&mut flips);
//! assert_eq!(flips, [3, 4, 1, 3, 4, 5, 2, 4]);
//! assert_eq!(cycle.successor(cycle.start())?.to_string(), "000111");
//! # Ok::<(), middlelevels::Error>(())
//! ```
//!
//! | module | job |
//! | --- | --- |
//! | `construction` | the mathematics, with no state, and the memoryless successor |
//! | `cycle` | scaling to a shift, and the start |
//! | `walk` | the streaming engine behind [`Flips`] |
//! | [`items`] | flips as swaps, masks, rows of bits, subsets and text |
//! | [`splits`] | a score for every division into halves |
//! | [`index`] | random access |
//! | [`audit`] | the step-by-step check behind a certificate |
//! | [`check`] | the checker of anyone's listing, which shares no code with the rest |
//! | `python` | the PyO3 layer, behind the feature of that name |

pub mod audit;
pub mod check;
mod combination;
mod construction;
mod cycle;
mod error;
pub mod index;
pub mod items;
#[cfg(feature = "python")]
mod python;
pub mod splits;
mod walk;

pub use combination::Combination;
pub use cycle::Cycle;
pub use error::Error;
#[cfg(feature = "stages")]
pub use walk::stages;
pub use walk::{Backend, Flips, Lane, Options};

/// The greatest n that is supported.
pub const MAX_N: usize = 1_000_000;
