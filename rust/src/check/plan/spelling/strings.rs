//! Strings of bits.

use crate::check::plan::form::Spelling;
use crate::check::plan::grid::{GLANCE, Grid};
use crate::check::plan::lengths::n_of_block;
use crate::check::plan::size::width_by_weights;
use crate::check::table::number::{MIN_BITS, is_bits, is_digits};

/// Most cells are strings such as `100011`. But `101` and `100` are flips if n is 50 or more, and
/// so they are beside `99`.
pub fn are_bit_strings(grid: &Grid<'_>, n: Option<usize>) -> bool {
    let texts = || grid.texts().take(GLANCE);
    let are_numbers = texts().all(|text| !text.starts_with(b"0"));
    let are_positions = match n {
        Some(n) => grid.values().all(|value| value <= 2 * n as u64 + 1),
        None => {
            texts().all(|it| it.len() <= MIN_BITS)
                && texts().any(|it| is_digits(it) && !is_bits(it))
        }
    };
    grid.has_bit_strings() && !(are_numbers && are_positions)
}

/// Lost leading zeros are put back only where the widths differ, and no string has kept one.
pub fn strings(grid: &Grid<'_>) -> Spelling {
    let mut lengths = grid.texts().filter(|text| is_bits(text)).map(<[u8]>::len);
    let first = lengths.next();
    let widths_differ = lengths.any(|length| Some(length) != first);
    let keeps_zeros = grid.texts().any(|text| text.len() > 1 && text[0] == b'0');
    // The four vertices of a block at n = 2 may all have lost one zero. Their count shows it.
    let weights = grid.texts().map(|text| text.iter().filter(|&&bit| bit == b'1').count());
    let is_narrow_block = grid.n_by_rows(n_of_block) == Some(2)
        && grid.width == 1
        && (first, width_by_weights(weights)) == (Some(4), 5);
    Spelling::Strings { lost_zeros: (widths_differ || is_narrow_block) && !keeps_zeros }
}

#[cfg(test)]
mod tests {
    use crate::check::plan::rule::Rule;
    use crate::check::testing::*;

    #[test]
    fn most_cells_must_be_strings_of_bits() {
        assert_eq!(form_rule("1001\n0101\n1201"), Rule::BitStrings);
        for text in ["1001 1 3", "001\n1", "100\n101\n99"] {
            assert_eq!(form_rule(text), Rule::OtherwiseFlips, "{text}");
        }
    }

    #[test]
    fn no_zeros_are_put_back_where_a_string_has_kept_one() {
        assert_eq!(outcome("1001\n101\n1100"), "short 3");
        assert!(refusal("1001\n101\n1100\n0110").contains("has 3 bits"));
    }
}
