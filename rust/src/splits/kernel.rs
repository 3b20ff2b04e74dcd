//! Rows of scores, each from the one before.
//!
//! The totals of a row are cut into *strips* of a few vectors, which stay in registers while they
//! run down the rows. [`run_down`] is that loop, for every back end, type of lane and [`Sink`].

use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::cast;

use super::gains::{ENTRIES, Gains};
use super::number::{Total, Width, with_total};
use super::rows::Portion;
use super::sinks::{Gap, Place, STRIP, Sink, Store};
use super::terms::Kind;
use super::vector::{Block, VECTOR, Vector, with_vector};
use crate::Backend;

/// No row has all its bits set.
const NO_ROW: u64 = u64::MAX;

/// The totals of each plane, as they go through the rows.
pub struct Kernel {
    gains: Arc<Gains>,
    backend: Backend,
    /// A lane holds its score less this.
    origin: i64,
    totals: Vec<Block>,
    /// The row at which each plane stands. A plane that has been left out catches up when it is used.
    rows: Vec<u64>,
}

/// Where rows are written, and as what.
pub struct Output<'a> {
    /// Room for the rows, and for the rest of the last row's last vector.
    pub bytes: &'a mut [u8],
    /// The numbers from one row to the next.
    pub pitch: usize,
    /// No narrower than the lanes.
    pub width: Width,
    /// To write `f64`, the anchor of each number in a row's vectors.
    pub anchors: Option<&'a [f64]>,
}

/// Some vectors of a row: neighbours in one plane, or the same lanes in neighbouring planes.
pub struct Strip<'a> {
    gains: &'a Gains,
    portion: &'a Portion,
    /// In bytes: where the first vector's gains begin in the table, and how far on the next one's do.
    table: usize,
    table_step: usize,
    /// The first vector's totals, and how far on the next one's are.
    totals: &'a mut [Block],
    totals_step: usize,
    length: usize,
}

impl Kernel {
    pub fn new(gains: Arc<Gains>, origin: i64, backend: Backend) -> Self {
        let totals = vec![Block::ZERO; gains.planes * gains.vectors()];
        Self { rows: vec![NO_ROW; gains.planes], gains, backend, origin, totals }
    }

    pub fn gains(&self) -> &Gains {
        &self.gains
    }

    pub fn set_origin(&mut self, origin: i64) {
        if origin != self.origin {
            self.origin = origin;
            self.rows.fill(NO_ROW);
        }
    }

    /// Writes the sums or cuts of one plane.
    pub fn store(&mut self, plane: usize, portion: &Portion, out: Output) {
        self.enter(plane..plane + 1, portion);
        let Output { bytes, pitch, width, anchors } = out;
        let (vectors, per_vector) = (self.gains.vectors(), self.gains.per_vector());
        let end = portion.len().saturating_sub(1) * pitch + vectors * per_vector;
        assert!(width >= self.gains.width && bytes.len() >= end * width.bytes());
        assert!(anchors.is_none_or(|anchors| anchors.len() >= vectors * per_vector));

        // The last strip goes first, so that what it writes past the end of a row is overwritten.
        for part in strips(0..vectors).rev() {
            let place = Place {
                out: bytes[part.start * per_vector * width.bytes()..].as_mut_ptr(),
                pitch: pitch * width.bytes(),
                anchors: anchors.map(|anchors| anchors[part.start * per_vector..].as_ptr()),
            };
            let (backend, strip) = (self.backend, self.strip(plane..plane + 1, part, portion));
            // SAFETY: the assertions show that there is room.
            with_vector!(backend, V => unsafe { strip.store::<V>(place, width) });
        }
    }

    /// Writes the greatest absolute value over the first planes, in rows of whole vectors.
    pub fn fold(&mut self, planes: usize, portion: &Portion, out: &mut [Block]) {
        self.enter(0..planes, portion);
        let (backend, width, vectors) = (self.backend, self.gains.width, self.gains.vectors());
        assert!(self.gains.kind == Kind::Gaps && out.len() >= portion.len().max(1) * vectors);

        for part in strips(0..planes) {
            for vector in 0..vectors {
                let out = out[vector..].as_mut_ptr();
                let sink = Gap { out, pitch: vectors, is_first: part.start == 0 };
                let strip = self.strip(part.clone(), vector..vector + 1, portion);
                with_vector!(backend, V => with_total!(width, T => {
                    // SAFETY: the assertion shows that these are no cuts, and that there is room.
                    unsafe { strip.run::<V, T, _, false>(sink) };
                }));
            }
        }
    }

    /// Brings these planes to the first row of a portion. Each of their vectors is then to be run
    /// through it once.
    pub fn enter(&mut self, planes: Range<usize>, portion: &Portion) {
        let vectors = self.gains.vectors();
        for plane in planes {
            if self.rows[plane] != portion.first() {
                let totals = &mut self.totals[plane * vectors..][..vectors];
                self.gains.score_row(plane, portion.first(), self.origin, totals);
            }
            self.rows[plane] = portion.next();
        }
    }

    /// One of the two ranges has just one member.
    pub fn strip<'a>(
        &'a mut self,
        planes: Range<usize>,
        vectors: Range<usize>,
        portion: &'a Portion,
    ) -> Strip<'a> {
        let (gains, in_a_plane) = (&*self.gains, self.gains.vectors());
        assert!(portion.lanes() == gains.lanes && planes.len().min(vectors.len()) == 1);
        assert!(planes.end <= gains.planes && vectors.end <= in_a_plane);
        let (table_step, totals_step) =
            if planes.len() == 1 { (VECTOR, 1) } else { (gains.entry, in_a_plane) };
        Strip {
            gains,
            portion,
            table: planes.start * gains.entry + vectors.start * VECTOR,
            table_step,
            totals: &mut self.totals[planes.start * in_a_plane + vectors.start..],
            totals_step,
            length: planes.len() * vectors.len(),
        }
    }
}

/// As few strips as can be, of about equal lengths.
fn strips(all: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let count = all.len().div_ceil(STRIP);
    let start = move |strip: usize| all.start + all.len() * strip / count;
    (0..count).map(move |strip| start(strip)..start(strip + 1))
}

impl Strip<'_> {
    /// # Safety
    /// The place has room for all rows of the strip, as numbers of this width.
    unsafe fn store<V: Vector>(self, place: Place, width: Width) {
        macro_rules! by_types {
            ($($lane:ident $total:ty => $written:ident $number:ty),*) => {
                match (self.gains.width, width, self.gains.kind) {
                    $(
                        (Width::$lane, Width::$written, Kind::Cuts) => {
                            self.run::<V, $total, _, true>(Store::<$number>(place, PhantomData));
                        }
                        (Width::$lane, Width::$written, _) => {
                            self.run::<V, $total, _, false>(Store::<$number>(place, PhantomData));
                        }
                    )*
                    _ => unreachable!("lanes are never narrowed"),
                }
            };
        }
        // SAFETY: the caller's promise, and the types are those of the gains.
        unsafe {
            by_types!(
                I16 i16 => I16 i16, I16 i16 => I32 i32, I16 i16 => I64 i64,
                I32 i32 => I32 i32, I32 i32 => I64 i64, I64 i64 => I64 i64
            );
        }
    }

    /// Gives the sink the totals in each row of the portion, and leaves those of the next row.
    ///
    /// # Safety
    /// The gains have lanes of `T`, and are those of cuts just if `CUTS`. A strip of cuts in lanes of
    /// 16 bits is a whole row. The sink has room for all rows of the strip.
    pub unsafe fn run<V: Vector, T: Total, S: Sink, const CUTS: bool>(self, sink: S) -> S {
        macro_rules! by_length {
            ($($length:literal)*) => {
                match self.length {
                    $($length if const { $length <= S::LONGEST } => V::run(
                        #[inline(always)]
                        // SAFETY: the caller's promise.
                        move || unsafe { run_down::<V, T, S, CUTS, $length>(self, sink) },
                    ),)*
                    _ => unreachable!("a strip is short"),
                }
            };
        }
        by_length!(1 2 3 4 5 6 7)
    }
}

/// # Safety
/// That of [`Strip::run`].
#[inline(always)]
unsafe fn run_down<V: Vector, T: Total, S: Sink, const CUTS: bool, const LENGTH: usize>(
    strip: Strip,
    mut sink: S,
) -> S {
    let Gains { lanes, mask_bytes, pitch, entry, .. } = *strip.gains;
    let (pitch, step) = if CUTS { (size_of::<T>(), VECTOR) } else { (pitch, strip.table_step) };
    // Where a strip is a whole row of cuts, its length tells these sizes, and the compiler unrolls
    // the loop over the bytes.
    let (entry, mask_bytes) = match size_of::<T>() {
        2 => (2 * LENGTH * VECTOR, mask_bytes.max(2 * LENGTH - 2).min(2 * LENGTH)),
        _ => (entry, mask_bytes),
    };
    // Flips count from 1.
    let table = strip.gains.table.as_ptr().wrapping_byte_add(strip.table).wrapping_byte_sub(pitch);
    let (mut tables, mut totals) = ([table; LENGTH], [V::zeroed(); LENGTH]);
    for i in 0..LENGTH {
        tables[i] = table.wrapping_byte_add(i * step);
        totals[i] = cast(strip.totals[i * strip.totals_step]);
    }

    // Bit p is position p, so the mask that a flip sees begins at bit 1.
    let mut row = strip.portion.first() << 1;
    for &[joins, leaves] in strip.portion.pairs() {
        let (joins, leaves) = (usize::from(joins), usize::from(leaves));
        let (won, lost) = (joins * pitch, leaves * pitch);
        // SAFETY: the caller's promise. A slice begins at a flip that the portion vouches for, and
        // its entry has room for whole vectors from there.
        unsafe {
            sink.take::<V, T>(&totals);
            if CUTS {
                row ^= 1 << leaves;
                // Bits past the last lane mean nothing to the table, so they need no clearing.
                let seen = |flip: usize| row >> flip | row << (lanes - flip);
                let (by_won, by_lost) = (seen(joins), seen(leaves));
                for byte in 0..mask_bytes {
                    let value = |seen: u64| usize::from((seen >> (8 * byte + 1)) as u8);
                    let at = |seen: u64| (byte * ENTRIES + value(seen)) * entry;
                    exchange::<V, T>(&mut totals, &tables, won + at(by_won), lost + at(by_lost));
                }
                row ^= 1 << joins;
            } else {
                exchange::<V, T>(&mut totals, &tables, won, lost);
            }
        }
    }

    for (i, &total) in totals.iter().enumerate() {
        strip.totals[i * strip.totals_step] = cast(total);
    }
    sink
}

/// # Safety
/// A vector can be read `won` and `lost` bytes after each pointer.
#[inline(always)]
unsafe fn exchange<V: Vector, T: Total>(
    totals: &mut [V],
    tables: &[*const Block],
    won: usize,
    lost: usize,
) {
    for i in 0..totals.len() {
        // SAFETY: the caller's promise.
        let read =
            |at: usize| unsafe { tables[i].wrapping_byte_add(at).cast::<V>().read_unaligned() };
        totals[i] = totals[i].plus::<T>(read(won).minus::<T>(read(lost)));
    }
}
