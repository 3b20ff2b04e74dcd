//! Flips, as numbers and as runs of digits.

use rustc_hash::FxHashMap;

use crate::check::options::MAX_N;
use crate::check::plan::form::Spelling;
use crate::check::plan::grid::{Alphabet, GLANCE, Grid};
use crate::check::plan::lengths::{n_of_block, n_of_listing};
use crate::check::plan::size::{are_shifted_blocks, flips};
use crate::check::table::number::{MIN_BITS, digits, is_bit_string, is_digits, value};
use crate::check::tally::{commonest, most};

/// Up to this n, every element and every position is one digit.
pub const MAX_DIGIT_N: usize = 4;
pub const MAX_POSITION: u64 = 2 * MAX_N as u64 + 1;

/// Whether the cells are as many as the flips of a cycle or a block, and are its positions; or
/// else stand as 2n+1 rows of one block each, whatever their values.
pub fn are_flips_by_count(grid: &Grid<'_>) -> bool {
    if !grid.is_whole {
        return false;
    }
    let flips = flips(grid, Spelling::Flips);
    let alphabet = Alphabet::of(flips.iter().copied());
    // One flip may be a stray.
    let are_positions = |n: usize| {
        alphabet.is_mostly_within(2 * n + 1)
            && alphabet.recurring().distinct() <= 2 * n + 1
            && alphabet.distinct() <= 2 * n + 2
    };
    let is_table_of_blocks = n_of_block(grid.width).is_some_and(|n| grid.height() == 2 * n + 1);
    let is_flips = |n| are_positions(n) || (n > 1 && are_shifted_blocks(&flips, n));
    is_table_of_blocks || n_of_listing(flips.len(), true).is_some_and(is_flips)
}

/// For each value that comes again, whether it does so as a flip must. A position is set and
/// cleared by turns, so it comes back after an odd number of steps, but not after one.
pub fn returns_in_turn(values: impl Iterator<Item = u64>) -> Vec<bool> {
    let mut last_steps = FxHashMap::default();
    let gap = |(step, value)| Some(step - last_steps.insert(value, step)?);
    values.take(GLANCE).enumerate().filter_map(gap).map(|gap| gap > 1 && gap % 2 == 1).collect()
}

/// Whether values come again, and always as flips do.
pub fn recur_as_flips(grid: &Grid<'_>) -> bool {
    let returns = returns_in_turn(grid.values());
    !returns.is_empty() && returns.iter().all(|&is_in_turn| is_in_turn)
}

/// Cells such as `3413` are runs of flips if they are too large for a position. Shorter ones are
/// if their digits recur as flips do, and have the count of a listing or the length of blocks.
pub fn are_digit_flips(grid: &Grid<'_>, n: Option<usize>) -> bool {
    let runs = Vec::from_iter(grid.texts().filter(|text| !is_bit_string(text)));
    let length = commonest(runs.iter().map(|run| run.len())).unwrap_or(0);
    if length < 2 || n.is_some() {
        return length >= 2 && n.is_some_and(|n| n <= MAX_DIGIT_N);
    } else if most(runs.iter().map(|run| is_digits(run) && value(run) > MAX_POSITION)) {
        return true;
    }
    let flips = || runs.iter().copied().flat_map(digits);
    let alphabet = Alphabet::of(flips());
    let are_positions = |n: usize| {
        let greatest = alphabet.greatest() as usize;
        greatest - alphabet.least() as usize <= 2 * n && greatest <= 2 * n + 2
    };
    let is_whole = grid.is_whole && n_of_listing(flips().count(), true).is_some_and(are_positions);
    let has_lengths = match n_of_block(length) {
        Some(1) => runs.len() == 3 && are_positions(1),
        Some(n) => is_whole || runs.len() == 2 * n + 1 || are_positions(n),
        None => length > MIN_BITS && (is_whole || runs.len() == 1 || alphabet.is_of_positions()),
    };
    let within_runs = runs.iter().flat_map(|run| returns_in_turn(digits(run)));
    has_lengths && !most(within_runs.map(|is_in_turn| !is_in_turn))
}

#[cfg(test)]
mod tests {
    use crate::check::plan::rule::Rule;
    use crate::check::testing::*;

    #[test]
    fn digits_may_be_sets_or_flips() {
        assert_eq!(form_rule(&each_step(|step| join(&subsets()[step], ""))), Rule::DigitsAreSets);
        for text in ["3413", "3413\n4524\n5135\n1241", "629486485"] {
            assert_eq!(form_rule(text), Rule::DigitsAreFlips, "{text}");
        }
        assert_eq!(form_rule("5001\n5002\n5000\n5003"), Rule::OtherwiseFlips);
    }
}
