//! The integer types of flips.

use std::fmt::Debug;

use bytemuck::Pod;

use super::{Backend, Source, tour};
use crate::Cycle;
use crate::construction::Frame;

/// `u8`, `u16` or `u32`: a type that flips are written as, and so a vector lane of the engine.
pub trait Lane: Pod + Debug + Default + Ord + Send + Sync + Into<u32> + Residue {}

/// The arithmetic behind [`Lane`], which cannot be named outside the crate.
pub trait Residue: Sized {
    const MAX: usize;

    /// A value that is at most `MAX`.
    fn narrow(value: usize) -> Self;

    fn widen(self) -> usize;

    /// A flip less a residue, as a flip again: from 1 to `modulus`.
    ///
    /// Subtracting, unlike adding, needs no spare bit, so bytes serve up to a modulus of 255.
    fn minus(self, residue: Self, modulus: Self) -> Self;

    /// The flips of `cycle` from a settled frame. This is no generic function, so that other crates
    /// do not compile it again.
    fn tour(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<Self>>;
}

macro_rules! lanes {
    ($($lane:ty => $tour:path),*) => {$(
        impl Lane for $lane {}

        impl Residue for $lane {
            const MAX: usize = <$lane>::MAX as usize;

            #[inline(never)]
            fn tour(cycle: &Cycle, frame: &Frame, backend: Backend) -> Box<dyn Source<Self>> {
                $tour(cycle, frame, backend)
            }

            #[inline(always)]
            fn narrow(value: usize) -> Self {
                value as Self
            }

            #[inline(always)]
            fn widen(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn minus(self, residue: Self, modulus: Self) -> Self {
                self.wrapping_sub(residue).wrapping_add(if self <= residue { modulus } else { 0 })
            }
        }
    )*};
}

lanes!(u8 => tour::in_u8, u16 => tour::in_u16, u32 => tour::in_u32);
