//! Random access.
//!
//! No formula gives a combination's position. Short distances are walked, in either direction. For
//! the rest, [`Cuts`] splits the block into pieces that can be walked apart, and a [`Table`] keeps
//! checkpoints along them. The crate comes with a coarse table for each n up to 24, which
//! [`combination_at`] and [`position_of`] use.
//!
//! Whatever can take long asks `proceed` now and then, and gives up if it says no.

mod anywhere;
mod cuts;
mod near;
mod recipe;
mod shipped;
mod table;

pub use anywhere::{combination_at, position_of};
pub use cuts::{Cuts, Piece};
pub use near::{after, before, distance};
pub use recipe::{coarse_spacing, coarse_table};
pub use table::Table;

use crate::construction::arithmetic::{inverse, product};
use crate::{Cycle, Error};

/// Tables name a plane tree by one integer, which takes n ≤ 31.
pub const MAX_CUT_N: usize = 31;

/// The n whose tables come with the crate. Below them a whole cycle has 70 items at most.
pub const SHIPPED: std::ops::RangeInclusive<usize> = 4..=24;

/// A scout goes about this many steps between two calls of `proceed`.
const STRIDE: u64 = 1 << 20;

fn check(proceed: &mut dyn FnMut() -> bool) -> Result<(), Error> {
    if proceed() { Ok(()) } else { Err(Error::Interrupted) }
}

/// How many blocks take a frame from slot `from` to slot `to`.
fn blocks_between(cycle: &Cycle, from: usize, to: usize) -> usize {
    let modulus = cycle.modulus();
    product(to + modulus - from, inverse(cycle.inner().lambda, modulus), modulus)
}
