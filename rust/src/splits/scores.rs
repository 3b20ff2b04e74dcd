//! The stream of scores, and the questions that use it up.

use std::num::NonZero;

use bytemuck::cast_slice_mut;

use super::number::{Form, Score};
use super::search::{LEAST_PART, Question, Search, Sharing};
use super::writer::Writer;
use super::{Number, Splits, Weights};
use crate::{Backend, Error};

/// The scores of some [`Splits`], in their order.
///
/// [`argmin`](Self::argmin), [`argmax`](Self::argmax), [`count`](Self::count),
/// [`nsmallest`](Self::nsmallest) and [`nlargest`](Self::nlargest) use up the scores, which must
/// have one column. They share a large job among threads, and give the same answer on any number.
pub struct Scores {
    weights: Weights,
    backend: Backend,
    threads: Option<NonZero<usize>>,
    writer: Writer,
    remaining: u64,
}

impl Scores {
    /// The scores of `splits` under `weights`, which must be for as many items.
    pub fn new(splits: &Splits, weights: &Weights, backend: Backend) -> Result<Self, Error> {
        if splits.items != weights.terms.items {
            return Err(Error::Weights("the weights are for another number of items"));
        }
        let (writer, remaining) = (Writer::new(splits, weights, 1, backend), splits.size);
        Ok(Self { weights: weights.clone(), backend, threads: None, writer, remaining })
    }

    /// Sets the most threads that a count or a search takes, the caller's included. The default is
    /// the number of cores that the process may use.
    pub fn with_threads(self, threads: NonZero<usize>) -> Self {
        Self { threads: Some(threads), ..self }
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
        let (row, lane) = self.writer.place();
        Splits { items: self.weights.terms.items, row, lane, size: self.remaining }
    }

    /// Writes the next scores to `out`, a number for each column, and returns for how many splits:
    /// fewer than it holds only at the end. It is an error unless the weights [`fit`](Weights::fit).
    pub fn fill<O: Number>(&mut self, out: &mut [O]) -> Result<usize, Error> {
        self.check_fit::<O>()?;
        Ok(self.write(cast_slice_mut(out), Form::of::<O>(), false))
    }

    /// Passes over `count` splits, or to the end, without scoring the rows between.
    pub fn skip(&mut self, count: u64) {
        let count = count.min(self.remaining);
        self.writer.skip(count);
        self.remaining -= count;
    }

    /// How many scores come before the first least. It is an error if none is left.
    pub fn argmin(&mut self) -> Result<u64, Error> {
        self.extreme(false)
    }

    /// The same for the first greatest.
    pub fn argmax(&mut self) -> Result<u64, Error> {
        self.extreme(true)
    }

    /// How many scores lie within these bounds, which are included.
    ///
    /// Whole numbers are compared exactly. A float score of k terms ties with a bound, and so counts,
    /// if it is within k·T·2⁻⁵⁰ of it, which is twice the error bound of a [`Weight`](super::Weight).
    /// [`Weights::with_precision`] puts a greater epsilon in the place of 2⁻⁵⁰.
    ///
    /// ```
    /// # use middlelevels::{Backend, splits::{Scores, Splits, Weights}};
    /// let (splits, weights) = (Splits::new(4)?, Weights::sums(4, &[0.1; 4])?);
    /// let mut sums = Scores::new(&splits, &weights, Backend::detect())?;
    /// assert_eq!(sums.count(Some(0.1 + 0.1), None)?, 3);
    /// # Ok::<(), middlelevels::Error>(())
    /// ```
    pub fn count<B: Number>(
        &mut self,
        at_least: Option<B>,
        at_most: Option<B>,
    ) -> Result<u64, Error> {
        let (at_least, at_most) = (at_least.map(Score::to_limit), at_most.map(Score::to_limit));
        Ok(self.answer(Question::Count { at_least, at_most })?.count())
    }

    /// The `k` least scores, or all if fewer remain: how many scores come before each, and the
    /// scores themselves. The least is first, and equal scores come in their order.
    ///
    /// It is an error unless the weights [`fit`](Weights::fit), or if memory for `k` is refused.
    pub fn nsmallest<O: Number>(&mut self, k: usize) -> Result<(Vec<u64>, Vec<O>), Error> {
        self.best(k, false)
    }

    /// The same for the `k` greatest, with the greatest first.
    pub fn nlargest<O: Number>(&mut self, k: usize) -> Result<(Vec<u64>, Vec<O>), Error> {
        self.best(k, true)
    }

    /// [`Self::fill`] for a type that is known to fit. `by_columns` gives each column an equal share
    /// of `out`, and writes to the front of each.
    pub(crate) fn write(&mut self, out: &mut [u8], form: Form, by_columns: bool) -> usize {
        let columns = self.weights.columns();
        self.use_tracks(if by_columns { columns } else { 1 });
        let count = self.remaining.min((out.len() / (columns * form.bytes)) as u64);
        self.writer.write(count as usize, out, form);
        self.remaining -= count;
        count as usize
    }

    /// [`Self::write`] for exactly one split, which must remain.
    #[cfg(feature = "python")]
    #[inline(always)]
    pub(crate) fn write_one<O: Number>(&mut self, out: &mut [O]) {
        self.use_tracks(1);
        self.writer.write_one(out);
        self.remaining -= 1;
    }

    #[inline(always)]
    fn use_tracks(&mut self, tracks: usize) {
        if tracks != self.writer.tracks() {
            self.writer = Writer::new(&self.rest(), &self.weights, tracks, self.backend);
        }
    }

    /// Goes on with other splits of the same items.
    pub(crate) fn move_to(&mut self, splits: &Splits) {
        self.writer = Writer::new(splits, &self.weights, 1, self.backend);
        self.remaining = splits.size;
    }

    /// Begins a search through the rest, and stays where it is.
    pub(crate) fn search(&self, question: Question, sharing: Sharing) -> Result<Search, Error> {
        Search::new(self.rest(), &self.weights, self.backend, question, sharing)
    }

    fn answer(&mut self, question: Question) -> Result<Search, Error> {
        let sharing = Sharing { threads: self.threads, least_part: LEAST_PART };
        let mut search = self.search(question, sharing)?;
        while !search.advance() {}
        self.move_to(&search.end());
        Ok(search)
    }

    fn extreme(&mut self, greatest: bool) -> Result<u64, Error> {
        let found = self.answer(Question::Best { count: 1, greatest })?.pop::<i64>();
        let (_, position, _) =
            found.ok_or(Error::Weights("there are no splits left to choose from"))?;
        Ok(position)
    }

    fn best<O: Number>(&mut self, k: usize, greatest: bool) -> Result<(Vec<u64>, Vec<O>), Error> {
        self.check_fit::<O>()?;
        let count = self.remaining.min(k as u64) as usize;
        let mut search = self.answer(Question::Best { count, greatest })?;
        let (mut positions, mut scores) = (vec![0; count], bytemuck::zeroed_vec(count));
        while let Some((rank, position, score)) = search.pop() {
            (positions[rank], scores[rank]) = (position, score);
        }
        Ok((positions, scores))
    }

    fn check_fit<O: Number>(&self) -> Result<(), Error> {
        match self.weights.fit::<O>() {
            true => Ok(()),
            false => Err(Error::Weights("this type might not hold every score exactly")),
        }
    }
}
