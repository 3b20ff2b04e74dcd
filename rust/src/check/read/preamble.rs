//! Titles and headers: the rows before the first item. Each is named in a note.

use super::cells::{bit_values, mode, most};
use super::form::are_complete_flips;
use super::number::is_bits;
use super::row::Row;
use crate::check::Options;
use crate::check::bits::{block_size, flip_between, shorten, to_combination};
use crate::check::guess::conflicts;
use crate::check::verdict::{Result, refuse};

const MAX_TITLES: usize = 100;

/// What the preamble and the first rows show of the table.
#[derive(Clone, Copy, Default)]
pub struct Hints {
    /// Rows have words beside their numbers.
    pub remarks: bool,
    /// The header leaves a place for row numbers.
    pub numbered: bool,
}

/// Remove the preamble.
pub fn strip(rows: &mut Vec<Row>, options: &mut Options, notes: &mut Vec<String>) -> Result<Hints> {
    let with_numbers = rows.iter().filter(|row| !row.fields.is_empty());
    let annotated = with_numbers.clone().filter(|row| row.has_words());
    let digits = |row: &Row| row.digits.len();
    let all_digits: usize = rows.iter().map(digits).sum();
    let remarks =
        annotated.clone().count() >= 3 && 3 * annotated.map(digits).sum::<usize>() > 2 * all_digits;
    let usual_width = mode(with_numbers.map(|row| row.fields.len()));
    let mut count = 0;
    for row in rows.iter_mut() {
        let is_item = remarks && row.fields.len() == usual_width && !row.is_labelled;
        if !row.has_words() || (is_item && !counts_columns(row)) {
            break;
        }
        let (line, words) = (row.word_line, shorten(&row.words.join(" ")));
        if let Some(start) = named_start(row) {
            adopt_start(start, line, options, notes)?;
        } else if row.is_labelled
            && (row.fields.len() >= 4
                || row.fields.iter().any(|field| row.digits_of(field).len() >= 10))
        {
            notes.push(format!("{words:?} on line {line} is taken as a label"));
            row.words.clear();
            break;
        } else if remarks && row.is_labelled && row.fields.len() == usual_width {
            break;
        } else if count == MAX_TITLES || is_damaged_item(row) {
            return row.unreadable();
        } else {
            notes.push(format!("line {line} is taken as a title or header: {words:?}"));
        }
        count += 1;
    }
    if let Some(last) = rows.last().filter(|_| count == rows.len() && options.start.is_none()) {
        if last.fields.len() > 1 {
            return last.unreadable();
        }
        let cause = format!("no listing follows the text {:?}", shorten(&last.words.join(" ")));
        return refuse(last.word_line, cause);
    }
    let mut numbered = rows.drain(..count).next_back().is_some_and(|row| row.begins_empty);
    if is_numeric_header(rows, options) {
        numbered = rows[0].begins_empty;
        notes
            .push(format!("line {} is taken as a header of column numbers", rows.remove(0).line()));
    }
    if remarks {
        notes.push("the words beside each item are ignored".into());
    }
    Ok(Hints { remarks, numbered })
}

/// Make the start that the text gives that of the check.
pub fn adopt_start(
    start: Vec<u8>,
    line: u64,
    options: &mut Options,
    notes: &mut Vec<String>,
) -> Result<()> {
    if options.start.as_ref().is_some_and(|given| *given != start) {
        return refuse(line, "the start here differs from the given start");
    }
    crate::check::listing::admit(start.len() / 2 - 1, options, Some(line))?;
    options.start = Some(start);
    notes.push(format!("line {line} gives the start"));
    Ok(())
}

/// The combination in a row such as `start: 00011`.
fn named_start(row: &Row) -> Option<Vec<u8>> {
    let [field] = &row.fields[..] else {
        return None;
    };
    let is_named = row.words.iter().any(|word| word.to_lowercase().starts_with("start"));
    let digits = Some(row.digits_of(field)).filter(|digits| is_named && is_bits(digits))?;
    to_combination(&bit_values(digits))
}

/// Whether a row with words is more like an item with a slip in it than like a title.
fn is_damaged_item(row: &Row) -> bool {
    const MISSING: [&str; 7] = ["nan", "n/a", "na", "null", "none", "inf", "infinity"];
    let is_date = |word: &&String| word.matches(['-', '/', '.']).count() >= 2;
    let words = || row.words.iter().filter(|word| !is_date(word));
    let digits_in_words = words().flat_map(|word| word.chars()).filter(|c| c.is_numeric()).count();
    let letters = words().map(|word| word.chars().count()).sum::<usize>() - digits_in_words;
    let digits = digits_in_words + row.digits.len();
    let is_missing =
        |word: &String| word.starts_with('#') || MISSING.contains(&&*word.to_lowercase());
    let has_bit_string = row
        .fields
        .iter()
        .map(|field| row.digits_of(field))
        .any(|digits| digits.len() > letters.max(3) && is_bits(digits));
    let is_lone_slip = row.fields.is_empty()
        && row.words.len() == 1
        && digits > 0
        && !row.words[0].starts_with(char::is_alphabetic)
        && letters <= 2;
    let is_mostly_digits = digits >= 3 && (letters <= 2 || digits >= 8 * letters);
    let is_title = row.is_labelled || counts_columns(row) || words().next().is_none();
    let lacks_value = row.words.iter().all(is_missing);
    !is_title && (lacks_value || has_bit_string || is_lone_slip || is_mostly_digits)
}

/// Whether the numbers of a row count up from 0 or 1.
fn counts_columns(row: &Row) -> bool {
    let first = row.values().next().filter(|&first| first <= 1);
    row.fields.len() >= 3
        && first.is_some_and(|first| (first..).zip(row.values()).all(|(a, b)| a == b))
}

/// Whether the first row is what pandas writes for columns without names: 0, 1, 2 and so on.
fn is_numeric_header(rows: &[Row], options: &Options) -> bool {
    let [header, body @ ..] = rows else {
        return false;
    };
    let Some(next) = body.first() else {
        return false;
    };
    let width = header.fields.len();
    let from_zero =
        (0..).zip(header.values()).all(|(a, b)| a == b) && header.digits.len() <= 7 * width;
    if header.is_bracketed || are_complete_flips(rows) || !(from_zero || counts_columns(header)) {
        return false;
    }
    let is_bit_row =
        |row: &Row| row.fields.len() >= 3 && row.values().skip(1).all(|value| value <= 1);
    let is_numbered = most(body.windows(2), |pair| {
        pair[0].values().next().map(|number| number.wrapping_add(1)) == pair[1].values().next()
    });
    if width >= 3 && most(body, is_bit_row) {
        true
    } else if !from_zero || (width == 1 && header.digits.len() > 1) {
        false
    } else if is_numbered
        && (header.begins_empty || (next.fields.len() > width && header.is_delimited))
    {
        true
    } else if is_numbered
        && next.fields.len() > 1
        && next.values().next() == Some(1)
        && body.len() > 1
    {
        // Row 0 of a numbered table.
        false
    } else if width == 1 {
        next.is_bracketed || (next.fields.len() == 1 && !is_flip_zero(body, options))
    } else {
        header.is_delimited && next.fields.len() == width && !is_first_item(header, body)
    }
}

/// Whether a lone 0 before these numbers, one a line, is a flip counted from 0.
fn is_flip_zero(body: &[Row], options: &Options) -> bool {
    let values = || body.iter().flat_map(Row::values);
    let top = values().max().unwrap_or(0);
    let are_flips = 4 * conflicts(values()) < body.len()
        && !most(body, |row| row.digits.len() >= 3 && is_bits(&row.digits));
    let is_distinct = values().collect::<std::collections::HashSet<_>>().len() == body.len();
    let reaches_last = options.known_n().map_or(top % 2 == 1, |n| top > 2 * n as u64);
    let is_block = (1..=4).any(|n| block_size(n) == body.len() as u64);
    are_flips && (values().any(|value| value == 0) || !(reaches_last || is_distinct || is_block))
}

/// Whether 0, 1, …, k is the first of these subsets or swaps rather than their header.
fn is_first_item(header: &Row, body: &[Row]) -> bool {
    let width = header.fields.len();
    if width == 2 && most(body, |row| row.values().any(|value| value == 0)) {
        let added = body.iter().map(|row| row.values().max().unwrap_or(0));
        let next_adds_zero = body[0].values().last() == Some(0);
        return next_adds_zero
            && conflicts([1].into_iter().chain(added.clone())) == conflicts(added)
            && body.len() % 2 == 1;
    }
    let as_bits = |row: &Row| {
        let mut bits = vec![0; 2 * width];
        row.values()
            .filter(|&value| value < 2 * width as u64)
            .for_each(|value| bits[value as usize] = 1);
        bits
    };
    let are_flips = 8 * conflicts(body.iter().flat_map(Row::values)) < body.len();
    let first = as_bits(header);
    let comes_again =
        body[..body.len() - 1].iter().any(|row| row.fields.len() == width && as_bits(row) == first);
    let is_block = body.len() as u64 == block_size(width - 1);
    are_flips || (flip_between(&first, &as_bits(&body[0])).is_some() && !comes_again && !is_block)
}
