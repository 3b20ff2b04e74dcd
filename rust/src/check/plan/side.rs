//! Where the items stand in a row, and what the columns beside them hold.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::rule::Rule;
use crate::check::table::row::{Cell, Row};

/// How a column names flips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FlipNaming {
    /// A flip leads out of its row, and not into it.
    pub leads_out: bool,
    /// The name of the first position.
    pub first: u64,
    pub from_right: bool,
}

impl FlipNaming {
    /// Every naming, the usual one first. Elements that count from 1 call the first position 2.
    pub fn all() -> impl Iterator<Item = Self> {
        let counts = [false, true].into_iter().flat_map(|side| [1, 0, 2].map(|it| (side, it)));
        counts.flat_map(|(from_right, first)| {
            [true, false].map(|leads_out| Self { leads_out, first, from_right })
        })
    }

    /// What the column calls a flip that counts from 1.
    pub fn name(self, flip: u32, n: usize) -> u64 {
        let flip = u64::from(flip);
        let position = if self.from_right { 2 * n as u64 + 2 - flip } else { flip };
        position + self.first - 1
    }
}

impl fmt::Display for FlipNaming {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.leads_out { "out of" } else { "into" };
        let side = if self.from_right { " at the right" } else { "" };
        write!(f, "which lead {direction} their rows and count from {}{side}", self.first)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    RowNumbers,
    Flips(FlipNaming),
    SetAside,
}

/// A column beside the items.
#[derive(Clone, Debug)]
pub struct Side {
    /// The place of its cell in a row of the usual width.
    pub place: usize,
    /// Its number, and its name if it has one.
    pub title: String,
    pub role: Role,
    pub rule: Rule,
}

#[derive(Clone, Debug, Default)]
pub struct Columns {
    /// How many cells of a row stand before the items, and how many after them.
    pub before: usize,
    pub after: usize,
    /// The cells of the usual row, where all rows should have as many.
    pub width: Option<usize>,
    /// The columns of the items, counted from 1.
    pub numbers: Option<RangeInclusive<usize>>,
    pub sides: Vec<Side>,
}

/// The cells of one row, sorted.
#[derive(Debug)]
pub struct Split<'a> {
    pub items: &'a [Cell],
    /// The row lacks a cell beside its item: a flip into the first row, say, or out of the last.
    pub lacks_side: bool,
}

impl Columns {
    #[inline]
    pub fn split<'a>(&self, row: &'a Row) -> Split<'a> {
        let lacking = self.width.filter(|&width| row.len() + 1 == width);
        if let Some(places) = lacking.and_then(|width| self.items_beside_gap(row, width)) {
            return Split { items: &row.cells[places], lacks_side: true };
        }
        let items = row.cells.get(self.before..row.len().saturating_sub(self.after));
        Split { items: items.unwrap_or_default(), lacks_side: false }
    }

    /// The places of the items in a row with a cell too few, if what it lacks is no part of them.
    fn items_beside_gap(&self, row: &Row, width: usize) -> Option<Range<usize>> {
        let count = width - self.before - self.after;
        let gap_after = (self.after > 0).then_some(self.before);
        let gap_before = self.before.checked_sub(1).filter(|_| count == 1 || row.is_delimited());
        let mut ways = gap_after.into_iter().chain(gap_before).map(|first| first..first + count);
        // Delimiters show which cell is missing. A row of one cell may have lost them all.
        ways.find(|places| {
            let numbers = row.column_of(places.start)..=row.column_of(places.end - 1);
            !row.is_delimited() || self.numbers == Some(numbers)
        })
    }

    /// The cell of a side column. Those on the right are counted from the end of the row.
    pub fn cell<'a>(&self, side: &Side, row: &'a Row) -> Option<&'a Cell> {
        if side.place < self.before {
            return row.cells.get(side.place);
        }
        let from_end = self.sides.last()?.place - side.place;
        row.cells.get(row.len().checked_sub(from_end + 1)?)
    }
}
