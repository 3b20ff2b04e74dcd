//! Rows of scores, each from the one before: the portable kernel, and the choice of one.

use super::gains::Gains;
use super::number::{Number, Total};
use crate::Backend;

/// Some rows to be scored.
pub struct Job<'a, T> {
    pub gains: &'a Gains<T>,
    /// The first row's scores, padded to whole vectors; afterwards, those after the last.
    pub scores: &'a mut [T],
    /// The anchor of each of those.
    pub anchors: &'a [f64],
    pub row: u64,
    /// The flips that leave each row.
    pub pairs: &'a [[u8; 2]],
}

/// Writes the rows to `out`, and up to a vector of waste behind them. Returns the next row. `O` is
/// `T`, `i64` or `f64`.
///
/// # Safety
/// Each flip is from 1 to the number of lanes.
pub unsafe fn score<T: Total, O: Number>(job: Job<T>, out: &mut [O], backend: Backend) -> u64 {
    match backend {
        // SAFETY: the caller's promise, and the only other back end has the features.
        #[cfg(target_arch = "x86_64")]
        _ if backend != Backend::PORTABLE => unsafe { super::avx2::score(job, out) },
        _ => portable(job, out),
    }
}

#[inline(never)]
fn portable<T: Total, O: Number>(job: Job<T>, out: &mut [O]) -> u64 {
    let Job { gains, scores, anchors, mut row, pairs } = job;
    let scores = &mut scores[..gains.width().next_multiple_of(T::PER_VECTOR)];
    for (i, pair) in pairs.iter().enumerate() {
        for ((out, &score), &anchor) in
            out[i * gains.width()..].iter_mut().zip(&*scores).zip(anchors)
        {
            *out = O::from_units(score.into(), anchor);
        }
        let [joins, leaves] = pair.map(|flip| usize::from(flip) - 1);
        row ^= 1 << leaves;
        for (won, lost) in gains.slices(joins, row).zip(gains.slices(leaves, row)) {
            for ((score, &won), &lost) in scores.iter_mut().zip(won).zip(lost) {
                *score = score.plus(won.minus(lost));
            }
        }
        row ^= 1 << joins;
    }
    row
}
