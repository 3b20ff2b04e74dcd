//! A count, or a search for the best scores, on several threads.
//!
//! The work is done in short *rounds*. Threads start and end within a round, so between two rounds
//! the caller may run a signal's handler, fork, or give up.

use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::best::{Best, Ranking};
use super::grid::Limit;
use super::interval::Interval;
use super::sieve::Sieve;
use super::worker::{Goal, Landmark, Task, Worker};
use super::{Number, Splits, Weights};
use crate::{Backend, Error};

/// Short enough for Ctrl-C to feel prompt, and long beside the starting of threads.
const ROUND: Duration = Duration::from_millis(40);

/// A round ends as early as this if a thread has run out of work, so that it can be given more.
const SHORT_ROUND: Duration = Duration::from_millis(4);

/// A part has at least this many rows of one column. They take about a millisecond, which repays
/// the start of a thread.
pub const LEAST_PART: u64 = 1 << 18;

/// More threads than this would spend their rounds on starting.
const MOST_THREADS: u64 = 1024;

/// What a search is to find out.
#[derive(Clone, Copy)]
pub enum Question {
    Count { at_least: Option<Limit>, at_most: Option<Limit> },
    Best { count: usize, greatest: bool },
}

/// How the work is shared.
#[derive(Clone, Copy)]
pub struct Sharing {
    /// None for the cores that the process may use.
    pub threads: Option<NonZero<usize>>,
    /// [`LEAST_PART`], but for tests, which share small jobs too.
    pub least_part: u64,
}

/// The first and the last row may lie only partly among the splits, so they are scored split by
/// split. The workers share the rows between.
pub struct Search {
    task: Task,
    workers: Vec<Worker>,
    /// In rows.
    least_part: u64,
    /// The row of the split after the last, once a worker has come to it.
    end: Option<u64>,
}

impl Search {
    pub fn new(
        splits: Splits,
        weights: &Weights,
        backend: Backend,
        question: Question,
        sharing: Sharing,
    ) -> Result<Self, Error> {
        if weights.columns() > 1 {
            return Err(Error::Weights("scores of several columns have no order"));
        }
        let goal = match question {
            Question::Count { at_least, at_most } => {
                Goal::Count(weights.between(at_least, at_most)?)
            }
            Question::Best { count, greatest } => {
                let ranking = Ranking { range: weights.columns[0].range, greatest };
                match splits.size.min(count as u64) as usize {
                    0 => Goal::Count(Interval::EMPTY),
                    count => Goal::Best(ranking, Mutex::new(Best::new(ranking, count)?)),
                }
            }
        };
        let sieve = Sieve::new(weights).map(Arc::new);
        let task = Task { splits, weights: weights.clone(), backend, sieve, goal };

        let (last, end_lane) = splits.end();
        let (first, start) = (Landmark { index: 0, row: splits.row }, last.min(1));
        let least_part = (sharing.least_part / weights.gains.planes as u64).max(1);
        let parts = sharing.parts((last - start) / least_part);
        let bound = |part| start + (u128::from(last - start) * part as u128 / parts as u128) as u64;
        let worker = |part| Worker::new(&task, first, bound(part)..bound(part + 1));
        let mut workers: Vec<Worker> = (0..parts).map(worker).collect();

        let lanes = splits.lane..if last == 0 { end_lane } else { splits.lanes() };
        workers[0].work_on_lanes(&task, first, lanes);
        Ok(Self { task, workers, least_part, end: None })
    }

    /// Works for one round, and says whether the search is over.
    pub fn advance(&mut self) -> bool {
        self.run_round();
        let (last, end_lane) = self.task.splits.end();
        let at_the_end = self.workers.iter_mut().find(|worker| worker.at.index == last);
        if let (None, Some(worker)) = (self.end, at_the_end) {
            if last > 0 {
                worker.work_on_lanes(&self.task, worker.at, 0..end_lane);
            }
            self.end = Some(worker.at.row);
        }
        self.share_again();
        self.workers.iter().all(Worker::is_idle)
    }

    /// How many splits have been scored, to within a row.
    #[cfg(feature = "python")]
    pub fn done(&self) -> u64 {
        let rows: u64 = self.workers.iter().map(Worker::rows_left).sum();
        self.task.splits.size - rows * self.task.splits.lanes() as u64
    }

    /// The empty run of splits after the last, once the search is over.
    pub fn end(&self) -> Splits {
        let (splits, row) = (self.task.splits, self.end.expect("the search is over"));
        Splits { row, lane: splits.end().1, size: 0, ..splits }
    }

    /// The answer to [`Question::Count`].
    pub fn count(&self) -> u64 {
        self.workers.iter().map(|worker| worker.count).sum()
    }

    /// Takes out the worst of the best that are left: how many are better, its position and its
    /// score, which `O` must hold.
    pub fn pop<O: Number>(&mut self) -> Option<(usize, u64, O)> {
        let Goal::Best(_, best) = &mut self.task.goal else { return None };
        let best = best.get_mut().expect("no thread panics");
        let (position, score) = best.pop()?;
        Some((
            best.len(),
            position,
            O::from_units(score as i64, self.task.weights.columns[0].anchor()),
        ))
    }

    /// Positions, and the splits from there on. Each of the best is a short walk after one of them.
    #[cfg(feature = "python")]
    pub fn landmarks(&self) -> impl Iterator<Item = (u64, Splits)> {
        let splits = self.task.splits;
        self.workers.iter().flat_map(|worker| &worker.landmarks).map(move |at| {
            let position = self.task.position(at.index, 0);
            let lane = if at.index == 0 { splits.lane } else { 0 };
            (position, Splits { row: at.row, lane, size: splits.size - position, ..splits })
        })
    }

    fn run_round(&mut self) {
        let (task, began, one_is_idle) = (&self.task, Instant::now(), AtomicBool::new(false));
        let proceed = || {
            began.elapsed() < if one_is_idle.load(Ordering::Relaxed) { SHORT_ROUND } else { ROUND }
        };
        let work = |worker: &mut Worker| {
            worker.work(task, &proceed);
            one_is_idle.fetch_or(worker.is_idle(), Ordering::Relaxed);
        };
        let mut busy = self.workers.iter_mut().filter(|worker| !worker.is_idle());
        let Some(own) = busy.next() else { return };
        thread::scope(|scope| {
            // A part for which the system has no thread waits for a later round.
            let spawn = |worker| thread::Builder::new().spawn_scoped(scope, || work(worker)).ok();
            let threads: Vec<_> = busy.map_while(spawn).collect();
            work(own);
            // The scope waits for the work alone, and this for the threads themselves.
            threads.into_iter().for_each(|thread| thread.join().expect("no thread panics"));
        });
    }

    /// Gives each idle worker the second half of the longest part.
    fn share_again(&mut self) {
        while let Some(idle) = self.workers.iter().position(Worker::is_idle) {
            let longest = self.workers.iter_mut().max_by_key(|worker| worker.rows_left());
            let Some(longest) = longest.filter(|it| it.rows_left() / 2 >= self.least_part) else {
                return;
            };
            let (at, end) = (longest.at, longest.part.end);
            longest.part.end -= longest.rows_left() / 2;
            let part = longest.part.end..end;
            self.workers[idle].assign(at, part);
        }
    }
}

impl Sharing {
    /// Into how many parts a job is cut that has work enough for `most`.
    fn parts(self, most: u64) -> usize {
        if most < 2 {
            return 1;
        }
        let threads = self.threads.or_else(|| thread::available_parallelism().ok());
        threads.map_or(1, NonZero::get).min(most.min(MOST_THREADS) as usize)
    }
}
