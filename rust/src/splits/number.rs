//! The types that scores are written as, and those that they are added up in.

use bytemuck::Pod;

use super::weights::{Column, FLOAT_BITS, power_of_two};

/// A type that scores can be written as: an integer of 8 to 64 bits, `f32` or `f64`.
pub trait Number: Pod + Send + Sync + Score {}

/// The conversions behind [`Number`], which cannot be named outside the crate.
pub trait Score: Sized {
    const FLOAT: bool;

    fn holds(column: &Column) -> bool;

    /// A score that this type holds, from its units and its column's [`anchor`].
    fn from_units(units: i64, anchor: f64) -> Self;
}

/// The float whose last bit is one unit, with room for every total on either side. Adding units to
/// its bits converts them, for which AVX2 has no instruction.
pub fn anchor(column: &Column) -> f64 {
    1.5 * power_of_two(column.exponent + 52)
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {}

        impl Score for $integer {
            const FLOAT: bool = false;

            fn holds(column: &Column) -> bool {
                column.low >= Self::MIN.into() && column.high <= Self::MAX.into()
            }

            #[inline(always)]
            fn from_units(units: i64, _: f64) -> Self {
                units as Self
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, u8, u16, u32, u64);

impl Number for f64 {}

impl Score for f64 {
    const FLOAT: bool = true;

    fn holds(column: &Column) -> bool {
        column.high.max(-column.low) < 1 << FLOAT_BITS
    }

    #[inline(always)]
    fn from_units(units: i64, anchor: f64) -> Self {
        f64::from_bits(anchor.to_bits().wrapping_add_signed(units)) - anchor
    }
}

impl Number for f32 {}

impl Score for f32 {
    const FLOAT: bool = true;

    fn holds(column: &Column) -> bool {
        column.high.max(-column.low) <= 1 << 24 && (-149..104).contains(&column.exponent)
    }

    #[inline(always)]
    fn from_units(units: i64, anchor: f64) -> Self {
        f64::from_units(units, anchor) as f32
    }
}

/// The type of a lane. It holds every score, so whatever lies between them may wrap round.
pub trait Total: Number + Ord + Into<i64> {
    /// A vector has 32 bytes.
    const PER_VECTOR: usize = 32 / size_of::<Self>();

    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn xor(self, other: Self) -> Self;
}

macro_rules! totals {
    ($($total:ty),*) => {$(
        impl Total for $total {
            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn xor(self, other: Self) -> Self {
                self ^ other
            }
        }
    )*};
}

totals!(i16, i32, i64);
