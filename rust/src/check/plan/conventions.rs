//! What no shape can show: whether elements count from 0 or 1, whether the swapped one is the
//! first or the last, and whether the items are the ends of edges.
//!
//! Only here do the steps have a say. They choose between a few conventions for the same items, and
//! can never make an item of anything else.

use super::form::{Form, Spelling};
use super::grid::{Alphabet, GLANCE, Grid, Strip};
use crate::check::bits::{flip_between, weight};
use crate::check::table::number::digits;
use crate::check::tally::most;

/// The cells of each of the first items.
fn items<'a>(grid: &Grid<'a>, spelling: Spelling) -> Vec<Strip<'a>> {
    let split = |strip: &Strip<'a>| {
        let Strip { row, cells } = *strip;
        let size = if spelling.takes_row() { cells.len().max(1) } else { 1 };
        cells.chunks(size).map(move |cells| Strip { row, cells })
    };
    grid.strips.iter().flat_map(split).take(GLANCE).collect()
}

/// The combination in these cells, if they can be read as one of any weight.
pub fn combination(item: Strip<'_>, form: Form) -> Option<Vec<u8>> {
    let mut bits = vec![0; 2 * form.n + 2];
    (item.len() > 0 && form.read(item.row, item.cells, &mut bits).is_ok()).then_some(bits)
}

/// Pairs of items are edges if most begin where the one before ends: `a b`, `b c`, `c d`.
pub fn has_edges(grid: &Grid<'_>, spelling: Spelling) -> bool {
    let items = items(grid, spelling);
    let [first, second, ..] = items[..] else { return false };
    let are_paired = first.row.is_bracketed || first.cells[0].line == second.cells[0].line;
    let is_same = |a: Strip<'_>, b: Strip<'_>| a.texts().eq(b.texts());
    let links = items[1..].chunks_exact(2).map(|two| is_same(two[0], two[1]));
    let moves = items.chunks_exact(2).map(|two| !is_same(two[0], two[1]));
    !spelling.is_steps() && are_paired && items.len() > 3 && most(links) && most(moves)
}

/// Elements count from 0 if 0 is met more often than 2n+2.
fn with_usual_base(grid: &Grid<'_>, form: Form) -> Form {
    let elements = match form.spelling {
        Spelling::Subsets { .. } => grid.alphabet(),
        Spelling::DigitSets { .. } => Alphabet::of(grid.texts().flat_map(digits)),
        _ => return form,
    };
    let (lowest, highest) = (elements.count(0), elements.count(form.width() as u64));
    with_base(form, u64::from(lowest < highest || (lowest == 0 && !form.vertices)))
}

fn with_base(form: Form, base: u64) -> Form {
    let spelling = match form.spelling {
        Spelling::Subsets { .. } => Spelling::Subsets { base },
        Spelling::DigitSets { .. } => Spelling::DigitSets { base },
        other => other,
    };
    Form { spelling, ..form }
}

/// For each of the first steps, whether it is a star transposition in this form.
fn sound_steps(items: &[Strip<'_>], form: Form, has_edges: bool) -> Vec<bool> {
    let is_balanced = |bits: &Vec<u8>| weight(bits) == form.n + 1;
    let read = |item: &Strip<'_>| combination(*item, form).filter(is_balanced);
    let combinations = Vec::from_iter(items.iter().map(read));
    let is_sound = |two: &[Option<Vec<u8>>]| match two {
        [Some(from), Some(to)] => flip_between(from, to).is_some(),
        _ => false,
    };
    combinations.windows(2).step_by(1 + usize::from(has_edges)).map(is_sound).collect()
}

/// The usual conventions stand, unless most steps are sound under another one and not under them.
///
/// A single step may be sound either way by chance, so the first fault alone cannot decide.
pub fn with_conventions(grid: &Grid<'_>, form: Form, has_edges: bool) -> Form {
    if form.spelling.is_steps() {
        return form;
    }
    let (usual, items) = (with_usual_base(grid, form), items(grid, form.spelling));
    let mirrored = |form: Form| Form { pivot_last: !form.vertices, ..form };
    let other_bases = [0, 1].map(|base| with_base(usual, base));
    let mut forms =
        [usual, mirrored(usual)].into_iter().chain(other_bases).chain(other_bases.map(mirrored));
    forms.find(|&form| most(sound_steps(&items, form, has_edges))).unwrap_or(usual)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn form_of(rows: impl IntoIterator<Item = Vec<u64>>) -> Form {
        plan_of(&lines(rows)).form.value
    }

    #[test]
    fn elements_count_from_the_end_that_is_met() {
        let from_one = subsets().into_iter().map(|it| it.iter().map(|at| at + 1).collect());
        assert_eq!(form_of(from_one).spelling, Spelling::Subsets { base: 1 });
        let mut stray = subsets();
        stray[0] = vec![1, 2, 6];
        assert_eq!(outcome(&lines(stray)), "weight 0");
    }

    #[test]
    fn the_swapped_element_is_the_last_if_most_steps_say_so() {
        let turned = |places| {
            combinations().into_iter().map(move |mut bits| {
                bits.rotate_left(places);
                bits
            })
        };
        assert_eq!([0, 1, 3].map(|by| form_of(turned(by)).pivot_last), [false, true, false]);
    }

    #[test]
    fn one_step_does_not_turn_a_listing_round() {
        // The first step exchanges the last element, and so is sound from the right.
        let mut items = combinations();
        items[1] = vec![1, 1, 0, 0, 1, 0];
        assert_eq!(outcome(&lines(items)), "not-adjacent 1");
    }

    #[test]
    fn pairs_that_chain_are_edges() {
        let pairs = |next: usize| {
            plan_of(&each_step(|at| format!("{} {}", strings()[at], strings()[(at + next) % 20])))
        };
        assert!(pairs(1).has_edges && !pairs(0).has_edges && !pairs(2).has_edges);
    }
}
