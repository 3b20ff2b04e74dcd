//! Stage 4: from a `Plan` and rows to items, which go to the judge as they come.
//!
//! `decoder` takes each row, and `fast` takes plain input in bulk. `sides` and `statements` account
//! for every number that is no item.

mod decoder;
mod fast;
mod sides;
mod statements;

pub use decoder::Decoder;
