//! Which scores of a portion lie in an interval.
//!
//! The sieve decides nearly all splits, and the few *doubts* that it leaves are scored one by one.
//! If it leaves many, as beside one huge weight, the portion is scored in exact lanes.

use std::sync::Arc;

use super::Weights;
use super::interval::Interval;
use super::number::Width;
use super::rows::{Portion, across, half};
use super::sieve::Sieve;
use super::watcher::{Cell, Wanted, Watcher};
use crate::Backend;

/// Scoring one split by itself costs about as much as this many rows in exact lanes.
const EXACT_ROWS_FOR_A_DOUBT: usize = 4;

/// It also costs about as much as one more column of the sieve does in this many rows.
const SIEVED_ROWS_FOR_A_DOUBT: usize = 32;

/// A cheaper way that has failed is tried again after this many portions.
const PATIENCE: u32 = 32;

/// What a scan is to tell.
pub enum Report<'a> {
    /// It adds how many scores there are.
    Count(&'a mut u64),
    /// It appends each, with its split.
    List(&'a mut Vec<(i128, Cell)>),
}

impl Report<'_> {
    fn add(&mut self, score: i128, cell: Cell) {
        match self {
            Self::Count(count) => **count += 1,
            Self::List(list) => list.push((score, cell)),
        }
    }

    fn add_count(&mut self, more: usize) {
        if let Self::Count(count) = self {
            **count += more as u64;
        }
    }
}

pub struct Scanner {
    weights: Weights,
    backend: Backend,
    exact: Watcher,
    /// An exact lane holds its score less this, which puts masks in the order of signed numbers.
    origin: i128,
    narrow: Option<Narrow>,
    cells: Vec<Cell>,
}

/// The sieve, and what has been learnt about how well it does.
struct Narrow {
    sieve: Arc<Sieve>,
    watcher: Watcher,
    /// The columns of a gap that are scored at first. A few are enough to rule out a small gap.
    depth: usize,
    /// For how many portions that depth has been enough.
    calm: u32,
    /// For how many portions more the sieve is left out.
    resting: u32,
}

impl Scanner {
    pub fn new(weights: &Weights, sieve: Option<&Arc<Sieve>>, backend: Backend) -> Self {
        let origin = (weights.columns[0].range.high - Width::I64.range().high).max(0);
        let exact = Watcher::new(Arc::clone(&weights.gains), origin as i64, backend);
        let narrow = sieve.map(|sieve| Narrow {
            sieve: Arc::clone(sieve),
            watcher: Watcher::new(Arc::clone(&sieve.gains), sieve.origin as i64, backend),
            depth: 1,
            calm: 0,
            resting: 0,
        });
        Self { weights: weights.clone(), backend, exact, origin, narrow, cells: Vec::new() }
    }

    /// Reports the scores that lie in `wanted`, which is some of the range of all scores.
    pub fn scan(&mut self, portion: &Portion, wanted: Interval, mut report: Report) {
        let (counts, cells) = (matches!(report, Report::Count(_)), &mut self.cells);
        match self.narrow.as_mut().and_then(|it| it.sift(portion, wanted, counts, cells)) {
            Some(certain) => {
                report.add_count(certain);
                self.scan_doubts(portion, wanted, &mut report);
            }
            None => self.scan_exactly(portion, wanted, counts, &mut report),
        }
    }

    fn scan_doubts(&self, portion: &Portion, wanted: Interval, report: &mut Report) {
        let (mut at, mut row) = (0, portion.first());
        for &cell in &self.cells {
            let between = &portion.pairs()[at.min(cell.row)..at.max(cell.row)];
            (at, row) = (cell.row, across(row, between, self.backend));
            self.scan_one(row, cell, wanted, report);
        }
    }

    fn scan_exactly(
        &mut self,
        portion: &Portion,
        wanted: Interval,
        counts: bool,
        report: &mut Report,
    ) {
        let (planes, listed) = (self.weights.gains.planes, wanted.moved(-self.origin));
        let counted = if counts { listed } else { Interval::EMPTY };
        let wanted = Wanted { counted, listed, most: usize::MAX };
        let count = self.exact.store_and_look(planes, portion, wanted, &mut self.cells);
        report.add_count(count.expect("no list is too long"));
        for &cell in &self.cells {
            report.add(i128::from(self.exact.get(cell)) + self.origin, cell);
        }
    }

    /// The same for one split of `row`, by the definition of its score.
    pub fn scan_one(&self, row: u64, cell: Cell, wanted: Interval, report: &mut Report) {
        let terms = &self.weights.terms;
        let wrapped = terms.score(half(terms.items, row, cell.lane), wanted.high);
        let score = i128::from(wrapped.wrapping_sub(self.origin as i64)) + self.origin;
        if wanted.contains(score) {
            report.add(score, cell);
        }
    }
}

impl Narrow {
    /// Lists the doubts, unless they are too many. If it `counts`, scores that are certain to be
    /// wanted are no doubts, and it gives their number.
    fn sift(
        &mut self,
        portion: &Portion,
        wanted: Interval,
        counts: bool,
        doubts: &mut Vec<Cell>,
    ) -> Option<usize> {
        if self.resting > 0 {
            self.resting -= 1;
            return None;
        }
        let listed = self.sieve.possible(wanted);
        if self.sift_by_some_columns(portion, listed, doubts) {
            return Some(0);
        }
        let counted = if counts { self.sieve.certain(wanted) } else { Interval::EMPTY };
        let most = portion.len() / EXACT_ROWS_FOR_A_DOUBT;
        let certain = self.watcher.look(
            self.sieve.gains.planes,
            portion,
            Wanted { counted, listed, most },
            doubts,
        );
        if certain.is_none() {
            self.resting = PATIENCE;
        }
        certain
    }

    /// Tries more and more columns, short of all, and says whether they have left few doubts.
    fn sift_by_some_columns(
        &mut self,
        portion: &Portion,
        possible: Interval,
        doubts: &mut Vec<Cell>,
    ) -> bool {
        self.calm += 1;
        if self.calm > PATIENCE {
            (self.depth, self.calm) = ((self.depth - depth_step(self.depth)).max(1), 0);
        }
        // The gap in some of the columns is a lower bound, and nothing more.
        let wanted = Wanted {
            counted: Interval::EMPTY,
            listed: Interval { low: 0, ..possible },
            most: portion.len() / SIEVED_ROWS_FOR_A_DOUBT,
        };
        let planes = self.sieve.gains.planes;
        while self.depth < planes {
            if self.watcher.look(self.depth, portion, wanted, doubts).is_some() {
                return true;
            }
            (self.depth, self.calm) = (planes.min(self.depth + depth_step(self.depth)), 0);
        }
        false
    }
}

/// The steps grow with the depth, so that thousands of columns need few of them.
fn depth_step(depth: usize) -> usize {
    1 + depth / 8
}
