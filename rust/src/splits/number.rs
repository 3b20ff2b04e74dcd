//! The types that scores are written as, and those that they are added up in.

use bytemuck::Pod;

use super::grid::{Column, FLOAT_BITS, Limit};
use super::interval::Interval;
use super::vector::VECTOR;

/// A type that scores can be written as: an integer of 8 to 64 bits, `f32` or `f64`.
pub trait Number: Pod + Send + Sync + Score {}

/// The conversions behind [`Number`], which cannot be named outside the crate.
pub trait Score: Sized {
    const FLOAT: bool;

    fn holds(column: &Column) -> bool;

    /// A score that this type holds, from its units and its column's [`anchor`](Column::anchor).
    fn from_units(units: i64, anchor: f64) -> Self;

    fn to_limit(self) -> Limit;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {}

        impl Score for $integer {
            const FLOAT: bool = false;

            fn holds(column: &Column) -> bool {
                Interval { low: Self::MIN.into(), high: Self::MAX.into() }.covers(column.range)
            }

            #[inline(always)]
            fn from_units(units: i64, _: f64) -> Self {
                units as Self
            }

            fn to_limit(self) -> Limit {
                Limit::Whole(self.into())
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, u8, u16, u32, u64);

impl Number for f64 {}

impl Score for f64 {
    const FLOAT: bool = true;

    fn holds(column: &Column) -> bool {
        column.range.radius() < 1 << FLOAT_BITS
    }

    #[inline(always)]
    fn from_units(units: i64, anchor: f64) -> Self {
        f64::from_bits(anchor.to_bits().wrapping_add_signed(units)) - anchor
    }

    fn to_limit(self) -> Limit {
        Limit::Float(self)
    }
}

impl Number for f32 {}

impl Score for f32 {
    const FLOAT: bool = true;

    fn holds(column: &Column) -> bool {
        column.range.radius() <= 1 << 24 && (-149..104).contains(&column.exponent)
    }

    #[inline(always)]
    fn from_units(units: i64, anchor: f64) -> Self {
        f64::from_units(units, anchor) as f32
    }

    fn to_limit(self) -> Limit {
        Limit::Float(self.into())
    }
}

/// The type of a lane. It holds every score, so whatever lies between them may wrap round.
pub trait Total: Number + Into<i64> {
    const PER_VECTOR: usize = VECTOR / size_of::<Self>();

    /// The low bits of `number`.
    #[inline(always)]
    fn wrapped(number: i64) -> Self {
        Self::from_units(number, 0.0)
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self::wrapped(self.into().wrapping_add(other.into()))
    }
}

impl Total for i16 {}
impl Total for i32 {}
impl Total for i64 {}

/// A [`Total`], chosen at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Width {
    I16 = 2,
    I32 = 4,
    I64 = 8,
}

impl Width {
    const ALL: [Self; 3] = [Self::I16, Self::I32, Self::I64];

    /// The narrowest that holds this range. Masks of 64 items wrap round in the widest.
    pub fn holding(range: Interval) -> Self {
        Self::ALL.into_iter().find(|width| width.range().covers(range)).unwrap_or(Self::I64)
    }

    pub fn of_bytes(bytes: usize) -> Option<Self> {
        Self::ALL.into_iter().find(|width| width.bytes() == bytes)
    }

    pub fn bytes(self) -> usize {
        self as usize
    }

    pub fn range(self) -> Interval {
        let high = i128::from(i64::MAX >> (64 - 8 * self.bytes()));
        Interval { low: -high - 1, high }
    }
}

/// Evaluates `$body` with `$total` as the type of a [`Width`].
macro_rules! with_total {
    ($width:expr, $total:ident => $body:expr) => {
        with_total!(@ $width, $total, $body, I16 i16, I32 i32, I64 i64)
    };
    (@ $width:expr, $total:ident, $body:expr, $($name:ident $type:ty),*) => {
        match $width {
            $($crate::splits::number::Width::$name => {
                type $total = $type;
                $body
            })*
        }
    };
}
pub(super) use with_total;

/// A [`Number`], chosen at run time. A sign makes no difference to the bits that are written.
#[derive(Clone, Copy)]
pub struct Form {
    pub float: bool,
    pub bytes: usize,
}

impl Form {
    pub fn of<O: Number>() -> Self {
        Self { float: O::FLOAT, bytes: size_of::<O>() }
    }
}
