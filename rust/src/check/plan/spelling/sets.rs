//! Subsets, as rows and as the digits of one cell.

use super::flips::{MAX_DIGIT_N, are_flips_by_count};
use crate::check::plan::grid::{
    Alphabet, GLANCE, Grid, are_near_sets, is_ascending, is_set, neighbours,
};
use crate::check::plan::hints::Hints;
use crate::check::plan::lengths::{n_of_block, n_of_combinations, n_of_listing};
use crate::check::plan::size::width_by_weights;
use crate::check::table::number::digits;
use crate::check::tally::most;

/// Rows are sets if they hold about half of the elements, each once, and are not rows of flips.
pub fn are_sets(grid: &Grid<'_>, hints: &Hints<'_>) -> bool {
    if grid.width < 2 && !grid.is_ragged() && !grid.has_several_widths() {
        return false;
    }
    let (rows, alphabet) = (grid.lists(), grid.alphabet());
    let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
    if !most(rows.iter().map(|row| is_set(row))) || !alphabet.is_mostly_within(2 * widest + 2) {
        return false;
    }
    match &rows[..] {
        // After a start, one row is its flips.
        [only] => is_lone_set(only) && !hints.has_start,
        _ if all_step_as_sets(grid, &rows, &alphabet) => true,
        _ if are_flips_by_count(grid) && !grid.has_several_widths() => false,
        _ => have_shape_of_sets(grid, &rows, &alphabet),
    }
}

/// One ascending row is a set, unless it is a block such as `1 2 3 5`.
fn is_lone_set(row: &[u64]) -> bool {
    let (least, greatest) = (row[0], row[row.len() - 1]);
    let is_block = |n: usize| greatest - least.min(1) <= 2 * n as u64;
    is_ascending(row)
        && greatest <= 2 * row.len() as u64
        && !n_of_block(row.len()).is_some_and(is_block)
}

/// The first five sets at n = 3 have as many cells as the flips of n = 2. But they are sorted, and
/// each is near the one before.
fn all_step_as_sets(grid: &Grid<'_>, rows: &[Vec<u64>], alphabet: &Alphabet) -> bool {
    let is_whole = grid.n_by_rows(|rows| n_of_listing(rows, false)) == Some(grid.width - 1)
        && alphabet.greatest() <= 2 * grid.width as u64
        && has_enough_elements(alphabet, grid.width, rows.len());
    let are_sorted = rows.iter().all(|row| is_ascending(row));
    (is_whole || are_sorted) && neighbours(rows, are_near_sets).all(|near| near)
}

/// Blocks at n = 2 are near each other too, but any number of them have only five values.
fn has_enough_elements(alphabet: &Alphabet, width: usize, sets: usize) -> bool {
    alphabet.distinct() > width + 1 || sets <= 2
}

/// Sets are sorted, or near each other, or have an even number of elements or the count of a
/// cycle. Flips in rows have an odd number of positions.
fn have_shape_of_sets(grid: &Grid<'_>, rows: &[Vec<u64>], alphabet: &Alphabet) -> bool {
    let width = grid.width;
    let is_cycle = grid.n_by_rows(n_of_combinations).is_some_and(|n| {
        width.abs_diff(n + 1) <= 1 && alphabet.recurring().greatest() <= 2 * n as u64 + 2
    });
    let are_blocks = n_of_block(width).is_some_and(|n| alphabet.distinct() <= 2 * n + 1);
    let may_be_flips = are_blocks || alphabet.is_of_positions();
    let are_sorted = most(rows.iter().map(|row| is_ascending(row)));
    let has_even_alphabet = alphabet.has_no_gaps() && alphabet.distinct().is_multiple_of(2);
    let has_all_elements = alphabet.recurring().distinct() == 2 * width;
    let are_near = most(neighbours(rows, are_near_sets));
    if may_be_flips {
        // Half of all pairs are sorted by chance, and one block may be sorted in every row.
        let are_all_sorted = has_even_alphabet && rows.iter().all(|row| is_ascending(row));
        let is_no_chance = is_cycle || ((width > 2 || are_all_sorted) && !are_blocks);
        grid.is_ragged() || (are_sorted && is_no_chance)
    } else {
        grid.is_ragged()
            || are_sorted
            || are_near
            || has_all_elements
            || is_cycle
            || (grid.has_several_widths() && has_even_alphabet)
    }
}

/// Cells such as `156` and `456` are sets if they have the count or the steps of a listing.
pub fn are_digit_sets(grid: &Grid<'_>) -> bool {
    let digits_of = |text| Vec::from_iter(digits(text).take(GLANCE));
    let cells = Vec::from_iter(grid.texts().take(GLANCE).map(digits_of));
    let width = width_by_weights(cells.iter().map(Vec::len)).div_ceil(2);
    let is_half = |cell: &Vec<u64>| is_set(cell) && cell.iter().all(|&it| it <= 2 * width as u64);
    if !(2..=MAX_DIGIT_N + 2).contains(&width) || !most(cells.iter().map(is_half)) {
        return false;
    }
    let count = grid.values().count();
    let elements = Alphabet::of(cells.iter().flatten().copied());
    let is_whole = grid.is_whole && n_of_listing(count, false) == Some(width - 1);
    let are_near = most(neighbours(&cells, are_near_sets));
    let are_sorted = most(cells.iter().map(|cell| is_ascending(cell)));
    let looks_so = match width {
        // Two digits are more often a flip or a mask.
        2 => is_whole && are_near && are_sorted && cells.iter().all(|cell| cell.len() == 2),
        _ => (is_whole || count > 2 * width) && (are_near || are_sorted),
    };
    looks_so && has_enough_elements(&elements, width, count)
}

#[cfg(test)]
mod tests {
    use crate::check::plan::rule::Rule;
    use crate::check::testing::*;

    #[test]
    fn sets_are_sets_in_any_order() {
        let mut shuffled = subsets();
        fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
        assert_eq!(form_rule(&lines(&shuffled)), Rule::RowsAreSets);
        shuffled.iter_mut().for_each(|subset| subset.reverse());
        assert_eq!(form_rule(&lines(&shuffled[..15])), Rule::RowsAreSets);
    }

    #[test]
    fn wrong_sets_at_n_1_are_still_sets() {
        for text in ["[[0, 3], [3], [0], [1], [0, 1], [1, 3]]", "{1, 2}\n{2, 4}\n{1, 3}\n{2, 3}"] {
            assert_eq!((form_rule(text), verdict(text).n), (Rule::RowsAreSets, 1), "{text}");
        }
    }

    #[test]
    fn five_rows_of_four_are_blocks_unless_they_step_as_sets() {
        assert_eq!(form_rule("0 5 6 7\n1 5 6 7\n0 1 5 7\n1 3 5 7\n0 1 3 5"), Rule::RowsAreSets);
        for height in [4, 5, 10] {
            assert_eq!(form_rule(&lines(vec![[1, 2, 3, 5]; height])), Rule::OtherwiseFlips);
        }
    }

    #[test]
    fn one_ascending_row_is_a_set_unless_it_is_a_block() {
        assert_eq!(
            [form_rule("0 5 6 7"), form_rule("1 2 3 5")],
            [Rule::RowsAreSets, Rule::OtherwiseFlips]
        );
    }
}
