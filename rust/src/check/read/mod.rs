//! Reading a listing in whatever form it has.
//!
//! `lexer` cuts text into rows of cells. `table`, `layout` and `form` list the readings that the
//! first rows allow, and `trial` keeps the one that `cost` rates best. `decoder` streams all rows
//! under it, with `prose` and `columns` for what is no item, and `fast` for plain files.

mod columns;
mod cost;
mod decoder;
mod fast;
mod form;
mod input;
mod layout;
mod lexer;
mod number;
mod prose;
mod reading;
mod row;
mod table;
mod trial;

use std::{io::Read, rc::Rc};

use super::bits::{MASK_N, block_size, cycle_size};
use super::verdict::{Result, Verdict, refuse};
use super::{MAX_N, Options};
use decoder::Decoder;
use form::{Code, Shape};
use input::Input;
use lexer::Lexer;
use prose::Prose;
use reading::Reading;
use row::{Cell, Row, unreadable};
use trial::Trial;

/// The trial sees the rows up to either of these. The fuzzer's short inputs must get past them too.
const SAMPLE_ROWS: usize = if cfg!(fuzzing) { 32 } else { 1 << 12 };
const SAMPLE_CELLS: usize = 1 << 16;
/// The most numbers in a row, and digits in a number: a combination and a row number.
const MAX_WIDTH: usize = 2 * MAX_N + 3;

/// What an array holds, where its source says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Known {
    /// Positions from 1.
    Flips,
    /// Positions from 0 or 1.
    AnyFlips,
    /// Pairs of the element removed and the element added.
    Swaps,
    /// Rows of zeros and ones.
    Bits,
    /// Rows of elements from 0.
    Subsets,
    /// Bit i is element i.
    Masks,
}

/// The part of a reading that is not left to the trial.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Choice {
    /// What the items are, in any spelling and counted from 0 or 1.
    pub form: Option<Known>,
    /// Where they stand: a column's name, its number from 1, or a range such as `2-5`.
    pub column: Option<String>,
}

/// The first rows, and whether they are all. A line with words that has no like is parted.
fn sample(mut next_row: impl FnMut(&mut Row) -> Result<bool>) -> Result<(Vec<Rc<Row>>, bool)> {
    let (mut rows, mut row, mut size, mut is_full) = (Vec::new(), Row::default(), 0, false);
    while !is_full && next_row(&mut row)? {
        size += row.len().max(row.text.len() / 64);
        // A few rows as long as a cycle may hold it by columns, which must be seen whole.
        let is_size = |size: u64| size.abs_diff(row.len() as u64) <= 2 && rows.len() < 22;
        let is_across = |n| is_size(cycle_size(n)) || is_size(block_size(n));
        let is_enough = size >= SAMPLE_CELLS && !(6..=9).any(is_across);
        // The widest rows still need a few to be told apart, but a cut row goes on for ever.
        is_full = rows.len() >= SAMPLE_ROWS || is_enough && (rows.len() >= 2 || row.is_cut);
        // A copy has no spare capacity, and the buffers serve the next row.
        rows.push(if is_enough { std::mem::take(&mut row) } else { row.clone() });
    }
    let mut stems = rustc_hash::FxHashMap::<_, usize>::default();
    let worded = rows.iter().filter(|row| !row.key.is_empty());
    worded.for_each(|row| *stems.entry(row.stem().to_owned()).or_default() += 1);
    let is_lone = |row: &Row| row.len() > 1 && stems.get(row.stem()) == Some(&1);
    let parts = |row: Row| if is_lone(&row) { row.parts() } else { vec![row] };
    Ok((rows.into_iter().flat_map(parts).map(Rc::new).collect(), !is_full))
}

/// Judge a listing in UTF-8 text. With `bare`, it may hold no titles, headers or comments.
pub fn check_text(text: impl Read, bare: bool, options: &Options) -> Result<Verdict> {
    check_text_as(text, bare, &Choice::default(), options)
}

/// As [`check_text`], in a chosen form or column.
pub fn check_text_as(text: impl Read, bare: bool, of: &Choice, with: &Options) -> Result<Verdict> {
    let mut lexer = Lexer::new(Input::new(text), bare);
    let (sample, comments) = (sample(|row| lexer.next_row(row))?, lexer.comments.as_ref());
    if let Some(row) = sample.0.iter().find(|row| bare && !row.key.is_empty()) {
        return refuse(row.line, unreadable(&row.key));
    } else if let ([row], None) = (&sample.0[..], with.known_n())
        && let ([Cell { value: value @ 10..100, .. }], ..5) = (&row.cells[..], row.text.len())
    {
        let cause = "may be one flip or two; give --n (n= in Python) to settle it";
        return refuse(row.line, format!("{value} {cause}"));
    }
    let mut decoder = Trial { sample, is_text: true, comments, choice: of, options: with }.run()?;
    decoder.drain(&mut lexer, fast::take, Lexer::next_row)?;
    decoder.finish(lexer.comments.as_ref())
}

/// Judge an array of little-endian unsigned ints of `size` bytes, in rows of `columns`.
pub fn check_array(
    data: impl Read,
    size: usize,
    columns: usize,
    known: Option<Known>,
    options: &Options,
) -> Result<Verdict> {
    let (code, bits) = match (known, options.known_n()) {
        (Some(Known::AnyFlips), _) => (Code::Flips, 4),
        (Some(Known::Flips), Some(n)) => (Code::Flips, 2 * n + 2),
        (Some(Known::Swaps), Some(n)) => (Code::Pairs(0, true), 2 * n + 2),
        (Some(Known::Bits), Some(_)) => (Code::Bits, columns),
        (Some(Known::Subsets), Some(n)) => (Code::Subsets(0), 2 * n + 2),
        (Some(Known::Masks), Some(n)) => (Code::Masks, 2 * n.min(MASK_N) + 2),
        _ => return check_array_as(data, size, columns, &Choice::default(), options),
    };
    let base = (known == Some(Known::Flips)).then_some(1);
    let reading = Reading { shape: Shape::new(code, bits), base, ..Reading::default() };
    Array::new(data, size, columns)?.finish(Decoder::new(reading, Prose::default(), options)?)
}

/// As [`check_array`] where nothing is known, in a chosen form or column.
pub fn check_array_as(
    data: impl Read,
    size: usize,
    columns: usize,
    choice: &Choice,
    options: &Options,
) -> Result<Verdict> {
    let mut array = Array::new(data, size, columns)?;
    let sample = sample(|row| array.next_row(row, true))?;
    array.finish(Trial { sample, is_text: false, comments: None, choice, options }.run()?)
}

struct Array<R> {
    input: Input<R>,
    size: usize,
    columns: usize,
    /// The number of the next row.
    line: u64,
}

impl<R: Read> Array<R> {
    fn new(data: R, size: usize, columns: usize) -> Result<Self> {
        if !(1..=8).contains(&size) || !(1..=MAX_WIDTH).contains(&columns) {
            return refuse(None, format!("{columns} numbers are no item: n is at most {MAX_N}"));
        }
        Ok(Self { input: Input::new(data), size, columns, line: 1 })
    }

    fn finish(mut self, mut decoder: Decoder) -> Result<Verdict> {
        let is_spelt = matches!(decoder.reading.shape.code, Code::Strings(_));
        decoder.drain(&mut self, fast::take_array, |array, row| array.next_row(row, is_spelt))?;
        decoder.finish(None)
    }

    /// Only the trial and strings of bits need the numbers to be spelt.
    fn next_row(&mut self, row: &mut Row, is_spelt: bool) -> Result<bool> {
        let (length, line) = (self.size * self.columns, self.line);
        let bytes = match self.input.at_least(length)? {
            [] => return Ok(false),
            bytes if bytes.len() >= length => &bytes[..length],
            _ => return refuse(self.line, "the data ends in the middle of an item"),
        };
        row.clear();
        let values = bytes.chunks(self.size).map(number::little_endian);
        match is_spelt {
            true => values.for_each(|it| row.push(it.to_string().as_bytes(), Some(it), line)),
            false => row.cells.extend(values.map(|value| Cell { value, line, from: 0, to: 0 })),
        }
        self.input.consume(length);
        (row.line, self.line) = (line, line + 1);
        Ok(true)
    }
}
