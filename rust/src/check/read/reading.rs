//! One way to take rows as items: which rows, which of their cells, and in which form.

use std::ops::Range;

use super::form::{Code, Shape, Slip, digits, wrong_count};
use super::number::{is_bit_string, is_digits};
use super::row::{Cell, Row, show, unreadable};
use super::{columns::Column, table::Rows};
use crate::check::bits::{flip_between, weight};
use crate::check::{Kind, Result};

/// Whether to go on.
type More = Result<bool>;

pub enum Item<'a> {
    /// A combination, and the flip that leads to it if there is one.
    Bits(&'a [u8], Option<u32>),
    /// The first end of an edge, which is where the edge before ends.
    Link,
    /// A flip, and for a swap whether it removes the swapped element.
    Flip(u64, Option<bool>),
    /// Bits among flips, as text.
    Start(&'a [u8]),
    Slip(Slip),
}

/// By default, every cell of every row without words.
#[derive(Clone, Default)]
pub struct Reading {
    pub rows: Rows,
    /// The cells of the usual row, the places of the items among them, and the other columns.
    pub width: usize,
    pub places: Range<usize>,
    pub sides: Vec<Column>,
    pub shape: Shape,
    /// The number that flips count from, if the source tells it.
    pub base: Option<u32>,
    /// Items come in pairs, the ends of edges.
    pub edges: bool,
    /// The cells were put into other rows.
    pub is_regrouped: bool,
    /// The items so far, those in the last row, and the last two combinations.
    pub items: u64,
    pub above: u64,
    pub last: [Vec<u8>; 2],
}

impl Reading {
    /// The cells of a row that hold items, and whether the row lacks a cell beside them: a flip
    /// into the first row, say, or out of the last.
    #[inline]
    pub fn cells<'a>(&self, row: &'a Row) -> (&'a [Cell], bool) {
        let (count, Range { start, end }) = (row.len(), self.places.clone());
        let (range, lacks) = match count + 1 == self.width {
            true if end < self.width => (start..end, true),
            true if start > 0 && end == start + 1 => (start - 1..count, true),
            _ => (start..(count + end).saturating_sub(self.width), false),
        };
        (row.cells.get(range).unwrap_or_default(), lacks)
    }

    /// Give each item of a row, with its cells, to `take` while that asks for more.
    pub fn read(&mut self, row: &Row, mut take: impl FnMut(Item, &[Cell]) -> More) -> More {
        let (shape, count, (cells, lacks)) = (self.shape, row.len(), self.cells(row));
        if cells.is_empty() || cells.len() > 1 && self.places.len() == 1 && !self.sides.is_empty() {
            return take(Item::Slip(wrong_count(count, self.width, "numbers")), &row.cells);
        }
        let mut flip = None;
        for cells in cells.chunks(if shape.takes_row() { cells.len() } else { 1 }) {
            let (value, text) = (cells[0].value, row.text_of(&cells[0]));
            let slip = cells.iter().find(|it| it.value == u64::MAX && !is_digits(row.text_of(it)));
            let item = match (shape.code, slip) {
                (_, Some(cell)) => Item::Slip((None, unreadable(&show(row.text_of(cell))))),
                (Code::Pairs(pivot, directed), _) => pair(cells, pivot, directed),
                _ if !shape.is_steps() => self.combination(row, cells),
                _ if self.is_start(text, value) => Item::Start(text),
                (Code::Digits, _) => {
                    for flip in digits(&text[..text.len() - 1]) {
                        if !take(Item::Flip(flip, None), cells)? {
                            return Ok(false);
                        }
                    }
                    Item::Flip(u64::from(text[text.len() - 1] - b'0'), None)
                }
                _ => Item::Flip(value, None),
            };
            flip = if let Item::Bits(_, flip) = item { flip } else { None };
            if !take(item, cells)? {
                return Ok(false);
            }
            self.items += 1;
        }
        let at = (if self.edges { self.items / 2 } else { self.items - 1 }, row.line);
        for Column { place, tally, .. } in &mut self.sides {
            // Columns on the right are counted from the end of the row.
            let moved = (*place + count).saturating_sub(self.width);
            let cell = row.cells.get(if *place < self.places.start { *place } else { moved });
            tally.take(cell.filter(|_| !lacks), self.above, flip, shape.n, at);
        }
        self.above = cells.len() as u64;
        Ok(true)
    }

    /// Whether a cell among flips is bits that are far beyond any position.
    fn is_start(&self, text: &[u8], value: u64) -> bool {
        let n = self.shape.n;
        let is_first = self.items == 0 && (text[0] == b'0' || value > 20 * n as u64 + 10);
        self.width > 0 && is_bit_string(text) && (is_first || text.len() > 2 * n)
    }

    fn combination(&mut self, row: &Row, cells: &[Cell]) -> Item<'_> {
        self.last.swap(0, 1);
        self.last.iter_mut().for_each(|bits| bits.resize(2 * self.shape.n + 2, 0));
        let (shape, [item, last]) = (self.shape, &mut self.last);
        if let Err(slip) = shape.decode(row, cells, &mut item[usize::from(shape.vertices)..]) {
            return Item::Slip(slip);
        } else if shape.vertices {
            item[0] = u8::from(weight(&item[1..]) == shape.n);
        }
        if !self.edges || self.items == 0 || self.items % 2 == 1 {
            return Item::Bits(item, flip_between(last, item).filter(|_| self.items > 0));
        } else if item == last {
            return Item::Link;
        }
        let (begin, end) = (shape.style().show(item), shape.style().show(last));
        let reason = format!("the edge begins at {begin}, but the one before ends at {end}");
        Item::Slip((Some(Kind::NotAdjacent), reason))
    }
}

#[inline]
fn pair(cells: &[Cell], pivot: u64, directed: bool) -> Item<'static> {
    let [Cell { value: out, .. }, Cell { value: new, .. }] = *cells else {
        return Item::Slip(wrong_count(cells.len(), 2, "numbers"));
    };
    if (out == pivot) == (new == pivot) {
        let reason = format!("the swap ({out}, {new}) does not exchange {pivot} with another");
        return Item::Slip((Some(Kind::NotAdjacent), reason));
    }
    let flip = (out ^ new ^ pivot).saturating_sub(u64::from(pivot == 1));
    Item::Flip(flip, directed.then_some(out == pivot))
}
