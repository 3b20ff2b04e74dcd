//! Asking the rules for forms in turn. The first that holds decides.

use super::flips::{MAX_DIGIT_N, are_digit_flips};
use super::masks::are_masks;
use super::pairs::{pairs, pivot_of_pairs};
use super::sets::{are_digit_sets, are_sets};
use super::strings::{are_bit_strings, strings};
use crate::check::options::Known;
use crate::check::plan::form::Spelling;
use crate::check::plan::grid::{GLANCE, Grid};
use crate::check::plan::hints::Hints;
use crate::check::plan::rule::{Rule, Ruled};
use crate::check::table::number::MIN_BITS;
use crate::check::tally::commonest;

pub fn spelling(grid: &Grid<'_>, hints: &Hints<'_>) -> Ruled<Spelling> {
    if let Some(form) = hints.form {
        return Rule::Named.gives(named_spelling(grid, hints, form));
    }
    let may_spell_digits = hints.has_digits() && hints.n.is_none_or(|n| n <= MAX_DIGIT_N);
    if are_bit_strings(grid, hints.n) {
        Rule::BitStrings.gives(strings(grid))
    } else if grid.width >= MIN_BITS && grid.has_bit_rows() {
        Rule::BitRows.gives(Spelling::Bits)
    } else if let Some(pivot) = pivot_of_pairs(grid) {
        Rule::PivotInEachPair.gives(pairs(grid, pivot))
    } else if are_sets(grid, hints) {
        Rule::RowsAreSets.gives(Spelling::Subsets { base: 0 })
    } else if may_spell_digits && are_digit_sets(grid) {
        Rule::DigitsAreSets.gives(Spelling::DigitSets { base: 0 })
    } else if are_masks(grid, hints.n) {
        Rule::NumbersAreMasks.gives(Spelling::Masks)
    } else if may_spell_digits && are_digit_flips(grid, hints.n) {
        Rule::DigitsAreFlips.gives(Spelling::DigitFlips)
    } else {
        Rule::OtherwiseFlips.gives(Spelling::Flips)
    }
}

/// The user names what the items are, and the cells show how they are written.
fn named_spelling(grid: &Grid<'_>, hints: &Hints<'_>, form: Known) -> Spelling {
    let has_digits = hints.has_digits();
    match form {
        Known::Bits if grid.width == 1 || grid.has_bit_strings() => strings(grid),
        Known::Bits => Spelling::Bits,
        Known::Subsets
            if has_digits && !grid.is_ragged() && (grid.width == 1 || are_digit_sets(grid)) =>
        {
            Spelling::DigitSets { base: 0 }
        }
        Known::Subsets => Spelling::Subsets { base: 0 },
        Known::Masks => Spelling::Masks,
        Known::Swaps => {
            let commonest = commonest(grid.values().take(GLANCE)).filter(|&pivot| pivot == 1);
            pairs(grid, pivot_of_pairs(grid).or(commonest).unwrap_or(0))
        }
        _ if has_digits && are_digit_flips(grid, hints.n) => Spelling::DigitFlips,
        Known::Flips | Known::AnyFlips => Spelling::Flips,
    }
}

#[cfg(test)]
mod tests {
    use super::{Known, Spelling};
    use crate::check::options::Choice;
    use crate::check::plan::rule::Rule;
    use crate::check::testing::*;

    #[test]
    fn the_form_that_the_user_names_stands() {
        let choice = Choice { form: Some(Known::Flips), column: None };
        assert_eq!(
            try_plan(&lines(subsets()), &choice).unwrap().form.value.spelling,
            Spelling::Flips
        );
    }

    #[test]
    fn rows_of_bits_may_have_any_weight() {
        assert_eq!(form_rule("1 0 0 0\n0 1 0 0\n0 0 7 0"), Rule::BitRows);
    }
}
