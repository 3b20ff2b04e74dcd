//! Stage 2: from bytes or records to a `Table`. It knows syntax, but not what a number means.
//!
//! `printers` undo what other programs do to a text, and `lexer` cuts the text into rows. Arrays
//! and records are rows already. `sample` takes the first rows of any of these, and `body` tells
//! the rows with items from the prose around them.

mod array;
mod body;
mod lexer;
mod marks;
pub mod printers;
mod records;
mod sample;

pub use array::Array;
pub use body::table;
pub use lexer::Lexer;
pub use records::{Record, RecordRows, Records, Sheet};
