//! Rows of scores, each from the one before.
//!
//! A row is cut into *strips* of a few vectors, which stay in registers while they run down the rows.

use super::gains::Gains;
use super::number::{Number, Total};
use super::turned;
use crate::Backend;

/// AVX2 has 16 registers.
const STRIP: usize = 8;

/// Some rows to be scored.
pub struct Job<'a, T> {
    pub gains: &'a Gains<T>,
    /// The first row's scores as [`Gains::scores`] gives them; afterwards, those after the last.
    pub scores: &'a mut [T],
    /// The anchor of each of those.
    pub anchors: &'a [f64],
    pub row: u64,
    /// The flips that leave each row.
    pub pairs: &'a [[u8; 2]],
}

/// Writes the rows to `out`, and up to a vector of waste behind them. Returns the next row.
///
/// # Safety
/// Each flip is from 1 to the number of lanes.
#[inline(never)]
pub unsafe fn score<T: Total, O: Number>(mut job: Job<T>, out: &mut [O], backend: Backend) -> u64 {
    let vectors = job.gains.width().div_ceil(T::PER_VECTOR);
    assert!(out.len() >= job.pairs.len() * job.gains.width() + T::PER_VECTOR);
    assert!(job.scores.len().min(job.anchors.len()) >= vectors * T::PER_VECTOR);
    let (strips, mut next) = (vectors.div_ceil(STRIP), job.row);
    // The last goes first, so that its waste is overwritten.
    for i in (0..strips).rev() {
        let (start, end) = (vectors * i / strips, vectors * (i + 1) / strips);
        let (job, at) = (&mut job, start * T::PER_VECTOR);
        macro_rules! by_length {
            ($($length:literal)*) => {
                match (end - start, job.gains.groups > 0) {
                    $(
                        ($length, false) => strip::<T, O, $length, false>,
                        // No cut has more than 64 lanes.
                        ($length, true) if const { $length * T::PER_VECTOR <= 64 } => {
                            strip::<T, O, $length, true>
                        }
                    )*
                    _ => unreachable!("a strip is short"),
                }
            };
        }
        // SAFETY: the caller's promise, and the assertions.
        next = unsafe { by_length!(1 2 3 4 5 6 7 8)(job, at, out, backend) };
    }
    next
}

/// # Safety
/// What `score` asks for and asserts, and the strip from `at` lies within the padded row.
unsafe fn strip<T: Total, O: Number, const LENGTH: usize, const CUTS: bool>(
    job: &mut Job<T>,
    at: usize,
    out: &mut [O],
    backend: Backend,
) -> u64 {
    let Job { gains, anchors, mut row, pairs, .. } = *job;
    let Gains { lanes, columns, groups, bits, .. } = *gains;
    let (width, scores) = (gains.width(), job.scores[at..].as_mut_ptr());
    backend.run(
        #[inline(always)]
        // SAFETY: a slice begins in the first half of an entry, and is a row long but for less than
        // a vector. The table has that padding, and so have the scores, the anchors and `out`.
        move || unsafe {
            let read = |from: *const T| from.cast::<[T::Vector; LENGTH]>().read();
            let (mut totals, table) = (read(scores), gains.table.as_ptr().add(at));
            let (mut out, anchors) = (out.as_mut_ptr().add(at), anchors.as_ptr().add(at));
            for &[joins, leaves] in pairs {
                for (v, vector) in totals.iter().enumerate() {
                    for (i, &total) in vector.as_ref().iter().enumerate() {
                        let i = v * T::PER_VECTOR + i;
                        out.add(i).write(O::from_units(total.into(), anchors.add(i).read()));
                    }
                }
                out = out.wrapping_add(width);
                let (joins, leaves) = (usize::from(joins) - 1, usize::from(leaves) - 1);
                row ^= 1 << leaves;
                if CUTS {
                    let mut seen = [joins, leaves].map(|t| turned(row, t + 1, lanes));
                    let mut group = [table.add(joins), table.add(leaves)];
                    for _ in 0..groups {
                        let entry = |i: usize| (seen[i] & !(!0 << bits)) as usize * 2 * lanes;
                        exchange(&mut totals, group[0].add(entry(0)), group[1].add(entry(1)));
                        seen = seen.map(|seen| seen >> bits);
                        group = group.map(|group| group.wrapping_add((2 * lanes) << bits));
                    }
                } else {
                    exchange(&mut totals, table.add(joins * columns), table.add(leaves * columns));
                }
                row ^= 1 << joins;
            }
            scores.cast::<[T::Vector; LENGTH]>().write(totals);
            row
        },
    )
}

/// # Safety
/// Both slices are as long as `totals`.
#[inline(always)]
unsafe fn exchange<T: Total>(totals: &mut [T::Vector], won: *const T, lost: *const T) {
    for (v, vector) in totals.iter_mut().enumerate() {
        // SAFETY: the caller's promise; a vector is aligned as one lane is.
        let [won, lost] = [won, lost].map(|from| unsafe { from.cast::<T::Vector>().add(v).read() });
        for (i, total) in vector.as_mut().iter_mut().enumerate() {
            *total = total.plus(won.as_ref()[i].minus(lost.as_ref()[i]));
        }
    }
}
