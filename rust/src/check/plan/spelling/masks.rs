//! Masks, which must be told from flips.

use super::flips::{MAX_POSITION, are_flips_by_count, recur_as_flips, returns_in_turn};
use crate::check::plan::grid::{GLANCE, Grid};
use crate::check::plan::lengths::n_of_combinations;
use crate::check::plan::size::{fit_width, width_by_ones};
use crate::check::table::number::{NO_VALUE, digits};
use crate::check::tally::most;

/// Numbers such as `49 56 41` are masks if they change by one or two bits at a time, or have the
/// count and the size of a cycle's masks. Flips come again and again, and fill their range.
pub fn are_masks(grid: &Grid<'_>, n: Option<usize>) -> bool {
    let (alphabet, count) = (grid.alphabet(), grid.values().count());
    let recurring = alphabet.recurring();
    let fills_range =
        alphabet.has_no_gaps() || (recurring.distinct() > 2 && recurring.has_no_gaps());
    let are_positions = match n {
        Some(n) => alphabet.greatest() <= 2 * n as u64 + 1,
        None => fills_range && alphabet.least() <= 2 && count > alphabet.distinct() + 1,
    };
    if are_positions || !most(grid.values().map(|it| it != NO_VALUE)) || are_flips_by_count(grid) {
        return false;
    }
    // The two ends of edges come twice.
    let mut masks = Vec::from_iter(grid.values().take(GLANCE));
    masks.dedup();
    match masks[..] {
        [only] => is_lone_mask(only),
        // Two flips such as 4 and 5 too often differ in one bit, so it takes a swap.
        [first, second] => first.count_ones() == second.count_ones() && step_as_masks(&masks),
        _ => step_as_masks(&masks) || (have_size_of_masks(grid, &masks) && !recur_as_flips(grid)),
    }
}

/// One number is a mask if it is half ones, and is neither a flip nor a run of flips.
fn is_lone_mask(mask: u64) -> bool {
    let is_half_ones = mask.checked_shr(2 * mask.count_ones()).unwrap_or(0) == 0;
    let is_run = returns_in_turn(digits(mask.to_string().as_bytes())).iter().all(|&it| it);
    mask > MAX_POSITION && is_half_ones && !is_run
}

/// Whether there are as many numbers as a cycle has masks, with about as many bits and ones.
fn have_size_of_masks(grid: &Grid<'_>, masks: &[u64]) -> bool {
    let Some(n) = n_of_combinations(grid.values().count()).filter(|_| grid.is_whole) else {
        return false;
    };
    let (alphabet, width) = (grid.alphabet(), 2 * n + 2);
    let by_weights = width_by_ones(masks);
    let are_beyond_flips = !alphabet.is_mostly_within(width) && alphabet.distinct() > n + 1;
    are_beyond_flips && fit_width(grid, width) && by_weights.abs_diff(width) <= 2
}

/// Whether most masks are half ones, and differ from the next by a swap or, as vertices, a flip.
pub fn step_as_masks(masks: &[u64]) -> bool {
    let width = width_by_ones(masks);
    let fits = |mask: &u64| mask.checked_shr(width as u32).unwrap_or(0) == 0;
    let is_step = |two: &[u64]| {
        let [ones, next] = [two[0], two[1]].map(|mask| mask.count_ones() as usize);
        let changes = (two[0] ^ two[1]).count_ones() as usize;
        ones + next == width && ones.abs_diff(next) <= 1 && changes == 2 - width % 2
    };
    most(masks.iter().map(fits)) && most(masks.windows(2).map(is_step))
}

#[cfg(test)]
mod tests {
    use crate::check::plan::rule::Rule;
    use crate::check::testing::*;

    #[test]
    fn masks_step_or_have_the_size_of_a_cycle() {
        let mask = |subset: &Vec<u64>| subset.iter().map(|at| 1 << at).sum::<u64>();
        let mut masks = Vec::from_iter(subsets().iter().map(mask));
        assert_eq!(form_rule(&lines(masks[..7].chunks(1))), Rule::NumbersAreMasks);
        fastrand::Rng::with_seed(1).shuffle(&mut masks);
        assert_eq!(form_rule(&lines(masks.chunks(1))), Rule::NumbersAreMasks);
        for text in ["[5, 7, 3, 6, 4, 5, 7, 3, 2]", "[7, 15, 4, 11, 3, 7, 11]", "[4, 5]"] {
            assert_eq!(form_rule(text), Rule::OtherwiseFlips, "{text}");
        }
        for text in ["[9, 10]", "[225, 232]", "7190714539"] {
            assert_eq!(form_rule(text), Rule::NumbersAreMasks, "{text}");
        }
    }
}
