//! The value between unwrapping and planning: rows of cells, the names of their columns, and what
//! the text around them states. Nothing here knows what a number means.

mod contents;
pub mod number;
pub mod prose;
pub mod row;
mod source;

pub use contents::{ItemRows, MAX_N_BY_COLUMNS, Medium, Table};
pub use source::{Plain, Source};
