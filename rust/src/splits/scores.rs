//! The stream of scores.

use std::ops::Range;

use bytemuck::cast_slice_mut;

use super::gains::{AnyGains, Gains};
use super::kernel::{self, Job};
use super::number::{Total, anchor};
use super::{Number, Rows, Splits, Weights, across};
use crate::{Backend, Error};

/// Rows are made about this many numbers at a time, which the nearest cache holds.
const PORTION: usize = 1 << 12;

/// The scores of some [`Splits`], in their order.
pub struct Scores {
    weights: Weights,
    walk: Walk,
    /// The scores of the next row to be made, and rows that have been made. Both are lanes of the
    /// type that the weights have, in storage that suits any.
    totals: Vec<i64>,
    made: Vec<i64>,
    /// The splits in `made` that are still to be given.
    waiting: Range<usize>,
    remaining: u64,
}

/// All that the kernel needs and that does not depend on the type of a lane.
struct Walk {
    backend: Backend,
    rows: Rows,
    /// The flips that left the rows made last.
    pairs: Vec<[u8; 2]>,
    /// The anchor of each number in `made`.
    anchors: Vec<f64>,
}

macro_rules! with_gains {
    ($weights:expr, $gains:ident => $body:expr) => {
        match &*$weights.gains {
            AnyGains::I16($gains) => $body,
            AnyGains::I32($gains) => $body,
            AnyGains::I64($gains) => $body,
        }
    };
}

impl Scores {
    /// The scores of `splits` under `weights`, which must be for as many items.
    pub fn new(splits: &Splits, weights: &Weights, backend: Backend) -> Result<Self, Error> {
        if splits.items != weights.items {
            return Err(Error::Weights("the weights are for another number of items"));
        }
        let width = splits.lanes() * weights.columns();
        let room = width.max(PORTION) + 32;
        let anchors = weights.columns.iter().map(anchor).cycle().take(room).collect();
        let walk = Walk { backend, rows: Rows::new(splits, backend), pairs: Vec::new(), anchors };
        let (totals, made, remaining) = (vec![0; width + 32], vec![0; room], splits.size);
        let mut scores =
            Self { weights: weights.clone(), walk, totals, made, waiting: 0..0, remaining };
        scores.enter_row(splits.lane);
        Ok(scores)
    }

    /// What the scores are made of.
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// How many splits are still to come.
    #[inline]
    pub fn remaining(&self) -> u64 {
        self.remaining
    }

    /// Those splits.
    pub fn rest(&self) -> Splits {
        let (lanes, pairs) = (self.lanes(), &self.walk.pairs);
        let ahead = self.waiting.len().div_ceil(lanes);
        let row = across(self.walk.rows.row, &pairs[pairs.len() - ahead..]);
        Splits {
            items: self.weights.items,
            row,
            lane: self.waiting.start % lanes,
            size: self.remaining,
        }
    }

    /// Writes the next scores to `out`, a number for each column, and returns for how many splits:
    /// fewer than it holds only at the end. It is an error unless the weights [`fit`](Weights::fit).
    pub fn fill<O: Number>(&mut self, out: &mut [O]) -> Result<usize, Error> {
        if !self.weights.fit::<O>() {
            return Err(Error::Weights("this type might not hold every score exactly"));
        }
        Ok(self.fill_fitting(out))
    }

    /// Passes over `count` splits, or to the end, without scoring the rows between.
    pub fn skip(&mut self, count: u64) {
        let (count, lanes) = (count.min(self.remaining), self.lanes() as u64);
        self.remaining -= count;
        match count.checked_sub(self.waiting.len() as u64) {
            None | Some(0) => self.waiting.start += count as usize,
            Some(further) => {
                self.walk.rows.skip(further / lanes);
                self.enter_row((further % lanes) as usize);
            }
        }
    }

    /// Uses up the scores, and says how many came before the first least. They must have one column.
    pub fn argmin(&mut self) -> Result<u64, Error> {
        Ok(self.extreme(u64::MAX, false)?.1)
    }

    /// The same for the first greatest.
    pub fn argmax(&mut self) -> Result<u64, Error> {
        Ok(self.extreme(u64::MAX, true)?.1)
    }

    /// Of the next `count` scores, the first extreme one: a key that is less the more extreme it is,
    /// and how many came before it.
    pub(crate) fn extreme(&mut self, count: u64, greatest: bool) -> Result<(i64, u64), Error> {
        if self.weights.columns() > 1 {
            return Err(Error::Weights("scores of several columns have no order"));
        }
        // An exclusive or turns the order round, and puts masks in the order of signed numbers.
        let wide_masks = self.weights.unsigned && matches!(*self.weights.gains, AnyGains::I64(_));
        let key = -i64::from(greatest) ^ if wide_masks { i64::MIN } else { 0 };
        let (count, mut done, mut best) = (count.min(self.remaining), 0, None);
        while done < count {
            let taken = self.take_made(usize::try_from(count - done).unwrap_or(usize::MAX));
            let (made, bar, backend) =
                (&mut self.made, best.map(|(bar, _)| bar), self.walk.backend);
            let found = with_gains!(self.weights, gains => {
                least_below(&lanes_of(gains, made)[taken.clone()], key, bar, backend)
            });
            best = found.map(|(least, at)| (least, done + at as u64)).or(best);
            done += taken.len() as u64;
        }
        best.ok_or(Error::Weights("there are no splits left to choose from"))
    }

    /// [`Self::fill`] for a type that is known to fit.
    pub(crate) fn fill_fitting<O: Number>(&mut self, out: &mut [O]) -> usize {
        let (lanes, columns) = (self.lanes(), self.weights.columns());
        let count = self.remaining.min((out.len() / columns) as u64) as usize;
        let mut out = &mut out[..count * columns];
        while !out.is_empty() {
            let rows = (out.len().saturating_sub(32) / (lanes * columns)).min(self.portion());
            // Only the usual types have kernels of their own.
            let written = if size_of::<O>() == 8 && self.waiting.is_empty() && rows > 0 {
                let (walk, totals) = (&mut self.walk, &mut self.totals);
                with_gains!(self.weights, gains => if O::FLOAT {
                    walk.make::<_, f64>(gains, totals, rows, cast_slice_mut(out))
                } else {
                    walk.make::<_, i64>(gains, totals, rows, cast_slice_mut(out))
                });
                self.remaining -= (rows * lanes) as u64;
                rows * lanes
            } else {
                let taken = self.take_made(out.len() / columns);
                let (numbers, Walk { anchors, backend, .. }) =
                    (taken.start * columns..taken.end * columns, &self.walk);
                with_gains!(self.weights, gains => {
                    convert(&lanes_of(gains, &mut self.made)[numbers], anchors, out, *backend)
                });
                taken.len()
            };
            out = &mut out[written * columns..];
        }
        count
    }

    /// Gives up to `most` splits in `made`, which is filled again if none waits there.
    fn take_made(&mut self, most: usize) -> Range<usize> {
        if self.waiting.is_empty() {
            self.make(most.div_ceil(self.lanes()).min(self.portion()));
        }
        let taken = self.waiting.start..self.waiting.start + most.min(self.waiting.len());
        self.waiting.start = taken.end;
        self.remaining -= taken.len() as u64;
        taken
    }

    fn make(&mut self, rows: usize) {
        let (walk, totals, made) = (&mut self.walk, &mut self.totals, &mut self.made);
        with_gains!(self.weights, gains => walk.make(gains, totals, rows, lanes_of(gains, made)));
        self.waiting = 0..rows * self.lanes();
    }

    /// Goes on from this lane of the row at which the walk stands.
    fn enter_row(&mut self, lane: usize) {
        with_gains!(self.weights, gains => {
            let scores = gains.scores(self.walk.rows.row);
            lanes_of(gains, &mut self.totals)[..scores.len()].copy_from_slice(&scores);
        });
        self.make(1);
        self.waiting.start = lane;
    }

    fn lanes(&self) -> usize {
        (self.weights.items - 1) | 1
    }

    /// The most rows that are made at a time.
    fn portion(&self) -> usize {
        (PORTION / (self.lanes() * self.weights.columns())).max(1)
    }
}

impl Walk {
    fn make<T: Total, O: Number>(
        &mut self,
        gains: &Gains<T>,
        totals: &mut [i64],
        rows: usize,
        out: &mut [O],
    ) {
        self.pairs.resize(rows, [0; 2]);
        self.rows.fill(&mut self.pairs);
        let (scores, anchors, pairs) = (lanes_of(gains, totals), &self.anchors, &self.pairs);
        let job = Job { gains, scores, anchors, row: self.rows.row, pairs };
        // SAFETY: these are flips of the cycle that has as many lanes as the gains.
        self.rows.row = unsafe { kernel::score(job, out, self.backend) };
    }
}

fn lanes_of<'a, T: Total>(_: &Gains<T>, storage: &'a mut [i64]) -> &'a mut [T] {
    cast_slice_mut(storage)
}

fn convert<T: Total, O: Number>(totals: &[T], anchors: &[f64], out: &mut [O], backend: Backend) {
    backend.run(
        #[inline(always)]
        || {
            for ((out, &total), &anchor) in out.iter_mut().zip(totals).zip(anchors) {
                *out = O::from_units(total.into(), anchor);
            }
        },
    );
}

/// The least of the totals under an exclusive or with `key`, and its first place, if it beats `bar`.
fn least_below<T: Total>(
    totals: &[T],
    key: i64,
    bar: Option<i64>,
    backend: Backend,
) -> Option<(i64, usize)> {
    let key = T::from_units(key, 0.0);
    let least = backend.run(
        #[inline(always)]
        || totals.iter().fold(totals[0].xor(key), |least, total| least.min(total.xor(key))),
    );
    if bar.is_some_and(|bar| least.into() >= bar) {
        return None;
    }
    Some((least.into(), totals.iter().position(|total| total.xor(key) == least)?))
}
