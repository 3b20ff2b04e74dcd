//! A column beside the items. It may count them or hold their flips, and a tally tells which.

use super::prose::is_start;

/// How a column may name flip f at this n: from 0, 1 or 2, and from the left or the right.
fn name(way: usize, flip: u32, n: usize) -> u64 {
    let position = if way / 2 % 6 < 3 { flip.into() } else { 2 * n as u64 + 2 - u64::from(flip) };
    position + [1, 0, 2][way / 2 % 3] - 1
}

/// The ways before this one hold the flip out of a row if they are even, and else into it.
const INDEX: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Index,
    Flips,
    /// It is set aside by name.
    Named,
    Unknown,
}

#[derive(Clone, Default)]
pub struct Column {
    /// The place of its cell in the usual row.
    pub place: usize,
    /// Its number from 1, and its name if it has one.
    pub number: usize,
    pub name: String,
    /// The user has named another column as that of the items.
    is_spare: bool,
    /// A header or a mark sets it off, so that a count of few rows is no accident.
    is_marked: bool,
    rows: u64,
    first: Option<u64>,
    last: Option<u64>,
    pub top: u64,
    /// For each way: how often it held, and the index and line at which it first failed.
    tallies: [(u64, Option<(u64, u64)>); INDEX + 1],
}

impl Column {
    pub fn new(place: usize, number: usize, name: String, is_marked: bool, is_spare: bool) -> Self {
        Self { place, number, name, is_marked, is_spare, ..Self::default() }
    }

    pub fn title(&self) -> String {
        let name = if self.name.is_empty() { String::new() } else { format!(" ({:?})", self.name) };
        format!("column {}{name}", self.number.max(1))
    }

    /// Take its value in a row, after one of `cells` items. `flip` leads to the item at `place`.
    pub fn take(
        &mut self,
        value: Option<u64>,
        cells: u64,
        flip: Option<u32>,
        n: usize,
        place: (u64, u64),
    ) {
        self.first = if self.rows == 0 { value } else { self.first };
        let step = value.zip(self.last).map(|(value, last)| value.wrapping_sub(last));
        for (way, (held, failed)) in self.tallies.iter_mut().enumerate() {
            let holds = match (way, flip) {
                // A count may begin again, as with each block. A row that lacks a cell has no say.
                (INDEX, _) if value == self.first || step.is_none() => continue,
                (INDEX, _) => step == Some(1) || step == Some(cells),
                (_, Some(flip)) if way % 2 == 1 => value == Some(name(way, flip, n)),
                (_, Some(flip)) if self.rows > 0 => self.last == Some(name(way, flip, n)),
                _ => continue,
            };
            *held += u64::from(holds);
            *failed = failed.or((!holds).then_some(place));
        }
        (self.rows, self.last, self.top) = (self.rows + 1, value, self.top.max(value.unwrap_or(0)));
    }

    fn way(&self) -> usize {
        let ways = (0..INDEX).rev().chain((!self.is_called_flips()).then_some(INDEX));
        ways.max_by_key(|&way| self.tallies[way].0).unwrap_or(INDEX)
    }

    fn is_called_flips(&self) -> bool {
        self.name.to_lowercase().contains("flip")
    }

    pub fn role(&self) -> Role {
        let (way, steps) = (self.way(), self.rows.saturating_sub(1));
        let (held, is_low) = (self.tallies[way].0, self.first.is_some_and(|first| first <= 1));
        let is_announced = is_low && (self.is_marked || self.rows >= 3 && self.place == 0);
        match way {
            INDEX if self.rows >= 6 && self.first < Some(u64::MAX) && 3 * held >= 2 * steps => {
                Role::Index
            }
            INDEX if is_announced && held == steps => Role::Index,
            ..INDEX if 2 * held >= steps && (held >= 3 || self.is_called_flips()) => Role::Flips,
            _ if self.is_spare => Role::Named,
            _ if self.first == self.last && is_start(&self.name.to_lowercase()) => Role::Unknown,
            _ if self.name.is_empty() || (self.is_called_flips() && held > 0) => Role::Unknown,
            _ => Role::Named,
        }
    }

    /// The index and line at which it first breaks with its role.
    pub fn failure(&self) -> Option<(u64, u64)> {
        self.tallies[self.way()].1
    }

    /// The flip that it states after the last row. That into the first row closes a whole cycle.
    pub fn closing(&self, n: usize, is_whole: bool) -> Option<usize> {
        let way = Some(self.way()).filter(|_| self.role() == Role::Flips)?;
        let value = if way % 2 == 0 { self.last } else { self.first.filter(|_| is_whole) };
        (1..2 * n + 2).find(|&flip| value == Some(name(way, flip as u32, n)))
    }
}
