//! Telling from a table what its items are.

use super::cells::{Cell, Table, distinct, mode, most, share, values};
use super::number::is_bits;
use super::row::Row;
use crate::check::bits::{MASK_N, block_size, cycle_size};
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

pub fn are_bit_strings(cells: &[Cell]) -> bool {
    let is_long = |cell: &Cell| cell.digits.len() >= 3 && is_bits(cell.digits);
    most(cells, |cell| is_bits(cell.digits)) && share(cells, is_long) >= 0.25
}

/// Whether a number such as 101 is, at the given n, a flip rather than bits.
pub fn is_position(cell: &Cell, n: Option<usize>) -> bool {
    cell.digits[0] != b'0' && n.is_some_and(|n| cell.value <= 2 * n as u64 + 1)
}

/// Whether all the numbers are sound as flips, and as many as those of a small cycle or block.
/// So few, in rows of any width, could look like something else.
pub fn are_complete_flips(rows: &[Row]) -> bool {
    let flips = rows.iter().flat_map(Row::values);
    let (count, top) = (flips.clone().count() as u64, flips.clone().max().unwrap_or(0));
    let from_zero = u64::from(flips.clone().any(|flip| flip == 0));
    let is_complete = |n: usize| {
        let lengths = [block_size(n), cycle_size(n) - 1, cycle_size(n)];
        (top.saturating_add(from_zero) / 2 == n as u64) && lengths.contains(&count)
    };
    let is_plain = |row: &Row| {
        !row.begins_empty && row.fields.iter().all(|field| row.digits_of(field).len() == 1)
    };
    let are_pairs = rows.len() == 2 && rows.iter().all(|row| row.fields.len() == 2);
    count >= 4
        && top >= 2
        && (1..=4).any(is_complete)
        && rows.iter().all(is_plain)
        && !are_pairs
        && conflicts(flips) == 0
}

/// The form of rows that are one item each.
pub fn row_form(table: &Table, cells: &[Cell], n: Option<usize>) -> Option<Form> {
    let width = mode(table.iter().map(Vec::len));
    let count = |value: usize| values(cells).filter(|&other| other == value as u64).count();
    let is_set = |row: &Vec<Cell>| distinct(row) == row.len();
    let is_sorted = |row: &Vec<Cell>| values(row).is_sorted_by(|a, b| a < b);
    let are_flips = 8 * conflicts(values(cells)) <= cells.len() && !most(table, is_sorted);
    if are_bit_strings(cells) {
        return None;
    }
    if table.len() >= 4
        && most(table.windows(2), |pair| pair[0].len().abs_diff(pair[1].len()) == 1)
        && most(table, is_set)
    {
        let n = n.unwrap_or(mode(table.windows(2).map(|pair| pair[0].len().min(pair[1].len()))));
        let base = u64::from(count(0) <= count(2 * n + 1));
        let nested =
            |pair: &[Vec<Cell>]| distinct(&pair.concat()) == pair[0].len().max(pair[1].len());
        if n > 0 && most(table.windows(2), nested) {
            return Some(Form::Subsets { n, base, vertices: true });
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
    Some(Form::Subsets { n, base: u64::from(!from_zero), vertices: false })
}

fn changes_one_element(table: &Table) -> bool {
    table[0].len() >= 3
        && most(table.windows(2), |pair| distinct(&pair.concat()) == pair[0].len() + 1)
}

/// The form of numbers that are one item each, or hold several.
pub fn flat_form(cells: &[Cell], is_text: bool, n: Option<usize>, line: u64) -> Result<Form> {
    if are_bit_strings(cells) && !most(cells, |cell| is_position(cell, n)) {
        return Ok(bit_strings(cells));
    }
    if let Some(form) = masks(cells, n) {
        return Ok(form);
    }
    let digits = || cells.iter().flat_map(|cell| cell.digits).map(|&digit| u64::from(digit));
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
    Ok(if is_run { Form::DigitRun } else { Form::Flips { base: None } })
}

fn bit_strings(cells: &[Cell]) -> Form {
    let width = mode(cells.iter().map(|cell| cell.digits.len()));
    let keeps_zeros = cells.iter().any(|cell| cell.digits.len() > 1 && cell.digits[0] == b'0');
    // Without leading zeros the lengths tell little, but the weights do.
    let ones = |cell: &Cell| cell.digits.iter().filter(|&&digit| digit == b'1').count();
    let least = mode(cells.windows(2).map(|pair| ones(&pair[0]).min(ones(&pair[1]))));
    let are_vertices = share(cells.windows(2), |pair| ones(&pair[0]) != ones(&pair[1])) > 0.5;
    let full = 2 * least + usize::from(are_vertices);
    let lengths_vary = cells.iter().any(|cell| cell.digits.len() != width);
    let padded = !keeps_zeros && (lengths_vary || (cells.len() >= 4 && full == width + 1));
    Form::BitStrings { width: if padded { full } else { width }, padded }
}

fn masks(cells: &[Cell], given_n: Option<usize>) -> Option<Form> {
    let ones = |cell: &Cell| cell.value.count_ones() as usize;
    let least = mode(cells.windows(2).map(|pair| ones(&pair[0]).min(ones(&pair[1]))));
    let moved = |pair: &[Cell]| pair[0].value ^ pair[1].value;
    let is_star = |pair: &[Cell]| moved(pair) & 1 == 1 && moved(pair).count_ones() == 2;
    let one_bit_steps = share(cells.windows(2), |pair| moved(pair).is_power_of_two());
    let are_level = share(cells, |cell| ones(cell) == least) >= 0.8 && cells.len() >= 6;
    let (n, vertices) = if most(cells.windows(2), is_star) || are_level {
        (least.checked_sub(1)?, false)
    } else if (cells.len() >= 6 && one_bit_steps == 1.0)
        || (cells.len() >= 16 && one_bit_steps >= 0.8)
    {
        (least, true)
    } else {
        return None;
    };
    let is_varied = 3 * distinct(cells) >= 2 * cells.len();
    let are_no_flips = match given_n {
        Some(given) if given != n || cells.len() < 3 => {
            most(cells, |cell| cell.value > 2 * given as u64 + 1)
        }
        _ => cells.len() >= 3,
    };
    let width = 2 * n + 2 - usize::from(vertices);
    let fits = |cell: &Cell| (64 - cell.value.leading_zeros()) as usize <= width;
    (is_varied && are_no_flips && (1..=MASK_N).contains(&n) && most(cells, fits))
        .then_some(Form::Masks { n, vertices })
}
