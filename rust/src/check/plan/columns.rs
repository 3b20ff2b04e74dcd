//! Which columns hold the items.
//!
//! These rules only find the items. Every other column then needs a role, which `roles` gives it.

use std::ops::Range;

use super::grid::{GLANCE, Grid, are_near_sets, is_ascending, neighbours};
use super::heads::{Heads, MAX_COLUMNS};
use super::hints::Hints;
use super::lengths::{n_of_block, n_of_combinations, n_of_flips, n_of_listing};
use super::row_numbers::{MIN_COUNT_FROM_ANY, counts_rows, is_marked_row_number};
use super::rule::{Rule, Ruled};
use super::size::width_by_ones;
use super::spelling::{are_flips_by_count, are_masks, pivot_of_pairs, step_as_masks};
use crate::check::error::{Result, refuse};
use crate::check::options::Known;
use crate::check::table::number::{MIN_BITS, is_bit_string};
use crate::check::table::prose::names_start;
use crate::check::table::row::{CLOSE, OPEN, counts_up};
use crate::check::tally::{commonest, most};
use crate::check::words::Cause;

/// Places in a row of the usual width.
type Places = Range<usize>;

/// A column with such a name is never set aside in favour of flips, however wrong it is.
const COMBINATION_NAMES: [&str; 6] = ["comb", "subset", "mask", "vertex", "vertices", "bits"];
/// The most columns at either edge that are tried as others than items.
const MAX_EDGE: usize = 3;

pub fn item_places(grid: &Grid<'_>, heads: &Heads<'_>, hints: &Hints<'_>) -> Result<Ruled<Places>> {
    if let Some(wanted) = hints.column {
        return Ok(Rule::Named.gives(named_places(grid, heads, wanted)?));
    }
    if grid.width == 1 || grid.height() == 1 {
        let row_numbers = usize::from(is_marked_row_number(grid, heads));
        return Ok(Rule::AllColumns.gives(row_numbers..grid.width));
    }
    if are_sorted_sets(grid) && !heads.is_header() && !is_marked_row_number(grid, heads) {
        return Ok(Rule::AllColumns.gives(0..grid.width));
    }
    let may_be_strings =
        hints.form.map_or(pivot_of_pairs(grid) != Some(0), |form| form == Known::Bits);
    if let Some(places) = string_columns(grid, heads).filter(|_| may_be_strings) {
        return Ok(Rule::StringColumns.gives(places));
    }
    let rest = without_row_numbers(grid, heads);
    let found = one_bracket(grid, &rest).map(|places| Rule::OneBracket.gives(places));
    let inner = grid.trim(rest.start, grid.width - rest.end);
    if rest.len() == 1 || rest.len() > MAX_COLUMNS || inner.is_ragged() {
        return Ok(found.unwrap_or(Rule::AllColumns.gives(rest)));
    }
    let found = found
        .or_else(|| Some(Rule::FamilyOfNames.gives(family_of_names(heads, &rest)?)))
        .or_else(|| Some(Rule::BitColumns.gives(bit_columns(grid, &rest)?)));
    let is_named = rest.clone().all(|place| !heads.name(place).is_empty());
    if found.is_some() || belong_together(&inner, is_named) {
        return Ok(found.unwrap_or(Rule::AllColumns.gives(rest)));
    }
    let found = columns_that_step(grid, &rest)
        .map(|places| Rule::ColumnsThatStep.gives(places))
        .or_else(|| Some(Rule::OneColumn.gives(one_column(grid, heads, &rest, is_named)?)));
    Ok(found.unwrap_or(Rule::AllColumns.gives(rest)))
}

/// The user names a column by its name, its number from 1, or a range such as `2-5`.
fn named_places(grid: &Grid<'_>, heads: &Heads<'_>, wanted: &str) -> Result<Places> {
    let (first, last) = wanted.split_once('-').unwrap_or((wanted, wanted));
    let numbers = first.parse().ok().zip(last.parse().ok()).map(|(first, last)| first..=last);
    let is_wanted = |&place: &usize| match &numbers {
        Some(numbers) => numbers.contains(&heads.number(place)),
        None => heads.name(place) == wanted,
    };
    let mut places = (0..grid.width).filter(is_wanted);
    let found = places.next().map(|first| first..places.next_back().unwrap_or(first) + 1);
    if let Some(found) = found.filter(|found| grid.width - found.len() <= MAX_COLUMNS) {
        return Ok(found);
    }
    const MAX_TITLES: usize = 8;
    let titles = (0..grid.width.min(MAX_TITLES)).map(|place| heads.title(place)).collect();
    refuse(grid.usual().row.line, Cause::NoSuchColumn { wanted: wanted.into(), titles })
}

/// Most rows ascend within twice their width. Their last elements may count, but are no row numbers.
fn are_sorted_sets(grid: &Grid<'_>) -> bool {
    let is_sorted_set =
        |row: &Vec<u64>| is_ascending(row) && row.last() <= Some(&(2 * grid.width as u64));
    grid.width > 2 && most(grid.lists().iter().map(is_sorted_set)) && !counts_rows(&grid.column(0))
}

/// The first run of places that have some property.
fn first_run(places: Places, has: impl Fn(usize) -> bool) -> Option<Places> {
    let first = places.clone().find(|&place| has(place))?;
    Some(first..(first..places.end).find(|&place| !has(place)).unwrap_or(places.end))
}

/// Columns of bit strings are the items, as in `7,100011,3`. Of two named ones such as
/// `combination,vertex` the first is, unless they are the ends of edges.
fn string_columns(grid: &Grid<'_>, heads: &Heads<'_>) -> Option<Places> {
    if grid.width > MAX_COLUMNS || !grid.texts().any(is_bit_string) {
        return None;
    }
    let is_string = |place| {
        let column = grid.column(place);
        // In a wide row, 101 may be an element or a flip.
        let is_number = || {
            column.values().all(|value| value <= 2 * grid.width as u64)
                && column.texts().all(|text| !text.starts_with(b"0"))
        };
        column.has_bit_strings() && !is_number()
    };
    let places =
        first_run(0..grid.width, |place| is_string(place) && !is_start(grid, heads, place))?;
    let strings = grid.columns(places.clone());
    let chain = strings.strips.windows(2).map(|two| two[0].texts().last() == two[1].texts().next());
    let is_table = grid.usual().row.is_delimited() || grid.n_by_rows(n_of_combinations).is_some();
    let are_named = is_table && places.clone().all(|place| !heads.name(place).is_empty());
    let lengths = Vec::from_iter(
        places.clone().map(|place| commonest(grid.column(place).texts().map(<[u8]>::len))),
    );
    let differ =
        !heads.are_one_family(places.clone()) || lengths.iter().any(|it| *it != lengths[0]);
    let are_apart = are_named && differ && !most(chain);
    Some(if are_apart { places.start..places.start + 1 } else { places })
}

/// A column that only repeats the start in every row holds no items.
fn is_start(grid: &Grid<'_>, heads: &Heads<'_>, place: usize) -> bool {
    names_start(&heads.name(place)) && grid.column(place).is_constant()
}

/// Row numbers stand at an edge. There may be two, as when pandas saves a table twice.
fn without_row_numbers(grid: &Grid<'_>, heads: &Heads<'_>) -> Places {
    let mut places = usize::from(is_marked_row_number(grid, heads))..grid.width;
    let inner = |places: &Places| grid.trim(places.start, grid.width - places.end);
    while places.len() > 1 && places.start < MAX_EDGE && is_row_number(&inner(&places), 0) {
        places.start += 1;
    }
    if places.len() > 1 && is_row_number(&inner(&places), places.len() - 1) {
        places.end -= 1;
    }
    places
}

/// An unmarked column is of row numbers if it counts, unless it is one of the flips. In blocks
/// that are shifted by 1, as `1 3 2 4` above `2 4 3 5`, every column counts.
fn is_row_number(grid: &Grid<'_>, place: usize) -> bool {
    let column = match place {
        0 => grid.column(0),
        _ => grid.last_column(),
    };
    let is_table_of = |width| n_of_block(width).is_some_and(|n| grid.height() == 2 * n + 1);
    if !counts_rows(&column) || is_table_of(grid.width) {
        return false;
    }
    // A column that goes round and round the positions of the others is one of them.
    let (own, all) = (column.alphabet(), grid.alphabet());
    if own.is_of_positions() && own.distinct() == all.distinct() {
        return false;
    }
    let rises = |other| {
        let values = Vec::from_iter(grid.column(other).values().take(GLANCE));
        most(values.windows(2).map(|two| two[0].checked_add(1) == Some(two[1])))
    };
    let others = (0..grid.width.min(GLANCE)).filter(|&other| other != place);
    let are_shifted_blocks = grid.width > 2 && most(others.map(rises));
    let is_beside_blocks = n_of_block(grid.width - 1) > Some(1);
    let is_evident = grid.height() >= MIN_COUNT_FROM_ANY && counts_up(column.values());
    let are_flips =
        (are_shifted_blocks && !is_beside_blocks) || (are_flips_by_count(grid) && !is_evident);
    is_table_of(grid.width - 1) || !are_flips
}

/// Brackets or quotes hold an item together, as in `{0, 4, 5} flip 3` or `"0 4 5",3`.
fn one_bracket(grid: &Grid<'_>, rest: &Places) -> Option<Places> {
    let row = grid.usual().row;
    if rest.len() > MAX_COLUMNS {
        return None;
    }
    let opens = rest.clone().find(|&place| row.gap(place).contains(&OPEN));
    let closes = |first| (first..rest.end).find(|&place| row.gap(place + 1).contains(&CLOSE));
    let bracket = opens.and_then(|first| Some(first..closes(first)? + 1));
    let shares_column = |place: usize| row.column_of(place) == row.column_of(place + 1);
    let quoted =
        || first_run(rest.start..rest.end - 1, shares_column).map(|it| it.start..it.end + 1);
    let places = bracket.filter(|it| it.len() > 1 || grid.is_ragged()).or_else(quoted)?;
    (places != *rest).then_some(places)
}

/// Columns called `e0,e1,e2` or `a,b,c` belong together, and `cost` beside them does not.
fn family_of_names(heads: &Heads<'_>, rest: &Places) -> Option<Places> {
    let are_kin = |place: usize| heads.are_one_family(place..place + 2);
    let pairs = first_run(rest.start..rest.end - 1, are_kin)?;
    let places = pairs.start..pairs.end + 1;
    let has_other_family = (places.end..rest.end - 1).any(are_kin);
    (places != *rest && !has_other_family).then_some(places)
}

/// Columns of zeros and ones are the items, as in `1 0 0 0 1 1 3`.
fn bit_columns(grid: &Grid<'_>, rest: &Places) -> Option<Places> {
    let places = first_run(rest.clone(), |place| {
        most(
            grid.strips
                .iter()
                .take(GLANCE)
                .filter_map(|strip| Some(strip.cells.get(place)?.value <= 1)),
        )
    })?;
    (places.len() >= MIN_BITS && grid.columns(places.clone()).has_bit_rows()).then_some(places)
}

/// No column is set apart from rows of different widths, from sets or swaps, or from flips that
/// run on from row to row.
fn belong_together(grid: &Grid<'_>, is_named: bool) -> bool {
    // A title may have as many words as a row has flips, but it has no delimiters.
    let is_table = is_named && grid.usual().row.is_delimited();
    grid.has_several_widths()
        || is_stepping(grid)
        || (!is_table && are_flips_by_count(grid))
        || (!is_named && have_one_alphabet(grid))
}

/// Flips that run on have the same positions in every column. A constant column beside a cycle of
/// them has not, and nor have sorted sets beside their flips.
fn have_one_alphabet(grid: &Grid<'_>) -> bool {
    const MAX_STRAYS: usize = 2;
    let alphabet = grid.alphabet();
    let strays = alphabet.distinct() - alphabet.recurring().distinct();
    let is_cycle = !grid.is_whole || n_of_flips(grid.height()).is_some_and(|n| n > 1);
    let has_constant_edge = grid.column(0).is_constant() != grid.last_column().is_constant();
    let are_sets = |inner: Grid<'_>| {
        are_sorted_sets(&inner)
            && inner.lists().iter().all(|it| is_ascending(it))
            && is_stepping(&inner)
    };
    alphabet.is_of_positions()
        && strays <= MAX_STRAYS
        && !(is_cycle && has_constant_edge)
        && ![grid.trim(1, 0), grid.trim(0, 1)].into_iter().any(are_sets)
}

/// Whether these columns are swaps, or sets that exchange one element from row to row.
fn is_stepping(grid: &Grid<'_>) -> bool {
    let fits_width = grid.alphabet().recurring().greatest() <= 2 * grid.width as u64;
    // The two ends of edges come twice.
    let mut rows = grid.lists();
    rows.dedup();
    (fits_width && most(neighbours(&rows, are_near_sets))) || pivot_of_pairs(grid).is_some()
}

/// The widest columns that step are the items, as in `0 4 5 3` above `3 4 5 4`.
fn columns_that_step(grid: &Grid<'_>, rest: &Places) -> Option<Places> {
    let whole_n = grid.n_by_rows(|rows| n_of_listing(rows, false));
    let narrowest = rest.len().saturating_sub(2 * MAX_EDGE).max(2);
    let windows = (narrowest..rest.len())
        .rev()
        .flat_map(|width| (rest.start..=rest.end - width).map(move |first| first..first + width));
    let steps = |places: &Places| {
        let (window, width) = (grid.columns(places.clone()), places.len());
        let alphabet = window.alphabet();
        // Two constant columns would pass for swaps, and any two small ones for sets.
        let is_varied = alphabet.distinct() > width + 1;
        let has_all_elements = width > 2 && alphabet.distinct() >= 2 * width;
        let is_set_wide = whole_n.map_or(has_all_elements, |n| width == n + 1);
        // Sorted sets that are as many as a cycle has are the items even in a wrong order.
        let are_cycle_of_sets =
            grid.n_by_rows(n_of_combinations).is_some() && are_sorted_sets(&window);
        let pivot = pivot_of_pairs(&window);
        let are_swaps =
            pivot.is_some_and(|pivot| alphabet.count(pivot) + 1 >= grid.height().max(2 * width));
        is_varied && (are_swaps || (is_set_wide && (is_stepping(&window) || are_cycle_of_sets)))
    };
    windows.into_iter().find(steps)
}

/// One column is the items if it is called so, if it holds masks, or if it alone has the
/// alphabet of flips, as the first in `3 47` above `4 12`.
fn one_column(grid: &Grid<'_>, heads: &Heads<'_>, rest: &Places, is_named: bool) -> Option<Places> {
    let find = |has: &dyn Fn(usize) -> bool| rest.clone().find(|&place| has(place));
    let called = |word| find(&|place| heads.name(place).to_lowercase().contains(word));
    // The rows must be as many as the items of the n that the column has.
    let fits_rows =
        |are_steps, n| !grid.is_whole || n_of_listing(grid.height(), are_steps) == Some(n);
    let holds_masks = |place| {
        let column = grid.column(place);
        let masks = Vec::from_iter(column.values().take(GLANCE));
        let n = width_by_ones(&masks).saturating_sub(1) / 2;
        are_masks(&column, None) && step_as_masks(&masks) && (fits_rows(false, n) || is_named)
    };
    let holds_flips = |place| {
        let alphabet = grid.column(place).alphabet();
        let positions = alphabet.recurring();
        let is_foreign = |other| {
            let column = grid.column(other);
            column.is_constant()
                || !column.alphabet().is_mostly_within(positions.greatest() as usize)
        };
        let stands_out = fits_rows(true, positions.distinct() / 2)
            && rest.clone().all(|other| other == place || is_foreign(other));
        alphabet.is_of_positions() && (stands_out || is_named)
    };
    // Masks may also stand several in a row.
    if !is_named && step_as_masks(&Vec::from_iter(grid.columns(rest.clone()).values().take(GLANCE)))
    {
        return None;
    }
    let place = COMBINATION_NAMES
        .into_iter()
        .find_map(called)
        .or_else(|| find(&holds_masks))
        .or_else(|| called("flip"))
        .or_else(|| find(&holds_flips))?;
    (!heads.are_one_family(rest.clone())).then_some(place..place + 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::check::options::Choice;
    use crate::check::testing::*;

    /// The columns of the items, and the rule that found them.
    fn found(header: &str, line: impl Fn(usize) -> String) -> (Option<[usize; 2]>, Rule) {
        let columns = plan_of(&format!("{header}\n{}", each_step(line))).columns;
        (columns.value.numbers.map(|it| [*it.start(), *it.end()]), columns.rule)
    }

    fn subset(step: usize, separator: &str) -> String {
        join(&subsets()[step], separator)
    }

    #[test]
    fn the_column_that_the_user_names_stands() {
        let text = each_step(|step| format!("{},{}", strings()[step], FLIPS[step]));
        let choose = |column: &str| Choice { form: None, column: Some(column.into()) };
        let plan = try_plan(&format!("bits,flip\n{text}"), &choose("flip")).unwrap();
        assert_eq!(plan.form.value.to_string(), "flips");
        assert!(try_plan(&text, &choose("3")).unwrap_err().to_string().contains("try column 1"));
    }

    #[test]
    fn strings_are_the_items() {
        let both = |step: usize| format!("{0},{1}", strings()[step], &strings()[step][1..]);
        assert_eq!(found("combination,vertex", both), (Some([1, 1]), Rule::StringColumns));
        let edge = |step: usize| format!("{},{}", strings()[step], strings()[(step + 1) % 20]);
        assert_eq!(found("source,target", edge), (None, Rule::StringColumns));
    }

    #[test]
    fn row_numbers_stand_at_either_edge() {
        assert_eq!(found("", |step| format!("{step} {}", subset(step, " "))).0, Some([2, 4]));
        assert_eq!(found("", |step| format!("{} {step}", FLIPS[step])).0, Some([1, 1]));
    }

    #[test]
    fn shifted_blocks_have_no_row_numbers() {
        for height in [4, 5] {
            let blocks = (0..height).map(|shift| [1, 3, 2, 4].map(|flip| flip + shift));
            assert!(plan_of(&lines(blocks)).columns.value.sides.is_empty());
        }
    }

    #[test]
    fn a_column_that_goes_round_the_positions_has_no_row_numbers() {
        assert_eq!(outcome(&"2 1\n3 2\n1 3\n".repeat(2)), "long 7");
    }

    #[test]
    fn brackets_and_quotes_hold_an_item_together() {
        let braces = |step| format!("{{{}}} cost 1", subset(step, ","));
        assert_eq!(found("", braces), (Some([1, 3]), Rule::OneBracket));
        let quotes = |step| format!("1,\"{}\"", subset(step, " "));
        assert_eq!(found("cost,set", quotes), (Some([2, 2]), Rule::OneBracket));
    }

    #[test]
    fn a_family_of_names_belongs_together() {
        let line = |step| format!("6,{}", subset(step, ","));
        assert_eq!(found("cost,e0,e1,e2", line), (Some([2, 4]), Rule::FamilyOfNames));
    }

    #[test]
    fn bit_columns_are_the_items() {
        let line = |step: usize| format!("{} {}", join(&combinations()[step], " "), FLIPS[step]);
        assert_eq!(found("", line), (Some([1, 6]), Rule::BitColumns));
    }

    #[test]
    fn columns_that_step_are_the_items() {
        let line = |step| format!("{} {}", subset(step, " "), FLIPS[step]);
        assert_eq!(found("", line), (Some([1, 3]), Rule::ColumnsThatStep));
    }

    #[test]
    fn right_flips_hide_no_wrong_combinations() {
        let shuffled = |step: usize| step * 7 % 20;
        let sets = each_step(|step| format!("{},{}", subset(shuffled(step), ","), FLIPS[step]));
        assert_eq!(outcome(&format!("first,second,third,flip\n{sets}")), "not-adjacent 1");
        let words = each_step(|step| format!("{},{}", subset(shuffled(step), ""), FLIPS[step]));
        assert_eq!(outcome(&format!("combination,flip\n{words}")), "not-adjacent 1");
    }

    #[test]
    fn one_column_has_the_name_or_the_values_of_items() {
        let line = |step: usize| format!("{},{}", step * 7 % 20 + 30, FLIPS[step]);
        assert_eq!(found("time,move", line), (Some([2, 2]), Rule::OneColumn));
        assert!(refusal(&each_step(line)).contains("column 1 beside flips"));
    }
}
