//! Whether a first row of bare numbers is a header.
//!
//! It must count the columns or state sizes. If it could also be a wrong first item, the rest must
//! have the length of a whole listing.

use super::contents::{HeaderKind, Plan};
use super::form::Spelling;
use super::grid::{Grid, are_near_sets};
use super::lengths::{is_cycle_size, n_of_flips, n_of_listing};
use super::size::flips;
use super::start::meanings;
use crate::check::bits::{block_size, cycle_size};
use crate::check::table::prose::{Statement, Topic};
use crate::check::table::row::{CLOSE, COLON, DELIMITER, Row, counts_up};

/// A header states at most n, the count and a width.
const MAX_SIZES: usize = 3;

/// A first row, and the plan of the rows below it.
#[derive(Debug)]
pub struct Above<'a> {
    pub first: &'a Row,
    /// The rows below it, with all their columns.
    pub rest: &'a Grid<'a>,
    pub plan: &'a Plan,
    /// Their items, if all rows are known.
    pub count: Option<usize>,
    /// A line of words above the first row names its columns already.
    pub is_named: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Header(HeaderKind),
    Item,
    /// The length would decide, but is not known yet. The next row suggests this much.
    Doubtful {
        is_header: bool,
    },
}

/// What the first row may be, before anything is known of the others.
pub fn candidate(first: &Row, next: &Row) -> Option<HeaderKind> {
    let is_bit_row = first.len() > 2 && first.values().all(|value| value <= 1);
    if first.len() == 0 || first.is_bit_string() {
        None
    } else if first.is_bracketed || is_bit_row {
        (first.len() > 1 && first.len() != next.len()).then_some(HeaderKind::Start)
    } else if first.text.iter().any(|mark| [COLON, CLOSE].contains(mark)) {
        None
    } else if counts_up(first.values()) && (first.len() > 1 || first.cells[0].value == 0) {
        Some(HeaderKind::ColumnNumbers)
    } else {
        (first.len() <= MAX_SIZES && !first.has_words()).then_some(HeaderKind::Sizes)
    }
}

/// pandas leaves the place above its row numbers empty.
pub fn has_empty_corner(first: &Row, next: &Row) -> bool {
    first.text.starts_with(&[DELIMITER]) && !next.text.starts_with(&[DELIMITER])
}

impl Above<'_> {
    pub fn finding(&self, kind: HeaderKind) -> Finding {
        let has_content = match kind {
            HeaderKind::Start if self.is_start_above_flips() => return Finding::Header(kind),
            HeaderKind::Start => false,
            HeaderKind::ColumnNumbers => self.counts_columns(),
            HeaderKind::Sizes => self.states_sizes(),
        };
        if !has_content {
            // `1 2` may count two columns, or state two sizes.
            let may_be_sizes = kind == HeaderKind::ColumnNumbers && self.first.len() <= MAX_SIZES;
            return if may_be_sizes { self.finding(HeaderKind::Sizes) } else { Finding::Item };
        }
        match self.count {
            _ if self.is_like_the_others()
                && !has_empty_corner(self.first, self.rest.strips[0].row) =>
            {
                Finding::Item
            }
            _ if !self.could_be_item() => Finding::Header(kind),
            _ if self.is_named => Finding::Item,
            Some(count) if self.is_whole_without_it(count) => Finding::Header(kind),
            None if kind == HeaderKind::ColumnNumbers => self.by_next_rows(),
            _ => Finding::Item,
        }
    }

    /// `{0, 4, 5}` or `1 0 0 0 1 1` above flips is their start.
    fn is_start_above_flips(&self) -> bool {
        let (first, form) = (self.first, self.plan.form.value);
        let start =
            Statement { topic: Topic::List, line: first.line, values: first.values().collect() };
        form.spelling.is_steps() && self.count != Some(1) && !meanings(&start, form.n).is_empty()
    }

    /// `0,1,2` stands above three columns, which may have row numbers beside them.
    fn counts_columns(&self) -> bool {
        let (columns, width) = (&self.plan.columns.value, self.rest.width);
        let is_one_bracket = self.first.len() == 1 && self.rest.usual().row.is_bracketed;
        let row_numbers = columns.before.max(self.plan.layout.value.row_numbers());
        is_one_bracket || self.first.len() == width || self.first.len() + row_numbers == width
    }

    /// A lone number is n or the count. Several may be widths too, as in `20 3`.
    fn states_sizes(&self) -> bool {
        let (form, values) = (self.plan.form.value, self.first.values());
        let n = form.n as u64;
        let is_count = |value: u64| match self.count {
            Some(count) => value == count as u64 || value == cycle_size(form.n),
            // The first flips may not show all of n.
            None if form.spelling.is_steps() => is_cycle_size(value) || value == block_size(form.n),
            None => value == cycle_size(form.n) || value == block_size(form.n),
        };
        let is_width = |value| [n + 1, 2 * n + 1, 2 * n + 2].contains(&value);
        let are_bits = matches!(form.spelling, Spelling::Strings { .. } | Spelling::Bits);
        let is_apart = self.first.len() != self.rest.width && !self.rest.is_ragged();
        // Small numbers in a row as wide as the others are an item, whatever else they are.
        let stands_out = are_bits || is_apart || values.clone().any(is_cycle_size);
        let is_size = |value| value == n || is_count(value);
        match self.first.len() {
            1 => values.into_iter().all(|value| is_size(value) || (are_bits && is_width(value))),
            _ => stands_out && values.into_iter().all(|value| is_size(value) || is_width(value)),
        }
    }

    /// Whether the row has the width and the alphabet of an item.
    fn could_be_item(&self) -> bool {
        let (first, form) = (self.first, self.plan.form.value);
        let are_elements = first.values().all(|value| value <= 2 * form.n as u64 + 2);
        let lacks_row_number = self.plan.columns.value.before > 0 && first.len() < self.rest.width;
        if has_empty_corner(first, self.rest.strips[0].row) || lacks_row_number {
            return false;
        }
        match form.spelling {
            Spelling::Strings { lost_zeros } => lost_zeros && first.values().eq([1]),
            Spelling::Bits | Spelling::DigitSets { .. } => false,
            Spelling::Masks => {
                first.values().all(|it| (it.count_ones() as usize).wrapping_sub(form.n) <= 1)
            }
            Spelling::Subsets { .. } | Spelling::Pairs { .. } => {
                let is_count = |value| {
                    is_cycle_size(value) || (first.len() == 1 && self.count == Some(value as usize))
                };
                are_elements || !first.values().any(is_count)
            }
            Spelling::DigitFlips | Spelling::Flips => {
                // Where all positions from 1 are there, 0 is none.
                let has_all = self.rest.alphabet().is_of_positions();
                are_elements && !(has_all && self.is_zero_above_flips_from_one())
            }
        }
    }

    /// Flips may leave out the closing one, so 20 rows could also be 19 under a header. They are
    /// items then, unless the first is pandas' `0` or `0,1` and cannot lead the others.
    fn is_whole_without_it(&self, count: usize) -> bool {
        let form = self.plan.form.value;
        let are_steps = form.spelling.is_steps();
        let n_with_it = n_of_flips(count + 1).filter(|_| are_steps && self.first.len() <= 2);
        let is_of_pandas = |n: usize| {
            let has_room = self.rest.alphabet().greatest() <= 2 * n as u64 + 1;
            let is_stray_pair = self.first.is_delimited() && !(has_room && self.can_lead());
            self.is_zero_above_flips_from_one() || is_stray_pair
        };
        n_of_listing(count, are_steps) == Some(form.n) && n_with_it.is_none_or(is_of_pandas)
    }

    fn is_zero_above_flips_from_one(&self) -> bool {
        let spelling = self.plan.form.value.spelling;
        let are_flips = matches!(spelling, Spelling::Flips | Spelling::DigitFlips);
        are_flips && self.first.cells[0].value == 0 && !flips(self.rest, spelling).contains(&0)
    }

    /// Whether the row, as an item, fits the rows that follow.
    fn can_lead(&self) -> bool {
        let first = Vec::from_iter(self.first.values());
        let next = Vec::from_iter(self.rest.strips[0].values());
        match self.plan.form.value.spelling {
            Spelling::Subsets { .. } => are_near_sets(&first, &next),
            spelling @ Spelling::Pairs { is_directed, .. } => {
                // `0,1` is flip 1. It comes again after an even number of other flips.
                let between = flips(self.rest, spelling).iter().position(|&flip| flip == 1);
                let changes_sides = !is_directed || next.first() != first.first();
                changes_sides && between.is_none_or(|count| count > 0 && count % 2 == 0)
            }
            _ => true,
        }
    }

    /// In a long listing, `0,1,2` is taken for an item only if the next rows can follow it.
    fn by_next_rows(&self) -> Finding {
        if self.is_zero_above_flips_from_one() {
            Finding::Header(HeaderKind::ColumnNumbers)
        } else if self.plan.form.value.spelling.takes_row() {
            Finding::Doubtful { is_header: !self.can_lead() }
        } else {
            Finding::Item
        }
    }

    /// `0 1 2` above `1 0 1` is the first of the numbered rows. Two short rows make no table, and
    /// a table has only one header.
    fn is_like_the_others(&self) -> bool {
        let (first, next) = (self.first, self.rest.strips[0]);
        let is_numbered = self.plan.columns.value.before > 0
            && first.len() == next.len()
            && next.values().next() == first.values().next().map(|number| number.saturating_add(1));
        let is_small = self.rest.height() == 1 && first.len() == 2 && next.len() <= 2;
        let is_below_header = self.is_named
            && first.len() == next.len()
            && first.len() > 1
            && (self.rest.height() == 1 || !self.rest.has_bit_rows());
        is_numbered || is_small || is_below_header
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::testing::*;

    fn header(first: &str, rest: &str) -> Option<HeaderKind> {
        plan_of(&format!("{first}\n{rest}")).header.map(|header| header.kind)
    }

    #[test]
    fn column_numbers_that_could_be_an_item_need_a_whole_listing_below() {
        assert_eq!(header("0 1 2", &lines(subsets())), Some(HeaderKind::ColumnNumbers));
        assert_eq!(header("0 1 2", &lines(&subsets()[1..])), None);
        assert_eq!(header("0 1 3", &lines(subsets())), None);
    }

    #[test]
    fn column_numbers_that_are_no_item_are_a_header_above_any_listing() {
        assert!(header("0 1 2 3 4 5", &lines(&combinations()[1..])).is_some());
    }

    #[test]
    fn a_lone_number_is_n_or_the_count() {
        let flips = lines(FLIPS.chunks(1));
        assert_eq!(
            ["2", "20", "3", "5"].map(|it| header(it, &flips).is_some()),
            [true, true, false, false]
        );
        assert_eq!(header("2 1", "3 2\n4 3"), None);
        assert_eq!(header("20 3", &lines(subsets())), Some(HeaderKind::Sizes));
    }

    #[test]
    fn a_listing_that_is_whole_with_its_first_flip_has_no_header() {
        let rest = lines(FLIPS[..19].chunks(1));
        assert_eq!(header("2", &rest), None);
        assert_eq!(header("0", &rest), Some(HeaderKind::ColumnNumbers));
        assert_eq!(header("0", &lines(FLIPS[..19].iter().map(|flip| [flip - 1]))), None);
    }

    #[test]
    fn one_combination_above_flips_is_their_start() {
        for start in ["{0, 4, 5}", "1 0 0 0 1 1"] {
            assert_eq!(header(start, &lines([FLIPS])), Some(HeaderKind::Start));
        }
    }

    #[test]
    fn the_note_quotes_the_header() {
        let notes = verdict(&format!("20\n{}", lines(subsets()))).notes;
        assert!(notes.contains(&"line 1 is a header: \"20\"".to_owned()));
    }
}
