//! Which rows may hold the items, and which of their cells.

use std::ops::Range;

use super::columns::Column;
use super::form::{Code, mode};
use super::number::{is_bit_string, is_bits, value};
use super::prose::{Statement, Topic, meanings};
use super::reading::Reading;
use super::row::{Row, counts_up, show, words};
use crate::check::bits::{block_size, cycle_size};
use crate::check::verdict::{Result, refuse};

/// The most columns beside the items; beside wider items only row numbers may stand.
const MAX_SIDES: usize = 64;
const MAX_COLUMNS: usize = 1 << 10;

/// The rows with words that hold items: those with this key, and those with so many cells.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Rows(String, usize);

impl Rows {
    pub fn takes(&self, row: &Row) -> bool {
        let is_taken = || row.cells.len() == self.1 || stem(row) == self.0;
        !row.cells.is_empty() && (row.key.is_empty() || is_taken())
    }
}

/// A row's key without its number: `B1` and `B2` label the same.
fn stem(row: &Row) -> &str {
    row.key.trim_end_matches(char::is_numeric)
}

#[derive(Clone)]
pub struct Table<'a> {
    pub choice: Rows,
    pub rows: Vec<&'a Row>,
    /// A first row that is set aside: a header of numbers, sizes or a start.
    pub head: Option<&'a Row>,
    /// The columns of the row above the items.
    pub names: Vec<String>,
    pub is_regrouped: bool,
}

/// Part each line with words that has no like.
pub fn part(rows: Vec<Row>) -> Vec<Row> {
    let mut stems = Vec::from_iter(rows.iter().map(|row| stem(row).to_owned()));
    stems.retain(|stem| !stem.is_empty());
    let is_lone = |row: &Row| stems.iter().filter(|other| *other == stem(row)).take(2).count() == 1;
    let parts =
        |row: Row| if row.cells.len() > 1 && is_lone(&row) { row.parts() } else { vec![row] };
    rows.into_iter().flat_map(parts).collect()
}

/// Each choice of rows, with its first row and without.
pub fn tables(all: &[Row], has_heads: bool) -> Vec<Table<'_>> {
    let worded = all.iter().filter(|row| !row.key.is_empty() && !row.cells.is_empty());
    let worded = worded.filter(|row| row.cells.len() > 1 || row.key != "n").take(256);
    let mut keys = Vec::from_iter(worded.clone().map(|row| Rows(stem(row).into(), 0)));
    let cells = |rows: &Rows| {
        worded.clone().filter(|row| rows.takes(row)).flat_map(|row| &row.text).count()
    };
    keys.sort_by_cached_key(|rows| (usize::MAX - cells(rows), rows.0.clone()));
    keys.dedup();
    let width = mode(worded.clone().map(|row| row.cells.len()));
    let is_usual = worded.filter(|row| row.cells.len() == width).count() >= 3;
    let by_width = Rows(keys.first().cloned().unwrap_or_default().0, width * usize::from(is_usual));
    let mut choices = [&[Rows::default()], &keys[..keys.len().min(4)], &[by_width]].concat();
    choices.dedup();
    let mut tables = Vec::new();
    for choice in choices {
        let rows = Vec::from_iter(all.iter().filter(|row| choice.takes(row)));
        let Some(&first) = rows.first() else { continue };
        let is_bits = is_bit_string(first.text_of(&first.cells[0]));
        // One number in a line of text is no listing.
        if rows.len() + first.cells.len() == 2 && !first.key.is_empty() && !is_bits {
            continue;
        }
        let above = all.iter().take_while(|row| !choice.takes(row)).last();
        let names = above.map(|row| row.columns(usize::MAX)).unwrap_or_default();
        let is_headed = first.cells.len() > 1 && names.len() == first.cells.len();
        let mut table = Table { choice, rows, head: None, names, is_regrouped: false };
        tables.push(table.clone());
        if has_heads && first.key.is_empty() && table.rows.len() > 1 && !is_headed && !is_bits {
            table.head = Some(table.rows.remove(0));
            table.names =
                if counts_up(first.values()) { first.columns(usize::MAX) } else { vec![] };
            tables.push(table);
        }
    }
    tables
}

impl Table<'_> {
    /// What the head states, if this reading can set it aside; and whether that is sure, or else
    /// the head could be a wrong item.
    pub fn account(&self, reading: &Reading) -> Option<(Vec<Statement>, bool)> {
        let Some(head) = self.head else { return Some((Vec::new(), true)) };
        let (shape, next, count) = (reading.shape, self.rows[0], head.cells.len());
        let (n, differs) = (shape.n, count != next.cells.len());
        if head.is_bracketed || count > 2 && head.values().all(|bit| bit <= 1) {
            let start = (Topic::Item, head.line, head.values().collect());
            let fits = differs && count > 1 && shape.is_steps() && !meanings(&start, n).is_empty();
            return fits.then(|| (vec![start], !next.is_bracketed || self.rows.len() == 1));
        } else if counts_up(head.values()) && (head.cells[0].value == 0 || shape.code == Code::Bits)
        {
            let widths = [reading.width, reading.places.len(), usize::from(next.is_bracketed)];
            let is_alien = match shape.code {
                Code::Flips(_) if count == 1 => self.rows.iter().all(|row| row.cells[0].value > 0),
                _ => differs || count == 1 || shape.code == Code::Bits,
            };
            let is_sure = is_alien || head.text.contains(&b',');
            let fits = (widths.contains(&count) || self.is_regrouped)
                && (is_sure || head.text != next.text);
            return fits.then_some((Vec::new(), is_sure));
        }
        // The first flips may not show all of n.
        let cycles = (n..=n + 2 * usize::from(shape.is_steps()))
            .flat_map(|n| [block_size(n), cycle_size(n)]);
        let is_item = |value: u64| match shape.code {
            Code::Masks => (value.count_ones() as usize).wrapping_sub(n) <= 1,
            _ => value <= 2 * n as u64 + 2 && (shape.is_steps() || shape.takes_row() && !differs),
        };
        let is_count = |value| !is_item(value) && cycles.clone().any(|it| it.abs_diff(value) <= 1);
        let is_size =
            |value| differs && [n, n + 1, 2 * n + 1, 2 * n + 2].contains(&(value as usize));
        let fits = count <= 3 && head.values().all(|value| is_count(value) || is_size(value));
        let stated = head.values().map(|value| (Topic::Count, head.line, vec![value]));
        fits.then(|| (stated.collect(), head.values().any(is_count)))
    }

    /// The places that items may have in rows like these. `chosen` names a column or a range.
    pub fn layouts(&self, glance: &[&Row], chosen: Option<&str>) -> Result<Vec<Reading>> {
        let width =
            mode(glance.iter().map(|row| row.cells.len()).skip(usize::from(glance.len() > 2)));
        let usual = glance.iter().find(|row| row.cells.len() == width).unwrap_or(&glance[0]);
        // A header may have no place for row numbers, so it is laid against the right edge.
        let all = if width > MAX_COLUMNS { width } else { usual.columns(usize::MAX).len() };
        let lacking = all.wrapping_sub(self.names.len());
        let is_headed = lacking <= 1 && !self.names.is_empty();
        let column = |place: usize| {
            let number = if place < MAX_SIDES { usual.columns(place).len() } else { place + 1 };
            // The word before a row names its first column only if something sets that off.
            let is_off = place > 0 || usual.gap(1).iter().any(|mark| !b" ,".contains(mark));
            let label = words(usual.gap(place)).next_back().filter(|_| is_off && glance.len() > 1);
            let name = self.names.get((number - 1).wrapping_sub(lacking)).filter(|_| is_headed);
            let is_marked = place == 0 && (is_off || is_headed && glance.len() > 1);
            let name = name.cloned().or(label.map(show)).unwrap_or_default();
            let is_spare = chosen.is_some();
            Column { place, number, name, is_marked, is_spare, ..Column::default() }
        };
        let columns = Vec::from_iter((0..if width > MAX_COLUMNS { 1 } else { width }).map(column));
        let mut ranges = Vec::from_iter((0..16).map(|cut| cut % 4..width.saturating_sub(cut / 4)));
        ranges.extend((0..width.min(16)).flat_map(|place| [place..place + 1, place..place + 2]));
        // pandas leaves the place above its row numbers empty.
        ranges.retain(|range| range.start > 0 || lacking > 0 || !self.names[0].is_empty());
        if let Some(chosen) = chosen {
            let (from, to) = chosen.split_once('-').unwrap_or((chosen, chosen));
            let numbers = from.parse().unwrap_or(1)..=to.parse().unwrap_or(0);
            let is_chosen = |side: &Column| side.name == chosen && numbers.is_empty();
            let mut found = columns.iter().filter(|c| numbers.contains(&c.number) || is_chosen(c));
            let first = found.next().map_or(width, |side| side.place);
            ranges = Vec::from_iter(Some(first..found.next_back().map_or(first, |c| c.place) + 1));
        }
        ranges.retain(|r| !r.is_empty() && r.end <= width && width - r.len() <= MAX_SIDES);
        ranges.retain(|range| width <= MAX_COLUMNS || range.start <= 1 && range.end == width);
        if let (Some(chosen), []) = (chosen, &ranges[..]) {
            let titles = Vec::from_iter(columns.iter().take(8).map(Column::title)).join(", ");
            return refuse(usual.line, format!("no items are in column {chosen:?}; try {titles}"));
        }
        ranges.sort_by_key(|range| (width - range.len(), width - range.end));
        ranges.dedup();
        let reading = |places: Range<usize>| {
            let sides =
                columns.iter().filter(|side| !places.contains(&side.place)).cloned().collect();
            let (rows, is_regrouped) = (self.choice.clone(), self.is_regrouped);
            Reading { rows, width, places, sides, is_regrouped, ..Reading::default() }
        };
        Ok(ranges.into_iter().map(reading).collect())
    }

    /// The other rows that these cells make, if items run down the columns or run together.
    pub fn regroupings(&self) -> Vec<Vec<Row>> {
        let (first, height) = (self.rows[0], self.rows.len());
        let texts = self.rows.iter().flat_map(|row| row.cells.iter().map(|cell| row.text_of(cell)));
        let mut cells = Vec::from_iter(texts);
        // A few long strings are rows of bits, if no more of them than so few bits can tell apart.
        let lengths = height + 1..=2 * cycle_size((height / 2).min(9)) as usize;
        if cells.len() == height
            && cells.iter().all(|it| lengths.contains(&it.len()) && is_bits(it))
        {
            cells = cells.iter().flat_map(|text| text.chunks(1)).collect();
        }
        let row = |from: usize, step: usize, count: usize| {
            let (mut new, cells) = (Row::default(), cells[from..].iter().step_by(step).take(count));
            cells.for_each(|text| new.push(text, Some(value(text)), first.line));
            new
        };
        let down = |from: usize, step| (from..step).map(|at| row(at, step, usize::MAX)).collect();
        let (width, names) = (cells.len() / height, self.names.iter().filter(|it| !it.is_empty()));
        if height > 1
            && width > 1
            && self.rows.iter().all(|row| row.cells.len() == first.cells.len())
        {
            let is_marked = names.count() + 1 == width || first.gap(1).contains(&b')');
            let counts = counts_up(self.rows.iter().map(|row| row.cells[0].value));
            return vec![down(usize::from(is_marked && counts), width)];
        }
        let fit = |n| [n + 1, 2 * n + 1, 2 * n + 2].map(|bits| (cycle_size(n) as usize, bits));
        let shape = (1..=6).flat_map(fit).find(|(size, bits)| size * bits == cells.len());
        let Some((size, bits)) = shape.filter(|_| cells.iter().all(|it| it.len() <= 2)) else {
            return Vec::new();
        };
        vec![(0..size).map(|item| row(item * bits, 1, bits)).collect(), down(0, size)]
    }

    pub fn regrouped<'b>(&'b self, rows: &'b [Row]) -> Table<'b> {
        Table { rows: rows.iter().collect(), names: Vec::new(), is_regrouped: true, ..self.clone() }
    }
}
