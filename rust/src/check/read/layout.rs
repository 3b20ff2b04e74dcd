//! Working out from the first rows where a listing's items stand, and in which form.

use super::Known;
use super::cells::{Cell, Table, bit_values, distinct_texts, mode, most, share, table, values};
use super::form::{Form, are_bit_strings, are_complete_flips, flat_form, is_position, row_form};
use super::number::is_bits;
use super::preamble::{Hints, adopt_start};
use super::row::Row;
use crate::check::Options;
use crate::check::bits::{MASK_N, to_combination};
use crate::check::guess::conflicts;
use crate::check::verdict::{Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    All,
    AfterRowNumber,
    BeforeRowNumber,
    /// Rows have `of` numbers, and the one at `index` is the item.
    One {
        index: usize,
        of: usize,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub form: Form,
    pub columns: Columns,
    /// The number of numbers in a row that has words beside them, if any row may.
    pub remarks: Option<usize>,
}

impl Layout {
    /// The layout of rows of text. A start before flips moves from the rows to the options.
    pub fn of_text(
        rows: &mut [Row],
        hints: Hints,
        options: &mut Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        if let Some(start) = leading_start(&table(rows), options.known_n()) {
            adopt_start(start, rows[0].line(), options, notes)?;
            rows[0].fields.remove(0);
        }
        let mut layout = Self::detect(rows, Some(hints), options)?;
        layout.remarks = hints.remarks.then(|| mode(rows.iter().map(|row| row.fields.len())));
        Ok(layout)
    }

    pub fn of_array(rows: &[Row], known: Option<Known>, options: &Options) -> Result<Self> {
        if known == Some(Known::AnyFlips) && !rows.is_empty() {
            return Ok(Self::new(Form::Flips { base: None }, Columns::All));
        }
        let (Some(known), Some(n)) = (known, options.known_n()) else {
            return Self::detect(rows, None, options);
        };
        let vertices = false;
        let form = match (known, rows.first()) {
            (Known::Flips | Known::AnyFlips, _) | (_, None) => Form::Flips { base: Some(1) },
            (Known::Swaps, _) => Form::Swaps,
            (Known::Bits, Some(row)) => Form::BitRows { width: row.fields.len() },
            (Known::Subsets, _) => Form::Subsets { n, base: 0, vertices },
            (Known::Masks, _) => Form::Masks { n: n.min(MASK_N), vertices },
        };
        Ok(Self::new(form, Columns::All))
    }

    fn new(form: Form, columns: Columns) -> Self {
        Self { form, columns, remarks: None }
    }

    /// Only text has hints.
    fn detect(rows: &[Row], hints: Option<Hints>, options: &Options) -> Result<Self> {
        let mut table = table(rows);
        table.retain(|row| !row.is_empty());
        let Some(line) = rows.iter().find(|row| !row.fields.is_empty()).map(Row::line) else {
            return match options.start {
                Some(_) => Ok(Self::new(Form::Flips { base: None }, Columns::All)),
                None => refuse(None, "the listing is empty"),
            };
        };
        let numbered = hints.is_some_and(|hints| hints.numbered);
        if !numbered && are_complete_flips(rows) {
            return Ok(Self::new(Form::Flips { base: None }, Columns::All));
        }
        let n = options.known_n();
        let full_width = mode(table.iter().map(Vec::len));
        let is_cut = rows.iter().any(|row| row.is_cut);
        let is_regular = !is_cut && most(&table, |row| row.len() == full_width);
        let mut columns = Columns::All;
        if let Some(index) = bit_string_column(&table, full_width).filter(|_| is_regular) {
            columns = Columns::One { index, of: full_width };
            table.retain(|row| row.len() == full_width);
            table.iter_mut().for_each(|row| *row = vec![row[index]]);
        } else if !is_cut && has_row_numbers(&table, numbered) {
            columns = match full_width {
                2 if is_regular => Columns::One { index: 1, of: 2 },
                _ => Columns::AfterRowNumber,
            };
            table.iter_mut().for_each(|row| _ = row.remove(0));
        } else if is_regular && ends_in_row_numbers(&table) {
            columns = match full_width {
                2 => Columns::One { index: 0, of: 2 },
                _ => Columns::BeforeRowNumber,
            };
            table.iter_mut().for_each(|row| _ = row.pop());
        }
        let cells = table.concat();
        let row_form = if is_cut { None } else { row_form(&table, &cells, n) };
        let form = match row_form {
            // After a start, a lone row that rises is the first few flips.
            Some(Form::Subsets { .. }) if table.len() == 1 && options.start.is_some() => {
                Form::Flips { base: None }
            }
            Some(form) => form,
            None => flat_form(&cells, hints.is_some(), n, line)?,
        };
        let is_table = is_regular && table.len() >= 4 && table[0].len() >= 2;
        if matches!(form, Form::Flips { .. })
            && is_table
            && 3 * conflicts(values(&cells)) > cells.len()
        {
            let cause = format!(
                "rows of {full_width} numbers like these are neither bits, subsets, swaps nor flips"
            );
            return refuse(line, cause);
        }
        Ok(Self::new(form, columns))
    }
}

/// The first number, if it is a bit string and what follows it are flips.
fn leading_start(table: &Table, n: Option<usize>) -> Option<Vec<u8>> {
    let cells = table.concat();
    let (first, rest) = cells.split_first().filter(|cells| !is_position(cells.0, n))?;
    let start = is_bits(first.digits).then(|| to_combination(&bit_values(first.digits)))??;
    let is_flip = |cell: &Cell| cell.digits.len() < 8 && cell.value < start.len() as u64;
    let are_flips =
        most(rest, is_flip) || most(rest, |cell| cell.digits.len() >= 4 && !is_bits(cell.digits));
    let is_alone = table.len() < 3
        || !most(table, |row| {
            row.first().is_some_and(|cell| cell.digits.len() >= 3 && is_bits(cell.digits))
        });
    let is_flip_itself = first.digits[0] == b'1'
        && first.digits.len() < 8
        && !most(rest, is_flip)
        && most(rest, |cell| cell.digits.len() <= first.digits.len() + 1);
    (are_flips && is_alone && !is_flip_itself && !are_bit_strings(rest)).then_some(start)
}

/// The first column that holds bit strings, in a table that has other columns too.
fn bit_string_column(table: &Table, width: usize) -> Option<usize> {
    let holds_bit_strings = |index: &usize| {
        let column: Vec<_> = table.iter().filter_map(|row| row.get(*index).copied()).collect();
        are_bit_strings(&column) && 2 * distinct_texts(&column) > column.len()
    };
    let is_narrow = (2..=16).contains(&width) && table.len() >= 2;
    (is_narrow && !are_all_bits(table)).then(|| (0..width).find(holds_bit_strings))?
}

/// Whether rows are bit strings and nothing else, several to a line.
fn are_all_bits(table: &Table) -> bool {
    let width = table.first().map_or(0, Vec::len);
    (0..width).all(|index| {
        let column: Vec<_> = table.iter().filter_map(|row| row.get(index).copied()).collect();
        are_bit_strings(&column)
    }) && !has_row_numbers(table, false)
}

fn has_row_numbers(table: &Table, announced: bool) -> bool {
    let counts_up = |column: usize| {
        share(table.windows(2), |pair| match (pair[0].get(column), pair[1].get(column)) {
            (Some(above), Some(below)) => above.value.checked_add(1) == Some(below.value),
            _ => false,
        })
    };
    let width = table[0].len();
    let first = table[0][0].value;
    // Blocks of flips, one a line, count up in every column if the shift is 1.
    let are_blocks = width >= 4 && (1..4).all(|column| counts_up(column) >= 0.6);
    let is_evident = announced || table.len() >= 6 || (table.len() >= 3 && first <= 1);
    let firsts = table.iter().filter_map(|row| row.first()).map(|cell| cell.value);
    let is_rising = table.len() >= 10 || firsts.is_sorted();
    width >= 2 && counts_up(0) > 0.7 && is_rising && is_evident && !are_blocks
}

/// Whether the last column counts the rows, further than any column of items could.
fn ends_in_row_numbers(table: &Table) -> bool {
    let lasts: Vec<_> = table.iter().filter_map(|row| row.last()).map(|cell| cell.value).collect();
    let width = table[0].len();
    let counts_up = share(lasts.windows(2), |pair| pair[0].checked_add(1) == Some(pair[1]));
    width >= 2 && table.len() > 2 * width + 1 && counts_up > 0.9
}
