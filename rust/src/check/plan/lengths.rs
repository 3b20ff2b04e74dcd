//! The lengths that whole listings have, and the n that each tells.

use crate::check::bits::{MASK_N, block_size, cycle_size};

/// The n whose `length` this count is. Lengths grow with n.
fn n_with(count: usize, length: fn(usize) -> u64) -> Option<usize> {
    let n = (1..=MASK_N).find(|&n| length(n) >= count as u64)?;
    (length(n) == count as u64).then_some(n)
}

pub fn n_of_cycle(count: usize) -> Option<usize> {
    n_with(count, cycle_size)
}

pub fn n_of_block(count: usize) -> Option<usize> {
    n_with(count, block_size)
}

/// A cycle of combinations may end with its first one again.
pub fn n_of_combinations(count: usize) -> Option<usize> {
    n_of_cycle(count).or_else(|| n_of_cycle(count.checked_sub(1)?))
}

/// A cycle of flips may leave out the closing one.
pub fn n_of_flips(count: usize) -> Option<usize> {
    n_of_cycle(count).or_else(|| n_of_cycle(count + 1))
}

/// The n of a whole cycle or block of so many items.
pub fn n_of_listing(count: usize, are_steps: bool) -> Option<usize> {
    let cycle = if are_steps { n_of_flips(count) } else { n_of_combinations(count) };
    cycle.or_else(|| n_of_block(count))
}

/// Whether a number is more likely the length of a cycle than a flip. The 6 of n = 1 is not.
pub fn is_cycle_size(number: u64) -> bool {
    usize::try_from(number).ok().and_then(n_of_cycle).is_some_and(|n| n > 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_may_be_closed_or_left_open() {
        assert_eq!([19, 20, 21].map(n_of_combinations), [None, Some(2), Some(2)]);
        assert_eq!([19, 20, 21].map(n_of_flips), [Some(2), Some(2), None]);
        assert_eq!([0, 4, 10].map(|count| n_of_listing(count, false)), [None, Some(2), Some(3)]);
    }
}
