//! Undoing what other programs do when they print a listing.
//!
//! A printer is a function from text to text. It knows its program by that program's own marks,
//! and leaves all else as it is. It keeps each item on its line where it can, so that a fault is
//! reported at the line that the user sees.
//!
//! To add one, write the function and its test in the file of its program, and name it in
//! `PRINTERS` in `list.rs`.

mod html;
mod latex;
mod list;
mod matrix;
mod octave;
mod pattern;
mod r;
mod signs;
mod transcripts;
mod wrapping;

pub use list::unwrap;
