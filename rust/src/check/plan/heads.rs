//! The numbers and names of a table's columns.

use std::ops::Range;

use crate::check::table::row::{CLOSE, COLON, DELIMITER, OPEN, Row, SPACE, show, words};

/// A wider row is one long item or a run of flips, and its columns have no names.
pub const MAX_COLUMNS: usize = 1 << 10;

#[derive(Debug)]
pub struct Heads<'a> {
    /// A row of the usual width.
    usual: &'a Row,
    names: &'a [String],
    /// How many columns at the left have no place in the header, as row numbers may not. `None`
    /// if the line above the items does not fit them, and so is a title.
    unnamed: Option<usize>,
    /// There are several rows, so a word before a cell labels a column.
    has_labels: bool,
}

impl<'a> Heads<'a> {
    pub fn new(usual: &'a Row, names: &'a [String], height: usize) -> Self {
        let fits = |&unnamed: &usize| unnamed <= 1;
        let columns =
            || if usual.len() > MAX_COLUMNS { usual.len() } else { usual.columns().len() };
        let unnamed = (!names.is_empty()).then(|| columns().checked_sub(names.len())).flatten();
        Self { usual, names, unnamed: unnamed.filter(fits), has_labels: height > 1 }
    }

    /// The column of the cell at this place, counted from 1.
    pub fn number(&self, place: usize) -> usize {
        if self.usual.len() > MAX_COLUMNS { place + 1 } else { self.usual.column_of(place) }
    }

    /// The name in the header, or else the word before the cell. It may be empty.
    pub fn name(&self, place: usize) -> String {
        let index = self.unnamed.and_then(|unnamed| self.number(place).checked_sub(1 + unnamed));
        if let Some(name) = index.and_then(|index| self.names.get(index)) {
            return name.clone();
        }
        // The word before a row names its first column only if something sets that off.
        let is_set_off = || self.usual.gap(1).iter().any(|byte| ![SPACE, DELIMITER].contains(byte));
        let label = words(self.usual.gap(place)).next_back();
        label
            .filter(|_| self.has_labels && (place > 0 || is_set_off()))
            .map(show)
            .unwrap_or_default()
    }

    pub fn title(&self, place: usize) -> String {
        match self.name(place) {
            name if name.is_empty() => format!("column {}", self.number(place)),
            name => format!("column {} ({name:?})", self.number(place)),
        }
    }

    /// Whether these columns have names that differ only in a number, or are single letters.
    pub fn are_one_family(&self, places: Range<usize>) -> bool {
        let family = |place| {
            let name = self.name(place);
            let stem = name.trim_end_matches(char::is_numeric);
            let is_letter = stem == name && name.chars().count() == 1;
            (!name.is_empty()).then(|| (!is_letter).then(|| stem.to_owned()))
        };
        let first = family(places.start);
        first.is_some() && places.into_iter().all(|place| family(place) == first)
    }

    /// Whether a colon or a bracket follows the first cell, as in `7:`, `[7]` or `7. {0, 4, 5}`.
    pub fn is_first_punctuated(&self) -> bool {
        let mut marks = self.usual.gap(1).iter().filter(|byte| ![SPACE, DELIMITER].contains(byte));
        marks.next().is_some_and(|mark| [COLON, OPEN, CLOSE].contains(mark))
    }

    /// Whether the line above the items is a header, and not only a title of one word.
    pub fn is_header(&self) -> bool {
        self.unnamed == Some(0) || self.lacks_corner()
    }

    /// Whether the header has an empty place above the first column, as pandas leaves it.
    pub fn has_empty_corner(&self) -> bool {
        self.unnamed == Some(0) && self.names[0].is_empty() && self.number(0) == 1
    }

    /// Whether a header of several names has no place for the first column, as R writes it.
    pub fn lacks_corner(&self) -> bool {
        self.unnamed == Some(1) && self.names.len() > 1
    }
}
