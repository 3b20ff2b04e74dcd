//! Ranges of whole numbers, wide enough for any score and any sum of two.

/// The numbers from `low` to `high`, both included. It is empty if `high` is the lesser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval {
    pub low: i128,
    pub high: i128,
}

impl Interval {
    pub const EMPTY: Self = Self { low: 0, high: -1 };

    /// The numbers that are no further from zero than `radius`.
    pub fn around_zero(radius: i128) -> Self {
        Self { low: -radius, high: radius }
    }

    pub fn is_empty(self) -> bool {
        self.high < self.low
    }

    pub fn contains(self, number: i128) -> bool {
        (self.low..=self.high).contains(&number)
    }

    pub fn covers(self, other: Self) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    /// The numbers that are in both.
    pub fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    pub fn moved(self, distance: i128) -> Self {
        Self { low: self.low + distance, high: self.high + distance }
    }

    /// The greatest absolute value.
    pub fn radius(self) -> i128 {
        self.high.max(-self.low)
    }

    /// The number in the middle, or the greater of two.
    pub fn middle(self) -> i128 {
        (self.low + self.high + 1) >> 1
    }
}
