//! Counts the ways to split the squares 1, 4, ..., 24² into two halves of equal sum.
//!
//! `cargo run --release --example balanced_sums`

use middlelevels::splits::{Scores, Splits, Weights};
use middlelevels::{Backend, Error};

fn main() -> Result<(), Error> {
    let squares: Vec<i64> = (1..=24).map(|k| k * k).collect();
    let (splits, weights) = (Splits::new(24)?, Weights::sums(24, &squares)?);
    let mut scores = Scores::new(&splits, &weights, Backend::detect())?;

    let (total, mut sums, mut balanced) = (squares.iter().sum::<i64>(), [0_i64; 4096], 0);
    while let count @ 1.. = scores.fill(&mut sums)? {
        balanced += sums[..count].iter().filter(|&&sum| 2 * sum == total).count();
    }
    println!("{balanced} splits are balanced");
    Ok(())
}
