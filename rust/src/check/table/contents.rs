//! The first rows of a listing, sorted into those with items and those without.

use super::prose::Prose;
use super::row::Row;

/// A table whose items run down the columns must be held whole. At this n it takes 100 MB.
pub const MAX_N_BY_COLUMNS: usize = 9;

/// What the rows came from, which says what may stand among the items.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Medium {
    /// A text or a sheet, which may have titles, headers and comments.
    Page,
    /// Named columns. Every row holds an item, and may have words beside it.
    Fields,
    /// Rows of items alone, whose digits are as they were written.
    Items,
    /// Numbers alone.
    Array,
}

/// Which rows hold items: all without words, and those with words that are named here.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ItemRows {
    /// Rows with this label, as `step` in `step 4: 0110`.
    pub label: Option<String>,
    /// Rows with so many cells, whatever their words.
    pub width: Option<usize>,
}

impl Medium {
    pub fn may_have_words(self) -> bool {
        matches!(self, Self::Page | Self::Fields)
    }
}

impl ItemRows {
    pub fn include(&self, row: &Row) -> bool {
        let is_named = self.label.as_deref() == Some(row.label()) || self.width == Some(row.len());
        !row.has_words() || (is_named && row.len() > 0)
    }
}

#[derive(Debug)]
pub struct Table {
    pub medium: Medium,
    /// The first rows that hold items. There is at least one.
    pub rows: Vec<Row>,
    /// Whether these are all.
    pub is_whole: bool,
    /// How to know such a row among those that follow.
    pub item_rows: ItemRows,
    /// The columns of the line above the first of them.
    pub names: Vec<String>,
    pub prose: Prose,
}
