//! Telling the rows that hold items from the prose around them.
//!
//! A row without words always holds items. The rules here say which rows with words do.

use rustc_hash::{FxHashMap, FxHashSet};

use super::sample::{Sample, sample};
use crate::check::error::{Result, refuse};
use crate::check::table::number::{MIN_BITS, NO_VALUE, is_bit_string, is_digits};
use crate::check::table::prose::{MIN_LIST, Prose, Sentence, Topic, names_start};
use crate::check::table::row::{COLON, Row, counts_up, show, words};
use crate::check::table::{ItemRows, Medium, Source, Table};
use crate::check::tally::{commonest, most};
use crate::check::words::Cause;

/// Read the first rows of a source, and sort them.
pub fn table(source: &mut dyn Source, medium: Medium) -> Result<Table> {
    let Sample { rows, is_whole } = sample(source)?;
    if !medium.may_have_words()
        && let Some(row) = rows.iter().find(|row| row.has_words())
    {
        return refuse(row.line, Cause::Unreadable { text: row.first_word.clone() });
    }
    let is_page = medium == Medium::Page;
    let rows = if is_page { part_lone_sentences(rows) } else { rows };
    let item_rows = rows_with_most_numbers(&rows);
    let holds_items = if is_page { holds_items(&rows, &item_rows) } else { vec![true; rows.len()] };
    let above = holds_items.iter().position(|&holds| holds).and_then(|first| first.checked_sub(1));
    let names = above.map(|above| rows[above].columns()).unwrap_or_default();
    let last_text = rows.last().map(|row| (row.line, row.first_word.clone()));

    let (mut body, mut prose) = (Vec::new(), Prose::default());
    for (row, holds_items) in rows.into_iter().zip(holds_items) {
        if holds_items {
            prose.interrupt();
            body.push(row);
        } else {
            prose.hear(&row)?;
        }
    }
    prose.adopt(source.comments());
    match (&body[..], last_text) {
        ([], Some((line, word))) => refuse(line, Cause::OnlyText { word }),
        ([], None) => refuse(None, Cause::Empty),
        ([only], _) if only.len() == 0 => refuse(None, Cause::Empty),
        ([first, ..], _) if body.iter().all(|row| row.len() == 0) => {
            refuse(first.line, Cause::OnlyEmptyBrackets)
        }
        _ => Ok(Table { medium, rows: body, is_whole, item_rows, names, prose }),
    }
}

/// The rows with words and numbers, by their label, in the order of their first lines.
fn by_label(rows: &[Row]) -> Vec<Vec<&Row>> {
    let (mut groups, mut places) = (Vec::<Vec<&Row>>::new(), FxHashMap::default());
    for row in rows.iter().filter(|row| row.has_words() && row.len() > 0) {
        let place = *places.entry(row.label()).or_insert(groups.len());
        groups.resize_with(groups.len().max(place + 1), Vec::new);
        groups[place].push(row);
    }
    groups
}

/// A line that has no like is parted at its labels: `n = 2, flips: 3 4 1 3` is two rows.
fn part_lone_sentences(rows: Vec<Row>) -> Vec<Row> {
    let lone_rows = by_label(&rows).into_iter().filter(|group| group.len() == 1);
    let lone_labels = FxHashSet::from_iter(lone_rows.map(|group| group[0].label().to_owned()));
    // After `Out[4] =` stands a list, but among other lines the `30:01` of a time is none.
    let min_unlabelled = if rows.len() == 1 { 2 } else { MIN_LIST };
    let mut parted = Vec::with_capacity(rows.len());
    for row in rows {
        if row.has_words() && row.len() > 1 && lone_labels.contains(row.label()) {
            parted.extend(parts(&row, min_unlabelled));
        } else {
            parted.push(row);
        }
    }
    parted
}

/// A colon with no word before it begins a part only if so many cells follow.
fn parts(row: &Row, min_unlabelled: usize) -> Vec<Row> {
    let blank = Row { line: row.line, goes_on: row.goes_on, ..Row::default() };
    let mut parts = Vec::<Row>::new();
    for place in 0..=row.len() {
        let (gap, cells_left) = (row.gap(place), row.len() - place);
        let word = words(gap).next();
        let has_value = cells_left >= if word.is_some() { 1 } else { min_unlabelled };
        if place == 0 || (gap.contains(&COLON) && has_value) {
            parts.push(blank.clone());
        }
        let part = parts.last_mut().expect("the first gap begins a part");
        if let (Some(word), false) = (word, part.has_words()) {
            part.first_word = show(word);
        }
        part.text.extend(gap);
        match row.cells.get(place) {
            Some(cell) => part.push_cell(row.text_of(cell), cell.value, cell.line),
            None => part.is_bracketed = row.is_bracketed,
        }
    }
    parts
}

/// Rows with words hold the items if they have more digits than the rows without. So the rows
/// `step 1: 0110` do, and the headings `Block 1` between lists do not.
fn rows_with_most_numbers(rows: &[Row]) -> ItemRows {
    let bare = Vec::from_iter(rows.iter().filter(|row| !row.has_words()));
    let worded = rows.iter().filter(|row| row.has_words() && row.len() > 0);
    let groups = by_label(rows);
    let groups = groups.iter().filter(|group| group.len() > 1 || is_labelled_list(group[0]));
    let heaviest = groups.rev().max_by_key(|group| weight(group));

    let width = commonest(worded.clone().map(Row::len));
    let of_width = Vec::from_iter(worded.filter(|row| Some(row.len()) == width));
    let (group, width) = match heaviest {
        _ if have_free_words(&of_width)
            && weight(&of_width) >= heaviest.map_or(0, |it| weight(it)) =>
        {
            (&of_width, width)
        }
        Some(group) => (group, None),
        None => return ItemRows::default(),
    };
    if !bare.is_empty() && weight(group) <= weight(&bare) {
        return ItemRows::default();
    }
    let label = commonest(group.iter().map(|row| row.label())).map(str::to_owned);
    ItemRows { label, width }
}

/// The digits of these rows. Headings that count, and one start, weigh nothing.
fn weight(rows: &[&Row]) -> usize {
    let is_start = |row: &Row| row.is_bit_string() || is_called_start(row);
    let are_headings = rows.iter().all(|row| row.has_words() && row.len() == 1)
        && counts_up(rows.iter().flat_map(|row| row.values()));
    if are_headings || matches!(rows, [only] if is_start(only)) {
        return 0;
    }
    rows.iter().flat_map(|row| &row.cells).map(|cell| (cell.to - cell.from) as usize).sum()
}

/// Rows of one width whose words vary: remarks, as in `0110,checked`, or a name for each row.
fn have_free_words(rows: &[&Row]) -> bool {
    const MIN_ROWS: usize = 3;
    let label = commonest(rows.iter().map(|row| row.label()));
    let share_label = most(rows.iter().map(|row| Some(row.label()) == label));
    let are_remarks = most(rows.iter().map(|row| begins_with_number(row)));
    // Fields such as `a: 1`, `b: 1` and `c: 1` hold one small number each.
    let are_fields = rows.iter().all(|row| row.len() == 1 && row.gap(0).contains(&COLON))
        && !most(rows.iter().map(|row| row.is_bit_string()));
    rows.len() >= MIN_ROWS && (are_remarks || !(share_label || are_fields))
}

fn begins_with_number(row: &Row) -> bool {
    words(row.gap(0)).next().is_none()
}

fn is_called_start(row: &Row) -> bool {
    words(row.gap(0)).any(|word| names_start(&show(word)))
}

/// Whether no word or colon stands between the numbers of a row.
fn is_unbroken(row: &Row) -> bool {
    let is_plain = |gap: &[u8]| !gap.contains(&COLON) && words(gap).next().is_none();
    (1..row.len()).all(|place| is_plain(row.gap(place)))
}

fn states_size(row: &Row) -> bool {
    let is_size = |topic| matches!(topic, Topic::N | Topic::Count | Topic::Shift);
    row.len() == 1 && Sentence::of(row).statements.iter().any(|it| is_size(it.topic))
}

/// One line such as `flips: 3 4 1 3`, but not `Run 7`, `count: 252` or `[3, 4, x]`.
fn is_labelled_list(row: &Row) -> bool {
    let has_word_in_list = row.is_bracketed && begins_with_number(row);
    let first = row.text_of(&row.cells[0]);
    let is_long = row.len() > 1 || (first.len() >= MIN_BITS && is_digits(first));
    is_long && is_unbroken(row) && !has_word_in_list && !states_size(row)
}

/// For each row, whether it holds items.
fn holds_items(rows: &[Row], item_rows: &ItemRows) -> Vec<bool> {
    let is_stated_size = |row: &Row| {
        row.has_words() && item_rows.label.as_deref() != Some(row.label()) && states_size(row)
    };
    let mut holds =
        Vec::from_iter(rows.iter().map(|row| item_rows.include(row) && !is_stated_size(row)));
    let Some(first) = holds.iter().position(|&holds| holds) else { return holds };
    if rows[first].has_words() {
        return holds;
    }
    for (row, holds) in rows.iter().zip(&mut holds) {
        *holds |= is_item_with_remark(row, &rows[first]);
    }
    if let Some(above) = first.checked_sub(1) {
        holds[above] |= opens_the_list(&rows[above], &rows[first]);
    }
    holds
}

/// Whether two rows are written alike: as strings of one length, or as lists of one width.
fn are_alike(row: &Row, other: &Row) -> bool {
    let string = |row: &Row| row.cells.first().map(|cell| row.text_of(cell).to_vec());
    let length = |row: &Row| string(row).filter(|it| is_bit_string(it)).map(|it| it.len());
    let has_shape = row.len() > 1 || length(row).is_some();
    has_shape
        && row.len() == other.len()
        && length(row) == length(other)
        && is_unbroken(row)
        && row.values().all(|value| value != NO_VALUE || length(row).is_some())
}

/// Among bare rows, `000111 <- look here` is an item too.
fn is_item_with_remark(row: &Row, usual: &Row) -> bool {
    row.has_words() && are_alike(row, usual) && begins_with_number(row)
}

/// A label may stand before the first items: `flips: 3 4 1` above more flips, or `start: 100011`
/// above the other combinations. A start that the next row repeats is only a statement.
fn opens_the_list(row: &Row, next: &Row) -> bool {
    if row.len() == 0 || !row.gap(0).contains(&COLON) {
        false
    } else if is_called_start(row) || row.len() == 1 {
        let is_repeated = row.values().eq(next.values());
        let has_same_brackets = row.is_bracketed == next.is_bracketed || row.len() == 1;
        are_alike(row, next) && has_same_brackets && !is_repeated
    } else {
        let is_closed_list = row.is_bracketed && !next.is_bracketed;
        is_labelled_list(row)
            && next.len() > 1
            && !is_closed_list
            && !row.values().eq(next.values())
    }
}

#[cfg(test)]
mod tests {
    use crate::check::testing::table_of;

    fn body(text: &str) -> Vec<String> {
        table_of(text).rows.iter().map(|row| row.quote()).collect()
    }

    #[test]
    fn rows_with_most_numbers_hold_the_items() {
        assert_eq!(body("Run 7\nflip 3\nflip 4"), ["flip 3", "flip 4"]);
        assert_eq!(body("Block 1\n3 4\nBlock 2\n4 5"), ["3 4", "4 5"]);
        assert_eq!(body("Step 1\n3\nStep 2\n4"), ["3", "4"]);
        assert_eq!(body("x0 = [1, 0, 0, 1]\nflips = [1, 3]"), ["flips 1 3"]);
    }

    #[test]
    fn a_lone_sentence_is_parted_at_its_labels() {
        assert_eq!(body("n = 2, flips: 3 4 1 3"), ["flips 3 4 1 3"]);
        assert_eq!(body("Out[4]= {3, 4, 1, 3}"), ["3 4 1 3"]);
    }

    #[test]
    fn words_may_vary_from_row_to_row() {
        assert_eq!(body("a 1010\nb 0011\nc 1001").len(), 3);
        assert_eq!(body("1010,ok\n0011,ok\n1001,odd\nn = 1").len(), 3);
    }

    #[test]
    fn an_item_may_have_a_remark() {
        assert_eq!(body("1010\n0011 look\n1001\n3 steps"), ["1010", "0011 look", "1001"]);
    }

    #[test]
    fn a_label_may_open_the_list() {
        assert_eq!(body("start: 1010\n0011\n1001").len(), 3);
        assert_eq!(body("start: 1010\n1010\n0011").len(), 2);
        assert_eq!(body("flips: 3 4\n1 3 4\n5 2 4").len(), 3);
    }

    #[test]
    fn the_line_above_the_items_names_the_columns() {
        assert_eq!(table_of("Title\n,bits,flip\n0,1010,3").names, ["", "bits", "flip"]);
    }
}
