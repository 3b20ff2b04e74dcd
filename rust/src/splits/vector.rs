//! Vectors of 32 bytes. The kernel is written once over [`Vector`], which each back end implements.

use bytemuck::{Pod, bytes_of, cast, cast_slice, cast_slice_mut};
use wide::{f64x4, i8x32, i16x16, i32x8, i64x4};

use super::number::Total;

/// The bytes in a vector.
pub const VECTOR: usize = 32;

/// Aligned storage for one vector, of any type of lane.
pub type Block = i64x4;

/// A block with `value` in each lane.
pub fn splat<T: Total>(value: i64) -> Block {
    let mut block = [Block::ZERO];
    cast_slice_mut(&mut block).fill(T::wrapped(value));
    block[0]
}

/// Arithmetic in lanes of the type `T`. It wraps round.
pub trait Vector: Pod {
    /// Runs `work` as a function of its own, compiled for this back end. The closure is to be
    /// marked `#[inline(always)]`.
    fn run<R>(work: impl FnOnce() -> R) -> R;

    fn plus<T: Total>(self, other: Self) -> Self;
    fn minus<T: Total>(self, other: Self) -> Self;
    fn greatest<T: Total>(self, other: Self) -> Self;
    fn absolute<T: Total>(self) -> Self;

    /// −1 in each lane that is greater than that of `other`, and 0 in the rest.
    fn above<T: Total>(self, other: Self) -> Self;

    /// The same for each byte that equals that of `other`.
    fn same(self, other: Self) -> Self;

    /// The top bit of each byte.
    fn signs(self) -> u32;

    /// One of the vectors that these lanes fill as the wider type `O`.
    fn widened<T: Total, O: Total>(self, part: usize) -> Self;

    /// The difference of lanes that hold `f64`.
    fn minus_floats(self, other: Self) -> Self;
}

/// Evaluates `$body` with `$vector` as the vector type of a back end.
macro_rules! with_vector {
    ($backend:expr, $vector:ident => $body:expr) => {
        match $backend {
            #[cfg(target_arch = "x86_64")]
            backend if backend != $crate::Backend::PORTABLE => {
                type $vector = std::arch::x86_64::__m256i;
                $body
            }
            _ => {
                type $vector = $crate::splits::vector::Block;
                $body
            }
        }
    };
}
pub(super) use with_vector;

/// Evaluates `$body` with each operand as the vector of `wide` that has lanes of `$total`.
macro_rules! in_lanes {
    ($total:ty, $($name:ident = $operand:expr),* => $body:expr) => {
        match size_of::<$total>() {
            2 => cast({ $(let $name: i16x16 = cast($operand);)* $body }),
            4 => cast({ $(let $name: i32x8 = cast($operand);)* $body }),
            _ => { $(let $name: i64x4 = $operand;)* $body }
        }
    };
}

/// The portable back end: two registers of SSE2 or NEON.
impl Vector for Block {
    #[inline(never)]
    fn run<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    #[inline(always)]
    fn plus<T: Total>(self, other: Self) -> Self {
        in_lanes!(T, a = self, b = other => a + b)
    }

    #[inline(always)]
    fn minus<T: Total>(self, other: Self) -> Self {
        in_lanes!(T, a = self, b = other => a - b)
    }

    #[inline(always)]
    fn greatest<T: Total>(self, other: Self) -> Self {
        in_lanes!(T, a = self, b = other => a.max(b))
    }

    #[inline(always)]
    fn absolute<T: Total>(self) -> Self {
        in_lanes!(T, a = self => a.abs())
    }

    #[inline(always)]
    fn above<T: Total>(self, other: Self) -> Self {
        in_lanes!(T, a = self, b = other => a.simd_gt(b))
    }

    #[inline(always)]
    fn same(self, other: Self) -> Self {
        cast(cast::<_, i8x32>(self).simd_eq(cast::<_, i8x32>(other)))
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        cast::<_, i8x32>(self).to_bitmask()
    }

    #[inline(always)]
    fn widened<T: Total, O: Total>(self, part: usize) -> Self {
        let lanes = &cast_slice::<u8, T>(bytes_of(&self))[part * O::PER_VECTOR..];
        match size_of::<O>() {
            4 => cast::<[i32; 8], _>(std::array::from_fn(|i| lanes[i].into() as i32)),
            _ => cast::<[i64; 4], _>(std::array::from_fn(|i| lanes[i].into())),
        }
    }

    #[inline(always)]
    fn minus_floats(self, other: Self) -> Self {
        cast(cast::<_, f64x4>(self) - cast::<_, f64x4>(other))
    }
}
