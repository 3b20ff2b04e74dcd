//! Which way the items run.
//!
//! Boundaries hold: a row or a bracket is one item or several whole ones, or else each column is
//! an item. Cells never move from one row to another.

use std::fmt;

use super::grid::{
    Alphabet, GLANCE, Grid, Strip, are_near_bits, are_near_sets, is_set, neighbours,
};
use super::hints::Hints;
use super::lengths::{n_of_block, n_of_combinations, n_of_listing};
use super::rule::{Rule, Ruled};
use crate::check::bits::MASK_N;
use crate::check::error::{Result, refuse};
use crate::check::options::Known;
use crate::check::table::MAX_N_BY_COLUMNS;
use crate::check::table::number::{MIN_BITS, NO_VALUE, digits, is_bits};
use crate::check::table::row::{Row, words};
use crate::check::tally::most;
use crate::check::words::Cause;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Rows,
    /// Each column is an item, but for so many columns of row numbers.
    Columns {
        row_numbers: usize,
    },
    /// So many cells in turn are an item, after so many row numbers.
    Runs {
        row_numbers: usize,
        cells: usize,
    },
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rows => write!(f, "the items run along the rows"),
            Self::Columns { .. } => write!(f, "the items run down the columns"),
            Self::Runs { cells, .. } => write!(f, "every {cells} numbers are one item"),
        }
    }
}

impl Layout {
    /// The columns of row numbers that are left out when the items are arranged.
    pub fn row_numbers(self) -> usize {
        match self {
            Self::Rows => 0,
            Self::Columns { row_numbers } | Self::Runs { row_numbers, .. } => row_numbers,
        }
    }

    /// A row for each item, unless the rows are that already.
    pub fn arrange<'a>(self, rows: &'a [Row]) -> Option<Box<dyn Iterator<Item = Row> + 'a>> {
        let line = rows.first()?.line;
        let row_of = move |values: &mut dyn Iterator<Item = u64>| {
            let mut row = Row::default();
            values.for_each(|value| row.push_number(value, line));
            row
        };
        match self {
            Self::Rows => None,
            Self::Columns { row_numbers } => {
                let lists = spread(&Grid::of(rows, true).trim(row_numbers, 0));
                let places = 0..lists[0].len();
                Some(Box::new(places.map(move |at| row_of(&mut lists.iter().map(|it| it[at])))))
            }
            Self::Runs { row_numbers, cells } => {
                let values = Vec::from_iter(Grid::of(rows, true).trim(row_numbers, 0).values());
                let firsts = (0..values.len()).step_by(cells);
                Some(Box::new(
                    firsts.map(move |at| row_of(&mut values[at..][..cells].iter().copied())),
                ))
            }
        }
    }
}

/// The layout of a grid from which so many columns of row numbers were taken.
pub fn layout(grid: &Grid<'_>, row_numbers: usize, hints: &Hints<'_>) -> Result<Ruled<Layout>> {
    // Flips and masks are single cells, which cannot be grouped in any other way.
    if matches!(hints.form, Some(Known::Flips | Known::AnyFlips | Known::Masks)) {
        return Ok(Rule::Named.gives(Layout::Rows));
    }
    if is_too_long_by_columns(grid) {
        let cause = Cause::TooManyColumns { limit: MAX_N_BY_COLUMNS };
        return refuse(grid.strips[0].row.line, cause);
    }
    // A word between the cells of a row, as in `{0, 4} flip 3`, shows that they are of different kinds.
    let is_one_list = |strip: &Strip<'_>| {
        let has_word = |place| words(strip.row.gap(place)).next().is_some();
        strip.len() > 0 && !(strip.row.has_words() && (1..strip.row.len()).any(has_word))
    };
    let can_move = grid.is_whole && grid.strips.iter().all(is_one_list);
    Ok(if can_move && has_few_long_rows(grid) {
        Rule::FewLongRows.gives(Layout::Columns { row_numbers })
    } else if let Some(cells) = can_move.then(|| cells_of_one_item(grid)).flatten() {
        Rule::CountOfCells.gives(Layout::Runs { row_numbers, cells })
    } else {
        Rule::BoundariesHold.gives(Layout::Rows)
    })
}

fn is_one_string_a_row(grid: &Grid<'_>) -> bool {
    grid.width == 1 && grid.strips.iter().all(|it| it.len() == 1 && it.texts().all(is_bits))
}

/// The values of each row. Where each row is one string, they are its bits.
fn spread(grid: &Grid<'_>) -> Vec<Vec<u64>> {
    if is_one_string_a_row(grid) {
        grid.texts().map(|text| digits(text).collect()).collect()
    } else {
        grid.strips.iter().map(|strip| strip.values().collect()).collect()
    }
}

/// A few rows of equal length hold the items by columns if the columns have the shape of items,
/// and the rows have not. So R's `combn` prints 3 rows of 20 elements.
fn has_few_long_rows(grid: &Grid<'_>) -> bool {
    if !(2..=2 * MASK_N + 2).contains(&grid.height()) {
        return false;
    }
    let rows = spread(grid);
    let length = rows[0].len();
    if length < 2 || rows.iter().any(|row| row.len() != length || row.contains(&NO_VALUE)) {
        return false;
    }
    let column = |at: usize| Vec::from_iter(rows.iter().map(|row| row[at]));
    let columns = Vec::from_iter((0..length.min(GLANCE)).map(column));
    if most(rows.iter().map(|row| row.iter().all(|&value| value <= 1))) {
        columns_are_bit_rows(&rows, &columns)
    } else {
        columns_are_sets(&rows, &columns)
    }
}

fn is_balanced(bits: &[u64]) -> bool {
    (2 * bits.iter().sum::<u64>()).abs_diff(bits.len() as u64) <= 1
}

/// Six rows of 20 bits are a cycle at n = 2 by columns, unless each row is nearly the one before:
/// then they are the beginning of a listing at n = 9.
fn columns_are_bit_rows(rows: &[Vec<u64>], columns: &[Vec<u64>]) -> bool {
    let (height, length) = (rows.len(), rows[0].len());
    let is_whole = n_of_listing(length, false) == Some((height - 1) / 2);
    let are_items = |lists: &[Vec<u64>]| {
        let are_near = neighbours(lists, are_near_bits).all(|near| near);
        lists[0].len() >= MIN_BITS && are_near && lists.iter().all(|list| is_balanced(list))
    };
    if is_whole && are_items(columns) {
        return !are_items(rows);
    } else if n_of_listing(height, false) == Some((length - 1) / 2) {
        // Both ways may be whole, as with 6 rows of 4 bits, and these columns leave a doubt.
        return false;
    }
    let are_long = length > height && height >= MIN_BITS;
    let columns_fit = is_whole || (are_long && most(neighbours(columns, are_near_bits)));
    columns_fit && !most(neighbours(rows, are_near_bits))
}

/// Columns of n+1 different elements out of 2n+2, or pairs that hold the swapped element.
fn columns_are_sets(rows: &[Vec<u64>], columns: &[Vec<u64>]) -> bool {
    let (height, length) = (rows.len(), rows[0].len());
    let alphabet = Alphabet::of(rows.iter().flatten().copied());
    let has_count_of_flips =
        n_of_listing(height * length, true).is_some_and(|n| alphabet.distinct() <= 2 * n + 1);
    let rows_are_items = most(neighbours(rows, are_near_sets));
    if length <= height || rows_are_items || !most(columns.iter().map(|it| is_set(it))) {
        return false;
    }
    // One swap may be wrong.
    let is_pivot = |pivot| alphabet.count(pivot) + 1 >= length && alphabet.count(pivot) > 2;
    let are_swaps = height == 2 && (is_pivot(0) || is_pivot(1));
    let is_whole = n_of_listing(length, false) == Some(height - 1);
    let are_subsets = alphabet.recurring().greatest() <= 2 * height as u64
        && (is_whole || (most(neighbours(columns, are_near_sets)) && !alphabet.is_of_positions()));
    let are_blocks = n_of_block(length).is_some_and(|n| height == 2 * n + 1);
    (are_swaps || are_subsets) && !has_count_of_flips && !are_blocks
}

/// A table by columns that is past the limit shows itself in its first rows. They are as long as
/// a listing, and are neither items nor flips.
fn is_too_long_by_columns(grid: &Grid<'_>) -> bool {
    let first = grid.strips[0];
    let length = if first.len() == 1 { first.texts().map(<[u8]>::len).sum() } else { first.len() };
    let is_as_long = n_of_listing(length, false).is_some_and(|n| n > MAX_N_BY_COLUMNS);
    if !(is_as_long || first.row.goes_on) || grid.is_whole {
        return false;
    }
    let rows = spread(grid);
    let alphabet = Alphabet::of(rows[0].iter().copied());
    if alphabet.greatest() <= 1 {
        return rows.len() > 1 && !neighbours(&rows, are_near_bits).any(|near| near);
    }
    // An element stays in its place for a while, but a flip never comes again within two steps.
    let are_new = rows[0].windows(3).map(|three| !three[..2].contains(&three[2]));
    alphabet.distinct() > 2 && !most(are_new)
}

/// A flattened array holds several whole items in each row, or is one column. Its cells must be
/// as many as a whole cycle has, and be bits or else all 2n+2 elements.
fn cells_of_one_item(grid: &Grid<'_>) -> Option<usize> {
    let values = Vec::from_iter(grid.values());
    let is_one_column = grid.strips.iter().all(|strip| strip.len() == 1);
    let makes_cycle = |n: usize, cells: usize| {
        let is_cycle =
            values.len() % cells == 0 && n_of_combinations(values.len() / cells) == Some(n);
        let has_whole_items = grid.strips.iter().all(|strip| strip.len() % cells == 0);
        is_cycle && (is_one_column || (has_whole_items && grid.width > cells))
    };
    if values.iter().all(|&value| value <= 1) {
        let mut widths = MIN_BITS..=2 * MAX_N_BY_COLUMNS + 2;
        let cells = widths.find(|&cells| makes_cycle((cells - 1) / 2, cells))?;
        // The rows may also be the first few items of a larger n.
        let rows_are_items = !is_one_column && most(neighbours(&grid.lists(), are_near_bits));
        return (!rows_are_items && most(values.chunks(cells).map(is_balanced))).then_some(cells);
    }
    let alphabet = grid.alphabet();
    let cells = alphabet.distinct() / 2;
    let are_elements =
        alphabet.distinct().is_multiple_of(2) && alphabet.has_no_gaps() && alphabet.least() <= 1;
    let is_cycle = are_elements && !values.contains(&NO_VALUE) && makes_cycle(cells - 1, cells);
    (is_cycle && most(values.chunks(cells).map(is_set))).then_some(cells)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::bits::block_size;
    use crate::check::testing::*;

    fn layout_of(text: &str) -> Layout {
        plan_of(text).layout.value
    }

    fn across(rows: &[Vec<u64>]) -> Vec<Vec<u64>> {
        (0..rows[0].len()).map(|at| rows.iter().map(|row| row[at]).collect()).collect()
    }

    #[test]
    fn few_long_rows_hold_the_items_by_columns() {
        let by_columns = Layout::Columns { row_numbers: 0 };
        for items in [combinations(), subsets()] {
            for length in [4, 16, 20] {
                assert_eq!(layout_of(&lines(across(&items[..length]))), by_columns);
            }
        }
        let strings = across(&combinations()).into_iter().map(|row| join(&row, "") + "\n");
        assert_eq!(outcome(&String::from_iter(strings)), "valid");
    }

    #[test]
    fn the_first_items_of_a_large_n_run_along_the_rows() {
        let mut bits = [[1, 0]; 10].concat();
        let step = |flip| {
            bits.swap(0, flip);
            bits.clone()
        };
        assert_eq!(layout_of(&lines([1, 2, 3, 4, 5, 6].map(step))), Layout::Rows);
        assert_eq!(layout_of(&lines(&combinations()[..4])), Layout::Rows);
        assert_eq!(layout_of(&lines(FLIPS.chunks(10))), Layout::Rows);
    }

    #[test]
    fn a_row_may_hold_several_whole_items() {
        let cells = subsets().concat();
        for width in [1, 12, 60] {
            assert_eq!(outcome(&lines(cells.chunks(width))), "valid");
        }
        assert_eq!(outcome(&lines([combinations().concat()])), "valid");
    }

    #[test]
    fn cells_never_move_to_another_row() {
        let cells = subsets().concat();
        let uneven = cells.chunks(6).flat_map(|two| [&two[..2], &two[2..]]);
        assert_eq!(layout_of(&lines(uneven)), Layout::Rows);
        assert_eq!(layout_of(&lines(FLIPS.repeat(3).chunks(1))), Layout::Rows);
    }

    #[test]
    fn past_the_limit_a_table_by_columns_is_refused() {
        let length = block_size(MAX_N_BY_COLUMNS + 1) as usize;
        for rows in [[[1, 0, 1, 0], [1, 1, 0, 0], [0, 1, 1, 0]], [[0, 3, 0, 1], [4; 4], [5; 4]]] {
            let text = lines(rows.map(|row| row.repeat(length / 4)));
            assert!(refusal(&text).contains("only up to n = 9"));
        }
    }
}
