//! Tables of what a score gains when a position joins the first half.
//!
//! Flip t of block 0 is flip t+j in lane j. Each *entry* of a table has the gains of all positions,
//! and then again, so the lanes of a flip are one slice of it, from t. It ends with whole vectors.
//!
//! A *plane* is a row of lanes that is added up by itself. Sums have one plane, with the columns of
//! each split side by side, or else a plane for each column, as gaps do. Each has one entry.
//!
//! A cut's gain depends on the rest of the half, which, seen from the position that moves, is the
//! same mask in every lane. Each value of each byte of that mask has an entry.

use bytemuck::{cast_slice, cast_slice_mut};

use super::number::{Total, Width, with_total};
use super::rows::turned;
use super::terms::{Kind, Terms};
use super::vector::{Block, VECTOR};

/// Aligned slices load about a fifth faster, so each gets a copy of its own if all of them together
/// take no more bytes than this. A larger table would lose as much in the cache.
const MOST_ALIGNED: usize = 1 << 16;

/// The values of a byte.
pub const ENTRIES: usize = 256;

pub struct Gains {
    pub kind: Kind,
    pub width: Width,
    pub lanes: usize,
    pub planes: usize,
    /// The numbers that a split has in one plane.
    pub columns: usize,
    /// The bytes of a cut's mask.
    pub mask_bytes: usize,
    /// The bytes from one position's slice to the next one's.
    pub pitch: usize,
    /// The bytes from one entry to the next.
    pub entry: usize,
    pub table: Vec<Block>,
    /// For each column of each plane, the score of the half without any position.
    empty: Vec<i64>,
}

impl Gains {
    pub fn new(terms: &Terms, width: Width) -> Self {
        match terms.kind {
            Kind::Sums => Self::of_totals(terms, width, 1),
            Kind::Gaps => Self::of_totals(terms, width, terms.columns),
            Kind::Cuts => with_total!(width, T => Self::of_cuts::<T>(terms, width)),
        }
    }

    /// For sums or gaps, in one plane or in one for each column.
    pub fn of_totals(terms: &Terms, width: Width, planes: usize) -> Self {
        let (lanes, fixed, columns) = (terms.lanes(), terms.fixed(), terms.columns / planes);
        let slice = (lanes * columns * width.bytes()).next_multiple_of(VECTOR);
        let aligned = planes * lanes * slice <= MOST_ALIGNED;
        let pitch = if aligned { slice } else { columns * width.bytes() };
        let entry = if aligned { lanes * pitch } else { lanes * pitch + slice };

        // The difference between the halves gains twice the weight.
        let factor = if terms.kind == Kind::Gaps { 2 } else { 1 };
        let mut table = zeros(planes * entry);
        for (plane, entry) in cast_slice_mut(&mut table).chunks_mut(entry).take(planes).enumerate()
        {
            let mut gains = Vec::new();
            for t in 0..lanes + slice.div_ceil(columns * width.bytes()) {
                gains
                    .extend_from_slice(&terms.row(t % lanes + fixed)[plane * columns..][..columns]);
            }
            gains.iter_mut().for_each(|gain| *gain = gain.wrapping_mul(factor));
            for (t, slice) in entry.chunks_mut(if aligned { pitch } else { usize::MAX }).enumerate()
            {
                with_total!(width, T => write::<T>(&gains[t * columns..], slice));
            }
        }
        let empty = |column| terms.of_total(column, terms.row(0)[column] * fixed as i64);
        let (kind, empty) = (terms.kind, (0..terms.columns).map(empty).collect());
        Self { kind, width, lanes, planes, columns, mask_bytes: 0, pitch, entry, table, empty }
    }

    fn of_cuts<T: Total>(terms: &Terms, width: Width) -> Self {
        let (lanes, fixed) = (terms.lanes(), terms.fixed());
        let (mask_bytes, length) =
            ((lanes - 1).div_ceil(8).max(1), 2 * lanes.next_multiple_of(T::PER_VECTOR));
        let edges = |t: usize| terms.row(t % lanes + fixed);
        let total = |edges: &[i64]| edges.iter().copied().fold(0, i64::wrapping_add);

        let (pitch, entry) = (width.bytes(), length * width.bytes());
        let mut table = zeros(mask_bytes * ENTRIES * entry);
        let numbers: &mut [T] = cast_slice_mut(&mut table);
        for (t, gain) in numbers[..length].iter_mut().enumerate() {
            // Alone, a position's edges all join the cut, but for the one to item 0, which leaves.
            *gain = T::wrapped(total(&edges(t)[fixed..]).wrapping_sub(total(&edges(t)[..fixed])));
        }
        for bit in 0..8 * mask_bytes {
            // An edge within the half does not join the cut, but leaves it. Bits past the other
            // positions change nothing.
            let edge = |t: usize| edges(t)[(t + lanes.min(bit + 1)) % lanes + fixed];
            let change: Vec<T> =
                (0..length).map(|t| T::wrapped(edge(t).wrapping_mul(-2))).collect();
            let entries = &mut numbers[bit / 8 * ENTRIES * length..];
            let (without, with) = entries.split_at_mut(length << (bit % 8));
            for (with, without) in with.chunks_mut(length).zip(without.chunks(length)) {
                with.copy_from_slice(without);
                add(with, &change);
            }
        }
        let (kind, empty) = (Kind::Cuts, vec![total(terms.row(0)) * fixed as i64]);
        Self { kind, width, lanes, planes: 1, columns: 1, mask_bytes, pitch, entry, table, empty }
    }

    /// The numbers in a row of one plane.
    pub fn numbers(&self) -> usize {
        self.lanes * self.columns
    }

    /// The vectors that hold them.
    pub fn vectors(&self) -> usize {
        (self.numbers() * self.width.bytes()).div_ceil(VECTOR)
    }

    pub fn per_vector(&self) -> usize {
        VECTOR >> self.width.bytes().ilog2()
    }

    /// Writes the scores of a row in one plane, less `origin`.
    pub fn score_row(&self, plane: usize, row: u64, origin: i64, out: &mut [Block]) {
        with_total!(self.width, T => self.add_up::<T>(plane, row, origin, cast_slice_mut(out)));
    }

    fn add_up<T: Total>(&self, plane: usize, row: u64, origin: i64, scores: &mut [T]) {
        let empty = &self.empty[plane * self.columns..][..self.columns];
        for (score, empty) in scores.iter_mut().zip(empty.iter().cycle()) {
            *score = T::wrapped(empty.wrapping_sub(origin));
        }
        let table: &[T] = cast_slice(&self.table);
        let slice = |entry, t| &table[(entry * self.entry + t * self.pitch) / size_of::<T>()..];
        for t in (0..self.lanes).filter(|t| row >> t & 1 == 1) {
            if self.kind != Kind::Cuts {
                add(scores, slice(plane, t));
            }
            let seen = turned(row & !(!0 << t), t + 1, self.lanes).to_le_bytes();
            for (byte, &value) in seen[..self.mask_bytes].iter().enumerate() {
                add(scores, slice(byte * ENTRIES + usize::from(value), t));
            }
        }
    }
}

fn zeros(bytes: usize) -> Vec<Block> {
    vec![Block::ZERO; bytes.div_ceil(VECTOR)]
}

/// Writes as many numbers as there is room for.
fn write<T: Total>(numbers: &[i64], out: &mut [u8]) {
    for (out, &number) in cast_slice_mut::<u8, T>(out).iter_mut().zip(numbers) {
        *out = T::wrapped(number);
    }
}

#[inline(never)]
fn add<T: Total>(totals: &mut [T], gains: &[T]) {
    for (total, &gain) in totals.iter_mut().zip(gains) {
        *total = total.plus(gain);
    }
}
