//! Whether a column counts the rows.

use super::grid::{Grid, Strip};
use super::heads::Heads;
use crate::check::table::row::counts_up;
use crate::check::tally::most;

/// The first elements of sets may count 0, 1, 0, 1, and their last ones 3, 4, 5. Row numbers go on
/// for longer than either.
const MIN_COUNT_FROM_ONE: usize = 3;
pub const MIN_COUNT_FROM_ANY: usize = 5;

/// Whether a column with nothing to mark it counts up in most rows. It may begin again, as with
/// each block.
pub fn counts_rows(column: &Grid<'_>) -> bool {
    let values = Vec::from_iter(column.values());
    let goes_on = |a: &u64, b: &u64| a.checked_add(1) == Some(*b);
    let runs = Vec::from_iter(values.chunk_by(goes_on));
    let counts_from_one = |run: &&[u64]| run[0] <= 1 && run.len() >= MIN_COUNT_FROM_ONE;
    let is_long = runs.first().is_some_and(counts_from_one)
        || runs.iter().any(|run| run.len() >= MIN_COUNT_FROM_ANY);
    is_long && most(values.windows(2).map(|two| goes_on(&two[0], &two[1])))
}

/// For each row after the first, whether its first cell counts on: by one, or as in R's `[27]` by
/// the items of the row before.
pub fn first_cells_count_on(grid: &Grid<'_>) -> Vec<bool> {
    let counts_on = |two: &[Strip<'_>]| {
        let step = two[1].values().next()?.wrapping_sub(two[0].values().next()?);
        Some(step == 1 || step == two[0].len() as u64 - 1)
    };
    grid.strips.windows(2).filter_map(counts_on).collect()
}

/// Whether the first column is marked as row numbers: by punctuation, as in `7: 0 4 5`, or by a
/// header that calls it so or has no name for it.
pub fn is_marked_row_number(grid: &Grid<'_>, heads: &Heads<'_>) -> bool {
    const NAMES: [&str; 7] = ["#", "i", "id", "index", "row", "step", "rank"];
    if grid.width < 2 {
        return false;
    }
    let is_punctuated = || {
        heads.is_first_punctuated()
            && (grid.height() == 1 || first_cells_count_on(grid).contains(&true))
    };
    let is_called_so = || heads.lacks_corner() || NAMES.contains(&&*heads.name(0).to_lowercase());
    let counts = || grid.height() > 1 && counts_up(grid.column(0).values());
    heads.has_empty_corner() || is_punctuated() || (counts() && is_called_so())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::{lines, rows};

    fn counts(values: &[u64]) -> bool {
        counts_rows(&Grid::of(&rows(&lines(values.chunks(1))), true))
    }

    fn is_marked(names: &[&str], text: &str) -> bool {
        let (rows, names) = (rows(text), Vec::from_iter(names.iter().map(|it| it.to_string())));
        is_marked_row_number(&Grid::of(&rows, true), &Heads::new(&rows[0], &names, rows.len()))
    }

    #[test]
    fn row_numbers_count_for_longer_than_elements_do() {
        assert!(counts(&[0, 1, 2]) && counts(&[1, 2, 3, 4, 1, 2, 3]) && counts(&[7, 8, 9, 10, 11]));
        assert!(!counts(&[0, 1, 0, 1]) && !counts(&[3, 4, 5]) && !counts(&[1, 2, 3, 5, 2, 4, 1]));
    }

    #[test]
    fn punctuation_or_a_header_marks_row_numbers() {
        assert!(is_marked(&[], "1) 3\n2) 4") && is_marked(&[], "[1] 3 4\n[3] 1"));
        assert!(is_marked(&["", "a"], "5,3\n9,4") && is_marked(&["a", "b"], "1 0 3\n2 1 3"));
        assert!(!is_marked(&[], "0:3\n4:0") && !is_marked(&["Title"], "0 3\n1 3"));
    }
}
