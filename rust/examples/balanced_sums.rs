//! Counts the ways to split the squares 1, 4, ..., 24² into two halves of equal sum.
//!
//! `cargo run --release --example balanced_sums`

use middlelevels::splits::{Scores, Splits, Weights};
use middlelevels::{Backend, Error};

fn main() -> Result<(), Error> {
    let squares: Vec<i64> = (1..=24).map(|k| k * k).collect();
    let (splits, gaps) = (Splits::new(24)?, Weights::gaps(24, &squares)?);
    let balanced = Scores::new(&splits, &gaps, Backend::detect())?.count(None, Some(0))?;
    println!("{balanced} splits are balanced");
    Ok(())
}
