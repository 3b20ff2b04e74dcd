//! Where rows come from.

use super::prose::Prose;
use super::row::Row;
use crate::check::error::Result;

/// The unread input as it stands, for the fast paths. It begins with the row of `line`.
#[derive(Debug)]
pub enum Plain<'a> {
    Text { bytes: &'a [u8], line: u64 },
    Array { bytes: &'a [u8], line: u64, number_size: usize, columns: usize },
}

pub trait Source {
    /// Read the next row; false at the end.
    fn next_row(&mut self, row: &mut Row) -> Result<bool>;

    /// What follows, if it can be read without this source's help.
    fn plain(&mut self) -> Result<Option<Plain<'_>>> {
        Ok(None)
    }

    /// Pass over so many bytes and rows of what [`Source::plain`] gave.
    fn pass(&mut self, _bytes: usize, _rows: u64) {}

    /// From now on only the values of cells are needed, and not their digits.
    fn skip_digits(&mut self) {}

    /// What the comments so far state.
    fn comments(&self) -> Option<&Prose> {
        None
    }
}
