//! A column beside the items. It may count them or hold their flips, and a tally tells which.

use super::cost::{raw, surprise};
use super::{prose::is_start, row::Cell};
use crate::check::bits::cycle_size;

/// The ways before this one hold the flip out of a row if they are even, and else into it.
const INDEX: usize = 12;

/// How a column may name flip f at this n: from 1, 0 or 2, and from the left or the right.
fn name(way: usize, flip: u32, n: usize) -> u64 {
    let position = if way / 2 < 3 { flip.into() } else { 2 * n as u64 + 2 - u64::from(flip) };
    position + [1, 0, 2][way / 2 % 3] - 1
}

/// The index of an item, and its line.
type At = (u64, u64);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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
    pub is_spare: bool,
    /// A header or a mark sets it off, so that a count of few rows is no accident.
    pub is_marked: bool,
    pub tally: Tally,
}

#[derive(Clone, Default)]
pub struct Tally {
    /// The complement of the least value, and the greatest.
    pub range: [u64; 2],
    rows: u64,
    raw: f64,
    ends: [Option<u64>; 2],
    /// For each way: how often it held and failed, and where first.
    ways: [([u64; 2], Option<At>); INDEX + 1],
}

impl Tally {
    /// Take a row's cell, after a row of `above` items. `flip` leads to the item `at` this place.
    pub fn take(&mut self, cell: Option<&Cell>, above: u64, flip: Option<u32>, n: usize, at: At) {
        let (value, [first, last]) = (cell.map(|cell| cell.value), self.ends);
        let step = value.zip(last).map(|(value, last)| value.wrapping_sub(last));
        for (way, (counts, failure)) in self.ways.iter_mut().enumerate() {
            let holds = match (way, flip) {
                // A count may begin again, as with each block. A row that lacks a cell has no say.
                (INDEX, _) if value == first || step.is_none() => continue,
                (INDEX, _) => step == Some(1) || step == Some(above),
                (_, Some(flip)) => [last, value][way % 2] == Some(name(way, flip, n)),
                _ => continue,
            };
            counts[usize::from(!holds)] += 1;
            *failure = failure.or((!holds).then_some(at));
        }
        self.ends = [if self.rows == 0 { value } else { first }, value];
        (self.rows, self.raw) = (self.rows + 1, self.raw + cell.map_or(0.0, |cell| raw(&[*cell])));
        self.range = value.map_or(self.range, |it| [self.range[0].max(!it), self.range[1].max(it)]);
    }
}

impl Column {
    pub fn title(&self) -> String {
        let name = if self.name.is_empty() { String::new() } else { format!(" ({:?})", self.name) };
        format!("column {}{name}", self.number.max(1))
    }

    /// Its role, and the way that holds most often.
    pub fn role(&self) -> (Role, usize) {
        let Tally { rows, ends: [first, last], ways, .. } = &self.tally;
        let name = self.name.to_lowercase();
        let (is_flips, is_start) = (name.contains("flip"), first == last && is_start(&name));
        let tried = (0..INDEX).rev().chain((!is_flips).then_some(INDEX));
        let way = tried.max_by_key(|&way| ways[way].0[0]).unwrap_or(INDEX);
        let (held, is_low) = (ways[way].0[0], first.is_some_and(|first| first <= 1));
        let is_evident = held >= 4 || is_low && (self.is_marked || held >= 2 && self.place == 0);
        let role = match (way, 3 * held + 2 >= 2 * rows) {
            (INDEX, true) if is_evident => Role::Index,
            (..INDEX, _) if held >= 3 && 5 * held + 4 >= 4 * rows => Role::Flips,
            (..INDEX, _) if is_flips && 2 * held + 1 >= *rows => Role::Flips,
            _ if self.is_spare => Role::Named,
            _ if name.is_empty() || is_flips && held > 0 || is_start => Role::Unknown,
            _ => Role::Named,
        };
        (role, way)
    }

    /// The bits that its role saves on its digits. Numbers that nothing explains cost more.
    pub fn saving(&self) -> f64 {
        let ((role, way), Tally { range, rows, raw, ways, .. }) = (self.role(), &self.tally);
        // Columns of shifted blocks count up too, until they wrap round.
        let holds = role == Role::Flips || role == Role::Index && ways[way].1.is_none();
        let (counts, doubt) = (if holds { ways[way].0 } else { [0, 0] }, [0.0, 0.0, 0.5, 3.0]);
        let each = (range[1].saturating_sub(!range[0]) as f64 + 1.0).log2() + doubt[role as usize];
        let untold = (rows - counts[0]).saturating_sub(holds.into()) as f64;
        let saved = if range[1] < u64::MAX { raw - untold * each - surprise(&counts) } else { 0.0 };
        saved - 3.0 * (f64::from(!self.is_marked) + doubt[role as usize])
    }

    /// Where it first breaks with its role.
    pub fn failure(&self) -> Option<At> {
        let (role, way) = self.role();
        self.tally.ways[way].1.filter(|_| role != Role::Named)
    }

    /// The flip that it states after the last row. That into the first row closes a whole cycle.
    pub fn closing(&self, n: usize, count: u64) -> Option<usize> {
        let (Role::Flips, way) = self.role() else { return None };
        let value = self.tally.ends[1 - way % 2].filter(|_| way % 2 == 0 || count == cycle_size(n));
        (1..2 * n + 2).find(|&flip| value == Some(name(way, flip as u32, n)))
    }
}
