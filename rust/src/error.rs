//! What the crate refuses, and why.

use std::fmt;

use crate::MAX_N;

/// An argument that names no cycle, combination or table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// `n` is not from 1 to [`MAX_N`].
    N(usize),
    /// The shift has a factor in common with 2n+1.
    Shift {
        /// The shift that was asked for.
        shift: usize,
        /// 2n+1.
        modulus: usize,
    },
    /// The bits are not an even number, at least four, of zeros and ones in equal parts.
    Unbalanced,
    /// A combination belongs to another n.
    Length {
        /// 2n+2.
        expected: usize,
        /// The length of the combination.
        found: usize,
    },
    /// The integer type asked for cannot hold this flip.
    Lane(usize),
    /// Pieces and checkpoints exist for n from 4 to 31, and not for this n.
    Uncut(usize),
    /// Checkpoints do not describe the cycle, for this reason.
    Table(&'static str),
    /// Splits are of 2 to 64 items, and not of this many.
    Items(usize),
    /// Splits cannot be scored as asked, for this reason.
    Weights(&'static str),
    /// The caller's `proceed` function asked for a stop.
    Interrupted,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::N(n) => write!(f, "n must be from 1 to {MAX_N}, not {n}"),
            Self::Shift { shift, modulus } => {
                write!(f, "the shift must be coprime to {modulus}, and {shift} is not")
            }
            Self::Unbalanced => f.write_str("a combination has n+1 zeros and n+1 ones, for n ≥ 1"),
            Self::Length { expected, found } => {
                write!(f, "a combination of this cycle has {expected} bits, not {found}")
            }
            Self::Lane(flip) => write!(f, "flips reach {flip}, so they need a wider integer type"),
            Self::Uncut(n) => write!(f, "the block is cut only for n from 4 to 31, not {n}"),
            Self::Table(reason) => write!(f, "the checkpoints are damaged: {reason}"),
            Self::Items(items) => write!(f, "splits are of 2 to 64 items, not {items}"),
            Self::Weights(reason) => f.write_str(reason),
            Self::Interrupted => f.write_str("interrupted"),
        }
    }
}

impl std::error::Error for Error {}
