//! Shapes that could be read in two ways. They are refused, and an option settles them.

use super::form::{Form, Spelling};
use super::grid::{Grid, is_set};
use super::hints::Hints;
use super::lengths::n_of_combinations;
use crate::check::error::{Result, refuse};
use crate::check::tally::most;
use crate::check::words::Cause;

pub fn refuse_if_ambiguous(grid: &Grid<'_>, form: Form, hints: &Hints<'_>) -> Result<()> {
    let cause = if let Some(number) = one_flip_or_two(grid, hints) {
        Cause::OneFlipOrTwo { number }
    } else if are_items_in_pieces(grid, form) {
        Cause::ItemInPieces
    } else if are_sets_beside_complements(grid, form) {
        Cause::SetsBesideComplements
    } else {
        return Ok(());
    };
    refuse(grid.strips[0].row.line, cause)
}

/// A lone `13` is one flip at n = 6, or a block at n = 1.
fn one_flip_or_two(grid: &Grid<'_>, hints: &Hints<'_>) -> Option<u64> {
    let [only] = grid.strips[..] else { return None };
    let is_open = hints.has_digits()
        && hints.n.is_none()
        && only.row.len() == 1
        && only.texts().all(|text| text.len() == 2);
    let is_bare = !only.row.is_bracketed && !only.row.has_words();
    only.values().next().filter(|number| is_open && is_bare && (10..100).contains(number))
}

/// Twenty rows such as `100 011` have the count and the width of n = 2, but the cells of n = 1.
fn are_items_in_pieces(grid: &Grid<'_>, form: Form) -> bool {
    let bits: usize = grid.usual().texts().map(<[u8]>::len).sum();
    let are_strings = matches!(form.spelling, Spelling::Strings { .. });
    are_strings && grid.width > 1 && grid.n_by_rows(n_of_combinations) == Some((bits - 1) / 2)
}

/// Each line holds two sets with nothing in common, as `{0, 4, 5} | {1, 2, 3}`.
fn are_sets_beside_complements(grid: &Grid<'_>, form: Form) -> bool {
    let lines = grid.strips.chunk_by(|a, b| a.row.line == b.row.line);
    let are_complements = lines.map(|line| match line {
        [set, other] => is_set(&Vec::from_iter(set.values().chain(other.values()))),
        _ => false,
    });
    matches!(form.spelling, Spelling::Subsets { .. }) && grid.height() > 2 && most(are_complements)
}

#[cfg(test)]
mod tests {
    use crate::check::testing::*;

    #[test]
    fn two_digits_alone_need_an_n() {
        assert!(refusal("13").contains("one flip or two"));
    }

    #[test]
    fn an_item_in_pieces_is_not_taken_for_several() {
        let text = each_step(|at| format!("{} {}", &strings()[at][..3], &strings()[at][3..]));
        assert!(refusal(&text).contains("in pieces"));
    }

    #[test]
    fn a_set_beside_its_complement_is_not_taken_for_a_step() {
        assert!(refusal("{0,3} {1,2}\n{1,3} {0,2}\n{0,1} {2,3}").contains("its complement"));
    }
}
