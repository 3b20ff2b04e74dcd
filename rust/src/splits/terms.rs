//! What a score adds up, in whole numbers: its definition, and how large it can get.

use super::grid::sorted;
use super::interval::Interval;

/// A split's totals are added up this many columns at a time, which vector instructions do at once.
const COLUMNS_AT_ONCE: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// The total of the first half, in each column.
    Sums,
    /// The greatest absolute value, over the columns, of the first half's total less the second's.
    Gaps,
    /// The total of a matrix between the halves.
    Cuts,
}

pub struct Terms {
    pub kind: Kind,
    pub items: usize,
    /// The length of each item's row.
    pub columns: usize,
    /// The rows, and zeros enough to read any of them [`COLUMNS_AT_ONCE`] at a time.
    whole: Vec<i64>,
    /// The total of each column, wrapped round.
    totals: Vec<i64>,
}

impl Terms {
    pub fn new(kind: Kind, items: usize, mut whole: Vec<i64>) -> Self {
        let columns = whole.len() / items;
        let total = |at| whole[at..].iter().step_by(columns).copied().fold(0, i64::wrapping_add);
        let totals = (0..columns).map(total).collect();
        whole.extend([0; COLUMNS_AT_ONCE - 1]);
        Self { kind, items, columns, whole, totals }
    }

    /// The same score of other terms.
    pub fn map(&self, change: &dyn Fn(i64) -> i64) -> Self {
        let rows = &self.whole[..self.items * self.columns];
        Self::new(self.kind, self.items, rows.iter().map(|&term| change(term)).collect())
    }

    pub fn row(&self, item: usize) -> &[i64] {
        &self.whole[item * self.columns..][..self.columns]
    }

    /// 2n+1: the items that move.
    pub fn lanes(&self) -> usize {
        (self.items - 1) | 1
    }

    /// How many items stay in the first half: item 0 of an even number, and else none.
    pub fn fixed(&self) -> usize {
        self.items - self.lanes()
    }

    /// What a lane holds for this column if the first half has this total. For a gap, that is the
    /// difference between the halves.
    pub fn of_total(&self, column: usize, total: i64) -> i64 {
        match self.kind {
            Kind::Gaps => total.wrapping_mul(2).wrapping_sub(self.totals[column]),
            _ => total,
        }
    }

    /// Bounds on the scores of each column. Gaps and cuts have one column of scores.
    pub fn ranges(&self) -> Vec<Interval> {
        let columns = 0..self.columns;
        match self.kind {
            Kind::Sums => columns.map(|column| self.range_of_sums(column)).collect(),
            Kind::Gaps => {
                let high = columns.map(|column| self.range_of_differences(column).radius()).max();
                vec![Interval { low: 0, high: high.unwrap_or(0) }]
            }
            Kind::Cuts => {
                let mut edges = Vec::new();
                (0..self.items).for_each(|item| edges.extend_from_slice(&self.row(item)[..item]));
                vec![range_of_totals(edges, edges_in_a_cut(self.items))]
            }
        }
    }

    fn range_of_sums(&self, column: usize) -> Interval {
        let free = (self.fixed()..self.items).map(|item| self.row(item)[column]).collect();
        let fixed = if self.fixed() == 1 { self.row(0)[column] } else { 0 };
        range_of_totals(free, self.lanes() / 2).moved(fixed.into())
    }

    fn range_of_differences(&self, column: usize) -> Interval {
        let total: i128 = (0..self.items).map(|item| i128::from(self.row(item)[column])).sum();
        let Interval { low, high } = self.range_of_sums(column);
        Interval { low: 2 * low - total, high: 2 * high - total }
    }

    /// The score of one split, wrapped round; of sums, the first column. A gap that is over `enough`
    /// may be given as any number over `enough`.
    pub fn score(&self, half: u64, enough: i128) -> i64 {
        match self.kind {
            Kind::Sums => self.totals_of(half, 0)[0],
            Kind::Gaps => {
                let mut gap = 0;
                for first in (0..self.columns).step_by(COLUMNS_AT_ONCE) {
                    for (column, total) in (first..self.columns).zip(self.totals_of(half, first)) {
                        gap = gap.max(self.of_total(column, total).abs());
                    }
                    if i128::from(gap) > enough {
                        break;
                    }
                }
                gap
            }
            Kind::Cuts => {
                let mut cut = 0_i64;
                for first in (0..self.items).step_by(COLUMNS_AT_ONCE) {
                    for (item, edges) in (first..self.items).zip(self.totals_of(half, first)) {
                        cut = cut.wrapping_add(if half >> item & 1 == 0 { edges } else { 0 });
                    }
                }
                cut
            }
        }
    }

    /// The totals of a half, in the columns from `first` on.
    #[inline(always)]
    fn totals_of(&self, mut half: u64, first: usize) -> [i64; COLUMNS_AT_ONCE] {
        let mut totals = [0_i64; COLUMNS_AT_ONCE];
        while half != 0 {
            let at = half.trailing_zeros() as usize * self.columns + first;
            for (total, &term) in totals.iter_mut().zip(&self.whole[at..at + COLUMNS_AT_ONCE]) {
                *total = total.wrapping_add(term);
            }
            half &= half - 1;
        }
        totals
    }
}

pub fn edges_in_a_cut(items: usize) -> usize {
    items / 2 * items.div_ceil(2)
}

/// From the total of the `count` least terms to that of the `count` greatest.
fn range_of_totals(terms: Vec<i64>, count: usize) -> Interval {
    let terms = sorted(terms);
    let total = |terms: &[i64]| terms.iter().copied().map(i128::from).sum();
    Interval { low: total(&terms[..count]), high: total(&terms[terms.len() - count..]) }
}
