//! Scores written to arrays, of any type and from any place in a row.

use std::ops::Range;
use std::sync::Arc;

use bytemuck::{cast_slice, cast_slice_mut};

use super::gains::Gains;
use super::grid::Column;
use super::kernel::{Kernel, Output};
use super::number::{Form, Number, Total, Width, with_total};
use super::rows::{Rows, across};
use super::terms::Kind;
use super::vector::{Block, VECTOR};
use super::{Splits, Weights};
use crate::Backend;

/// Rows are kept about this many numbers at a time, which the nearest cache holds.
const PORTION: usize = 1 << 12;

/// No vector has more lanes than this, so the kernel writes fewer numbers past a row.
const OVERRUN: usize = VECTOR / size_of::<i16>();

/// The kernel writes whole rows to the caller's array if it can. The rest are kept in lanes first.
///
/// An array has one *track*, with the columns of each split side by side, or one for each column.
pub struct Writer {
    kernel: Kernel,
    rows: Rows,
    backend: Backend,
    tracks: usize,
    /// The numbers that a split has in a track.
    columns: usize,
    /// The rows that are kept: for each track, `track_blocks` of them.
    kept: Vec<Block>,
    track_blocks: usize,
    /// The splits in `kept` that are still to be given.
    waiting: Range<usize>,
    /// For each track, the anchors of as many numbers as it keeps.
    anchors: Vec<f64>,
    /// The most rows that are kept.
    portion: usize,
}

impl Writer {
    /// Only sums can have several tracks.
    pub fn new(splits: &Splits, weights: &Weights, tracks: usize, backend: Backend) -> Self {
        let gains = match tracks {
            1 => Arc::clone(&weights.gains),
            _ => Arc::new(Gains::of_totals(&weights.terms, weights.gains.width, tracks)),
        };
        let (lanes, columns) = (splits.lanes(), weights.columns() / tracks);
        let portion = (PORTION / (lanes * weights.columns())).max(1);
        let numbers = portion * lanes * columns + OVERRUN;
        let mut anchors = Vec::new();
        for track in weights.columns.chunks(columns) {
            let anchors_of_a_split: Vec<f64> = track.iter().map(Column::anchor).collect();
            anchors.extend_from_slice(&anchors_of_a_split.repeat(numbers.div_ceil(columns)));
        }
        let track_blocks = portion * gains.vectors() + 1;
        let mut writer = Self {
            kernel: Kernel::new(gains, 0, backend),
            rows: Rows::new(lanes, splits.row, backend),
            backend,
            tracks,
            columns,
            kept: vec![Block::ZERO; tracks * track_blocks],
            track_blocks,
            waiting: 0..0,
            anchors,
            portion,
        };
        writer.enter_row(splits.lane);
        writer
    }

    pub fn tracks(&self) -> usize {
        self.tracks
    }

    /// The row and the lane of the next split.
    pub fn place(&self) -> (u64, usize) {
        let pairs = self.rows.portion().pairs();
        let ahead = self.waiting.len().div_ceil(self.lanes());
        let row = across(self.rows.row(), &pairs[pairs.len() - ahead..], self.backend);
        (row, self.waiting.start % self.lanes())
    }

    /// Passes over `count` splits, without scoring the rows between.
    pub fn skip(&mut self, count: u64) {
        match count.checked_sub(self.waiting.len() as u64) {
            None | Some(0) => self.waiting.start += count as usize,
            Some(further) => {
                let lanes = self.lanes() as u64;
                self.rows.skip(further / lanes);
                self.enter_row((further % lanes) as usize);
            }
        }
    }

    /// Writes the next `count` scores to the front of each track. The tracks share `out` equally.
    pub fn write(&mut self, count: usize, out: &mut [u8], form: Form) {
        let (track_bytes, mut done) = (out.len() / self.tracks, 0);
        while done < count {
            let start = done * self.columns * form.bytes;
            let tracks = out.chunks_exact_mut(track_bytes).map(|track| &mut track[start..]);
            done += match self.direct(count - done, form) {
                Some((rows, width)) => self.write_rows(rows, tracks, width, form.float),
                None => self.write_kept(count - done, tracks, form),
            };
        }
    }

    /// Writes the next score of a single track. A loop over scores spends most of its time here, so
    /// this leaves out the divisions and choices that `write` needs.
    #[cfg(feature = "python")]
    #[inline(always)]
    pub fn write_one<O: Number>(&mut self, out: &mut [O]) {
        if self.waiting.is_empty() {
            self.keep(self.portion);
        }
        let first = self.waiting.start * self.columns;
        with_total!(self.kernel.gains().width, T => {
            convert_to::<T, O>(&cast_slice(&self.kept)[first..], &self.anchors, out);
        });
        self.waiting.start += 1;
    }

    /// How many rows of the next `count` splits the kernel can write by itself, and as what.
    fn direct(&self, count: usize, form: Form) -> Option<(usize, Width)> {
        let gains = self.kernel.gains();
        if !self.waiting.is_empty() || gains.kind == Kind::Gaps {
            return None;
        }
        let width = Width::of_bytes(form.bytes).filter(|&width| width >= gains.width)?;
        let rows = (count * self.columns).saturating_sub(OVERRUN) / gains.numbers();
        // The strips of a row are written in turn, so the rows should stay in the nearest cache.
        let rows = rows.min(self.portion * self.tracks);
        (rows > 0 && (width == Width::I64 || !form.float)).then_some((rows, width))
    }

    fn write_rows<'a>(
        &mut self,
        rows: usize,
        tracks: impl Iterator<Item = &'a mut [u8]>,
        width: Width,
        float: bool,
    ) -> usize {
        let (pitch, portion) = (self.kernel.gains().numbers(), self.rows.take(rows));
        let anchors = self.anchors.chunks_exact(self.anchors.len() / self.tracks);
        for (plane, (bytes, anchors)) in tracks.zip(anchors).enumerate() {
            let anchors = float.then_some(anchors);
            self.kernel.store(plane, portion, Output { bytes, pitch, width, anchors });
        }
        rows * self.lanes()
    }

    /// Writes up to `most` of the splits that are kept, after making more if none waits.
    fn write_kept<'a>(
        &mut self,
        most: usize,
        tracks: impl Iterator<Item = &'a mut [u8]>,
        form: Form,
    ) -> usize {
        if self.waiting.is_empty() {
            self.keep(most.div_ceil(self.lanes()).min(self.portion));
        }
        let count = most.min(self.waiting.len());
        let numbers =
            self.waiting.start * self.columns..(self.waiting.start + count) * self.columns;
        let track_anchors = self.anchors.len() / self.tracks;
        for (track, out) in tracks.enumerate() {
            let kept = &self.kept[track * self.track_blocks..];
            let anchors = &self.anchors[track * track_anchors..];
            with_total!(self.kernel.gains().width, T => {
                convert::<T>(&cast_slice(kept)[numbers.clone()], anchors, out, form);
            });
        }
        self.waiting.start += count;
        count
    }

    fn keep(&mut self, rows: usize) {
        let (gains, portion) = (self.kernel.gains(), self.rows.take(rows));
        let (pitch, width, padded) = (gains.numbers(), gains.width, gains.vectors() * VECTOR);
        if gains.kind == Kind::Gaps {
            self.kernel.fold(gains.planes, portion, &mut self.kept);
            let (bytes, length) = (cast_slice_mut::<_, u8>(&mut self.kept), pitch * width.bytes());
            for row in 1..rows {
                bytes.copy_within(row * padded..row * padded + length, row * length);
            }
        } else {
            for (plane, kept) in self.kept.chunks_exact_mut(self.track_blocks).enumerate() {
                let bytes = cast_slice_mut(kept);
                self.kernel.store(plane, portion, Output { bytes, pitch, width, anchors: None });
            }
        }
        self.waiting = 0..rows * self.lanes();
    }

    /// Goes on from this lane of the row at which the walk stands.
    fn enter_row(&mut self, lane: usize) {
        self.keep(1);
        self.waiting.start = lane;
    }

    fn lanes(&self) -> usize {
        self.kernel.gains().lanes
    }
}

/// Writes the totals to the front of `out`.
fn convert<T: Total>(totals: &[T], anchors: &[f64], out: &mut [u8], form: Form) {
    fn to<T: Total, O: Number>(totals: &[T], anchors: &[f64], out: &mut [u8]) {
        convert_to::<T, O>(totals, anchors, cast_slice_mut(out));
    }
    match (form.float, form.bytes) {
        (false, 1) => to::<T, i8>(totals, anchors, out),
        (false, 2) => to::<T, i16>(totals, anchors, out),
        (false, 4) => to::<T, i32>(totals, anchors, out),
        (false, _) => to::<T, i64>(totals, anchors, out),
        (true, 4) => to::<T, f32>(totals, anchors, out),
        (true, _) => to::<T, f64>(totals, anchors, out),
    }
}

#[inline(always)]
fn convert_to<T: Total, O: Number>(totals: &[T], anchors: &[f64], out: &mut [O]) {
    for ((out, &total), &anchor) in out.iter_mut().zip(totals).zip(anchors) {
        *out = O::from_units(total.into(), anchor);
    }
}
