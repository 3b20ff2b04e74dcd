//! Tables of what a score gains when a position joins the first half.
//!
//! Flip t of block 0 is flip t+j in lane j. Each *entry* of a table has the gains of all positions,
//! twice over, so the lanes of a flip are one slice of it, from t.
//!
//! A sum has one entry. A cut's gain depends on the rest of the half, which, seen from the position
//! that moves, is the same mask in every lane. That mask is cut into bytes, and each value of
//! each byte has an entry.

use super::number::{Score, Total};
use super::turned;
use super::weights::Column;

pub struct Gains<T> {
    pub lanes: usize,
    pub columns: usize,
    /// The bytes of that mask: none for a sum.
    pub bytes: usize,
    /// The entries, by byte and value, and a vector of padding.
    pub table: Vec<T>,
    /// The score of the half without any position: item 0, or nothing.
    empty: Vec<T>,
}

/// The narrowest lanes that hold every score.
pub enum AnyGains {
    I16(Gains<i16>),
    I32(Gains<i32>),
    I64(Gains<i64>),
}

macro_rules! narrowest {
    ($columns:expr, $gains:expr) => {
        if $columns.iter().all(i16::holds) {
            AnyGains::I16($gains)
        } else if $columns.iter().all(i32::holds) {
            AnyGains::I32($gains)
        } else {
            AnyGains::I64($gains)
        }
    };
}

impl AnyGains {
    pub fn of_sums(items: usize, weights: &[i64], columns: &[Column]) -> Self {
        narrowest!(columns, Gains::of_sums(items, weights))
    }

    pub fn of_cuts(items: usize, matrix: &[i64], column: Column) -> Self {
        narrowest!([column], Gains::of_cuts(items, matrix))
    }
}

fn wrapped<T: Total>(whole: &[i64]) -> Vec<T> {
    whole.iter().map(|&number| T::from_units(number, 0.0)).collect()
}

impl<T: Total> Gains<T> {
    fn of_sums(items: usize, weights: &[i64]) -> Self {
        let (lanes, columns) = ((items - 1) | 1, weights.len() / items);
        let (fixed, free) = weights.split_at((items - lanes) * columns);
        let (mut empty, mut table) = (wrapped(fixed), wrapped(free).repeat(2));
        empty.resize(columns, T::zeroed());
        table.resize(table.len() + T::PER_VECTOR, T::zeroed());
        Self { lanes, columns, bytes: 0, table, empty }
    }

    fn of_cuts(items: usize, matrix: &[i64]) -> Self {
        let (lanes, zero, matrix) = ((items - 1) | 1, T::zeroed(), wrapped::<T>(matrix));
        let (fixed, bytes) = (items - lanes, (lanes - 1).div_ceil(8).max(1));

        let edges = |position: usize| &matrix[(position % lanes + fixed) * items..][..items];
        let total = |edges: &[T]| edges.iter().fold(zero, |total, &edge| total.plus(edge));
        let mut table = Vec::with_capacity(256 * bytes * 2 * lanes + T::PER_VECTOR);
        for byte in 0..bytes {
            let first = table.len();
            // Alone, a position's edges all join the cut, but for the one to item 0, which leaves.
            let alone = |t| total(&edges(t)[fixed..]).minus(total(&edges(t)[..fixed]));
            table.extend((0..2 * lanes).map(|t| if byte == 0 { alone(t) } else { zero }));
            for distance in 8 * byte + 1..=8 * byte + 8 {
                let edge = |t: usize| edges(t)[(t + distance) % lanes + fixed];
                let lost: Vec<T> = (0..2 * lanes).map(|t| edge(t).plus(edge(t))).collect();
                let without = table.len();
                table.extend_from_within(first..);
                for entry in table[without..].chunks_exact_mut(2 * lanes) {
                    entry.iter_mut().zip(&lost).for_each(|(gain, &lost)| *gain = gain.minus(lost));
                }
            }
        }
        table.resize(table.len() + T::PER_VECTOR, zero);
        Self { lanes, columns: 1, bytes, table, empty: vec![total(&matrix[..fixed * items])] }
    }

    /// The numbers in a row of scores.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.lanes * self.columns
    }

    /// The slices that add up to the gain of position `t` beside the others of a half. Each runs on
    /// past its last lane.
    #[inline(always)]
    pub fn slices(&self, t: usize, others: u64) -> impl Iterator<Item = &[T]> {
        let seen = turned(others, t + 1, self.lanes).to_le_bytes();
        seen.into_iter().take(self.bytes.max(1)).enumerate().map(move |(byte, value)| {
            let entry = if self.bytes > 0 { 256 * byte + usize::from(value) } else { 0 };
            &self.table[2 * self.width() * entry + t * self.columns..]
        })
    }

    /// The scores of a row.
    pub fn scores(&self, row: u64) -> Vec<T> {
        let mut scores = self.empty.repeat(self.lanes);
        for t in (0..self.lanes).filter(|t| row >> t & 1 == 1) {
            for gains in self.slices(t, row & !(!0 << t)) {
                scores.iter_mut().zip(gains).for_each(|(score, &gain)| *score = score.plus(gain));
            }
        }
        scores
    }
}
