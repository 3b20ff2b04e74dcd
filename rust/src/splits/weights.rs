//! What is added up: the user's numbers, checked and made whole.

use std::sync::Arc;

use super::gains::Gains;
use super::grid::{Column, FLOAT_BITS, Limit, Weight, power_of_two, reach, scaled};
use super::interval::Interval;
use super::number::Width;
use super::terms::{Kind, Terms, edges_in_a_cut};
use super::{Number, lanes};
use crate::Error;

/// What a score is made of. A clone shares the tables.
#[derive(Clone)]
pub struct Weights {
    pub(super) terms: Arc<Terms>,
    pub(super) columns: Arc<[Column]>,
    pub(super) gains: Arc<Gains>,
    /// None for whole numbers, which are exact.
    rounding: Option<Rounding>,
}

/// How far a float score can be from the total of the numbers that the user meant.
#[derive(Clone, Copy)]
struct Rounding {
    /// k, the number of terms in a score.
    terms: usize,
    /// T, the most that their absolute values add up to.
    reach: f64,
    /// The machine epsilon of the type that the weights came in.
    precision: f64,
}

impl Rounding {
    fn of<W: Weight>(terms: usize, reach: f64) -> Option<Self> {
        W::FLOAT.then_some(Self { terms, reach, precision: f64::EPSILON })
    }

    /// Twice the error bound, because the number that a score is compared with may be a score too.
    fn tolerance(self) -> f64 {
        let ours = power_of_two(1 - FLOAT_BITS as i32);
        self.precision.max(ours) * self.terms as f64 * self.reach
    }
}

impl Weights {
    /// The total of the first half, in each column. `weights` has a row for each item.
    pub fn sums<W: Weight>(items: usize, weights: &[W]) -> Result<Self, Error> {
        let (width, lanes) = (row_length(items, weights.len())?, lanes(items)?);
        let (mut exponents, mut most) = (Vec::new(), 0.0_f64);
        for at in 0..width {
            let terms = column(weights, at, width);
            let (fixed, free) = terms.split_at(items - lanes);
            let reach = reach(free, lanes / 2) + reach(fixed, 1);
            exponents.push(W::exponent(&terms, reach)?);
            most = most.max(reach);
        }
        let terms = Terms::new(Kind::Sums, items, in_units(weights, &exponents));
        Self::new(terms, &exponents, Rounding::of::<W>(items / 2, most))
    }

    /// The absolute difference between the totals of the halves, and of several columns the
    /// greatest. `weights` has a row for each item.
    ///
    /// All columns of floats are rounded to one unit, that of the column with the greatest T.
    pub fn gaps<W: Weight>(items: usize, weights: &[W]) -> Result<Self, Error> {
        let width = row_length(items, weights.len())?;
        let reaches = (0..width).map(|at| reach(&column(weights, at, width), items));
        let reach = reaches.fold(0.0, f64::max);
        let exponents = [W::exponent(weights, reach)?];
        let terms = Terms::new(Kind::Gaps, items, in_units(weights, &exponents));
        Self::new(terms, &exponents, Rounding::of::<W>(items, reach))
    }

    /// The total of a symmetric matrix between the halves. Its diagonal does not count.
    pub fn cuts<W: Weight>(items: usize, matrix: &[W]) -> Result<Self, Error> {
        lanes(items)?;
        if matrix.len() != items * items {
            return Err(Error::Weights("the matrix needs a row and a column for each item"));
        }
        let mut edges = Vec::new();
        (0..items).for_each(|item| edges.extend_from_slice(&matrix[item * items..][..item]));
        let reach = reach(&edges, edges_in_a_cut(items));
        let exponent = W::exponent(&edges, reach)?;
        let mut whole = vec![0; items * items];
        for (at, whole) in whole.iter_mut().enumerate() {
            let (a, b) = (at / items, at % items);
            if a != b {
                if matrix[at] != matrix[b * items + a] {
                    return Err(Error::Weights("the matrix is not symmetric"));
                }
                *whole = matrix[at].in_units(exponent);
            }
        }
        let rounding = Rounding::of::<W>(edges_in_a_cut(items), reach);
        Self::new(Terms::new(Kind::Cuts, items, whole), &[exponent], rounding)
    }

    /// The first half as a mask: a sum too, with the weight 2^e for item e.
    pub fn masks(items: usize) -> Result<Self, Error> {
        lanes(items)?;
        let terms = Terms::new(Kind::Sums, items, (0..items).map(|item| 1 << item).collect());
        let column = Column { exponent: 0, range: Interval { low: 0, high: (1 << items) - 1 } };
        Ok(Self::of_columns(terms, [column].into(), None))
    }

    /// Says that float weights came in a coarser type than `f64`, with this machine epsilon, such as
    /// `f32::EPSILON`. [`Scores::count`](super::Scores::count) then takes more scores for ties.
    pub fn with_precision(self, epsilon: f64) -> Self {
        let rounding = self.rounding.map(|rounding| Rounding { precision: epsilon, ..rounding });
        Self { rounding, ..self }
    }

    /// The numbers in one score.
    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// Whether `O` is known to hold every score exactly. Floats take no integer type.
    pub fn fit<O: Number>(&self) -> bool {
        (O::FLOAT || self.rounding.is_none()) && self.columns.iter().all(O::holds)
    }

    /// The scores of the first column, in units, that lie within these bounds or tie with one.
    pub(crate) fn between(
        &self,
        at_least: Option<Limit>,
        at_most: Option<Limit>,
    ) -> Result<Interval, Error> {
        let range = self.columns[0].range;
        let low = at_least.map_or(Ok(range.low), |limit| self.in_units(limit, -1.0, f64::ceil))?;
        let high = at_most.map_or(Ok(range.high), |limit| self.in_units(limit, 1.0, f64::floor))?;
        Ok(Interval { low, high }.within(range))
    }

    /// A bound, moved `outwards` by the tolerance and then rounded `inwards`.
    fn in_units(
        &self,
        limit: Limit,
        outwards: f64,
        inwards: fn(f64) -> f64,
    ) -> Result<i128, Error> {
        let bound = match (limit, self.rounding) {
            (Limit::Whole(whole), None) => return Ok(whole),
            (Limit::Whole(whole), Some(_)) => whole as f64,
            (Limit::Float(float), _) => float,
        };
        if bound.is_nan() {
            return Err(Error::Weights("a bound is NaN"));
        }
        let tolerance = self.rounding.map_or(0.0, Rounding::tolerance);
        Ok(inwards(scaled(bound + outwards * tolerance, self.columns[0].exponent)) as i128)
    }

    fn new(terms: Terms, exponents: &[i32], rounding: Option<Rounding>) -> Result<Self, Error> {
        let ranges = terms.ranges();
        if !ranges.iter().all(|&range| Width::I64.range().covers(range)) {
            return Err(Error::Weights("a total might not fit int64; scale down, or give floats"));
        }
        let columns = exponents.iter().zip(ranges);
        let columns = columns.map(|(&exponent, range)| Column { exponent, range }).collect();
        Ok(Self::of_columns(terms, columns, rounding))
    }

    fn of_columns(terms: Terms, columns: Arc<[Column]>, rounding: Option<Rounding>) -> Self {
        let widths = columns.iter().map(|column| Width::holding(column.range));
        let gains = Gains::new(&terms, widths.fold(Width::I16, Width::max));
        Self { terms: Arc::new(terms), columns, gains: Arc::new(gains), rounding }
    }
}

fn row_length(items: usize, numbers: usize) -> Result<usize, Error> {
    lanes(items)?;
    if numbers == 0 || !numbers.is_multiple_of(items) {
        return Err(Error::Weights("each item needs a row of one or more weights"));
    }
    Ok(numbers / items)
}

fn column<W: Weight>(weights: &[W], at: usize, row_length: usize) -> Vec<W> {
    weights[at..].iter().step_by(row_length).copied().collect()
}

/// The exponents are those of the columns, or one for all.
fn in_units<W: Weight>(weights: &[W], exponents: &[i32]) -> Vec<i64> {
    weights
        .iter()
        .zip(exponents.iter().cycle())
        .map(|(weight, &its)| weight.in_units(its))
        .collect()
}
