//! Counts the ways to split the squares 1, 4, ..., 24² into two halves of equal sum.
//!
//! `cargo run --release --example balanced_sums`

use middlelevels::{Cycle, Error};

fn main() -> Result<(), Error> {
    let squares: Vec<i64> = (1..=24).map(|k| k * k).collect();
    let cycle = Cycle::new(squares.len() / 2 - 1)?;

    let signed = |(&inside, &square): (&bool, &i64)| if inside { square } else { -square };
    let mut difference: i64 = cycle.start().bits().iter().zip(&squares).map(signed).sum();
    // Element 0 starts inside, and leaves and comes back by turns.
    let mut direction = 2;
    let mut balanced = 0;
    for flip in cycle.flips::<u8>()? {
        balanced += u32::from(difference == 0);
        difference += direction * (squares[usize::from(flip)] - squares[0]);
        direction = -direction;
    }
    println!("{} splits are balanced", balanced / 2);
    Ok(())
}
