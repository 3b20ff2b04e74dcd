//! The rows of an array of little-endian unsigned ints.

use crate::check::error::{Result, refuse};
use crate::check::open::Input;
use crate::check::table::number::little_endian;
use crate::check::table::row::{Cell, MAX_WIDTH, Row};
use crate::check::table::{MAX_N_BY_COLUMNS, Plain, Source};
use crate::check::words::Cause;

#[derive(Debug)]
pub struct Array<'a> {
    input: Input<'a>,
    number_size: usize,
    columns: usize,
    /// The number of the next row.
    line: u64,
    needs_digits: bool,
}

impl<'a> Array<'a> {
    pub fn new(input: Input<'a>, number_size: usize, columns: usize) -> Result<Self> {
        if !(1..=size_of::<u64>()).contains(&number_size) || !(1..=MAX_WIDTH).contains(&columns) {
            return refuse(None, Cause::RowTooWide { columns, limit_by_columns: MAX_N_BY_COLUMNS });
        }
        Ok(Self { input, number_size, columns, line: 1, needs_digits: true })
    }
}

impl Source for Array<'_> {
    fn next_row(&mut self, row: &mut Row) -> Result<bool> {
        let (length, line) = (self.number_size * self.columns, self.line);
        let bytes = match self.input.at_least(length)? {
            [] => return Ok(false),
            bytes if bytes.len() >= length => &bytes[..length],
            _ => return refuse(line, Cause::EndsInsideItem),
        };
        row.clear();
        let values = bytes.chunks(self.number_size).map(little_endian);
        if self.needs_digits {
            values.for_each(|value| row.push_number(value, line));
        } else {
            row.cells.extend(values.map(|value| Cell { value, line, from: 0, to: 0 }));
        }
        row.line = line;
        self.pass(length, 1);
        Ok(true)
    }

    fn plain(&mut self) -> Result<Option<Plain<'_>>> {
        let Self { number_size, columns, line, .. } = *self;
        let bytes = self.input.at_least(number_size * columns)?;
        Ok(Some(Plain::Array { bytes, line, number_size, columns }))
    }

    fn pass(&mut self, bytes: usize, rows: u64) {
        self.input.consume(bytes);
        self.line += rows;
    }

    fn skip_digits(&mut self) {
        self.needs_digits = false;
    }
}
