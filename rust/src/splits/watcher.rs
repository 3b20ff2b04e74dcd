//! Counting and listing the scores of a portion that lie in an interval, without leaving the lanes.

use std::sync::Arc;

use bytemuck::{cast, cast_slice, cast_slice_mut};

use super::gains::Gains;
use super::interval::Interval;
use super::kernel::{Kernel, Output};
use super::number::{Total, Width, with_total};
use super::rows::Portion;
use super::sinks::{Count, Greatest, Hit, Hits, LONG_STRIP, List, Sink, Test};
use super::terms::Kind;
use super::vector::{Block, Vector, splat, with_vector};
use crate::Backend;

/// A split of a portion.
#[derive(Clone, Copy)]
pub struct Cell {
    pub row: usize,
    pub lane: usize,
}

/// What is looked for.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// The numbers in this interval are counted.
    pub counted: Interval,
    /// The other numbers in this one, which covers it, are listed.
    pub listed: Interval,
    /// The look is given up if it lists more than this many.
    pub most: usize,
}

pub struct Watcher {
    kernel: Kernel,
    origin: i64,
    backend: Backend,
    /// The numbers of the portion, in rows of whole vectors, if they have been stored.
    sheet: Vec<Block>,
    hits: Vec<Hit>,
}

impl Watcher {
    /// A lane is to hold its score less `origin`.
    pub fn new(gains: Arc<Gains>, origin: i64, backend: Backend) -> Self {
        let kernel = Kernel::new(gains, origin, backend);
        Self { kernel, origin, backend, sheet: Vec::new(), hits: Vec::new() }
    }

    /// Scores a portion by its first planes. Lists the splits that are wanted and gives the count,
    /// unless there are too many to list.
    ///
    /// A search for the best looks at narrow lanes while they are in registers. For the rest, storing
    /// them first costs little, and saves compiling many more loops.
    pub fn look(
        &mut self,
        planes: usize,
        portion: &Portion,
        wanted: Wanted,
        list: &mut Vec<Cell>,
    ) -> Option<usize> {
        let Gains { kind, width, .. } = *self.kernel.gains();
        let is_search = width == Width::I16 && wanted.counted.is_empty();
        list.clear();
        match (kind, Test::new(wanted.listed, width)) {
            (_, None) => {}
            (Kind::Sums | Kind::Cuts, Some(listed)) if is_search => {
                self.list_rows(portion, listed, wanted.most, list);
            }
            (Kind::Gaps, _) if is_search && wanted.listed.low <= 0 && planes <= LONG_STRIP => {
                let most_gap = wanted.listed.within(width.range()).high as i64;
                self.list_small_gaps(planes, portion, most_gap, wanted.most, list);
            }
            _ => return self.store_and_look(planes, portion, wanted, list),
        }
        (list.len() <= wanted.most).then_some(0)
    }

    /// The same, and the numbers can be read afterwards.
    pub fn store_and_look(
        &mut self,
        planes: usize,
        portion: &Portion,
        wanted: Wanted,
        list: &mut Vec<Cell>,
    ) -> Option<usize> {
        list.clear();
        let Gains { width, lanes, .. } = *self.kernel.gains();
        let (vectors, per_vector) =
            (self.kernel.gains().vectors(), self.kernel.gains().per_vector());
        let Some(listed) = Test::new(wanted.listed, width) else { return Some(0) };
        let (counted, mut count) = (Test::new(wanted.counted, width), 0);
        self.store(planes, portion);
        for vector in 0..vectors {
            let (hits, sheet) = (self.room_for_hits(portion, 1), &self.sheet[vector..]);
            // SAFETY: there is room for a hit in each row.
            let hits = with_vector!(self.backend, V => with_total!(width, T => unsafe {
                if let Some(counted) = counted {
                    let sink = Count { counted, listed, uncounted: Block::ZERO, hits };
                    let Count { uncounted, hits, .. } = replay::<V, T, _>(sheet, vectors, sink);
                    count += tally(uncounted, lanes - vector * per_vector, portion.len(), width);
                    hits
                } else {
                    replay::<V, T, _>(sheet, vectors, List { listed, hits }).hits
                }
            }));
            self.list(hits, vector, wanted.most, list);
        }
        (list.len() <= wanted.most).then_some(count)
    }

    /// A number that has been stored.
    pub fn get(&self, Cell { row, lane }: Cell) -> i64 {
        let gains = self.kernel.gains();
        let row = &self.sheet[row * gains.vectors()..];
        with_total!(gains.width, T => Into::<i64>::into(cast_slice::<_, T>(row)[lane]))
    }

    fn store(&mut self, planes: usize, portion: &Portion) {
        self.kernel.set_origin(self.origin);
        let gains = self.kernel.gains();
        self.sheet.resize(portion.len() * gains.vectors(), Block::ZERO);
        if gains.kind == Kind::Gaps {
            self.kernel.fold(planes, portion, &mut self.sheet);
        } else {
            let (width, pitch) = (gains.width, gains.vectors() * gains.per_vector());
            let bytes = cast_slice_mut(&mut self.sheet);
            self.kernel.store(0, portion, Output { bytes, pitch, width, anchors: None });
        }
    }

    /// For sums or cuts in lanes of 16 bits.
    fn list_rows(&mut self, portion: &Portion, listed: Test, most: usize, list: &mut Vec<Cell>) {
        let (kind, vectors) = (self.kernel.gains().kind, self.kernel.gains().vectors());
        let sink = List { listed, hits: self.room_for_hits(portion, vectors) };
        self.kernel.enter(0..1, portion);
        let strip = self.kernel.strip(0..1, 0..vectors, portion);
        // SAFETY: the strip is a whole row of such lanes, and there is room for a hit in each vector.
        let sink = with_vector!(self.backend, V => unsafe {
            match kind {
                Kind::Cuts => strip.run::<V, i16, _, true>(sink),
                _ => strip.run::<V, i16, _, false>(sink),
            }
        });
        self.list(sink.hits, 0, most, list);
    }

    /// For gaps in lanes of 16 bits. The differences are moved so that `-most_gap` is the least number
    /// of a lane. One that is too small then wraps round to the top, and no absolute value is needed.
    fn list_small_gaps(
        &mut self,
        planes: usize,
        portion: &Portion,
        most_gap: i64,
        most: usize,
        list: &mut Vec<Cell>,
    ) {
        if most_gap < 0 {
            return;
        }
        let origin = -most_gap - i64::from(i16::MIN);
        self.kernel.set_origin(origin);
        self.kernel.enter(0..planes, portion);
        let high = splat::<i16>(most_gap - origin);
        for vector in 0..self.kernel.gains().vectors() {
            let sink = Greatest { high, hits: self.room_for_hits(portion, 1) };
            let strip = self.kernel.strip(0..planes, vector..vector + 1, portion);
            let sink = with_vector!(self.backend, V => {
                // SAFETY: the lanes are as said, and there is room for a hit in each row.
                unsafe { strip.run::<V, i16, _, false>(sink) }
            });
            self.list(sink.hits, vector, most, list);
        }
    }

    fn room_for_hits(&mut self, portion: &Portion, vectors: usize) -> Hits {
        assert!(portion.len() <= i16::MAX as usize, "rows are counted in lanes");
        self.hits.resize(portion.len() * vectors, Hit::default());
        Hits { next: self.hits.as_mut_ptr(), row: 0 }
    }

    /// Lists the splits of a strip's hits, until there are more than `most`.
    fn list(&self, end: Hits, first_vector: usize, most: usize, list: &mut Vec<Cell>) {
        let gains = self.kernel.gains();
        let (width, per_vector) = (gains.width.bytes(), gains.per_vector());
        let count = (end.next.addr() - self.hits.as_ptr().addr()) / size_of::<Hit>();
        for &Hit { row, vector, mut bytes } in &self.hits[..count] {
            let first_lane = (first_vector + usize::from(vector)) * per_vector;
            while bytes != 0 {
                let byte = bytes.trailing_zeros() as usize;
                let lane = first_lane + (byte >> width.ilog2());
                // The lanes past the last repeat the first few.
                if lane < gains.lanes {
                    list.push(Cell { row: row.into(), lane });
                }
                bytes ^= ((1 << width) - 1) << byte;
            }
            if list.len() > most {
                return;
            }
        }
    }
}

/// Gives a sink one stored vector of each row.
///
/// # Safety
/// It has room for them.
unsafe fn replay<V: Vector, T: Total, S: Sink>(sheet: &[Block], pitch: usize, sink: S) -> S {
    V::run(
        #[inline(always)]
        move || {
            let (mut sink, mut at) = (sink, 0);
            while let Some(&block) = sheet.get(at) {
                // SAFETY: the caller's promise.
                unsafe { sink.take::<V, T>(&[cast(block)]) };
                at += pitch;
            }
            sink
        },
    )
}

/// How many numbers of so many rows a [`Count`] has counted in its first lanes.
fn tally(uncounted: Block, lanes: usize, rows: usize, width: Width) -> usize {
    with_total!(width, T => {
        let counted = |&uncounted: &T| rows - Into::<i64>::into(uncounted) as usize;
        cast_slice(&[uncounted]).iter().take(lanes).map(counted).sum()
    })
}
