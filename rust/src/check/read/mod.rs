//! Reading a listing in whatever form it has.
//!
//! `lexer` cuts text into rows of numbers, `preamble` sets titles aside, `layout` and `form` work
//! out from the first rows what they are, and `decoder` turns each row into items. `fast` takes the
//! plain lines that make up the bulk of large files.

// cargo-fuzz sets `fuzzing`.
#![allow(unexpected_cfgs)]

mod cells;
mod decoder;
mod fast;
mod form;
mod input;
mod layout;
mod lexer;
mod number;
mod preamble;
mod row;
mod scan;

use std::io::Read;

use super::verdict::{Result, Verdict, refuse};
use super::{MAX_N, Options};
use decoder::Decoder;
use input::Input;
use layout::Layout;
use lexer::Lexer;
use preamble::Hints;
use row::Row;

/// The layout is worked out from the rows before any of these is reached.
/// The fuzzer's inputs are short, and must get past the sample too.
const SAMPLE_ROWS: usize = if cfg!(fuzzing) { 12 } else { 1 << 12 };
const SAMPLE_FIELDS: usize = 1 << 16;
const SAMPLE_DIGITS: usize = 1 << 22;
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

#[derive(Default)]
struct Sample {
    rows: Vec<Row>,
    fields: usize,
    digits: usize,
}

impl Sample {
    fn push(&mut self, row: Row) {
        self.fields += row.fields.len();
        self.digits += row.digits.len();
        self.rows.push(row);
    }

    fn is_full(&self) -> bool {
        let enough = self.fields >= SAMPLE_FIELDS || self.digits >= SAMPLE_DIGITS;
        // The widest rows still need a few to be told apart, but a cut row goes on for ever.
        let varied = self.rows.len() >= 3 || self.rows.iter().any(|row| row.is_cut);
        self.rows.len() >= SAMPLE_ROWS || (enough && varied)
    }
}

/// Judge a listing in UTF-8 text. With `bare`, it may hold no titles, headers or comments.
pub fn check_text(text: impl Read, bare: bool, options: &Options) -> Result<Verdict> {
    let mut lexer = Lexer::new(Input::new(text), bare);
    let mut sample = Sample::default();
    while !sample.is_full() {
        let mut row = Row::default();
        if !lexer.next_row(&mut row)? {
            break;
        }
        sample.push(row);
    }
    let (mut rows, mut options, mut notes) = (sample.rows, options.clone(), Vec::new());
    let hints = match bare {
        true => Hints::default(),
        false => preamble::strip(&mut rows, &mut options, &mut notes)?,
    };
    let is_unreadable = |row: &&Row| row.has_words() && (!hints.remarks || row.fields.is_empty());
    if let Some(row) = rows.iter().find(is_unreadable) {
        return row.unreadable();
    }
    let layout = Layout::of_text(&mut rows, hints, &mut options, &mut notes)?;
    let mut decoder = Decoder::new(layout, options)?;
    for row in rows {
        decoder.take(&row)?;
    }
    let mut scratch = fast::Scratch::default();
    decoder.drain(
        &mut lexer,
        |lexer, decoder| fast::take(lexer, decoder, &mut scratch),
        Lexer::next_row,
    )?;
    notes.extend(lexer.comment_note());
    decoder.finish(notes)
}

/// Judge an array of little-endian unsigned ints of `size` bytes, in rows of `columns`.
pub fn check_array(
    data: impl Read,
    size: usize,
    columns: usize,
    known: Option<Known>,
    options: &Options,
) -> Result<Verdict> {
    if !(1..=8).contains(&size) || !(1..=MAX_WIDTH).contains(&columns) {
        return refuse(
            None,
            format!("rows of {columns} numbers are no items: n is at most {MAX_N}"),
        );
    }
    let mut array = Array { input: Input::new(data), size, columns, line: 1 };
    let (mut sample, mut row) = (Sample::default(), Row::default());
    while !sample.is_full() && array.next_row(&mut row)? {
        sample.push(std::mem::take(&mut row));
    }
    let layout = Layout::of_array(&sample.rows, known, options)?;
    let mut decoder = Decoder::new(layout, options.clone())?;
    for row in sample.rows {
        decoder.take(&row)?;
    }
    let mut scratch = fast::Scratch::default();
    decoder.drain(
        &mut array,
        |array, decoder| fast::take_array(array, decoder, &mut scratch),
        Array::next_row,
    )?;
    decoder.finish(Vec::new())
}

struct Array<R> {
    input: Input<R>,
    size: usize,
    columns: usize,
    /// The number of the next row.
    line: u64,
}

impl<R: Read> Array<R> {
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        let length = self.size * self.columns;
        let Some(bytes) = self.input.at_least(length)?.get(..length) else {
            return match self.input.buffered() {
                [] => Ok(false),
                _ => refuse(self.line, "the data ends in the middle of an item"),
            };
        };
        row.clear();
        for number in bytes.chunks(self.size) {
            row.push_value(number::little_endian(number), self.line);
        }
        self.input.consume(length);
        self.line += 1;
        Ok(true)
    }
}
