//! One way to take rows as items: which rows, which of their cells, and in which form.

use std::ops::Range;

use super::HINT;
use super::columns::Column;
use super::form::{Code, Shape, Slip, digits, wrong_count};
use super::number::{is_bit_string, is_digits};
use super::row::{Cell, Row, show, unreadable};
use crate::check::bits::{flip_between, weight};
use crate::check::verdict::{Kind, Result};

/// Which rows with words hold items. Those without words all do.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rows {
    /// Those whose first word is this.
    Key(String),
    /// Those with so many cells.
    Width(usize),
}

impl Rows {
    pub const BARE: Self = Self::Width(0);

    pub fn takes(&self, row: &Row) -> bool {
        match self {
            _ if row.cells.is_empty() || row.key.is_empty() => !row.cells.is_empty(),
            Self::Key(key) => row.key == *key,
            Self::Width(width) => row.cells.len() == *width,
        }
    }
}

pub enum Item<'a> {
    /// A combination, and the flip that leads to it if there is one.
    Bits(&'a mut [u8], Option<u32>),
    /// The first end of an edge, which is where the edge before ends.
    Link,
    Flip(u64),
    /// A flip, and whether it removes the swapped element.
    Swap(u64, bool),
    /// Bits among flips, as text.
    Start(&'a [u8]),
    Slip(Slip),
}

#[derive(Clone)]
pub struct Reading {
    pub rows: Rows,
    /// The cells of the usual row, the places of the items among them, and the other columns.
    pub width: usize,
    pub places: Range<usize>,
    pub sides: Vec<Column>,
    pub shape: Shape,
    /// Items come in pairs, the ends of edges.
    pub edges: bool,
    /// The cells were put into other rows.
    pub is_regrouped: bool,
    /// The items so far, those in the last row, and the last two combinations.
    pub items: u64,
    pub above: u64,
    pub last: [Vec<u8>; 2],
}

/// The cells of a row that hold items, and whether the row lacks a cell beside them: a flip into
/// the first row, say, or out of the last.
#[inline]
pub fn cells<'a>(row: &'a Row, width: usize, places: &Range<usize>) -> (&'a [Cell], bool) {
    let (count, Range { start, end }) = (row.cells.len(), places.clone());
    let (range, lacks) = match count + 1 == width {
        true if end < width => (start..end, true),
        true if start > 0 && places.len() == 1 => (start - 1..count, true),
        _ => (start..(count + end).saturating_sub(width), false),
    };
    (row.cells.get(range).unwrap_or_default(), lacks)
}

impl Reading {
    /// Every cell of every row without words.
    pub fn plain(shape: Shape) -> Self {
        let (rows, sides, last) = (Rows::BARE, Vec::new(), Default::default());
        let (edges, is_regrouped) = (false, false);
        Self {
            rows,
            width: 0,
            places: 0..0,
            sides,
            shape,
            edges,
            is_regrouped,
            items: 0,
            above: 0,
            last,
        }
    }

    /// Give each item of a row, with its line, to `take` while that asks for more.
    pub fn read(
        &mut self,
        row: &Row,
        mut take: impl FnMut(Item, u64) -> Result<bool>,
    ) -> Result<bool> {
        let (shape, count) = (self.shape, row.cells.len());
        let (cells, lacks) = cells(row, self.width, &self.places);
        let is_single = self.places.len() == 1 && !self.sides.is_empty();
        if cells.is_empty() || (is_single && cells.len() > 1) {
            return take(Item::Slip(wrong_count(count, self.width, "numbers")), row.line);
        }
        let mut flip = None;
        for cells in cells.chunks(if shape.takes_row() { cells.len() } else { 1 }) {
            let (Cell { value, line, .. }, text) = (cells[0], row.text_of(&cells[0]));
            let slip =
                cells.iter().find(|cell| cell.value == u64::MAX && !is_digits(row.text_of(cell)));
            let item = match (shape.code, slip) {
                (_, Some(cell)) => Item::Slip((None, unreadable(&show(row.text_of(cell))))),
                (Code::Pairs(pivot, directed), _) => pair(cells, pivot, directed),
                (Code::Flips(_) | Code::Digits, _) if self.is_start(text, value) => {
                    Item::Start(text)
                }
                (Code::Flips(_), _) => Item::Flip(value),
                (Code::Digits, _) => {
                    for flip in digits(&text[..text.len() - 1]) {
                        if !take(Item::Flip(flip), line)? {
                            return Ok(false);
                        }
                    }
                    Item::Flip(u64::from(text[text.len() - 1] - b'0'))
                }
                _ => self.combination(row, cells),
            };
            flip = if let Item::Bits(_, flip) = item { flip } else { None };
            if !take(item, line)? {
                return Ok(false);
            }
            self.items += 1;
        }
        let index = if self.edges { self.items / 2 } else { self.items - 1 };
        for side in &mut self.sides {
            let place = if side.place < self.places.start {
                side.place
            } else {
                (side.place + count).saturating_sub(self.width)
            };
            let value = row.cells.get(place).filter(|_| !lacks).map(|cell| cell.value);
            side.take(value, self.above, flip, shape.n, (index, row.line));
        }
        self.above = cells.len() as u64;
        Ok(true)
    }

    /// Whether a cell among flips is bits that are far beyond any position.
    fn is_start(&self, text: &[u8], value: u64) -> bool {
        let n = self.shape.n;
        let is_first = self.items == 0 && (text[0] == b'0' || value > 20 * n as u64 + 10);
        self.width > 0 && is_bit_string(text) && (is_first || (n > 1 && text.len() > 2 * n))
    }

    fn combination(&mut self, row: &Row, cells: &[Cell]) -> Item<'_> {
        self.last.swap(0, 1);
        self.last[0].resize(2 * self.shape.n + 2, 0);
        self.last[1].resize(2 * self.shape.n + 2, 0);
        let (shape, [item, last]) = (self.shape, &mut self.last);
        if let Err(slip) = shape.decode(row, cells, &mut item[usize::from(shape.vertices)..]) {
            return Item::Slip(slip);
        } else if shape.vertices {
            item[0] = u8::from(weight(&item[1..]) == shape.n);
        }
        let flip = flip_between(last, item).filter(|_| self.items > 0);
        match self.edges && self.items > 0 && self.items.is_multiple_of(2) {
            false => Item::Bits(item, flip),
            true if item == last => Item::Link,
            true => {
                let (begin, end) = (shape.style().show(item), shape.style().show(last));
                let reason =
                    format!("the edge begins at {begin}, but the one before ends at {end}");
                Item::Slip((Some(Kind::NotAdjacent), reason))
            }
        }
    }
}

#[inline]
fn pair(cells: &[Cell], pivot: u64, directed: bool) -> Item<'static> {
    let [Cell { value: removed, .. }, Cell { value: added, .. }] = *cells else {
        return Item::Slip(wrong_count(cells.len(), 2, "numbers"));
    };
    let flip = (removed ^ added ^ pivot).saturating_sub(u64::from(pivot == 1));
    if (removed == pivot) == (added == pivot) {
        let reason =
            format!("the swap ({removed}, {added}) does not exchange element {pivot} with another");
        // Transpositions of an element with itself are more likely a column of something else.
        return Item::Slip(match directed || removed != pivot {
            true => (Some(Kind::NotAdjacent), reason),
            false => (None, format!("{reason}; {HINT}")),
        });
    }
    if directed { Item::Swap(flip, removed == pivot) } else { Item::Flip(flip) }
}
