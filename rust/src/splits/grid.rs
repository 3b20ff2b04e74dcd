//! Floats as whole numbers of a *unit*, which is a power of two.

use std::collections::BinaryHeap;

use super::interval::Interval;
use crate::Error;

/// A float's total is a whole number of units, below 2 to this power.
pub const FLOAT_BITS: u32 = 51;

/// The scores of one column are 2^`exponent` times a whole number in `range`.
#[derive(Clone, Copy)]
pub struct Column {
    pub exponent: i32,
    pub range: Interval,
}

impl Column {
    /// The float whose last bit is one unit, with room for every total on either side. Adding units
    /// to its bits converts them, for which AVX2 has no instruction.
    pub fn anchor(&self) -> f64 {
        1.5 * power_of_two(self.exponent + 52)
    }
}

/// A number that scores are compared with.
#[derive(Clone, Copy)]
pub enum Limit {
    Whole(i128),
    Float(f64),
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

    /// The absolute value.
    fn size(self) -> f64;

    /// The power of two whose multiples these terms become. `reach` is their T.
    fn exponent(terms: &[Self], reach: f64) -> Result<i32, Error>;

    fn in_units(self, exponent: i32) -> i64;
}

impl Weight for i64 {}

impl Grid for i64 {
    const FLOAT: bool = false;

    fn size(self) -> f64 {
        self.unsigned_abs() as f64
    }

    fn exponent(_: &[Self], _: f64) -> Result<i32, Error> {
        Ok(0)
    }

    fn in_units(self, _: i32) -> i64 {
        self
    }
}

impl Weight for f64 {}

impl Grid for f64 {
    const FLOAT: bool = true;

    fn size(self) -> f64 {
        self.abs()
    }

    fn exponent(terms: &[Self], reach: f64) -> Result<i32, Error> {
        if !terms.iter().all(|term| term.is_finite()) {
            return Err(Error::Weights("a weight is NaN or infinite"));
        }
        // The margin covers the rounding of `reach`, and of up to 1,024 terms.
        let above = ((reach * (2.0 + 2e-12)).to_bits() >> 52) as i32 - 1023;
        if above > 1020 {
            return Err(Error::Weights("a total might pass 10^307, too near the end of float64"));
        }
        let finest = above - FLOAT_BITS as i32;
        // Floats such as 1.0 and 0.5 need few bits, and so take narrow lanes. The cap is for `anchor`.
        let used = terms.iter().fold(0, |used, term| used | term.in_units(finest));
        Ok(if used == 0 { 0 } else { (finest + used.trailing_zeros() as i32).min(970) })
    }

    fn in_units(self, exponent: i32) -> i64 {
        scaled(self, exponent).round_ties_even() as i64
    }
}

/// The total of the `count` greatest absolute values.
pub fn reach<W: Weight>(terms: &[W], count: usize) -> f64 {
    // Floats without a sign are in the order of their bits.
    let sizes = sorted(terms.iter().map(|term| term.size().to_bits() as i64).collect());
    sizes.iter().rev().take(count).fold(0.0, |total, &bits| total + f64::from_bits(bits as u64))
}

/// A heap sorts so few numbers fast enough, and takes far less time to compile than `sort` does.
pub fn sorted(numbers: Vec<i64>) -> Vec<i64> {
    BinaryHeap::from(numbers).into_sorted_vec()
}

/// How many units of 2^`exponent` make `number`.
pub fn scaled(number: f64, exponent: i32) -> f64 {
    // In two steps, as the power itself may be no float.
    let half = -exponent / 2;
    number * power_of_two(half) * power_of_two(-exponent - half)
}

/// For an exponent from −1022 to 1023.
pub fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
