//! One thread's part of a search.

use std::ops::Range;
use std::sync::{Arc, Mutex};

use super::best::{Best, Entry, Ranking};
use super::interval::Interval;
use super::rows::Rows;
use super::scanner::{Report, Scanner};
use super::sieve::Sieve;
use super::watcher::Cell;
use super::{Splits, Weights};
use crate::Backend;

/// The rows that are scored at a time: enough to repay setting up the kernel's loops.
const PORTION: u64 = 512;

/// The clock is read after this many portions of one column, which take some tens of microseconds.
const BETWEEN_LOOKS: usize = 32;

/// Each of the best splits lies less than this many rows after a [`Landmark`]. That is a walk of
/// half a millisecond. `_access/rows.py` counts on it.
const LANDMARK_ROWS: u64 = 1 << 18;

/// What all threads of a search share.
pub struct Task {
    pub splits: Splits,
    pub weights: Weights,
    pub backend: Backend,
    pub sieve: Option<Arc<Sieve>>,
    pub goal: Goal,
}

pub enum Goal {
    /// How many scores lie in this interval.
    Count(Interval),
    Best(Ranking, Mutex<Best>),
}

/// A row, and how many rows of the search come before it.
#[derive(Clone, Copy)]
pub struct Landmark {
    pub index: u64,
    pub row: u64,
}

// The alignment keeps two threads from writing to one line of the cache.
#[repr(align(128))]
pub struct Worker {
    /// The indices of the rows that are still to be scored.
    pub part: Range<u64>,
    /// Where the walk stands: at the start of the part, or on the way there.
    pub at: Landmark,
    pub count: u64,
    pub landmarks: Vec<Landmark>,
    rows: Option<Rows>,
    scanner: Scanner,
    /// The bar as this thread last saw it. The true one is no easier to beat.
    bar: Option<Entry>,
    found: Vec<(i128, Cell)>,
}

impl Worker {
    pub fn new(task: &Task, at: Landmark, part: Range<u64>) -> Self {
        let scanner = Scanner::new(&task.weights, task.sieve.as_ref(), task.backend);
        let (landmarks, found) = (Vec::new(), Vec::new());
        Self { part, at, count: 0, landmarks, rows: None, scanner, bar: None, found }
    }

    /// Gives an idle worker another part, which lies after `at`.
    pub fn assign(&mut self, at: Landmark, part: Range<u64>) {
        (self.at, self.part, self.rows) = (at, part, None);
    }

    pub fn rows_left(&self) -> u64 {
        self.part.end - self.part.start
    }

    pub fn is_idle(&self) -> bool {
        self.at.index == self.part.end
    }

    /// Goes through the part, until it ends or `proceed` says no.
    pub fn work(&mut self, task: &Task, proceed: &dyn Fn() -> bool) {
        let begin = || Rows::new(task.splits.lanes(), self.at.row, task.backend);
        let mut rows = self.rows.take().unwrap_or_else(begin);
        let mut work = 0;
        while !self.is_idle() {
            // Nothing beats a gap of zero, for one, so the rest of the part is passed over.
            if self.wanted(task, self.part.start).is_empty() {
                self.part.start = self.part.end;
            }
            if self.at.index < self.part.start {
                self.at.index += rows.approach(self.part.start - self.at.index);
            } else {
                let portion = rows.take(self.rows_left().min(PORTION) as usize);
                self.look(task, self.at, &|scanner, wanted, report| {
                    scanner.scan(portion, wanted, report);
                });
                self.part.start += portion.len() as u64;
                self.at.index = self.part.start;
            }
            self.at.row = rows.row();
            work += task.weights.gains.planes;
            if work >= BETWEEN_LOOKS {
                if !proceed() {
                    break;
                }
                self.catch_up(task);
                work = 0;
            }
        }
        self.rows = Some(rows);
    }

    /// Goes through some lanes of one row.
    pub fn work_on_lanes(&mut self, task: &Task, at: Landmark, lanes: Range<usize>) {
        self.look(task, at, &|scanner, wanted, mut report| {
            for lane in lanes.clone() {
                scanner.scan_one(at.row, Cell { row: 0, lane }, wanted, &mut report);
            }
        });
    }

    /// Takes over what other threads have done to the bar, since a tighter one makes the sieve faster.
    fn catch_up(&mut self, task: &Task) {
        if let Goal::Best(_, best) = &task.goal
            && let Ok(best) = best.try_lock()
        {
            self.bar = best.bar();
        }
    }

    /// The scores that can still change the answer, in the rows from `index` on.
    fn wanted(&self, task: &Task, index: u64) -> Interval {
        match &task.goal {
            Goal::Count(wanted) => *wanted,
            Goal::Best(ranking, _) => ranking.beating(self.bar, task.position(index, 0)),
        }
    }

    /// Has `scan` look for what the goal wants in the rows from `at`, and keeps what it finds.
    fn look(&mut self, task: &Task, at: Landmark, scan: &dyn Fn(&mut Scanner, Interval, Report)) {
        let wanted = self.wanted(task, at.index);
        let Goal::Best(ranking, best) = &task.goal else {
            return scan(&mut self.scanner, wanted, Report::Count(&mut self.count));
        };
        let position = |cell: Cell| task.position(at.index + cell.row as u64, cell.lane);
        scan(&mut self.scanner, wanted, Report::List(&mut self.found));
        if self.found.is_empty() {
            return;
        }
        let (mut best, mut kept) = (best.lock().expect("no thread panics"), false);
        for (score, cell) in self.found.drain(..) {
            kept |= best.offer(ranking.entry(score, position(cell)));
        }
        self.bar = best.bar();
        let is_near = |last: &Landmark| {
            last.index <= at.index && at.index + PORTION <= last.index + LANDMARK_ROWS
        };
        if kept && !self.landmarks.last().is_some_and(is_near) {
            self.landmarks.push(at);
        }
    }
}

impl Task {
    /// The position of the split in this lane of a row, or 0 if it lies before the first.
    pub fn position(&self, index: u64, lane: usize) -> u64 {
        (index * self.splits.lanes() as u64 + lane as u64).saturating_sub(self.splits.lane as u64)
    }
}
