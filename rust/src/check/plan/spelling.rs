//! How the cells spell the items. The first rule that holds decides.

use rustc_hash::FxHashMap;

use super::form::Spelling;
use super::grid::{Alphabet, GLANCE, Grid, are_near_sets, is_ascending, is_set, neighbours};
use super::hints::Hints;
use super::lengths::{n_of_block, n_of_combinations, n_of_listing};
use super::rule::{Rule, Ruled};
use super::size::{are_shifted_blocks, flips, width_by_weights};
use crate::check::bits::{block_size, cycle_size};
use crate::check::options::{Known, MAX_N};
use crate::check::table::number::{
    MIN_BITS, NO_VALUE, digits, is_bit_string, is_bits, is_digits, value,
};
use crate::check::tally::{commonest, most};

/// Up to this n, every element and every position is one digit.
const MAX_DIGIT_N: usize = 4;
const MAX_POSITION: u64 = 2 * MAX_N as u64 + 1;
/// Those of n = 3.
const MIN_ONES_OF_TWO_MASKS: u32 = 4;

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

/// Most cells are strings such as `100011`. But `101` and `100` are flips if n is 50 or more, and
/// so they are beside `99`.
fn are_bit_strings(grid: &Grid<'_>, n: Option<usize>) -> bool {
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
fn strings(grid: &Grid<'_>) -> Spelling {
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
fn pairs(grid: &Grid<'_>, pivot: u64) -> Spelling {
    let rows = grid.lists();
    let is_first = |row: &Vec<u64>| row.first() == Some(&pivot);
    let stays = most(rows.windows(2).map(|two| is_first(&two[0]) == is_first(&two[1])));
    Spelling::Pairs { pivot, is_directed: !stays }
}

/// Whether the cells are as many as the flips of a cycle or a block, and are its positions; or
/// else stand as 2n+1 rows of one block each, whatever their values.
pub fn are_flips_by_count(grid: &Grid<'_>) -> bool {
    if !grid.is_whole {
        return false;
    }
    let flips = flips(grid, Spelling::Flips);
    let alphabet = Alphabet::of(flips.iter().copied());
    // One flip may be a stray.
    let are_positions = |n: usize| {
        alphabet.is_mostly_within(2 * n + 1)
            && alphabet.recurring().distinct() <= 2 * n + 1
            && alphabet.distinct() <= 2 * n + 2
    };
    let is_table_of_blocks = n_of_block(grid.width).is_some_and(|n| grid.height() == 2 * n + 1);
    let is_flips = |n| are_positions(n) || (n > 1 && are_shifted_blocks(&flips, n));
    is_table_of_blocks || n_of_listing(flips.len(), true).is_some_and(is_flips)
}

/// Rows are sets if they hold about half of the elements, each once, and are not rows of flips.
fn are_sets(grid: &Grid<'_>, hints: &Hints<'_>) -> bool {
    if grid.width < 2 && !grid.is_ragged() {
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
        grid.is_ragged() || (are_sorted && (is_cycle || (width > 2 && !are_blocks)))
    } else {
        grid.is_ragged()
            || are_sorted
            || are_near
            || has_all_elements
            || is_cycle
            || (grid.has_several_widths() && has_even_alphabet)
    }
}

/// For each value that comes again, whether it does so as a flip must. A position is set and
/// cleared by turns, so it comes back after an odd number of steps, but not after one.
fn returns_in_turn(values: impl Iterator<Item = u64>) -> Vec<bool> {
    let mut last_steps = FxHashMap::default();
    let gap = |(step, value)| Some(step - last_steps.insert(value, step)?);
    values.take(GLANCE).enumerate().filter_map(gap).map(|gap| gap > 1 && gap % 2 == 1).collect()
}

/// Whether values come again, and always as flips do.
fn recur_as_flips(grid: &Grid<'_>) -> bool {
    let returns = returns_in_turn(grid.values());
    !returns.is_empty() && returns.iter().all(|&is_in_turn| is_in_turn)
}

/// Cells such as `156` and `456` are sets if they have the count or the steps of a listing.
fn are_digit_sets(grid: &Grid<'_>) -> bool {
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
        // Two small flips may well differ by a swap.
        [first, _] => first.count_ones() >= MIN_ONES_OF_TWO_MASKS && step_as_masks(&masks),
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
    let by_weights = width_by_weights(masks.iter().map(|mask| mask.count_ones() as usize));
    let too_wide =
        grid.values().filter(|mask| mask.checked_shr(width as u32).unwrap_or(0) > 0).count();
    let are_beyond_flips = !alphabet.is_mostly_within(width) && alphabet.distinct() > n + 1;
    are_beyond_flips && too_wide <= 1 && by_weights.abs_diff(width) <= 2
}

/// Whether most masks are half ones, and differ from the next by a swap or, as vertices, a flip.
pub fn step_as_masks(masks: &[u64]) -> bool {
    let width = width_by_weights(masks.iter().map(|mask| mask.count_ones() as usize));
    let fits = |mask: &u64| mask.checked_shr(width as u32).unwrap_or(0) == 0;
    let is_step = |two: &[u64]| {
        let [ones, next] = [two[0], two[1]].map(|mask| mask.count_ones() as usize);
        let changes = (two[0] ^ two[1]).count_ones() as usize;
        ones + next == width && ones.abs_diff(next) <= 1 && changes == 2 - width % 2
    };
    most(masks.iter().map(fits)) && most(masks.windows(2).map(is_step))
}

/// Cells such as `3413` are runs of flips if they are too large for a position. Shorter ones are
/// if their digits recur as flips do, and have the count of a listing or the length of blocks.
fn are_digit_flips(grid: &Grid<'_>, n: Option<usize>) -> bool {
    let runs = Vec::from_iter(grid.texts().filter(|text| !is_bit_string(text)));
    let length = commonest(runs.iter().map(|run| run.len())).unwrap_or(0);
    if length < 2 || n.is_some() {
        return length >= 2 && n.is_some_and(|n| n <= MAX_DIGIT_N);
    } else if most(runs.iter().map(|run| is_digits(run) && value(run) > MAX_POSITION)) {
        return true;
    }
    let flips = || runs.iter().copied().flat_map(digits);
    let alphabet = Alphabet::of(flips());
    let are_positions = |n: usize| {
        let greatest = alphabet.greatest() as usize;
        greatest - alphabet.least() as usize <= 2 * n && greatest <= 2 * n + 2
    };
    let is_whole = grid.is_whole && n_of_listing(flips().count(), true).is_some_and(are_positions);
    let has_lengths = match n_of_block(length) {
        Some(1) => runs.len() == 3 && are_positions(1),
        Some(n) => is_whole || runs.len() == 2 * n + 1 || are_positions(n),
        None => length > MIN_BITS && (is_whole || runs.len() == 1 || alphabet.is_of_positions()),
    };
    let within_runs = runs.iter().flat_map(|run| returns_in_turn(digits(run)));
    has_lengths && !most(within_runs.map(|is_in_turn| !is_in_turn))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::options::Choice;
    use crate::check::testing::*;

    fn rule(text: &str) -> Rule {
        plan_of(text).form.rule
    }

    fn masks() -> Vec<u64> {
        subsets().iter().map(|subset| subset.iter().map(|at| 1 << at).sum()).collect()
    }

    #[test]
    fn the_form_that_the_user_names_stands() {
        let choice = Choice { form: Some(Known::Flips), column: None };
        assert_eq!(
            try_plan(&lines(subsets()), &choice).unwrap().form.value.spelling,
            Spelling::Flips
        );
    }

    #[test]
    fn most_cells_must_be_strings_of_bits() {
        assert_eq!(rule("1001\n0101\n1201"), Rule::BitStrings);
        for text in ["1001 1 3", "001\n1", "100\n101\n99"] {
            assert_eq!(rule(text), Rule::OtherwiseFlips, "{text}");
        }
    }

    #[test]
    fn rows_of_bits_may_have_any_weight() {
        assert_eq!(rule("1 0 0 0\n0 1 0 0\n0 0 7 0"), Rule::BitRows);
    }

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

    #[test]
    fn sets_are_sets_in_any_order() {
        let mut shuffled = subsets();
        fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
        assert_eq!(rule(&lines(&shuffled)), Rule::RowsAreSets);
        shuffled.iter_mut().for_each(|subset| subset.reverse());
        assert_eq!(rule(&lines(&shuffled[..15])), Rule::RowsAreSets);
    }

    #[test]
    fn five_rows_of_four_are_blocks_unless_they_step_as_sets() {
        assert_eq!(rule("0 5 6 7\n1 5 6 7\n0 1 5 7\n1 3 5 7\n0 1 3 5"), Rule::RowsAreSets);
        for height in [4, 5, 10] {
            assert_eq!(rule(&lines(vec![[1, 2, 3, 5]; height])), Rule::OtherwiseFlips);
        }
    }

    #[test]
    fn one_ascending_row_is_a_set_unless_it_is_a_block() {
        assert_eq!([rule("0 5 6 7"), rule("1 2 3 5")], [Rule::RowsAreSets, Rule::OtherwiseFlips]);
    }

    #[test]
    fn digits_may_be_sets_or_flips() {
        assert_eq!(rule(&each_step(|step| join(&subsets()[step], ""))), Rule::DigitsAreSets);
        for text in ["3413", "3413\n4524\n5135\n1241", "629486485"] {
            assert_eq!(rule(text), Rule::DigitsAreFlips, "{text}");
        }
        assert_eq!(rule("5001\n5002\n5000\n5003"), Rule::OtherwiseFlips);
    }

    #[test]
    fn masks_step_or_have_the_size_of_a_cycle() {
        let mut masks = masks();
        assert_eq!(rule(&lines(masks[..7].chunks(1))), Rule::NumbersAreMasks);
        fastrand::Rng::with_seed(1).shuffle(&mut masks);
        assert_eq!(rule(&lines(masks.chunks(1))), Rule::NumbersAreMasks);
        for text in ["[5, 7, 3, 6, 4, 5, 7, 3, 2]", "[7, 15, 4, 11, 3, 7, 11]", "[3, 6]"] {
            assert_eq!(rule(text), Rule::OtherwiseFlips, "{text}");
        }
        assert_eq!([rule("[225, 232]"), rule("7190714539")], [Rule::NumbersAreMasks; 2]);
    }
}
