//! What is added up, as whole numbers, and how large the totals can get.

use std::sync::Arc;

use super::gains::AnyGains;
use super::{Number, lanes};
use crate::Error;

/// A float's total is a whole number of units, below 2 to this power.
pub const FLOAT_BITS: u32 = 51;

/// What a score is made of. A clone shares the tables.
#[derive(Clone)]
pub struct Weights {
    pub(super) items: usize,
    pub(super) columns: Arc<[Column]>,
    pub(super) gains: Arc<AnyGains>,
    /// Masks use all 64 bits, and compare without a sign.
    pub(super) unsigned: bool,
    floats: bool,
}

/// The scores of one column are 2^`exponent` times a whole number from `low` to `high`.
#[derive(Clone, Copy)]
pub struct Column {
    pub exponent: i32,
    pub low: i128,
    pub high: i128,
}

/// A score adds `count` of some terms, and `fixed`.
pub struct Terms<W> {
    fixed: Option<W>,
    free: Vec<W>,
    count: usize,
}

/// `i64` or `f64`.
///
/// A float is rounded once, to a multiple of a power of two, so that all totals are exact and a
/// score does not depend on how it was reached. It moves by at most 2⁻⁵¹·T, where T is the greatest
/// total that the absolute values of a score's terms can have.
pub trait Weight: Copy + Default + PartialEq + Grid {}

/// The arithmetic behind [`Weight`], which cannot be named outside the crate.
pub trait Grid: Sized {
    const FLOAT: bool;

    /// The power of two whose multiples these terms become.
    fn exponent(terms: &Terms<Self>) -> Result<i32, Error>;

    fn in_units(self, exponent: i32) -> i64;
}

impl Weight for i64 {}

impl Grid for i64 {
    const FLOAT: bool = false;

    fn exponent(_: &Terms<Self>) -> Result<i32, Error> {
        Ok(0)
    }

    fn in_units(self, _: i32) -> i64 {
        self
    }
}

impl Weight for f64 {}

impl Grid for f64 {
    const FLOAT: bool = true;

    fn exponent(Terms { fixed, free, count }: &Terms<Self>) -> Result<i32, Error> {
        let all = || free.iter().chain(fixed);
        if !all().all(|term| term.is_finite()) {
            return Err(Error::Weights("a weight is NaN or infinite"));
        }
        let mut sizes: Vec<f64> = free.iter().map(|term| term.abs()).collect();
        sizes.sort_by(|a, b| b.total_cmp(a));
        let total = sizes[..*count].iter().sum::<f64>() + fixed.map_or(0.0, f64::abs);
        // The margin covers the rounding of this sum, and of up to 1,024 terms.
        let above = ((total * (2.0 + 2e-12)).to_bits() >> 52) as i32 - 1023;
        if above > 1020 {
            return Err(Error::Weights("a total might pass 10^307, too near the end of float64"));
        }
        let finest = above - FLOAT_BITS as i32;
        // Floats such as 1.0 and 0.5 need few bits, and so take narrow lanes. The cap is for `anchor`.
        let used = all().fold(0, |used, term| used | term.in_units(finest));
        Ok(if used == 0 { 0 } else { (finest + used.trailing_zeros() as i32).min(970) })
    }

    fn in_units(self, exponent: i32) -> i64 {
        // In two steps, as the power itself may be no float.
        let half = -exponent / 2;
        (self * power_of_two(half) * power_of_two(-exponent - half)).round_ties_even() as i64
    }
}

/// For an exponent from −1022 to 1023.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

impl<W: Weight> Terms<W> {
    fn column(&self) -> Result<Column, Error> {
        let exponent = W::exponent(self)?;
        let whole = |term: &W| i128::from(term.in_units(exponent));
        let mut free: Vec<i128> = self.free.iter().map(whole).collect();
        free.sort_unstable();
        let total =
            |terms: &[i128]| terms.iter().sum::<i128>() + self.fixed.as_ref().map_or(0, whole);
        let (low, high) = (total(&free[..self.count]), total(&free[free.len() - self.count..]));
        if low < i64::MIN.into() || high > i64::MAX.into() {
            return Err(Error::Weights("a total might not fit int64; scale down, or give floats"));
        }
        Ok(Column { exponent, low, high })
    }
}

impl Weights {
    /// The total of the first half, in each column. `weights` has a row for each item.
    pub fn sums<W: Weight>(items: usize, weights: &[W]) -> Result<Self, Error> {
        let (lanes, width) = (lanes(items)?, weights.len() / items);
        if width == 0 || weights.len() != items * width {
            return Err(Error::Weights("each item needs a row of one or more weights"));
        }
        let column = |at: usize| {
            let mut terms = weights[at..].iter().step_by(width).copied();
            let fixed = if items > lanes { terms.next() } else { None };
            Terms { fixed, free: terms.collect(), count: lanes / 2 }.column()
        };
        let columns: Arc<[Column]> = (0..width).map(column).collect::<Result<_, _>>()?;
        let units = weights.iter().zip(columns.iter().cycle());
        let whole: Vec<i64> = units.map(|(weight, its)| weight.in_units(its.exponent)).collect();
        let gains = Arc::new(AnyGains::of_sums(items, &whole, &columns));
        Ok(Self { items, columns, gains, unsigned: false, floats: W::FLOAT })
    }

    /// The total of a symmetric matrix between the halves. Its diagonal does not count.
    pub fn cuts<W: Weight>(items: usize, matrix: &[W]) -> Result<Self, Error> {
        lanes(items)?;
        if matrix.len() != items * items {
            return Err(Error::Weights("the matrix needs a row and a column for each item"));
        }
        let pairs = || (0..items).flat_map(|a| (0..a).map(move |b| (a * items + b, b * items + a)));
        let free = pairs().map(|(below, _)| matrix[below]).collect();
        let column = Terms { fixed: None, free, count: items / 2 * items.div_ceil(2) }.column()?;
        let mut whole = vec![0; items * items];
        for (below, above) in pairs() {
            if matrix[below] != matrix[above] {
                return Err(Error::Weights("the matrix is not symmetric"));
            }
            whole[below] = matrix[below].in_units(column.exponent);
            whole[above] = whole[below];
        }
        let gains = Arc::new(AnyGains::of_cuts(items, &whole, column));
        Ok(Self { items, columns: [column].into(), gains, unsigned: false, floats: W::FLOAT })
    }

    /// The first half as a mask: a sum too, with the weight 2^e for item e.
    pub fn masks(items: usize) -> Result<Self, Error> {
        lanes(items)?;
        let whole: Vec<i64> = (0..items).map(|item| 1 << item).collect();
        let columns: Arc<[Column]> =
            [Column { exponent: 0, low: 0, high: (1 << items) - 1 }].into();
        let gains = Arc::new(AnyGains::of_sums(items, &whole, &columns));
        Ok(Self { items, columns, gains, unsigned: true, floats: false })
    }

    /// The numbers in one score.
    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// Whether `O` is known to hold every score exactly. Floats take no integer type.
    pub fn fit<O: Number>(&self) -> bool {
        (O::FLOAT || !self.floats) && self.columns.iter().all(O::holds)
    }
}
