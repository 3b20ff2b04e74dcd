//! Working out from the first rows what a listing's items are, and where they stand.
//!
//! The listing may be wrong, so every test asks what most rows are like.

use std::collections::{HashMap, HashSet};

use super::Known;
use super::number::is_bits;
use super::preamble::adopt_start;
use super::row::Row;
use crate::check::Options;
use crate::check::bits::{MASK_N, to_combination};
use crate::check::guess::conflicts;
use crate::check::verdict::{Result, refuse};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// With `padded`, leading zeros were dropped.
    BitStrings {
        width: usize,
        padded: bool,
    },
    BitRows {
        width: usize,
    },
    /// With `vertices`, sets of n and n+1 among 2n+1 elements.
    Subsets {
        n: usize,
        base: u64,
        vertices: bool,
    },
    Masks {
        n: usize,
        vertices: bool,
    },
    Flips {
        base: Option<u32>,
    },
    /// Each digit is a flip.
    DigitRun,
    Swaps,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Columns {
    All,
    AfterRowNumber,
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

#[derive(Clone, Copy)]
struct Cell<'a> {
    value: u64,
    digits: &'a [u8],
}

type Table<'a> = [Vec<Cell<'a>>];

/// Whether at least two thirds of the items pass the test, and there are any.
pub fn most<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> bool {
    share(items, test) >= 0.66
}

fn share<T>(items: impl IntoIterator<Item = T>, test: impl Fn(T) -> bool) -> f64 {
    let count = |(passed, all), item| (passed + u32::from(test(item)), all + 1);
    let (passed, all) = items.into_iter().fold((0, 0), count);
    f64::from(passed) / f64::from(all.max(1u32))
}

/// The commonest value; of several, the one that comes first.
fn mode(values: impl Iterator<Item = usize> + Clone) -> usize {
    let mut counts = HashMap::new();
    values
        .clone()
        .for_each(|value| *counts.entry(value).or_insert(0usize) += 1);
    values
        .min_by_key(|value| std::cmp::Reverse(counts[value]))
        .unwrap_or(0)
}

fn distinct(cells: &[Cell]) -> usize {
    cells
        .iter()
        .map(|cell| cell.value)
        .collect::<HashSet<_>>()
        .len()
}

pub fn bit_values(digits: &[u8]) -> Vec<u8> {
    digits.iter().map(|digit| digit - b'0').collect()
}

fn table(rows: &[Row]) -> Vec<Vec<Cell<'_>>> {
    fn cells(row: &Row) -> Vec<Cell<'_>> {
        let fields = row.fields.iter();
        fields
            .map(|field| Cell {
                value: field.value,
                digits: row.digits_of(field),
            })
            .collect()
    }
    rows.iter().map(cells).collect()
}

impl Layout {
    /// The layout of rows of text. A start before flips moves from the rows to the options.
    pub fn of_text(
        rows: &mut [Row],
        remarks: bool,
        options: &mut Options,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        if let Some(start) = leading_start(&table(rows)) {
            adopt_start(start, rows[0].line(), options, notes)?;
            rows[0].fields.remove(0);
        }
        let mut layout = Self::detect(rows, true, options)?;
        layout.remarks = remarks.then(|| mode(rows.iter().map(|row| row.fields.len())));
        Ok(layout)
    }

    pub fn of_array(rows: &[Row], known: Option<Known>, options: &Options) -> Result<Self> {
        let (Some(known), Some(n)) = (known, options.known_n()) else {
            return Self::detect(rows, false, options);
        };
        let vertices = false;
        let form = match (known, rows.first()) {
            (Known::Flips, _) | (_, None) => Form::Flips { base: Some(1) },
            (Known::Swaps, _) => Form::Swaps,
            (Known::Bits, Some(row)) => Form::BitRows {
                width: row.fields.len(),
            },
            (Known::Subsets, _) => Form::Subsets {
                n,
                base: 0,
                vertices,
            },
            (Known::Masks, _) => Form::Masks {
                n: n.min(MASK_N),
                vertices,
            },
        };
        Ok(Self::new(form, Columns::All))
    }

    fn new(form: Form, columns: Columns) -> Self {
        Self {
            form,
            columns,
            remarks: None,
        }
    }

    fn detect(rows: &[Row], is_text: bool, options: &Options) -> Result<Self> {
        let mut table = table(rows);
        table.retain(|row| !row.is_empty());
        let Some(line) = rows
            .iter()
            .find(|row| !row.fields.is_empty())
            .map(Row::line)
        else {
            return match options.start {
                Some(_) => Ok(Self::new(Form::Flips { base: None }, Columns::All)),
                None => refuse(None, "the listing is empty"),
            };
        };
        let n = options.known_n();
        let full_width = mode(table.iter().map(Vec::len));
        let is_cut = rows.iter().any(|row| row.is_cut);
        let is_regular = !is_cut && most(&table, |row| row.len() == full_width);
        let mut columns = Columns::All;
        if let Some(index) = bit_string_column(&table, full_width).filter(|_| is_regular) {
            columns = Columns::One {
                index,
                of: full_width,
            };
            table.retain(|row| row.len() == full_width);
            table.iter_mut().for_each(|row| *row = vec![row[index]]);
        } else if !is_cut && has_row_numbers(&table) {
            columns = match full_width {
                2 if is_regular => Columns::One { index: 1, of: 2 },
                _ => Columns::AfterRowNumber,
            };
            table.iter_mut().for_each(|row| _ = row.remove(0));
        }
        let cells = table.concat();
        let row_form = if is_cut {
            None
        } else {
            row_form(&table, &cells, n)
        };
        let form = match row_form {
            Some(form) => form,
            None => flat_form(&cells, is_text, n, line)?,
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

fn values<'a>(cells: &'a [Cell]) -> impl Iterator<Item = u64> + Clone + 'a {
    cells.iter().map(|cell| cell.value)
}

fn are_bit_strings(cells: &[Cell]) -> bool {
    let is_long = |cell: &Cell| cell.digits.len() >= 3 && is_bits(cell.digits);
    most(cells, |cell| is_bits(cell.digits)) && share(cells, is_long) >= 0.25
}

/// The first number, if it is a bit string and what follows it are flips.
fn leading_start(table: &Table) -> Option<Vec<u8>> {
    let cells = table.concat();
    let (first, rest) = cells.split_first()?;
    let start = is_bits(first.digits).then(|| to_combination(&bit_values(first.digits)))??;
    let is_flip = |cell: &Cell| cell.digits.len() < 8 && cell.value < start.len() as u64;
    let are_flips =
        most(rest, is_flip) || most(rest, |cell| cell.digits.len() >= 4 && !is_bits(cell.digits));
    let is_alone = table.len() < 3
        || !most(table, |row| {
            row.first()
                .is_some_and(|cell| cell.digits.len() >= 3 && is_bits(cell.digits))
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
        let column: Vec<_> = table
            .iter()
            .filter_map(|row| row.get(*index).copied())
            .collect();
        are_bit_strings(&column) && 2 * distinct_texts(&column) > column.len()
    };
    let is_narrow = (2..=16).contains(&width) && table.len() >= 2;
    (is_narrow && !are_all_bits(table)).then(|| (0..width).find(holds_bit_strings))?
}

fn distinct_texts(cells: &[Cell]) -> usize {
    cells
        .iter()
        .map(|cell| cell.digits)
        .collect::<HashSet<_>>()
        .len()
}

/// Whether rows are bit strings and nothing else, several to a line.
fn are_all_bits(table: &Table) -> bool {
    let width = table.first().map_or(0, Vec::len);
    (0..width).all(|index| {
        let column: Vec<_> = table
            .iter()
            .filter_map(|row| row.get(index).copied())
            .collect();
        are_bit_strings(&column)
    }) && !has_row_numbers(table)
}

fn has_row_numbers(table: &Table) -> bool {
    let counts_up = |column: usize| {
        share(table.windows(2), |pair| {
            match (pair[0].get(column), pair[1].get(column)) {
                (Some(above), Some(below)) => above.value.checked_add(1) == Some(below.value),
                _ => false,
            }
        })
    };
    let width = table[0].len();
    let first = table[0][0].value;
    if table.len() == 2 {
        // One block at n = 1, or two rows of anything: only 0 and 1 before bits or repeats count.
        let repeats = table.iter().any(|row| distinct(row) < row.len());
        let is_bits = table.iter().all(|row| values(row).all(|value| value <= 1));
        return first == 0
            && counts_up(0) == 1.0
            && width >= 2
            && (repeats || width == 2)
            && !is_bits;
    }
    // Blocks of flips, one a line, count up in every column if the shift is 1.
    let are_blocks = (1..width.min(8)).all(|column| counts_up(column) >= 0.5)
        && table.len() <= 2 * width + 1
        && conflicts(table.iter().flat_map(|row| values(row))) == 0;
    let is_short = table.len() < 6;
    width >= 2 && counts_up(0) >= 0.66 && (first <= 1 || !is_short) && !are_blocks
}

/// The form of rows that are one item each.
fn row_form(table: &Table, cells: &[Cell], n: Option<usize>) -> Option<Form> {
    let width = mode(table.iter().map(Vec::len));
    let count = |value: usize| values(cells).filter(|&other| other == value as u64).count();
    let is_set = |row: &Vec<Cell>| distinct(row) == row.len();
    let is_sorted = |row: &Vec<Cell>| values(row).is_sorted_by(|a, b| a < b);
    let are_flips = 8 * conflicts(values(cells)) <= cells.len() && !most(table, is_sorted);
    if are_bit_strings(cells) {
        return None;
    }
    if table.len() >= 4
        && most(table.windows(2), |pair| {
            pair[0].len().abs_diff(pair[1].len()) == 1
        })
        && most(table, is_set)
    {
        let n = n.unwrap_or(mode(
            table
                .windows(2)
                .map(|pair| pair[0].len().min(pair[1].len())),
        ));
        let base = u64::from(count(0) <= count(2 * n + 1));
        let nested =
            |pair: &[Vec<Cell>]| distinct(&pair.concat()) == pair[0].len().max(pair[1].len());
        if n > 0 && most(table.windows(2), nested) {
            return Some(Form::Subsets {
                n,
                base,
                vertices: true,
            });
        }
    }
    if width < 2 || !(table.len() == 2 || most(table, |row| row.len() == width)) {
        return None;
    }
    if width >= 3 && share(cells, |cell| cell.digits.len() == 1 && cell.value <= 1) >= 0.85 {
        return Some(Form::BitRows { width });
    }
    if width == 2
        && table.len() >= 2
        && share(table, |row| values(row).any(|value| value == 0)) >= 0.8
    {
        return Some(Form::Swaps);
    }
    let fits = |row: &Vec<Cell>| is_set(row) && values(row).all(|value| value <= 2 * width as u64);
    let is_plain = table.len() > 1 || (width >= 3 && !are_flips);
    if share(table, fits) < 0.5
        || !is_plain
        || (are_flips && cells.len() >= 6 && !changes_one_element(table))
    {
        return None;
    }
    let n = n.unwrap_or(width - 1);
    let from_zero = count(0) > 0 && count(0) >= count(2 * n + 2) && 8 * count(0) >= table.len();
    Some(Form::Subsets {
        n,
        base: u64::from(!from_zero),
        vertices: false,
    })
}

fn changes_one_element(table: &Table) -> bool {
    table[0].len() >= 3
        && most(table.windows(2), |pair| {
            distinct(&pair.concat()) == pair[0].len() + 1
        })
}

/// The form of numbers that are one item each, or hold several.
fn flat_form(cells: &[Cell], is_text: bool, n: Option<usize>, line: u64) -> Result<Form> {
    if are_bit_strings(cells) {
        return Ok(bit_strings(cells));
    }
    if let Some(form) = masks(cells, n) {
        return Ok(form);
    }
    let digits = || {
        cells
            .iter()
            .flat_map(|cell| cell.digits)
            .map(|&digit| u64::from(digit))
    };
    let longer_than = |length| most(cells, |cell| cell.digits.len() > length);
    let is_run = match n {
        _ if !is_text => false,
        Some(n) => n <= 4 && longer_than(1) && most(cells, |cell| cell.value >= 10),
        None if cells.len() == 1 && (10..100).contains(&cells[0].value) => {
            let cause = format!(
                "{} may be one flip or two; give --n (n= in Python) to settle it",
                cells[0].value
            );
            return refuse(line, cause);
        }
        None if longer_than(7) => 3 * conflicts(digits()) <= digits().count(),
        None => {
            longer_than(3) && digits().count() <= 300 && 8 * conflicts(digits()) <= digits().count()
        }
    };
    Ok(if is_run {
        Form::DigitRun
    } else {
        Form::Flips { base: None }
    })
}

fn bit_strings(cells: &[Cell]) -> Form {
    let width = mode(cells.iter().map(|cell| cell.digits.len()));
    let keeps_zeros = cells
        .iter()
        .any(|cell| cell.digits.len() > 1 && cell.digits[0] == b'0');
    if keeps_zeros || cells.iter().all(|cell| cell.digits.len() == width) {
        return Form::BitStrings {
            width,
            padded: false,
        };
    }
    // The lengths tell nothing, but the weights do.
    let ones = |cell: &Cell| cell.digits.iter().filter(|&&digit| digit == b'1').count();
    let least = mode(
        cells
            .windows(2)
            .map(|pair| ones(&pair[0]).min(ones(&pair[1]))),
    );
    let are_vertices = share(cells.windows(2), |pair| ones(&pair[0]) != ones(&pair[1])) > 0.5;
    Form::BitStrings {
        width: 2 * least + usize::from(are_vertices),
        padded: true,
    }
}

fn masks(cells: &[Cell], n: Option<usize>) -> Option<Form> {
    let ones = |cell: &Cell| cell.value.count_ones() as usize;
    let least = mode(
        cells
            .windows(2)
            .map(|pair| ones(&pair[0]).min(ones(&pair[1]))),
    );
    let moved = |pair: &[Cell]| pair[0].value ^ pair[1].value;
    let exceeds_flips = |n: usize| most(cells, |cell| cell.value > 2 * n as u64 + 1);
    let is_varied = 3 * distinct(cells) >= 2 * cells.len();
    let is_long = cells.len() >= 4 || n.is_some_and(exceeds_flips);
    let is_star = |pair: &[Cell]| moved(pair) & 1 == 1 && moved(pair).count_ones() == 2;
    let are_level = share(cells, |cell| ones(cell) == least) >= 0.8 && cells.len() >= 6;
    let (n, vertices) = if most(cells.windows(2), is_star) || are_level {
        (least.checked_sub(1)?, false)
    } else if cells.len() >= 6
        && share(cells.windows(2), |pair| moved(pair).is_power_of_two()) >= 0.85
    {
        (least, true)
    } else {
        return None;
    };
    let width = 2 * n + 2 - usize::from(vertices);
    let fits = |cell: &Cell| (64 - cell.value.leading_zeros()) as usize <= width;
    (is_varied && is_long && (1..=MASK_N).contains(&n) && most(cells, fits))
        .then_some(Form::Masks { n, vertices })
}
