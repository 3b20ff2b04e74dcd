//! Scores in lanes of 16 bits, from rounded terms, with a known bound on their error.

use std::sync::Arc;

use super::Weights;
use super::gains::Gains;
use super::interval::Interval;
use super::number::Width;
use super::terms::{Kind, Terms};

/// A score is its lane plus `origin`, times 2^`shift`, plus a number in `error`.
pub struct Sieve {
    pub gains: Arc<Gains>,
    pub origin: i128,
    shift: u32,
    error: Interval,
}

impl Sieve {
    /// None for masks of 64 items, whose last weight has wrapped round.
    pub fn new(weights: &Weights) -> Option<Self> {
        let (terms, range) = (&*weights.terms, weights.columns[0].range);
        if weights.gains.width == Width::I16 {
            let (gains, error) = (Arc::clone(&weights.gains), Interval::around_zero(0));
            return Some(Self { gains, origin: 0, shift: 0, error });
        }
        if !Width::I64.range().covers(range) {
            return None;
        }
        // No lesser shift would fit, and rounding seldom calls for a greater one.
        let least = ((range.high - range.low) | 1).ilog2().saturating_sub(i16::BITS - 1);
        (least..i64::BITS).find_map(|shift| Self::shifted(terms, shift))
    }

    fn shifted(terms: &Terms, shift: u32) -> Option<Self> {
        let round = |term: i64| ((i128::from(term) + (1 << shift >> 1)) >> shift) as i64;
        let rounded = terms.map(&round);
        let range = rounded.ranges()[0];
        // The lanes of a gap hold differences, whose absolute values count from zero.
        let origin = if terms.kind == Kind::Gaps { 0 } else { range.middle() };
        Width::I16.range().covers(range.moved(-origin)).then(|| {
            let rest = terms.map(&|term| term.wrapping_sub(round(term) << shift)).ranges()[0];
            let error =
                if terms.kind == Kind::Gaps { Interval::around_zero(rest.high) } else { rest };
            Self { gains: Arc::new(Gains::new(&rounded, Width::I16)), origin, shift, error }
        })
    }

    /// The lanes whose scores may lie in `scores`.
    pub fn possible(&self, scores: Interval) -> Interval {
        self.lanes(scores.low - self.error.high, scores.high - self.error.low)
    }

    /// The lanes whose scores must lie in `scores`.
    pub fn certain(&self, scores: Interval) -> Interval {
        self.lanes(scores.low - self.error.low, scores.high - self.error.high)
    }

    fn lanes(&self, low: i128, high: i128) -> Interval {
        Interval { low: -(-low >> self.shift), high: high >> self.shift }.moved(-self.origin)
    }
}
