//! Swaps and transpositions.

use crate::check::bits::{block_size, cycle_size};
use crate::check::plan::form::Spelling;
use crate::check::plan::grid::{Alphabet, Grid};
use crate::check::plan::lengths::n_of_listing;
use crate::check::tally::most;

/// The swapped element, if the rows are pairs that hold it: `0 3` above `4 0`. It is the lowest
/// element or the highest. The sets of n = 1 are pairs too, but only half of them hold it.
pub fn pivot_of_pairs(grid: &Grid<'_>) -> Option<u64> {
    const ELEMENTS_AT_N_1: usize = 4;
    if grid.width != 2 || !most(grid.strips.iter().map(|strip| strip.len() == 2)) {
        return None;
    }
    let (rows, alphabet) = (grid.lists(), grid.alphabet());
    let may_be_sets = alphabet.recurring().distinct() <= ELEMENTS_AT_N_1
        && alphabet.is_mostly_within(ELEMENTS_AT_N_1);
    // Any element is in a lone set, and two sets share one that is not the swapped one.
    if may_be_sets && (rows.len() == 1 || (rows.len() == 2 && alphabet.count(0) == 1)) {
        return None;
    }
    let is_pivot = |pivot: &u64| {
        let holds = rows.iter().map(|row| row.iter().filter(|&it| it == pivot).count() == 1);
        let misses = holds.clone().filter(|&holds| !holds).count();
        let allowed = usize::from(rows.len() >= cycle_size(1) as usize);
        if may_be_sets { misses <= allowed } else { most(holds) && !grid.is_ragged() }
    };
    let one = (alphabet.recurring().count(0) == 0).then_some(1);
    [0].into_iter().chain(one).chain(last_element(grid, &alphabet)).find(is_pivot)
}

/// The greatest value, if it is the last of 2n+2 elements. A few sets may all hold it.
fn last_element(grid: &Grid<'_>, alphabet: &Alphabet) -> Option<u64> {
    let top = alphabet.greatest();
    let elements = top + u64::from(alphabet.count(0) > 0);
    let n = grid.n_by_rows(|rows| n_of_listing(rows, true));
    let is_last = (alphabet.distinct() as u64 == elements && elements.is_multiple_of(2))
        || n.is_some_and(|n| elements == 2 * n as u64 + 2);
    (is_last && grid.height() >= block_size(2) as usize).then_some(top)
}

/// In swaps the swapped element changes sides from row to row, and in transpositions it does not.
pub fn pairs(grid: &Grid<'_>, pivot: u64) -> Spelling {
    let rows = grid.lists();
    let is_first = |row: &Vec<u64>| row.first() == Some(&pivot);
    let stays = most(rows.windows(2).map(|two| is_first(&two[0]) == is_first(&two[1])));
    Spelling::Pairs { pivot, is_directed: !stays }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    #[test]
    fn pairs_hold_their_pivot_and_sets_of_two_do_not() {
        let spelling = |text| plan_of(text).form.value.spelling;
        assert_eq!(spelling("0 3\n4 0\n0 1"), Spelling::Pairs { pivot: 0, is_directed: true });
        assert_eq!(spelling("1 4\n1 5\n1 2"), Spelling::Pairs { pivot: 1, is_directed: false });
        assert_eq!(
            spelling("3 6\n4 6\n1 6\n3 6"),
            Spelling::Pairs { pivot: 6, is_directed: false }
        );
        assert_eq!(spelling("0 3\n1 3\n0 1\n1 2\n0 2\n2 3"), Spelling::Subsets { base: 0 });
    }
}
