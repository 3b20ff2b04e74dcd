//! Which rows may hold the items, and what a row above them may be.

use std::rc::Rc;

use super::form::{Code, mode};
use super::number::{is_bit_string, is_bits, value};
use super::prose::{Statement, Topic, meanings};
use super::reading::Reading;
use super::row::{Row, counts_up};
use crate::check::bits::{block_size, cycle_size};

/// The rows with words that hold items: those with this key, and those with so many cells.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Rows(String, usize);

impl Rows {
    pub fn takes(&self, row: &Row) -> bool {
        row.len() > 0 && (row.key.is_empty() || row.len() == self.1 || row.stem() == self.0)
    }
}

#[derive(Clone, Default)]
pub struct Table {
    pub choice: Rows,
    pub rows: Vec<Rc<Row>>,
    /// A first row that is set aside: a header of numbers, sizes or a start.
    pub head: Option<Rc<Row>>,
    /// The columns of the row above the items.
    pub names: Vec<String>,
    pub is_worded: bool,
    pub is_regrouped: bool,
}

/// Each choice of rows, with its first row and without: those without words, those of the keys
/// that hold the most, and those of the usual width.
pub fn tables(all: &[Rc<Row>], has_heads: bool) -> Vec<Table> {
    let is_worded = |row: &&Rc<Row>| !row.key.is_empty() && row.len() > usize::from(row.key == "n");
    let worded = all.iter().filter(is_worded).take(256);
    let text = |by: Rows| worded.clone().filter(move |it| by.takes(it)).flat_map(|it| &it.text);
    let mut choices = Vec::from_iter(worded.clone().map(|row| Rows(row.stem().into(), 0)));
    choices.sort_by_cached_key(|rows| (usize::MAX - text(rows.clone()).count(), rows.0.clone()));
    choices.dedup();
    choices.truncate(4);
    let width = mode(worded.clone().map(|row| row.len()));
    if worded.filter(|row| row.len() == width).count() >= 3 {
        choices.push(Rows(choices[0].0.clone(), width));
    }
    let mut tables = Vec::new();
    for choice in [Rows::default()].into_iter().chain(choices) {
        let rows = Vec::from_iter(all.iter().filter(|row| choice.takes(row)).cloned());
        let Some(first) = rows.first().cloned() else { continue };
        let above = all.iter().take_while(|row| !choice.takes(row)).last();
        let names = above.map(|row| row.columns(usize::MAX)).unwrap_or_default();
        let is_item = is_bit_string(first.text_of(&first.cells[0]));
        let is_worded = rows.len() > 1 && !first.key.is_empty();
        let is_headed = first.len() > 1 && names.len() == first.len();
        let mut table = Table { choice, rows, names, is_worded, ..Table::default() };
        // One number in a line of text is no listing.
        let is_list = table.rows.len() + first.len() > 2 || first.key.is_empty() || is_item;
        tables.extend(is_list.then(|| table.clone()));
        if has_heads && first.key.is_empty() && table.rows.len() > 1 && !is_headed && !is_item {
            table.names = first.columns(usize::MAX);
            table.names.retain(|_| counts_up(first.values()));
            table.head = Some(table.rows.remove(0));
            tables.push(table);
        }
    }
    tables
}

impl Table {
    /// What the head states, if this reading can set it aside; and whether that is sure, or else
    /// the head could be a wrong item.
    pub fn account(&self, reading: &Reading) -> Option<(Vec<Statement>, bool)> {
        let Some(head) = &self.head else { return Some((Vec::new(), true)) };
        let (shape, next, count) = (reading.shape, &self.rows[0], head.len());
        let (n, differs, are_bits) = (shape.n, count != next.len(), shape.code == Code::Bits);
        if head.is_bracketed || count > 2 && head.values().all(|bit| bit <= 1) {
            let start = (Topic::Item, head.line, head.values().collect());
            let fits = differs && count > 1 && shape.is_steps() && !meanings(&start, n).is_empty();
            return fits.then(|| (vec![start], !next.is_bracketed || self.rows.len() == 1));
        }
        // Whether the first row could as well be an item that begins with this number.
        let is_item = |value: u64| match shape.code {
            Code::Flips if value == 0 => self.rows.iter().any(|row| row.cells[0].value == 0),
            Code::Masks => (value.count_ones() as usize).wrapping_sub(n) <= 1,
            _ => value <= 2 * n as u64 + 2 && (shape.is_steps() || count > 1 && !differs),
        };
        let is_apart = are_bits || count > 2 && (count + 1 == next.len() || count > 2 * n + 2);
        if counts_up(head.values()) && (head.cells[0].value == 0 || is_apart) {
            let widths = [reading.width, reading.places.len(), usize::from(next.is_bracketed)];
            let is_sure = head.text.contains(&b',') || are_bits || differs || !is_item(0);
            let fits = widths.contains(&count) || self.is_regrouped;
            return (fits && (is_sure || head.text != next.text)).then_some((Vec::new(), is_sure));
        }
        // The first flips may not show all of n.
        let sizes = n..=n + 2 * usize::from(shape.is_steps());
        let counts = sizes.flat_map(|n| [(block_size(n), 0), (cycle_size(n), 1)]);
        let is_count =
            |it| !is_item(it) && counts.clone().any(|(size, by)| size.abs_diff(it) <= by);
        let is_size = |value| differs && [n, n + 1, 2 * n + 1, 2 * n + 2].contains(&(value as _));
        let fits = count <= 3 && head.values().all(|value| is_count(value) || is_size(value));
        let stated = head.values().map(|value| (Topic::Count, head.line, vec![value]));
        fits.then(|| (stated.collect(), head.values().any(is_count)))
    }

    /// The other tables that these cells make, if items run down the columns or run together.
    pub fn regroupings(&self) -> Vec<Self> {
        let (first, height) = (&self.rows[0], self.rows.len());
        let mut cells = Vec::from_iter(self.rows.iter().flat_map(|row| row.texts(&row.cells)));
        // A few long strings are rows of bits, if no more of them than so few bits can tell apart.
        let lengths = height + 1..=2 * cycle_size((height / 2).min(9)) as usize;
        if first.len() == 1 && cells.iter().all(|it| lengths.contains(&it.len()) && is_bits(it)) {
            cells = cells.iter().flat_map(|text| text.chunks(1)).collect();
        }
        let row = |from: usize, step: usize, count: usize| {
            let (mut new, cells) = (Row::default(), cells[from..].iter().step_by(step).take(count));
            cells.for_each(|text| new.push(text, Some(value(text)), first.line));
            Rc::new(new)
        };
        let table = |rows| Self { rows, names: Vec::new(), is_regrouped: true, ..self.clone() };
        let down = |from, step| table((from..step).map(|at| row(at, step, usize::MAX)).collect());
        let (width, names) = (cells.len() / height, self.names.iter().filter(|it| !it.is_empty()));
        if height > 1 && width > 1 && self.rows.iter().all(|row| row.len() == first.len()) {
            let is_marked = names.count() + 1 == width || first.is_set_off();
            let counts = counts_up(self.rows.iter().map(|row| row.cells[0].value));
            return vec![down(usize::from(is_marked && counts), width)];
        }
        let fit = |n| [n + 1, 2 * n + 1, 2 * n + 2].map(|bits| (cycle_size(n) as usize, bits));
        let shapes = (1..=6).flat_map(fit).filter(|(size, bits)| size * bits == cells.len());
        let along = |size, bits| table((0..size).map(|item| row(item * bits, 1, bits)).collect());
        let shapes = shapes.filter(|_| cells.iter().all(|text| text.len() <= 2));
        shapes.flat_map(|(size, bits)| [along(size, bits), down(0, size)]).collect()
    }
}
