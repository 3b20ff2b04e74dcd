//! Symmetric middle-levels Gray codes.

pub mod check;
#[cfg(feature = "python")]
mod python;
