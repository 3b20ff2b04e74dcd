//! Which rows may hold the items, and which of their cells.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::columns::Column;
use super::form::{Code, Shape, mode, most};
use super::number::{is_bit_string, is_bits, is_digits, value};
use super::prose::{Statement, Topic, meanings, statements};
use super::reading::Rows;
use super::row::{MARKS, Row, counts_up, show};
use crate::check::bits::{block_size, cycle_size};
use crate::check::verdict::{Result, refuse};

/// The most columns that are told apart by name.
const MAX_SIDES: usize = 64;
/// Beside wider items only row numbers may stand.
const MAX_COLUMNS: usize = 1 << 10;

/// The places of the items among the cells of the usual row, and the columns beside them.
pub type Layout = (Range<usize>, Vec<Column>);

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

/// Part the lines that hold several things.
pub fn part(rows: &mut Vec<Row>) {
    let mut keys = FxHashMap::<_, usize>::default();
    let worded = rows.iter().filter(|row| !row.key.is_empty());
    worded.for_each(|row| *keys.entry(row.key.clone()).or_default() += 1);
    let is_lone = |row: &Row| row.cells.len() > 1 && keys.get(&row.key) == Some(&1);
    if rows.iter().any(is_lone) {
        let parts = |row: Row| if is_lone(&row) { row.parts() } else { vec![row] };
        *rows = rows.drain(..).flat_map(parts).collect();
    }
}

/// The choices of rows with words that add most of the numbers, or a list, or a bit string.
fn choices(rows: &[Row]) -> Vec<Rows> {
    let is_stated = |row: &Row| matches!(statements(row).0[..], [(Topic::N | Topic::Shift, ..)]);
    let worded = rows.iter().filter(|row| !row.key.is_empty() && !row.cells.is_empty()).take(256);
    let worded: Vec<_> = worded.filter(|row| row.cells.len() > 1 || !is_stated(row)).collect();
    let is_list = |row: &Row| row.cells.len() >= 3 && !row.gap(row.cells.len() - 1).contains(&b':');
    let weigh = |choice: Rows| {
        let taken = worded.iter().filter(|row| choice.takes(row));
        let is_rich = taken.clone().any(|row| is_list(row) || row.texts().any(is_bit_string));
        (taken.clone().map(|row| row.cells.len()).sum::<usize>(), is_rich, taken.count(), choice)
    };
    let mut found: Vec<_> = worded.iter().map(|row| weigh(Rows::Key(row.key.clone()))).collect();
    found.sort_by(|a, b| b.cmp(a));
    found.dedup();
    found.truncate(3);
    // A title or two with a number in it must not pass for items.
    let by_width = weigh(Rows::Width(mode(worded.iter().map(|row| row.cells.len()))));
    let adds = found.iter().all(|by_key| by_width.2 > by_key.2 + if by_width.1 { 0 } else { 2 });
    found.extend(adds.then_some(by_width));
    let bare: usize = rows.iter().filter(|row| row.key.is_empty()).map(|row| row.cells.len()).sum();
    // A bit string alone is the start.
    found.retain(|&(cells, is_rich, ..)| {
        (is_rich || cells > bare) && (cells + bare > 1 || worded.len() == 1)
    });
    [Rows::BARE].into_iter().chain(found.into_iter().map(|choice| choice.3)).collect()
}

/// Each choice of rows, with its first row and without.
pub fn tables(all: &[Row]) -> Vec<Table<'_>> {
    let mut tables = Vec::new();
    for choice in choices(all) {
        let rows: Vec<_> = all.iter().filter(|row| choice.takes(row)).collect();
        let Some(&first) = rows.first() else { continue };
        let above = all.iter().take_while(|row| !choice.takes(row)).last();
        let names = above.map(|row| row.columns(usize::MAX)).unwrap_or_default();
        let is_headed = first.cells.len() > 1 && names.len() == first.cells.len();
        let mut table = Table { choice, rows, head: None, names, is_regrouped: false };
        tables.push(table.clone());
        if first.key.is_empty() && table.rows.len() > 1 && !is_headed {
            table.head = Some(table.rows.remove(0));
            table.names =
                if counts_up(first.values()) { first.columns(usize::MAX) } else { vec![] };
            tables.push(table);
        }
    }
    tables
}

impl Table<'_> {
    /// What the head states, if it can be set aside; and whether that is sure, or else the head
    /// could be a wrong item. `is_whole` says that the rows are all.
    pub fn account(&self, shape: Shape, is_whole: bool) -> Option<(Vec<Statement>, bool)> {
        let Some(head) = self.head else { return Some((Vec::new(), true)) };
        let (Shape { n, code, .. }, next, count) = (shape, self.rows[0], head.cells.len());
        let (differs, is_flips) = (count != next.cells.len(), matches!(code, Code::Flips(_)));
        let start = (Topic::Item, head.line, head.values().collect());
        let is_list = head.is_bracketed || count > 2 && head.values().all(|bit| bit <= 1);
        if is_list && differs && count > 1 && shape.is_steps() && !meanings(&start, n).is_empty() {
            return Some((vec![start], !next.is_bracketed || self.rows.len() == 1));
        } else if is_list || head.text.starts_with(b"00") || head.text.starts_with(b"01") {
            return None;
        }
        let (is_delimited, is_alien) = (head.text.contains(&b','), differs || code == Code::Bits);
        if counts_up(head.values()) && (head.cells[0].value == 0 || count > 2 && is_alien) {
            // Flips from 1 have no 0, and reach an odd number unless they are a small block.
            let values = || self.rows.iter().flat_map(|row| row.values());
            let is_block = (1..=4).any(|n| block_size(n) == self.rows.len() as u64);
            let is_stray =
                || values().min() > Some(0) && (is_block || values().max().unwrap_or(0) % 2 == 1);
            let is_sure = is_delimited || is_alien || count == 1 && (!is_flips || is_stray());
            let fits = self.is_regrouped || next.cells.len() <= count + 1 || next.is_bracketed;
            let is_doubled = !is_delimited && head.values().eq(next.values());
            // Row 0 of a numbered table may count up too.
            let firsts =
                [head].into_iter().chain(self.rows.iter().copied()).map(|row| row.cells[0].value);
            let is_row = count > 1 && !differs && self.rows.len() > 3 && counts_up(firsts.take(5));
            return (fits && !is_doubled && !is_row).then_some((Vec::new(), is_sure));
        }
        // The first flips may not show all of n.
        let counts =
            |n| [block_size(n), cycle_size(n) - 1, cycle_size(n), cycle_size(n) % u64::MAX + 1];
        let counts = (n..n + if is_flips { 3 } else { 1 }).flat_map(counts);
        let least = 2 * n.max(2 - usize::from(differs)) as u64 + 3;
        let is_count = |value| value >= least && counts.clone().any(|c| c == value);
        let is_size = |value| [n, n + 1, 2 * n + 1, 2 * n + 2].contains(&(value as usize));
        let is_sure = head.values().any(is_count) || !(is_whole || is_flips);
        let is_apart = is_sure || differs || matches!(code, Code::Strings(_));
        let fits = count <= 3 && head.values().all(|value| is_count(value) || is_size(value));
        let stated = head.values().map(|value| (Topic::Count, head.line, vec![value]));
        (fits && is_apart).then(|| (stated.collect(), is_sure))
    }

    /// The layouts of these first rows, the widest first. `chosen` names a column or a range.
    pub fn layouts(&self, glance: &[&Row], chosen: Option<&str>) -> Result<Vec<Layout>> {
        let widths = glance.iter().map(|row| row.cells.len());
        let width = mode(widths.clone().skip(usize::from(glance.len() > 2)));
        let usual = glance.iter().find(|row| row.cells.len() == width).unwrap_or(&glance[0]);
        if usual.is_cut || width > MAX_COLUMNS || width == 1 && chosen.is_none() {
            let numbered =
                (width > 1 && !usual.is_cut).then(|| (1..width, vec![Column::default()]));
            return Ok([(0..width, Vec::new())].into_iter().chain(numbered).collect());
        }
        // A header may have no place for row numbers, so it is laid against the right edge.
        let lacking = usual.columns(usize::MAX).len().wrapping_sub(self.names.len());
        let is_headed = lacking <= 1 && !self.names.is_empty();
        let column = |place: usize| {
            let number = if place < MAX_SIDES { usual.columns(place).len() } else { place + 1 };
            let label = show(usual.gap(place));
            let label = label.trim_matches(MARKS).rsplit(MARKS).next().filter(|_| glance.len() > 1);
            let name = self.names.get((number - 1).wrapping_sub(lacking)).filter(|_| is_headed);
            let is_marked = usual.gap(1).iter().any(|mark| b":()".contains(mark))
                || glance.len() > 1 && (is_headed || !usual.key.is_empty());
            let name = show(name.map(String::as_str).or(label).unwrap_or("").as_bytes());
            Column::new(place, number, name, is_marked && place == 0, chosen.is_some())
        };
        let columns = Vec::from_iter((0..width).map(column));
        let mut ranges = Vec::from_iter((0..16).map(|cut| cut % 4..width.saturating_sub(cut / 4)));
        ranges.extend((0..width.min(16)).flat_map(|place| [place..place + 1, place..place + 2]));
        let is_regular = glance.len() == 2 || glance.len() > 2 && most(widths, |any| any == width);
        ranges.retain(|range| is_regular || (range.start <= 1 && range.end == width));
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
        if let (Some(chosen), []) = (chosen, &ranges[..]) {
            let titles = Vec::from_iter(columns.iter().take(8).map(Column::title)).join(", ");
            return refuse(usual.line, format!("no items are in column {chosen:?}; try {titles}"));
        }
        ranges.sort_by_key(|range| (width - range.len(), width - range.end));
        ranges.dedup();
        let sides =
            |range: &Range<usize>| [&columns[..range.start], &columns[range.end..]].concat();
        Ok(ranges.iter().map(|range| (range.clone(), sides(range))).collect())
    }

    /// The other rows that these cells make, if items run down the columns or run together.
    pub fn regroupings(&self) -> Vec<Vec<Row>> {
        let (first, height) = (self.rows[0], self.rows.len());
        let mut cells = Vec::from_iter(self.rows.iter().flat_map(|row| row.texts()));
        // A few long strings are rows of bits.
        if cells.len() == height && cells.iter().all(|text| text.len() > height && is_bits(text)) {
            cells = cells.iter().flat_map(|text| text.chunks(1)).collect();
        }
        // No listing has more items than so few rows can tell apart.
        let is_wide = height > 1 && cells.len() / height > 2 * cycle_size(height.min(9)) as usize;
        if is_wide || !cells.iter().all(|text| is_digits(text)) {
            return Vec::new();
        }
        let row = |from: usize, step: usize, count: usize| {
            let (mut new, cells) = (Row::default(), cells[from..].iter().step_by(step).take(count));
            cells.for_each(|text| new.push(text, Some(value(text)), first.line));
            new
        };
        let down = |from: usize, step| (from..step).map(|at| row(at, step, usize::MAX)).collect();
        let (width, least) = (cells.len() / height, 2 + usize::from(self.head.is_some()));
        if height > 1
            && width >= least
            && self.rows.iter().all(|row| row.cells.len() == first.cells.len())
        {
            let names = self.names.iter().filter(|name| !name.is_empty()).count();
            let is_marked = names + 1 == width || first.gap(1).contains(&b')');
            let counts = counts_up(self.rows.iter().map(|row| row.cells[0].value));
            return vec![down(usize::from(is_marked && counts), width)];
        }
        let fit =
            |n: usize| [n + 1, 2 * n + 1, 2 * n + 2].map(|bits| (cycle_size(n) as usize, bits));
        let shape = (1..=6).flat_map(fit).find(|(size, bits)| size * bits == cells.len());
        let Some((size, bits)) = shape else { return Vec::new() };
        vec![(0..size).map(|item| row(item * bits, 1, bits)).collect(), down(0, size)]
    }
}
