//! The mathematics, with no state: the inner cycle, before it is scaled to a shift.
//!
//! The paper writes words from the left and reads them from the right. Here everything is numbered
//! from the right instead, and written in that order: so 1 opens an edge, a leaf is `10`, the first
//! subtree comes first, and words compare as they stand. A vertex's bits are numbered in the same
//! direction, as *slots*: position = 2n+1 − slot.

pub mod arithmetic;
mod plane_tree;
mod small;
mod spanning_tree;
mod successor;
mod switches;
mod vertex;

pub use plane_tree::PlaneTree;
pub use spanning_tree::{Choice, Move, choose_leaf};
pub use successor::{Direction, InnerCycle};
pub use switches::Switch;
pub use vertex::{Frame, Vertex};

/// The least n with a spanning tree. Below it the cycle is given outright.
pub const LEAST_GLUED_N: usize = 4;
